"""What CAD programs write in a hole table and a typed list of holes does not have."""

import re
from dataclasses import replace

from advisor.intake.table import Cell, Table
from advisor.language.lists import some_of
from advisor.language.voice import Message

_THROUGH = re.compile(
    r"(?i)(?:through|thru)(?:\s+all)?|durch(?:\s+alles|gang|gehend)?|貫通|贯穿|通孔|ทะลุตลอด|通し|キリ|ทะลุ"
)
_RECESS = re.compile(
    r"(?i)[⌴⌵]|<hole-(?:spot|sink)>|\b(?:c'?-?(?:bore|sink)|csk|counter ?(?:bore|sink)|spot ?face)"
    r"|深?(?:ザグリ|座ぐり|座グリ)|皿"
)
_THREAD = re.compile(r"(?i)(?<![a-z])M ?\d|\d ?UN[CFE]|\bNPT|\bTAP\b|タップ")
_TAG = re.compile(r"([A-Za-z]+)(\d+)")
_OF_THE_SIZE = ("hole", "width", "shape", "radius")


def pierced_part(cell: Cell) -> Cell:
    """A callout without the counterbore, countersink or thread that is made after piercing.

    >>> pierced_part("Ø3.4 THRU ⌵ Ø6.3 X 90°"), pierced_part("Ø5 ↧ 0.5")
    ('Ø3.4 THRU', 'Ø5 ↧ 0.5')
    """
    if not isinstance(cell, str):
        return cell
    recess = _RECESS.search(cell)
    if (through := _THROUGH.search(cell)) and (recess is None or recess.start() >= through.end()):
        return cell[: through.end()] if recess or _THREAD.search(cell, through.end()) else cell
    return (cell[: recess.start()].strip(" ,;\r\n") or cell) if recess and not through else cell


def plain_rows(table: Table) -> tuple[Table, list[Message]]:
    """Each row with its own size, and with only the size that is pierced."""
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
    cells["hole"] = [pierced_part(size) for size in sizes]
    machined = [name for name, old, new in zip(names, sizes, cells["hole"], strict=True) if old is not new]

    notes = []
    if inherited:
        notes.append(Message("die.size_of_group", holes=some_of(inherited)))
    if machined:
        notes.append(Message("die.through_size", holes=some_of(machined)))
    columns = {name: replace(table.columns[name], cells=own) for name, own in cells.items()}
    return replace(table, columns=table.columns | columns), notes
