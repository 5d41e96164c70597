"""How much a file may hold. docs/files.md states the same figures."""

from advisor.language.errors import InputError

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 256 * MEGABYTE
MAX_UNPACKED_BYTES = 1024 * MEGABYTE
MAX_ROWS = 1_048_576
MAX_COLUMNS = 512
MAX_CELLS = 40_000_000
MAX_CELL_CHARACTERS = 1000
HEADER_SEARCH_ROWS = 100


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError("sheets.file_too_large", limit=MAX_FILE_BYTES // MEGABYTE)


def check_extent(rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise InputError("sheets.too_many_rows", limit=MAX_ROWS)
    if columns > MAX_COLUMNS:
        raise InputError("sheets.too_many_columns", limit=MAX_COLUMNS)
    if rows * columns > MAX_CELLS:
        raise InputError("sheets.too_many_cells", limit=MAX_CELLS)


def is_sparse(rows: int, columns: int, cells: int) -> bool:
    """Whether the rectangle from A1, which calamine allocates whole, dwarfs the cells that are in it."""
    return rows * columns > max(1_000_000, 8 * cells)
