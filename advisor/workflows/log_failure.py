"""Adding a diagnosed failure to the shop's breakage log."""

import datetime
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
from openpyxl.utils import column_index_from_string

from advisor.calibration.evidence import gather
from advisor.export.blocks import as_text
from advisor.export.calibration.log_rows import NoRoom, extended_text, extended_workbook
from advisor.export.formats.files import check_target, write_whole
from advisor.export.job_list.template import log_sheets
from advisor.intake.breakage_log import LOG, read_log
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import load, read_table
from advisor.intake.spreadsheets.files import is_workbook
from advisor.intake.spreadsheets.formats.codepages import decode
from advisor.intake.spreadsheets.formats.workbook import list_sheet
from advisor.intake.table import Table, TableColumn, Upload
from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES, label
from advisor.language.numbers import trimmed
from advisor.language.voice import Message, printable
from advisor.model.jobs import Basis
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.workflows.diagnose import Diagnosed
from advisor.workflows.outcome import table_files
from advisor.workflows.setup import Setup

LOG_NAME = "breakages.xlsx"  # the page's, beside the shop file
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "cp874", "cp932", "gb18030", "cp1252")
# In seconds. A lock's holder touches it at each beat, so one that lies still was left by a crash.
_BEAT, _STILL, _LONGEST_WAIT = 0.25, 3.0, 20.0
# Written only where the log has the column. The fit does not read them.
_EXTRAS = ("date", "symptom")


def log_failure(diagnosed: Diagnosed, path: Path) -> list[Message]:
    """What to tell the user. The log is replaced only once the new row has been read back from it."""
    setup, finding = diagnosed.setup, diagnosed.finding
    if finding.after is None:
        raise InputError("diagnose.needs_after").at("--after" if setup.voice.surface == "command" else None)
    check_target(path, [".csv", ".xlsx", ".xlsm"] if path.exists() else [".csv", ".xlsx"], setup.files)
    with _turn_at(path):
        is_new = not (path.exists() and path.stat().st_size)
        old = Upload(path.name, empty_log(path.suffix.lower()[1:], setup)) if is_new else load(path)
        table = read_table(old, LOG)
        for name in ("shots", "outcome"):
            if name not in table.columns:
                raise InputError("diagnose.not_a_log", field=name).at(str(path))
        try:
            new = Upload(old.name, _extended(old, table, _cells(diagnosed, table)))
            read_back = _read_back(new, len(table), diagnosed)
        except (NoRoom, ValueError, StopIteration):
            read_back = None
        if read_back is None:
            raise InputError("diagnose.log_refused").at(str(path))
        if not is_new and load(path).data != old.data:  # Excel takes no turn
            raise InputError("output.busy").at(str(path))
        write_whole(path, new.data)
    said = [Message("diagnose.logged", file=str(path), row=read_back, outcome=finding.symptom.outcome)]
    if finding.symptom.check and finding.verdict != "fatigue":
        said.append(Message("diagnose.logged_accident"))
    return said


@contextmanager
def _turn_at(path: Path) -> Iterator[None]:
    """Two people who log at once must not lose one of the rows."""
    lock = path.resolve().with_name(f".{path.name}.lock")
    _take_lock(lock, path)
    done = threading.Event()

    def beat() -> None:
        while not done.wait(_BEAT):
            with suppress(OSError):
                os.utime(lock)

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        done.set()
        lock.unlink(missing_ok=True)


def _take_lock(lock: Path, path: Path) -> None:
    """Stillness is timed here, since a shared folder's clock may differ from this computer's."""
    started, first_seen = time.monotonic(), dict[int, float]()
    while (now := time.monotonic()) < started + _LONGEST_WAIT:
        try:
            with suppress(FileExistsError):
                return lock.touch(exist_ok=False)
            with suppress(FileNotFoundError):
                if now - first_seen.setdefault(lock.stat().st_mtime_ns, now) > _STILL:
                    lock.unlink()
        except OSError:
            raise InputError("output.locked").at(str(path)) from None
        time.sleep(0.05)
    raise InputError("output.busy").at(str(path))


def row_holding(diagnosed: Diagnosed, path: Path) -> int | None:
    """The last row of the log that tells of the same punch, sheet, shots and outcome."""
    if not (path.exists() and path.stat().st_size):
        return None
    table = read_table(load(path), LOG)
    rows = set(range(len(table)))
    for name, cell in _cells(diagnosed, table).items():
        if name not in _EXTRAS:
            logged = table.columns[name].cells if name in table.columns else []
            rows &= {at for at, each in enumerate(logged) if as_text(each, None) == as_text(cell, None)}
    return table.row_numbers[max(rows)] if rows else None


def empty_log(kind: str, setup: Setup) -> bytes:
    files = table_files(lambda: log_sheets(setup.shop, setup.voice), setup.voice)
    empty = Upload(f"log.{kind}", files["csv" if kind == "csv" else "xlsx"](None))
    table = read_table(empty, LOG)
    headers = dict(enumerate((setup.voice(f"diagnose.{name}") for name in _EXTRAS), _width(table) + 1))
    return _with_cells(empty, table, headers, {})


def _place(column: TableColumn) -> int:
    return column_index_from_string(column.letter)


def _width(table: Table) -> int:
    return max(_place(column) for column in (*table.columns.values(), *table.carried))


def _cells(diagnosed: Diagnosed, table: Table) -> dict[str, str | int]:
    """Each figure has its unit, so that it means the same under any header and in any units."""
    results, finding = diagnosed.checked.results, diagnosed.finding
    job, punch, number = results.jobs, results.punches, results.punches.spec[0]

    def figure(value: float, unit: str = "") -> str:
        text = trimmed(value, 6)
        return f"{text.replace('.', ',') if table.decimal_comma else text} {unit}".strip()

    cells: dict[str, str | int | None] = {
        "id": job.id[0] if job.gave("id")[0] else None,
        "part_number": punch.part_number[0],
        "material": job.material[0],
        "temper": job.temper[0],
        "thickness": figure(job.thickness[0], "mm"),
        "shots": int(finding.after or 0),
        "outcome": finding.symptom.outcome,
        "shear": figure(job.shear[0], "MPa") if job.basis[0] == Basis.SHEAR else None,
        "tensile": figure(job.tensile[0], "MPa") if job.basis[0] == Basis.TENSILE else None,
        "steel": results.shop.steels.name[punch.steel[0]] if job.gave("steel")[0] else None,
        "date": datetime.date.today().isoformat(),
        "symptom": finding.symptom.name,
    }
    if number is None or number.tip is None:
        is_round = punch.shape[0] == Shape.ROUND
        sides = [punch.tip[0]] if is_round else [punch.tip[0], punch.tip_width[0]]
        cells["hole"] = " x ".join(figure(side, "mm") for side in sides)
        cells["shape"] = None if is_round else Shape(punch.shape[0]).word
        cells["radius"] = figure(punch.radius[0], "mm") if punch.radius[0] else None
    if number is None:
        cells |= {"shank": figure(punch.shank[0], "mm"), "style": Style(punch.style[0]).word}
    return {name: printable(cell) if isinstance(cell, str) else cell for name, cell in cells.items() if cell}


def _extended(old: Upload, table: Table, cells: dict[str, str | int]) -> bytes:
    """A column that the row needs and the log lacks is added on the right."""
    places = {name: _place(column) for name, column in table.columns.items()}
    for name in _EXTRAS:
        spellings = {label(language, f"diagnose.{name}").casefold() for language in LANGUAGES}
        if found := [column for column in table.carried if column.header.casefold() in spellings]:
            places[name] = _place(found[0])
    lacking = [name for name in cells if name not in places and name not in (*_EXTRAS, "id")]
    headers = dict(enumerate(lacking, _width(table) + 1))
    places |= {name: place for place, name in headers.items()}
    return _with_cells(old, table, headers, {places[name]: cells[name] for name in cells if name in places})


def _with_cells(old: Upload, table: Table, headers: dict[int, str], row: dict[int, str | int]) -> bytes:
    if is_workbook(old):
        return extended_workbook(old.data, list_sheet(old, table), headers, row)
    text = decode(old.data, None)[0].lstrip("\ufeff")
    encoding = next(each for each in _ENCODINGS if old.data.decode(each, "replace").lstrip("\ufeff") == text)
    return extended_text(old.data.decode(encoding), table.header_row, headers, row).encode(encoding)


def _read_back(new: Upload, rows_before: int, diagnosed: Diagnosed) -> int | None:
    """The new row's number, if `calibrate` would read from it the same stress and shots."""
    results, table = diagnosed.checked.results, read_table(new, LOG)
    if len(table) != rows_before + 1:
        return None
    read = gather(read_log(table, Rows(table, Entries()), results.shop), results.shop).results
    same_stress = np.isclose(read.ratings.peak_stress[-1], results.ratings.peak_stress[0], rtol=1e-4)
    return table.row_numbers[-1] if same_stress and read.jobs.shots[-1] == diagnosed.finding.after else None
