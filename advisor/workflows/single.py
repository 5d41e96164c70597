"""One job: select, check and limits. Bad input raises InputError."""

from dataclasses import dataclass
from functools import cached_property

from advisor.export.job.advice import advise
from advisor.export.job.limits import job_limits
from advisor.intake.jobs.part_numbers import read_part_numbers
from advisor.intake.jobs.reader import only_job, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.model.advice import Advice, Limits
from advisor.purchasing.check_number import check_punches
from advisor.purchasing.order_lines import Purchase, purchase
from advisor.selection.results import Results
from advisor.selection.select import select_punches
from advisor.workflows.setup import Setup


@dataclass(frozen=True)
class Single:
    results: Results
    setup: Setup

    @cached_property
    def bought(self) -> Purchase:
        return purchase(self.results)

    @cached_property
    def advice(self) -> Advice:
        return advise(self.results, self.setup.voice, bought=self.bought)[0]

    def workbook(self) -> bytes:
        """The same workbook as for a list, with the answer in full as its summary, then its working."""
        from advisor.export.blocks import Page
        from advisor.export.formats.excel.workbook import workbook_bytes
        from advisor.export.job.answer import answer_blocks
        from advisor.export.job.calc_sheet import calculation_sheets
        from advisor.export.job_list.report import Report

        voice = self.setup.voice
        others = Report(self.results, self.bought, voice).detail_sheets()
        summary = Page(
            voice("report.sheet_summary"), answer_blocks(self.advice, voice), (32, 14, 14, 10, 12, 34)
        )
        working = calculation_sheets(self.results, [0], voice)
        return workbook_bytes([summary, *working, *others], voice.language)


def select_one(given: Entries, setup: Setup) -> Single:
    return Single(select_punches(only_job(read_jobs(Rows(None, given), setup.shop)), setup.shop), setup)


def check_one(given: Entries, setup: Setup) -> Single:
    """`given` holds the `part_number` beside the job's fields."""
    rows = Rows(None, given)
    numbers = read_part_numbers(rows, setup.shop.catalog)
    return Single(check_punches(only_job(read_jobs(rows, setup.shop, "check")), numbers, setup.shop), setup)


def limits_of(given: Entries, setup: Setup) -> Limits:
    return job_limits(only_job(read_jobs(Rows(None, given), setup.shop, "limits")), setup.shop, setup.voice)
