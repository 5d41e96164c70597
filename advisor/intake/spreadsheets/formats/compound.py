"""The compound file that holds an xls workbook or an encrypted xlsx ([MS-CFB])."""

from collections.abc import Sequence
from struct import unpack, unpack_from

_LAST_SECTOR = 0xFFFFFFFA
_MINI_SECTOR, _MINI_CUTOFF = 64, 4096
_ENTRY = 128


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


def stream(data: bytes, *names: str) -> bytes | None:
    """The first of the named streams that the file has."""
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
