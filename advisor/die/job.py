"""What a die is asked to do."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

from advisor.catalog.punch_spec import PunchSpec
from advisor.die.options import DieOptions as DieOptions
from advisor.die.project import ProjectCut, SpecialPunch
from advisor.language.doubts import Doubt
from advisor.model.arrays import Index
from advisor.model.jobs import Jobs
from advisor.model.part import Hole, Part, free_form_hole

NamedPunch: TypeAlias = PunchSpec | SpecialPunch

# What may differ between holes that one punch makes.
_INCIDENTAL = {"id", "error", "given", "from_shop_file", "readings"}
_INCIDENTAL |= {
    "material",
    "sheet",
    "temper",
    "hole",
    "hole_width",
    "hole_tolerance",
    "nominal",
    "nominal_width",
}


@dataclass(frozen=True)
class DieJob:
    part: Part
    # One for each of the part's holes, with its number or tag as the id. A free-form hole's shape is ANY,
    # and those that one punch can make have the same `Contour`.
    jobs: Jobs
    # The rows of a hole table that could not be read.
    unread: Jobs
    # What may have been read wrongly.
    doubts: tuple[Doubt, ...] = ()
    options: DieOptions = field(default_factory=DieOptions)
    # One for each outline, where the die blanks. Its contour is the punch's, which is smaller than the part.
    blanks: Jobs | None = None
    # By a cut's id. A pinned punch is never swapped; a kept one is where it no longer passes.
    pinned: Mapping[str, PunchSpec] = field(default_factory=dict)
    kept: Mapping[str, NamedPunch] = field(default_factory=dict)
    kept_stations: Mapping[str, int] = field(default_factory=dict)
    left_out: Mapping[str, Hole] = field(default_factory=dict)
    # The cuts as last worked out, whose punches keep their IDs, and how many IDs have ever been given.
    former: Mapping[str, ProjectCut] = field(default_factory=dict)
    punch_ids_used: int = 0

    @property
    def is_compound(self) -> bool:
        """The holes and the outline are cut at one station, and the blanking punch is the holes' die."""
        return bool(self.blanks and self.blanks.made_to_order[0] and not self.options.pitch)

    @property
    def die_type(self) -> str:
        return "progressive" if self.options.pitch else "compound" if self.is_compound else "single"

    @cached_property
    def blanked(self) -> list[Hole]:
        """The outlines that this die cuts."""
        return [free_form_hole(each.contour) for each in self.part.outlines] if self.blanks else []


def kinds_of(jobs: Jobs, *more: Sequence[Hashable]) -> Index:
    """For each job, which of the different jobs it is, counted in order of appearance."""
    columns = [column for name, column in vars(jobs).items() if name not in _INCIDENTAL]
    columns.append(np.where(jobs.band > 0, jobs.hole, 0))
    plain = [np.nan_to_num(each, nan=-1) if each.dtype.kind == "f" else each for each in columns]
    return numbered(zip(*(each.tolist() for each in plain), *more, strict=True))


def numbered(rows: Iterable[Sequence[Hashable]]) -> Index:
    """Equal rows get equal numbers.

    >>> numbered([[5, 1], [3, 1], [5, 1]]).tolist()
    [0, 1, 0]
    """
    seen: dict[tuple[Hashable, ...], int] = {}
    return np.array([seen.setdefault(tuple(row), len(seen)) for row in rows], np.intp)


def first_of(kind: Index) -> Index:
    return np.unique(kind, return_index=True)[1]
