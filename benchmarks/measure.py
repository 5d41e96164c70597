"""Timing calls and whole processes."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

PUNCH = str(Path(sys.executable).with_name("punch"))
# The process reports its own peak: getrusage would count the memory of this one, which it is forked from.
_PEAK = """
import atexit, sys
from advisor.cli.main import run
def peak():
    print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0], file=sys.stderr)
atexit.register(peak)
run()
"""


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def process(*command: object) -> Callable[[], object]:
    """Status 1 is a list with rows that do not pass."""

    def run() -> None:
        ran = subprocess.run(
            list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False
        )
        if ran.returncode not in (0, 1) or b"Traceback" in ran.stderr:
            raise RuntimeError(ran.stderr.decode())

    return run


def in_turn(works: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The median time of each. They take turns, so that a busy moment does not fall on one alone."""
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def peak_megabytes(*arguments: object) -> float:
    """Of one `punch` call. NaN where there is no /proc to ask."""
    if not os.access("/proc/self/status", os.R_OK):
        return float("nan")
    ran = subprocess.run(
        [sys.executable, "-c", _PEAK, *map(str, arguments)], capture_output=True, check=False
    )
    return int(ran.stderr.split()[-1]) / 1024
