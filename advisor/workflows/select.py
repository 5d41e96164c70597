"""The punch for one hole, and that choice's limits."""

from dataclasses import dataclass
from functools import cached_property, partial

from advisor.export.blocks import Page
from advisor.export.formats.excel.workbook import workbook_bytes
from advisor.export.job.advice import advise, limits_record
from advisor.export.job.answer import answer_blocks, limits_blocks
from advisor.export.job.calc_sheet import calculation_sheets
from advisor.export.job.page import answer_html
from advisor.export.job_list.report import Report
from advisor.intake.jobs.reader import only_job, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.model.advice import Advice, Limits
from advisor.model.fields import JOB_FIELDS
from advisor.purchasing.order_lines import Purchase, purchase
from advisor.selection.job_limits import job_limits
from advisor.selection.results import Results
from advisor.selection.select import select_punches
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import Outcome
from advisor.workflows.setup import Setup


@dataclass(frozen=True)
class Answer:
    """The result of one job."""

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
        voice = self.setup.voice
        others = Report(self.results, self.bought, voice).detail_sheets()
        summary = Page(
            voice("report.sheet_summary"), answer_blocks(self.advice, voice), (32, 14, 14, 10, 12, 34)
        )
        working = calculation_sheets(self.results, [0], voice)
        return workbook_bytes([summary, *working, *others], voice.language)

    def outcome(self, inputs: Inputs) -> Outcome:
        advice, shop, voice = self.advice, self.setup.shop, self.setup.voice
        blocks = partial(answer_blocks, advice, voice)
        html = partial(answer_html, advice, shop, voice, inputs.values)
        files = {"xlsx": lambda _: self.workbook()}
        name = advice.part_number or "punch"
        return Outcome(advice.status == "ok", blocks, advice.model_dump, files, name=name, html=html)


def select_one(given: Entries, setup: Setup) -> Answer:
    return Answer(select_punches(only_job(read_jobs(Rows(None, given), setup.shop)), setup.shop), setup)


def run(inputs: Inputs) -> Outcome:
    return select_one(inputs.entries(JOB_FIELDS), inputs.setup).outcome(inputs)


def limits_of(given: Entries, setup: Setup) -> Limits:
    job = only_job(read_jobs(Rows(None, given), setup.shop, "limits"))
    return limits_record(job_limits(job, setup.shop), setup.voice)


def run_limits(inputs: Inputs) -> Outcome:
    found = limits_of(inputs.entries(JOB_FIELDS), inputs.setup)
    return Outcome(found.status == "ok", lambda: limits_blocks(found, inputs.setup.voice), found.model_dump)
