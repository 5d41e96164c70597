"""What would make a hopeless job pass. Each remedy is run through the search, and kept only if it does."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from advisor.checks.rating import Ratings
from advisor.checks.trial import Duty
from advisor.language.numbers import hole_text
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Index, Mask, objects, up_to_step
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape
from advisor.selection.cheapest import cheapest, cheapest_at_aim
from advisor.selection.made_to_order import made_to_order
from advisor.shop.defaults import stack_of
from advisor.shop.shop import Shop

# A larger hole is tried at the size that the tip needs, then at these multiples of it.
_HOLE_GROWTH = (1.0, 1.1, 1.25, 1.5, 2.0)
_HOLE_STEP = 0.1


@dataclass(frozen=True)
class Remedies:
    """One kind of remedy, for the rows that it helps."""

    code: str
    rows: Index
    jobs: Jobs  # as changed
    punches: Punches
    shop: Shop
    # More fields for each row's message, such as a saving.
    details: list[dict[str, Any]] | None = None

    def of_rows(self, rows: Index) -> "Remedies":
        """For remedies found on `jobs.take(rows)`: the same, counted in the whole batch."""
        return replace(self, rows=rows[self.rows])

    def change(self, at: int, *, named: bool) -> dict[str, Any]:
        """The job fields to set, as a user would type them, in mm. None clears a field.

        Where the user `named` a punch, what passes is the remedy's punch, so the part number changes too.
        """
        change = _CHANGES[self.code](self.jobs, self.punches, at) if self.code in _CHANGES else {}
        if self.code == "steel":
            change = {"steel": self.shop.steels.name[self.punches.steel[at]]}
        number = self.punches.part_number[at]
        return change | ({"part_number": number} if named and number else {})

    @cached_property
    def _fields(self) -> dict[str, list[Any]]:
        p, styles = self.punches, objects([Message(f"words.{style.word}_punch") for style in Style])
        columns = {"part": p.part_number, "steel": self.shop.steels.name[p.steel], "style": styles[p.style]}
        columns |= {
            "shots": self.jobs.shots,
            "shank": p.shank,
            "length": p.length,
            "tip_length": p.tip_length,
        }
        fields = {name: column.tolist() for name, column in columns.items()}
        if self.code in ("larger_hole", "made_to_order"):
            fields["hole"] = list(map(hole_text, *(column.tolist() for column in p.outline)))
        return fields

    def message(self, at: int) -> Message:
        fields = {name: column[at] for name, column in self._fields.items()}
        return Message(f"remedies.{self.code}", **fields, **(self.details[at] if self.details else {}))


def _new_hole(jobs: Jobs, p: Punches, at: int) -> dict[str, Any]:
    """The text that is replaced may have held the shape and the count as well."""
    change: dict[str, Any] = {"hole": hole_text(p.shape[at], p.tip[at], p.tip_width[at], p.radius[at])}
    if p.shape[at] != Shape.ROUND:
        change |= {"shape": Shape(p.shape[at]).word, "radius": None}
    return change | ({"quantity": int(jobs.quantity[at])} if jobs.quantity[at] > 1 else {})


_CHANGES: dict[str, Callable[[Jobs, Punches, int], dict[str, Any]]] = {
    "guide": lambda jobs, p, at: {"guided": True},
    "style": lambda jobs, p, at: {"style": Style(p.style[at]).word, "ejector": False},
    "no_ejector": lambda jobs, p, at: {"style": None, "ejector": False},
    "shank": lambda jobs, p, at: {"shank": float(p.shank[at]), "max_shank": None},
    "any_punch": lambda jobs, p, at: {"steel": None, "style": None, "shank": None, "max_shank": None},
    "length": lambda jobs, p, at: {"length": float(p.length[at]), "min_length": None},
    "shorter_tip": lambda jobs, p, at: {"tip_length": float(jobs.tip_length[at])},
    "no_tip_first": lambda jobs, p, at: {"tip_first": False},
    "fewer_shots": lambda jobs, p, at: {"shots": int(jobs.shots[at])},
    "larger_hole": _new_hole,
}


def remedies(jobs: Jobs, nearest: Ratings, shop: Shop) -> list[Remedies]:
    """`nearest` rates each job's longest-lasting punch, and is blank where there is none."""
    found: list[Remedies] = []
    for code, suits, changed in _trials(jobs, nearest, shop):
        if code == "any_punch":  # worth saying only where no single change is enough
            suits = suits & ~np.isin(
                np.arange(len(jobs)), np.concatenate([np.arange(0), *(r.rows for r in found)])
            )
        if (rows := np.flatnonzero(suits)).size:
            trial = changed.take(rows)
            found.append(kept(code, rows, trial, cheapest(trial, shop), shop))
    found.extend(_larger_holes(jobs, shop))
    found.append(kept("made_to_order", np.arange(len(jobs)), jobs, made_to_order(jobs, shop), shop))
    return [remedy for remedy in found if remedy.rows.size]


def kept(code: str, rows: Index, jobs: Jobs, punches: Punches, shop: Shop) -> Remedies:
    works = punches.present
    return Remedies(code, rows[works], jobs.take(works), punches.take(works), shop)


def _trials(jobs: Jobs, nearest: Ratings, shop: Shop) -> Iterator[tuple[str, Mask, Jobs]]:
    # A guide needs a longer tip, so the trial has the tip that the changed job would have.
    guided_tip = np.where(
        jobs.gave("tip_length"), jobs.tip_length, stack_of(jobs.but(guided=True), shop.rules).least_tip_length
    )
    yield "guide", ~jobs.guided, jobs.but(guided=True, tip_length=guided_tip)
    shank_held = ~np.isnan(jobs.shank) | ~np.isnan(jobs.max_shank)
    yield "steel", jobs.steel != ANY, jobs.but(steel=ANY)
    yield "style", (jobs.style != ANY) & ~jobs.ejector, jobs.but(style=ANY)
    yield "shank", shank_held, jobs.but(shank=np.nan, max_shank=np.nan)
    several = (jobs.steel != ANY).astype(int) + (jobs.style != ANY) + shank_held > 1
    yield "any_punch", several, jobs.but(steel=ANY, style=ANY, shank=np.nan, max_shank=np.nan)
    yield "no_ejector", jobs.ejector, jobs.but(ejector=False, style=ANY)
    yield "no_tip_first", jobs.tip_first, jobs.but(tip_first=False)
    yield "length", np.ones(len(jobs), bool), jobs.but(length=np.nan, min_length=0.0)
    usual_tip = stack_of(jobs, shop.rules).least_tip_length
    yield "shorter_tip", jobs.tip_length > usual_tip + HAIR, jobs.but(tip_length=usual_tip)
    reachable = (nearest.life >= shop.rules["least_shots"]) & (nearest.life < jobs.shots)
    yield "fewer_shots", reachable, jobs.but(shots=shop.curves.shown_life(nearest.life))


def _larger_holes(jobs: Jobs, shop: Shop) -> list[Remedies]:
    """The hole keeps its proportions.

    Only a tip that is too slender is helped; a larger one loads the shoulder more.
    """
    duty = Duty(jobs, shop)
    limits = duty.limits
    limit = np.where(
        jobs.steel == ANY, np.fmax.reduce(limits, axis=1), limits[np.arange(len(jobs)), jobs.steel]
    )
    # A solid tip's stress falls in proportion to its size.
    least_scale = np.fmax(duty.solid_stress / limit, 1 + 1e-3)
    rows = np.flatnonzero(~np.isnan(limit))
    found = []
    for growth in _HOLE_GROWTH:
        trial = jobs.take(rows)
        tip, width = (
            up_to_step(size * least_scale[rows] * growth, _HOLE_STEP) for size in trial.outline[1:3]
        )
        trial = trial.but(hole=tip, hole_width=width, tip=tip, tip_width=width, band=0.0)
        found.append(kept("larger_hole", rows, trial, cheapest_at_aim(trial, shop), shop))
        rows = np.setdiff1d(rows, found[-1].rows)
        rows = rows[jobs.tip[rows] * least_scale[rows] * growth < shop.catalog.series.tip_max.max()]
        if not rows.size:
            break
    return found
