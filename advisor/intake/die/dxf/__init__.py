"""The holes and outlines of a part, from its DXF drawing."""

from collections.abc import Sequence

from advisor.intake.die.dxf.reading import DRAWING_UNITS, DrawnLayer, Reading, is_dxf, read_scale
from advisor.intake.table import Upload
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.part import Part

__all__ = ["DRAWING_UNITS", "DrawnLayer", "Reading", "is_dxf", "read_drawing", "read_scale", "survey_drawing"]


def survey_drawing(
    upload: Upload,
    layers: Sequence[str] = (),
    drawing_units: str | None = None,
    drawing_scale: float | None = None,
) -> Reading:
    """The part, how it was read, and the drawing's layers. An unusable file raises `InputError`.

    `layers` names the only layers to read. `drawing_units`, one of `DRAWING_UNITS`, overrides the file's
    header, and `drawing_scale` (0.5 for 1:2) its dimensions.
    """
    # Imported here so that `is_dxf` does not cost the loading of ezdxf and shapely.
    from advisor.intake.die.dxf.reader import read_part

    try:
        return read_part(upload.data, layers, drawing_units, drawing_scale)
    except InputError as error:
        raise error.at(Message("common.file", file=upload.name)) from error


def read_drawing(
    upload: Upload,
    layers: Sequence[str] = (),
    drawing_units: str | None = None,
    drawing_scale: float | None = None,
) -> tuple[Part, list[Message]]:
    """The part and the notices of `survey_drawing`. A drawing with nothing to cut is refused too."""
    reading = survey_drawing(upload, layers, drawing_units, drawing_scale)
    if reading.refusal:
        raise reading.refusal.at(Message("common.file", file=upload.name))
    return reading.part, reading.notices
