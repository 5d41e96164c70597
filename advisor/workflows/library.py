"""The functions that `advisor` exports."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import ValidationError

from advisor.export.job_list.dataframe import results_frame
from advisor.intake.jobs.reader import JOBS, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import table_from_frame
from advisor.intake.table import ReadOptions
from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES
from advisor.model.advice import Advice, Limits
from advisor.model.diagnosis import DiagnosedAdvice
from advisor.model.job import Job
from advisor.model.units import DISPLAY_UNITS
from advisor.selection.select import select_punches
from advisor.workflows.check import check_one
from advisor.workflows.select import limits_of, select_one
from advisor.workflows.setup import Setup, load_setup

_OPTIONS = ("shop", "catalog", "stock", "curves", "cost_index", "rank", "units", "lang")


def _split(job: Job | None, keywords: dict[str, Any], **more: Any) -> tuple[Entries, Setup]:
    options = {name: value for name in _OPTIONS if (value := keywords.pop(name, None)) is not None}
    if isinstance(options.get("catalog"), str | Path):
        options["catalog"] = [options["catalog"]]
    allowed: dict[str, Sequence[str]] = {"units": list(DISPLAY_UNITS), "lang": LANGUAGES}
    for name, choices in allowed.items():
        if options.get(name, choices[0]) not in choices:
            raise InputError("values.unknown_word", value=options[name], choices=list(choices)).at(name)
    try:
        fields = Job(**((job.model_dump() if job else {}) | keywords)).model_dump()
    except ValidationError as error:
        name = str(error.errors()[0]["loc"][0])
        raise InputError("values.not_a_field", value=keywords.get(name), fields=list(Job.model_fields)).at(
            name
        ) from None
    setup = load_setup(**options)
    setup = replace(setup, voice=replace(setup.voice, surface="library"))
    return Entries(fields | more, setup.units), setup


def select(job: Job | None = None, /, **fields: Any) -> Advice:
    """The cheapest punch that passes.

    `fields` are a Job's, and any of `shop`, `catalog`, `stock`, `curves`, `cost_index`, `rank`, `units` and
    `lang`, which mean what the flags do. No shop file is read unless `shop` names it.
    Bad input raises InputError.

    >>> select(material="SPCC", thickness=1.2, hole=2.8).part_number
    'SPAS5-50-P2.80'
    """
    return select_one(*_split(job, fields)).advice


def check(part_number: str, job: Job | None = None, /, **fields: Any) -> Advice:
    """Whether this punch is offered and will last. The hole may be left out."""
    return check_one(*_split(job, fields, part_number=part_number)).advice


def diagnose(
    part_number: str | None = None,
    job: Job | None = None,
    /,
    *,
    symptom: str,
    after: float | str | None = None,
    **fields: Any,
) -> DiagnosedAdvice:
    """Why this punch failed after so many shots. With no number, the fields give its sizes and steel."""
    from advisor.workflows.diagnose import diagnose_one

    return diagnose_one(*_split(job, fields, part_number=part_number, symptom=symptom, after=after)).advice


def limits(job: Job | None = None, /, **fields: Any) -> Limits:
    """The smallest tip; with a hole also the thickest sheet, smallest shank, and longest tip and punch."""
    return limits_of(*_split(job, fields))


def select_many(
    jobs: pd.DataFrame, /, *, columns: Mapping[str, str] | None = None, remedies: bool = False, **fields: Any
) -> pd.DataFrame:
    """One row of results for each row of jobs, with the same index.

    Headers are read as in a spreadsheet; `columns` maps the rest (field → header). `fields` fill blank cells.
    A bad row has the status "invalid" and an `error`. Columns that are not job fields are carried along.
    """
    given, setup = _split(None, fields)
    table = table_from_frame(jobs, JOBS, ReadOptions(columns=dict(columns or {})))
    frame = results_frame(
        select_punches(read_jobs(Rows(table, given), setup.shop), setup.shop, with_remedies=remedies),
        setup.voice,
    )
    for column in table.kept_columns:
        frame[f"{column.header}_input" if column.header in frame else column.header] = pd.Series(column.cells)
    frame.attrs["notices"] = [setup.voice.say(notice) for notice in (*setup.notices, *table.notices)]
    return frame.set_axis(jobs.index)
