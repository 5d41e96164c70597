"""Whether a named punch will last."""

from advisor.export.job_list.report import Report
from advisor.intake.jobs.part_numbers import read_part_numbers
from advisor.intake.jobs.reader import only_job, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.model.fields import JOB_FIELDS
from advisor.purchasing.check_number import check_punches
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import Outcome
from advisor.workflows.select import job_outcome, report_of
from advisor.workflows.setup import Setup

FIELDS = ("part_number", *JOB_FIELDS)


def check_one(given: Entries, setup: Setup) -> Report:
    rows = Rows(None, given)
    numbers = read_part_numbers(rows, setup.shop.catalog)
    job = only_job(read_jobs(rows, setup.shop, "check"))
    return report_of(check_punches(job, numbers, setup.shop), setup)


def run(inputs: Inputs) -> Outcome:
    return job_outcome(check_one(inputs.entries(FIELDS), inputs.setup), inputs)
