"""The holes and outlines of a part, from its DXF drawing."""

from collections.abc import Sequence
from typing import Literal

from advisor.intake.die.dxf.signature import is_dxf
from advisor.intake.table import Upload
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.part import Part

__all__ = ["is_dxf", "read_drawing"]


def read_drawing(
    upload: Upload, layers: Sequence[str] = (), drawing_units: Literal["mm", "inch"] | None = None
) -> tuple[Part, list[Message]]:
    """The part, and what was assumed, ignored or doubtful. The first message says which unit was used.

    `layers` names the only layers to read, and `drawing_units` overrides the file's header.
    Raises `InputError` for a file that cannot be used.
    """
    # Imported here so that `is_dxf` does not cost the loading of ezdxf and shapely.
    from advisor.intake.die.dxf.reader import read_part

    try:
        return read_part(upload.data, layers, drawing_units)
    except InputError as error:
        raise error.at(Message("common.file", file=upload.name)) from error
