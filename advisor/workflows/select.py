"""The punch for one hole, and that choice's limits."""

from dataclasses import replace
from functools import partial

from advisor.export.blocks import Block, Lines, Page
from advisor.export.job.advice import limits_record
from advisor.export.job.answer import answer_blocks, limits_blocks
from advisor.export.job.page import answer_html
from advisor.export.job_list.report import Report, not_printed
from advisor.intake.jobs.reader import only_job, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.model.advice import Limits
from advisor.model.fields import JOB_FIELDS
from advisor.purchasing.order_lines import purchase
from advisor.purchasing.totals import total_of
from advisor.selection.job_limits import job_limits
from advisor.selection.results import Results
from advisor.selection.select import select_punches
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import Outcome
from advisor.workflows.setup import Setup


def report_of(results: Results, setup: Setup) -> Report:
    return Report(results, purchase(results), setup.voice)


def job_workbook(report: Report) -> bytes:
    """The same workbook as for a list, with the answer in full as its summary, then its working."""
    from advisor.export.formats.excel.workbook import workbook_bytes
    from advisor.export.job.calc_sheet import calculation_sheets

    voice, widths = report.voice, (32, 14, 14, 10, 12, 34)
    working = calculation_sheets(report.results, [0], voice)
    # On paper, the answer and its working say all that these do.
    details = [replace(sheet, printed=False) for sheet in report.detail_sheets()]
    blocks = [*answer_blocks(report.advice, voice), not_printed(details, voice)]
    summary = Page(voice("report.sheet_summary"), blocks, widths, pages=1)
    return workbook_bytes([summary, *working, *details], voice.language)


def job_outcome(report: Report, inputs: Inputs) -> Outcome:
    advice, voice = report.advice, report.voice

    def blocks() -> list[Block]:
        total = total_of(report.bought.lines) if report.results.shop.prices.lists else []
        return [*answer_blocks(advice, voice), Lines(list(map(voice.say, total)))]

    html = partial(answer_html, advice, report.results.shop, voice, inputs.values)
    files, name = {"xlsx": lambda _: job_workbook(report)}, advice.part_number or "punch"
    return Outcome(advice.status == "ok", blocks, advice.model_dump, files, name=name, html=html)


def select_one(given: Entries, setup: Setup) -> Report:
    return report_of(select_punches(only_job(read_jobs(Rows(None, given), setup.shop)), setup.shop), setup)


def run(inputs: Inputs) -> Outcome:
    return job_outcome(select_one(inputs.entries(JOB_FIELDS), inputs.setup), inputs)


def limits_of(given: Entries, setup: Setup) -> Limits:
    job = only_job(read_jobs(Rows(None, given), setup.shop, "limits"))
    return limits_record(job_limits(job, setup.shop), setup.voice)


def run_limits(inputs: Inputs) -> Outcome:
    found = limits_of(inputs.entries(JOB_FIELDS), inputs.setup)
    return Outcome(found.status == "ok", lambda: limits_blocks(found, inputs.setup.voice), found.model_dump)
