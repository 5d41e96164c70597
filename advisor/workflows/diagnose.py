"""Why a punch failed."""

from dataclasses import dataclass
from functools import cached_property, partial

from advisor.calibration.used_punches import rate_used
from advisor.diagnosis.finding import Finding, Symptom, diagnose
from advisor.diagnosis.finding import symptoms as symptoms
from advisor.export.blocks import Block, Page
from advisor.export.diagnosis import diagnosis_blocks, diagnosis_record
from advisor.export.formats.excel.workbook import workbook_bytes
from advisor.export.job.calc_sheet import calculation_sheets
from advisor.export.job_list.report import Report
from advisor.intake.jobs.part_numbers import read_used_punches
from advisor.intake.jobs.reader import only_job
from advisor.intake.rows import Entries, Rows
from advisor.intake.table import Cell
from advisor.intake.values.numbers import Notation, Span, typed_text
from advisor.intake.values.scalars import read_count
from advisor.language.errors import InputError
from advisor.language.words import name_key
from advisor.model.diagnosis import DiagnosedAdvice
from advisor.model.fields import JOB_FIELDS
from advisor.model.punches import headless
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import File, Outcome
from advisor.workflows.select import report_of
from advisor.workflows.setup import Setup

FIELDS = ("part_number", "symptom", "after", *JOB_FIELDS)


@dataclass(frozen=True)
class Diagnosed:
    checked: Report
    finding: Finding
    setup: Setup

    @cached_property
    def advice(self) -> DiagnosedAdvice:
        setup = self.setup
        found = diagnosis_record(self.finding, setup.shop, setup.voice)
        return DiagnosedAdvice(**dict(self.checked.advice), diagnosis=found)

    def blocks(self) -> list[Block]:
        setup = self.setup
        return diagnosis_blocks(self.finding, self.advice.diagnosis, self.advice, setup.shop, setup.voice)

    def workbook(self) -> bytes:
        voice = self.setup.voice
        summary = Page(voice("report.sheet_summary"), self.blocks(), (24, 14, 14, 10, 12, 34))
        sheets = calculation_sheets(self.checked.results, [0], voice)
        return workbook_bytes([summary, *sheets], voice.language)

    def outcome(self) -> Outcome:
        """Its `ok` is that of `check`."""
        files: dict[str, File] = {"xlsx": lambda _: self.workbook()}
        return Outcome(
            self.advice.status == "ok", self.blocks, self.advice.model_dump, files, name="diagnosis"
        )


def _symptom(cell: Cell, _: Notation) -> Symptom:
    for symptom in symptoms():
        if name_key(typed_text(cell)) in map(name_key, (symptom.name, *symptom.words)):
            return symptom
    raise InputError("values.unknown_word", value=cell, choices=[each.name for each in symptoms()])


def diagnose_one(given: Entries, setup: Setup) -> Diagnosed:
    def refusal(error: InputError, name: str) -> InputError:
        return error.at(given.name_of(name), name)

    jobs, numbers = read_used_punches(Rows(None, given), setup.shop)
    results = rate_used(only_job(jobs), numbers, setup.shop)
    if not results.ratings.rated[0]:
        reasons = [*results.problems_of(0), *(results.named.remarks[0] if results.named else ())]
        raise refusal(InputError("diagnose.no_sizes").listing(reasons), "part_number")
    # A punch that has run cut its own size, so any other hole would give it a load that it never had.
    if wrong_tip := next((each for each in results.problems_of(0) if each.code == "wrong_tip"), None):
        raise refusal(InputError("diagnose.other_hole", **wrong_tip.fields), "hole")
    if (symptom := given.read("symptom", _symptom)) is None:
        raise refusal(InputError("diagnose.needs_symptom", choices=[s.name for s in symptoms()]), "symptom")
    after = given.read("after", partial(read_count, span=Span(1, 1e12), is_life=True))
    if symptom.check and after is None:
        raise refusal(InputError("diagnose.needs_after"), "after")
    if symptom.check == "shoulder" and headless(results.punches.style)[0]:
        raise refusal(InputError("diagnose.no_head"), "symptom")
    return Diagnosed(report_of(results, setup), diagnose(results, symptom, after), setup)


def run(inputs: Inputs) -> Diagnosed:
    return diagnose_one(inputs.entries(FIELDS), inputs.setup)
