"""A long list of names, cut short."""

from collections.abc import Sequence

from advisor.language.voice import Message


def some_of(items: Sequence[str | Message], count: int | None = None, most: int = 12) -> Message:
    """The first few, and how many more. `count` is the whole, where `items` are already the first few."""
    shown = list(items[:most])
    more = (len(items) if count is None else count) - len(shown)
    return Message("report.and_more" if more else "report.all_of", ids=shown, count=more)
