"""One punch in place of another: whether it goes into the same die, and what would change."""

from typing import NamedTuple

import numpy as np

from advisor.catalog.coatings import coating_of_prefix, coatings, split_prefix
from advisor.catalog.makers import known_kept
from advisor.catalog.punch_spec import PunchSpec
from advisor.checks.job_fit import lacks_coating, least_tip_length
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Mask, objects
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, Style, headless
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop


class Interchange(NamedTuple):
    """Each is true where the new punch will do in that respect."""

    shank: Mask
    fits_plate: Mask  # the shank in its hole, and the head, with its key flats, in its counterbore
    reaches: Mask  # by its length and its tip length
    equipped: Mask  # with the job's coating, and the old punch's ejector

    @property
    def drops_in(self) -> Mask:
        return self.fits_plate & self.reaches & self.equipped


def interchange(old: Punches, new: Punches, jobs: Jobs, *, built: bool = True) -> Interchange:
    """Strength and the hole apart. In a die that is `built`, the old punch tells what the job does not."""
    shank = np.abs(new.shank - old.shank) < HAIR
    same_head = np.abs(new.head - old.head) + np.abs(new.head_thickness - old.head_thickness) < HAIR
    held_alike = (old.style == new.style) | ~(headless(old.style) | headless(new.style))
    keyed_alike = np.array(list(map(_keyed_alike, old.spec, new.spec)), bool)
    if built:
        length, least_tip = np.abs(new.length - old.length) < HAIR, least_tip_length(jobs, old)
    else:
        length, least_tip = new.length >= np.fmin(jobs.min_length, jobs.length) - HAIR, jobs.tip_length
    loses_ejector = built & (old.style == Style.EJECTOR) & (new.style != Style.EJECTOR)
    return Interchange(
        shank=shank,
        fits_plate=shank & same_head & held_alike & keyed_alike,
        reaches=length & (new.tip_length >= least_tip - HAIR),
        equipped=~(lacks_coating(jobs, new) | loses_ejector),
    )


def _keyed_alike(old: PunchSpec | None, new: PunchSpec | None) -> bool:
    was, now = ({*each.seating, split_prefix(each.prefix)[0]} if each else {""} for each in (old, new))
    return was == now


def with_typed_codes(old: Punches, new: Punches, shop: Shop) -> Punches:
    """`new` with the key flat and other codes of `old`'s number, where its series takes alterations.

    The search has given it any coating whose families we know.
    """
    specs, s = new.spec.copy(), shop.catalog.series
    for at, (was, spec, row) in enumerate(zip(old.spec, new.spec, new.row.tolist(), strict=True)):
        same_grammar = was and spec and was.maker is spec.maker and was.maker.further_codes()
        if same_grammar and (s.offers_lc[row] or s.offers_pc[row] or spec.code == was.code):
            shank, finish = split_prefix(was.prefix)
            finish = spec.prefix or finish * (coating_of_prefix(finish) < 0 or spec.code == was.code)
            specs[at] = spec._replace(prefix=shank + finish, kept=known_kept(was))
    return new.but(spec=specs, part_number=objects([spec and str(spec) for spec in specs]))


def changes_between(old: Punches, new: Punches, at: int, shop: Shop) -> list[Message]:
    """The sizes, steel and style; the head, on the same shank; and coatings and key flats."""
    found = [
        Message(f"words.{name}_change", old=getattr(old, name)[at], new=getattr(new, name)[at])
        for name in ("tip", "tip_width", "shank", "length", "tip_length")
        if abs(getattr(old, name)[at] - getattr(new, name)[at]) > HAIR
        and not (name == "tip_width" and new.shape[at] == Shape.ROUND)
    ]
    if old.shape[at] != new.shape[at]:
        found.append(_change(*(Message(f"words.{Shape(each.shape[at]).word}") for each in (old, new))))
    if old.steel[at] != new.steel[at]:
        found.append(_change(*(shop.steels.name[each.steel[at]] for each in (old, new))))
    if old.style[at] != new.style[at]:
        found.append(_change(*(Message(f"words.{Style(each.style[at]).word}_punch") for each in (old, new))))
    head, new_head = ((each.head[at], each.head_thickness[at]) for each in (old, new))
    has_heads = not headless(old.style[at]) | headless(new.style[at])
    if head != new_head and old.shank[at] == new.shank[at] and has_heads:
        sizes = zip(("old", "old_thickness", "new", "new_thickness"), head + new_head, strict=True)
        found.append(Message("parts.head_change", **dict(sizes)))
    found = found or [Message("words.same_sizes")]
    had, has = _codes(old.spec[at]), _codes(new.spec[at])
    if lost := [code for code in had if code and code not in has]:
        found.append(Message("words.without", fields=lost))
    if has[0] != had[0] and (coating := coating_of_prefix(has[0])) >= 0:
        found.append(Message("parts.coating_added", coating=coatings()[coating].name))
    return found


def _change(old: Message | str, new: Message | str) -> Message:
    return Message("words.change", old=old, new=new)


def _codes(spec: PunchSpec | None) -> list[str]:
    """The coating's is first."""
    return [*split_prefix(spec.prefix)[::-1], *spec.kept] if spec else [""]
