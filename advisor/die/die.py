"""A die that has been worked out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from advisor.checks.rating import rate
from advisor.die.contours import offset, weak_places
from advisor.die.job import DieJob, first_of, kinds_of
from advisor.die.loads import Loads
from advisor.die.openings import Openings, clearance_round
from advisor.die.pilots import Pilot, placed_pilots
from advisor.die.punch_set import PunchSet
from advisor.die.rule import Breach, Finding
from advisor.die.rules import DIE_RULES
from advisor.die.spacing import HoleLayout, axes
from advisor.die.specials import Special, head_room, special_punches, tip_line
from advisor.die.stations import fed_to, wall_between_openings
from advisor.die.strip import StripLayout, strip_layout
from advisor.model.arrays import Array, Index
from advisor.model.jobs import Jobs
from advisor.model.part import Hole
from advisor.model.punches import MADE_TO_ORDER, Punches
from advisor.selection.results import Results, Status
from advisor.shop.rules import Rules


@dataclass(frozen=True)
class Die:
    job: DieJob
    chosen: PunchSet
    openings: Openings
    # One for each outline that is blanked; a blank where none passes.
    blank_punches: Punches
    results: Results
    # Each hole's row of the answers, and that of each blank whose punch is on the order.
    row: Index
    blank_row: Index
    loads: Loads
    # Between one part and the next in the strip, where that is too little.
    bridge: float | None

    @property
    def rules(self) -> Rules:
        return self.results.shop.rules

    @property
    def tags(self) -> list[str]:
        return list(self.job.jobs.id)

    @cached_property
    def cut_ids(self) -> list[str]:
        """The cuts are the holes, and then the outlines that are blanked."""
        return [*self.tags, *(self.job.blanks.id if self.job.blanks else ())]

    @cached_property
    def cuts(self) -> HoleLayout:
        return HoleLayout.of([*self.job.part.holes, *self.job.blanked])

    @property
    def holes(self) -> HoleLayout:
        return self.cuts.take(slice(len(self.tags)))

    @property
    def clearances(self) -> Array:
        """How far each cut's die opening lies outside it. An outline's die is to size."""
        return np.pad(clearance_round(self.job.jobs, self.chosen.punches), (0, len(self.job.blanked)))

    @property
    def wall(self) -> float:
        return wall_between_openings(self.thickness, self.rules)

    @property
    def thickness(self) -> float:
        return float(self.job.jobs.thickness[0])

    @property
    def heads(self) -> Array:
        """For each hole; 0 where its punch has none."""
        return head_room(self.chosen.punches)

    @property
    def fed(self) -> Array:
        """How far along x from its place in the part each hole is pierced."""
        return fed_to(self.chosen.station, self.job.options.pitch)

    @property
    def axes(self) -> Array:
        """Where each hole's punch stands in the die, after the feed."""
        return np.asarray(axes(self.job.part.holes) + self.fed[:, None] * [1, 0])

    @property
    def blank_station(self) -> int:
        return self.chosen.stations.count if self.job.options.pitch else 1

    @property
    def blank_fed(self) -> float:
        return (self.blank_station - 1) * (self.job.options.pitch or 0.0)

    @property
    def blank_axes(self) -> Array:
        """As `axes`, for each outline that is blanked."""
        return np.asarray(axes(self.job.blanked) + np.array([self.blank_fed, 0]))

    @cached_property
    def strip(self) -> StripLayout | None:
        """A die that blanks with no pitch gets the least."""
        part, options = self.job.part, self.job.options
        if not (part.outlines and (options.pitch or options.blank)):
            return None
        return strip_layout(part, self.thickness, options.pitch, options.turn, self.rules)

    @cached_property
    def pilots(self) -> list[Pilot]:
        return placed_pilots(self.job, self.chosen, self.loads, self.results.shop)

    @cached_property
    def result_of(self) -> dict[str, str]:
        """The id of each cut's result. Outlines come last, where their punches are on the order."""
        results = self.results.jobs.id[np.append(self.row, self.blank_row)]
        return dict(zip(self.cut_ids, results.tolist(), strict=False))

    @property
    def stagger_step(self) -> float:
        return self.rules["stagger_thicknesses"] * self.thickness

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
        if self.head_pressure is None:
            return None
        in_doubt = bool(self.results.head_pressure_in_doubt[self.row].any())
        return in_doubt or self.head_pressure > self.rules["backing_plate_mpa"]

    @cached_property
    def findings(self) -> list[Finding]:
        return [found for rule in DIE_RULES if (found := Finding.of(rule, self))]

    @property
    def faults(self) -> list[str]:
        """The rules by which the die cannot run as it stands."""
        return [each.rule.name for each in self.findings if each.is_fault]

    def breaches(self, *rules: str) -> list[Breach]:
        return [breach for each in self.findings if each.rule.name in rules for breach in each.breaches]

    @cached_property
    def specials(self) -> list[Special]:
        """The made-to-order punches: those on the order, and those proposed where there is no other."""
        results, holes, found = self.results, self.job.part.holes, []
        unlisted = (results.status == Status.NO_FIT) | (results.punches.row == MADE_TO_ORDER)
        for row, hole in enumerate(first_of(self.row).tolist()):
            if unlisted[row] and self.tags[hole] not in self.job.pinned:
                job, punch = results.jobs.take([row]), self.chosen.punches.take([hole])
                punch = punch if punch.present[0] else special_punches(job, results.shop)
                ids = self.job.jobs.id[self.row == row].tolist()
                found.append(self._special(job, punch, ids, holes[hole], blanks=False))
        if (blanks := self.job.blanks) is not None:
            kind = self.blank_row if len(self.blank_row) else kinds_of(blanks)
            for at in first_of(kind).tolist():
                job = results.jobs.take([kind[at]]) if len(self.blank_row) else blanks.take([at])
                punch, ids = self.blank_punches.take([at]), list(blanks.id[kind == kind[at]])
                found.append(self._special(job, punch, ids, self.job.blanked[at], blanks=True))
        return [each for each in found if each]

    def _special(
        self, job: Jobs, punch: Punches, ids: list[str], cut: Hole, *, blanks: bool
    ) -> Special | None:
        """A hole has its punch's size and a blank its die's, so the clearance goes on the other tool."""
        if not punch.present[0]:
            return None
        line, clearance = tip_line(cut, punch, 0) - cut.axis, float(job.clearance[0])
        punch_line, die_line = (offset(line, -clearance), line) if blanks else (line, offset(line, clearance))
        assert punch_line is not None, "an outline that leaves no punch is refused when it is read"
        ratings, accepted = rate(job, punch, self.results.shop), bool(job.made_to_order[0])
        cautions = weak_places(line, self.thickness, self.rules)
        return Special(job.id[0], ids, job, punch, ratings, accepted, blanks, punch_line, die_line, cautions)
