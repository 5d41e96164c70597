"""The report on a job, a list or an order: summary, results, order sheet, and assumptions."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from advisor.checks import NEWER_CHECKS
from advisor.export.blocks import Block, Column, DataSheet, Facts, Grid, Lines, Page, Title, as_text
from advisor.export.cells import listed
from advisor.export.job.advice import advise
from advisor.export.job.wording import sheet_of_row
from advisor.export.job_list import result_columns
from advisor.export.job_list.assumptions import basis_page
from advisor.export.job_list.job_columns import job_columns
from advisor.export.job_list.order_sheet import order_page
from advisor.language.doubts import Doubt
from advisor.language.labels import LANGUAGES, area_labels
from advisor.language.lists import some_of
from advisor.language.note_table import marked
from advisor.language.remark import Remark
from advisor.language.sizes import outline_size
from advisor.language.voice import Message, Voice
from advisor.model.advice import Advice
from advisor.model.arrays import Index
from advisor.model.fields import EXACT_HEADERS
from advisor.purchasing.order_lines import Purchase
from advisor.selection.advice_reasons import IN_SHORT, advice_reasons
from advisor.selection.punch_names import punch_name
from advisor.selection.results import Results, Status

_MOST_SHOWN = 500
_MANY_ALIKE = 5
_SHORT_LIST = 20  # rows that are read at a glance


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
    results: Results
    bought: Purchase
    voice: Voice
    origin: Origin = field(default_factory=Origin)

    @cached_property
    def advice(self) -> Advice:
        """Of a report on one job."""
        return advise(self.results, self.voice, bought=self.bought)[0]

    def part_numbers(self) -> Column:
        """A part number that could not be read is shown as typed."""
        results = self.results
        numbers = listed(results.punches.part_number, ~results.no_fit)
        for row in np.flatnonzero(results.has_punch & ~results.punches.part_number.astype(bool)).tolist():
            name = punch_name(results.punches, row, results.shop)
            numbers[row] = self.voice("answer.made_to_order", punch=name)
        if typed := self.origin.typed.get("part_number"):
            numbers = [number or (cell and str(cell)) for number, cell in zip(numbers, typed, strict=True)]
        return Column(self.voice("result.part_number"), numbers)

    def own_columns(self) -> list[Column]:
        """What `--annotate` adds to the user's sheet."""
        status, numbers = result_columns.status_column(self.results, self.voice), self.part_numbers()
        return [
            status,
            numbers,
            *result_columns.result_columns(self.results, self.bought, self.voice),
            *result_columns.advice_columns(self.results, self.voice),
            *result_columns.check_columns(self.results, NEWER_CHECKS, self.voice),
        ]

    def table(self, *, status_codes: bool = False) -> list[Column]:
        results, voice = self.results, self.voice
        of_jobs = job_columns(results.jobs, self.origin.typed, results.shop, voice)
        columns = [
            Column(voice("field.id"), listed(results.jobs.id)),
            result_columns.status_column(results, voice, as_codes=status_codes),
            self.part_numbers(),
            *(column for name, column in of_jobs.items() if name not in EXACT_HEADERS),
            *result_columns.result_columns(results, self.bought, voice),
        ]
        ours = _result_headers()
        for column in self.origin.carried:
            clashes = column.header.partition(" (")[0].casefold() in ours
            columns.append(
                replace(column, header=voice("report.yours", header=column.header)) if clashes else column
            )
        # Users' formulas count on the positions above, so every newer column goes after them.
        newer = [column for name, column in of_jobs.items() if name in EXACT_HEADERS]
        newer += result_columns.check_columns(results, NEWER_CHECKS, voice)
        return [*columns, *result_columns.advice_columns(results, voice), *newer]

    def job_text(self, row: int) -> str:
        jobs, voice = self.results.jobs, self.voice
        if jobs.error[row] or np.isnan(jobs.thickness[row] * jobs.tip[row]):
            return self.bought.listed.description[row] or ""
        hole = outline_size(jobs.shape[row], jobs.tip[row], jobs.tip_width[row], jobs.radius[row])
        return voice("report.job", hole=hole, sheet=sheet_of_row(jobs, row, voice))

    def counts(self) -> str:
        found = np.bincount(self.results.status, minlength=len(Status))
        parts = [
            self.voice(f"report.count_{status.word}", count=count)
            for status, count in zip(Status, found, strict=True)
            if count
        ]
        return self.voice("report.counts", count=len(self.results), parts=parts)

    def advice_counts(self) -> list[str]:
        """How many of the rows that are ok are marginal, and how many have a sounder punch."""
        results = self.results
        counts = {
            "report.marginal_rows": results.ok & results.ratings.marginal,
            "report.advised_rows" if results.named else "report.advised_rows_prefer": results.advises_another,
            "report.advised_ordered": results.advised_in_place,
        }
        return [self.voice(key, count=np.count_nonzero(rows)) for key, rows in counts.items() if rows.any()]

    def attention(self, *, with_advised: bool = True) -> Index:
        """Rows that are not ok, then serious cautions, savings, marginal passes, and other advice.

        Without `with_advised`, a row is left out if the table of advised punches says all about it.
        """
        results = self.results
        doubtful = np.any([np.zeros(len(results), bool), *(each.rows for each in self._serious)], axis=0)
        causes = [
            ~results.ok,
            doubtful,
            result_columns.has_remedy(results, self.bought),
            results.ratings.marginal & (with_advised | ~results.advises_another),
            results.advises_another & with_advised,
            results.lacks_advised_steel & ~results.advises_another,
        ]
        urgency = np.select(causes, range(len(causes)), len(causes))
        return np.argsort(urgency, kind="stable")[: np.count_nonzero(urgency < len(causes))]

    def alike(self, rows: Sequence[int]) -> list[list[int]]:
        """The rows in groups that get the same guidance, but for the advised punch's number."""
        groups: dict[tuple[str, ...], list[int]] = {}
        for row in rows:
            remedies = result_columns.remedy_texts(self.results, self.bought, row, self.voice)
            groups.setdefault((*self._findings(row, []), *remedies), []).append(row)
        return list(groups.values())

    def finding(self, *alike: int) -> str:
        return " ".join(self._findings(alike[0], alike))

    def _findings(self, row: int, alike: Sequence[int]) -> list[str]:
        """Why the row is not ok; or that it is marginal, and which punches are advised for `alike`."""
        results, voice = self.results, self.voice
        serious = [voice.say(each.at(row)) for each in self._serious if each.rows[row]]
        if results.no_fit[row]:  # the first cause is the one to cure
            return [*self._short_life(row), *map(voice.say, results.problems_of(row)[:1]), *serious]
        if not results.ok[row]:
            return [result_columns.problem_text(results, row, voice), *serious]
        found = []
        if results.ratings.marginal[row]:
            found.append(voice("report.marginal", used=results.ratings.most_used[row]))
        if results.advises_another[row]:
            parts = [punch_name(results.advised, each, results.shop) for each in alike]
            found.append(voice("report.advised_each" if len(parts) > 1 else "report.advised", part=parts))
        if found or results.lacks_advised_steel[row]:
            reasons = self._reasons.get(row) or advice_reasons(results, np.array([row]))[0]
            found += [voice.say(each) for each in reasons if each.code != "extra_cost_estimate"]
        return [*serious, " ".join(found)] if found else serious

    def _short_life(self, row: int) -> list[str]:
        """A hole whose punch only needs changing is not an impossible one."""
        return [
            self.voice("remedies.short_life_found", shots=remedy.jobs.shots[at])
            for remedy, at in self.results.remedies_by_row.get(row, [])[:1]
            if remedy.code == "fewer_shots"
        ]

    @cached_property
    def _serious(self) -> list[Remark]:
        return marked(self.results.cautions, "attention")

    @cached_property
    def _reasons(self) -> dict[int, list[Message]]:
        """For the rows that a summary can show, found in one go."""
        rows = self.attention()[:_MOST_SHOWN]
        rows = rows[self.results.ok[rows]]
        return dict(zip(rows.tolist(), advice_reasons(self.results, rows), strict=True))

    def guidance(self, *alike: int) -> str:
        """The finding, and what to do about it."""
        remedies = result_columns.remedy_texts(self.results, self.bought, alike[0], self.voice)
        return " ".join([*self._findings(alike[0], alike), *remedies])

    def _guidance_lines(self, row: int) -> list[str]:
        remedies = result_columns.remedy_texts(self.results, self.bought, row, self.voice)
        return [*self._findings(row, [row]), *(f"→ {remedy}" for remedy in remedies)]

    def _leading(self, rows: Index) -> list[Column]:
        voice = self.voice
        whole = (
            Column(voice("field.id"), listed(self.results.jobs.id)),
            result_columns.status_to_read(self.results, voice),
            self.part_numbers(),
        )
        columns = [replace(column, values=[column.values[row] for row in rows]) for column in whole]
        jobs = [self.job_text(row) for row in rows]
        return [*columns, Column(voice("report.job_header"), jobs, prose=True)]

    def overview(self, rows: Index, heading: str = "") -> Grid:
        results, voice = self.results, self.voice
        lives, ok = result_columns.life_cells(results, voice), results.has_punch
        keys = np.where(result_columns.life_extrapolated(results), "report.starred", "report.plain")
        endless = results.shop.curves.shown_life(results.ratings.life) >= results.shop.rules["most_shots"]
        shown = {row: voice("words.not_the_limit") if endless[row] else lives[row] for row in rows}
        life = [voice(keys[row], life=as_text(shown[row], "#,##0")) if ok[row] else "" for row in rows]
        used = Column(voice("answer.used"), listed(results.ratings.most_used[rows], ok[rows]), "0%")
        return Grid([*self._leading(rows), used, Column(voice("result.life"), life)], heading)

    def advised(self, most: int) -> list[Block]:
        """A line for each row that has a sounder punch, the marginal rows first; or one for many alike."""
        results, voice = self.results, self.voice
        every = np.flatnonzero(results.advises_another)
        if not (rows := every[np.argsort(~results.ratings.marginal[every], kind="stable")][:most]).size:
            return []
        reasons, better = advice_reasons(results, rows), results.advised
        extra = np.array(
            [next((m.fields["extra"] for m in r if m.code == "extra_cost"), None) for r in reasons]
        )
        gains = np.array(
            [
                "; ".join(voice(f"advised.short_{m.code}", **m.fields) for m in each if m.code in IN_SHORT)
                for each in reasons
            ]
        )
        common = [gain for gain, count in Counter(gains.tolist()).items() if count >= _MANY_ALIKE]
        folded = [
            voice(
                "report.advised_alike", ids=some_of(results.jobs.id[rows[gains == gain]].tolist()), gain=gain
            )
            for gain in common
        ]
        own = ~np.isin(gains, common)
        parts = [voice.show(punch_name(better, row, results.shop)) for row in rows[own]]
        columns = [*self._leading(rows[own])[:3], Column(voice("result.advised"), parts)]
        if extra[own].any():
            columns.append(Column(voice("report.extra_cost"), extra[own].tolist(), "0%"))
        columns.append(Column(voice("report.gain"), gains[own].tolist(), prose=True))
        heading = voice("report.advised_table")
        return [Grid(columns, heading), Lines(folded, "" if parts else heading), self._rest(every, most)]

    def footnotes(self) -> list[str]:
        lines = [self.voice("report.star")] if result_columns.life_extrapolated(self.results).any() else []
        in_use = set(self.results.punches.steel[~np.isnan(self.results.ratings.life)].tolist())
        lines += [
            self.voice("report.own_curve", steel=self.results.shop.steels.name[steel], file=curve.file)
            for steel, curve in self.results.shop.curves.by_steel.items()
            if curve.file and steel in in_use
        ]
        shown = marked(self.results.cautions + self.results.figures, "footnote")
        return lines + [self._footnote(r) for r in shown if r.rows.any()]

    def _footnote(self, remark: Remark) -> str:
        if remark.code == "unverified":
            ids = self.results.jobs.id[remark.rows].tolist()
            return self.voice("report.unverified_rows", ids=some_of(ids))
        return self.voice("report.unchecked" if remark.code == "strength_unchecked" else remark.key)

    def _rest(self, rows: Index, most: int) -> Lines:
        return Lines([self.voice("report.more_rows", count=len(rows) - most)] if len(rows) > most else [])

    def title(self) -> Title:
        text = self.voice("report.title_file" if self.origin.name else "report.title", file=self.origin.name)
        return Title(text, below=[self.counts(), *self.advice_counts()])

    def doubts(self) -> Lines:
        """How the file was read, where that could turn a pass into a failure."""
        doubts = [notice for notice in self.origin.notices if isinstance(notice, Doubt)]
        return Lines(list(map(self.voice.say, doubts)), self.voice("report.check_first"))

    def summary(self, most: int = _MOST_SHOWN) -> list[Block]:
        results, voice, attention = self.results, self.voice, self.attention(with_advised=False)
        rows, fine = attention[:most], np.flatnonzero(results.ok)
        findings = ["\n".join(self._guidance_lines(row)) for row in rows.tolist()]
        columns = [*self._leading(rows), Column(voice("report.finding"), findings, prose=True)]
        return [
            self.title(),
            self.doubts(),
            Lines([voice.say(notice) for notice in self.origin.notices if not isinstance(notice, Doubt)]),
            Grid(columns, voice("report.attention")),
            self._rest(attention, most),
            *self.advised(most),
            self.overview(fine[:most], voice("report.passing")),
            self._rest(fine, most),
            Lines(self.footnotes(), voice("answer.notes")),
        ]

    def brief(self, most: int = 60) -> list[Block]:
        """For the terminal."""
        results, voice, every = self.results, self.voice, np.arange(len(self.results))
        attention = self.attention(with_advised=False)
        findings = [
            ("" if at else results.jobs.id[row], line)
            for row in attention[:most].tolist()
            for at, line in enumerate(self._guidance_lines(row))
        ]
        # A long order names its own punches, so its rows that simply pass are only counted.
        shown = (np.sort(attention) if results.named and len(every) > _SHORT_LIST else every)[:most]
        return [
            self.title(),
            self.doubts(),
            self.overview(shown),
            self._rest(every, len(shown)),
            Facts(findings, voice("report.attention")),
            self._rest(attention, most),
            *self.advised(most),
            Lines(self.footnotes(), voice("answer.notes")),
        ]

    def detail_sheets(self) -> tuple[DataSheet, Page, Page]:
        """Results, order and assumptions: what follows the summary, whichever command wrote that."""
        voice, origin = self.voice, self.origin
        reading = [voice.say(message) for message in (*origin.columns_read, *origin.notices)]
        return (
            DataSheet(voice("report.sheet_results"), self.table(), frozen_columns=3, printed=False),
            order_page(self.results, self.bought, voice),
            basis_page(self.results, reading, voice),
        )

    def sheets(self) -> list[Page | DataSheet]:
        name, widths = self.voice("report.sheet_summary"), (10, 15, 31, 34, 10, 22, 32)
        table, order, basis = self.detail_sheets()
        summary = Page(
            name, [*self.summary(), not_printed([table], self.voice)], widths, landscape=True, pages=2
        )
        return [summary, table, replace(order, pages=2), basis]


def not_printed(sheets: Sequence[Page | DataSheet], voice: Voice) -> Lines:
    return Lines([voice("plates.not_printed", sheets=[each.name for each in sheets])])


def _result_headers() -> set[str]:
    """Reading a report back drops these, so a user's column of the same name is marked as theirs."""
    return {text.casefold() for language in LANGUAGES for text in area_labels(language, "result").values()}
