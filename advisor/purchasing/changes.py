"""One punch in place of another: whether it fits the same plate, and what would change."""

import numpy as np

from advisor.catalog.punch_spec import PunchSpec
from advisor.checks.job_fit import differences
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Index, Mask
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, headless
from advisor.selection.advised import with_typed_codes
from advisor.selection.remedies import Remedies
from advisor.shop.shop import Shop


def same_head(old: Punches, new: Punches) -> Mask:
    return np.asarray(np.abs(new.head - old.head) + np.abs(new.head_thickness - old.head_thickness) < HAIR)


def fits_same_plate(old: Punches, new: Punches) -> Mask:
    """The shank goes into the same hole, and the head, with its key flats, into the same counterbore."""
    seated = [_seating(was) == _seating(now) for was, now in zip(old.spec, new.spec, strict=True)]
    held_alike = (old.style == new.style) | ~(headless(old.style) | headless(new.style))
    same_shank = np.abs(new.shank - old.shank) < HAIR
    return np.asarray(same_shank & same_head(old, new) & held_alike & np.array(seated, bool))


def _seating(spec: PunchSpec | None) -> set[str]:
    return spec.seating if spec else set()


def _codes(spec: PunchSpec | None) -> list[str]:
    return [code for code in (spec.prefix, *spec.kept) if code] if spec else []


def changes_between(old: Punches, new: Punches, at: int, shop: Shop) -> list[Message]:
    """With the head, where it differs on the same shank, and any coating or key flat that would be lost."""
    changes = differences(old, new, at, shop)
    was, now = ((each.head[at], each.head_thickness[at]) for each in (old, new))
    has_heads = not headless(old.style[at]) | headless(new.style[at])
    if was != now and old.shank[at] == new.shank[at] and has_heads:
        head = Message(
            "parts.head_change", old=was[0], old_thickness=was[1], new=now[0], new_thickness=now[1]
        )
        changes = [*(each for each in changes if each.code != "same_sizes"), head]
    if lost := [code for code in _codes(old.spec[at]) if code not in _codes(new.spec[at])]:
        changes.append(Message("words.without", fields=lost))
    return changes


def proposal(code: str, rows: Index, jobs: Jobs, old: Punches, new: Punches, shop: Shop) -> Remedies:
    """`new` in place of `old`, with each difference named. Key flats and coatings stay on the number."""
    found = new.present
    old = old.take(found)
    new = with_typed_codes(old, new.take(found), shop)
    details = [{"differences": changes_between(old, new, at, shop)} for at in range(len(old))]
    return Remedies(code, rows[found], jobs.take(found), new, shop, details)
