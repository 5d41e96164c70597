"""Reading a file from disk, and telling its kind by its content."""

import re
from pathlib import Path

from advisor.intake.spreadsheets.limits import MAX_FILE_BYTES, check_file_size
from advisor.intake.table import Upload
from advisor.language.errors import InputError

ZIP_MARK = b"PK\x03\x04"
COMPOUND_MARK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_OTHER_MARKS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"Rar!", b"7z\xbc", b"{\\rtf")
_MARKUP = re.compile(rb"(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table|meta|head)", re.IGNORECASE)


def load(path: Path) -> Upload:
    try:
        # Windows reports a folder as a permission error.
        if path.is_dir():
            raise InputError("sheets.folder")
        check_file_size(path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)  # A pipe has no size to check beforehand.
        check_file_size(len(data))
    except InputError as error:
        raise error.at(str(path)) from None
    except (OSError, ValueError) as error:
        raise _why_not(path, error).at(str(path)) from None
    return Upload(path.name, data)


def _why_not(path: Path, error: OSError | ValueError) -> InputError:
    if "*" in path.name or "?" in path.name:  # Windows leaves wildcards to the program.
        return InputError("sheets.wildcard")
    if isinstance(error, FileNotFoundError | NotADirectoryError | ValueError):
        return InputError("sheets.missing")
    if isinstance(error, PermissionError):
        return InputError("sheets.locked")
    return InputError("sheets.unreadable", cause=error.strerror or str(error))


def is_workbook(upload: Upload) -> bool:
    """True for a workbook and False for text. Anything else is refused."""
    check_file_size(len(upload.data))
    if upload.data.startswith((ZIP_MARK, COMPOUND_MARK)):
        return True
    if upload.name.startswith("~$"):
        raise InputError("sheets.lock_file")
    if upload.data.startswith(_OTHER_MARKS):
        raise InputError("sheets.not_a_table")
    if _MARKUP.match(upload.data[:1000]):
        raise InputError("sheets.markup")
    return False
