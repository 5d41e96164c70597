"""Where a command's files go, and writing them."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from advisor.cli.call import Call

if TYPE_CHECKING:
    from advisor.export.blocks import DataSheet, Page
    from advisor.export.job_list.report import Report


def report_path(call: Call, source: Path, suffix: str = ".xlsx") -> Path | None:
    """With no -o the report goes beside the input, unless JSON is all that is wanted."""
    if call["output"] or (call["json"] and not call["annotate"] and call["calc_sheets"] is None):
        return call["output"] and Path(call["output"])
    return source.parent / f"{source.stem}-{'annotated' if call['annotate'] else 'report'}{suffix}"


def write_table(call: Call, target: Path, sheets: "Sequence[Page | DataSheet]") -> None:
    """A CSV holds the table alone."""
    from advisor.export.blocks import DataSheet
    from advisor.export.formats.csv_file import csv_bytes
    from advisor.export.formats.excel.workbook import workbook_bytes

    table = next(sheet for sheet in sheets if isinstance(sheet, DataSheet))
    is_csv = target.suffix.lower() == ".csv"
    call.write(target, csv_bytes(table.columns) if is_csv else workbook_bytes(sheets, call.voice.language))


def write_order_csv(call: Call, report: "Report") -> None:
    from advisor.export.formats.csv_file import csv_bytes
    from advisor.export.job_list.order_sheet import upload_columns

    if call["order_csv"]:
        call.write(call["order_csv"], csv_bytes(upload_columns(report.bought), for_excel=False))
