"""Root finding on arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from advisor.model.arrays import Array, Values


def bracketed_root(margin: Callable[..., Array], low: Values, high: Values, *args: NDArray[Any]) -> Array:
    """Where `margin(x, *args)` changes sign between `low` and `high`; NaN where it does not.

    The end of the last bracket with a positive margin is returned, so a limit is never on the failing side,
    even where the margin jumps.
    """
    from scipy.optimize.elementwise import find_root  # slow to import, and listings do not need it

    found = find_root(margin, (np.asarray(low), np.asarray(high)), args=args, tolerances={"xrtol": 1e-11})
    (left, right), (left_margin, _) = found.bracket, found.f_bracket
    safe_end = np.where(found.f_x >= 0, found.x, np.where(left_margin >= 0, left, right))
    return np.where(found.success, safe_end, np.nan)
