"""From bytes to text: a byte-order mark, strict UTF-8, then the code page in which the file makes sense."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from functools import cache

from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.resources import bundled_root

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows writes its own supersets of these, with characters such as ① and ㎜.
_ALIASES = {"shift_jis": "cp932", "tis-620": "cp874", "gb2312": "gb18030", "gbk": "gb18030"}
_WINDOWS_NAMES = {"windows-874": "cp874", "windows-31j": "cp932", "windows-932": "cp932"}
_SAMPLE_RUNS = 2000
_RUN = re.compile(r"[^\x00-\x7f]+")
_SIGNS = "ØøφΦ×±°○□“”’–—²µ¼½¾€"
_WESTERN = re.compile(f"[äöüÄÖÜßéèêáàâçñóôíúãõåæ·§£¥…‘„\xa0{_SIGNS}]{{1,3}}")
_THAI = re.compile("(?:[เ-ไ]?[กขคง-ซญฐฑณ-ฤลว-ฮ][ัิ-ู็]?[่-์]?[ะาำ]{0,2}[ๆฯ]?|[๐-๙]{2,}+)+")
_HALF_WIDTH = re.compile("(?:[ｳｶ-ﾄﾊ-ﾎ]ﾞ|[ﾊ-ﾎ]ﾟ|[ｱ-ﾝ]|(?<=.)[ｧ-ｰ･]){2,}")


def _common(run: str, encoding: str, *leads: range) -> bool:
    """Whether every character is from the everyday part of a double-byte code page."""
    pairs = [character.encode(encoding, "replace") for character in run]
    return all(len(p) == 2 and any(p[0] in lead for lead in leads) for p in pairs) and (
        encoding == "cp932" or all(pair[1] > 0xA0 for pair in pairs)
    )


# How likely a run of non-ASCII text is in each code page. Thai bytes are often valid Chinese, and both are
# valid half-width katakana, but seldom the other way round.
_LIKELIHOOD: dict[str, Callable[[str], float]] = {
    "cp1252": lambda run: 0.9 * bool(_WESTERN.fullmatch(run)),
    "cp874": lambda run: 1.0 * bool(len(run) > 1 and _THAI.fullmatch(run)),
    "cp932": lambda run: _common(run, "cp932", range(0x81, 0x99)) or 0.6 * bool(_HALF_WIDTH.fullmatch(run)),
    "gb18030": lambda run: 0.8 * _common(run, "gb18030", range(0xA1, 0xA7), range(0xB0, 0xD8)),
}


def decode(data: bytes, encoding: str | None) -> tuple[str, list[Message]]:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    named = None if encoding is None else _named(encoding)
    if known := marked or named or _unmarked_utf16(data):
        return _strictly(data, known), []
    try:
        return data.decode("utf-8"), []
    except UnicodeDecodeError:
        lenient = "".join(_RUN.findall(data[:1_000_000].decode("utf-8", "replace")))
    # Damaged UTF-8, which any code page would turn into nonsense.
    if len(lenient) > 5 * max(lenient.count("\ufffd"), 1):
        return _strictly(data, "utf-8"), []

    readings = []
    for name, likelihood in _LIKELIHOOD.items():
        try:
            text = data.decode(name)
        except UnicodeDecodeError:
            continue
        runs = {found[0][:100] for found, _ in zip(_RUN.finditer(text), range(_SAMPLE_RUNS), strict=False)}
        recognised = {run for run in runs if unicodedata.normalize("NFKC", run) in _known_words()}
        score = sum(len(run) * (3 if run in recognised else likelihood(run)) for run in runs)
        certain = sum(len(run) > 1 or recognised == runs for run in recognised) > 1
        readings.append((score / sum(map(len, runs)), certain, name, text))
    if not readings:
        raise InputError("sheets.unknown_code_page")
    _, certain, name, text = max(readings, key=lambda reading: reading[0])
    if certain:
        return text, []
    example = max(_RUN.findall(text[:100_000]), key=len, default="")
    return text, [Message("sheets.guessed_code_page", encoding=name, example=example)]


def _named(encoding: str) -> str:
    try:
        name = codecs.lookup(_WINDOWS_NAMES.get(encoding.lower(), encoding)).name
        "a".encode(name)  # Refuses codecs that are not for text, such as hex.
    except (LookupError, ValueError):
        raise InputError("sheets.unknown_encoding", encoding=encoding) from None
    return _ALIASES.get(name, name)


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(data[:4000]) // 20):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError("sheets.bad_bytes", encoding=encoding.removesuffix("-sig"), line=line) from None


@cache
def _known_words() -> frozenset[str]:
    """The non-ASCII words of every bundled table: headers, materials, yes and no."""
    text = " ".join(path.read_text(encoding="utf-8") for path in (bundled_root() / "data").glob("*.csv"))
    runs = _RUN.findall(unicodedata.normalize("NFKC", text + " " + " ".join(_SIGNS)))
    # Only a sign or an ideograph means anything alone.
    return frozenset(run for run in runs if len(run) > 1 or run in _SIGNS + "äöüß" or run >= "\u4e00")
