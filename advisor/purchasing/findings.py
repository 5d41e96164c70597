"""What a buyer should hear about lines that are ok, since a report lists only those that are not."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from advisor.language.doubts import Doubt
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.purchasing.descriptions import steel_of
from advisor.purchasing.order_lines import Purchase
from advisor.selection.results import Results

_MOST_PAIRS = 12
_UNREAD = ("parts.code", "parts.unreadable", "parts.foreign_unreadable")
_DOUBTS = ("order.tooling_unchecked", "order.coatings_not_shown")
# The code of a line's remark → the message that names all such lines.
_GATHERED = {
    "size_unconfirmed": "order.unconfirmed",
    "not_rated": "order.not_rated",
    "coating_not_shown": "order.coatings_not_shown",
    "button_alone": "order.buttons_alone",
    "not_checked": "order.unchecked",
    "tooling_unchecked": "order.tooling_unchecked",
}


def pair_findings(bought: Purchase) -> list[Message]:
    """The clearance of each pair of punch and button, with the doubtful ones first."""
    remarks = {id(each): each for row in bought.pairs.remarks.values() for each in row}
    pairs = [each for each in remarks.values() if each.code not in _GATHERED]
    pairs.sort(key=lambda each: not isinstance(each, Doubt))
    more = [Message("order.more_pairs", count=len(pairs) - _MOST_PAIRS)] if len(pairs) > _MOST_PAIRS else []
    return pairs[:_MOST_PAIRS] + more


def findings(bought: Purchase) -> list[Message]:
    results, listed = bought.results, bought.listed
    ids: dict[str, list[str]] = {key: [] for key in _GATHERED.values()}
    for row in np.flatnonzero(bought.ordered).tolist():
        for remark in results.named.remarks[row] if results.named else ():
            if key := _GATHERED.get(remark.code):
                ids[key].append(results.jobs.id[row])
    ids["order.in_house"] = results.jobs.id[listed.in_house].tolist()
    # Where the user gave a sheet, they expect every punch to be rated on it.
    has_sheet = not np.isnan(results.jobs.thickness).all()
    doubts = (*_DOUBTS, "order.not_rated") if has_sheet else _DOUBTS
    gathered = [(Doubt if key in doubts else Message)(key, ids=some_of(ids[key])) for key in ids if ids[key]]
    other_steels = islice(_other_steels(bought), _MOST_PAIRS)
    return [*pair_findings(bought), *other_steels, *gathered, *_unknown_numbers(results)]


def _unknown_numbers(results: Results) -> list[Message]:
    """No catalog here has every real part, so the buyer is told how to order one all the same."""
    jobs = results.jobs
    rows = [row for row, problems in results.problems.items() if problems and problems[0].code == "code"]
    rows = [row for row in rows if not results.punches.present[row]]
    for row in np.flatnonzero(~jobs.valid).tolist():
        if any(error.reason.key in _UNREAD for error in jobs.error[row]):
            rows.append(row)
    return [Message("order.unknown_numbers", ids=some_of(jobs.id[sorted(rows)].tolist()))] if rows else []


def _other_steels(bought: Purchase) -> Iterator[Message]:
    """Of button dies. A punch in another steel than the list's has already failed."""
    results, steels = bought.results, bought.results.shop.steels
    for row in np.flatnonzero(bought.ordered & bought.listed.material.astype(bool)).tolist():
        spec, listed = results.punches.spec[row], bought.listed.material[row]
        steel = steel_of(results, row) if spec.kind == "button_die" else None
        if steel and steel in steels and listed in steels and steels.find(steel) != steels.find(listed):
            yield Doubt(
                "order.other_steel", id=results.jobs.id[row], listed=listed, part=str(spec), steel=steel
            )
