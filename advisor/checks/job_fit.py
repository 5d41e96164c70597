"""Whether a given punch suits its job, strength apart, and how two punches differ."""

from collections import defaultdict

import numpy as np

from advisor.bundled_tables import rule
from advisor.language.numbers import hole_text
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Mask
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape
from advisor.selection.no_fit import Problems
from advisor.shop.punch_steels import steels


def in_place(jobs: Jobs, punches: Punches) -> Punches:
    """A straight punch's tip is whatever stands out of the plate."""
    free = np.maximum(punches.length - jobs.held_length, HAIR)
    return punches.but(tip_length=np.where(punches.style == Style.STRAIGHT, free, punches.tip_length))


def makes_hole(jobs: Jobs, punches: Punches) -> Mask:
    """Within the hole's band, give or take the rounding to the catalog's step."""
    slack = rule("tip_step_mm") / 2 + HAIR
    same = (jobs.shape == punches.shape) & (np.abs(jobs.radius - punches.radius) <= 2 * slack)
    for low, size in ((jobs.hole, punches.tip), (jobs.hole_width, punches.tip_width)):
        same &= (size >= low - slack) & (size <= low + jobs.band + slack)
    return np.asarray(same)


def misfits(jobs: Jobs, punches: Punches) -> Problems:
    """Row → what the job asks for that the punch is not. Defaults are not held against it."""
    p, problems = punches, defaultdict(list)
    for row in np.flatnonzero(p.present & jobs.gave("hole") & ~makes_hole(jobs, p)).tolist():
        tip, hole = _outline_text(p.shape[row], *(side[row] for side in p.outline[1:])), _job_hole(jobs, row)
        problems[row].append(Message("causes.wrong_tip", tip=tip, hole=hole))
    has_sheet = ~np.isnan(jobs.thickness)
    asked = [
        (
            "tip_in_plate",
            has_sheet & (p.length - jobs.held_length < p.tip_length - HAIR),
            jobs.held_length,
            p.length,
        ),
        ("tip_in_plate", has_sheet & (p.length <= jobs.held_length), jobs.held_length, p.length),
        ("tip_under_sheet", p.tip_length < jobs.thickness - HAIR, jobs.thickness, p.tip_length),
        (
            "short_tip",
            jobs.gave("tip_length") & (p.tip_length < jobs.tip_length - HAIR),
            jobs.tip_length,
            p.tip_length,
        ),
        ("wrong_length", np.abs(p.length - jobs.length) > HAIR, jobs.length, p.length),
        (
            "too_short",
            jobs.gave("min_length") & (p.length < jobs.min_length - HAIR),
            jobs.min_length,
            p.length,
        ),
        ("wrong_shank", np.abs(p.shank - jobs.shank) > HAIR, jobs.shank, p.shank),
        ("shank_too_large", p.shank > jobs.max_shank + HAIR, jobs.max_shank, p.shank),
        ("no_ejector", jobs.ejector & (p.style != Style.EJECTOR), jobs.ejector, p.style),
        (
            "wrong_steel",
            (jobs.steel != ANY) & (jobs.steel != p.steel),
            steels().name[jobs.steel],
            steels().name[p.steel],
        ),
        ("wrong_style", (jobs.style != ANY) & (jobs.style != p.style), jobs.style, p.style),
    ]
    for name, rows, wanted, has in asked:
        for row in np.flatnonzero(rows & p.present).tolist():
            if all(earlier.code != name for earlier in problems[row]):
                problems[row].append(Message(f"causes.{name}", wanted=wanted[row], has=has[row]))
    return problems


def _outline_text(shape: int, length: float, width: float, radius: float) -> Message:
    return Message(
        "words.outline",
        shape=Message(f"words.{Shape(shape).word}"),
        size=hole_text(shape, length, width, radius),
    )


def _job_hole(jobs: Jobs, row: int) -> Message:
    return _outline_text(jobs.shape[row], jobs.hole[row], jobs.hole_width[row], jobs.radius[row])


def differences(old: Punches, new: Punches, row: int) -> list[Message]:
    found = [
        Message(f"words.{name}_change", old=getattr(old, name)[row], new=getattr(new, name)[row])
        for name in ("tip", "tip_width", "shank", "length", "tip_length")
        if abs(getattr(old, name)[row] - getattr(new, name)[row]) > HAIR
        and not (name == "tip_width" and new.shape[row] == Shape.ROUND)
    ]
    if old.shape[row] != new.shape[row]:
        shapes = [Message(f"words.{Shape(each.shape[row]).word}") for each in (old, new)]
        found.append(Message("words.change", old=shapes[0], new=shapes[1]))
    if old.steel[row] != new.steel[row]:
        found.append(
            Message("words.change", old=steels().name[old.steel[row]], new=steels().name[new.steel[row]])
        )
    if old.style[row] != new.style[row]:
        styles = [Message(f"words.{Style(each.style[row]).word}_punch") for each in (old, new)]
        found.append(Message("words.change", old=styles[0], new=styles[1]))
    return found or [Message("words.same_sizes")]
