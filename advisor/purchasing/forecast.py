"""A period's use of each part over all dies, what to buy and by when, and each die's tooling cost."""

import datetime
import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from advisor.language.voice import Message, Voice
from advisor.model.arrays import Array
from advisor.purchasing.order_lines import OrderLine, Purchase
from advisor.purchasing.stock import by_identity
from advisor.selection.punch_use import button_life, wear_life
from advisor.shop.price_list import lead_days
from advisor.shop.shop import Shop

# A use of 5.000000000000001 is five punches.
USE_PLACES = 9


@dataclass(frozen=True)
class DieRun:
    die: str
    production: int
    needed_by: datetime.date | None


@dataclass(frozen=True)
class Use:
    """The positions of one part, in one run, that share a life."""

    run: int
    positions: int
    life: int | None
    shots: int
    by_fatigue: bool  # it is changed before it is worn out, or no wear life is known
    wear_known: bool

    @property
    def amount(self) -> float:
        return self.positions * self.shots / self.life if self.life else 0.0

    @property
    def is_counted(self) -> bool:
        return bool(self.life or not self.shots)


@dataclass
class Demand:
    """One part number, or one description."""

    line: OrderLine
    minimum: int = 0
    on_shelf: int = 0
    on_order: int = 0
    uses: list[Use] = field(default_factory=list)
    needed_by: datetime.date | None = None
    is_held: bool = False  # it has a problem, so it stays off the order sheet

    @property
    def use(self) -> float:
        """Σ positions × shots / life, of the lives that are known."""
        return math.fsum(each.amount for each in self.uses)

    @property
    def has_use(self) -> bool:
        return any(each.is_counted for each in self.uses)

    @property
    def needed(self) -> int:
        return math.ceil(round(self.use, USE_PLACES))

    @property
    def to_order(self) -> int:
        return max(0, self.needed + self.minimum - self.on_shelf - self.on_order)

    @property
    def order_by(self) -> datetime.date | None:
        days = lead_days(self.line.lead_time)
        return None if days is None or not self.needed_by else self.needed_by - datetime.timedelta(days)

    def is_late(self, today: datetime.date) -> bool:
        return self.to_order > 0 and (self.order_by or self.needed_by or today) < today


@dataclass
class Outlook:
    """It is filled die by die, so that only one die's results are held at a time."""

    shop: Shop
    today: datetime.date
    runs: list[DieRun] = field(default_factory=list)
    demands: dict[tuple[object, ...], Demand] = field(default_factory=dict)
    faults: list[Message] = field(default_factory=list)
    notices: list[Message] = field(default_factory=list)
    unrated: dict[str, None] = field(default_factory=dict)  # dies with a punch that has no fatigue life

    @cached_property
    def _unclaimed(self) -> list[Counter[str]]:
        return list(map(by_identity, (self.shop.stock_minimum, self.shop.stock, self.shop.on_order)))

    def add(self, run: DieRun, bought: Purchase, lines: Sequence[OrderLine], lives: Array) -> list[Demand]:
        """`lives` are those of the rows' own parts. Returns the demand of each line."""
        jobs = bought.results.jobs
        wear, of_buttons = wear_life(jobs), button_life(jobs, bought.results.shop)
        # A life beyond the end of the fatigue curve says nothing about when the punch will be changed.
        lives = np.where(np.isnan(wear) & (lives >= bought.results.shop.rules["most_shots"]), np.nan, lives)
        found = []
        for line in lines:
            positions: Counter[tuple[int | None, bool, bool]] = Counter()
            for row in line.rows:
                life, is_punch = (of_buttons if line.added else lives)[row], line.kind == "punch"
                known = None if np.isnan(life) else int(life)
                by_fatigue = bool(is_punch and known and not life >= wear[row])
                count = 0 if bought.listed.count_open[row] else int(jobs.quantity[row])
                positions[known if count else None, by_fatigue, not np.isnan(wear[row])] += count
            if not line.rows:  # a die's pilots are not reground, so only a wear life that is given applies
                given = np.fmin.reduce(jobs.wear_life)
                positions[None if np.isnan(given) else int(given), False, False] = line.needed
            demand = self._demand_for(line, bought, run)
            for (known, *basis), count in positions.items():
                demand.uses.append(Use(len(self.runs), count, known, run.production, *basis))
            if run.production and run.needed_by:
                demand.needed_by = min(run.needed_by, demand.needed_by or run.needed_by)
            found.append(demand)
        punches = [row for line in lines if line.kind == "punch" for row in line.rows]
        if np.isnan(bought.results.ratings.life[punches]).any():
            self.unrated[run.die] = None
        self.runs.append(run)
        return found

    def _demand_for(self, line: OrderLine, bought: Purchase, run: DieRun) -> Demand:
        own = line.rows[0] if line.rows and not line.added else None
        spec = None if own is None else bought.results.punches.spec[own]
        coating = None if own is None else bought.coatings[own]
        identity = spec.identity if line.part_number and spec and spec.typed else line.part_number
        # "8 x 40" is a dowel or a screw, and two punches to a drawing may share their overall sizes.
        described = "" if identity and identity[0].isalpha() else (Voice().show(line.description), line.steel)
        drawn = (run.die, *line.ids) if line.made_to_order and line.remarks else ()
        key = (identity, described, drawn, coating, line.unit)
        if (demand := self.demands.get(key)) is None:
            stocked = (0 if coating else counts.pop(identity or "", 0) for counts in self._unclaimed)
            minimum, on_shelf, on_order = stocked
            demand = self.demands[key] = Demand(line, minimum, on_shelf, on_order)
        elif demand.line.price is None and line.price is not None:
            demand.line = replace(line, lead_time=line.lead_time or demand.line.lead_time)
        return demand

    @cached_property
    def parts(self) -> list[Demand]:
        """What must be bought comes first, by its date, and so late orders lead."""

        def urgency(part: Demand) -> tuple[bool, datetime.date]:
            return not part.to_order, part.order_by or part.needed_by or datetime.date.max

        return sorted(self.demands.values(), key=urgency)

    def dies_of(self, uses: Sequence[Use]) -> list[str]:
        return list(dict.fromkeys(self.runs[each.run].die for each in uses))

    @cached_property
    def costs(self) -> list[tuple[dict[str, float], list[Demand]]]:
        """For each run: Σ use × price in each currency, and the parts that this lacks."""
        sums: list[dict[str, float]] = [defaultdict(float) for _ in self.runs]
        lacking: list[dict[int, Demand]] = [{} for _ in self.runs]
        for part in self.parts:
            for use in part.uses:
                if part.line.price is not None and use.is_counted:
                    sums[use.run][part.line.currency] += use.amount * part.line.price
                elif use.shots:
                    lacking[use.run][id(part)] = part
        return [(dict(cost), list(parts.values())) for cost, parts in zip(sums, lacking, strict=True)]
