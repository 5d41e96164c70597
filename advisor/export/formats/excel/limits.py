"""What Excel can hold. It repairs or refuses a file that goes past these."""

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
TALLEST_ROW = 409.5  # points
LONGEST_TEXT = 32_767


def fitted(text: str, most: int = LONGEST_TEXT) -> str:
    """The text cut to `most` UTF-16 units, in which Excel counts: an emoji or a rare kanji takes two.

    >>> fitted("a𠮷b", 2), fitted("a𠮷b", 3)
    ('a', 'a𠮷')
    """
    if 2 * len(text) <= most:
        return text
    return text.encode("utf-16-le", "replace")[: 2 * most].decode("utf-16-le", "ignore")
