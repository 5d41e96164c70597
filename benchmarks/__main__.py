"""`python -m benchmarks [NAME ...]` prints each speed target, as a ratio to a baseline from the same run."""

import platform
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pandas as pd

import advisor
from benchmarks.dies import write_perforated, write_plate, write_traced
from benchmarks.jobs import failing_order, job_sheet, plain_jobs, seeded_jobs
from benchmarks.measure import Punch, in_turn, punch, python, seconds
from tests import plain_loop

ROWS = 100_000
LOOP_SAMPLE = 1000
SELECT = punch("select", "--material", "SPCC", "--thickness", "1.2", "--hole", "2.8")


class Result(NamedTuple):
    work: str
    measured: float
    baseline: float
    unit: str
    most: float  # the target for measured / baseline

    @property
    def met(self) -> bool:
        return not self.measured / self.baseline > self.most

    def __str__(self) -> str:
        figures = f"{self.measured:,.2f} {self.unit} | {self.baseline:,.2f} {self.unit}"
        verdict = "yes" if self.met else "NO"
        return (
            f"| {self.work} | {figures} | {self.measured / self.baseline:.2g} | {self.most:g} | {verdict} |"
        )


def search(folder: Path) -> Iterator[Result]:
    jobs = seeded_jobs(ROWS)
    sheet, plain = job_sheet(jobs), plain_jobs(jobs[:LOOP_SAMPLE])
    catalog = plain_loop.read_catalog()
    found = advisor.select_many(sheet)
    loop: list[tuple[float, float] | None] = []
    loop_time = seconds(lambda: loop.extend(plain_loop.cheapest(job, catalog) for job in plain))
    for best, cost in zip(loop, found.cost_index.fillna(0), strict=False):
        if abs((best[0] if best else 0) - cost) > 1e-5:
            raise RuntimeError("the search and the plain loop disagree")
    (ours,) = in_turn([lambda: advisor.select_many(sheet)], 3)
    work = f"`select_many`, a job ({(found.status != 'ok').mean():.0%} do not pass)"
    yield Result(work, ours / ROWS * 1e6, loop_time / LOOP_SAMPLE * 1e6, "µs", 0.01)


def _peak(command: Punch, most: float) -> Result:
    return Result("its peak memory", command.peak_megabytes, most, "MB", 1)


def _job_file(folder: Path, count: int, kind: str = "csv") -> Path:
    path = folder / f"jobs-{count}.{kind}"
    if not path.exists():
        sheet = job_sheet(seeded_jobs(count))
        (sheet.to_csv if kind == "csv" else sheet.to_excel)(path, index=False)
    return path


def _csv_batch(folder: Path, count: int = ROWS, *flags: object) -> Punch:
    return punch("batch", _job_file(folder, count), "-o", folder / "report.csv", *flags)


def _batch(folder: Path, kind: str, most: float, rounds: int) -> Iterator[Result]:
    """Ours is the whole process. The baseline only reads and writes, with pandas already imported."""
    read, write = (pd.read_csv, "to_csv") if kind == "csv" else (pd.read_excel, "to_excel")
    engine = {} if kind == "csv" else {"engine": "openpyxl"}
    _csv_batch(folder)()
    source, results = _job_file(folder, ROWS, kind), pd.read_csv(folder / "report.csv", low_memory=False)

    def baseline() -> None:
        read(source, **engine)
        getattr(results, write)(folder / f"baseline.{kind}", index=False, **engine)

    ours = punch("batch", source, "-o", folder / f"report.{kind}")
    yield Result(f"{ROWS:,} rows, {kind} to {kind}", *in_turn([ours, baseline], rounds), "s", most)
    yield _peak(ours, 400)


def xlsx(folder: Path) -> Iterator[Result]:
    return _batch(folder, "xlsx", 0.15, rounds=1)


def csv(folder: Path) -> Iterator[Result]:
    return _batch(folder, "csv", 2.5, rounds=3)


def json(folder: Path) -> Iterator[Result]:
    ours = punch("batch", _job_file(folder, ROWS), "--json")
    yield Result(f"{ROWS:,} rows, `--json`", *in_turn([ours, _csv_batch(folder)], 1), "s", 3)
    yield _peak(ours, 400)


def million(folder: Path) -> Iterator[Result]:
    ours = _csv_batch(folder, 10 * ROWS)
    yield Result(f"{10 * ROWS:,} rows, csv to csv", *in_turn([ours, _csv_batch(folder)], 1), "s", 11)
    yield _peak(ours, 1500)


def order(folder: Path) -> Iterator[Result]:
    lines = 50_000
    failing_order(lines).to_csv(folder / "order.csv", index=False)
    ours = punch("order", folder / "order.csv", "-o", folder / "order.xlsx")
    ours()
    yield _peak(ours, 1000)._replace(work=f"`punch order`, {lines:,} lines, peak memory")


def start(folder: Path) -> Iterator[Result]:
    imports = partial(python, "import pandas, scipy.optimize")
    select, usage, baseline = in_turn([SELECT, punch("--help"), imports], 11)
    yield Result("one `punch select`", select, baseline, "s", 1.2)
    yield Result("`punch --help`", usage, baseline, "s", 0.3)


def catalog(folder: Path) -> Iterator[Result]:
    """Ten makers' copies of the bundled catalog, each with its own codes and slightly different tips."""
    usual, larger = folder / "catalog.csv", folder / "catalog10.csv"
    punch("catalog", "--export", usual)()
    table = pd.read_csv(usual)
    makers = [
        table.assign(code=f"M{at}" + table.code, tip_length=table.tip_length + at / 10) for at in range(10)
    ]
    pd.concat(makers).to_csv(larger, index=False)
    ours, baseline = (_csv_batch(folder, ROWS, "--catalog", path) for path in (larger, usual))
    yield Result(f"{ROWS:,} rows, ten times the catalog", *in_turn([ours, baseline], 1), "s", 10)
    yield _peak(ours, 1000)


def die(folder: Path) -> Iterator[Result]:
    job = ("--material", "SPCC", "--thickness", "1.2", "-o", folder / "die.xlsx")
    whole_die = punch("die", folder / "plate.dxf", *job)
    for holes, most in ((50, 2), (500, 5)):
        write_plate(folder / "plate.dxf", holes=holes)
        yield Result(f"`punch die`, {holes} holes", *in_turn([whole_die, SELECT], 5), "s", most)
    progressive = punch("die", folder / "holes.csv", *job, "--pitch", "200")
    for holes, limit in ((50, 2.5), (500, 8)):
        write_perforated(folder / "holes.csv", holes)
        yield Result(
            f"`punch die --pitch`, {holes} crowded holes", *in_turn([progressive, SELECT], 5), "s", limit
        )


def model(folder: Path) -> Iterator[Result]:
    try:
        from tests import step_models
    except ImportError:
        print("A model is not timed without the step extra.", file=sys.stderr)
        return
    data = step_models.as_step(step_models.perforated_channel(100), with_surface_curves=True)
    (folder / "part.step").write_bytes(data)
    ours = punch("die", folder / "part.step", "--material", "SPCC", "-o", folder / "die.xlsx")
    work = f"`punch die`, a bent model of {len(data) / 1e6:.1f} MB with 100 holes"
    yield Result(work, *in_turn([ours, SELECT], 3), "s", 10)
    yield _peak(ours, 600)


def traced(folder: Path) -> Iterator[Result]:
    """The baseline has a tenth of the points. Both are mostly start-up."""
    job = ("--material", "SPCC", "--thickness", "1.2", "--made-to-order", "-o", folder / "die.xlsx")
    for kind, points in (("polyline", 10_000), ("spline", 20_000)):
        runs = []
        for count in (points, points // 10):
            write_traced(folder / f"{count}.dxf", count, spline=kind == "spline")
            runs.append(punch("die", folder / f"{count}.dxf", *job))
        yield Result(f"`punch die`, a {kind} of {points:,} points", *in_turn(runs, 1), "s", 2)
        yield _peak(runs[0], 400)


def forecast(folder: Path) -> Iterator[Result]:
    """Saved dies of 20 holes, no two alike. The baseline is a tenth of them."""
    runs = []
    for at in range(200):
        holes = pd.DataFrame(
            {"x": range(0, 600, 30), "y": 0, "size": [3 + (at + n % 6 * 70) / 100 for n in range(20)]}
        )
        advisor.design_die(holes, material="SPCC", thickness=1.2, save=folder / f"D{at}.die.json")
    for count in (200, 20):
        plan = pd.DataFrame(
            {"die": [f"D{at}" for at in range(count)], "production": 300_000, "hits_per_grind": 20_000}
        )
        plan.to_csv(folder / f"plan-{count}.csv", index=False)
        runs.append(punch("forecast", folder / f"plan-{count}.csv", "-o", folder / "buy.xlsx"))
    yield Result("`punch forecast`, 200 dies", *in_turn(runs, 1), "s", 12)
    yield _peak(runs[0], 500)


def main(names: list[str]) -> int:
    benchmarks = {
        each.__name__: each
        for each in (search, xlsx, csv, json, million, order, start, catalog, die, traced, model, forecast)
    }
    if unknown := set(names) - benchmarks.keys():
        print(
            f"No benchmark is called {', '.join(unknown)}. They are: {', '.join(benchmarks)}.",
            file=sys.stderr,
        )
        return 2
    print(f"Python {platform.python_version()}, pandas {pd.__version__}, {platform.machine()}\n")
    print("| Work | Measured | Baseline | Ratio | At most | Within |\n|---|---|---|---|---|---|")
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for name in names or benchmarks:
            for result in benchmarks[name](Path(folder)):
                results.append(result)
                print(result, flush=True)
    return 0 if all(result.met for result in results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
