"""A breakage log, to the shop's own curves."""

from advisor.calibration.evidence import gather
from advisor.calibration.fitting import fit_steels
from advisor.export.blocks import DataSheet, Lines
from advisor.export.calibration.report import CalibrationReport, curve_columns
from advisor.intake.breakage_log import LOG, read_log, read_reliability
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import table_with_rows
from advisor.intake.table import ReadOptions, Upload
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.workflows.batch import origin_of, reading_notices
from advisor.workflows.inputs import Inputs, load_file
from advisor.workflows.log_failure import LOG_NAME
from advisor.workflows.outcome import Outcome, render, table_files
from advisor.workflows.setup import Setup

# Only what sets a stress or a steel may fill a blank. The shots reached never come from a flag.
FILLING = ("material", "thickness", "tensile", "shear", "temper", "steel")
FIELDS = ("reliability", *FILLING)
_MOST_FAULTS_SHOWN = 10


def _calibration(upload: Upload, given: Entries, options: ReadOptions, setup: Setup) -> CalibrationReport:
    """`given` holds `reliability`, and job fields to fill the log's blanks."""
    reliability = read_reliability(given)
    rows = Rows(table := table_with_rows(upload, LOG, options), given)
    evidence = gather(read_log(table, rows, setup.shop), setup.shop)
    for row, name, reason in evidence.faults:
        rows.fault(row, name, InputError(reason.key, **reason.fields))
    left_out = {
        row: [each.message for each in errors.values()] for row, errors in sorted(rows.errors.items())
    }
    if len(evidence.log.unused) == rows.count:
        raise InputError("calibration.no_shots_yet").at(table.place)
    if len(left_out) + len(evidence.log.unused) == rows.count:
        faults = [fault for faults in left_out.values() for fault in faults]
        raise InputError("calibration.no_usable_rows").at(table.place).listing(faults[:_MOST_FAULTS_SHOWN])

    fits = fit_steels(evidence.sections, reliability, setup.shop)
    fitted = {result.steel for result in fits if result.fitted}
    carried_over = [
        curve
        for steel, curve in setup.shop.curves.by_steel.items()
        if curve.file and not curve.stand_in and steel not in fitted
    ]
    origin = origin_of(table, evidence.log.jobs, setup)
    return CalibrationReport(evidence, fits, reliability, left_out, carried_over, origin, setup.voice)


def run(upload: Upload, inputs: Inputs) -> Outcome:
    """Its files are the workbook and, if there is a curve, `curves.csv` and `curves.xlsx`."""
    setup = inputs.setup
    report = _calibration(upload, inputs.entries(FIELDS), inputs.reading(), setup)
    reading = reading_notices(report.origin, setup)
    files, notices = table_files(report.sheets, setup.voice), list(reading)
    if curves := report.curves():
        own = table_files(lambda: [DataSheet("curves", curve_columns(curves))], setup.voice)
        files |= {f"curves.{kind}": file for kind, file in own.items()}
        if not (inputs["output"] or inputs["json"]):
            notices.append(Message("calibration.not_saved"))
    else:
        notices.append(Message("calibration.nothing_written"))

    def html() -> str:
        read = Lines([setup.voice.say(each) for each in reading], setup.voice("report.reading"))
        return render("calibration_fits.html", blocks=[*report.with_charts(), read])

    return Outcome(
        report.all_ok, report.brief, lambda: report.record().model_dump(), files, notices, "calibration", html
    )


def run_own_log(inputs: Inputs) -> Outcome:
    """For the log that the page adds failures to."""
    if not (inputs.shop_folder and (path := inputs.shop_folder / LOG_NAME).is_file()):
        raise InputError("calibration.no_own_log")
    return run(load_file(path), inputs)
