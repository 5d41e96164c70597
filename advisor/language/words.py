"""Typed words and what they mean, from `data/words.csv`."""

import re
import unicodedata
from functools import cache

from advisor.resources import word_list

_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−﹣"), "-")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))


def plain(text: str) -> str:
    """Half-width, with ASCII digits and dashes, and single spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES | _INVISIBLE)
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
        text = re.sub(r"(?<=[0-9A-Za-z])ー", "-", text)  # a Japanese keyboard's minus key
    return " ".join(text.split())


def name_key(text: str) -> str:
    """What two spellings of one name share.

    >>> name_key("ｓｕｓ 304"), name_key("1,4301")
    ('sus304', '1.4301')
    """
    return re.sub(r"[\s_()-]", "", plain(text).casefold()).replace(",", ".").replace("⁄", "/")


def one_slip_apart(typed: str, word: str) -> bool:
    """One letter added, dropped or changed, or two swapped.

    >>> one_slip_apart("shoots", "shots"), one_slip_apart("sohts", "shots"), one_slip_apart("sheets", "shots")
    (True, True, False)
    """
    if abs(len(typed) - len(word)) > 1:
        return False
    same = next((i for i, (a, b) in enumerate(zip(typed, word, strict=False)) if a != b), None)
    if same is None:
        return True
    a, b = typed[same:], word[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def restored_number(key: str) -> str:
    """Excel drops the last zeros of a material number: 1.4310 becomes 1.431."""
    return key.ljust(6, "0") if re.fullmatch(r"\d\.\d{2,3}", key) else key


@cache
def meanings(topic: str) -> dict[str, str]:
    """Name key → meaning, for every word of a topic."""
    return {
        name_key(word): row["meaning"]
        for row in word_list("words.csv")
        if row["topic"] == topic
        for word in (row["meaning"], *row["words"].split("|"))
    }


def choices(topic: str) -> list[str]:
    return list(dict.fromkeys(meanings(topic).values()))
