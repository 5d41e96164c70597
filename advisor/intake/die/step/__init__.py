"""The flat pattern of a part, from its STEP model."""

import re
from dataclasses import dataclass
from functools import lru_cache

from advisor.intake.die.child import read_in_child
from advisor.intake.table import Upload
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.part import Part

K_FACTOR = 0.44
SUFFIXES = (".step", ".stp")
_OPENS_AS_STEP = re.compile(rb"(?:\xef\xbb\xbf)?(?>\s+|/\*.*?\*/)*+ISO-10303-21\s*;", re.DOTALL)


@dataclass(frozen=True)
class Model:
    part: Part
    notices: list[Message]
    # What each solid that is a sheet looks like, by its number in the file.
    sheets: dict[int, Message]
    # Why the part is empty, when another solid may do.
    refusal: InputError | None = None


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
        return Model(Part(()), [], {}, error)


def survey_model(upload: Upload, k_factor: float | None = None, solid: int | None = None) -> Model:
    """`solid` counts from 1. With none, the file's only sheet is read."""
    return _surveyed(upload.data, K_FACTOR if k_factor is None else k_factor, solid)


def read_model(upload: Upload, k_factor: float | None, solid: int | None) -> tuple[Part, list[Message]]:
    model = survey_model(upload, k_factor, solid)
    if model.refusal:
        raise model.refusal.at(Message("common.file", file=upload.name))
    return model.part, list(model.notices)
