"""The piercing jobs of a drawing's holes, read as a typed hole would be so that both get one answer."""

from dataclasses import replace

import numpy as np

from advisor.die.job import DieJob
from advisor.intake.jobs.reader import only_job, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.table import Cell, Table, TableColumn
from advisor.intake.values.holes import HOLE
from advisor.model.arrays import objects
from advisor.model.jobs import ANY
from advisor.model.part import Hole, Part
from advisor.model.shapes import Shape
from advisor.model.tip import Contour
from advisor.shop.shop import Shop

# Stands for a special while the rest of its job is read.
_ANY_HOLE = "1 mm"


def _as_text(hole: Hole) -> str:
    if hole.shape is None:
        return _ANY_HOLE
    sizes = f"{hole.length:.3f}" if hole.shape == Shape.ROUND else f"{hole.length:.3f}x{hole.width:.3f}"
    return f"{sizes} R{hole.radius:.3f}" if hole.shape == Shape.ROUNDED else sizes


def drawn_jobs(part: Part, given: Entries, shop: Shop) -> DieJob:
    """Holes are numbered from 1. One beyond the sizes that a job can have is a special."""
    only_job(read_jobs(Rows(None, replace(given, values={**given.values, "hole": _ANY_HOLE})), shop))
    holes = [
        h if HOLE.holds(h.length) and HOLE.holds(h.width) else replace(h, shape=None) for h in part.holes
    ]
    cells: dict[str, list[Cell]] = {
        "hole": [_as_text(hole) for hole in holes],
        "shape": [None if hole.shape is None else hole.shape.word for hole in holes],
    }
    columns = {name: TableColumn(name, "", own, "mm") for name, own in cells.items()}
    table = Table("", None, 0, list(range(1, len(holes) + 1)), columns, decimal_comma=False)
    jobs = read_jobs(Rows(table, given), shop)
    special = np.array([hole.shape is None for hole in holes])
    length, width = np.round([(hole.length, hole.width) for hole in holes], 2).T
    sizes = {"shape": ANY, "hole": length, "tip": length, "hole_width": width, "tip_width": width}
    jobs = jobs.but(**{name: np.where(special, size, getattr(jobs, name)) for name, size in sizes.items()})
    contours = [Contour(hole.contour, hole.width) if hole.shape is None else None for hole in holes]
    jobs = jobs.but(contour=objects(contours))
    return DieJob(replace(part, holes=tuple(holes)), jobs, jobs.take([]))
