"""Prints each speed target with its ratio to a baseline from the same run: `python -m benchmarks [NAME
...]`.
"""

import platform
import sys
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd

import advisor
from benchmarks.dies import write_plate
from benchmarks.jobs import seeded_jobs
from benchmarks.measure import PUNCH, in_turn, peak_megabytes, process, seconds
from tests import plain_loop

ROWS = 100_000
LOOP_SAMPLE = 1000
SELECT = process(PUNCH, "select", "--material", "SPCC", "--thickness", "1.2", "--hole", "2.8")
jobs = cache(seeded_jobs)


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
        verdict = "met" if self.met else "MISSED"
        return (
            f"| {self.work} | {figures} | {self.measured / self.baseline:.2g} | {self.most:g} | {verdict} |"
        )


def search(folder: Path) -> Iterator[Result]:
    sheet, plain = jobs(ROWS)
    catalog = plain_loop.read_catalog()
    found = advisor.select_many(sheet)
    loop: list[tuple[float, float] | None] = []
    loop_time = seconds(lambda: loop.extend(plain_loop.cheapest(job, catalog) for job in plain[:LOOP_SAMPLE]))
    for best, cost in zip(loop, found.cost_index.fillna(0), strict=False):
        if abs((best[0] if best else 0) - cost) > 1e-5:
            raise RuntimeError("the search and the plain loop disagree")
    (ours,) = in_turn([lambda: advisor.select_many(sheet)], 3)
    work = f"`select_many`, a job ({(found.status != 'ok').mean():.0%} do not pass)"
    yield Result(work, ours / ROWS * 1e6, loop_time / LOOP_SAMPLE * 1e6, "µs", 0.01)


def _batch(folder: Path, kind: str, most: float, rounds: int) -> Iterator[Result]:
    """Ours is the whole process; the baseline is only the reading and writing, with pandas already
    imported.
    """
    read, write = (pd.read_csv, "to_csv") if kind == "csv" else (pd.read_excel, "to_excel")
    engine = {} if kind == "csv" else {"engine": "openpyxl"}
    large, small, report = (folder / f"{name}.{kind}" for name in ("large", "small", "report"))
    for path, count in ((large, ROWS), (small, ROWS // 10)):
        getattr(jobs(ROWS)[0][:count], write)(path, index=False)
    process(PUNCH, "batch", large, "-o", folder / "results.csv")()
    results = pd.read_csv(folder / "results.csv", low_memory=False)

    def baseline() -> None:
        read(large, **engine)
        getattr(results, write)(folder / f"baseline.{kind}", index=False, **engine)

    batches = [process(PUNCH, "batch", source, "-o", report) for source in (large, small)]
    ours, tenth, theirs = in_turn([*batches, baseline], rounds)
    yield Result(f"`punch batch`, {ROWS:,} rows, {kind} to {kind}", ours, theirs, "s", most)
    yield Result(f"the same against {ROWS // 10:,} rows", ours, tenth, "s", 11)
    yield Result("its peak memory against 1 GB", peak_megabytes("batch", large, "-o", report), 1000, "MB", 1)


def xlsx(folder: Path) -> Iterator[Result]:
    return _batch(folder, "xlsx", 0.6, rounds=1)


def csv(folder: Path) -> Iterator[Result]:
    return _batch(folder, "csv", 4, rounds=3)


def start(folder: Path) -> Iterator[Result]:
    imports = process(sys.executable, "-c", "import pandas, scipy.optimize")
    select, usage, baseline = in_turn([SELECT, process(PUNCH, "--help"), imports], 11)
    yield Result("one `punch select`", select, baseline, "s", 1.4)
    yield Result("`punch --help`", usage, baseline, "s", 0.3)


def catalog(folder: Path) -> Iterator[Result]:
    """Ten makers' copies of the bundled catalog, each with its own codes and slightly different tips."""
    usual, larger, source = (folder / name for name in ("catalog.csv", "catalog10.csv", "jobs.csv"))
    process(PUNCH, "catalog", "--export", usual)()
    table = pd.read_csv(usual)
    makers = [
        table.assign(code=f"M{at}" + table.code, tip_length=table.tip_length + at / 10) for at in range(10)
    ]
    pd.concat(makers).to_csv(larger, index=False)
    jobs(ROWS)[0].to_csv(source, index=False)
    calls = [("batch", source, "--catalog", path, "-o", folder / "report.csv") for path in (larger, usual)]
    work = f"{ROWS:,} rows with a catalog ten times larger"
    yield Result(work, *in_turn([process(PUNCH, *call) for call in calls], 1), "s", 10)
    yield Result("its peak memory against 1 GB", peak_megabytes(*calls[0]), 1000, "MB", 1)


def die(folder: Path) -> Iterator[Result]:
    job = ("--material", "SPCC", "--thickness", "1.2", "-o", folder / "die.xlsx")
    whole_die = process(PUNCH, "die", folder / "plate.dxf", *job)
    for holes, most in ((50, 2), (500, 5)):
        write_plate(folder / "plate.dxf", holes=holes)
        yield Result(f"`punch die`, {holes} holes", *in_turn([whole_die, SELECT], 5), "s", most)


def main(names: list[str]) -> int:
    benchmarks = {each.__name__: each for each in (search, xlsx, csv, start, catalog, die)}
    if unknown := set(names) - benchmarks.keys():
        print(
            f"No benchmark is called {', '.join(unknown)}. They are: {', '.join(benchmarks)}.",
            file=sys.stderr,
        )
        return 2
    print(f"Python {platform.python_version()}, pandas {pd.__version__}, {platform.machine()}\n")
    print("| Work | Measured | Baseline | Ratio | At most | Target |\n|---|---|---|---|---|---|")
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for name in names or benchmarks:
            for result in benchmarks[name](Path(folder)):
                results.append(result)
                print(result, flush=True)
    return 0 if all(result.met for result in results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
