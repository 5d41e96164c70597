"""How a die's holes and tools are named."""

from collections.abc import Sequence

from advisor.die.cut_openings import place_of
from advisor.die.die import Die
from advisor.die.project import OUTLINE, cuts_named
from advisor.die.specials import Special, is_block
from advisor.language.sizes import outline_size
from advisor.language.voice import Message, Voice
from advisor.model.arcs import round_diameter
from advisor.model.part import Hole
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.model.tip import Contour
from advisor.shop.shop import Shop

# Of a table that is read on the screen.
MOST_ROWS = 200


def cut_name(shape: int | None, length: float, width: float, radius: float) -> Message:
    word = Message("die.special_hole" if shape is None else f"words.{Shape(shape).word}")
    return Message("die.cut_name", shape=word, size=outline_size(shape != Shape.ROUND, length, width, radius))


def holes_named(cuts: Sequence[str], most: int = 12) -> Message:
    """As in "hole 5" or "holes 1, 2"."""
    cuts = list(dict.fromkeys(cuts))  # a hole may be piloted twice
    if all(each.startswith(OUTLINE) for each in cuts):
        return cuts_named(cuts)
    return Message("die.one_hole" if len(cuts) == 1 else "die.some_holes", holes=cuts_named(cuts, most))


def hole_name(hole: Hole, voice: Voice) -> str:
    return voice.say(cut_name(hole.shape, hole.length, hole.width, hole.radius))


def specification(special: Special, shop: Shop) -> Message:
    p = special.punch
    shape, *sizes = (column[0] for column in p.outline)
    if p.contour[0]:
        shape = Shape.ROUND if round_diameter(p.contour[0].points) else None
    return Message(
        "die.block_punch" if is_block(p)[0] else "die.special_punch",
        steel=shop.steels.name[p.steel[0]],
        style=Message(f"words.{Style(p.style[0]).word}_punch"),
        tip=cut_name(shape, *sizes),
        shank=p.shank[0],
        head=p.head[0],
        length=p.length[0],
        tip_length=p.tip_length[0],
    )


def _mirror_of(special: Special, die: Die) -> Special | None:
    """Their specifications read alike, so the maker must be told that they differ."""
    if not (own := special.punch.contour[0]):
        return None
    mirrored = Contour(own.points[::-1] * [-1, 1], own.width)
    others = (each for each in die.specials if each.punch.contour[0] not in (None, own))
    return next((each for each in others if mirrored.same_punch_as(each.punch.contour[0])), None)


def special_notes(special: Special, die: Die) -> list[Message]:
    mirror = _mirror_of(special, die)
    return [
        *([Message("die.mirror_of", name=mirror.name)] if mirror else []),
        *([Message("die.opening_closes")] if special.die_line is None else []),
        *special.cautions,
    ]


def punch_of(die: Die, at: int, voice: Voice) -> str:
    """Of a hole: its part number, or else what kind of punch it has."""
    if pin := die.job.pinned.get(die.tags[at]):
        return voice("die.pinned", part=str(pin))
    p = die.chosen.punches
    return p.part_number[at] or voice("die.to_be_made" if p.present[at] else "die.no_punch")


def button_of(die: Die, at: int, voice: Voice) -> str:
    if not die.chosen.punches.present[at]:
        return ""
    return die.openings.buttons.part_number[at] or voice(f"die.{place_of(die, at)}")
