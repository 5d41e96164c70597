"""The plan that is clicked, in mm with y turned downwards as SVG has it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from advisor.die.project import Project, contour_from
from advisor.export.die.plan import Plan, short_tag
from advisor.intake.die.dxf import DrawnLayer
from advisor.model.arrays import Array

_OUTLINE, _UNREAD = "#55606B", "#A9B2BC"
_LAYER_COLOURS = ("#1F4E79", "#B3541E", "#1E6B34", "#7B3FA0", "#0F7480", "#A3265E", "#6B5B00")
_MARGIN = 0.04  # of the picture's size


class Stroke(NamedTuple):
    name: str
    colour: str
    path: str
    dashed: bool = False


class Spot(NamedTuple):
    """A hole that can be clicked."""

    id: str
    state: str
    path: str


@dataclass(frozen=True)
class Picture:
    view_box: str
    strokes: Sequence[Stroke]
    spots: Sequence[Spot]
    labels: Sequence[tuple[str, str, str]] = ()
    text_height: float = 0
    stations: Sequence[tuple[str, str, str]] = ()


def _path(lines: Iterable[ArrayLike], end: str = "") -> str:
    return "".join(
        "M" + " ".join(f"{x:.3f},{-y:.3f}" for x, y in np.asarray(line).tolist()) + end for line in lines
    )


def _view_box(lines: Sequence[ArrayLike]) -> str:
    points = np.concatenate([np.asarray(line, float) for line in lines]) if lines else np.zeros((1, 2))
    margin = max(float(np.ptp(points, axis=0).max()) * _MARGIN, 1.0)
    (left, bottom), (right, top) = points.min(axis=0) - margin, points.max(axis=0) + margin
    return f"{left:.2f} {-top:.2f} {right - left:.2f} {top - bottom:.2f}"


def _placed(texts: Iterable[tuple[str, Sequence[float]]]) -> list[tuple[str, str, str]]:
    return [(text, f"{x:.3f}", f"{-y:.3f}") for text, (x, y) in texts]


def _spots(holes: Iterable[tuple[str, str, Array]]) -> list[Spot]:
    """The largest first, so that none hides a smaller one."""
    by_size = sorted(holes, key=lambda hole: -np.ptp(hole[2], axis=0).prod())
    return [Spot(name, state, _path([contour], "Z")) for name, state, contour in by_size]


def of_plan(plan: Plan) -> Picture:
    return Picture(
        _view_box([[plan.low, plan.high]]),
        [Stroke(layer.name, layer.colour, _path(layer.paths), layer.dashed) for layer in plan.layers],
        _spots((hole.id, hole.state, hole.contour) for hole in plan.holes),
        _placed(plan.labels),
        plan.text_height,
        _placed(plan.stations),
    )


def layer_colours(layers: Sequence[DrawnLayer]) -> dict[str, str]:
    return {layer.name: _LAYER_COLOURS[at % len(_LAYER_COLOURS)] for at, layer in enumerate(layers)}


def of_part(project: Project | None, layers: Sequence[DrawnLayer], states: Mapping[str, str]) -> Picture:
    """The holes as they were read, over the drawing's own lines if those are given."""
    holes = [
        (hole.id, states.get(hole.id, "plain"), hole.cut_out().contour)
        for hole in (project.holes if project else [])
    ]
    outlines = [contour_from(each.contour) for each in (project.outlines if project else [])]
    colours = layer_colours(layers)
    strokes = [Stroke("", _UNREAD, _path(layer.ignored_lines), dashed=True) for layer in layers]
    strokes += [Stroke("", colours[layer.name], _path(layer.lines)) for layer in layers]
    drawn = [line for layer in layers for line in (*layer.lines, *layer.ignored_lines)]
    box = _view_box([*drawn, *outlines, *(contour for _, _, contour in holes)])
    corners = [(short_tag(name), tuple(contour.max(axis=0))) for name, _, contour in holes]
    return Picture(
        box,
        strokes if layers else [Stroke("", _OUTLINE, _path(outlines, "Z"))],
        _spots(holes),
        [] if layers else _placed(corners),
        max(map(float, box.split()[2:])) / 55,
    )
