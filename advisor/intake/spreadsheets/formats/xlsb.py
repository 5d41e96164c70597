"""What calamine leaves out of an xlsb workbook ([MS-XLSB]): errors, merges, formats, strikes, hidden rows."""

from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from advisor.intake.spreadsheets.formats.binary import Style, Survey, font_is_struck, runs_of
from advisor.intake.spreadsheets.formats.number_formats import built_in_suffixes, suffix_of
from advisor.intake.spreadsheets.formats.package import Package
from advisor.intake.spreadsheets.formats.xlsx import Scan
from advisor.intake.spreadsheets.grid import Merge, Run

_ROW, _FORMAT, _XF, _SHEET, _MERGE, _BEGIN_CELL_XFS = 0, 44, 47, 156, 176, 617
_FONT, _STRING, _COLUMNS, _SHARED_TEXT = 43, 19, 60, 7
_CELLS, _ERROR_CELLS = range(2, 12), (3, 11)


class Xlsb:
    def __init__(self, package: Package) -> None:
        self.package = package
        targets = package.sheet_parts()
        self.parts: list[tuple[str, bool, str]] = []
        for kind, body in _records(package.read(package.workbook)):
            if kind == _SHEET and body[8:12] != b"\xff" * 4:
                relation, end = _string(body, 8)
                self.parts.append((_string(body, end)[0], body[0] == 0, targets.get(relation, "")))
        formats = built_in_suffixes()
        self._styles: list[Style] = []
        fonts: list[bool] = []
        for kind, body in self._shared("styles"):
            if kind == _FORMAT:
                formats[unpack_from("<H", body)[0]] = suffix_of(_string(body, 2)[0])
            elif kind == _BEGIN_CELL_XFS:
                self._styles.clear()  # Those before it were named styles.
            elif kind == _XF:
                number_format, font = unpack_from("<2H", body, 2)
                self._styles.append(Style(formats.get(number_format), any(fonts[font : font + 1])))
            elif kind == _FONT:
                fonts.append(font_is_struck(body))
        strings = (
            (body for kind, body in self._shared("sharedStrings") if kind == _STRING) if any(fonts) else ()
        )
        self._rich = {number: _runs(body, fonts) for number, body in enumerate(strings) if body[0] & 1}

    def _shared(self, kind: str) -> Iterator[tuple[int, bytes]]:
        return _records(self.package.read(part) if (part := self.package.shared(kind)) else b"")

    def scan(self, part: str) -> Scan:
        content, survey, row = self.package.read(part), Survey(self._styles), 0
        for kind, body in _records(content):
            if kind in _CELLS:
                column, style = unpack_from("<2I", body)
                runs = self._rich.get(unpack_from("<I", body, 8)[0], ()) if kind == _SHARED_TEXT else ()
                survey.add(row, column, style & 0xFFFFFF, body[8] if kind in _ERROR_CELLS else None, runs)
            elif kind == _ROW:
                row = unpack_from("<I", body)[0]
                if body[11] & 0x10:
                    survey.marks.hidden_rows.add(row + 1)
            elif kind == _COLUMNS:
                first, last, width, _, flags = unpack_from("<4IH", body)
                if flags & 1 or not width:
                    survey.marks.hide_columns(first + 1, last + 1)
            elif kind == _MERGE:
                top, bottom, left = unpack_from("<3I", body)
                survey.marks.merges.append(Merge(left + 1, top + 1, bottom + 1))
        return Scan(content, survey.checked())


def _runs(body: bytes, fonts: list[bool]) -> list[Run]:
    end = _string(body, 1)[1]
    changes = iter_unpack("<2H", body[end + 4 : end + 4 + 4 * unpack_from("<I", body, end)[0]])
    return runs_of(body[5:end], ((start, any(fonts[font : font + 1])) for start, font in changes))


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
