"""What a die is asked to do."""

from dataclasses import dataclass

import numpy as np

from advisor.language.doubts import Doubt
from advisor.model.arrays import Index
from advisor.model.jobs import Jobs
from advisor.model.part import Part

# What may differ between holes that one punch makes.
_INCIDENTAL = (
    "id",
    "error",
    "given",
    "readings",
    "material",
    "sheet",
    "temper",
    "hole",
    "hole_width",
    "contour",
)
# Specials are alike when their sizes and perimeters agree to this many decimals of a mm, mirrored or not.
_PLACES = 2


@dataclass(frozen=True)
class DieJob:
    part: Part
    # One for each of the part's holes, with its number or tag as the id. A special's shape is ANY.
    jobs: Jobs
    # The rows of a hole table that could not be read.
    unread: Jobs
    # What may have been read wrongly.
    doubts: tuple[Doubt, ...] = ()

    def kinds(self) -> Index:
        """For each hole, which of the different holes it is, counted in order of appearance."""
        jobs = self.jobs
        columns = [column for name, column in vars(jobs).items() if name not in _INCIDENTAL]
        columns.append(np.where(jobs.band > 0, jobs.hole, 0))
        columns.append(np.round([hole.perimeter * (hole.shape is None) for hole in self.part.holes], _PLACES))
        return numbered(np.nan_to_num(np.column_stack(columns), nan=-1).tolist())


def numbered(rows: list[list[float]]) -> Index:
    """Equal rows get equal numbers.

    >>> numbered([[5, 1], [3, 1], [5, 1]]).tolist()
    [0, 1, 0]
    """
    seen: dict[tuple[float, ...], int] = {}
    return np.array([seen.setdefault(tuple(row), len(seen)) for row in rows], np.intp)


def first_of(kind: Index) -> Index:
    return np.unique(kind, return_index=True)[1]
