"""What a check is: a demand, a capacity, and how to show the working."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from advisor.checks.trial import Trial
from advisor.model.arrays import Array, Mask, Values
from advisor.model.shapes import Shape

FigureKind: TypeAlias = Literal[
    "length", "area", "moment", "stress", "force", "number", "factor", "count", "share"
]

# A stress exactly at its limit passes, whatever the last bit says.
_AT_LIMIT = 1 + 1e-12


def within(demand: Values, limit: Values) -> Mask:
    return np.asarray(demand <= limit * _AT_LIMIT)


class Stage(Enum):
    """How much of a punch the search must have chosen before it can make the check."""

    SERIES = auto()
    LENGTH = auto()


class Measure(NamedTuple):
    demand: Array  # NaN where the check does not apply
    capacity: Array  # NaN where it cannot be rated
    # Further figures, under their JSON keys.
    details: Mapping[str, Array] = {}


@dataclass(frozen=True)
class Line:
    """One line of the calculation sheet, labelled `calcsheet.<name>`.

    `formula` is Excel's, over the names of earlier lines; `[yes]` stands for the sheet's word for yes, and
    `[hair]` for a length too small to count. `value` is the engine's own, in mm, N and MPa.
    """

    name: str
    symbol: str
    kind: FigureKind
    value: float
    formula: str = ""
    # Where set, the label `calcsheet.<name>_rule` with these fields explains the line, not its formula.
    rule: Mapping[str, object] | None = None

    @property
    def is_given(self) -> bool:
        return not self.formula and self.rule is None


@dataclass(frozen=True)
class Check:
    """Its labels are `words.<name>` and, for a failure, `causes.<name>`."""

    name: str
    kind: Literal["stress", "force"]
    stage: Stage
    measure: Callable[[Trial], Measure]
    # For a trial of one punch. `compares` names the two lines that are the demand and the capacity.
    lines: Callable[[Trial, Shape, Measure], list[Line]]
    compares: tuple[str, str]
    source: str
    # The demand is a stress on the steel's fatigue curve, so it gives a life.
    fatigue: bool = False
    # An advisory check never decides. Where it fails, the answer carries the label `notes.<caution>`.
    caution: str | None = None
    # Whether at most a share of the capacity is used, where that is quicker to tell than the capacity.
    quick_test: Callable[[Trial, float], Mask] | None = field(default=None, repr=False)
    # The same for `margin`: any figure with its sign.
    quick_margin: Callable[[Trial], Array] | None = field(default=None, repr=False)

    def holds(self, trial: Trial, share: float = 1.0) -> Mask:
        """A check that cannot be rated does not hold; one that does not apply does."""
        if self.quick_test:
            return self.quick_test(trial, share)
        demand, capacity, _ = self.measure(trial)
        return within(demand, capacity * share) | np.isnan(demand)

    def margin(self, trial: Trial) -> Array:
        """Zero at the limit, positive where it holds, and NaN where it cannot be rated."""
        if self.quick_margin:
            return self.quick_margin(trial)
        demand, capacity, _ = self.measure(trial)
        return np.where(np.isnan(demand), np.inf, np.log(capacity / demand))
