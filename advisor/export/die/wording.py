"""How a die's holes and tools are named."""

from advisor.die.die import Die
from advisor.die.specials import Special, is_block
from advisor.language.sizes import outline_size
from advisor.language.voice import Message, Voice
from advisor.model.part import Hole
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop


def _outline(shape: int | None, length: float, width: float, radius: float) -> Message:
    word = Message("die.special_hole" if shape is None else f"words.{Shape(shape).word}")
    size = outline_size(
        shape != Shape.ROUND, *(round(each, 2 if shape is None else 4) for each in (length, width, radius))
    )
    return Message("die.cut_name", shape=word, size=size)


def hole_name(hole: Hole, voice: Voice) -> str:
    return voice.say(_outline(hole.shape, hole.length, hole.width, hole.radius))


def specification(special: Special, shop: Shop) -> Message:
    p = special.punch
    shape, *sizes = (column[0] for column in p.outline)
    return Message(
        "die.block_punch" if is_block(p)[0] else "die.special_punch",
        steel=shop.steels.name[p.steel[0]],
        style=Message(f"words.{Style(p.style[0]).word}_punch"),
        tip=_outline(None if p.contour[0] else shape, *sizes),
        shank=p.shank[0],
        length=p.length[0],
        tip_length=p.tip_length[0],
    )


def punch_of(die: Die, at: int, voice: Voice) -> str:
    """Of a hole: its part number, or else what kind of punch it has."""
    if pin := die.job.pinned.get(die.tags[at]):
        return voice("die.pinned", part=str(pin))
    p = die.chosen.punches
    return p.part_number[at] or voice("die.to_be_made" if p.present[at] else "die.no_punch")


def button_of(die: Die, at: int, voice: Voice) -> str:
    if not die.chosen.punches.present[at]:
        return ""
    return die.openings.buttons.part_number[at] or voice(
        "die.in_insert" if die.openings.in_insert[at] else "die.in_plate"
    )
