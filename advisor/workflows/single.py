"""One job: select, check and limits. Bad input raises InputError."""

from dataclasses import dataclass
from functools import cached_property

from advisor.intake.jobs import only_job, read_jobs
from advisor.intake.part_numbers import read_part_numbers
from advisor.intake.rows import Given, Rows
from advisor.model.advice import Advice, Limits
from advisor.selection.advice import advise
from advisor.selection.answers import Answers
from advisor.selection.check import check_punches
from advisor.selection.job_limits import job_limits
from advisor.selection.purchasing import Purchase, purchase
from advisor.selection.select import select_punches
from advisor.workflows.setup import Setup


@dataclass(frozen=True)
class Single:
    answers: Answers
    setup: Setup

    @cached_property
    def bought(self) -> Purchase:
        return purchase(self.answers)

    @cached_property
    def advice(self) -> Advice:
        return advise(self.answers, self.setup.voice, bought=self.bought)[0]

    def workbook(self) -> bytes:
        """The same workbook as for a list, with the answer in full as its summary, then its working."""
        from advisor.export.answer import answer_blocks
        from advisor.export.calc_sheet import calculation_sheets
        from advisor.export.document import Page
        from advisor.export.excel.workbook import workbook_bytes
        from advisor.export.report import Report

        voice = self.setup.voice
        others = Report(self.answers, self.bought, voice).detail_sheets()
        summary = Page(
            voice("report.sheet_summary"), answer_blocks(self.advice, voice), (32, 14, 14, 10, 12, 34)
        )
        working = calculation_sheets(self.answers, [0], voice)
        return workbook_bytes([summary, *working, *others], voice.language)


def select_one(given: Given, setup: Setup) -> Single:
    return Single(select_punches(only_job(read_jobs(Rows(None, given))), setup.shop), setup)


def check_one(given: Given, setup: Setup) -> Single:
    """`given` holds the `part_number` beside the job's fields."""
    rows = Rows(None, given)
    numbers = read_part_numbers(rows, setup.shop.catalog)
    return Single(check_punches(only_job(read_jobs(rows, "check")), numbers, setup.shop), setup)


def limits_of(given: Given, setup: Setup) -> Limits:
    return job_limits(only_job(read_jobs(Rows(None, given), "limits")), setup.shop, setup.voice)
