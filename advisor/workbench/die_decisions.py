"""What stands beside a die's plan: the decisions that are open."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from advisor.language.lists import some_of
from advisor.selection.results import Status
from advisor.workflows.die import DieResult

_MOST_PUNCHES = 200
# The field of the die's form that settles a finding, and its value. With none, the user must type it.
_SETTLED_BY = {
    "specials_not_ordered": ("made_to_order", "yes"),
    "blank_not_ordered": ("made_to_order", "yes"),
    "stations": ("pitch", ""),
}


class Decision(NamedTuple):
    """Its button has the label `bench.settle_<field>` or `die.settle_<action>`."""

    text: str
    field: str = ""
    value: str = ""
    holes: Sequence[str] = ()
    action: str = ""


def _holes_of(result: DieResult, rows: Sequence[int]) -> list[str]:
    return list(result.die.job.jobs.id[np.isin(result.die.row, rows)].tolist())


def _on_punches(result: DieResult, rows: Sequence[int]) -> list[Decision]:
    """Each wording once, with its holes."""
    voice, rows_of = result.report.voice, dict[str, list[int]]()
    for row in rows[:_MOST_PUNCHES]:
        rows_of.setdefault(result.report.finding(row) or result.report.guidance(row), []).append(row)
    found = ((text, _holes_of(result, each)) for text, each in rows_of.items())
    return [
        Decision(voice("bench.on_holes", holes=some_of(holes), text=text) if holes else text, holes=holes)
        for text, holes in found
    ]


def decisions(result: DieResult) -> list[Decision]:
    """The gravest first. Doubts about the drawing are not among them: they are known before any result."""
    die, voice = result.die, result.report.voice
    proposed = {name for each in die.specials for name in each.ids}
    failing = np.flatnonzero(die.results.status != Status.OK).tolist()
    found = _on_punches(result, [row for row in failing if not proposed & {*_holes_of(result, [row])}])
    for finding in die.findings:
        if said := [each for each in finding.messages if each.code != "saved_doubt"]:
            named = {hole for breach in finding.breaches for hole in breach.holes}
            holes, text = [tag for tag in die.tags if tag in named], " ".join(map(voice.say, said))
            found.append(Decision(text, *_SETTLED_BY.get(said[-1].code, ("", "")), holes))
    could_change = die.results.advises_another & ~die.results.jobs.prefers_advised
    if holes := _holes_of(result, np.flatnonzero(could_change).tolist()):
        found.append(Decision(voice("bench.sounder", holes=some_of(holes)), "prefer", "advised", holes))
    return found


def cautions(result: DieResult) -> list[Decision]:
    """On punches that pass."""
    rows = result.report.attention()
    return _on_punches(result, rows[result.die.results.status[rows] == Status.OK].tolist())
