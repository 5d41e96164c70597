"""Messages about how a file was read that belong beside the verdict, on every surface."""

from advisor.language.voice import Message


class Doubt(Message):
    """The reading may be wrong in a way that changes a hole, a force or an order."""

    __slots__ = ()


class LostHole(Doubt):
    """A hole is probably missing, so the die is not ready."""

    __slots__ = ()


class NotUnfolded(LostHole):
    """A model's flat pattern may not be the whole part, so the die is not ready."""

    __slots__ = ()
