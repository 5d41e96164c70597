"""The die side of each hole: a button die, or an opening that is cut in the plate or in an insert."""

from dataclasses import dataclass

import numpy as np

from advisor.catalog.button_dies import Buttons, buttons_for
from advisor.checks.wear import needs_powder_button
from advisor.die.spacing import Footprints, HoleLayout, Neighbours
from advisor.model.arrays import Array, Index, Mask
from advisor.model.fields import FIELDS
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.shop.shop import Shop

STRAIGHT, NO_BUTTON = (FIELDS["button_type"].choices.index(word) for word in ("straight", "none"))


@dataclass(frozen=True)
class Openings:
    """For each hole."""

    buttons: Buttons
    button_type: Index
    # A straight button stands in for the one that was asked for.
    straightened: Mask
    # No button fits, so the opening is cut in an insert.
    in_insert: Mask
    # The pairs that clash even with straight buttons. Their `distance` is the gap that those would leave.
    clashes: Neighbours

    @property
    def has_button(self) -> Mask:
        return np.asarray(~np.isnan(self.buttons.head))


def clearance_round(jobs: Jobs, punches: Punches) -> Array:
    """How far the opening lies outside the hole as drawn."""
    return jobs.clearance + np.fmax(punches.tip - jobs.stated_hole[0], 0) / 2


def button_room(places: HoleLayout, jobs: Jobs, punches: Punches, buttons: Buttons) -> Footprints:
    return places.room(np.nan_to_num(buttons.head), clearance_round(jobs, punches))


def fitted_openings(
    places: HoleLayout, jobs: Jobs, punches: Punches, station: Index | None, shop: Shop
) -> Openings:
    """Buttons that clash within a `station` become straight ones, and then give way to an insert.

    With a pitch there is no `station` to give, since the stations already keep the buttons apart.
    """

    def clashing(buttons: Buttons) -> tuple[Neighbours, Mask]:
        room, present = button_room(places, jobs, punches, buttons), ~np.isnan(buttons.head)
        near = room.near(shop.rules["head_gap_mm"], shop.rules)
        together = False if station is None else station[near.first] == station[near.second]
        near = near.take(together & (present[near.first] | present[near.second]))
        involved = np.isin(np.arange(len(jobs)), [near.first, near.second])
        return near.but(distance=near.gap(room.extra)), involved & present

    in_powder = needs_powder_button(jobs, punches.steel, shop)
    asked, buttons = jobs.button_type, buttons_for(jobs, punches, punches.present, in_powder=in_powder)
    near, crowded = clashing(buttons)
    if not crowded.any():
        return Openings(buttons, asked, crowded, crowded, near)
    jobs = jobs.but(button_type=np.where(crowded, STRAIGHT, asked))
    near, in_insert = clashing(buttons_for(jobs, punches, punches.present))
    jobs = jobs.but(button_type=np.where(in_insert, NO_BUTTON, jobs.button_type))
    buttons = buttons_for(jobs, punches, punches.present, in_powder=in_powder)
    straightened = crowded & ~in_insert & (asked != STRAIGHT)
    return Openings(buttons, jobs.button_type, straightened, in_insert, near)
