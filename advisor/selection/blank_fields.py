"""The "assumed" lines that the table of job fields declares."""

from advisor.language.remark import Remark
from advisor.model.arrays import Mask
from advisor.model.fields import FIELDS
from advisor.model.jobs import Jobs


def blank_field_remarks(jobs: Jobs, rows: Mask) -> list[Remark]:
    return [
        Remark(field.assumed, rows & ~jobs.gave(name), {name: getattr(jobs, field.attribute)})
        for name, field in FIELDS.items()
        if field.assumed
    ]
