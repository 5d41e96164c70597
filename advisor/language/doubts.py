"""Messages about how a file was read that belong in the die's verdict."""

from advisor.language.voice import Message


class Doubt(Message):
    """The reading may be wrong in a way that changes the holes or the forces."""

    __slots__ = ()


class LostHole(Doubt):
    """A hole is probably missing, so the die is not ready."""

    __slots__ = ()
