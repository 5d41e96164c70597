"""The jobs as they were understood, in columns that can be read back in as a job sheet."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from advisor.export.blocks import Column
from advisor.language.voice import Voice
from advisor.language.words import choices
from advisor.model.arrays import Array, Mask, Objects
from advisor.model.fields import COUNT_FIELDS, JOB_FIELDS, LENGTH_FIELDS, STRENGTH_FIELDS, YES_NO_FIELDS
from advisor.model.jobs import Jobs
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop

_ALWAYS = ("material", "thickness", "hole", "shots", "guided", "quantity")
_OUTLINE = {"hole", "shape", "radius"}


def listed(values: Objects, shown: Mask | None = None) -> list[Any]:
    """Python values, with None where a value is NaN or not shown."""
    if values.dtype.kind == "f":
        shown = np.isfinite(values) if shown is None else shown & np.isfinite(values)
    cells = values.astype(object)
    if shown is not None:
        cells[~shown] = None
    return list(cells.tolist())


def with_unit(label: str, kind: str, voice: Voice) -> str:
    return f"{label} ({voice.unit(kind)[0]})"


def field_header(name: str, voice: Voice) -> str:
    label = voice(f"field.{name}")
    if name in (*LENGTH_FIELDS, "hole", "clearance"):
        return with_unit(label, "length", voice)
    return with_unit(label, "stress", voice) if name in STRENGTH_FIELDS else label


def choice_words(topic: str, voice: Voice) -> list[str]:
    """A field's choices, in the order of their codes, as a user of this language would type them."""
    keys = {"shape": "words.{}", "temper": "words.{}", "style": "words.{}_punch"}
    if voice.language == "en" or topic not in keys:
        return choices(topic)
    return [voice(keys[topic].format(word)) for word in choices(topic)]


def job_columns(jobs: Jobs, typed: Mapping[str, Sequence[Any]], shop: Shop, voice: Voice) -> list[Column]:
    """`typed` holds the user's own cells by field. One that could not be read is shown as typed and
    marked "(?)",
    so that under our header's unit it cannot turn into a valid but different value."""
    names = [name for name in JOB_FIELDS[1:] if name in _ALWAYS or name in typed or jobs.gave(name).any()]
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
    formats = dict.fromkeys(COUNT_FIELDS, "#,##0")
    formats |= dict.fromkeys(STRENGTH_FIELDS, "#,##0.0")
    formats |= dict.fromkeys(
        (*LENGTH_FIELDS, "hole", "clearance"), "0.0###" if voice.units == "inch" else "0.0##"
    )
    return [Column(field_header(name, voice), cells[name], formats.get(name)) for name in names]


def _converted(values: Array, kind: str, voice: Voice) -> Array:
    return np.round(values / voice.unit(kind)[1], 9)


def _understood(jobs: Jobs, name: str, shop: Shop, voice: Voice) -> list[Any]:
    given = jobs.gave(name)
    if name == "hole":
        return _holes(jobs, voice)
    if name == "radius":
        return [None] * len(jobs)  # it stands in the hole's text
    if name in (*LENGTH_FIELDS, "clearance"):
        return listed(_converted(getattr(jobs, name), "length", voice), given)
    if name in STRENGTH_FIELDS:
        return listed(_converted(getattr(jobs, name), "stress", voice), given)
    if name in YES_NO_FIELDS:
        words = np.array([voice("common.no"), voice("common.yes")], object)
        return listed(
            words[getattr(jobs, name).astype(int)], given | (name in _ALWAYS) & ~np.isnan(jobs.thickness)
        )
    coded = {
        "shape": (choice_words("shape", voice), jobs.shape),
        "style": (choice_words("style", voice), jobs.style),
        "steel": (shop.steels.name, jobs.steel),
        "located_by": (["plate", "stripper"], jobs.by_stripper),
        "safety_on": (["load", "length"], jobs.safety_on_length),
    }
    if name in coded:
        words_for, code = coded[name]
        shown = jobs.gave("hole") & (jobs.shape >= 0) if name == "shape" else given
        return listed(np.array(words_for, object)[code.astype(int)], shown)
    if name in ("material", "temper"):
        return listed(getattr(jobs, name))
    values = getattr(jobs, name)
    shown = given | (name == "quantity") | (name == "shots") & ~np.isnan(jobs.thickness)
    return listed(values if name == "safety" else np.nan_to_num(values).astype(np.int64), shown)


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
