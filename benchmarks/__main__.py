"""`python -m benchmarks [NAME ...]` prints times, as ratios to a baseline from the same run.

With no name, it runs those that have a limit.
"""

import compileall
import math
import platform
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from fastapi.testclient import TestClient

import advisor
from advisor.web.app import create_app
from advisor.workflows.setup import Setup
from benchmarks.dies import write_perforated, write_plate, write_traced
from benchmarks.jobs import failing_order, job_sheet, plain_jobs, seeded_jobs
from benchmarks.measure import Punch, in_turn, punch, python, seconds
from tests import plain_loop
from tests.web.driving import Bench

ROWS = 100_000
LOOP_SAMPLE = 1000
SELECT = punch("select", "--material", "SPCC", "--thickness", "1.2", "--hole", "2.8")


class Result(NamedTuple):
    work: str
    measured: float
    baseline: float | None
    unit: str
    most: float = math.inf  # of the ratio, or with no baseline of the measurement itself

    @property
    def met(self) -> bool:
        return not self.measured / (self.baseline or 1) > self.most

    def __str__(self) -> str:
        cells = [self.work, f"{self.measured:,.2f} {self.unit}", "", "", "", ""]
        if self.baseline:
            cells[2:4] = f"{self.baseline:,.2f} {self.unit}", f"{self.measured / self.baseline:.3g}"
        if self.most < math.inf:
            cells[4:] = f"{self.most:g}", "yes" if self.met else "NO"
        return f"| {' | '.join(cells)} |"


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
    yield Result(work, ours / ROWS * 1e6, loop_time / LOOP_SAMPLE * 1e6, "µs")


def _peak(command: Punch, most: float = math.inf) -> Result:
    return Result("its peak memory", command.peak_megabytes, None, "MB", most)


def _job_file(folder: Path, count: int, kind: str = "csv") -> Path:
    path = folder / f"jobs-{count}.{kind}"
    if not path.exists():
        sheet = job_sheet(seeded_jobs(count))
        (sheet.to_csv if kind == "csv" else sheet.to_excel)(path, index=False)
    return path


def _csv_batch(folder: Path, count: int = ROWS, *flags: object) -> Punch:
    return punch("batch", _job_file(folder, count), "-o", folder / "report.csv", *flags)


def _batch(
    folder: Path, kind: str, rounds: int, most: float = math.inf, most_mb: float = math.inf
) -> Iterator[Result]:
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
    yield _peak(ours, most_mb)


def xlsx(folder: Path) -> Iterator[Result]:
    return _batch(folder, "xlsx", rounds=1, most=0.25, most_mb=550)


def csv(folder: Path) -> Iterator[Result]:
    return _batch(folder, "csv", rounds=3)


def json(folder: Path) -> Iterator[Result]:
    ours = punch("batch", _job_file(folder, ROWS), "--json")
    yield Result(f"{ROWS:,} rows, `--json`", *in_turn([ours, _csv_batch(folder)], 1), "s")
    yield _peak(ours)


def million(folder: Path) -> Iterator[Result]:
    ours = _csv_batch(folder, 10 * ROWS)
    yield Result(f"{10 * ROWS:,} rows, csv to csv", *in_turn([ours, _csv_batch(folder)], 1), "s")
    yield _peak(ours)


def order(folder: Path) -> Iterator[Result]:
    lines = 50_000
    failing_order(lines).to_csv(folder / "order.csv", index=False)
    ours = punch("order", folder / "order.csv", "-o", folder / "order.xlsx")
    ours()
    yield _peak(ours)._replace(work=f"`punch order`, {lines:,} lines, peak memory")


def select(folder: Path) -> Iterator[Result]:
    imports = partial(python, "import pandas, scipy.optimize")
    yield Result("one `punch select`", *in_turn([SELECT, imports], 7), "s", 1.4)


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
    yield Result(f"{ROWS:,} rows, ten times the catalog", *in_turn([ours, baseline], 1), "s")
    yield _peak(ours)


def _die(source: Path, *flags: object) -> Punch:
    return punch(
        "die", source, "--material", "SPCC", "--thickness", "1.2", "-o", source.with_name("die.xlsx"), *flags
    )


def die(folder: Path) -> Iterator[Result]:
    write_plate(folder / "plate.dxf", holes=50)
    yield Result("`punch die`, 50 holes", *in_turn([_die(folder / "plate.dxf"), SELECT], 5), "s", 2.5)


def pitch(folder: Path) -> Iterator[Result]:
    write_perforated(folder / "holes.csv", 500)
    ours = _die(folder / "holes.csv", "--pitch", "200")
    yield Result("`punch die --pitch`, 500 crowded holes", *in_turn([ours, SELECT], 3), "s", 8)


def page(folder: Path) -> Iterator[Result]:
    """The server's answer to a new thickness, which designs the die again. No browser draws it."""
    write_plate(folder / "plate.dxf", holes=50)
    with TestClient(create_app(Setup()), base_url="http://127.0.0.1") as web:
        bench = Bench(web, "die").set({"material": "SPCC", "thickness": "1.2"})
        bench.act("open", (folder / "plate.dxf").read_bytes(), name="plate.dxf")
        thicknesses = iter(["1.0", "1.1", "1.3", "1.4", "1.5"])
        (change,) = in_turn([lambda: bench.set({"thickness": next(thicknesses)})], 5)
    if "1.5 mm SPCC" not in bench.html:
        raise RuntimeError("the page did not design the die")
    yield Result("a change on the page, 50 holes", change, None, "s", 0.5)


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
    yield Result(work, *in_turn([ours, SELECT], 3), "s")
    yield _peak(ours)


def traced(folder: Path) -> Iterator[Result]:
    """The baseline has a tenth of the points. Both are mostly start-up."""
    job = ("--material", "SPCC", "--thickness", "1.2", "--made-to-order", "-o", folder / "die.xlsx")
    for kind, points in (("polyline", 10_000), ("spline", 20_000)):
        runs = []
        for count in (points, points // 10):
            write_traced(folder / f"{count}.dxf", count, spline=kind == "spline")
            runs.append(punch("die", folder / f"{count}.dxf", *job))
        yield Result(f"`punch die`, a {kind} of {points:,} points", *in_turn(runs, 1), "s")
        yield _peak(runs[0])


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
    yield Result("`punch forecast`, 200 dies", *in_turn(runs, 1), "s")
    yield _peak(runs[0])


def main(names: list[str]) -> int:
    limited = (xlsx, select, die, pitch, page)
    others = (search, csv, json, million, order, catalog, traced, model, forecast)
    benchmarks = {each.__name__: each for each in (*limited, *others)}
    if unknown := set(names) - benchmarks.keys():
        print(
            f"No benchmark is called {', '.join(unknown)}. They are: {', '.join(benchmarks)}.",
            file=sys.stderr,
        )
        return 2
    # As an install does: the baselines' libraries have their bytecode too.
    compileall.compile_dir(Path(advisor.__file__).parent, quiet=1)
    print(f"Python {platform.python_version()}, pandas {pd.__version__}, {platform.machine()}\n")
    print("| Work | Measured | Baseline | Ratio | At most | Within |\n|---|---|---|---|---|---|")
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for name in names or [each.__name__ for each in limited]:
            for result in benchmarks[name](Path(folder)):
                results.append(result)
                print(result, flush=True)
    return 0 if all(result.met for result in results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
