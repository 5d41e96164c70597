"""The "assumed" lines on how the sheet's and the steel's tables were read."""

from typing import TYPE_CHECKING

import numpy as np

from advisor.language.remark import Remark, remark
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Mask
from advisor.model.jobs import Basis, Jobs
from advisor.shop.clearances import finish_rows
from advisor.shop.sheet_grades import clearance_share

if TYPE_CHECKING:
    from advisor.selection.results import Results


def table_remarks(results: "Results", has_job: Mask) -> list[Remark]:
    jobs, steels, ratio = results.jobs, results.shop.steels, results.shop.rules["shear_ratio"]
    shear_listed = ~results.of_sheet(lambda sheet: sheet.from_tensile).astype(bool)
    share, steel = (jobs.clearance / jobs.thickness).round(6), results.punches.steel
    unverified = np.array([not each.verified for each in steels.rows])
    return [
        remark(
            "shop.matching_tensile",
            has_job
            & (jobs.basis == Basis.TABLE)
            & shear_listed
            & np.isclose(ratio * jobs.tensile, jobs.shear),
            tensile=jobs.tensile,
            ratio=ratio,
        ),
        remark(
            "shop.clearance_by_strength",
            has_job & ~jobs.gave("clearance") & ~jobs.sheet.astype(bool) & (share > clearance_share("other")),
            share=share * 100,
        ),
        *_finish_remarks(jobs, has_job & jobs.gave("clearance"), ratio),
        remark(
            "shop.modulus_unverified",
            has_job & results.punches.present & unverified[steel],
            steel=steels.name[steel],
            modulus=steels.modulus[steel],
        ),
    ]


def _finish_remarks(jobs: Jobs, given: Mask, shear_ratio: float) -> list[Remark]:
    """Where the clearance is the table's for a finish."""
    if not given.any():
        return []
    tensile = np.where(np.isnan(jobs.tensile), jobs.shear / shear_ratio, jobs.tensile)
    named = jobs.sheet.astype(bool)
    return [
        remark(
            "shop.finish",
            given & rows & (np.abs(share * jobs.thickness - jobs.clearance) < HAIR),
            share=share * 100,
            finish=Message(f"shop.finish_{finish}"),
            sheet=Message(sheet),
        )
        for finish, share in finish_rows(jobs.sheet, tensile).items()
        for rows, sheet in ((named, "shop.this_sheet"), (~named, "shop.steel_this_strong"))
    ]
