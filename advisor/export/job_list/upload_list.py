"""Part numbers and quantities for a supplier's upload form, and what such a file has no place for."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from advisor.export.blocks import Column
from advisor.export.formats.csv_file import csv_bytes
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.purchasing.order_lines import OrderLine, Purchase

_NO_MAKER = "other"
_MOST_MAKERS = 30


def is_upload_list(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.readline(100).strip() == b"part_number,quantity"
    except OSError:
        return False


@dataclass(frozen=True)
class UploadList:
    bought: Purchase
    # A die's buttons are part of its design. Those added to a list are the designer's to confirm.
    with_added: bool = False

    def _why_left_out(self, line: OrderLine) -> str | None:
        if not line.needed:
            return "order.upload_no_count"
        if not line.to_order:
            return "order.upload_in_stock"
        if not line.part_number:
            return "order.upload_no_number"
        return "order.upload_no_buttons" if line.added and not self.with_added else None

    @cached_property
    def lines(self) -> list[OrderLine]:
        return [line for line in self.bought.lines if not self._why_left_out(line)]

    @cached_property
    def by_maker(self) -> dict[str, list[OrderLine]]:
        """By a name that any system takes in a file's. Empty where the whole list is one maker's."""
        names: dict[str, str] = {}
        groups: dict[str, list[OrderLine]] = defaultdict(list)
        for line in self.lines:
            name = re.sub(r"[^\w\u0e00-\u0e7f]+", "-", line.maker)[:40].strip("-") or _NO_MAKER
            if name.casefold() not in names and len(names) >= _MOST_MAKERS:
                name = _NO_MAKER
            groups[names.setdefault(name.casefold(), name)].append(line)
        return dict(groups) if len(groups) > 1 else {}

    @property
    def left_out(self) -> list[Message]:
        parts: dict[str, list[Message | str]] = defaultdict(list)
        for line in self.bought.lines:
            if why := self._why_left_out(line):
                parts[why].append(line.name)
        said = [Message(why, parts=some_of(names)) for why, names in parts.items()]
        return [*self.bought.held_back, *self.bought.made_in_house, *said]

    def csv(self, maker: str | None = None) -> bytes:
        lines = self.lines if maker is None else self.by_maker[maker]
        columns = [
            Column("part_number", [line.part_number for line in lines]),
            Column("quantity", [line.to_order for line in lines]),
        ]
        return csv_bytes(columns, for_excel=False)
