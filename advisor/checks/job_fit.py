"""Whether a given punch suits its job, strength apart."""

from collections import defaultdict

import numpy as np

from advisor.catalog import ball_lock
from advisor.catalog.coatings import UNCOATED, coating_of_prefix, coatings, coatings_named
from advisor.checks.failures import Problems
from advisor.language.sizes import outline_size
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Mask, objects, to_nearest_step
from advisor.model.jobs import ANY, Basis, Jobs
from advisor.model.punches import MADE_TO_ORDER, Punches, Style, has_ejector, headless
from advisor.model.shapes import Shape
from advisor.shop.defaults import stack_of
from advisor.shop.shop import Shop


def in_place(jobs: Jobs, punches: Punches, shop: Shop) -> Punches:
    """A straight punch's tip is whatever stands out of the plate."""
    free = np.maximum(stack_of(jobs, shop.rules).free_length(punches.length), HAIR)
    return punches.but(tip_length=np.where(punches.style == Style.STRAIGHT, free, punches.tip_length))


def tensile_of(jobs: Jobs, shop: Shop) -> Array:
    return np.where(np.isnan(jobs.tensile), jobs.shear / shop.rules["shear_ratio"], jobs.tensile)


def suits_ball_lock(jobs: Jobs, shop: Shop, *, heavy: bool = False) -> Mask:
    is_least = (jobs.basis == Basis.TABLE) & jobs.of_sheet(lambda sheet: sheet.lower_bound).astype(bool)
    return ball_lock.in_range(jobs.thickness, tensile_of(jobs, shop), is_least, heavy=heavy)


def on_retainers(jobs: Jobs, inch: Mask, heavy: Mask, shop: Shop) -> Jobs:
    """An `inch` ball-lock punch's retainer is its punch plate, unless the job gives one."""
    thickness = np.where(heavy, shop.rules["heavy_retainer_mm"], shop.rules["light_retainer_mm"])
    return jobs.but(plate=np.where(inch & ~jobs.gave("plate"), thickness, jobs.plate))


def makes_hole(jobs: Jobs, punches: Punches, shop: Shop) -> Mask:
    """Within the hole's band, give or take the rounding to the catalog's step."""
    slack = shop.rules["tip_step_mm"] / 2 + HAIR
    same = (jobs.shape == punches.shape) & (np.abs(jobs.radius - punches.radius) <= 2 * slack)
    for low, size in ((jobs.hole, punches.tip), (jobs.hole_width, punches.tip_width)):
        same &= (size >= low - slack) & (size <= low + jobs.band + slack)
    return np.asarray(same)


def lacks_coating(jobs: Jobs, punches: Punches) -> Mask:
    """The job asks for a coating that no part number shows."""
    wanted = coatings_named(jobs.punch_coating)
    lacks = wanted != UNCOATED
    lacks[lacks] = [
        not spec or (spec.kind == "punch" and not 0 <= coating == coating_of_prefix(spec.prefix))
        for coating, spec in zip(wanted[lacks], punches.spec[lacks], strict=True)
    ]
    return np.asarray(lacks)


def misfits(jobs: Jobs, punches: Punches, shop: Shop) -> Problems:
    """Row → what the job asks for that the punch is not. Defaults are not held against it."""
    p, problems = punches, defaultdict(list)
    for row in np.flatnonzero(p.present & jobs.gave("hole") & ~makes_hole(jobs, p, shop)).tolist():
        tip = _outline_text(*(side[row] for side in p.outline))
        hole = _outline_text(jobs.shape[row], jobs.hole[row], jobs.hole_width[row], jobs.radius[row])
        problems[row].append(Message("causes.wrong_tip", tip=tip, hole=hole))
    has_sheet, stack = ~np.isnan(jobs.thickness), stack_of(jobs, shop.rules)
    is_block = (p.row == MADE_TO_ORDER) & (p.style == Style.STRAIGHT) & (p.shape > Shape.ROUND)  # no shank
    in_plate = (p.length < stack.least_length(p.tip_length) - HAIR) | (stack.free_length(p.length) <= 0)
    short_tip, steel = p.tip_length < jobs.tip_length - HAIR, shop.steels.name
    asked = [
        ("tip_in_plate", has_sheet & in_plate, stack.held_length, p.length),
        ("tip_under_sheet", p.tip_length < jobs.thickness - HAIR, jobs.thickness, p.tip_length),
        ("short_tip", jobs.demands_tip_length & short_tip, jobs.tip_length, p.tip_length),
        ("wrong_length", np.abs(p.length - jobs.length) > HAIR, jobs.length, p.length),
        ("too_short", jobs.demands_length & (p.length < jobs.min_length - HAIR), jobs.min_length, p.length),
        ("wrong_shank", ~is_block & (np.abs(p.shank - jobs.shank) > HAIR), jobs.shank, p.shank),
        ("shank_too_large", ~is_block & (p.shank > jobs.max_shank + HAIR), jobs.max_shank, p.shank),
        ("no_ejector", jobs.ejector & ~has_ejector(p.style, p.pin_hole), jobs.ejector, p.style),
        ("wrong_steel", (jobs.steel != ANY) & (jobs.steel != p.steel), steel[jobs.steel], steel[p.steel]),
        ("wrong_style", (jobs.style != ANY) & (jobs.style != p.style), jobs.style, p.style),
    ]
    for name, rows, wanted, has in asked:
        for row in np.flatnonzero(rows & p.present).tolist():
            problems[row].append(Message(f"causes.{name}", wanted=wanted[row], has=has[row]))
    tensile = tensile_of(jobs, shop)
    for row in np.flatnonzero(p.present & has_sheet & (p.style == Style.BALL_LOCK)).tolist():
        heavy = bool(p.spec[row]) and ball_lock.is_heavy_duty(p.spec[row].maker, p.spec[row].code)
        if not suits_ball_lock(jobs.take([row]), shop, heavy=heavy)[0]:
            problems[row].append(ball_lock.out_of_range(jobs.thickness[row], tensile[row], heavy=heavy))
    return problems


def least_tip_length(jobs: Jobs, old: Punches) -> Array:
    """With no word on the stripper, only a tip as long as the old one is known to pass through it."""
    return np.where(
        jobs.demands_tip_length | (old.tip_length < jobs.thickness), jobs.tip_length, old.tip_length
    )


def same_duty(jobs: Jobs, old: Punches, shop: Shop, *, shorter_tip: bool = False) -> Jobs:
    """The jobs, held to what the die was built around: the old punch's tip, length, coating, ejector and
    lack of a head. With `shorter_tip`, the tip need only be as long as this job's usual one.
    """
    keep_tip = makes_hole(jobs, old, shop)
    makers = zip(old.spec, jobs.punch_maker, strict=True)
    stays_inch = [bool(spec and spec.in_inches and spec.maker.name == maker) for spec, maker in makers]
    tip, width = (
        np.select(
            [~keep_tip, np.array(stays_inch, bool)],
            [aim, size],
            to_nearest_step(size, shop.rules["tip_step_mm"]),
        )
        for size, aim in ((old.tip, jobs.tip), (old.tip_width, jobs.tip_width))
    )
    stated = ~np.isnan(jobs.length) | (jobs.demands_length & (old.length < jobs.min_length))
    unasked = (jobs.style == ANY) & ~jobs.gave("ejector")
    least_tip = least_tip_length(jobs, old)
    names = objects([*(each.name for each in coatings()), None, None])
    coating = names[[coating_of_prefix(spec.prefix if spec else "") for spec in old.spec]]
    return jobs.but(
        punch_coating=np.where(jobs.punch_coating.astype(bool), jobs.punch_coating, coating),
        tip=tip,
        tip_width=width,
        length=np.where(stated, jobs.length, old.length),
        min_length=np.where(stated, jobs.min_length, 0.0),
        tip_length=np.fmin(least_tip, jobs.tip_length) if shorter_tip else least_tip,
        ejector=jobs.ejector | (unasked & has_ejector(old.style, old.pin_hole)),
        style=np.where(unasked & headless(old.style), old.style, jobs.style),
    )


def _outline_text(shape: int, length: float, width: float, radius: float) -> Message:
    size = outline_size(shape, length, width, radius)
    return Message("words.shape_and_size", shape=Message(f"words.{Shape(shape).word}"), size=size)
