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
from advisor.language.words import one_slip_apart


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
