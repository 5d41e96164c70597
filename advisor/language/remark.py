"""A message that applies to some rows of a batch. Its condition is an array; its text waits until shown."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from advisor.language.voice import Message
from advisor.model.arrays import Mask


@dataclass(frozen=True)
class Remark:
    """A message for some rows.

    A field that is an array gives each row its own value; a function is called with the row.
    """

    key: str
    rows: Mask
    fields: dict[str, Any]

    @property
    def code(self) -> str:
        return self.key.split(".")[1]

    def at(self, row: int) -> Message:
        fields = {
            name: value[row] if isinstance(value, np.ndarray) else value(row) if callable(value) else value
            for name, value in self.fields.items()
        }
        return Message(self.key, **fields)


def remark(key: str, rows: Mask, /, **fields: Any) -> Remark:
    return Remark(key, rows, fields)
