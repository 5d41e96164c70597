"""A decoded DWG as an ezdxf document, so that the drawing's reader treats both formats alike."""

import math
import re
from collections import Counter
from typing import Any, cast

import ezdxf
from ezdxf.document import Drawing
from ezdxf.entities import factory
from ezdxf.entities.dimension import Dimension
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.layouts.base import BaseLayout
from ezdxf.math import Vec3
from ezdxf.tools.text import plain_mtext

from advisor.intake.die.dwg.decode import MODEL_SPACE, PAPER_SPACE, READ, Decoded, Entity
from advisor.language.doubts import Doubt, LostHole
from advisor.language.voice import Message
from advisor.model.units import INCH

_PLACED = ("insert", "xscale", "yscale", "zscale", "rotation", "extrusion")
# The figures that have the same name and unit in both libraries.
_SAME = {
    "LINE": ("start", "end"),
    "CIRCLE": ("center", "radius", "extrusion"),
    "ARC": ("center", "radius", "extrusion", "start_angle", "end_angle"),
    "ELLIPSE": ("center", "major_axis", "extrusion"),
    "LWPOLYLINE": ("extrusion",),
    "POLYLINE_2D": ("extrusion",),
    "SPLINE": ("degree", "start_tangent", "end_tangent"),
    "INSERT": _PLACED,
    "MINSERT": (*_PLACED[:-1], "row_count", "column_count", "row_spacing", "column_spacing"),
    "DIMENSION": ("text", "defpoint", "defpoint2", "defpoint3", "angle", "text_midpoint", "extrusion"),
    "MTEXT": ("insert", "char_height"),
    **dict.fromkeys(("TEXT", "ATTRIB", "ATTDEF"), ("text", "insert", "height")),
}
_MULTILEADERS = ("MULTILEADER", "MLEADER")
_DIMENSION_TYPES = {"LINEAR": 0, "ALIGNED": 1, "DIAMETER": 3, "RADIUS": 4, "ORDINATE": 6}
# Not the start of a fraction or of feet.
_FIGURE = re.compile(r"[^\d.,]*+(?=[.,]?\d)(\d*+)(?:[.,](\d++))?+(?!\s*(?:\d*/|'))")
_STACKED = re.compile(r"\\S([^;^]*)\^ ?([^;]*);")


class Bridge:
    """Only model space, the blocks that it uses and the words of the layouts are built."""

    def __init__(self, found: Decoded) -> None:
        self.document: Drawing = ezdxf.new()  # type: ignore[attr-defined]
        self._found, self._lost, self._multileaders = found, Counter[str](), 0
        self._block_names: dict[int, str] = {}
        self._unfilled: list[tuple[int, BaseLayout]] = [(MODEL_SPACE, self.document.modelspace())]
        # ezdxf checks the names that it is given, though not those that it reads.
        for number, (name, dashes) in enumerate(found.dashes.items()):
            linetype = self.document.linetypes.add(str(number), [sum(map(abs, dashes)), *dashes])
            linetype.dxf.unprotected_set("name", name)
        for number, (name, pattern, frozen, off) in enumerate(found.layers, 1):
            layer = self.document.layers.add(str(number), dxfattribs={"flags": int(frozen)})
            layer.dxf.unprotected_set("name", name)
            layer.dxf.unprotected_set("linetype", pattern)
            if off:
                layer.off()
        for handle, layout in self._unfilled:
            for entity in found.entities.get(handle, ()):
                self._add(entity, layout)
        lost = self._lost.copy()  # nothing in a layout is cut
        for entity in found.entities.get(PAPER_SPACE, ()):
            if entity.kind in ("TEXT", "MTEXT", "DIMENSION", *_MULTILEADERS):
                self._add(entity, self.document.paperspace())
        self._lost = lost

    def doubts(self) -> list[Message]:
        tallies = {"dwg.checksum": self._found.faulty, "dwg.not_decoded": self._lost}
        lost = [LostHole(key, count=n.total(), types=sorted(n)[:12]) for key, n in tallies.items() if n]
        return [*lost, *([Doubt("dwg.multileaders", count=self._multileaders)] if self._multileaders else [])]

    def _add(self, entity: Entity, layout: BaseLayout) -> None:
        kind, figures = entity
        if kind in _MULTILEADERS:  # ezdwg cannot give its words, but it cuts nothing
            self._multileaders += 1
            return
        if figures is None:
            self._lost[kind] += 1
            return
        try:
            built = self._built(kind, figures, layout) if kind in READ else _only_counted(kind, layout)
            for name in ("layer", "linetype", "invisible"):
                built.dxf.unprotected_set(name, figures[name])
        except (LookupError, ValueError, ArithmeticError):
            self._lost[kind] += 1

    def _built(self, kind: str, figures: dict[str, Any], layout: BaseLayout) -> DXFGraphic:
        same = {name: figures[name] for name in _SAME.get(kind, ()) if figures[name] is not None}
        match kind:
            case "ELLIPSE":
                turn = {"start_param": figures["start_angle"], "end_param": figures["end_angle"]}
                return layout.new_entity(kind, same | turn | {"ratio": figures["axis_ratio"]})
            case "LWPOLYLINE":
                points = [
                    (x, y, b) for (x, y, _), b in zip(figures["points"], figures["bulges"], strict=True)
                ]
                return layout.add_lwpolyline(points, "xyb", close=figures["closed"], dxfattribs=same)
            case "POLYLINE_2D" | "POLYLINE_3D":
                return _polyline(kind, figures, same, layout)
            case "SPLINE":
                return _spline(figures, same, layout)
            case "INSERT" | "MINSERT":
                reference = layout.add_blockref(self._block_name(figures["block"]), same["insert"], same)
                if figures.get("clipped"):
                    reference.new_extension_dict().add_dictionary("ACAD_FILTER")
                return reference
            case "DIMENSION":
                return self._dimension(figures, same, layout)
            case "MTEXT":
                return layout.add_mtext(figures["raw_text"], same)
        return layout.new_entity(kind, same)

    def _block_name(self, handle: int) -> str:
        if handle not in self._block_names:
            name, base_point, is_external = self._found.blocks[handle]
            name = re.sub(r"""[<>/\\":;?|,=`]|(?<!^)\*""", "_", name)
            while name in ("", "*D") or name in self.document.blocks:
                name += str(handle)
            block = self.document.blocks.new(name, base_point, {"flags": 4 if is_external else 0})
            self._block_names[handle] = name
            self._unfilled.append((handle, block))
        return self._block_names[handle]

    def _dimension(self, figures: dict[str, Any], same: dict[str, Any], layout: BaseLayout) -> DXFGraphic:
        """ezdwg gives neither a dimension's DIMLFAC nor its tolerance, so both are taken from its picture."""
        kind, typed = _DIMENSION_TYPES.get(figures["dimtype"]), figures["text"] or "<>"
        picture = self._found.entities.get(figures["anonymous_block_handle"] or -2, ())
        notes = [found for each, found in picture if found and "TEXT" in each]
        text = (
            _plain(" ".join(note.get("raw_text", note["text"]) for note in notes)) if "<>" in typed else typed
        )
        if kind is None or not text.strip():
            return _only_counted("DIMENSION", layout)
        start, end = Vec3(same["defpoint2"]), Vec3(same["defpoint3"])
        same |= {"dimtype": kind, "defpoint4": figures.get("defpoint4", end), "text": text}
        if kind == Dimension.ALIGNED:
            same["angle"] = (end - start).angle_deg
        dimension = cast(Dimension, layout.new_entity("DIMENSION", same))
        before = _plain(typed.partition("<>")[0])
        if "<>" in typed and (shown := _FIGURE.match(text, len(before) if text.startswith(before) else 0)):
            drawn = dimension.get_measurement()
            if isinstance(drawn, Vec3):  # an ordinate's leader runs across what it measures
                drawn = drawn.x if abs(end.y - start.y) > abs(end.x - start.x) else drawn.y
            # These two kinds write their own sign.
            own_sign = kind in (Dimension.DIAMETER, Dimension.RADIUS)
            dimension.dxf.text = f"{before if own_sign else text[: shown.start(1)]}<>{text[shown.end() :]}"
            style = dimension.override()
            style["dimlfac"] = _length_factor(abs(drawn), shown[1], shown[2] or "")
            style.commit()
        return dimension


def _plain(text: str) -> str:
    return str(plain_mtext(_STACKED.sub(r" \1/\2", text)))


def _length_factor(drawn: float, whole: str, decimals: str) -> float:
    """The plainest factor that rounds to the figure that is shown.

    >>> _length_factor(2.83, "2", "8"), _length_factor(2.83, "5", "7"), _length_factor(10, "13", "")
    (1, 2.0, 1.3)
    """
    shown, rounding = float(f"0{whole}.{decimals}"), 0.501 * 10 ** -len(decimals)
    if not shown or math.isclose(drawn, 0, abs_tol=1e-9):
        return 1
    times = round(2 * max(shown / drawn, drawn / shown)) / 2
    plain = (each for each in (1, INCH, 1 / INCH, times, 1 / times) if abs(drawn * each - shown) <= rounding)
    return next(plain, shown / drawn)


def _polyline(kind: str, figures: dict[str, Any], same: dict[str, Any], layout: BaseLayout) -> DXFGraphic:
    vertices = figures["vertices" if kind == "POLYLINE_2D" else "points"]
    if len(vertices) < figures.get("vertex_count", 1):
        raise ValueError("vertices are missing")
    if kind == "POLYLINE_3D":
        return layout.add_polyline3d(vertices, close=figures["closed"])
    line = layout.add_polyline2d((), close=figures["closed"], dxfattribs=same)
    for x, y, *_, bulge, _, flags in vertices:
        line.append_vertex((x, y), {"bulge": bulge, "flags": flags})
    return line


def _spline(figures: dict[str, Any], same: dict[str, Any], layout: BaseLayout) -> DXFGraphic:
    if len(figures["control_points"] or figures["fit_points"]) < 2:
        raise ValueError("points are missing")
    tangents = {name: value for name, value in same.items() if name != "degree" and any(value)}
    spline = layout.add_spline(figures["fit_points"], same["degree"], tangents)
    spline.control_points, spline.knots = figures["control_points"], figures["knots"]
    spline.weights, spline.closed = figures["weights"], figures["closed"]
    return spline


def _only_counted(kind: str, layout: BaseLayout) -> DXFGraphic:
    """A hatch, a leader or a solid, say. A program's own kind of entity could be anything, even a hole."""
    if "PROXY" in kind or not (kind in factory.ENTITY_CLASSES or kind.startswith(("POLYLINE", "OLE"))):
        raise LookupError(kind)
    entity = DXFGraphic.new(doc=layout.doc)
    entity.DXFTYPE = kind
    factory.bind(entity, layout.doc)
    layout.add_entity(entity)
    return entity
