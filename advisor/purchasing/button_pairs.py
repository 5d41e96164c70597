"""Which button die on a list belongs to which punch, and the clearance that the two give."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from advisor.catalog.punch_spec import PunchSpec
from advisor.language.doubts import Doubt
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Index, chunks, first_of_each
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.model.shapes import Shape, gaps_round
from advisor.shop.rules import order_rule

_BUTTONS_AT_ONCE = 200
_GAP_STEP = 0.005  # mm: half the step that openings go in
_NO_FIT_PENALTY = 100.0  # mm, so that a button goes to any punch that enters it before one that does not


@dataclass(frozen=True)
class ButtonPairs:
    # For each row of a punch, the row of its button; -1 where the list has none.
    button_row: Index
    # By row, for buttons and punches alike. A `Doubt` is a pair that should not be ordered as it is.
    remarks: dict[int, list[Message]] = field(default_factory=dict)
    # The same, for pairs in which the punch would hit the button. These fail.
    collisions: dict[int, list[Message]] = field(default_factory=dict)


class _Gaps(NamedTuple):
    """Per side: at the ends, along the flanks, and the least and the most anywhere round the tip."""

    ends: float
    flanks: float
    least: float
    most: float


def pair_buttons(jobs: Jobs, punches: Punches) -> ButtonPairs:
    """Each button goes to the punch that gives the clearance nearest to that punch's sheet's.

    With no sheet, the aim is the gap that most often occurs on the list, as one die has one clearance.
    """
    pairs = ButtonPairs(np.full(len(jobs), -1))
    if not any(spec and spec.kind == "button_die" for spec in punches.spec):
        return pairs
    buttons: dict[tuple[float, ...], list[int]] = {}
    tips: dict[tuple[float, ...], list[int]] = {}
    aims = np.nan_to_num(jobs.clearance).tolist()
    for row, spec in enumerate(punches.spec):
        if sizes := _outline(spec, punches.shape[row]):
            if spec.kind == "button_die":
                buttons.setdefault(sizes, []).append(row)
            else:
                tips.setdefault((*sizes, aims[row], spec.kind == "pilot"), []).append(row)
    button_rows, tip_rows = list(buttons.values()), list(tips.values())
    matches = _matches(np.array(list(buttons)), np.array(list(tips))) if buttons and tips else {}
    supplied = np.zeros(len(tip_rows))
    for button, (tip, gaps) in matches.items():
        supplied[tip] += jobs.quantity[button_rows[button]].sum() * (gaps.least > HAIR)
    for button, (tip, gaps) in matches.items():
        rows, holders = tip_rows[tip], button_rows[button]
        first_button, needed = pairs.button_row[rows[0]] < 0, jobs.quantity[rows].sum()
        pair = {"button": punches.part_number[holders[0]], "punch": punches.part_number[rows[0]]}
        remarks = _clearance_remarks(pair, gaps, jobs, rows[0], tip=punches.spec[rows[0]].tip)
        concerned = (*holders, *(rows if first_button else ()))
        # Where every punch has a button that it enters, one more may be a spare for some other punch.
        hits = supplied[tip] < needed and gaps.least <= HAIR
        if supplied[tip] < needed and first_button and not hits:
            remarks.append(Message("parts.pair_fewer", **pair, buttons=supplied[tip], punches=needed))
        (pairs.collisions if hits else pairs.remarks).update(dict.fromkeys(concerned, remarks))
        if first_button:
            pairs.button_row[rows] = holders[0]
    for button in set(range(len(buttons))) - matches.keys():
        pairs.remarks.update({row: [Message("parts.button_alone")] for row in button_rows[button]})
    return pairs


def _outline(spec: PunchSpec | None, listed_shape: int) -> tuple[float, ...] | None:
    """From the number, since a punch that cannot be rated still has a button."""
    if spec is None or not spec.tip:
        return None
    shape = spec.meaning.shape if spec.meaning else listed_shape
    if shape is None or shape < 0:  # an unknown series: only a round tip shows in the number
        shape = Shape.ROUND if spec.width is None else None
    return None if shape is None else (shape, spec.tip, spec.width or spec.tip, spec.radius or 0.0)


def _matches(buttons: Array, tips: Array) -> dict[int, tuple[int, _Gaps]]:
    """Button → its tip, and the gaps between them. The best matches are first."""
    shape, _, width, _, aim, is_pilot = tips.T
    widest = width * np.where(is_pilot, order_rule("pilot_gap_share"), order_rule("widest_gap_share"))
    # A usual slip is to take the clearance off the tip, where it should be added.
    overlap = np.maximum(width * order_rule("interference_share"), aim * order_rule("far_clearance_factor"))
    tightest = np.where(is_pilot, HAIR, -overlap - HAIR)

    def possible(rows: Index) -> tuple[Index, Index, Array]:
        sides = (buttons[rows, None, 1:3] - tips[None, :, 1:3]) / 2
        button, tip = np.nonzero((sides.max(axis=2) <= widest) & (sides.min(axis=2) >= tightest))
        return rows[button], tip, sides[button, tip]

    pieces = chunks(np.arange(len(buttons)), _BUTTONS_AT_ONCE)
    seen = np.zeros(round(widest.max() / _GAP_STEP) + 2)
    for button, tip, sides in map(possible, pieces):
        counted = (sides.min(axis=1) > HAIR) & (is_pilot[tip] == 0) & (buttons[button, 0] == shape[tip])
        seen += np.bincount(np.rint(sides[counted, 0] / _GAP_STEP).astype(np.intp), minlength=len(seen))
    aim = np.where(is_pilot, 0.0, np.where(aim > 0, aim, seen.argmax() * _GAP_STEP))
    found = []
    for button, tip, sides in map(possible, pieces):
        # A button of another shape is the punch's only if its sizes were plainly made for it.
        made_for = np.abs(sides - aim[tip, None]).max(axis=1) <= 2 * _GAP_STEP
        meant = (buttons[button, 0] == shape[tip]) | (made_for & (is_pilot[tip] == 0))
        button, tip, gaps = button[meant], tip[meant], np.tile(sides[meant], 2)
        shaped = (buttons[button, 0] != Shape.ROUND) | (shape[tip] != Shape.ROUND)
        gaps[shaped, 2:] = np.transpose(gaps_round(tips[tip[shaped], :4].T, buttons[button[shaped]].T))
        miss = np.abs(gaps - aim[tip, None]).max(axis=1) + _NO_FIT_PENALTY * (gaps[:, 2] <= HAIR)
        miss += is_pilot[tip] * _GAP_STEP  # where both suit, the punch has it
        found += [(miss[at], int(button[at]), int(tip[at]), *gaps[at]) for at in first_of_each(button, miss)]
    return {button: (tip, _Gaps(*gaps)) for _, button, tip, *gaps in sorted(found)}


def _clearance_remarks(pair: dict[str, str], gaps: _Gaps, jobs: Jobs, row: int, tip: float) -> list[Message]:
    least, most = sorted((gaps.ends, gaps.flanks))
    if least <= HAIR:
        return [Doubt("parts.pair_no_gap", **pair)]
    if gaps.least <= HAIR:
        return [Doubt("parts.pair_corners_hit", **pair, overlap=abs(gaps.least))]
    thickness, usual = jobs.thickness[row], jobs.clearance[row]
    if np.isnan(thickness):
        remarks = [Message("parts.pair_gap", **pair, gap=least)]
    else:
        factor = order_rule("far_clearance_factor")
        gap = most if most > usual * factor else least
        sheet = {"gap": gap, "share": gap / thickness, "usual": usual}
        if usual / factor <= gap <= usual * factor:
            remarks = [Message("parts.pair_clearance", **pair, **sheet)]
        else:
            remarks = [Doubt("parts.pair_far", **pair, **sheet, opening=round(tip + 2 * usual, 2))]
    slack = 2 * _GAP_STEP + HAIR
    if most - least > slack:
        remarks.append(Doubt("parts.pair_uneven", **pair, least=least, most=most))
    # A sharp corner in a sharp opening is √2 times as far from it as the sides are, and that is usual.
    elif (tight := gaps.least < least - slack) or gaps.most > np.sqrt(2) * most + slack:
        remarks.append(Doubt("parts.pair_corners", **pair, gap=gaps.least if tight else gaps.most))
    return remarks
