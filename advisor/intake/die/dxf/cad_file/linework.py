"""Walk model space and its blocks, keeping the lines that could be cut and counting the rest."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.dimension import Dimension
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.entities.mtext import MText
from ezdxf.entities.spline import Spline
from ezdxf.entities.text import Text
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.render.arrows import ARROWS

from advisor.intake.die.dxf.cad_file.blocks import Placement, block_of, check_expansion, placements
from advisor.intake.die.dxf.cad_file.dimensions import Measure, measure_of
from advisor.intake.die.dxf.cad_file.layers import Layers, Pen, folded, readable
from advisor.intake.die.dxf.cad_file.wording import Wording, wording_of
from advisor.intake.die.dxf.geometry.curves import MOST_POINTS, TiltedError, check_points, trace, unswept
from advisor.intake.die.dxf.geometry.plane import Stroke
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message

_TEXT = {"TEXT", "MTEXT", "ATTRIB", "ATTDEF"}
_ANNOTATION = _TEXT | {
    *("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "TOLERANCE", "LEADER", "MLEADER"),
    *("MULTILEADER", "ACAD_TABLE", "HATCH", "SOLID", "POINT", "XLINE", "RAY", "VIEWPORT", "WIPEOUT"),
}
# The blocks that hold a dimension's picture or, from SolidWorks, a note or a centre mark.
_ANNOTATION_BLOCK = re.compile(r"\*D\d+|SW_(?:NOTE|CENTERMARK|TABLE|SFSYMBOL|DATUM|GTOL).*", re.IGNORECASE)
# In the drawing's units. Beyond this a coordinate is damage, and a float no longer holds microns.
_FARTHEST = 1e9
_MOST_NAMES = 12


class Drawn(NamedTuple):
    points: Stroke
    layer: str
    # The reason why it is not cut, if there is one.
    ignored: str | None


class Linework:
    """The lines of a drawing and the places of its text, in the drawing's own unit."""

    def __init__(self, document: Drawing, chosen: Sequence[str]) -> None:
        self.drawn: list[Drawn] = []
        # For each layer with lines, why none of them is read; None if some are.
        self.reasons: dict[str, str | None] = {}
        self.texts: list[complex] = []
        self.notes: list[str] = []
        self.measures: list[Measure] = []
        self.wordings: list[Wording] = []
        # The whole circles of arcs that end at the angle where they start.
        self.unswept: list[Stroke] = []
        # The splines to be cut that were rebuilt from their fit points alone.
        self.fitted: list[Stroke] = []
        self._layers = Layers(document, chosen)
        # For each reason, how many entities were left out, by the name of their layer, type or block.
        self._ignored: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._traced: dict[DXFEntity, Stroke | None] = {}
        self._points = self._ignored_points = 0

        check_expansion(document.modelspace())
        self._walk(document.modelspace(), Placement(), Pen())
        self._read_layouts(document)
        self.strokes = [line.points for line in self.drawn if not line.ignored]
        in_use = {folded(name) for name in self.reasons}
        for name in chosen:
            if in_use and folded(name) not in in_use:
                raise InputError("drawing.unknown_layer", layer=name, layers=_listed(self.reasons))
        if self.strokes and not np.abs(np.concatenate(self.strokes)).max() < _FARTHEST:
            raise InputError("drawing.damaged")

    def _walk(self, entities: Iterable[DXFEntity], placement: Placement, block: Pen) -> None:
        for entity in entities:
            kind = entity.dxftype()
            if not entity.is_supported_dxf_attrib("layer"):
                self._ignored["unread"][kind] += 1
                continue
            pen = self._layers.pen(entity.dxf.layer, entity.dxf.linetype, block)
            try:
                if entity.dxf.invisible:
                    self._ignored["frozen"][pen.layer] += 1
                elif isinstance(entity, Insert) and not _is_annotation(entity):
                    self._expand(entity, placement, pen)
                elif kind in _ANNOTATION or isinstance(entity, Insert):
                    self._annotation(entity, placement)
                    if self._layers.is_shown(pen):
                        self._read_words(entity, placement)
                else:
                    self._curve(entity, placement, pen)
            except TiltedError:
                self._ignored["tilted"][pen.layer] += 1

    def _expand(self, reference: Insert, placement: Placement, pen: Pen) -> None:
        block = block_of(reference)
        if block.block is not None and block.block.is_xref:
            self._ignored["external"][readable(block.name)] += 1
        if reference.has_extension_dict and "ACAD_FILTER" in reference.get_extension_dict():
            self._ignored["clipped"][readable(block.name)] += 1
        for attribute in reference.attribs:
            self._annotation(attribute, placement)
            if self._layers.is_shown(pen) and not attribute.is_invisible:
                self._read_words(attribute, placement)
        for inner in placements(reference, placement):
            self._walk(block, inner, self._layers.inside(pen))

    def _annotation(self, entity: DXFEntity, placement: Placement) -> None:
        self._ignored["annotation"][entity.dxftype()] += 1
        if entity.dxftype() in _TEXT:
            at = entity.dxf.insert
            self.texts.append(placement.origin + placement.direction(complex(at.x, at.y)))
        if isinstance(entity, Text | MText):
            self.notes.append(decode_dxf_unicode(str(entity.plain_text())))

    def _read_words(self, entity: DXFEntity, placement: Placement) -> None:
        if isinstance(entity, Dimension):
            self.measures += filter(None, [measure_of(entity, abs(placement.x_axis))])
        with suppress(Exception):  # It is not cut, so no fault in it stops the reading.
            if isinstance(entity, Insert):
                for inner in placements(entity, placement):
                    for each in block_of(entity).query("TEXT MTEXT"):
                        self._read_words(each, inner)
            elif (wording := wording_of(entity, placement)) and np.isfinite(
                [wording.at, *wording.touches]
            ).all():
                self.wordings.append(wording)

    def _read_layouts(self, document: Drawing) -> None:
        for layout in (each for each in document.layouts if not each.is_modelspace):
            for entity in layout:
                with suppress(Exception):
                    if wording := wording_of(entity, Placement()):
                        self.wordings.append(wording._replace(on_paper=True))

    def _curve(self, entity: DXFEntity, placement: Placement, pen: Pen) -> None:
        reason = self._layers.reason_to_ignore(pen)
        self.reasons[pen.layer] = reason and self.reasons.get(pen.layer, reason)
        if reason:
            if pen.frozen_by:
                # Listed, so that it can be chosen even if it holds nothing but the block reference.
                self.reasons.setdefault(pen.frozen_by, reason)
            self._ignored[reason][pen.layer] += 1
            self._set_aside(entity, placement, pen, reason)
        elif (points := self._trace(entity)) is None:
            self._ignored["unread"][entity.dxftype()] += 1
        elif (whole := unswept(entity)) is not None:
            self.unswept.append(placement.of(whole))
        elif len(points) > 1:
            self._points += len(points)
            check_points(self._points)
            self.drawn.append(Drawn(placement.of(points), pen.layer, None))
            if isinstance(entity, Spline) and not entity.control_point_count():
                self.fitted.append(self.drawn[-1].points)

    def _set_aside(self, entity: DXFEntity, placement: Placement, pen: Pen, reason: str) -> None:
        """A line that is not cut never stops the reading, however damaged or dense it is."""
        with suppress(Exception):
            if self._ignored_points < MOST_POINTS / 4 and (points := self._trace(entity)) is not None:
                self._ignored_points += len(points)
                if len(points) > 1 and np.abs(placed := placement.of(points)).max() < _FARTHEST:
                    self.drawn.append(Drawn(placed, pen.layer, reason))

    def _trace(self, entity: DXFEntity) -> Stroke | None:
        if entity not in self._traced:
            self._traced[entity] = trace(entity)
        return self._traced[entity]

    def ignore_figures(self, layer: str) -> None:
        """Stop reading a layer that turned out to hold exploded text."""
        self.reasons[layer] = "figures"
        self.drawn = [
            line._replace(ignored="figures") if line.layer == layer else line for line in self.drawn
        ]

    def messages(self) -> list[Message]:
        return [_ignored(why, tally.total(), _listed(tally)) for why, tally in sorted(self._ignored.items())]


def _is_annotation(reference: Insert) -> bool:
    """An exploded dimension leaves its arrowheads and dots as blocks with names such as _DOT."""
    name = reference.dxf.name or ""
    return bool(_ANNOTATION_BLOCK.fullmatch(name) or (name[:1] == "_" and ARROWS.is_acad_arrow(name[1:])))


def _listed(names: Iterable[str]) -> list[str]:
    ordered = sorted(names)
    return ordered if len(ordered) <= _MOST_NAMES else [*ordered[:_MOST_NAMES], "…"]


def _ignored(reason: str, count: int, names: list[str]) -> Message:
    return {
        "annotation": Message("drawing.ignored_annotation", count=count, types=names),
        "broken": Message("drawing.ignored_dashed", count=count, layers=names),
        "clipped": Doubt("drawing.clipped_blocks", blocks=names),
        "external": Doubt("drawing.external_blocks", blocks=names),
        "frozen": Message("drawing.ignored_frozen", count=count, layers=names),
        "named": Message("drawing.ignored_by_name", count=count, layers=names),
        "not_chosen": Message("drawing.ignored_not_chosen", count=count, layers=names),
        "tilted": Doubt("drawing.tilted", count=count, layers=names),
        "unread": Doubt("drawing.unread_entities", count=count, types=names),
    }[reason]
