"""What there is to say about a die as a whole: what to decide, what to build, and what was assumed."""

from advisor.catalog.ball_lock import retainer_for
from advisor.die.die import Die
from advisor.die.project import cuts_named
from advisor.die.rules import moves
from advisor.export.die.strip import strip_assumptions, strip_instructions
from advisor.language.lists import some_of
from advisor.language.numbers import significant
from advisor.language.voice import Message
from advisor.model.arrays import Mask
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.model.units import INCH, US_TON_FORCE

_INCH_TON = US_TON_FORCE * INCH / 1000  # J


def _holes(die: Die, rows: Mask) -> Message:
    return cuts_named(die.job.jobs.id[rows].tolist())


def findings(die: Die) -> list[Message]:
    """What needs a decision, the gravest first."""
    return [message for each in die.findings for message in each.messages]


def instructions(die: Die) -> list[Message]:
    """What the toolroom must do that the order does not show."""
    found, openings, part = [], die.openings, die.job.part
    if part.k_factor:
        found.append(Message("model.unfolded", count=len(part.bends), k_factor=part.k_factor))
    if part.format == "step":
        found.append(Message("model.as_modelled"))
    if die.job.options.pitch:
        found += moves(die)
        if die.job.blanks:
            found.append(Message("die.blank_station", station=die.blank_station))
    elif die.job.is_compound:
        found.append(Message("die.compound"))
    found += strip_instructions(die)
    if openings.straightened.any():
        found.append(Message("die.straight_buttons", holes=_holes(die, openings.straightened)))
    cut = die.chosen.punches.present & ~openings.has_button & ~openings.in_insert
    if cut.any() and not die.job.is_compound:
        found.append(Message("die.cut_openings", holes=_holes(die, cut)))
    p = die.chosen.punches
    held, shaped = p.style == Style.BALL_LOCK, (die.heads > 0) & (p.shape > Shape.ROUND)
    if (shaped & held).any():
        found.append(Message("ball_lock.ball_seat", holes=_holes(die, shaped & held)))
    if not all(retainer_for(*each).number for each in zip(p.spec[held], p.shank[held], strict=True)):
        found.append(Message("ball_lock.room_borrowed"))
    if (keyed := shaped & ~held).any():
        found.append(Message("die.key_shaped", holes=_holes(die, keyed)))
    if die.loads.ground.any():
        step, entry, holes = die.stagger_step, die.job.jobs.die_entry[0], _holes(die, die.loads.ground)
        found.append(Message("die.grind_small", holes=holes, step=step, entry=entry, deeper=entry + step))
    if die.job.left_out:
        found.append(Message("die.left_out", holes=some_of(list(die.job.left_out))))
    return found


def die_assumptions(die: Die) -> list[Message]:
    rules, options, energy = die.rules, die.job.options, die.loads.energy
    found = [
        Message("die.assumed_gap", gap=rules["head_gap_mm"]),
        Message("die.assumed_penalty", count=rules["part_number_penalty"]),
        Message("die.assumed_press", share=rules["stripping_share"], margin=rules["press_margin"]),
        Message("die.energy_is", joules=significant(energy), inch_tons=significant(energy / _INCH_TON)),
        Message("die.assumed_runners_up"),
    ]
    if not die.chosen.punches.present.all():
        found.append(Message("die.assumed_no_head"))
    if options.pitch:
        found.append(Message("die.assumed_feed", wall=die.wall))
    if options.springs and not options.spring_travel:
        found.append(Message("die.assumed_travel", lead=rules["stripper_lead_mm"]))
    if options.springs and not options.spring_deflection:
        found.append(Message("die.assumed_deflection", share=rules["spring_travel_share"]))
    if not die.job.part.outlines:
        found.append(Message("die.assumed_no_outline"))
    elif die.job.blanks:
        found.append(Message("die.assumed_blank", gap=die.job.blanks.clearance[0]))
    else:
        found.append(Message("die.assumed_no_blank"))
    return found + strip_assumptions(die)
