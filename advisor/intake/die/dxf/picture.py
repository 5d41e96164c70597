"""Each layer's lines, thinned out until a page can draw them."""

from collections import defaultdict

import numpy as np
import shapely

from advisor.intake.die.dxf.cad_file.linework import Drawn, Linework
from advisor.intake.die.dxf.geometry.plane import as_lines
from advisor.intake.die.dxf.reading import DrawnLayer, Polyline
from advisor.language.voice import Message

MOST_SHOWN = 40_000
# A line may stray by these shares of its own size. The first that keeps the points within the limit is used.
_STRAY = (0.002, 0.01, 0.04)


def drawn_layers(linework: Linework, scale: float) -> list[DrawnLayer]:
    """`scale` is the size in mm of the drawing's unit."""
    by_layer: defaultdict[str, list[tuple[Drawn, Polyline]]] = defaultdict(list)
    for line, points in zip(linework.drawn, _thinned(linework.drawn, scale), strict=True):
        by_layer[line.layer].append((line, points))
    return [
        DrawnLayer(
            name,
            _why_not(reason) if (reason := linework.reasons[name]) else None,
            [points for line, points in by_layer[name] if points and not line.ignored],
            [points for line, points in by_layer[name] if points and line.ignored],
            sum(not points for _, points in by_layer[name]),
        )
        for name in sorted(linework.reasons, key=str.casefold)
    ]


def _thinned(drawn: list[Drawn], scale: float) -> list[Polyline]:
    """Where even the coarsest lines have too many points, the smallest of them are left empty."""
    if not drawn:
        return []
    whole = as_lines([line.points * scale for line in drawn])
    bounds = shapely.bounds(whole)
    sizes = (bounds[:, 2:] - bounds[:, :2]).max(axis=1)
    # An outline is large and has small details, so it strays no more than a hole would.
    reach = np.minimum(sizes, sizes.max() / 10)
    for stray in _STRAY:
        lines = shapely.simplify(whole, stray * reach, preserve_topology=False)
        if (counts := shapely.get_num_coordinates(lines)).sum() <= MOST_SHOWN:
            break
    largest_first = np.argsort(-sizes, kind="stable")
    shown = set(largest_first[np.cumsum(counts[largest_first]) <= MOST_SHOWN].tolist())
    return [
        [(x, y) for x, y in shapely.get_coordinates(line).round(3).tolist()] if index in shown else []
        for index, line in enumerate(lines)
    ]


def _why_not(reason: str) -> Message:
    return {
        "broken": Message("drawing.layer_dashed"),
        "figures": Message("drawing.layer_figures"),
        "frozen": Message("drawing.layer_frozen"),
        "named": Message("drawing.layer_named"),
        "not_chosen": Message("drawing.layer_not_chosen"),
    }[reason]
