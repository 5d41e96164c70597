"""What changes between two revisions of a die, and what must be ordered for the new one."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import count
from math import hypot
from typing import TypeVar

import shapely

from advisor.catalog.ball_lock import retainer_for
from advisor.catalog.coatings import NO_KNOWN_CODE, UNCOATED, coating_named, coating_of_prefix
from advisor.catalog.makers import read_number
from advisor.die.die import Die
from advisor.die.project import (
    Project,
    ProjectCut,
    ProjectHole,
    ProjectOutline,
    SavedPilot,
    Tooling,
    contour_from,
)
from advisor.die.specials import as_saved
from advisor.language.errors import InputError
from advisor.language.words import name_key
from advisor.model.punches import Style
from advisor.model.tip import Contour
from advisor.purchasing.look_up import look_up
from advisor.selection.results import Status
from advisor.shop.shop import Shop, bundled_catalog

_SAME_PLACE_MM = 0.05
_SAME_LINE_MM = 0.005
# Ways of reading that move every hole, and keep their order.
_RESIZING = {"drawing_units", "drawing_scale", "k_factor"}
CutT = TypeVar("CutT", ProjectHole, ProjectOutline)


@dataclass(frozen=True)
class Revision:
    old_name: str
    added: list[ProjectHole]
    removed: list[ProjectHole]
    # (old, new): holes of another size, shape or angle, and holes that only get another tool or station.
    changed: list[tuple[ProjectHole, ProjectHole]]
    retooled: list[tuple[ProjectHole, ProjectHole]]
    outline_changed: bool
    # The names of job fields and die options.
    settings_changed: list[str]
    # The cuts whose punch, and those whose button die, the old set cannot supply.
    new_punches: set[str]
    new_buttons: set[str]
    new_retainers: set[str]
    # The cuts whose die opening the old die does not have, in that place and of that size.
    new_openings: set[str]
    # The outlines whose punch is new only because a compound die's openings in it have changed.
    reworked: set[str]
    # The places, among the die's pilots, of those that the old set cannot supply.
    new_pilots: list[int]
    new_pilot_retainers: list[int]
    # Each as x, y and diameter.
    old_pilot_openings: list[tuple[float, float, float]]

    @property
    def decisions_lost(self) -> list[ProjectHole]:
        return [hole for hole in self.removed if hole.pin or hole.job]


def with_tooling(project: Project, die: Die) -> Project:
    """The project with what was chosen for each cut. A kept punch that was not used is forgotten."""
    results = die.results

    def tooling(row: int, station: int, button: str | None = None) -> Tooling:
        if not (results.status[row] == Status.OK and (made := as_saved(results.punches, row, results.shop))):
            return Tooling(station=station)
        clearance = None if button else round(float(results.jobs.clearance[row]), 4)
        return Tooling(punch=made, button=button, station=station, clearance=clearance)

    holes = map(tooling, die.row.tolist(), die.chosen.station.tolist(), die.openings.buttons.part_number)
    blanks = (tooling(row, die.blank_station) for row in die.blank_row.tolist())
    # A blank has its opening at a station even where its punch is not ordered.
    chosen = dict.fromkeys(die.cut_ids, Tooling(station=die.blank_station))
    chosen |= zip(die.result_of, [*holes, *blanks], strict=True)
    ids = {name: int(result.removeprefix("P")) for name, result in die.result_of.items()}

    def recorded(name: str, cut: ProjectCut) -> ProjectCut:
        own = chosen.get(name)
        keep = cut.keep if own is None or own.punch == cut.keep else None
        return cut.but(chosen=own, keep=keep, punch_id=ids.get(name, cut.punch_id))

    return project.but(
        holes=[recorded(hole.id, hole) for hole in project.holes],
        outlines=[recorded(name, each) for name, each in project.named_outlines.items()],
        is_ready=not die.faults,
        pilots=[
            SavedPilot(
                diameter=it.diameter,
                length=it.lead if it.is_seated else it.length,
                in_blanking_punch=it.is_seated,
                shank=it.shank,
                retainer=it.retainer and it.retainer.identity,
            )
            for it in die.pilots
        ],
        pilot_openings=[it.pocket for it in die.pilots],
        punch_ids_used=max(project.punch_ids_used, *ids.values()),
    )


def _apart(one: ProjectHole, other: ProjectHole) -> float:
    return hypot(one.x - other.x, one.y - other.y)


def _matched(old: Sequence[ProjectHole], new: Sequence[ProjectHole]) -> dict[int, int]:
    """New → old, the nearest first. A free-form hole's centre shifts with its shape, so it has more play."""

    def near(ours: Sequence[ProjectHole], theirs: Sequence[ProjectHole]) -> set[tuple[int, int]]:
        play = [hole.cut_out().width / 4 if hole.contour else _SAME_PLACE_MM for hole in ours]
        here, there = (shapely.points([(hole.x, hole.y) for hole in holes]) for holes in (ours, theirs))
        return set(map(tuple, shapely.STRtree(there).query(here, "dwithin", play).T.tolist()))

    pairs = near(new, old) | {(at, was) for was, at in near(old, new)} if old and new else set()
    matched: dict[int, int] = {}
    taken = set()
    for _, at, was in sorted((_apart(new[at], old[was]), at, was) for at, was in pairs):
        if at not in matched and was not in taken:
            matched[at] = was
            taken.add(was)
    return dict(sorted(matched.items()))


class _Tips:
    """Gives cuts that one punch can make the same name."""

    def __init__(self) -> None:
        self.known: list[Contour] = []

    def __call__(self, cut: ProjectCut) -> Hashable:
        if isinstance(cut, ProjectHole) and not cut.contour:
            sizes = (cut.size, cut.width or cut.size, cut.radius, cut.tolerance)
            return cut.shape, *(round(size or 0, 3) for size in sizes)
        contour = Contour(contour_from(cut.contour or []), 0.0)
        for at, other in enumerate(self.known):
            if contour.same_punch_as(other):
                return type(cut), at
        self.known.append(contour)
        return type(cut), len(self.known) - 1


def _coating(project: Project, cut: ProjectCut) -> Hashable:
    """As it was asked for, since a coating with no code does not show in the punch's number."""
    typed = str((project.job | getattr(cut, "job", {})).get("punch_coating") or "none")
    return name_key(typed) if (known := coating_named(typed)) == NO_KNOWN_CODE else known


def _same_line(old: ProjectCut, new: ProjectCut) -> bool:
    """Two holes are compared about their own centres, which may be a little apart."""
    lines = []
    for cut in (old, new):
        if isinstance(cut, ProjectHole):
            hole = cut.cut_out()
            lines.append(shapely.LinearRing(hole.contour - hole.centre))
        else:
            lines.append(shapely.LinearRing(contour_from(cut.contour)))
    return bool(lines[0].hausdorff_distance(lines[1]) < _SAME_LINE_MM)


def _same_hole(old: ProjectHole, new: ProjectHole) -> bool:
    if old.contour or new.contour:
        return _apart(old, new) <= _SAME_PLACE_MM and _same_line(old, new)
    tips = _Tips()
    return tips(old) == tips(new) and (old.angle == new.angle or _same_line(old, new))


def _numbered_as(
    old: Sequence[ProjectHole], new: Sequence[ProjectHole], matched: dict[int, int]
) -> list[ProjectHole]:
    """A drawing's holes have no tags, so each takes its old name, and new ones take the next numbers."""
    if any(hole.id != str(number) for number, hole in enumerate(new, 1)):
        return list(new)
    last = max((int(hole.id) for hole in old if hole.id.isdecimal() and len(hole.id) < 10), default=0)
    numbers = map(str, count(last + 1))
    return [
        hole.but(id=old[matched[at]].id if at in matched else next(numbers)) for at, hole in enumerate(new)
    ]


def with_decisions_of(old: Project, new: Project, *, is_same_file: bool = False) -> Project:
    """The new project with the old one's decisions on the holes that have stayed in place."""
    known = [*old.holes, *old.set_aside]
    changed = {name for name in old.reading | new.reading if old.reading.get(name) != new.reading.get(name)}
    if is_same_file and changed <= _RESIZING and len(old.holes) == len(new.holes):
        matched = {at: at for at in range(len(new.holes))}
    else:
        matched = _matched(known, new.holes)
    is_numbered = matched or (is_same_file and new.part.get("format") != "table")
    holes = _numbered_as(known, new.holes, matched) if is_numbered else list(new.holes)
    for at, was in matched.items():
        before, hole = known[was], holes[at]
        # A pin is never dropped, so on a hole that has changed it fails and is seen.
        decided = {name: getattr(before, name) for name in ("left_out", "pin", "keep", "keep_station")}
        made = before if is_same_file or _same_hole(before, hole) else hole
        job = hole.job | before.job if is_same_file else before.job | hole.job
        holes[at] = hole.but(**decided, job=job, chosen=made.chosen, punch_id=made.punch_id)
    names, unread = {hole.id for hole in holes}, set(range(len(known))) - set(matched.values())
    aside = [known[at] for at in sorted(unread) if is_same_file or at >= len(old.holes)]
    outlines = [next((was for was in old.outlines if _same_line(was, each)), each) for each in new.outlines]
    return new.but(holes=holes, outlines=outlines, set_aside=[each for each in aside if each.id not in names])


def keeping(old: Project, new: Project) -> Project:
    """The new project with each old punch given to its own hole, or else to one of that size and coating."""
    tips, matched = _Tips(), _matched(old.holes, new.holes)

    def need(project: Project, cut: ProjectCut) -> Hashable:
        return tips(cut), _coating(project, cut)

    free = {at: hole for at, hole in enumerate(old.holes) if hole.chosen and hole.chosen.punch}
    stations = {at: had.station for at, was in matched.items() if (had := old.holes[was].chosen)}
    laid_out = bool(old.die.get("pitch"))
    holes = [
        hole.but(keep=None, keep_station=stations.get(at) if laid_out else None)
        for at, hole in enumerate(new.holes)
    ]
    wanting = [at for at, hole in enumerate(holes) if not hole.left_out]
    shelf: dict[Hashable, list[ProjectCut]] = {}
    for at in list(wanting):
        if (was := matched.get(at)) in free and need(old, old.holes[was]) == need(new, holes[at]):
            holes[at] = _with_punch_of(holes[at], free.pop(was))
            wanting.remove(at)
    spare: list[ProjectCut] = [*free.values(), *_with_punches(old)]
    for cut in spare:
        shelf.setdefault(need(old, cut), []).append(cut)
    for at in wanting:
        if alike := shelf.get(need(new, holes[at])):
            holes[at] = _with_punch_of(holes[at], alike.pop(0))
    outlines = [
        _with_punch_of(each, alike.pop(0)) if (alike := shelf.get(need(new, each))) else each.but(keep=None)
        for each in new.outlines
    ]
    used = max(old.punch_ids_used, new.punch_ids_used)
    return new.but(holes=holes, outlines=outlines, punch_ids_used=used)


def _with_punches(project: Project) -> list[ProjectOutline]:
    return [each for each in project.outlines if each.chosen and each.chosen.punch]


def _with_punch_of(cut: CutT, old: ProjectCut) -> CutT:
    named = cut if cut.punch_id else old
    return cut.but(keep=old.chosen and old.chosen.punch, chosen=named.chosen, punch_id=named.punch_id)


def _not_supplied(old: Project, new: Project, tool_of: Callable[[Project, ProjectCut], Hashable]) -> set[str]:
    """The new cuts for which no old tool is left. `tool_of` names a cut's tool, or gives None."""

    def tools(project: Project) -> dict[str, Hashable]:
        return {name: tool for name, cut in project.cuts.items() if (tool := tool_of(project, cut))}

    had, wanted = tools(old), tools(new)
    in_place = {new.holes[at].id: old.holes[was].id for at, was in _matched(old.holes, new.holes).items()}
    shelf, lacking = Counter(had.values()), set()
    # A tool that stays where it is comes first, so that what is ordered is named for the hole that is new.
    for name in sorted(wanted, key=lambda name: wanted[name] != had.get(in_place.get(name, ""))):
        shelf[wanted[name]] -= 1
        if shelf[wanted[name]] < 0:
            lacking.add(name)
    return lacking


def _beyond(had: Sequence[object], wanted: Sequence[object]) -> list[int]:
    """The places of those that are wanted once all like them are used up."""
    return [at for at, it in enumerate(wanted) if it and wanted[:at].count(it) >= had.count(it)]


def _punch_of(tips: _Tips, project: Project, cut: ProjectCut) -> Hashable:
    if not (chosen := cut.chosen) or not chosen.punch:
        return None
    coating = _coating(project, cut)
    if isinstance(chosen.punch, str):
        in_number = coating in (UNCOATED, coating_of_prefix(chosen.punch.partition("-")[0]))
        return chosen.punch if in_number else (chosen.punch, coating)
    # A blanking punch is smaller than its outline by the clearance.
    return chosen.punch, coating, tips(cut), isinstance(cut, ProjectOutline) and chosen.clearance


def _retainer_of(_: Project, cut: ProjectCut) -> Hashable:
    if not (cut.chosen and isinstance(punch := cut.chosen.punch, str)):
        return None
    with suppress(InputError):  # a number from a catalog that is no longer here
        spec = read_number(punch, bundled_catalog())
        if look_up([spec], Shop())[0].style[0] == Style.BALL_LOCK:
            return retainer_for(spec, spec.shank)
    return None


def _is_compound(project: Project) -> bool:
    return not project.die.get("pitch") and bool(_with_punches(project))


def _opening_of(project: Project, cut: ProjectCut) -> Hashable:
    """What, beside the cut's own line, settles its opening: the plate, the place in it and the clearance."""
    pitch, chosen = project.die.get("pitch"), cut.chosen or Tooling()
    turn, is_compound = project.die.get("turn"), _is_compound(project)
    if isinstance(cut, ProjectOutline):  # it is to size
        return bool(cut.chosen), pitch, turn, chosen.station
    # The openings in a blanking punch turn with it.
    return is_compound or turn, chosen.station > 1 and pitch, chosen.station, chosen.clearance


def _blanks_holding(holes: Sequence[ProjectHole], project: Project) -> set[str]:
    """In a compound die, the outlines whose punches have these holes' die openings in them."""
    places = shapely.MultiPoint([(hole.x, hole.y) for hole in holes])
    outlines = project.named_outlines.items() if _is_compound(project) else ()
    return {name for name, each in outlines if shapely.Polygon(contour_from(each.contour)).intersects(places)}


def _new_openings(
    old: Project, new: Project, same: list[tuple[ProjectHole, ProjectHole]], new_punches: set[str]
) -> set[str]:
    """`same` are the (old, new) holes that are unchanged."""
    outlines = new.named_outlines
    pairs: list[tuple[str, ProjectCut, ProjectCut]] = [
        (name, was, now) for name, now in outlines.items() for was in old.outlines if _same_line(was, now)
    ]
    # A compound die's openings go with its blanking punch.
    if new.die.get("pitch") or new_punches.isdisjoint(outlines):
        pairs += [(now.id, was, now) for was, now in same]
    had = {name for name, was, now in pairs if _opening_of(old, was) == _opening_of(new, now)}
    return {*(hole.id for hole in new.holes), *outlines} - had


def compare(old: Project, new: Project, meant: Mapping[str, tuple[object, object]]) -> Revision:
    """Both have their tooling recorded. A hole that is left out counts as not there.

    `meant` holds each setting's old and new value, however it was typed.
    """
    was, now = old.job | old.die, new.job | new.die
    retyped = [name for name in was | now if old.units != new.units or was.get(name) != now.get(name)]
    if old.part.get("thickness") != new.part.get("thickness") and "thickness" not in retyped:
        retyped.append("thickness")  # as modelled
    old, new = (
        each.but(die={name: meant[name][side] for name in ("pitch", "turn")})
        for side, each in enumerate((old, new))
    )
    before, after = ([hole for hole in each.holes if not hole.left_out] for each in (old, new))
    matched = _matched(before, after)
    pairs = [(before[was], after[at], _same_hole(before[was], after[at])) for at, was in matched.items()]
    unchanged = [(was, hole) for was, hole, same in pairs if same]
    as_cut = [pair for pair in unchanged if _opening_of(old, pair[0]) == _opening_of(new, pair[1])]
    untouched, stayed = {id(hole) for pair in as_cut for hole in pair}, set(matched.values())
    new_punches = _not_supplied(old, new, partial(_punch_of, _Tips()))
    reworked = _blanks_holding([hole for hole in (*before, *after) if id(hole) not in untouched], new)
    reworked -= new_punches
    new_punches |= reworked
    return Revision(
        old_name=old.name,
        added=[hole for at, hole in enumerate(after) if at not in matched],
        removed=[hole for at, hole in enumerate(before) if at not in stayed],
        changed=[(was, hole) for was, hole, same in pairs if not same],
        retooled=[(was, hole) for was, hole in unchanged if was.chosen != hole.chosen],
        outline_changed=len(old.outlines) != len(new.outlines)
        or not all(any(_same_line(was, each) for was in old.outlines) for each in new.outlines),
        settings_changed=[name for name in retyped if meant[name][0] != meant[name][1]],
        new_punches=new_punches,
        new_buttons=_not_supplied(old, new, lambda _, cut: cut.chosen and cut.chosen.button),
        new_retainers=_not_supplied(old, new, _retainer_of),
        new_openings=_new_openings(old, new, unchanged, new_punches),
        reworked=reworked,
        old_pilot_openings=old.pilot_openings,
        new_pilots=_beyond(old.pilots, new.pilots),
        new_pilot_retainers=_beyond(*([it.retainer for it in each.pilots] for each in (old, new))),
    )
