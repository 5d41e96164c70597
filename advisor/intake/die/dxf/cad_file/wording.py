"""The words of a dimension, leader or note as a reader sees them, and what they point at."""

import re
import unicodedata
from typing import Any, NamedTuple

from ezdxf.entities.dimension import Dimension
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.leader import Leader
from ezdxf.entities.mleader import MultiLeader
from ezdxf.entities.mtext import MText
from ezdxf.entities.text import Text
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.tools.text import plain_mtext

from advisor.intake.die.dxf.cad_file.blocks import Placement

_STACKED = re.compile(r"\\S([^;^]*)\^ ?([^;]*);")
# In the drafting symbol fonts, n is the diameter sign.
_SYMBOL_FONT = re.compile(r"\\[fF]\w*gdt[^;]*;n", re.IGNORECASE)
_LONGEST = 200


class Wording(NamedTuple):
    """Places are in the drawing's unit."""

    text: str
    at: complex
    # The two ends of a dimension, or the tip of a leader.
    touches: tuple[complex, ...] = ()
    # Of a note's letters.
    height: float = 0
    # The handle of a note, or of the note that a bare leader belongs to.
    note: str | None = None
    # In a layout, and not in model space.
    on_paper: bool = False


def wording_of(entity: DXFEntity, placement: Placement) -> Wording | None:
    """A LEADER has no words of its own, only the handle of its note."""
    dxf = entity.dxf

    def placed(point: Any) -> complex:
        return placement.origin + placement.direction(complex(point[0], point[1]))

    if isinstance(entity, Text | MText):
        text = _plain(entity.text if isinstance(entity, MText) else entity.plain_text())
        height = dxf.char_height if isinstance(entity, MText) else dxf.height
        return Wording(text, placed(dxf.insert), (), height * abs(placement.x_axis), dxf.handle)
    if isinstance(entity, Leader):
        tip = placed(entity.vertices[0])
        return Wording("", tip, (tip,), note=dxf.annotation_handle)
    if isinstance(entity, MultiLeader) and (note := entity.context.mtext):
        tips = [line.vertices[0] for leader in entity.context.leaders for line in leader.lines]
        return Wording(_plain(note.default_content), placed(note.insert), tuple(map(placed, tips[:1])))
    if not isinstance(entity, Dimension):
        return None
    if entity.dimtype == Dimension.DIAMETER:
        sign, ends = "Ø", [dxf.defpoint, dxf.defpoint4]
    elif entity.dimtype == Dimension.RADIUS:
        sign, ends = "R", [dxf.defpoint4]
    elif entity.dimtype in (Dimension.LINEAR, Dimension.ALIGNED):
        sign, ends = "", [dxf.defpoint2, dxf.defpoint3]
    else:
        return None
    return Wording(_shown(entity, sign), placed(ends[0]), tuple(map(placed, ends)))


def _shown(dimension: Dimension, sign: str) -> str:
    """The typed text round the measurement, with the prefix, suffix and tolerance of its style."""
    style = dimension.override()
    factor = style.get("dimlfac", 1)
    figure = _figure(abs(dimension.get_measurement()) * (factor if factor > 0 else 1))
    if style.get("dimtol", 0) or style.get("dimlim", 0):
        # DIMTM is how far the size may fall short, so a negative one lies above it.
        upper, lower = style.get("dimtp", 0), -style.get("dimtm", 0)
        figure += f" {_figure(upper, '+')}/{_figure(lower, '+')}" if upper or lower else ""
    around = style.get("dimpost", "") or ""
    figure = around.replace("<>", figure) if "<>" in around else f"{sign}{figure}{around}"
    return _plain((dimension.dxf.text or "<>").replace("<>", figure))


def _figure(value: float, sign: str = "") -> str:
    return f"{value:{sign}.4f}".rstrip("0").rstrip(".") if value else "0"


def _plain(text: str) -> str:
    text = _STACKED.sub(r" \1/\2 ", _SYMBOL_FONT.sub("Ø", decode_dxf_unicode(text[: 5 * _LONGEST])))
    text = re.sub("%%[pP]", "±", re.sub("%%[cC]", "Ø", text.replace(r"\X", " ")))
    return " ".join(unicodedata.normalize("NFKC", str(plain_mtext(text))).replace("−", "-").split())[
        :_LONGEST
    ]
