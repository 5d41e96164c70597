"""The shop's files under a page that stays open: they are read again whenever one of them changes."""

import threading
from pathlib import Path

from advisor.language.errors import InputError
from advisor.workflows.setup import Setup, load_setup


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        return (status := path.stat()).st_mtime_ns, status.st_size
    except OSError:
        return None


class LiveShop:
    """`path` is where the shop file is, or where Settings will write one."""

    def __init__(self, setup: Setup, path: Path | None = None) -> None:
        self.path = setup.shop.file.path if setup.shop.file else path
        self.fault: InputError | None = None
        self.lock = threading.RLock()
        self.use(setup)

    def use(self, setup: Setup) -> None:
        unread = dict.fromkeys([self.path] if self.path else [])
        self._setup, self.fault = setup, None
        self._stamps = unread | {path: _stamp(path) for path in setup.files}

    def setup(self) -> Setup:
        """While a file is faulty, the last sound setup, which still gives the language and the forms."""
        with self.lock:
            if self.fault or any(_stamp(path) != stamp for path, stamp in self._stamps.items()):
                # A shop file that was read and has gone is a fault, and not a return to the defaults.
                named = self.path and (self._setup.shop.file or _stamp(self.path))
                try:
                    self.use(load_setup(shop=self.path if named else None, **self._setup.flags))
                except InputError as error:
                    self.fault = error
            return self._setup

    def require_sound(self) -> None:
        """An answer from the settings as they were before the fault would look like any other."""
        if self.fault:
            raise self.fault.at(self.fault.place, "shop")
