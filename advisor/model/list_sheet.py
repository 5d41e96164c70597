"""Where a list stands in the user's workbook: what the reader hands to `--annotate`."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class ListSheet:
    name: str
    header_row: int
    row_numbers: list[int] = field(repr=False)
    # The header row's texts, by column from 1.
    headers: dict[int, str]
    # The sheet's XML with no prefix, and with `r` as the first attribute of every row and cell.
    xml: bytes = field(repr=False)
    # Names of parts in the zip file. `styles` is "" if the workbook has none.
    part: str
    workbook: str
    styles: str
    tables: list[str]
    drawings: list[str]
