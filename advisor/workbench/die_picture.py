"""A part as it was read, for the page to show where there is no die's plan yet."""

from collections.abc import Mapping, Sequence

import numpy as np

from advisor.die.project import Project, contour_from
from advisor.export.die.plan import Layer, Plan, PlanHole, short_tag
from advisor.intake.die.dxf import DrawnLayer

_OUTLINE, _UNREAD = "#55606B", "#A9B2BC"
_LAYER_COLOURS = ("#1F4E79", "#B3541E", "#1E6B34", "#7B3FA0", "#0F7480", "#A3265E", "#6B5B00")


def layer_colours(layers: Sequence[DrawnLayer]) -> dict[str, str]:
    return {layer.name: _LAYER_COLOURS[at % len(_LAYER_COLOURS)] for at, layer in enumerate(layers)}


def plan_as_read(project: Project | None, drawn: Sequence[DrawnLayer], states: Mapping[str, str]) -> Plan:
    """The holes, over the drawing's own lines if those are given."""
    cuts = project.holes if project else []
    states = {**{each.id: "left_out" if each.left_out else "plain" for each in cuts}, **states}
    holes = [PlanHole(each.id, states[each.id], each.cut_out().contour) for each in cuts]
    outlines = [contour_from(each.contour) for each in (project.outlines if project else [])]
    colours = layer_colours(drawn)
    layers = [Layer("", _UNREAD, list(map(np.asarray, each.ignored_lines)), dashed=True) for each in drawn]
    layers += [Layer("", colours[each.name], list(map(np.asarray, each.lines))) for each in drawn]
    layers = layers or [Layer("", _OUTLINE, [np.vstack([line, line[0]]) for line in outlines])]
    lines = [*(path for layer in layers for path in layer.paths), *(hole.contour for hole in holes)]
    points = np.concatenate(lines or [np.zeros((1, 2))])
    size = max(float(np.ptp(points, axis=0).max()), 1.0)
    low, high = (points.min(axis=0) - size / 25).tolist(), (points.max(axis=0) + size / 25).tolist()
    labels = [(short_tag(hole.id), tuple(hole.contour.max(axis=0).tolist())) for hole in holes]
    return Plan(layers, [] if drawn else labels, tuple(low), tuple(high), size / 50, holes)
