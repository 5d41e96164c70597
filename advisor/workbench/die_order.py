"""What stands beside a die's plan: the decisions that are open, and the order."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from advisor.export.blocks import as_text
from advisor.export.die.findings import findings
from advisor.language.lists import some_of
from advisor.selection.results import Status
from advisor.workflows.die import DieResult

_MOST_PUNCHES = 200
# These findings go on from the one before them.
_SEQUELS = ("move", "stations")
# The field of the die's form that settles a finding, and its value. With none, the user must type it.
_SETTLED_BY = {
    "specials_not_ordered": ("made_to_order", "yes"),
    "blank_not_ordered": ("made_to_order", "yes"),
    "stations": ("pitch", ""),
}


class Decision(NamedTuple):
    """With a `field`, its button has the label `bench.settle_<field>`."""

    text: str
    field: str = ""
    value: str = ""
    holes: Sequence[str] = ()


class Line(NamedTuple):
    quantity: int
    name: str
    remark: str
    amount: str
    holes: Sequence[str]
    is_number: bool  # else the name describes a punch that is made to order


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
    for finding in findings(die):
        if finding.code != "saved_doubt":
            before = f"{found.pop().text} " if finding.code in _SEQUELS and found else ""
            field, value = _SETTLED_BY.get(finding.code, ("", ""))
            found.append(Decision(before + voice.say(finding), field, value))
    could_change = die.results.advises_another & ~die.results.jobs.prefers_advised
    if holes := _holes_of(result, np.flatnonzero(could_change).tolist()):
        found.append(Decision(voice("bench.sounder", holes=some_of(holes)), "prefer", "advised", holes))
    return found


def cautions(result: DieResult) -> list[Decision]:
    """On punches that pass."""
    rows = result.report.attention()
    return _on_punches(result, rows[result.die.results.status[rows] == Status.OK].tolist())


def order_lines(result: DieResult) -> Mapping[str, list[Line]]:
    """By their heading."""
    voice, ids = result.report.voice, result.die.results.jobs.id
    groups: dict[str, list[Line]] = {}
    for line in result.report.bought.lines:
        holes = _holes_of(result, np.flatnonzero(np.isin(ids, line.ids)).tolist())
        remarks = [voice("bench.for_holes", holes=some_of(holes)) if holes else voice("die.plan_outline")]
        remarks += [voice("bench.from_stock", count=line.from_stock)] if line.from_stock else []
        remarks += [voice("bench.with_spares", count=line.spares)] if line.spares else []
        name = line.part_number or voice.show(line.description)
        amount = "" if line.price is None else as_text(line.price * line.to_order, "#,##0.00")
        heading = voice("bench.button_dies" if line.kind == "button_die" else "bench.punches")
        shown = Line(line.to_order, name, " · ".join(remarks), amount, holes, bool(line.part_number))
        groups.setdefault(heading, []).append(shown)
    return groups


def order_total(result: DieResult) -> str:
    """Blank if nothing has a price."""
    lines, voice = result.report.bought.lines, result.report.voice
    if not (amounts := [line.price * line.to_order for line in lines if line.price is not None]):
        return ""
    total = f"{as_text(sum(amounts), '#,##0.00')} {result.die.results.shop.catalog.currency or ''}".strip()
    return voice("bench.total" if len(amounts) == len(lines) else "bench.total_of_priced", total=total)
