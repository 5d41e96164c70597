"""Error cells, merges and number formats of an xlsb workbook ([MS-XLSB]), which calamine leaves out."""

from collections.abc import Iterator
from struct import unpack_from

from advisor.intake.spreadsheets.formats.binary import Survey
from advisor.intake.spreadsheets.formats.number_formats import BUILT_IN, suffix_of
from advisor.intake.spreadsheets.formats.package import Package
from advisor.intake.spreadsheets.formats.xlsx import Scan
from advisor.intake.spreadsheets.grid import Merge, Suffix

_ROW, _FORMAT, _XF, _SHEET, _MERGE, _BEGIN_CELL_XFS = 0, 44, 47, 156, 176, 617
_CELLS, _ERROR_CELLS = range(2, 12), (3, 11)


class Xlsb:
    def __init__(self, package: Package) -> None:
        self.package = package
        targets = package.targets("workbook.bin")
        self.parts: list[tuple[str, bool, str]] = []
        for kind, body in _records(package.read("xl/workbook.bin")):
            if kind == _SHEET and body[8:12] != b"\xff" * 4:
                relation, end = _string(body, 8)
                self.parts.append((_string(body, end)[0], body[0] == 0, targets.get(relation, "")))
        formats: dict[int, Suffix | None] = {**BUILT_IN}
        self._styles: list[Suffix | None] = []
        for kind, body in _records(package.read("xl/styles.bin") if "xl/styles.bin" in package else b""):
            if kind == _FORMAT:
                formats[unpack_from("<H", body)[0]] = suffix_of(_string(body, 2)[0])
            elif kind == _BEGIN_CELL_XFS:
                self._styles.clear()  # Those before it were named styles.
            elif kind == _XF:
                self._styles.append(formats.get(unpack_from("<H", body, 2)[0]))

    def scan(self, part: str) -> Scan:
        content, survey, row = self.package.read(part), Survey(self._styles), 0
        for kind, body in _records(content):
            if kind in _CELLS:
                column, style = unpack_from("<2I", body)
                survey.add(row, column, style & 0xFFFFFF, body[8] if kind in _ERROR_CELLS else None)
            elif kind == _ROW:
                row = unpack_from("<I", body)[0]
            elif kind == _MERGE:
                top, bottom, left = unpack_from("<3I", body)
                survey.marks.merges.append(Merge(left + 1, top + 1, bottom + 1))
        return Scan(content, survey.checked())


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _varint(data, at)
        length, at = _varint(data, at)
        yield kind, data[at : at + length]
        at += length


def _varint(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in (0, 7, 14, 21):
        value |= (data[at] & 0x7F) << shift
        at += 1
        if data[at - 1] < 0x80:
            break
    return value, at


def _string(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * unpack_from("<I", body, at)[0]
    return body[at + 4 : end].decode("utf-16-le"), end
