"""Timing calls and whole processes."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

# The process reports its own peak: getrusage would count the memory of this one, which it is forked from.
# The peak of a model's reader, which is its child, is added.
_PUNCH = """
import atexit, pathlib, sys
from advisor.cli.main import run
def peak(status=pathlib.Path("/proc/self/status")):
    if not status.exists():
        return print("nan", file=sys.stderr)
    import resource
    reader = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(int(status.read_text().split("VmHWM:")[1].split()[0]) + reader, file=sys.stderr)
atexit.register(peak)
run()
"""


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def python(code: str, *arguments: object) -> str:
    """Runs it as a process, and returns what it wrote to stderr. Status 1 is a row that does not pass."""
    command = [sys.executable, "-c", code, *map(str, arguments)]
    ran = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    if ran.returncode not in (0, 1) or b"Traceback" in ran.stderr:
        raise RuntimeError(ran.stderr.decode())
    return ran.stderr.decode()


@dataclass
class Punch:
    """A `punch` command, which is run by calling it."""

    arguments: Sequence[object]
    # Of its last run. NaN where there is no /proc to ask.
    peak_megabytes: float = float("nan")

    def __call__(self) -> None:
        self.peak_megabytes = float(python(_PUNCH, *self.arguments).split()[-1]) * 1024 / 1e6


def punch(*arguments: object) -> Punch:
    return Punch(arguments)


def in_turn(works: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The median time of each. They take turns, so that a busy moment does not fall on one alone."""
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]
