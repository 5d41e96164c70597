"""Button dies to match a die opening. Their sizes are unverified."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from advisor.bundled_tables import load_table
from advisor.catalog.makers.misumi import MISUMI
from advisor.model.arrays import HAIR, Array, Columns, Index, Objects, to_nearest_step
from advisor.model.shapes import Shape, circumscribed_diameter


@dataclass(frozen=True)
class Buttons(Columns):
    """Blank where no standard button holds the opening. Only round openings have a known part number."""

    part_number: Objects
    diameter: Array
    head: Array


@cache
def button_table() -> pd.DataFrame:
    numbers = ["diameter", "hole_min", "hole_max", "head"]
    return load_table("catalog/button_dies.csv", numbers=numbers, key=["code", "diameter"])


def button_dies(shape: Index, length: Array, width: Array, radius: Array, button_length: float) -> Buttons:
    """The smallest button for each opening."""
    table = button_table()
    across = to_nearest_step(
        circumscribed_diameter(shape, length, width, radius), MISUMI.sizing().tip_step_mm
    )
    holds = (across[:, None] >= table["hole_min"].to_numpy() - HAIR) & (
        across[:, None] <= table["hole_max"].to_numpy() + HAIR
    )
    rows = np.flatnonzero(holds.any(axis=1))
    code, diameter, head = (
        table[name].to_numpy()[holds[rows].argmax(axis=1)] for name in ("code", "diameter", "head")
    )
    numbers = [
        f"{series}{size:g}-{button_length:g}-P{hole:.2f}" if is_round else None
        for series, size, hole, is_round in zip(
            code, diameter.tolist(), across[rows].tolist(), shape[rows] == Shape.ROUND, strict=True
        )
    ]
    return Buttons(np.array(numbers, object), diameter, head).spread(rows, len(length))
