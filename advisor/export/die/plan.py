"""The plan of a die, seen as the part is drawn, apart from how it is shown."""

from dataclasses import dataclass, field

import numpy as np
import shapely

from advisor.die.design import Die
from advisor.die.spacing import Neighbours, centres
from advisor.language.voice import Voice, printable
from advisor.model.arrays import Array, Mask
from advisor.model.part import Point

_LONGEST_TAG = 16
_CIRCLE = np.exp(2j * np.pi * np.arange(25) / 24)
# A curve may be drawn this share of the plan's size from its place: under a pixel.
_COARSENESS = 1 / 3000


@dataclass(frozen=True)
class Layer:
    name: str
    colour: str
    paths: list[Array] = field(default_factory=list)
    dashed: bool = False


@dataclass(frozen=True)
class Plan:
    """In mm. Layers that would be empty are left out."""

    layers: list[Layer]
    labels: list[tuple[str, Point]]
    low: Point
    high: Point
    text_height: float


def short_tag(tag: str) -> str:
    return printable(tag if len(tag) <= _LONGEST_TAG else f"{tag[: _LONGEST_TAG - 1]}…")


def text_height(die: Die) -> float:
    """Legible on the whole plan, yet no taller than a typical hole's room."""
    room = np.maximum(die.heads, [hole.length for hole in die.job.part.holes])
    return float(min(max(*die.job.part.size, room.max()) / 45, np.median(room) / 2))


def label_points(die: Die) -> Array:
    """Above and right of each head. A hole with none has its label inside, if there is room."""
    holes = die.job.part.holes
    corner = np.array([hole.contour[np.argmax(hole.contour.sum(axis=1))] for hole in holes])
    roomy = np.array([hole.width for hole in holes]) > 4 * text_height(die)
    inside_or_head = (roomy | (die.heads > 0))[:, None]
    return np.where(inside_or_head, centres(holes) + die.heads[:, None] / 8**0.5, corner)


def links(die: Die, near: Neighbours) -> list[Array]:
    centre = centres(die.job.part.holes)
    return list(np.stack([centre[near.first], centre[near.second]], axis=1))


def _circle(centre: Point, diameter: float) -> Array:
    return np.asarray(np.column_stack([_CIRCLE.real, _CIRCLE.imag]) * diameter / 2 + centre)


def cross(centre: Point, arm: float) -> list[Array]:
    return [np.array([[-arm, 0], [arm, 0]]) + centre, np.array([[0, -arm], [0, arm]]) + centre]


def plan_of(die: Die, voice: Voice) -> Plan:
    part, height, extent = die.job.part, text_height(die), max(die.job.part.size)

    def ring(contour: Array) -> Array:
        line = shapely.LineString(np.vstack([contour, contour[:1]]))
        return np.asarray(line.simplify(extent * _COARSENESS).coords)

    def heads(rows: Mask) -> list[Array]:
        return [_circle(part.holes[at].centre, die.heads[at]) for at in np.flatnonzero(rows & made)]

    made, moved = die.chosen.punches.present, die.chosen.station > 1
    holes = [ring(hole.contour) for hole in part.holes]
    arm = extent / 40
    layers = [
        Layer(voice("die.plan_outline"), "#55606B", [ring(outline.contour) for outline in part.outlines]),
        Layer(voice("die.plan_holes"), "#1F4E79", [holes[at] for at in np.flatnonzero(made)]),
        Layer(voice("die.plan_unmade"), "#B26A00", [holes[at] for at in np.flatnonzero(~made)]),
        Layer(voice("die.plan_heads"), "#8FA8BF", heads(~moved)),
        Layer(voice("die.plan_moved"), "#C62828", heads(moved), dashed=True),
        Layer(voice("die.plan_button_clashes"), "#7B3FA0", links(die, die.button_clashes)),
        Layer(voice("die.plan_clashes"), "#C62828", links(die, die.chosen.clashes)),
        Layer(
            voice("die.centre"), "#1E6B34", [*cross(die.loads.centre, arm), _circle(die.loads.centre, arm)]
        ),
    ]
    labels = [
        (short_tag(tag), (x, y)) for tag, (x, y) in zip(die.tags, label_points(die).tolist(), strict=True)
    ]
    ends = [[(x + height * 0.6 * len(tag), y + height)] for tag, (x, y) in labels]
    points = np.concatenate([*(path for layer in layers for path in layer.paths), *ends])
    (left, bottom), (right, top) = points.min(axis=0) - arm, points.max(axis=0) + arm
    return Plan([layer for layer in layers if layer.paths], labels, (left, bottom), (right, top), height)
