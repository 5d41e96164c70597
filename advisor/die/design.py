"""From a part's holes to everything that is known about its die."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from advisor.catalog.button_dies import buttons_for
from advisor.catalog.punch_spec import PunchSpec
from advisor.checks.interchange import interchange
from advisor.die import spacing
from advisor.die.choices import HoleGroups
from advisor.die.die import Die
from advisor.die.job import DieJob, NamedPunch, first_of, kinds_of
from advisor.die.loads import Loads, centre_of_pressure, least_travel, springs_for
from advisor.die.openings import NO_BUTTON, button_room, clearance_round, fitted_openings
from advisor.die.options import AUTO
from advisor.die.pilots import may_be_piloted, pilot_sizes
from advisor.die.project import SpecialPunch
from advisor.die.punch_set import Feed, choose_set
from advisor.die.results import die_results
from advisor.die.spacing import SURE_TO_MM, HoleLayout, Neighbours
from advisor.die.specials import head_room, no_punches, special_punches, still_passing
from advisor.die.stations import Stations, Strip, Tools, fed_to, least_gap_in_strip, wall_between_openings
from advisor.die.strip import least_bridge
from advisor.language.errors import InputError
from advisor.model.arrays import HAIR, Array, Mask
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.model.shapes import Shape
from advisor.purchasing.check_number import check_punches
from advisor.selection.results import Status
from advisor.shop.rules import Rules
from advisor.shop.shop import Shop
from advisor.strength.stresses import piercing_force


def design_die(job: DieJob, shop: Shop) -> Die:
    """The part has at least one hole, and all of them are in one sheet."""
    jobs, rules, pitch = job.jobs, shop.rules, job.options.pitch
    places, thickness = HoleLayout.of(job.part.holes), float(jobs.thickness[0])
    bridge = _bridge(job, places, pitch, rules) if pitch else None
    if job.is_compound:
        jobs = jobs.but(button_type=NO_BUTTON)

    kind = kinds_of(jobs, *([named.get(name) for name in jobs.id] for named in (job.pinned, job.kept)))
    # A pinned punch that passes sets the length, even one that is under the usual least.
    any_length = jobs.but(min_length=np.where(jobs.demands_length, jobs.min_length, 0.0))
    pinned, pin_passes = _numbered(any_length.take(first_of(kind)), job.pinned, shop)
    jobs = any_length if pin_passes.any() else jobs
    different = jobs.take(first_of(kind))
    groups = HoleGroups(different, pinned, _kept(different, job.kept, shop), pin_passes)
    chosen = choose_set(places, kind, groups, shop, _feed(job, places, pitch, shop) if pitch else None)
    openings = fitted_openings(places, jobs, chosen.punches, None if pitch else chosen.station, shop)

    cuts, punches = jobs.but(button_type=openings.button_type), chosen.punches
    blank_punches = _blank_punches(job, chosen.length, shop) if job.blanks else punches.take([])
    if job.blanks and job.blanks.made_to_order[0]:
        cuts, punches = Jobs.join([cuts, job.blanks]), Punches.join([punches, blank_punches])
    remarks = {"die.other_station": chosen.station > 1, "die.dearer": chosen.dearer}
    results, row = die_results(job, cuts, punches, chosen.length, remarks, shop)
    row, blank_row = np.split(row, [len(jobs)])

    beside = places.cut_outs().fed(fed_to(chosen.station, pitch))
    near = beside.near(rules["stagger_reach_thicknesses"] * thickness - SURE_TO_MM, rules)
    near = near if pitch else near.take(chosen.station[near.first] == chosen.station[near.second])
    die = Die(
        job=job,
        chosen=chosen,
        openings=openings,
        blank_punches=blank_punches,
        results=results,
        row=row,
        blank_row=blank_row,
        loads=_loads(job, results.force[row], chosen.stations, _small(near, jobs.tip_width, rules), rules),
        bridge=bridge,
    )
    _ = die.findings  # a rule may refuse a die that is too crowded to measure
    return die


def _numbered(jobs: Jobs, named: Mapping[str, NamedPunch], shop: Shop) -> tuple[Punches, Mask]:
    """The punches that are named by a part number, and which of them pass."""
    numbers = {at: each for at, name in enumerate(jobs.id) if isinstance(each := named.get(name), PunchSpec)}
    rows, passes = np.array(list(numbers), np.intp), np.zeros(len(jobs), bool)
    if not numbers:
        return no_punches(jobs, shop), passes
    found = check_punches(jobs.take(rows), list(numbers.values()), shop)
    passes[rows] = (found.status == Status.OK) & found.ratings.passes
    return found.punches.spread(rows, len(jobs)), passes


def _kept(jobs: Jobs, kept: Mapping[str, NamedPunch], shop: Shop) -> Punches:
    """Those of an earlier revision's punches that still pass, and are still long enough."""
    p, good = _numbered(jobs, kept, shop)
    made = {at: each for at, name in enumerate(jobs.id) if isinstance(each := kept.get(name), SpecialPunch)}
    if rows := [at for at in made if jobs.made_to_order[at]]:
        p = p.put(np.array(rows), still_passing(jobs.take(rows), [made[at] for at in rows], shop))
        good[rows] = True
    good &= interchange(p, p, jobs, built=False).reaches
    return p.take(good).spread(good, len(jobs))


def _blank_punches(job: DieJob, length: float, shop: Shop) -> Punches:
    assert job.blanks
    blanks = job.blanks if np.isnan(length) else job.blanks.but(length=length)
    kept = _kept(blanks, job.kept, shop)
    return special_punches(blanks, shop).put(kept.present, kept.take(kept.present))


def _pilot_holes(job: DieJob, rules: Rules) -> list[int]:
    """Those that are named, or else those to choose among."""
    if job.options.pilots == (AUTO,):
        return np.flatnonzero(may_be_piloted(job.jobs, rules)).tolist()
    round_holes = job.jobs.id[job.jobs.shape == Shape.ROUND].tolist()
    if unfit := [name for name in job.options.pilots if name not in round_holes]:
        key = "strip.pilot_left_out" if unfit[0] in job.left_out else "strip.pilot_not_round"
        raise InputError(key, hole=unfit[0]).at(None, "pilots")
    return np.flatnonzero(np.isin(job.jobs.id, job.options.pilots)).tolist()


def _feed(job: DieJob, places: HoleLayout, pitch: float, shop: Shop) -> Feed:
    wall = wall_between_openings(float(job.jobs.thickness[0]), shop.rules)
    outlines = HoleLayout.of(job.blanked)
    kept = [job.kept_stations.get(name, 0) for name in job.jobs.id]
    groups = (tuple(np.flatnonzero(np.isin(job.jobs.id, each)).tolist()) for each in job.options.together)
    pilots, picks = tuple(_pilot_holes(job, shop.rules)), job.options.pilots == (AUTO,)
    strip = Strip(pitch, wall, kept, shop.rules, tuple(filter(None, groups)), pilots, picks)

    def tools_for(punches: Punches, length: float) -> Tools:
        buttons = button_room(places, job.jobs, punches, buttons_for(job.jobs, punches, punches.present))
        blank_heads = head_room(_blank_punches(job, length, shop)) if job.blanks else np.zeros(0)
        pilot = pilot_sizes(job.jobs, punches, shop)
        return Tools(
            heads=places.room(head_room(punches)),
            buttons=buttons,
            openings=places.cut_outs(clearance_round(job.jobs, punches)),
            blank_heads=outlines.room(blank_heads),
            blanks=outlines.cut_outs(),
            pilot_heads=places.room(pilot.room),
            pilot_openings=places.room(pilot.opening),
        )

    return Feed(strip, tools_for)


def _bridge(job: DieJob, places: HoleLayout, pitch: float, rules: Rules) -> float | None:
    """A pitch is refused if one stroke would cut into what another has cut."""
    least = least_bridge(pitch, float(job.jobs.thickness[0]), rules)
    if pitch * rules["most_neighbours"] < job.part.size[0] * len(places):
        raise InputError("die.pitch_too_short", pitch=pitch, length=job.part.size[0]).at(None, "pitch")
    gap = least_gap_in_strip(places.shape, pitch, least, rules)
    if job.part.outlines:
        gap = min(gap, least_gap_in_strip(spacing.polygons(job.part.outlines), pitch, least, rules))
    if gap < -SURE_TO_MM:
        raise InputError("die.pitch_too_short", pitch=pitch, length=job.part.size[0]).at(None, "pitch")
    return max(gap, 0.0) if gap < least else None


def _small(beside: Neighbours, width: Array, rules: Rules) -> Mask:
    """The punches beside a much wider one, which pushes the sheet sideways as it cuts."""
    small = np.zeros(len(width), bool)
    for own, other in ((beside.first, beside.second), (beside.second, beside.first)):
        small[own[width[own] * rules["stagger_size_ratio"] <= width[other] + HAIR]] = True
    return small


def _loads(job: DieJob, piercing: Array, stations: Stations, ground: Mask, rules: Rules) -> Loads:
    jobs, outlines = job.jobs, job.part.outlines if job.blanks else ()
    thickness = float(jobs.thickness[0])
    blanking = piercing_force(np.array([each.perimeter for each in outlines]), thickness, jobs.shear[0])
    centroids = np.array([hole.centroid for hole in job.part.holes] + [each.centroid for each in outlines])
    station = np.append(stations.of_hole, [stations.count] * len(outlines))
    centroids[:, 0] += fed_to(station, job.options.pitch)
    centre = centre_of_pressure(np.concatenate([piercing, blanking]), centroids)
    loads = Loads(piercing, blanking, centre, job.options.press, thickness, ground, rules)
    springs = springs_for(job.options, loads.stripping, least_travel(jobs, ground, rules), rules)
    return replace(loads, springs=springs)
