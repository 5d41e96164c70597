"""What calamine leaves out of an xls workbook ([MS-XLS]): errors, merges, formats, strikes, hidden rows."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from struct import iter_unpack, unpack, unpack_from

from advisor.intake.spreadsheets.formats.binary import Style, Survey, font_is_struck, runs_of
from advisor.intake.spreadsheets.formats.number_formats import built_in_suffixes, suffix_of
from advisor.intake.spreadsheets.grid import Marks, Merge, Run
from advisor.language.errors import InputError

_BOF, _EOF, _FILE_PASS, _BOUND_SHEET, _FORMAT, _XF = 0x809, 0x0A, 0x2F, 0x85, 0x41E, 0xE0
_FORMULA, _BOOL_ERR, _MUL_RK, _MERGE_CELLS = 0x06, 0x205, 0xBD, 0xE5
_FONT, _STRINGS, _CONTINUE, _ROW, _COLUMNS, _SHARED_TEXT = 0x31, 0xFC, 0x3C, 0x208, 0x7D, 0xFD
_PLAIN_CELLS = {0x203, 0x204, 0x27E, _SHARED_TEXT, 0xD6}  # Number, Label, RK, LabelSst, RString
_BIFF8 = b"\x00\x06"
_LAST_SECTOR = 0xFFFFFFFA
_MINI_SECTOR, _MINI_CUTOFF = 64, 4096
_ENTRY = 128


def scan_xls(data: bytes) -> list[Marks]:
    """Each sheet's marks, in the workbook's order."""
    book = _stream(data, "Workbook", "Book")
    if book is None:
        encrypted = _stream(data, "EncryptedPackage") is not None
        raise InputError("sheets.password") if encrypted else InputError("sheets.not_a_table")
    formats = built_in_suffixes()
    styles: list[Style] = []
    fonts: list[bool] = []
    starts, strings, last = [], [], 0
    for kind, body in _records(book, 0):
        last = last if kind == _CONTINUE else kind
        if kind == _FILE_PASS:
            raise InputError("sheets.password")
        if kind == _BOUND_SHEET:
            starts.append(unpack_from("<I", body)[0])
        elif kind == _FORMAT and book[4:6] == _BIFF8:
            code = body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")
            formats[unpack_from("<H", body)[0]] = suffix_of(code)
        elif kind == _XF:
            font, number_format = unpack_from("<2H", body)
            styles.append(Style(formats.get(number_format), any(fonts[font : font + 1])))
        elif kind == _FONT:
            fonts += [font_is_struck(body)] * (2 if len(fonts) == 4 else 1)  # There is no font number 4.
        elif last == _STRINGS:
            strings.append(body)
    rich = _rich_strings(strings, fonts) if strings and any(fonts) else {}
    return [_sheet(book, start, Survey(styles), rich) for start in starts]


def _rich_strings(records: list[bytes], fonts: list[bool]) -> dict[int, list[Run]]:
    """The shared strings that change font, by their number."""
    data, ends = b"".join(records), list(accumulate(map(len, records)))
    rich, at, number = {}, 8, 0
    while at + 3 <= len(data):
        length, flags = unpack_from("<HB", data, at)
        at += 3
        run_count = unpack_from("<H", data, at)[0] if flags & 8 else 0
        at += 2 * bool(flags & 8)
        furigana = unpack_from("<I", data, at)[0] if flags & 4 else 0
        at += 4 * bool(flags & 4)
        text, wide = b"", flags & 1
        while length:
            end = ends[bisect_left(ends, at)]
            if at == end:  # Text that runs on into the next record says anew how wide its characters are.
                wide, at = data[at] & 1, at + 1
                continue
            count = min(length, max((end - at) >> wide, 1))
            piece = data[at : at + (count << wide)]
            text += piece if wide else piece.decode("latin-1").encode("utf-16-le")
            at, length = at + len(piece), length - count
        if run_count:
            changes = iter_unpack("<2H", data[at : at + 4 * run_count])
            rich[number] = runs_of(text, ((start, any(fonts[font : font + 1])) for start, font in changes))
        at, number = at + 4 * run_count + furigana, number + 1
    return rich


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


def _sheet(book: bytes, start: int, survey: Survey, rich: dict[int, list[Run]]) -> Marks:
    for kind, body in _records(book, start):
        if kind in _PLAIN_CELLS or kind in (_FORMULA, _BOOL_ERR):
            row, column, style = unpack_from("<3H", body)
            error = None
            if kind == _BOOL_ERR and body[7]:
                error = body[6]
            elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
                error = body[8]
            runs = rich.get(unpack_from("<I", body, 6)[0], ()) if rich and kind == _SHARED_TEXT else ()
            survey.add(row, column, style, error, runs)
        elif kind == _ROW and body[12] & 0x20:
            survey.marks.hidden_rows.add(unpack_from("<H", body)[0] + 1)
        elif kind == _COLUMNS:
            first, last, width, _, flags = unpack_from("<5H", body)
            if flags & 1 or not width:
                survey.marks.hide_columns(first + 1, last + 1)
        elif kind == _MUL_RK:
            row, first = unpack_from("<2H", body)
            for column, (style, _) in enumerate(iter_unpack("<HI", body[4:-2]), first):
                survey.add(row, column, style)
        elif kind == _MERGE_CELLS:
            for top, bottom, left, _ in iter_unpack("<4H", body[2:]):
                survey.marks.merges.append(Merge(left + 1, top + 1, bottom + 1))
    return survey.checked()


def _numbers(data: bytes) -> tuple[int, ...]:
    return unpack(f"<{len(data) // 4}I", data)


def _chain(body: bytes, size: int, table: Sequence[int], sector: int) -> bytes:
    parts: list[bytes] = []
    while sector <= _LAST_SECTOR:
        if len(parts) * size > len(body):
            raise ValueError("the sectors form a loop")
        parts.append(body[sector * size : (sector + 1) * size])
        sector = table[sector]
    return b"".join(parts)


def _stream(data: bytes, *names: str) -> bytes | None:
    """The first of the named streams in the compound file ([MS-CFB]) of an xls or an encrypted xlsx."""
    size = 1 << unpack_from("<H", data, 30)[0]
    directory_start, _, _, mini_table_start, _, more, more_count = unpack_from("<7I", data, 48)
    body = data[size:]
    sectors = list(_numbers(data[76:512]))
    for _ in range(min(more_count, len(body) // size)):
        *listed, more = _numbers(body[more * size : (more + 1) * size])
        sectors += listed
    table = _numbers(b"".join(body[n * size : (n + 1) * size] for n in sectors if n <= _LAST_SECTOR))
    directory = _chain(body, size, table, directory_start)
    entries: dict[str, tuple[int, ...]] = {}
    for at in range(0, len(directory), _ENTRY):
        name = directory[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
        entries.setdefault(name.lower(), unpack_from("<2I", directory, at + 116))
    for start, length in (entries[name.lower()] for name in names if name.lower() in entries):
        if length >= _MINI_CUTOFF:
            return _chain(body, size, table, start)[:length]
        small = _chain(body, size, table, unpack_from("<I", directory, 116)[0])
        return _chain(small, _MINI_SECTOR, _numbers(_chain(body, size, table, mini_table_start)), start)[
            :length
        ]
    return None
