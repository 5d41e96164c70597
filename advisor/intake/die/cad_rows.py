"""What CAD programs write in a hole table and a typed list of holes does not have."""

import re
from dataclasses import replace

from advisor.intake.table import Table
from advisor.language.lists import some_of
from advisor.language.voice import Message

_TAG = re.compile(r"([A-Za-z]+)(\d+)")
_OF_THE_SIZE = ("hole", "width", "shape", "radius")


def plain_rows(table: Table) -> tuple[Table, list[Message]]:
    """Each row with its own size, where only the first of A1, A2 and A3 gives it."""
    tags = table.columns["id"].cells if "id" in table.columns else [None] * len(table)
    names = [str(tag or number) for tag, number in zip(tags, table.row_numbers, strict=True)]
    cells = {name: list(table.columns[name].cells) for name in _OF_THE_SIZE if name in table.columns}
    sizes, inherited = cells["hole"], []
    group, first = None, 0
    for row, tag in enumerate(_TAG.fullmatch(name) for name in names):
        if tag and int(tag[2]) == 1 and sizes[row] is not None:
            group, first = tag[1], row
        elif not tag or tag[1] != group or sizes[row] not in (None, sizes[first]):
            group = None
        elif sizes[row] is None:
            inherited.append(names[row])
            for column in cells.values():
                column[row] = column[first] if column[row] is None else column[row]
    notes = [Message("die.size_of_group", holes=some_of(inherited))] if inherited else []
    columns = {name: replace(table.columns[name], cells=own) for name, own in cells.items()}
    return replace(table, columns=table.columns | columns), notes
