"""What a punch is called in an answer."""

import numpy as np

from advisor.language.sizes import outline_size
from advisor.language.voice import Message
from advisor.model.arcs import round_diameter
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop


def punch_name(punches: Punches, row: int, shop: Shop) -> str | Message | None:
    """The part number, or for a punch made to order its steel and sizes. None where there is no punch."""
    p = punches
    if p.part_number[row] or np.isnan(p.tip[row]):
        number: str | None = p.part_number[row]
        return number
    steel, tip = shop.steels.name[p.steel[row]], outline_size(*(side[row] for side in p.outline))
    if p.contour[row] is not None and round_diameter(p.contour[row].points):
        tip = outline_size(Shape.ROUND, p.tip[row], p.tip[row], 0)
    elif p.contour[row] is not None:
        tip = Message("die.cut_name", shape=Message("die.special_hole"), size=tip)
    if p.style[row] == Style.STRAIGHT and p.shape[row] != Shape.ROUND:
        return Message("die.block_punch", steel=steel, tip=tip, length=p.length[row])
    return Message(
        "answer.specification",
        steel=steel,
        style=Message(f"words.{Style(p.style[row]).word}_punch"),
        shank=p.shank[row],
        length=p.length[row],
        tip_length=p.tip_length[row],
        tip=tip,
    )
