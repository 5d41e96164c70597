"""Rate the punches that the user names, and propose a change where one will not do."""

from collections.abc import Sequence

import numpy as np

from advisor.catalog.ball_lock import is_heavy_duty
from advisor.catalog.coatings import NO_KNOWN_CODE, coating_of_prefix
from advisor.catalog.punch_spec import PunchSpec
from advisor.checks.failures import Problems, failed_checks
from advisor.checks.job_fit import in_place, lacks_coating, misfits, on_retainers, same_duty
from advisor.checks.rating import rate
from advisor.language.doubts import Doubt
from advisor.language.voice import Message
from advisor.model.arrays import HAIR
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape
from advisor.purchasing.button_pairs import pair_buttons
from advisor.purchasing.look_up import look_up
from advisor.purchasing.replacements import closest_offered, replacements
from advisor.purchasing.savings import cheaper_punches
from advisor.selection.results import NamedPunches, Results, Status, status_of
from advisor.shop.shop import Shop


def check_punches(
    jobs: Jobs, numbers: Sequence[PunchSpec | None], shop: Shop, *, savings: bool = False
) -> Results:
    """A punch that passes is compared with cheaper ones for `savings`, and else with the catalog's nearest
    if it is another maker's.

    A part with no dimensions to rate, such as a pilot, is ok unless something stands against its number.
    """
    numbers = [_completed(number, jobs, row, shop) for row, number in enumerate(numbers)]
    punches, named = look_up(numbers, shop)
    jobs = _on_own_retainers(jobs, punches, shop)
    placed = in_place(jobs, punches, shop).take(jobs.valid).spread(jobs.valid, len(jobs))
    punches = placed.but(part_number=punches.part_number, spec=punches.spec)
    jobs = _without_sheet(_with_holes(jobs, punches), numbers)
    ratings = rate(jobs, punches, shop)

    unsuited = misfits(jobs, punches, shop) | _unrated_misfits(jobs, punches, shop)
    _judge_coatings(jobs, punches, named, unsuited, shop)
    weak = failed_checks(jobs, punches, ratings, shop)
    status = status_of(jobs, ratings, [*unsuited, *np.flatnonzero(named.objections.astype(bool))])
    problems = {
        row: [*named.objections[row], *unsuited.get(row, []), *weak.get(row, [])]
        for row in np.flatnonzero(jobs.valid & (status != Status.OK)).tolist()
    }
    results = Results(jobs, shop, status, punches, ratings, problems, named=named)
    results.remedies.extend(replacements(results, named, equivalents=not savings))
    pairs = pair_buttons(jobs, punches)  # after the replacements, since another punch is no cure for a button
    for row, remarks in pairs.remarks.items():
        named.remarks[row] = (*remarks, *named.remarks[row])
    for row in filter(jobs.valid.item, pairs.collisions):
        status[row], problems[row] = Status.FAILS, [*pairs.collisions[row], *problems.get(row, [])]
    if savings:
        results.remedies.extend(cheaper_punches(results))
    return results


def _completed(number: PunchSpec | None, jobs: Jobs, row: int, shop: Shop) -> PunchSpec | None:
    """Some makers give the tip or the steel apart from the number; then the job's stand in."""
    if not (number and number.meaning and number.meaning.style is not None):
        return number
    if not (number.steel or number.maker.default_steel) and jobs.steel[row] != ANY:
        number = number._replace(steel=shop.steels.name[jobs.steel[row]])
    if number.tip is not None or np.isnan(jobs.tip[row]):
        return number
    # An exact size in inches is not rounded to a metric step.
    is_exact = number.in_inches and not jobs.band[row]
    tip, width = (jobs.hole, jobs.hole_width) if is_exact else (jobs.tip, jobs.tip_width)
    is_round = number.meaning is not None and number.meaning.shape == Shape.ROUND
    return number._replace(
        tip=float(tip[row]),
        width=None if is_round else float(width[row]),
        radius=float(jobs.radius[row]) or None,
        typed="",  # the supplier needs the tip, so the number is written anew
    )


def _on_own_retainers(jobs: Jobs, punches: Punches, shop: Shop) -> Jobs:
    inch, heavy = np.zeros((2, len(jobs)), bool)
    for row in np.flatnonzero(punches.style == Style.BALL_LOCK).tolist():
        spec = punches.spec[row]
        inch[row], heavy[row] = spec.in_inches, is_heavy_duty(spec.maker, spec.code)
    return on_retainers(jobs, inch, heavy, shop)


def _without_sheet(jobs: Jobs, numbers: Sequence[PunchSpec | None]) -> Jobs:
    """Only a punch cuts the sheet."""
    idle = np.array([number is not None and number.kind != "punch" for number in numbers], bool)
    idle &= jobs.valid
    blanked = {name: np.where(idle, np.nan, getattr(jobs, name)) for name in ("thickness", "clearance")}
    return jobs.but(**blanked)


def _unrated_misfits(jobs: Jobs, punches: Punches, shop: Shop) -> Problems:
    """A punch that cannot be rated must still make its job's hole."""
    problems, slack = {}, shop.rules["tip_step_mm"] / 2 + HAIR
    for row in np.flatnonzero(jobs.valid & jobs.gave("hole") & ~punches.present).tolist():
        spec, low = punches.spec[row], np.array([jobs.hole[row], jobs.hole_width[row]])
        if spec and spec.meaning and spec.kind == "punch" and spec.tip and not spec.meaning.burring:
            sides = np.array([spec.tip, spec.width or spec.tip])
            if ((sides < low - slack) | (sides > low + jobs.band[row] + slack)).any():
                problems[row] = [Message("parts.other_hole", hole=list(dict.fromkeys(low.tolist())))]
    return problems


def _judge_coatings(jobs: Jobs, p: Punches, named: NamedPunches, unsuited: Problems, shop: Shop) -> None:
    """A number without the job's coating fails if another would order it. If not, the supplier is asked."""
    if not (rows := np.flatnonzero(jobs.valid & lacks_coating(jobs, p))).size:
        return
    listed = rows[[p.row[at] >= 0 and coating_of_prefix(p.spec[at].prefix) != NO_KNOWN_CODE for at in rows]]
    duty = same_duty(jobs.take(listed), p.take(listed), shop, shorter_tip=True)
    wrong = set(listed[~lacks_coating(duty, closest_offered(duty, p.take(listed), shop))].tolist())
    for row, coating in zip(rows.tolist(), jobs.punch_coating[rows], strict=True):
        if row in wrong:
            unsuited.setdefault(row, []).append(Message("parts.wrong_coating", coating=coating))
        else:
            named.remarks[row] += (Doubt("parts.coating_not_shown", coating=coating),)


def _with_holes(jobs: Jobs, punches: Punches) -> Jobs:
    """What a job does not say about its hole, the punch says."""
    p, given = punches, jobs.gave("hole")
    open_shape = ~given | (jobs.shape == ANY)
    from_punch = np.where(given & (p.shape <= Shape.ROUND), Shape.RECTANGLE, np.maximum(p.shape, Shape.ROUND))
    return jobs.but(
        shape=np.where(open_shape, from_punch, jobs.shape),
        radius=np.where(open_shape, np.nan_to_num(p.radius), jobs.radius),
        hole=np.where(given, jobs.hole, p.tip),
        hole_width=np.where(given, jobs.hole_width, p.tip_width),
        tip=np.where(given, jobs.tip, p.tip),
        tip_width=np.where(given, jobs.tip_width, p.tip_width),
    )
