"""Mohr's circle as a chart."""

import math

import numpy as np

from advisor.calculators.mechanics.working import Working
from advisor.export.blocks import Axis, Chart, Series
from advisor.language.voice import Voice

SIDE = 520  # pixels
_POINT_COLOUR = "#B45309"


def mohr_chart(w: Working, voice: Voice) -> Chart:
    """Both axes span the same range. Shear is drawn so that the circle turns the way the element does."""
    unit, size = voice.unit("stress")
    sx, sy, txy, centre, radius = (w[name] / size for name in ("sx", "sy", "txy", "mean", "max_shear"))
    reach = radius if radius > 1e-6 * max(abs(centre), 1) else max(abs(centre), 1)
    decade = 10.0 ** math.floor(math.log10(reach / 2))
    step = next(step for step in (decade, 2 * decade, 5 * decade, 10 * decade) if 3 * step >= reach)
    middle, half = round(centre / step) * step, math.ceil(reach / step + 0.8) * step
    turn = np.linspace(0, math.tau, 121)
    around = (centre + radius * np.cos(turn)).tolist(), (radius * np.sin(turn)).tolist()
    faces = [sx, sy], [-txy, txy]
    return Chart(
        voice("calc.mohr"),
        Axis(voice("calc.axis_normal", unit=unit), middle - half, middle + half),
        Axis(voice("calc.axis_shear", unit=unit), -half, half),
        [
            Series(voice("calc.mohr"), *around, in_legend=False),
            Series(voice("calc.faces"), *faces, "dashed", _POINT_COLOUR, in_legend=False),
            Series(voice("calc.faces"), *faces, "rings", _POINT_COLOUR, ["x", "y"] if txy else []),
            Series(
                voice("calc.extremes"),
                [centre + radius, centre - radius, centre],
                [0.0, 0.0, radius],
                "dots",
                labels=["σ1", "σ2", "τmax"] if radius else [],
            ),
        ],
        SIDE,
        SIDE,
    )
