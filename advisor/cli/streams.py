"""Output that survives a Windows console or pipe in a legacy code page."""

import codecs
import io
import os
import sys
import unicodedata

from advisor.language.voice import Voice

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


def keep_stdout_for_python() -> None:
    """The HiGHS in scipy 1.17 may print a debug line from C whatever its options, which would spoil JSON."""
    sys.stdout = os.fdopen(os.dup(1), "w", encoding=sys.stdout.encoding)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def fit_streams_to(voice: Voice) -> None:
    """A code page without the language's letters would print only question marks, so use UTF-8 there."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            try:
                voice("common.yes").encode(stream.encoding)
            except UnicodeEncodeError:
                stream.reconfigure(encoding="utf-8", errors=stream.errors)
