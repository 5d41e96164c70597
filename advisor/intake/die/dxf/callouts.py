"""Give holes the tolerances that their dimensions and callouts state, and check the counts.

What surely belongs to a hole is applied, and the rest is questioned. The words are read by `read_hole`.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import shapely
from scipy.spatial import KDTree

from advisor.intake.die.dxf.cad_file.wording import Wording
from advisor.intake.die.dxf.geometry.plane import as_points, as_rows
from advisor.intake.values import holes as written
from advisor.intake.values.numbers import Notation
from advisor.language.doubts import Doubt, LostHole
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.part import Hole, standard_hole
from advisor.model.shapes import Shape

_OF_A_HOLE = re.compile(r"[øφϕ⌀∅□穴孔]|\bdia\b|\bholes?\b|thru|キリ|รู|bohrung", re.IGNORECASE)
_TOLERANCE = re.compile(
    r"±|(?:\+|(?<![^ (])-) ?[\d.]|[.,]\d+ ?[-/~] ?\d*[.,]\d|\d ?(?:JS|[C-HKMNPh])\d\d?\b"
    r"|[ØøφΦ⌀∅] ?[\d.,]+ ?(?:(?i:min|max)\b|以[上下])"
)
_ONLY_TOLERANCE = re.compile(r"[±+-] ?\d*[.,]\d+[\d.,/ +-]*|(?:JS|[C-H])\d\d?")
_COUNT = re.compile(r"\(?(\d{1,4})\)? ?[-x×X] ?(?=[MØøφΦ⌀∅□#])|[ØøφΦ⌀∅][\d.,]+ [x×X](\d)$")
_TYPICAL = re.compile(r"\btyp\b", re.IGNORECASE)
_BREAK = re.compile(r"(?<=\d)(?=[^\d.,/])| ")
_MOST_WORDS = 12
# Our own judgement. A callout's size is a hole's, and its arrow is on the hole's edge, within so many mm.
_SAME_SIZE = 0.03
_ON_EDGE = 0.1
# A callout may round a size by so many mm: to 0.1 mm, or to 0.01 inch.
_ROUNDING = {"mm": 0.051, "inch": 0.13}
# A note may own a tolerance that is within so many heights of its letters, beyond its length.
_BESIDE = 2
_MOST_LISTED = 5


@dataclass(frozen=True)
class _Callout:
    text: str
    at: complex
    # None if the words cannot all be read.
    read: written.Hole | None
    # The holes that it points at, and all those of their size or of the size that it names.
    pointed: list[int]
    alike: list[int]
    count: int | None
    # Whether it gives another diameter than the hole that its leader points at.
    disagrees: bool = False

    @property
    def has_tolerance(self) -> bool:
        return bool(self.read.band or self.read.fit if self.read else _TOLERANCE.search(self.text))


def with_callouts(
    holes: list[Hole], uncut: list[Hole], wordings: list[Wording], scale: float, unit: str
) -> tuple[list[Hole], list[Message]]:
    """`uncut` holds the outlines and counterbores, which have callouts too. `scale` makes places mm."""
    drawn = _joined([each for each in wordings if not each.on_paper])
    callouts = list(_Finder(holes, uncut, scale, unit).callouts(drawn)) if holes else []
    stated: defaultdict[int, list[_Callout]] = defaultdict(list)
    pointed_at = {index for each in callouts for index in each.pointed}
    notes = _on_paper(wordings)
    passed_over = []
    for callout in callouts:
        where = {"text": callout.text, "x": callout.at.real, "y": callout.at.imag}
        if callout.count and callout.count > len(callout.alike):
            # On another shape, the count may be that of its own arcs.
            kind = LostHole if any(holes[at].shape == Shape.ROUND for at in callout.pointed) else Doubt
            notes.append(
                kind("drawing.callout_count", count=callout.count, drawn=len(callout.alike), **where)
            )
        if not callout.has_tolerance:
            if callout.disagrees:
                notes.append(Doubt("drawing.callout_size", drawn=holes[callout.pointed[0]].length, **where))
            continue
        # A hole with a callout of its own is not meant by another's.
        open_to_it = [index for index in callout.alike if index in callout.pointed or index not in pointed_at]
        count = len(open_to_it) if _TYPICAL.search(callout.text) else callout.count or 1
        meant = callout.alike if count == len(callout.alike) else open_to_it
        meant = meant if count >= len(meant) else callout.pointed
        if not (meant and callout.read and callout.read.band and _is_size_of(callout.read, holes[meant[0]])):
            notes.append(Doubt("drawing.tolerance_not_applied", **where))
            continue
        for index in meant:
            stated[index].append(callout)
        passed_over.append((where, open_to_it))
    for where, indices in passed_over:
        if rest := set(indices) - stated.keys():
            notes.append(Doubt("drawing.tolerance_of_one", count=len(rest), **where))

    toleranced, applied = list(holes), defaultdict(list)
    for index, (first, *others) in stated.items():
        hole, read = holes[index], first.read
        assert read and hole.shape is not None
        if any(other.read and other.read[:4] != read[:4] for other in others):
            notes.append(
                Doubt("drawing.tolerance_not_applied", text=first.text, x=hole.centre[0], y=hole.centre[1])
            )
            continue
        least = standard_hole(hole.shape, read.length, read.width, hole.radius, hole.centre, hole.angle)
        toleranced[index] = replace(least, tolerance=read.band)
        applied[first.text].append(index)
    notes += [
        Message("drawing.tolerance_applied", text=text, count=len(each)) for text, each in applied.items()
    ]
    return toleranced, _shortened(notes)


def _on_paper(wordings: list[Wording]) -> list[Message]:
    """A layout has coordinates of its own, so its callouts cannot be followed to their holes."""
    texts = [each.text for each in wordings if each.on_paper and _OF_A_HOLE.search(each.text)]
    texts = list(filter(_TOLERANCE.search, texts))
    return [Doubt("drawing.paper_callouts", text=texts[0], count=len(texts))] if texts else []


def _shortened(notes: list[Message]) -> list[Message]:
    """Lost holes first, then doubts."""
    notes = sorted(notes, key=lambda note: (not isinstance(note, LostHole), not isinstance(note, Doubt)))
    doubts = sum(isinstance(note, Doubt) for note in notes)
    if doubts <= _MOST_LISTED:
        return notes
    return [
        *notes[:_MOST_LISTED],
        Doubt("drawing.more_callouts", count=doubts - _MOST_LISTED),
        *notes[doubts:],
    ]


def _joined(wordings: list[Wording]) -> list[Wording]:
    """Each note about a hole with the tip of its leader, and with any tolerance that stands beside it."""
    tips: dict[str | None, tuple[complex, ...]]
    tips = {each.note: each.touches for each in wordings if each.note and not each.text}
    notes = [
        each._replace(touches=tips.get(each.note, ()))
        for each in wordings
        if each.height and (each.note in tips or _OF_A_HOLE.search(each.text))
    ]
    pieces = [each for each in wordings if each.height and _ONLY_TOLERANCE.fullmatch(each.text)]
    if notes and pieces:
        of_notes, of_pieces = (as_rows(np.array([each.at for each in some])) for some in (notes, pieces))
        for piece, distance, index in zip(pieces, *KDTree(of_notes).query(of_pieces), strict=True):
            note = notes[index]
            # Nearness is no proof. The parser cannot read past the dots, so the tolerance is questioned.
            if distance <= (len(note.text) + _BESIDE) * note.height:
                notes[index] = note._replace(text=f"{note.text} … {piece.text}")
    return [each for each in wordings if each.text and not each.height] + notes


@lru_cache(maxsize=4096)
def _readings(text: str, unit: str) -> tuple[written.Hole | None, written.Hole | None]:
    """What all the words say, and the size without its tolerance that the first of them give."""
    notation, whole, nominal = Notation(None, bool(re.search(r"\d,\d", text)), unit), None, None
    breaks = [found.start() for found in _BREAK.finditer(text)]
    for end in (*breaks[:_MOST_WORDS], len(text)):
        whole = None
        with suppress(InputError):
            whole = written.read_hole(text[:end], notation)
            nominal = nominal if whole.band or whole.fit else whole
    return whole, nominal


def _is_size_of(read: written.Hole, hole: Hole) -> bool:
    """One tolerance holds for all of a hole's sides, so all of them must be written."""
    sides = 1 if hole.shape == Shape.ROUND else 2
    return hole.shape is not None and read.sizes == sides and read.shape in (None, hole.shape)


class _Finder:
    """Finds the holes that words are about: those that they point at, or else those of the size named."""

    def __init__(self, holes: list[Hole], uncut: list[Hole], scale: float, unit: str) -> None:
        self._holes, self._scale, self._unit = len(holes), scale, unit
        self._sizes = np.array([(each.length, each.width) for each in holes + uncut])
        self._edges = shapely.STRtree([shapely.LinearRing(each.contour) for each in holes + uncut])

    def callouts(self, wordings: list[Wording]) -> Iterator[_Callout]:
        sides: defaultdict[int, list[Wording]] = defaultdict(list)
        for wording in wordings:
            touched = self._touched(wording)
            if touched is not None and len(wording.touches) == 2 and np.ptp(self._sizes[touched]):
                sides[touched].append(wording)
            elif touched is not None or _OF_A_HOLE.search(wording.text):
                yield from self._callout(wording, touched)
        for touched, (first, *others) in sides.items():
            text = " x ".join(each.text for each in (first, *others))
            yield from self._callout(first._replace(text=text), touched)

    def _touched(self, wording: Wording) -> int | None:
        if not wording.touches:
            return None
        points = as_points([point * self._scale for point in wording.touches])
        edges, hits = np.unique(self._edges.query(points, "dwithin", _ON_EDGE)[1], return_counts=True)
        return next(iter(edges[hits == len(points)].tolist()), None)

    def _named(self, read: written.Hole | None, nominal: written.Hole | None) -> list[int]:
        """The contours that are drawn at the nominal size, or within the limits."""
        named = np.zeros(len(self._sizes), dtype=bool)
        for size in filter(None, (read, nominal)):
            over = self._sizes - (size.length, size.width)
            named |= ((over >= -_SAME_SIZE) & (over <= size.band + _SAME_SIZE)).all(axis=1)
        return list(np.flatnonzero(named).tolist())

    def _callout(self, wording: Wording, touched: int | None) -> Iterator[_Callout]:
        if touched is not None and touched >= self._holes:
            return
        text = wording.text
        read, nominal = _readings(text, self._unit)
        # A dimension may show another unit than the lines are drawn in.
        for unit in ("mm", "inch") if touched is not None else ():
            if touched not in self._named(read, nominal) and touched in self._named(*_readings(text, unit)):
                read, nominal = _readings(text, unit)
        named = self._named(read, nominal)
        if touched is None and named and min(named) >= self._holes:
            return
        disagrees = False
        if touched is None:
            # A note that fits holes of several sizes surely belongs to none.
            alike = [index for index in named if index < self._holes]
            read = read if len(np.unique(self._sizes[alike], axis=0)) == 1 else None
        else:
            alike = np.flatnonzero((self._sizes[: self._holes] == self._sizes[touched]).all(axis=1)).tolist()
            # A dimension's two ends are weighed with the drawing's scale, and a counterbore is not pierced.
            if read and read.shape == Shape.ROUND and len(wording.touches) == 1 and touched not in named:
                off = np.abs(self._sizes[touched] - read.length).min()
                is_uncut = max(named, default=0) >= self._holes
                disagrees = not is_uncut and off > _ROUNDING.get(self._unit, _ROUNDING["mm"])
            read = read if touched in named else None
        counted = _COUNT.match(text)
        counts = [each.quantity for each in (read, nominal) if each] + [
            int(counted[1] or counted[2]) if counted else None
        ]
        pointed = [] if touched is None else [touched]
        count = next(filter(None, counts), None)
        yield _Callout(text, wording.at * self._scale, read, pointed, alike, count, disagrees)
