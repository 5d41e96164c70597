"""The one exception that bad input raises."""

from typing import Any

from advisor.language.voice import Message, Voice


class InputError(ValueError):
    """Input that cannot be used. The message names the value and the fix; `place` says where it stands."""

    def __init__(self, key: str, /, **fields: Any) -> None:
        super().__init__(key)
        self.reason = Message(key, **fields)
        self.place: Message | str | None = None
        self.field: str | None = None
        self.details: list[Message] = []

    def listing(self, details: list[Message]) -> "InputError":
        """With faults to show beneath it, one a line."""
        self.details = details
        return self

    def at(self, place: Message | str | None, field: str | None = None) -> "InputError":
        """A copy that names its cell or flag, and the form field to show it beside."""
        placed = InputError(self.reason.key, **self.reason.fields)
        placed.place, placed.field = place, field or self.field
        return placed.listing(self.details)

    @property
    def message(self) -> Message:
        if self.place is None:
            return self.reason
        return Message("common.placed", place=self.place, reason=self.reason)

    def __str__(self) -> str:
        return self.text(Voice(surface="library"))

    def text(self, voice: Voice) -> str:
        is_of_control = voice.surface == "page" and self.field and self.place == self.field
        placed = self.at(voice.show(self.field, "flag")) if is_of_control else self
        return "\n".join(map(voice.say, [placed.message, *self.details]))
