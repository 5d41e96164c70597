"""Causes of failure in the die, from `data/failure_causes.csv`. Those that the job shows a sign of lead."""

from typing import NamedTuple

from advisor.checks.job_fit import tensile_of
from advisor.checks.rating import Verdict
from advisor.checks.wear import galls, wears_first
from advisor.language.voice import Message
from advisor.model.arrays import HAIR
from advisor.model.jobs import Basis
from advisor.model.shapes import Shape
from advisor.resources import word_list
from advisor.selection.results import Results
from advisor.shop.clearances import usual_percent


class Cause(NamedTuple):
    """Its labels are `diagnose.cause_<code>`, `look_<code>` and `cure_<code>`."""

    code: str
    sign: Message | None = None  # what in this job points to it
    cure_inferred: bool = False  # its sources name the cause, but not this cure
    source: str = ""


def die_causes(symptom: str, results: Results) -> list[Cause]:
    """For one job. A cause that is rare, or impossible, without its sign is listed only with it."""
    signs = _punch_signs(results) | _sheet_signs(results)
    causes = [
        Cause(row["code"], signs.get(row["sign"]), row["cure_inferred"] == "yes", row["source"])
        for row in word_list("failure_causes.csv")
        if symptom in row["symptoms"].split("|") and (row["needs_sign"] == "no" or row["sign"] in signs)
    ]
    return sorted(causes, key=lambda cause: cause.sign is None)


def _punch_signs(results: Results) -> dict[str, Message]:
    job, punch, shop, signs = results.jobs, results.punches, results.shop, {}
    head = results.ratings["head_pressure"]
    if head.verdict[0] == Verdict.FAIL:
        signs["head_pressure"] = Message(
            "diagnose.sign_head_pressure", pressure=head.demand[0], limit=head.capacity[0]
        )
    width, length = punch.tip_width[0], punch.tip_length[0]
    if not job.guided[0] and width <= job.thickness[0] + HAIR:
        signs["slender_tip"] = Message("diagnose.sign_narrow_tip")
    elif not job.guided[0] and length >= shop.rules["slender_tip_widths"] * width - HAIR:
        signs["slender_tip"] = Message("diagnose.sign_long_tip", times=length / width)
    if punch.shape[0] in (Shape.RECTANGLE, Shape.FLATTED):
        signs["sharp_corners"] = Message("diagnose.sign_sharp_corners")
    if shop.steels.kind[punch.steel[0]] != "unknown" and wears_first(job, punch.steel, shop)[0]:
        signs["steel_short"] = Message("diagnose.sign_steel_short", steel=shop.steels.name[punch.steel[0]])
    return signs


def _sheet_signs(results: Results) -> dict[str, Message]:
    job, sheet, signs = results.jobs, results.jobs.sheet[0], {}
    if job.gave("clearance")[0]:  # the default says nothing of the real die
        low, high = (float(end[0]) for end in usual_percent(job.sheet, tensile_of(job, results.shop)))
        percent = round(100 * job.clearance[0] / job.thickness[0], 6)
        if not low <= percent <= high:
            sign = Message("diagnose.sign_clearance", percent=percent, low=low, high=high)
            signs["tight_clearance" if percent < low else "wide_clearance"] = sign
    if job.basis[0] == Basis.TABLE and sheet.lower_bound:
        signs["least_strength"] = Message("diagnose.sign_least_strength", material=sheet.name)
    if galls(job)[0]:
        signs["sticky_sheet"] = Message("diagnose.sign_sticky_sheet", material=sheet.name)
    return signs
