"""The functions that `advisor` exports. docs/library.md gives each keyword's unit."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, Literal, TypedDict, Unpack

import pandas as pd
from pydantic import ValidationError

from advisor.export.job_list.dataframe import results_frame
from advisor.intake.jobs.reader import JOBS, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import load, table_from_frame
from advisor.intake.table import ReadOptions, Upload
from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES, Language
from advisor.model.advice import Advice, Limits
from advisor.model.calibration import Calibration
from advisor.model.diagnosis import DiagnosedAdvice
from advisor.model.die import DieAdvice
from advisor.model.forecast import Forecast
from advisor.model.job import DieFields, Job, JobFields, ListFields, SheetFields, Typed, model_of
from advisor.model.lists import ListAdvice
from advisor.model.units import DISPLAY_UNITS, UnitSystem
from advisor.selection.select import select_punches
from advisor.workflows import calibrate as calibration
from advisor.workflows import die, order
from advisor.workflows import forecast as forecasting
from advisor.workflows.batch import list_parts
from advisor.workflows.check import check_one
from advisor.workflows.diagnose import diagnose_one
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import Outcome, check_target, write_whole
from advisor.workflows.select import limits_of, select_one
from advisor.workflows.setup import Setup, load_setup

File = str | PathLike[str]
# What a flag that may be repeated takes.
Several = str | int | Iterable[str | int] | None


class ShopKeywords(TypedDict, total=False):
    shop: File | None
    catalog: File | Iterable[File] | None
    prices: File | Iterable[File] | None
    stock: File | None
    curves: File | None
    cost_index: File | None
    rank: Literal["price", "run"] | None
    units: UnitSystem | None
    lang: Language | None


class FileKeywords(ShopKeywords, total=False):
    sheet: str | None
    encoding: str | None
    columns: Mapping[str, str] | None
    output: File | None


class JobKeywords(JobFields, ShopKeywords): ...


class OrderKeywords(ListFields, FileKeywords): ...


class ForecastKeywords(DieFields, FileKeywords): ...


class DieKeywords(DieFields, FileKeywords, total=False):
    blank: bool | str | None
    press: Typed
    pitch: Typed
    turn: Typed
    pilots: Several
    together: Several
    springs: Typed
    spring_travel: Typed
    spring_deflection: Typed
    pin: Several
    override: Several
    leave_out: Several
    put_back: Several
    layer: Several
    drawing_units: str | None
    drawing_scale: str | None
    k_factor: Typed
    solid: Typed
    against: File | None
    use_shop: bool | None
    save: File | None
    wire_dxf: File | None
    flat_dxf: File | None
    dxf_version: str | None


class LogKeywords(SheetFields, FileKeywords, total=False):
    steel: Typed
    reliability: Typed


_REPEATED = ("catalog", "prices", "pin", "override", "leave_out", "put_back", "layer", "pilots", "together")
_CHOICES = {"units": list(DISPLAY_UNITS), "lang": list(LANGUAGES), "rank": ["price", "run"]}
_model_of = cache(model_of)


def _inputs(keywords: type, fields: Mapping[str, Any]) -> Inputs:
    model, given = _model_of(keywords), {name: _as_flag(name, value) for name, value in fields.items()}
    try:
        # The lists are put back, since pydantic's copy of an iterable can be read only once.
        values = dict(model(**given)) | {name: given.get(name) for name in _REPEATED}
    except ValidationError as error:
        name = str(error.errors()[0]["loc"][0])
        if name in _CHOICES:
            fault = InputError("values.unknown_word", value=given[name], choices=_CHOICES[name])
        elif known := model.model_fields.get(name):
            fault = InputError("values.wrong_type", value=repr(given[name]), takes=known.annotation)
        else:
            fault = InputError("values.not_a_keyword", keywords=sorted(model.model_fields))
        raise fault.at(name, name) from None
    values["column"] = [f"{name}={header}" for name, header in (values.get("columns") or {}).items()]
    setup = load_setup(**{name: values.pop(name) for name in ShopKeywords.__annotations__})
    return Inputs(replace(setup, voice=replace(setup.voice, surface="library")), values)


def _as_flag(name: str, value: Any) -> Any:
    may_be_blank = name in ShopKeywords.__annotations__ and isinstance(value, str | bool)
    if value is None or (may_be_blank and not value):
        return None
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return list(map(str, value if several else [value])) if name in _REPEATED else value


def _one_job(job: Job | None, fields: Mapping[str, Any], **more: Any) -> tuple[Entries, Setup]:
    inputs = _inputs(JobKeywords, {**dict(job or {}), **fields})
    return Entries({**inputs.entries(Job.model_fields).values, **more}, inputs.setup.units), inputs.setup


def _upload(file: File | pd.DataFrame) -> Upload:
    if isinstance(file, pd.DataFrame):  # read as a file is, so that a row of totals is not ordered
        return Upload("DataFrame", file.to_csv(index=False).encode("utf-8-sig", "replace"))
    if not isinstance(file, str | PathLike):
        fault = InputError("values.wrong_type", value=repr(file), takes="str | Path | DataFrame")
        raise fault.at("file", "file")
    return load(Path(file))


def _write(outcome: Outcome, inputs: Inputs, file: object, *targets: tuple[Any, Mapping[str, str]]) -> None:
    """Each target is a path or None, with the kind of the outcome's file for each suffix that it may have."""
    read = [Path(each) for each in (file, inputs["against"]) if isinstance(each, str | PathLike)]
    is_project = isinstance(file, str | PathLike) and Path(file).suffix.lower() == ".json"
    wanted = {Path(path): kinds for path, kinds in targets if path}
    for path, kinds in wanted.items():
        # A project may be saved onto itself.
        others = read[1:] if ".json" in kinds and is_project else read
        check_target(path, list(kinds), [*others, *inputs.setup.files])
    for path, kinds in wanted.items():
        if make := outcome.files.get(kinds[path.suffix.lower()]):
            write_whole(path, make(None))


def select(job: Job | None = None, /, **fields: Unpack[JobKeywords]) -> Advice:
    """The cheapest punch that passes. No shop file is read unless `shop` names it.

    >>> select(material="SPCC", thickness=1.2, hole=2.8).part_number
    'SPAS5-50-P2.80'
    """
    return select_one(*_one_job(job, fields)).advice


def check(part_number: str, job: Job | None = None, /, **fields: Unpack[JobKeywords]) -> Advice:
    """Whether this punch is offered and will last. The hole may be left out."""
    return check_one(*_one_job(job, fields, part_number=part_number)).advice


def diagnose(
    part_number: str | None = None,
    job: Job | None = None,
    /,
    *,
    symptom: str,
    after: Typed = None,
    **fields: Unpack[JobKeywords],
) -> DiagnosedAdvice:
    """Why this punch failed after so many shots. With no number, the fields give its sizes and steel."""
    return diagnose_one(*_one_job(job, fields, part_number=part_number, symptom=symptom, after=after)).advice


def limits(job: Job | None = None, /, **fields: Unpack[JobKeywords]) -> Limits:
    """The smallest tip; with a hole also the thickest sheet, smallest shank, and longest tip and punch."""
    return limits_of(*_one_job(job, fields))


def select_many(
    jobs: pd.DataFrame,
    /,
    *,
    columns: Mapping[str, str] | None = None,
    remedies: bool = False,
    **fields: Unpack[JobKeywords],
) -> pd.DataFrame:
    """One row of results for each row of jobs, with the same index.

    Headers are read as in a spreadsheet; `columns` maps the rest (field → header). `fields` fill blank cells.
    A bad row has the status "invalid" and an `error`. Columns that are not job fields are carried along.
    """
    given, setup = _one_job(None, fields)
    filled = frozenset(name for name, value in given.values.items() if value is not None)
    table = table_from_frame(jobs, JOBS, ReadOptions(columns=dict(columns or {}), given=filled))
    results = select_punches(read_jobs(Rows(table, given), setup.shop), setup.shop, with_remedies=remedies)
    frame = results_frame(results, setup.voice)
    for column in table.kept_columns:
        frame[f"{column.header}_input" if column.header in frame else column.header] = pd.Series(column.cells)
    frame.attrs["notices"] = [setup.voice.say(notice) for notice in (*setup.notices, *table.notices)]
    return frame.set_axis(jobs.index)


def check_order(file: File | pd.DataFrame, **fields: Unpack[OrderKeywords]) -> ListAdvice:
    """Whether each line's part is offered and will last, and how many to order. `fields` fill blank cells."""
    inputs = _inputs(OrderKeywords, fields)
    outcome = order.run(_upload(file), inputs)
    _write(outcome, inputs, file, (inputs["output"], {".xlsx": "xlsx", ".csv": "csv"}))
    assert outcome.report
    return ListAdvice(**list_parts(outcome.report))


def design_die(file: File | pd.DataFrame, **fields: Unpack[DieKeywords]) -> DieAdvice:
    """The punches, stations and loads of a whole die, from a drawing, a model, a hole table or a project."""
    inputs = _inputs(DieKeywords, fields)
    result = die.open_die(_upload(file), inputs, _upload(inputs["against"]) if inputs["against"] else None)
    outcome = die.outcome_of(result, inputs)
    wire, told = die.wire_paths(Path(inputs["wire_dxf"]) if inputs["wire_dxf"] else None, outcome)
    targets = [(inputs["output"], {".xlsx": "xlsx", ".svg": "svg"}), (inputs["save"], {".json": "project"})]
    targets.append((inputs["flat_dxf"], {".dxf": "flat.dxf"}))
    _write(outcome, inputs, file, *targets, *((path, {".dxf": kind}) for kind, path in wire.items()))
    parts = die.die_parts(result)
    parts["notices"] += map(result.report.voice.say, told)
    return DieAdvice(**parts)


def forecast(file: File | pd.DataFrame, **fields: Unpack[ForecastKeywords]) -> Forecast:
    """What to buy for a plan of dies. They are named from its folder; for a frame, from the current one."""
    inputs, upload = _inputs(ForecastKeywords, fields), _upload(file)
    read = [] if isinstance(file, pd.DataFrame) else [Path(file)]
    outcome = forecasting.run(
        upload, inputs, forecasting.beside(read[0].parent if read else Path(), inputs, read)
    )
    if inputs["output"]:
        check_target(Path(inputs["output"]), [".xlsx", ".csv"], read)  # the dies' files too
    _write(outcome, inputs, file, (inputs["output"], {".xlsx": "xlsx", ".csv": "csv"}))
    return Forecast.model_validate(outcome.record())


def calibrate(file: File | pd.DataFrame, **fields: Unpack[LogKeywords]) -> Calibration:
    """Fatigue curves fitted to a breakage log. `output` writes them, if there are any, for `curves`."""
    inputs = _inputs(LogKeywords, fields)
    outcome = calibration.run(_upload(file), inputs)
    _write(outcome, inputs, file, (inputs["output"], {".csv": "curves.csv", ".xlsx": "curves.xlsx"}))
    return Calibration.model_validate(outcome.record())
