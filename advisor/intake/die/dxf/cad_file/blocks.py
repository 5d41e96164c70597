"""Block references: where they put their contents, and whether they can be expanded at all."""

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert
from ezdxf.layouts.blocklayout import BlockLayout

from advisor.intake.die.dxf.cad_file.layers import readable
from advisor.intake.die.dxf.geometry.curves import faces_down
from advisor.intake.die.dxf.geometry.plane import Stroke
from advisor.language.errors import InputError

MOST_ENTITIES = 100_000
MOST_DEPTH = 50


@dataclass(frozen=True)
class Placement:
    """Where a block's origin and unit axes land. Points go through it, so uneven scales distort truly."""

    origin: complex = 0j
    x_axis: complex = 1 + 0j
    y_axis: complex = 1j

    def of(self, points: Stroke) -> Stroke:
        return np.asarray(self.origin + points.real * self.x_axis + points.imag * self.y_axis)

    def direction(self, vector: complex) -> complex:
        return vector.real * self.x_axis + vector.imag * self.y_axis


def block_of(reference: Insert) -> BlockLayout:
    block = reference.block()
    if block is None:
        raise InputError("drawing.missing_block", block=readable(reference.dxf.name or ""))
    return block


def _grid(reference: Insert) -> tuple[int, int]:
    dxf = reference.dxf
    rows, columns = dxf.row_count if dxf.row_spacing else 1, dxf.column_count if dxf.column_spacing else 1
    return max(rows, 1), max(columns, 1)


def placements(reference: Insert, outer: Placement) -> Iterator[Placement]:
    """One for an INSERT, and one for each cell of a MINSERT, whose grid is turned but not scaled."""
    dxf, down = reference.dxf, faces_down(reference)
    x_axis, y_axis, _, origin = (complex(row[0], row[1]) for row in reference.matrix44().rows())
    turn = cmath.exp(1j * math.radians(dxf.rotation))
    rows, columns = _grid(reference)
    axes = outer.direction(x_axis), outer.direction(y_axis)
    for row in range(rows):
        for column in range(columns):
            offset = complex(column * dxf.column_spacing, row * dxf.row_spacing) * turn
            cell = origin + (-offset.conjugate() if down else offset)
            yield Placement(outer.origin + outer.direction(cell), *axes)


def check_expansion(entities: Iterable[DXFEntity]) -> None:
    """Count what the blocks would expand to, visiting each once, before any is expanded."""
    known: dict[str, tuple[int, int]] = {}

    def measure(contents: Iterable[DXFEntity], path: tuple[str, ...]) -> tuple[int, int]:
        count = depth = 0
        for entity in contents:
            count += 1
            if isinstance(entity, Insert):
                block = block_of(entity)
                if block.name in path:
                    raise InputError("drawing.endless_block", block=readable(block.name))
                if block.name not in known and len(path) < MOST_DEPTH:
                    known[block.name] = measure(block, (*path, block.name))
                inner_count, inner_depth = known.get(block.name, (0, 0))
                depth = max(depth, inner_depth + 1)
                if len(path) + depth > MOST_DEPTH:
                    raise InputError("drawing.deep_blocks", limit=MOST_DEPTH)
                count += math.prod(_grid(entity)) * max(inner_count, 1)
            if count > MOST_ENTITIES:
                raise InputError("drawing.too_many_entities", limit=MOST_ENTITIES)
        return count, depth

    measure(entities, ())
