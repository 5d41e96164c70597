"""Error cells, merges and number formats of an xls workbook ([MS-XLS]), which calamine leaves out."""

from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from advisor.intake.spreadsheets.formats.binary import Survey
from advisor.intake.spreadsheets.formats.compound import stream
from advisor.intake.spreadsheets.formats.number_formats import BUILT_IN, suffix_of
from advisor.intake.spreadsheets.grid import Marks, Merge, Suffix
from advisor.language.errors import InputError

_BOF, _EOF, _FILE_PASS, _BOUND_SHEET, _FORMAT, _XF = 0x809, 0x0A, 0x2F, 0x85, 0x41E, 0xE0
_FORMULA, _BOOL_ERR, _MUL_RK, _MERGE_CELLS = 0x06, 0x205, 0xBD, 0xE5
_PLAIN_CELLS = {0x203, 0x204, 0x27E, 0xFD, 0xD6}  # Number, Label, RK, LabelSst, RString
_BIFF8 = b"\x00\x06"


def scan_xls(data: bytes) -> list[Marks]:
    """Each sheet's marks, in the workbook's order."""
    book = stream(data, "Workbook", "Book")
    if book is None:
        encrypted = stream(data, "EncryptedPackage") is not None
        raise InputError("sheets.password") if encrypted else InputError("sheets.not_a_table")
    formats: dict[int, Suffix | None] = {**BUILT_IN}
    styles: list[Suffix | None] = []
    starts = []
    for kind, body in _records(book, 0):
        if kind == _FILE_PASS:
            raise InputError("sheets.password")
        if kind == _BOUND_SHEET:
            starts.append(unpack_from("<I", body)[0])
        elif kind == _FORMAT and book[4:6] == _BIFF8:
            code = body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")
            formats[unpack_from("<H", body)[0]] = suffix_of(code)
        elif kind == _XF:
            styles.append(formats.get(unpack_from("<H", body, 2)[0]))
    return [_sheet(book, start, Survey(styles)) for start in starts]


def _records(book: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of one substream, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(book):
        kind, length = unpack_from("<2H", book, at)
        at += 4 + length
        depth += (kind == _BOF) - (kind == _EOF)
        if depth == 0:
            return
        if depth == 1:
            yield kind, book[at - length : at]


def _sheet(book: bytes, start: int, survey: Survey) -> Marks:
    for kind, body in _records(book, start):
        if kind in _PLAIN_CELLS or kind in (_FORMULA, _BOOL_ERR):
            row, column, style = unpack_from("<3H", body)
            error = None
            if kind == _BOOL_ERR and body[7]:
                error = body[6]
            elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
                error = body[8]
            survey.add(row, column, style, error)
        elif kind == _MUL_RK:
            row, first = unpack_from("<2H", body)
            for column, (style, _) in enumerate(iter_unpack("<HI", body[4:-2]), first):
                survey.add(row, column, style)
        elif kind == _MERGE_CELLS:
            for top, bottom, left, _ in iter_unpack("<4H", body[2:]):
                survey.marks.merges.append(Merge(left + 1, top + 1, bottom + 1))
    return survey.checked()
