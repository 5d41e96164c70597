"""The loads at which a riveted joint fails, over one pitch or one plate width. In mm, N and MPa."""

import numpy as np

from advisor.model.arrays import Array, Values
from advisor.model.shapes import circle_area


def shear_load(rivets: Values, planes: Values, diameter: Values, shear: Values) -> Array:
    """The rivets shear: n·m·πd²τ/4, with m shear planes.

    >>> round(float(shear_load(2, 1, 20, 450)))
    282743
    """
    return np.asarray(rivets * planes * circle_area(diameter) * shear)


def bearing_load(rivets: Values, diameter: Values, thickness: Values, bearing: Values) -> Array:
    """The rivets or their holes crush: n·d·t·σc.

    >>> float(bearing_load(2, 20, 24, 540))
    518400.0
    """
    return np.asarray(rivets * diameter * thickness * bearing)


def tearing_load(width: Values, holes: Values, diameter: Values, thickness: Values, tensile: Values) -> Array:
    """The plate tears across a row of k holes: (p − k·d)·t·σt. With no holes, the solid plate.

    >>> float(tearing_load(80, 1, 20, 24, 520))
    748800.0
    """
    return np.asarray((width - holes * diameter) * thickness * tensile)


def edge_load(holes: Values, edge: Values, thickness: Values, shear: Values) -> Array:
    """The plate shears out in front of a row of k holes: k·2atτ, with a from hole centre to edge.

    >>> float(edge_load(1, 30, 10, 100))
    60000.0
    """
    return np.asarray(holes * 2 * edge * thickness * shear)


def balanced_pitch(
    load: Values, holes: Values, diameter: Values, thickness: Values, tensile: Values
) -> Array:
    """The spacing of k holes in a row at which the plate tears under `load`: d + F / (k·t·σt).

    >>> float(balanced_pitch(748800, 1, 20, 24, 520))
    80.0
    """
    return np.asarray(diameter + load / (holes * thickness * tensile))
