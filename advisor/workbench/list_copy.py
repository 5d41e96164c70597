"""The page's corrections, as changes to a copy of the user's workbook."""

from openpyxl.utils import column_index_from_string

from advisor.export.blocks import as_text
from advisor.export.job_list.corrections import corrected_copy
from advisor.intake.spreadsheets.formats.workbook import list_sheet
from advisor.intake.spreadsheets.headers.vocabulary import tells_of_corrections
from advisor.intake.table import Cell, Table, Upload
from advisor.language.voice import Voice
from advisor.workbench.list_work import ListWork, label_of


def with_corrections(
    work: ListWork, upload: Upload, read: Table, table: Table, voice: Voice
) -> tuple[Upload, list[tuple[str, list[Cell]]]]:
    """The copy, and the columns to add to it: fields that it had no column for, and what each cell held."""
    before, now = work.columns_of(read), work.columns_of(table)
    own = {name: column for name, column in before.items() if column.letter}
    position = {number: at for at, number in enumerate(read.row_numbers)}
    edits = {number: work.edits.get(number, {}) for number in table.row_numbers}
    if not any(edits.values()) and not work.removed:
        return upload, []

    def change(number: int, name: str, text: str) -> str:
        old = as_text(before[name].cells[position[number]], None) if name in before else ""
        return f"{own[name].header if name in own else voice(label_of(name))}: {old or '—'} → {text or '—'}"

    cells = {
        number: {
            column_index_from_string(own[name].letter): text for name, text in row.items() if name in own
        }
        for number, row in edits.items()
    }
    added = dict.fromkeys(name for row in edits.values() for name in row if name not in own)
    more = [(voice(label_of(name)), now[name].cells) for name in added if name in now]
    earlier = [column.cells for column in table.carried if tells_of_corrections(column.header)]
    changes: list[Cell] = []
    for at, (number, row) in enumerate(edits.items()):
        said = [str(column[at]) for column in earlier[-1:] if column[at]]
        changes.append("; ".join([*said, *(change(number, *each) for each in row.items())]))
    more += [(voice("bench.corrections"), changes)] if any(changes) else []
    copy = corrected_copy(upload.data, list_sheet(upload, read), cells, work.removed)
    return Upload(upload.name, copy), more
