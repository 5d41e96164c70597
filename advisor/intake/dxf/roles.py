"""Tell holes from outlines."""

from dataclasses import dataclass, field

from advisor.intake.dxf.nesting import Loop
from advisor.intake.dxf.plane import GAP, place
from advisor.language.voice import Message


@dataclass
class Roles:
    outlines: list[Loop] = field(default_factory=list)
    holes: list[Loop] = field(default_factory=list)
    counterbores: list[Loop] = field(default_factory=list)
    # Contours that are neither hole nor outline: in a hole's slug, or beside the part.
    in_slugs: list[Loop] = field(default_factory=list)
    beside: list[Loop] = field(default_factory=list)


def assign_roles(outermost: list[Loop], *, layers_chosen: bool) -> Roles:
    roles = Roles()
    # A contour on its own is a blank or a washer, unless the user picked out the layer it is on.
    alone = len(outermost) == 1 and (bool(outermost[0].inside) or not layers_chosen)
    if alone or any(loop.has_holes for loop in outermost) or _washer_with_side_view(outermost):
        roles.outlines = [loop for loop in outermost if loop.inside or alone]
        roles.beside = [loop for loop in outermost if not loop.inside and not alone]
        waiting = [inner for outline in roles.outlines for inner in outline.inside]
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


def _washer_with_side_view(outermost: list[Loop]) -> bool:
    """Concentric contours beside rectangles just as long are a part, not a counterbore among holes."""
    washers = [loop.hole.length for loop in outermost if loop.inside]
    views = [loop for loop in outermost if not loop.inside]
    return len(washers) == 1 and all(v.is_box and abs(v.hole.length - washers[0]) < GAP for v in views)


def role_messages(roles: Roles) -> list[Message]:
    notes = []
    if not roles.outlines:
        notes.append(Message("drawing.no_outline"))
    if not roles.holes:
        notes.append(Message("drawing.no_holes"))
    if len(roles.outlines) > 1:
        notes.append(Message("drawing.several_parts", count=len(roles.outlines)))
    if found := roles.counterbores:
        outer, inner = found[0].hole.length, found[0].innermost.hole.length
        notes.append(Message("drawing.concentric", outer=outer, inner=inner, **_tally(found)))
    if found := roles.in_slugs:
        notes.append(Message("drawing.inside_hole", **_tally(found)))
    if found := roles.beside:
        notes.append(Message("drawing.beside_part", **_tally(found)))
    if found := [loop for loop in roles.outlines + roles.holes + roles.beside if loop.crosses]:
        notes.append(Message("drawing.overlapping", **_tally(found)))
    if found := [loop for loop in roles.holes if loop.faceted]:
        notes.append(Message("drawing.faceted", **_tally(found)))
    if found := [loop for loop in roles.holes if loop.hole.shape is None]:
        notes.append(Message("drawing.specials", **_tally(found)))
    return notes


def _tally(loops: list[Loop]) -> dict[str, float]:
    return {"count": len(loops), **place(loops[0].polygon)}
