"""The report on a list of jobs or an order: summary, results, order sheet, and assumptions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from advisor.export import result_columns as results
from advisor.export.answer import sheet_of_row
from advisor.export.basis import basis_page
from advisor.export.document import Block, Column, DataSheet, Facts, Grid, Lines, Page, Title, as_text
from advisor.export.job_columns import job_columns, listed
from advisor.export.order_sheet import order_page
from advisor.language.labels import LANGUAGES, area_labels
from advisor.language.numbers import hole_text
from advisor.language.voice import Message, Voice
from advisor.model.arrays import Array, Index
from advisor.model.punches import Punches
from advisor.selection import notes, rating
from advisor.selection.answers import Answers, Status
from advisor.selection.purchasing import Purchase
from advisor.selection.runners_up import roomier_punches
from advisor.tables.bundled import rule
from advisor.tables.steels import steels


@dataclass(frozen=True)
class Origin:
    """The user's file, as far as the report shows it."""

    name: str = ""
    typed: Mapping[str, Sequence[Any]] = field(default_factory=dict)  # field → cells
    carried: Sequence[Column] = ()
    notices: Sequence[Message] = ()
    columns_read: Sequence[Message] = ()


@dataclass(frozen=True)
class Report:
    answers: Answers
    bought: Purchase
    voice: Voice
    origin: Origin = field(default_factory=Origin)

    @cached_property
    def roomier(self) -> Punches:
        return roomier_punches(self.answers)

    @cached_property
    def most_used(self) -> Array:
        return self.answers.ratings.most_used

    def part_numbers(self) -> Column:
        """A part number that could not be read is shown as typed."""
        answers = self.answers
        numbers = listed(answers.punches.part_number, answers.status != Status.NO_FIT)
        if typed := self.origin.typed.get("part_number"):
            numbers = [number or (cell and str(cell)) for number, cell in zip(numbers, typed, strict=True)]
        return Column(self.voice("result.part_number"), numbers)

    def own_columns(self) -> list[Column]:
        """What `--annotate` adds to the user's sheet."""
        status, numbers = results.status_column(self.answers, self.voice), self.part_numbers()
        return [status, numbers, *results.result_columns(self.answers, self.bought, self.roomier, self.voice)]

    def table(self, *, status_codes: bool = False) -> list[Column]:
        answers, voice = self.answers, self.voice
        columns = [
            Column(voice("field.id"), listed(answers.jobs.id)),
            results.status_column(answers, voice, as_codes=status_codes),
            self.part_numbers(),
            *job_columns(answers.jobs, self.origin.typed, voice),
            *results.result_columns(answers, self.bought, self.roomier, voice),
        ]
        ours = _result_headers()
        for column in self.origin.carried:
            clashes = column.header.partition(" (")[0].casefold() in ours
            columns.append(
                replace(column, header=voice("report.yours", header=column.header)) if clashes else column
            )
        return columns

    def job_text(self, row: int) -> str:
        jobs, voice = self.answers.jobs, self.voice
        if jobs.error[row] or np.isnan(jobs.thickness[row] * jobs.tip[row]):
            return ""
        hole = hole_text(jobs.shape[row], jobs.tip[row], jobs.tip_width[row], jobs.radius[row])
        return voice("report.job", hole=hole, sheet=sheet_of_row(jobs, row, voice))

    def counts(self) -> str:
        found = np.bincount(self.answers.status, minlength=len(Status))
        parts = [
            self.voice(f"report.count_{status.word}", count=count)
            for status, count in zip(Status, found, strict=True)
            if count
        ]
        return self.voice("report.counts", count=len(self.answers), parts=parts)

    def attention(self) -> Index:
        """Rows that are not ok, then those with something better to offer, then marginal passes."""
        answers = self.answers
        advised = np.isin(np.arange(len(answers)), [*answers.remedies_by_row, *self.bought.substitutes])
        urgency = np.select(
            [answers.status != Status.OK, advised, rating.marginal(answers.ratings)], [0, 1, 2], 3
        )
        return np.argsort(urgency, kind="stable")[: np.count_nonzero(urgency < 3)]

    def finding(self, row: int) -> str:
        """Why the row is not ok, or that it is marginal."""
        if self.answers.status[row] != Status.OK or not self.most_used[row] > rule("marginal_share"):
            return results.problem_text(self.answers, row, self.voice)
        roomier = self.roomier.part_number[row]
        return self.voice(
            "report.marginal_or" if roomier else "report.marginal", used=self.most_used[row], part=roomier
        )

    def guidance(self, row: int, between: str = " ") -> str:
        """The finding, and what to do about it."""
        remedies = results.remedy_text(self.answers, self.bought, row, self.voice, between)
        return between.join(filter(None, (self.finding(row), remedies)))

    def _leading(self, rows: Index) -> list[Column]:
        voice = self.voice
        whole = (
            Column(voice("field.id"), listed(self.answers.jobs.id)),
            results.status_column(self.answers, voice),
            self.part_numbers(),
        )
        columns = [replace(column, values=[column.values[row] for row in rows]) for column in whole]
        return [
            *columns,
            Column(voice("report.job_header"), [self.job_text(row) for row in rows], prose=True),
        ]

    def overview(self, rows: Index, heading: str = "") -> Grid:
        answers, voice = self.answers, self.voice
        lives, extrapolated = results.life_cells(answers, voice), results.life_extrapolated(answers)
        ok = answers.has_punch
        life = [
            voice(
                "report.starred" if extrapolated[row] else "report.plain", life=as_text(lives[row], "#,##0")
            )
            if ok[row]
            else ""
            for row in rows
        ]
        used = Column(voice("answer.used"), listed(self.most_used[rows], ok[rows]), "0%")
        return Grid([*self._leading(rows), used, Column(voice("result.life"), life)], heading)

    def footnotes(self) -> list[str]:
        lines = [self.voice("report.star")] if results.life_extrapolated(self.answers).any() else []
        in_use = set(self.answers.punches.steel[~np.isnan(self.answers.ratings.life)].tolist())
        lines += [
            self.voice("report.own_curve", steel=steels().name[steel], file=curve.file)
            for steel, curve in self.answers.shop.curves.by_steel.items()
            if curve.file and steel in in_use
        ]
        shown = [
            r
            for r in notes.cautions(self.answers) + notes.figures(self.answers)
            if r.code in ("unverified", "breakage_life", "handbook_cautious", "strength_unchecked")
        ]
        return lines + [
            self.voice("report.unchecked" if r.code == "strength_unchecked" else r.key)
            for r in shown
            if r.rows.any()
        ]

    def _rest(self, rows: Index, most: int) -> Lines:
        return Lines([self.voice("report.more_rows", count=len(rows) - most)] if len(rows) > most else [])

    def title(self) -> Title:
        text = (
            self.voice("report.title_file", file=self.origin.name)
            if self.origin.name
            else self.voice("report.title")
        )
        return Title(text, below=[self.counts()])

    def summary(self, most: int = 500) -> list[Block]:
        answers, voice, attention = self.answers, self.voice, self.attention()
        rows, fine = attention[:most], np.flatnonzero(answers.status == Status.OK)
        findings = [self.guidance(row, "\n") for row in rows.tolist()]
        return [
            self.title(),
            Lines([voice.say(notice) for notice in self.origin.notices]),
            Grid(
                [*self._leading(rows), Column(voice("report.finding"), findings, prose=True)],
                voice("report.attention"),
            ),
            self._rest(attention, most),
            self.overview(fine[:most], voice("report.passing")),
            self._rest(fine, most),
            Lines(self.footnotes(), voice("answer.notes")),
        ]

    def brief(self, most: int = 60) -> list[Block]:
        """For the terminal."""
        answers, voice, every = self.answers, self.voice, np.arange(len(self.answers))
        attention = self.attention()
        findings = [(answers.jobs.id[row], self.guidance(row)) for row in attention[:most].tolist()]
        return [
            self.title(),
            self.overview(every[:most]),
            self._rest(every, most),
            Facts(findings, voice("report.attention")),
            self._rest(attention, most),
            Lines(self.footnotes(), voice("answer.notes")),
        ]

    def detail_sheets(self) -> tuple[DataSheet, Page, Page]:
        """Results, order and assumptions: what follows the summary, whichever command wrote that."""
        voice, origin = self.voice, self.origin
        reading = [voice.say(message) for message in (*origin.columns_read, *origin.notices)]
        return (
            DataSheet(voice("report.sheet_results"), self.table(), frozen_columns=3),
            order_page(self.answers, self.bought, voice),
            basis_page(self.answers, reading, voice),
        )

    def sheets(self) -> list[Page | DataSheet]:
        name, widths = self.voice("report.sheet_summary"), (12, 12, 32, 34, 10, 24, 40)
        return [Page(name, self.summary(), widths, landscape=True), *self.detail_sheets()]


def _result_headers() -> set[str]:
    """Reading a report back drops these, so a user's column of the same name is marked as theirs."""
    return {text.casefold() for language in LANGUAGES for text in area_labels(language, "result").values()}
