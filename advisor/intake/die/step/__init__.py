"""The flat pattern of a part, from its STEP model."""

import re
from dataclasses import dataclass
from functools import lru_cache
from math import inf
from time import monotonic

from advisor.intake.die.child import read_in_child
from advisor.intake.table import Upload
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.part import Part

K_FACTOR = 0.44
SUFFIXES = (".step", ".stp")
# The computer may be to blame for these and not the file, so they hold only while one screen is drawn.
_PASSING = ("too_slow", "not_started", "crashed", "not_installed", "not_loaded")
_PASSING_SECONDS = 3
_OPENS_AS_STEP = re.compile(rb"(?:\xef\xbb\xbf)?(?>\s+|/\*.*?\*/)*+ISO-10303-21\s*;", re.DOTALL)


@dataclass(frozen=True)
class Model:
    part: Part
    notices: list[Message]
    # What each solid that is a sheet looks like, by its number in the file.
    sheets: dict[int, Message]
    # Why the part is empty, when another solid may do.
    refusal: InputError | None = None
    # When the file is worth another try, by the monotonic clock.
    expires: float = inf


def is_step(upload: Upload) -> bool:
    return upload.name.lower().endswith(SUFFIXES) or bool(_OPENS_AS_STEP.match(upload.data))


def _in_child(data: bytes, k_factor: float, solid: int | None) -> Model:
    try:
        import OCP  # noqa: F401
    except ModuleNotFoundError:
        raise InputError("model.not_installed") from None
    except (ImportError, OSError) as error:
        raise InputError("model.not_loaded", cause=str(error)) from None
    from advisor.intake.die.step.reader import read_solids

    return read_solids(data, k_factor, solid)


@lru_cache(maxsize=2)  # the page asks again to draw its screen, and a hang must not be waited for twice
def _surveyed(data: bytes, k_factor: float, solid: int | None) -> Model:
    try:
        if not _OPENS_AS_STEP.match(data):
            raise InputError("model.not_step")
        return read_in_child(_in_child, data.removeprefix(b"\xef\xbb\xbf"), k_factor, solid)
    except InputError as error:
        expires = monotonic() + _PASSING_SECONDS if error.reason.code in _PASSING else inf
        return Model(Part(()), [], {}, error, expires)


def survey_model(upload: Upload, k_factor: float | None = None, solid: int | None = None) -> Model:
    """`solid` counts from 1. With none, the file's only sheet is read."""
    asked = upload.data, K_FACTOR if k_factor is None else k_factor, solid
    if _surveyed(*asked).expires < monotonic():
        _surveyed.cache_clear()
    return _surveyed(*asked)


def read_model(upload: Upload, k_factor: float | None, solid: int | None) -> tuple[Part, list[Message]]:
    model = survey_model(upload, k_factor, solid)
    if model.refusal:
        raise model.refusal.at(Message("common.file", file=upload.name))
    return model.part, list(model.notices)
