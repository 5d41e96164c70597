"""One call of a command: its flags, and the ways it answers. Results go to stdout, messages to stderr."""

import glob
import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from advisor.language.errors import InputError
from advisor.language.lists import some_of
from advisor.language.voice import Message, Voice

if TYPE_CHECKING:
    from advisor.workflows.inputs import Inputs
    from advisor.workflows.outcome import Outcome, Progress
    from advisor.workflows.setup import Setup

_SETUP_FLAGS = ("catalog", "prices", "stock", "curves", "cost_index", "rank", "units", "lang")


class Call:
    def __init__(self, flags: dict[str, Any]) -> None:
        self.flags = flags
        self._read: list[Path] = []
        self._targets: dict[Path, tuple[Path, str]] = {}

    def __getitem__(self, name: str) -> Any:
        return self.flags.get(name)

    @cached_property
    def shop_file(self) -> Path | None:
        if "shop" not in self.flags:
            return None
        if named := self["shop"] or os.environ.get("PUNCH_SHOP", "").strip('" '):
            return Path(named)
        return here if (here := Path("punch.toml")).exists() else None

    @cached_property
    def voice(self) -> Voice:
        """It never fails, since a faulty shop file is refused in this voice."""
        lang, units = self["lang"], self["units"]
        if self.shop_file:
            from advisor.workflows.shop_file import spoken_in

            shop_lang, shop_units = spoken_in(self.shop_file)
            lang, units = lang or shop_lang, units or shop_units
        return Voice(lang or "en", units or "si")

    @property
    def setup_flags(self) -> dict[str, Any]:
        return {name: self[name] for name in _SETUP_FLAGS}

    @cached_property
    def setup(self) -> "Setup":
        from advisor.workflows.setup import load_setup

        setup = load_setup(shop=self.shop_file, **self.setup_flags)
        self.tell(*setup.notices)
        return setup

    def inputs(self, **arguments: str) -> "Inputs":
        from advisor.workflows.inputs import Inputs

        return Inputs(self.setup, self.flags | arguments, as_flags=True)

    def report_path(self, source: Path, suffix: str = ".xlsx") -> Path | None:
        """With no -o the report goes beside the input, unless JSON is all that is wanted."""
        if self["output"] or (self["json"] and not self["annotate"] and self["calc_sheets"] is None):
            return self["output"] and Path(self["output"])
        return source.parent / f"{source.stem}-{'annotated' if self['annotate'] else 'report'}{suffix}"

    def will_write(self, path: Path | None, suffixes: Sequence[str], *inputs: Path, kind: str = "{}") -> None:
        """Have `answer` write one of the outcome's files here. In `kind`, `{}` stands for the suffix.

        A bad output is refused now, before the work is done. The shop's own files count as inputs too.
        """
        from advisor.workflows.outcome import check_target

        if path is not None:
            check_target(path, suffixes, [*inputs, *self.setup.files])
            self._read += inputs
            if path.resolve() in self._targets:
                raise InputError("output.twice").at(str(path))
            self._targets[path.resolve()] = path, kind.format(path.suffix[1:].lower())

    def answer(self, outcome: "Outcome") -> int:
        """Tell its notices, write its files and show it. Returns the exit status."""
        from advisor.workflows.outcome import write_whole

        self.tell(*outcome.notices)
        for_makers = self._for_makers(outcome)
        for path, kind in self._targets.values():
            if kind in outcome.files:  # else a notice has said why there is nothing to write
                with self.progress("output.writing") as progress:
                    write_whole(path, outcome.files[kind](progress))
                self.tell(Message("output.written", file=str(path)))
        for path, data in for_makers.items():
            write_whole(path, data)
            self.tell(Message("output.written", file=str(path)))
        if self["order_csv"] and outcome.upload_list:
            self.tell(*outcome.upload_list.left_out)
            if older := self._older_upload_lists(for_makers.keys()):
                self.tell(Message("output.older_uploads", files=some_of([path.name for path in older])))
        if not self["json"]:
            outcome.show()
        elif isinstance(record := outcome.record(), dict):
            self.show_json(record)
        else:
            sys.stdout.writelines(record)
            print()
        return 0 if outcome.ok else 1

    def _for_makers(self, outcome: "Outcome") -> dict[Path, bytes]:
        """Each maker's upload list, beside the whole one. A bad name is refused before any is written."""
        if not ((whole := self["order_csv"]) and (listed := outcome.upload_list)):
            return {}
        files = {whole.with_stem(f"{whole.stem}-{maker}"): listed.csv(maker) for maker in listed.by_maker}
        for path in files:
            self.will_write(path, [".csv"], *set(self._read), kind="for a maker")
        return files

    def _older_upload_lists(self, written: Iterable[Path]) -> list[Path]:
        """Those named like a maker's list of this run. They are the user's, so they stay."""
        from advisor.workflows.outcome import is_upload_list

        whole = self["order_csv"]
        alike = whole.parent.glob(f"{glob.escape(whole.stem)}-*{whole.suffix}")
        ours = [path for path in (*written, *self._read) if path.exists()]
        return sorted(path for path in alike if is_upload_list(path) and not any(map(path.samefile, ours)))

    def tell(self, *messages: Message) -> None:
        for message in messages:
            print(self.voice.say(message), file=sys.stderr)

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
