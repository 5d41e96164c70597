"""What the page shows of a list: one page of its rows with their answers, and the order."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from advisor.export.blocks import Block, Lines, Title, as_text
from advisor.export.job.advice import advise
from advisor.export.job.answer import answer_blocks
from advisor.export.job_list.assumptions import assumed_lines
from advisor.export.job_list.order_sheet import order_page
from advisor.export.job_list.report import Report
from advisor.export.job_list.result_columns import status_to_read
from advisor.export.job_list.upload_list import UploadList
from advisor.intake.table import Table, TableColumn
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message, Voice
from advisor.model.fields import FIELDS
from advisor.purchasing.totals import total_of
from advisor.workbench.actions import Choice, View, remedy_choices
from advisor.workbench.list_copy import with_corrections
from advisor.workbench.list_work import (
    ListWork,
    as_read,
    corrected,
    label_of,
    outcome_of,
    results_of,
    row_number,
)
from advisor.workbench.units import Typed, as_shown
from advisor.workflows import batch
from advisor.workflows.outcome import Outcome
from advisor.workflows.setup import Setup

ROWS_ON_A_PAGE = 50
_MOST_ORDER_LINES = 500
_SPARE_ROWS = 3
_FEWEST_ROWS = 8


@dataclass(frozen=True)
class Heading:
    name: str
    label: str
    unit: str
    own_header: str  # where the file calls it something else


@dataclass
class Row:
    key: int
    number: int
    cells: dict[str, Typed]
    edited: set[str]
    status: str = ""
    tone: str = "plain"
    part_number: str = ""
    used: str = ""
    to_order: int | None = None  # in pieces, on an order list
    errors: dict[str, str] = field(default_factory=dict)
    finding: str = ""
    remedies: Sequence[Choice] = ()
    offers_advised: bool = False
    in_full: Sequence[Block] = ()


@dataclass(frozen=True)
class _ByScreenRow(Voice):
    """Items numbered 1, 2, 3 stand in rows 2, 3, 4, so a message that lists them gives both."""

    rows_of: Mapping[str, list[int]] = field(default_factory=dict, hash=False)

    @classmethod
    def of(cls, voice: Voice, ids: Iterable[str], row_numbers: Iterable[int]) -> Voice:
        rows_of = defaultdict(list)
        for label, number in zip(ids, row_numbers, strict=True):
            if label.isdecimal():
                rows_of[label].append(number)
        return cls(voice.language, voice.units, voice.surface, dict(rows_of))

    def _worded(self, key: str, fields: dict[str, Any]) -> str:
        if (
            isinstance(listed := fields.get("ids"), Message)
            and "ids" in listed.fields
            and key != "order.rows"
        ):
            names = list(map(self._with_rows, listed.fields["ids"]))
            fields = fields | {"ids": Message(listed.key, **listed.fields | {"ids": names})}
        return super()._worded(key, fields)

    def _with_rows(self, label: str) -> Message | str:
        rows = list(map(str, self.rows_of.get(label, [])[:3]))
        return label if rows in ([], [label]) else Message("bench.row_of_item", rows=rows, item=label)


class ListScreen:
    """A fault leaves on the screen whatever was read before it, so that it can be mended there."""

    def __init__(self, work: ListWork, view: View, data: bytes, setup: Setup) -> None:
        self.work, self.view, self.setup, self.voice = work, view, setup, setup.voice
        self.upload, self.inputs = work.source(data, setup), work.inputs(setup)
        self.read: Table | None = None
        self.report: Report | None = None
        self.fault: InputError | None = None
        self.table, self.keys = Table("", None, 0, [], {}), list[int]()
        try:
            self.read = as_read(work, data, setup)
            self.table, self.keys = corrected(work, self.read, setup)
            if self.keys:
                results = results_of(work, self.table, self.inputs)
                self._outcome_with = partial(outcome_of, work, self.upload, self.table, results)
                self.voice = _ByScreenRow.of(self.voice, results.jobs.id, self.table.row_numbers)
                report = self._outcome_with(self.inputs).report
                self.report = report and replace(report, voice=self.voice)
        except InputError as error:
            self.fault = error

    def outcome(self) -> Outcome:
        if self.fault or not self.report:
            raise self.fault or InputError("values.no_rows")
        return self._outcome_with(self.inputs)

    def annotated(self) -> Outcome:
        """Its notices are what the copy loses. Corrections are written in, so that it reads back the same."""
        said = set(map(self.voice.say, self.outcome().notices))
        if not self.can_annotate or not self.report or self.read is None:
            raise InputError("bench.cannot_annotate")
        copy, more = with_corrections(self.work, self.upload, self.read, self.table, self.voice)
        inputs = replace(self.inputs, values={**self.inputs.values, "annotate": True, "more_columns": more})
        outcome = outcome_of(self.work, copy, self.table, self.report.results, inputs)
        lost = [each for each in outcome.notices if self.voice.say(each) not in said]
        return replace(outcome, notices=lost)

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.work.file).suffix[1:].lower()

    @property
    def can_annotate(self) -> bool:
        return self.suffix in ("xlsx", "xlsm") and all(key > 0 for key in self.keys)

    @cached_property
    def attention(self) -> list[int]:
        return sorted(self.report.attention().tolist()) if self.report else []

    @cached_property
    def headings(self) -> list[Heading]:
        def heading(name: str, column: TableColumn | None) -> Heading:
            header, is_known = column.header if column else "", name in self.work.addable
            label = self.voice(label_of(name)) if is_known or not column else header
            is_length = name in FIELDS and FIELDS[name].kind == "length"
            unit = (column and column.unit) or (self._cell_voice.unit("length")[0] if is_length else "")
            own_header = "" if header.casefold().startswith(label.casefold()) else header
            return Heading(name, label, unit, own_header)

        if (read := self.read) is None:
            return []
        return [heading(name, self.work.columns_of(read).get(name)) for name in self.work.fields_shown(read)]

    @property
    def _cell_voice(self) -> Voice:
        return replace(self.voice, units=self.work.cell_units or "si")

    @property
    def questions(self) -> list[tuple[TableColumn, str]]:
        """Each unread column that a notice asks about, with the field that it may hold."""
        asked = [n.fields for n in self.table.notices if n.code in ("possible_column", "passed_over")]
        return [
            (column, each["field"])
            for column, _ in self.unread
            for each in asked
            if each["header"] == (column.header or column.letter) and each["field"] in self.work.known_fields
        ]

    @property
    def unread(self) -> list[tuple[TableColumn, list[str]]]:
        """Each column that is not read, with its first few values."""
        used = self.table.extras.values() if self.work.kind == "order" else ()
        return [
            (column, list(dict.fromkeys(as_text(cell, None)[:20] for cell in column.cells[:30] if cell))[:3])
            for column in (self.read.carried if self.read else [])
            if column.letter not in used
        ]

    @cached_property
    def listed(self) -> list[int]:
        if self.read is None:
            return []
        if self.view.panel != "attention":
            return self.work.keys(self.read, max(_SPARE_ROWS, _FEWEST_ROWS - len(self.keys)))
        # A row that was just mended stays, so that its new answer is seen.
        wanted = {*(self.keys[at] for at in self.attention), self.view.edited_row}
        return [key for key in self.keys if key in wanted]

    @property
    def pages(self) -> int:
        return max(1, -(-len(self.listed) // ROWS_ON_A_PAGE))

    @property
    def page(self) -> int:
        return min(max(self.view.page, 0), self.pages - 1)

    @cached_property
    def rows(self) -> list[Row]:
        keys = self.listed[self.page * ROWS_ON_A_PAGE :][:ROWS_ON_A_PAGE]
        position = {key: at for at, key in enumerate(self.keys)}
        rows = [self._row(key, position.get(key)) for key in keys]
        if self.report and (answered := {position[row.key]: row for row in rows if row.key in position}):
            self._answer(answered, self.report)
        return rows

    def _row(self, key: int, at: int | None) -> Row:
        edits, columns = self.work.edits.get(key, {}), self.work.columns_of(self.table)

        def cell(name: str) -> Typed:
            column = columns.get(name)
            if at is None or column is None:
                return Typed()
            text = as_text(column.cells[at], None)
            is_typed = name in edits and not column.unit
            return as_shown(name, text, self._cell_voice) if is_typed else Typed(text, text)

        cells = {heading.name: cell(heading.name) for heading in self.headings}
        number = row_number(key, self.table if self.read is None else self.read)
        return Row(key, number, cells, set(edits) if key > 0 else set())

    def _answer(self, rows: dict[int, Row], report: Report) -> None:
        results, voice, needy = report.results, self.voice, set(self.attention)
        status = status_to_read(results, voice)
        advised = advise(results, voice, np.array(list(rows)), report.bought)
        for (at, row), advice in zip(rows.items(), advised, strict=True):
            row.status, row.part_number = status.values[at], advice.part_number or ""
            row.tone = status.tones.get(row.status, "plain")
            row.used = voice.show(results.ratings.most_used[at], "percent") if advice.checks else ""
            if results.named and report.bought.ordered[at] and not report.bought.listed.count_open[at]:
                row.to_order = int(report.bought.to_order[at])
            errors = results.jobs.error[at] or ()
            row.errors = {each.field or "": each.at(None).text(voice) for each in errors}
            if at in needy:
                row.finding = " ".join(row.errors.values()) or report.finding(at)
                row.remedies = remedy_choices(advice, self.voice)
                if results.advises_another[at] and not (results.named or results.jobs.prefers_advised[at]):
                    row.offers_advised = True
            if row.key == self.view.row and not row.errors:
                row.in_full = answer_blocks(advice, voice)

    @property
    def doubts(self) -> list[str]:
        notices = self.report.origin.notices if self.report else self.table.notices
        said = [self.voice.say(each) for each in notices if isinstance(each, Doubt)]
        return [*self.work.on_dropped(self.voice), *said]

    @property
    def notes(self) -> list[Block]:
        if not (report := self.report):
            return []
        read = batch.reading_notices(report.origin, self.setup) if self.work.has_source else []
        said = [self.voice.say(each) for each in read if not isinstance(each, Doubt)]
        notes = Lines(report.footnotes(), self.voice("answer.notes"))
        return [notes, Lines(said, self.voice("report.reading"))]

    @property
    def on_paper(self) -> list[Block]:
        assumed = assumed_lines(self.report.results, self.voice) if self.report else []
        return [Lines(assumed, self.voice("answer.assumed"))]

    @property
    def order(self) -> Sequence[Block]:
        if not (report := self.report):
            return []
        if len(report.bought.lines) > _MOST_ORDER_LINES:
            return [Lines([self.voice("bench.long_order", count=len(report.bought.lines))])]
        title, *tables, openings, notes = order_page(report.results, report.bought, self.voice).blocks
        left_off = Lines(title.below[1:] if isinstance(title, Title) else [], self.voice("bench.left_off"))
        total = Lines(list(map(self.voice.say, total_of(report.bought.lines)[:1])))
        return [left_off, *tables, total, openings, notes]

    @property
    def makers(self) -> list[str]:
        """Those with an upload list of their own."""
        return list(UploadList(self.report.bought).by_maker) if self.report else []
