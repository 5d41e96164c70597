"""One call of a command: its flags, and the ways it answers. Results go to stdout, messages to stderr."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from advisor.language.errors import InputError
from advisor.language.voice import Message, Voice
from advisor.model.fields import JOB_FIELDS

if TYPE_CHECKING:
    from advisor.export.blocks import Block, Progress
    from advisor.export.job_list.report import Origin
    from advisor.intake.rows import Entries
    from advisor.intake.table import ReadOptions
    from advisor.workflows.setup import Setup

_SHOP_FILES = ("stock", "curves", "cost_index")


class Call:
    def __init__(self, flags: dict[str, Any]) -> None:
        self.flags = flags
        self.voice = Voice(flags.get("lang") or "en", flags.get("units") or "si")
        self._targets: list[Path] = []

    def __getitem__(self, name: str) -> Any:
        return self.flags.get(name)

    @cached_property
    def setup(self) -> "Setup":
        from advisor.workflows.setup import load_setup

        setup = load_setup(
            **{name: self[name] for name in ("catalog", *_SHOP_FILES, "rank", "units", "lang") if self[name]}
        )
        self.tell(*setup.notices)
        return setup

    def given(self, names: Sequence[str] = JOB_FIELDS, **more: str) -> "Entries":
        from advisor.intake.rows import Entries

        return Entries({name: self[name] for name in names} | more, self["units"], as_flags=True)

    def reading(self) -> "ReadOptions":
        from advisor.intake.table import ReadOptions

        return ReadOptions.typed(self["sheet"], self["encoding"], self["column"] or (), "--column")

    def will_write(self, path: Path | None, suffixes: Sequence[str], *inputs: Path) -> None:
        """Refuse a bad output before the work is done. The shop's own files count as inputs too."""
        from advisor.export.formats.files import check_target

        if path is not None:
            shop_files = [
                Path(each) for each in (*(self["catalog"] or ()), *map(self.flags.get, _SHOP_FILES)) if each
            ]
            check_target(path, suffixes, [*inputs, *shop_files])
            if path.resolve() in self._targets:
                raise InputError("output.twice").at(str(path))
            self._targets.append(path.resolve())

    def write(self, path: Path, data: bytes) -> None:
        from advisor.export.formats.files import write_whole

        write_whole(path, data)
        self.tell(Message("output.written", file=str(path)))

    def tell(self, *messages: Message) -> None:
        for message in messages:
            print(self.voice.say(message), file=sys.stderr)

    def tell_reading(self, origin: "Origin") -> None:
        """How the file was read. Its notices start with the setup's, which have been told already."""
        self.tell(*origin.columns_read, *origin.notices[len(self.setup.notices) :])

    def show(self, blocks: Iterable["Block"]) -> None:
        from advisor.export.formats.terminal import show

        show(blocks)

    def show_json(self, data: Any) -> None:
        """Escaped to ASCII, so that it survives any console or pipe."""
        print(json.dumps(data, indent=2, allow_nan=False))

    @contextmanager
    def progress(self, stage: str) -> Iterator["Progress"]:
        """A bar on a terminal, which goes when the stage is done."""
        if not sys.stderr.isatty():
            yield lambda done, total: None
            return
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
            task = bar.add_task(self.voice(stage), total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)
