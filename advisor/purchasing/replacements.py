"""Other punches for a named one: the nearest that is offered, and the cheapest that passes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from advisor.catalog.coatings import Listing
from advisor.catalog.makers import USUAL_MAKER
from advisor.catalog.punch_spec import code_key
from advisor.checks.interchange import changes_between, with_typed_codes
from advisor.checks.job_fit import lacks_coating, same_duty
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Index, chunks, first_of_each, least_of_each
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, Style
from advisor.purchasing.look_up import look_up
from advisor.purchasing.misspellings import meant_codes
from advisor.selection.candidates import Candidates, Offers
from advisor.selection.cheapest import cheapest, groups, longest_lasting
from advisor.selection.remedies import Remedies, remedies
from advisor.selection.results import NamedPunches, Results, Status
from advisor.shop.shop import Shop

# mm. A standard length this close is nearer than a cut-down one: 2.75 in is a 70 mm punch.
_SAME_LENGTH = 0.25
# Each row is tried in many variants on every series, so this bounds the memory.
_ROWS_AT_ONCE = 500


def replacements(results: Results, named: NamedPunches, *, equivalents: bool) -> Iterator[Remedies]:
    """For rows that are not ok. Where no punch would pass, that is added to the row's problems.

    With `equivalents`, a punch that is ok but in no table here is also given the catalog's nearest.
    """
    shop, amiss = results.shop, np.isin(results.status, (Status.FAILS, Status.UNRATED))
    known = amiss & results.punches.present
    # A punch that is strong enough, but not offered or not for this hole, should change as little as it can.
    strong = ~(results.ratings.fails | results.ratings.unrated)
    elsewhere = equivalents & results.punches.present & ~named.offered
    rows = np.flatnonzero(known & (~named.offered | strong) | elsewhere)
    old = results.punches.take(rows)
    duty = same_duty(results.jobs.take(rows), old, shop, shorter_tip=True)
    new = closest_offered(duty, old, shop)
    differs = new.part_number != old.part_number
    nearest = proposal("nearest_offered", rows, duty, old, new.take(differs).spread(differs, len(rows)), shop)
    yield nearest
    yield _respelt(results, np.flatnonzero(amiss & ~results.punches.present))

    rated = known & ~np.isnan(results.jobs.thickness)
    rated[nearest.rows] = False
    if not (rows := np.flatnonzero(rated)).size:
        return
    jobs, old = results.jobs.take(rows), results.punches.take(rows)
    duty = same_duty(jobs, old, shop, shorter_tip=True)
    any_length = duty.but(
        length=jobs.length,
        min_length=np.fmin(jobs.min_length, np.where(jobs.demands_length, np.inf, old.length)),
    )
    new = cheapest(same_duty(jobs, old, shop), shop)
    for eased in (duty, any_length):
        new = new.put(~new.present, cheapest(eased.take(~new.present), shop))
    yield proposal("replace", rows, duty, old, new, shop)
    moved = np.abs(new.shank - old.shank) > HAIR
    in_plate = duty.but(shank=old.shank).take(moved)
    same_shank = cheapest(in_plate, shop)
    yield proposal("replace_same_shank", rows[moved], in_plate, old.take(moved), same_shank, shop)
    if (stuck := ~new.present).any():
        for row in rows[stuck].tolist():
            results.problems[row].append(Message("causes.none_passes"))
        hopeless = any_length.take(stuck)
        for remedy in remedies(hopeless, longest_lasting(hopeless, shop), shop):
            keyed = with_typed_codes(old.take(stuck).take(remedy.rows), remedy.punches, shop)
            yield replace(remedy, punches=keyed).of_rows(rows[stuck])


def proposal(code: str, rows: Index, jobs: Jobs, old: Punches, new: Punches, shop: Shop) -> Remedies:
    """`new` in place of `old`, with each difference named. Key flats and coatings stay on the number."""
    found = new.present
    old = old.take(found)
    new = with_typed_codes(old, new.take(found), shop)
    details = [{"differences": changes_between(old, new, at, shop)} for at in range(len(old))]
    return Remedies(code, rows[found], jobs.take(found), new, shop, details)


def closest_offered(jobs: Jobs, old: Punches, shop: Shop) -> Punches:
    """The offered punch that differs least.

    It makes the same hole, and passes where there is a sheet to rate it on.
    """
    pieces = chunks(np.arange(len(jobs)), _ROWS_AT_ONCE)
    found = Punches.join([_closest(jobs.take(at), old.take(at), shop, alike=True) for at in pieces])
    # Most rows are settled within their own style and steel, which is a small part of the catalog.
    for at in chunks(np.flatnonzero(~found.present | lacks_coating(jobs, found)), _ROWS_AT_ONCE):
        found = found.put(at, _closest(jobs.take(at), old.take(at), shop, alike=False))
    return found


def _variants(jobs: Jobs, old: Punches, shop: Shop) -> Jobs:
    """The jobs over again for each length and tip length that could be the nearest."""
    # With no sheet there is no plate to reach through, and any tip length will do.
    rated = ~np.isnan(jobs.thickness)
    stated = jobs.gave("length")
    base = jobs.but(plate=np.where(rated, jobs.plate, 0.0), length=np.where(stated, jobs.length, np.nan))
    least_length = np.where(jobs.demands_length, jobs.min_length, 0)
    # Where the same length is not offered, the nearest may be any standard one below it.
    standard = np.unique(shop.catalog.length_table)[:-1]
    below = np.searchsorted(standard, old.length - HAIR) - 1
    shorter = [np.maximum(standard[np.maximum(below - step, 0)], least_length) for step in range(4)]
    same_length = np.where(np.isnan(jobs.length), jobs.min_length, jobs.length)
    any_tip = USUAL_MAKER.sizing().least_cut_tip_mm
    least_tip = np.where(rated | jobs.demands_tip_length, jobs.tip_length, any_tip)
    tips = np.fmax(np.where(old.style == Style.STRAIGHT, 0, old.tip_length), least_tip), least_tip
    lengths = [np.where(stated, 0, length) for length in (same_length, *shorter, least_length)]
    return Jobs.join([base.but(tip_length=tip, min_length=length) for tip in tips for length in lengths])


def _closest(jobs: Jobs, old: Punches, shop: Shop, *, alike: bool) -> Punches:
    candidates, s = Candidates(_variants(jobs, old, shop), shop), shop.catalog.series
    owner = np.resize(np.arange(len(jobs)), len(candidates.jobs))

    def distance(offers: Offers) -> Array:
        """No coating counts for more than another style, that than another steel, and that than any shank."""
        job = owner[offers.job]
        listing = shop.catalog.coating_listings[candidates.coating[offers.job], offers.row]
        other_style = s.style[offers.row] != old.style[job]
        other_steel = s.steel[offers.row] != old.steel[job]
        unlike = 4 * (listing == Listing.UNKNOWN) + 2 * other_style + other_steel
        return np.asarray(1e6 * unlike + np.abs(offers.shank - old.shank[job]))

    found = [candidates.no_offers()]
    for variant, rows in groups(candidates):
        if alike:
            rows = rows[np.isin(s.style[rows], old.style) & np.isin(s.steel[rows], old.steel)]
        pairs = candidates.pairs(variant, rows)
        if alike:
            job, row = owner[pairs.job], pairs.row
            pairs = pairs.take((s.style[row] == old.style[job]) & (s.steel[row] == old.steel[job]))
        offers = candidates.offers(pairs)
        unrated = np.isnan(jobs.thickness[owner[offers.job]])
        offers = offers.take(unrated | (candidates.strong(offers) & candidates.stiff(offers)))
        found.append(offers.take(least_of_each(owner[offers.job], distance(offers))))
    offers = Offers.join(found)
    job = owner[offers.job]
    best = first_of_each(
        job,
        distance(offers),
        -offers.shank,
        np.abs(offers.length - old.length[job]) // _SAME_LENGTH,
        offers.tip_length < old.tip_length[job] - HAIR,
        offers.alterations,
        np.abs(offers.length - old.length[job]).round(6),
        np.abs(offers.tip_length - old.tip_length[job]),
        offers.rank,
    )
    return candidates.punches(offers.take(best)).spread(job[best], len(jobs))


def _respelt(results: Results, rows: Index) -> Remedies:
    """For an unknown code: the same number under the most similar code, if that is offered."""
    shop, numbers = results.shop, results.punches.spec[rows]
    listed = shop.catalog.rows_by_code
    unknown = [n for n in dict.fromkeys(numbers) if not n.meaning and code_key(n.code) not in listed]
    meant = {code: meant_codes(code, shop.catalog) for code in {number.code for number in unknown}}
    tried = [(number, number._replace(code=code)) for number in unknown for code in meant[number.code]]
    offered = look_up([guess for _, guess in tried], shop)[1].offered
    first_offered = dict(reversed(list(compress(tried, offered))))
    guesses = [first_offered.get(number) for number in numbers]
    punches, found = look_up(guesses, results.shop)
    rows = rows[found.offered]
    return Remedies("respelt", rows, results.jobs.take(rows), punches.take(found.offered), shop)
