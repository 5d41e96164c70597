"""Tell holes from outlines."""

from dataclasses import dataclass, field

import shapely
from shapely import Polygon

from advisor.intake.die.dxf.construction import has_panel_shape
from advisor.intake.die.dxf.geometry.nesting import Loop
from advisor.intake.die.dxf.geometry.plane import GAP, Stroke, as_rows, pairs, place
from advisor.intake.die.dxf.scale import USUAL_HOLE
from advisor.language.doubts import Doubt
from advisor.language.voice import Message
from advisor.model.arrays import objects

# mm, by our own judgement.
_BEND_ZONE = 5
# A mark on the edge is at most this share of the part's width.
_EDGE_MARK = 0.25


@dataclass
class Roles:
    outlines: list[Loop] = field(default_factory=list)
    holes: list[Loop] = field(default_factory=list)
    counterbores: list[Loop] = field(default_factory=list)
    embosses: list[Loop] = field(default_factory=list)
    # Contours that are neither hole nor outline: in a hole's slug, or beside the part.
    in_slugs: list[Loop] = field(default_factory=list)
    beside: list[Loop] = field(default_factory=list)
    # Those whose sides are bend lines.
    panels: list[Loop] = field(default_factory=list)


def assign_roles(
    outermost: list[Loop], unclosed: list[Polygon], texts: Stroke, *, layers_chosen: bool
) -> Roles:
    """`unclosed` holds the hulls of contours that fall just short of closing."""
    roles = Roles()
    marks = _edge_marks(outermost)
    outermost = [loop for loop in outermost if loop not in marks]
    # A contour on its own is a blank or a washer, unless the user picked out the layer it is on.
    alone = len(outermost) == 1 and (bool(outermost[0].inside) or not layers_chosen)
    parts = any(loop.has_holes for loop in outermost) and not _all_holes(outermost, unclosed, texts)
    roles.beside = list(marks)
    if alone or parts or _are_washers(outermost, unclosed, layers_chosen=layers_chosen):
        roles.outlines = [loop for loop in outermost if loop.inside or alone]
        roles.beside += [loop for loop in outermost if not loop.inside and not alone]
        waiting = []
        for outline in roles.outlines:
            embosses = _embosses(outline)
            roles.embosses += embosses
            for loop in outline.inside:
                waiting += loop.innermost.inside if loop in embosses else [loop]
    else:
        waiting = list(outermost)

    # The list grows as parts nested in a window are found.
    for loop in waiting:
        pierced = loop.innermost
        roles.holes.append(pierced)
        if pierced is not loop:
            roles.counterbores.append(loop)
        for island in pierced.inside:
            if island.has_holes:
                roles.outlines.append(island)
                waiting += island.inside
            else:
                roles.in_slugs.append(island)
    return roles


def _edge_marks(outermost: list[Loop]) -> dict[Loop, None]:
    """Small contours that lie across the edge of one that holds others, as the marks of a bend do."""
    small = [loop for loop in outermost if loop.crosses and not loop.inside]
    large = [loop for loop in outermost if loop.inside]
    edges = objects([loop.polygon.exterior for loop in large])
    return dict.fromkeys(
        small[own]
        for own, other in pairs(objects([loop.polygon for loop in small]), edges, "dwithin")
        if small[own].hole.length <= _EDGE_MARK * large[other].hole.width
    )


def _all_holes(outermost: list[Loop], unclosed: list[Polygon], texts: Stroke) -> bool:
    """Whether the contours that hold others are only holes among holes, in a part with no outline."""
    nests = [loop for loop in outermost if loop.has_holes]
    words = shapely.MultiPoint(as_rows(texts))
    # Text in a contour makes it a balloon or a label.
    bare = [
        loop
        for loop in outermost
        if not (loop.has_holes or any(map(loop.is_view_of, nests)) or loop.polygon.intersects(words))
    ]
    if not bare:
        return False
    if any(all(hull.covers(loop.polygon) for loop in nests + bare) for hull in unclosed):
        return True
    standard = [loop.polygon for loop in bare if loop.hole.shape is not None]
    if len(standard) < sum(len(loop.innermost.inside) for loop in nests):
        return False
    among = shapely.MultiPolygon(standard).convex_hull
    return all(loop.hole.length <= USUAL_HOLE[1] or among.covers(loop.polygon.centroid) for loop in nests)


def _embosses(outline: Loop) -> set[Loop]:
    """Nobody draws holes in scrap, so a contour that holds them all, or a panel of them, is not cut."""
    hold_all = all(loop.has_holes or loop.is_box for loop in outline.inside)
    return {
        loop
        for loop in outline.inside
        if loop.has_holes
        and (hold_all or has_panel_shape(loop.polygon, outline.polygon))
        and not any(inner.has_holes for inner in loop.innermost.inside)
    }


def _are_washers(outermost: list[Loop], unclosed: list[Polygon], *, layers_chosen: bool) -> bool:
    """Concentric contours with nothing but their side views beside them are parts, not counterbores."""
    washers = [loop for loop in outermost if loop.inside]
    lengths = {loop.hole.length for loop in washers}
    views = (loop for loop in outermost if not loop.inside)
    # The outline of a plate with counterbores may be open, or on a layer that was not chosen.
    if len(washers) > 1 and (layers_chosen or any(hull.covers(washers[0].polygon) for hull in unclosed)):
        return False
    return bool(washers) and all(
        view.is_box and any(abs(view.hole.length - length) < GAP for length in lengths) for view in views
    )


def role_messages(roles: Roles) -> list[Message]:
    notes = []
    if not roles.outlines:
        notes.append(Message("drawing.no_outline"))
    if not roles.holes:
        notes.append(Message("drawing.no_holes"))
    if len(roles.outlines) > 1:
        notes.append(Doubt("drawing.several_parts", count=len(roles.outlines)))
    if found := [loop for loop in roles.counterbores if loop.is_plain_counterbore]:
        notes.append(Message("drawing.concentric", **_sizes(found[0]), **tally(found)))
    if found := [loop for loop in roles.counterbores if not loop.is_plain_counterbore]:
        notes.append(Doubt("drawing.odd_counterbore", **_sizes(found[0]), **tally(found)))
    if found := sorted(roles.embosses, key=lambda loop: loop.hole.centre):
        notes.append(Doubt("drawing.emboss", **tally(found)))
    if found := roles.in_slugs:
        notes.append(Doubt("drawing.inside_hole", **tally(found)))
    if found := roles.beside:
        unexplained = [loop for loop in found if not _is_view(loop, roles.outlines)]
        kind = Doubt if unexplained else Message
        notes.append(kind("drawing.beside_part", **tally(unexplained or found) | {"count": len(found)}))
    if found := [loop for loop in roles.outlines + roles.holes + roles.beside if loop.crosses]:
        notes.append(Doubt("drawing.overlapping", **tally(found)))
    if found := [loop for loop in roles.holes if loop.faceted]:
        notes.append(Message("drawing.faceted", **tally(found)))
    if found := [loop for loop in roles.holes if loop.hole.shape is None]:
        notes.append(Message("drawing.specials", **tally(found)))
    return notes


def _is_view(loop: Loop, outlines: list[Loop]) -> bool:
    """In line with a part, and too far from it to be a flange beyond a bend zone."""
    return any(
        loop.is_view_of(each) and loop.polygon.distance(each.polygon) > _BEND_ZONE for each in outlines
    )


def _sizes(counterbore: Loop) -> dict[str, float]:
    return {"outer": counterbore.hole.length, "inner": counterbore.innermost.hole.length}


def tally(loops: list[Loop]) -> dict[str, float]:
    return {"count": len(loops), **place(loops[0].polygon)}
