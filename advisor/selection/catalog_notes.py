"""What a designer should hear about the catalog's side of an answer."""

from typing import TYPE_CHECKING

import numpy as np

from advisor.catalog.ball_lock import retainer_for
from advisor.catalog.button_dies import buttons_for
from advisor.catalog.coatings import UNCOATED, coating_of_prefix, coatings_named
from advisor.catalog.faults import released_mistakes
from advisor.language.remark import Remark, remark
from advisor.language.sizes import outline_size
from advisor.language.voice import Message
from advisor.model.punches import Style, headless
from advisor.model.shapes import Shape
from advisor.strength.stresses import die_opening

if TYPE_CHECKING:
    from advisor.selection.results import Results


def catalog_cautions(results: "Results") -> list[Remark]:
    jobs, p, shop = results.jobs, results.punches, results.shop
    s, listed = shop.catalog.series, results.has_punch & (p.row >= 0)
    chosen = results.has_punch & (results.named is None)
    wants_coating = results.chosen & (coatings_named(jobs.punch_coating) != UNCOATED)
    coated = np.zeros(len(jobs), bool)
    coated[wants_coating] = [
        bool(spec) and coating_of_prefix(spec.prefix) >= 0 for spec in p.spec[wants_coating]
    ]
    mistakes = released_mistakes(s, shop.steels.kind == "powder")
    takes_key_flat = ~headless(p.style) & ((s.family != "") & ~s.on_request)[p.row]
    why_no_button = buttons_for(jobs, p, chosen, numbered=False).missing

    def opening(row: int) -> Message:
        gap = jobs.clearance[row]
        length, width = (float(die_opening(side[row], gap)) for side in (p.tip, p.tip_width))
        return outline_size(p.shape[row], length, width, p.radius[row] and p.radius[row] + gap)

    def retainer(row: int) -> Message | str:
        wanted = retainer_for(p.spec[row], p.shank[row])
        return wanted.number or wanted.description

    held = chosen & (p.style == Style.BALL_LOCK)
    on_retainer = held & ~jobs.gave("plate") & (jobs.plate != shop.rules["default_plate_mm"])
    return [
        remark("ball_lock.retainer", held, retainer=retainer),
        remark("ball_lock.retainer_as_plate", on_retainer, plate=jobs.plate),
        *(remark(key, listed & series[p.row]) for key, series in mistakes.items()),
        remark("catalogs.not_checked_by_maker", listed & s.on_request[p.row], maker=s.brand[p.row]),
        remark("catalogs.coating_not_ordered", wants_coating & ~coated, coating=jobs.punch_coating),
        remark("catalogs.coating_not_priced", coated & ~np.isnan(p.price)),
        remark("catalogs.no_button", why_no_button.astype(bool), reason=why_no_button, opening=opening),
        remark("catalogs.dowel_hole", listed & (p.screw > 0) & (p.pin_hole == 0), size=p.screw),
        remark("catalogs.key_flat", chosen & listed & (p.shape > Shape.ROUND) & takes_key_flat),
    ]
