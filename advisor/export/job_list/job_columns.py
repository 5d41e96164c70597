"""The jobs as they were understood, in columns that can be read back in as a job sheet."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from advisor.export.blocks import Column
from advisor.export.cells import listed
from advisor.language.voice import Voice
from advisor.model.arrays import Array
from advisor.model.fields import FIELDS, JOB_FIELDS, LIST_FIELDS
from advisor.model.jobs import Jobs
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop

_ALWAYS = ("material", "thickness", "hole", "shots", "guided", "quantity")
_OUTLINE = {"hole", "shape", "radius"}


def with_unit(label: str, kind: str, voice: Voice) -> str:
    return f"{label} ({voice.unit(kind)[0]})"


def field_header(name: str, voice: Voice) -> str:
    label, measure = voice(f"field.{name}"), name in FIELDS and FIELDS[name].measure
    return with_unit(label, measure, voice) if measure else label


def choice_words(name: str, voice: Voice) -> list[str]:
    """A field's choices, in the order of their codes, as a user of this language would type them."""
    field = FIELDS[name]
    if voice.language == "en" or not field.choice_label.startswith("words."):
        return list(field.choices)
    return [voice(field.label_of(word)) for word in field.choices]


def job_columns(
    jobs: Jobs, typed: Mapping[str, Sequence[Any]], shop: Shop, voice: Voice
) -> dict[str, Column]:
    """By field. `typed` holds the user's own cells. One that could not be read is shown as typed and marked
    "(?)", so that under our header's unit it cannot turn into a valid but different value.
    """
    names = [name for name in LIST_FIELDS if name in _ALWAYS or name in typed or jobs.gave(name).any()]
    names = [
        name for name in JOB_FIELDS if name in names or (name == "shape" and (jobs.shape > Shape.ROUND).any())
    ]
    cells = {name: _understood(jobs, name, shop, voice) for name in names}
    given = {name: jobs.gave(name) for name in names}
    for row in np.flatnonzero(~jobs.valid).tolist():
        faulted = {error.field for error in jobs.error[row]}
        faulted |= _OUTLINE if faulted & _OUTLINE else set()
        for name in names:
            own = typed[name][row] if name in typed else None
            if name in faulted or (cells[name][row] is None and given[name][row] and name != "radius"):
                cells[name][row] = (
                    None if own is None else f"{own:.10g} (?)" if isinstance(own, float) else f"{own} (?)"
                )
    length = "0.0###" if voice.units == "inch" else "0.0##"
    formats = {"count": "#,##0", "stress": "#,##0.0", "length": length, "gap": length}
    return {
        name: Column(field_header(name, voice), cells[name], formats.get(FIELDS[name].kind)) for name in names
    }


def _converted(values: Array, kind: str, voice: Voice) -> Array:
    return np.round(values / voice.unit(kind)[1], 9)


def _understood(jobs: Jobs, name: str, shop: Shop, voice: Voice) -> list[Any]:
    field, shown = FIELDS[name], jobs.gave(name)
    values = getattr(jobs, field.attribute)
    if name == "hole":
        return _holes(jobs, voice)
    if name == "radius":
        return [None] * len(jobs)  # it stands in the hole's text
    if field.measure:
        return listed(_converted(values, field.measure, voice), shown)
    if name in ("material", "temper"):
        return listed(values)
    if name == "shape":
        shown = jobs.gave("hole") & (jobs.shape >= 0)
    elif name in _ALWAYS:
        shown = shown | (name == "quantity") | ~np.isnan(jobs.thickness)
    if field.kind == "yes_no":
        values = np.array([voice("common.no"), voice("common.yes")], object)[values.astype(int)]
    elif field.kind == "choice":
        words = shop.steels.name if name == "steel" else choice_words(name, voice)
        values = np.array(words, object)[values.astype(int)]
    elif field.kind == "count":
        values = np.nan_to_num(values).astype(np.int64)
    return listed(values, shown)


def _holes(jobs: Jobs, voice: Voice) -> list[Any]:
    """A number where that says it all, else text."""
    sizes = (jobs.hole, jobs.hole + jobs.band, jobs.hole_width, jobs.hole_width + jobs.band, jobs.radius)
    converted = np.array([_converted(size, "length", voice) for size in sizes])
    cells = listed(converted[0], jobs.gave("hole"))
    rows = np.flatnonzero(jobs.gave("hole") & ((jobs.shape != Shape.ROUND) | (jobs.band > 0)))
    for row, shaped, (low, high, width, widest, radius) in zip(
        rows.tolist(), jobs.shape[rows].tolist(), converted.T[rows].tolist(), strict=True
    ):
        text = f"{low:.10g}..{high:.10g}" if high > low else f"{low:.10g}"
        if shaped:
            text += f" x {width:.10g}..{widest:.10g}" if high > low else f" x {width:.10g}"
        cells[row] = f"{text} R{radius:.10g}" if radius else text
    return cells
