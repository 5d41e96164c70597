"""The curve file. Its headers and units never follow --lang or --units, since every release must read it."""

from collections.abc import Sequence

from advisor.export.blocks import Column
from advisor.shop.fatigue_curves import CURVE_FILE_VERSION, Curve

_HEADERS = ("version", "steel", "shots", "stress (MPa)", "covered_from (MPa)", "covered_to (MPa)", "source")


def _plain(value: float) -> float:
    return int(value) if value == int(value) else round(float(value), 6)


def curve_columns(curves: Sequence[Curve]) -> list[Column]:
    """Every row is whole in itself, so that sorting or deleting rows loses nothing."""
    rows = [
        (CURVE_FILE_VERSION, curve.steel, *map(_plain, (shots, stress, *curve.covered)), curve.source)
        for curve in curves
        for shots, stress in zip(curve.shots, curve.stress, strict=True)
    ]
    return [
        Column(header, [row[at] for row in rows], prose=header == "source")
        for at, header in enumerate(_HEADERS)
    ]
