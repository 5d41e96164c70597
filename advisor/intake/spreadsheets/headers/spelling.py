"""Headers that nearly name a field."""

import re
from collections.abc import Collection

from advisor.intake.spreadsheets.headers.vocabulary import (
    Vocabulary,
    contains,
    fold,
    split_affix,
    split_brackets,
    words,
)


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


def misspelt_field(header: str, vocabulary: Vocabulary, absent: Collection[str]) -> str | None:
    text = split_brackets(header)[0]
    if fold(text) in words("ordinary") | words("header") | words("loose"):
        return None
    # "Tensile min" is not "Tensile m" in inches.
    names = [
        n
        for n, unit in split_affix(text)
        if unit.lower() == "mm" or not re.fullmatch("[A-Za-z]{2}", n[-1:] + unit[0])
    ]
    for typed in map(fold, [text, *names]):
        for word, match in vocabulary.words.items():
            if match.field not in absent or (match.loose and word != match.field) or len(word) < 5:
                continue
            # A short word with another first letter is another word, as "slate" is to "plate".
            if (len(word) > 6 or typed[:1] == word[0]) and one_slip_apart(typed, word):
                return match.field
    return None


def mentioned_field(header: str, vocabulary: Vocabulary, absent: Collection[str]) -> str | None:
    """The absent field with the longest word that stands in a longer header."""
    if fold(header) in words("ordinary") or vocabulary.match(header):
        return None
    found = [
        (len(word), match.field)
        for word, match in vocabulary.words.items()
        if match.field in absent and contains(header, word)
    ]
    return max(found)[1] if found else None
