"""What a buyer should hear about lines that are ok, since a report lists only those that are not."""

import numpy as np

from advisor.language.doubts import Doubt
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.purchasing.order_lines import Purchase

_MOST_PAIRS = 12
# The code of a line's remark → the message that names all such lines.
_GATHERED = {
    "size_unconfirmed": "order.unconfirmed",
    "not_rated": "order.not_rated",
    "button_alone": "order.buttons_alone",
    "not_checked": "order.unchecked",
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
    doubts = () if np.isnan(results.jobs.thickness).all() else ("order.not_rated",)
    gathered = [
        (Doubt if key in doubts else Message)(key, ids=some_of(labels))
        for key, labels in ids.items()
        if labels
    ]
    return [*pair_findings(bought), *gathered]
