"""A hole's or a tip's size, in the reader's unit of length."""

from advisor.language.voice import Message


def outline_size(shape: int, length: float, width: float, radius: float) -> Message:
    """Shape 0 is round, and only a rounded tip has a radius.

    >>> print(outline_size(0, 2.8, 2.8, 0), outline_size(3, 12, 6, 1), sep="; ")
    Ø2.8 mm; 12 × 6 R1 mm
    """
    key = "words.size_round" if not shape else "words.size_rounded" if radius else "words.size_shaped"
    return Message(key, length=length, width=width, radius=radius)
