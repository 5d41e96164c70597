"""What stands beside a die's plan: the decisions that are open."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from advisor.die.options import AUTO
from advisor.die.pilots import may_be_piloted
from advisor.die.project import HOLE_FIELDS
from advisor.die.strip import least_pitch
from advisor.export.die.wording import holes_named
from advisor.export.job.advice import advise
from advisor.intake.die.options import is_auto
from advisor.language.lists import some_of
from advisor.language.voice import Voice
from advisor.model.advice import Advice
from advisor.model.fields import DIE_FIELDS
from advisor.selection.results import Status
from advisor.workbench.actions import Choice, remedy_choices
from advisor.workflows.die import DieResult

_MOST_PUNCHES = 200
# The field of the die's form that settles a finding, and its value. With none, the user must type it.
_SETTLED_BY = {
    "specials_not_ordered": ("made_to_order", "yes"),
    "blank_not_ordered": ("made_to_order", "yes"),
    "stations": ("pitch", ""),
    **dict.fromkeys(("buttons_clash", "buttons_in_blank", "thin_walls", "parted_no_pitch"), ("pitch", "")),
    **dict.fromkeys(("blank_wall", "blank_wall_weak"), ("pitch", "")),
    "stations_for_buttons": ("button_type", "none"),
    "parted_buttons": ("button_type", "none"),
}


class Decision(NamedTuple):
    """Its button has the label `bench.settle_<field>` or `die.settle_<action>`."""

    text: str
    field: str = ""
    value: str = ""
    holes: Sequence[str] = ()
    action: str = ""
    remedy: Choice | None = None  # the first that a click can apply, to all of `holes`


def hole_remedies(advice: Advice, voice: Voice) -> list[Choice]:
    """One that changes the drawing has no button."""
    can_change = {*HOLE_FIELDS, *DIE_FIELDS, "part_number"}
    return [
        each if each.values.keys() <= can_change else each._replace(values={})
        for each in remedy_choices(advice, voice)
    ]


def _holes_of(result: DieResult, rows: Sequence[int]) -> list[str]:
    return list(result.die.job.jobs.id[np.isin(result.die.row, rows)].tolist())


def _first_remedies(result: DieResult, rows: Sequence[int]) -> dict[int, Choice]:
    results, voice = result.die.results, result.report.voice
    helped = [row for row in rows if row in results.remedies_by_row and _holes_of(result, [row])]
    answers = advise(results, voice, np.array(helped)) if helped else []
    choices = ([each for each in hole_remedies(advice, voice) if each.values] for advice in answers)
    return {row: each[0] for row, each in zip(helped, choices, strict=True) if each}


def _on_punches(result: DieResult, rows: Sequence[int]) -> list[Decision]:
    """Each wording once, with its holes."""
    report, rows_of = result.report, dict[tuple[int, str], list[int]]()
    remedies = _first_remedies(result, rows[:_MOST_PUNCHES])
    for group, alike in enumerate(report.alike(rows[:_MOST_PUNCHES])):
        for row in alike:
            rows_of.setdefault((group, remedies[row].text if row in remedies else ""), []).append(row)
    found = []
    for alike in rows_of.values():
        holes, text = _holes_of(result, alike), report.finding(*alike) or report.guidance(*alike)
        said = report.voice("report.for_example", id=holes_named(holes), text=text) if holes else text
        found.append(Decision(said, holes=holes, remedy=remedies.get(alike[0])))
    return found


def _with_strip(found: list[Decision], result: DieResult) -> list[Decision]:
    """The least pitch is offered where one would help, and then pilots and the best turn."""
    die, voice, options = result.die, result.report.voice, result.die.job.options
    if die.job.part.outlines and any(each.field == "pitch" for each in found):
        offer = voice("strip.offer_pitch", pitch=least_pitch(die.job.part, die.thickness, die.rules))
        found = [
            it._replace(text=f"{it.text} {offer}", value=AUTO) if it.field == "pitch" else it for it in found
        ]
    offers = []
    if options.pitch and not options.pilots and may_be_piloted(die.job.jobs, die.rules).any():
        offers.append(Decision(voice("strip.offer_pilots"), "pilots", AUTO))
    # A pitch that was typed would not suit the turned part.
    if die.strip and (turn := die.strip.best_turn) is not None and is_auto(result.project.die.get("pitch")):
        text = voice(
            "strip.offer_turn", turn=turn, utilisation=die.strip.best_utilisation, now=die.strip.utilisation
        )
        offers.append(Decision(text, "turn", f"{turn:g}"))
    return [*found, *offers]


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
    found = _with_strip(found, result)
    could_change = die.results.advises_another & ~die.results.jobs.prefers_advised
    if holes := _holes_of(result, np.flatnonzero(could_change).tolist()):
        found.append(Decision(voice("bench.sounder", holes=some_of(holes)), "prefer", "advised", holes))
    return found


def cautions(result: DieResult) -> list[Decision]:
    """On punches that pass."""
    rows = result.report.attention()
    return _on_punches(result, rows[result.die.results.status[rows] == Status.OK].tolist())
