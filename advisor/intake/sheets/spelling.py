"""Headers that nearly name a field."""

import re
from collections.abc import Collection

from advisor.intake.sheets.vocabulary import Vocabulary, fold, split_affix, split_brackets, words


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
    for typed in [fold(text), *(fold(name) for name, _ in split_affix(text))]:
        for word, match in vocabulary.words.items():
            if match.field not in absent or match.loose or len(word) < 5:
                continue
            # A short word with another first letter is another word, as "slate" is to "plate".
            if (len(word) > 6 or typed[:1] == word[0]) and one_slip_apart(typed, word):
                return match.field
    return None


def mentioned_field(header: str, absent: Collection[str]) -> str | None:
    """A field whose name is one word of a longer header, for those fields whose default would mislead."""
    named = set(re.findall("[a-z]+", header.lower())) & {"shots", "guided", "tensile", "shear", "clearance"}
    return min(named.intersection(absent), default=None)
