"""Output that survives a Windows console or pipe in a legacy code page."""

import codecs
import io
import sys
import unicodedata

_SPELT_OUT = {
    "Ø": "dia ",
    "×": "x",
    "→": "->",
    "…": "...",
    "·": "*",
    "−": "-",
    "°": " deg",
    "√": "sqrt",
    "≥": ">=",
    "≤": "<=",
}


def _plainer(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    char = error.object[error.start]
    greek = unicodedata.name(char, "").partition("GREEK SMALL LETTER ")[2].lower()
    plain = unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode()
    return _SPELT_OUT.get(char) or greek or plain or "?", error.start + 1


def make_streams_safe() -> None:
    codecs.register_error("punch-plainer", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="punch-plainer")
