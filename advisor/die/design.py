"""From a part's holes to everything that is known about its die."""

from dataclasses import dataclass

import numpy as np

from advisor.catalog.button_dies import Buttons, button_dies
from advisor.die import spacing
from advisor.die.job import DieJob, first_of
from advisor.die.loads import Loads, centre_of_pressure
from advisor.die.punch_set import PunchSet, choose_set
from advisor.die.results import die_results
from advisor.language.doubts import LostHole
from advisor.model.arrays import Array, Index
from advisor.model.jobs import ANY
from advisor.selection.cautions import die_hole
from advisor.selection.results import Results, Status
from advisor.shop.shop import Shop
from advisor.strength.stresses import piercing_force


@dataclass(frozen=True)
class Die:
    job: DieJob
    chosen: PunchSet
    results: Results
    # For each hole: its row of the answers, and its button die.
    row: Index
    buttons: Buttons
    loads: Loads
    button_clashes: spacing.Neighbours
    thin_webs: spacing.Neighbours
    near_edges: dict[int, float]

    @property
    def tags(self) -> list[str]:
        return list(self.job.jobs.id)

    @property
    def thickness(self) -> float:
        return float(self.job.jobs.thickness[0])

    @property
    def heads(self) -> Array:
        """For each hole; 0 where it has no punch."""
        return np.nan_to_num(self.chosen.punches.head)

    @property
    def part_numbers(self) -> int:
        return len(set(self.chosen.punches.part_number) - {None})

    @property
    def head_pressure(self) -> float | None:
        """The highest under any punch of the set."""
        pressure = self.results.ratings["head_pressure"].demand[self.row]
        made = self.chosen.punches.present
        return float(pressure[made].max()) if made.any() else None

    @property
    def needs_backing_plate(self) -> bool | None:
        limit = self.results.shop.rules["backing_plate_mpa"]
        return None if self.head_pressure is None else self.head_pressure > limit

    @property
    def faults(self) -> list[str]:
        """Why the die cannot run as it stands. Thin webs and button clashes are only cautions."""
        found = {
            "unread_rows": len(self.job.unread) > 0,
            "holes_lost": any(isinstance(doubt, LostHole) for doubt in self.job.doubts),
            "holes_without_punch": (self.results.status[self.row] != Status.OK).any(),
            "heads_clash": len(self.chosen.clashes) > 0,
            "press_too_small": self.loads.press_verdict in ("marginal", "fail"),
        }
        return [name for name, present in found.items() if present]


def design_die(job: DieJob, shop: Shop, *, blank: bool = False, press: float | None = None) -> Die:
    """The part has at least one hole, and all of them are in one sheet. `press` is a capacity in N."""
    holes, kind = job.part.holes, job.kinds()
    chosen = choose_set(holes, kind, job.jobs.take(first_of(kind)), shop)
    results, row = die_results(job, kind, chosen, shop)
    jobs, thickness = results.jobs, float(job.jobs.thickness[0])

    outlines = job.part.outlines if blank else ()
    blanking = piercing_force(np.array([each.perimeter for each in outlines]), thickness, job.jobs.shear[0])
    centroids = np.array([hole.centroid for hole in holes] + [each.centroid for each in outlines])
    centre = centre_of_pressure(np.concatenate([results.force[row], blanking]), centroids)

    opening, width = die_hole(results)
    opening = np.where(results.has_punch & (jobs.shape != ANY), opening, np.nan)
    buttons = button_dies(
        jobs.shape, opening, width, jobs.radius + jobs.clearance, shop.rules["button_length_mm"]
    ).take(row)
    near = spacing.clashes(holes, np.nan_to_num(buttons.head), shop.rules)
    has_button = ~np.isnan(buttons.head)
    together = chosen.station[near.first] == chosen.station[near.second]
    return Die(
        job=job,
        chosen=chosen,
        results=results,
        row=row,
        buttons=buttons,
        loads=Loads(results.force[row], blanking, centre, press, shop.rules),
        button_clashes=near.take(together & (has_button[near.first] | has_button[near.second])),
        thin_webs=spacing.thin_webs(holes, shop.rules["web_thicknesses"] * thickness, shop.rules),
        near_edges=spacing.near_edges(job.part, shop.rules["edge_thicknesses"] * thickness),
    )
