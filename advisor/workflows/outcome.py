"""What a workflow returns, and the ways to show and save it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from advisor.export.blocks import Block, DataSheet, Page
from advisor.export.blocks import Progress as Progress
from advisor.export.formats.csv_file import csv_bytes
from advisor.export.formats.files import check_target as check_target
from advisor.export.formats.files import write_whole as write_whole
from advisor.export.formats.html import render as render
from advisor.export.formats.terminal import show
from advisor.export.job_list.report import Report
from advisor.export.job_list.upload_list import UploadList
from advisor.export.job_list.upload_list import is_upload_list as is_upload_list
from advisor.language.voice import Message, Voice

# A file's bytes, in pieces where it may be too long to hold whole.
File = Callable[[Progress | None], bytes | Iterator[bytes]]
_DOWNLOADS = {"xlsx": "web.download_workbook", "csv": "web.download_csv", "dxf": "web.download_dxf"}


@dataclass(frozen=True)
class Outcome:
    """The parts are functions, so that only those that are asked for are made."""

    ok: bool
    blocks: Callable[[], Sequence[Block]]
    # The JSON: a dict, or its text in pieces where it is too long to hold whole.
    record: Callable[[], dict[str, Any] | Iterator[str]]
    # By kind, which is mostly the suffix.
    files: Mapping[str, File] = field(default_factory=dict)
    # What to say beside the answer, apart from the setup's own notices.
    notices: Sequence[Message] = ()
    # What a download's name starts with.
    name: str = "punch"
    # Where the page shows something other than the blocks.
    html: Callable[[], str] | None = None
    # A list's rows, for a page that shows them one by one.
    report: Report | None = None
    # What the file of the kind "order_csv" is made from.
    upload_list: UploadList | None = None

    def file(self, kind: str) -> bytes:
        data = self.files[kind](None)
        return data if isinstance(data, bytes) else b"".join(data)

    def show(self) -> None:
        if blocks := self.blocks():
            show(blocks)

    def as_html(self, voice: Voice) -> str:
        return self.html() if self.html else results_html(self.blocks(), self.files, voice)


def results_html(blocks: Sequence[Block], files: Mapping[str, File], voice: Voice) -> str:
    downloads = {kind: label for kind, label in _DOWNLOADS.items() if kind in files}
    return render("results.html", blocks=blocks, downloads=downloads, voice=voice)


def table_files(
    sheets: Callable[[], Sequence[Page | DataSheet]], voice: Voice
) -> dict[str, Callable[[Progress | None], bytes]]:
    """A workbook, and a CSV of its table alone."""

    def workbook(progress: Progress | None) -> bytes:
        from advisor.export.formats.excel.workbook import workbook_bytes

        return workbook_bytes(sheets(), voice.language, progress)

    def csv(_: Progress | None) -> bytes:
        return csv_bytes(next(sheet for sheet in sheets() if isinstance(sheet, DataSheet)).columns)

    return {"xlsx": workbook, "csv": csv}
