"""One seed, from its drawing to its verdicts."""

import traceback
from dataclasses import replace
from typing import NamedTuple

from tests.judge.dies import Die, draw
from tests.judge.product import ask
from tests.judge.rules import faults_in
from tests.judge.tools import Built


class Trial(NamedTuple):
    die: Die
    is_revision: bool
    verdict: str  # ready, not ready, refused or crashed
    faults: list[tuple[str, str]]
    command: list[str]


def trials(seed, folder):
    """The seed's die and, if that is ready, its revision."""
    earlier, project = None, folder / f"{seed}.die.json"
    for die in draw(seed):
        stem, flag = (f"{seed}-b", "--against") if earlier else (f"{seed}", "--save")
        try:
            answer = ask(die, folder / stem, flag, project)
        except Exception:
            yield Trial(die, bool(earlier), "crashed", [("no_traceback", traceback.format_exc())], die.flags)
            return
        if die.auto_pitch and answer.verdict == "ready":
            die = replace(die, pitch=answer.json["die"]["pitch_mm"])
        built = Built(die, answer, earlier) if answer.verdict == "ready" else None
        yield Trial(die, bool(earlier), answer.verdict, faults_in(built) if built else [], answer.command)
        if not (earlier := built):
            return
