"""Writing outputs so that nothing is lost."""

import errno
import os
import re
import secrets
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from advisor.language.errors import InputError

ON_WINDOWS = os.name == "nt"
# After a colon, NTFS would write to a hidden stream of another file. CON and its like are devices.
_FORBIDDEN_ON_WINDOWS = re.compile(r'[<>:"|?*]|^(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9]) *\.', re.IGNORECASE)


def check_target(path: Path, suffixes: Sequence[str], inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any work is done, an output that could not or must not be written."""
    if ON_WINDOWS and _FORBIDDEN_ON_WINDOWS.search(path.name):
        raise InputError("output.windows_name").at(str(path))
    try:
        if path.exists() and any(other.exists() and path.samefile(other) for other in inputs):
            raise InputError("output.over_input").at(str(path))
        if path.is_dir():
            raise InputError("output.folder").at(str(path))
        if path.suffix.lower() not in suffixes:
            raise InputError("output.kind", kinds=list(suffixes)).at(str(path))
        if not path.resolve().parent.is_dir():
            raise InputError("output.no_folder").at(str(path))
    except OSError as error:
        raise _explained(error, path) from None


def write_whole(path: Path, data: bytes | Iterable[bytes]) -> None:
    """Through a temporary file, so that a crash, a full disk or Ctrl-C leaves the old file as it was."""
    target = path.resolve()
    temporary = target.with_name(f".punch-{secrets.token_hex(4)}.tmp")
    try:
        old = target.stat() if target.exists() else None
        # Replacing a file needs no right to write it.
        if old and not (old.st_mode & 0o222 and os.access(target, os.W_OK)):
            raise InputError("output.protected").at(str(path))
        try:
            with temporary.open("xb") as file:
                if old:
                    _give_rights(temporary, old)
                file.writelines([data] if isinstance(data, bytes) else data)
                file.flush()
                os.fsync(file.fileno())
            temporary.replace(target)
        finally:
            if temporary.exists():
                temporary.unlink()
    except OSError as error:
        raise _explained(error, path) from None


def _give_rights(path: Path, old: os.stat_result) -> None:
    """As far as the system allows: a colleague's file can keep its group, but not its owner."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(path, owner, group)
    with suppress(OSError):
        path.chmod(old.st_mode & 0o777)


def _explained(error: OSError, path: Path) -> InputError:
    if isinstance(error, PermissionError):  # what Windows raises for a workbook that is open in Excel
        return InputError("output.locked").at(str(path))
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return InputError("output.disk_full").at(str(path))
    return InputError("output.failed", cause=error.strerror).at(str(path))
