"""Answers as a DataFrame for programs: fixed column names, and always mm, N and MPa."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from advisor.checks import FIRST_CHECKS, NEWER_CHECKS
from advisor.checks.check import Check
from advisor.checks.rating import Verdict
from advisor.export.job_list.result_columns import (
    caution_cells,
    life_extrapolated,
    problem_text,
    remedy_texts,
)
from advisor.language.voice import Voice
from advisor.model.arrays import Index, Mask
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.selection.results import Results, Status


def results_frame(results: Results, voice: Voice) -> pd.DataFrame:
    """The punch and its checks are blank where nothing fits; `nearest` names the closest."""
    jobs, p, r, has = results.jobs, results.punches, results.ratings, results.has_punch

    def words(choices: list[str], codes: Index, shown: Mask) -> Any:
        return np.where(shown, np.array(choices, object)[codes], np.array(None))

    def own(values: Any) -> Any:
        return np.where(has, values, np.nan)

    def verdicts(checks: Sequence[Check]) -> Iterator[tuple[str, Any]]:
        for name in (check.name for check in checks):
            yield f"{name}_verdict", words([each.word for each in Verdict], r[name].verdict, has)
            yield f"{name}_utilisation", own(r[name].used)

    steels = list(results.shop.steels.name)
    problems, remedies = np.full((2, len(results)), None)
    for row in np.flatnonzero(~results.ok).tolist():
        problems[row] = problem_text(results, row, voice)
    for row in results.remedies_by_row:
        remedies[row] = " ".join(remedy_texts(results, None, row, voice))
    life = np.floor(np.minimum(r.life * (1 + 1e-9), results.shop.rules["most_shots"]))
    columns = {
        "id": jobs.id,
        "status": words([status.word for status in Status], results.status, np.array(True)),
        "part_number": np.where(has, p.part_number, np.array(None)),
        "steel": words(steels, p.steel, has),
        "style": words([style.word for style in Style], p.style, has),
        "shape": words([shape.word for shape in Shape], jobs.shape, jobs.valid),
        **{f"{n}_mm": own(getattr(p, n)) for n in ("tip", "tip_width", "tip_length", "shank", "length")},
        "price": own(p.price),
        "cost_index": own(p.cost_index),
        "thickness_mm": jobs.thickness,
        "shear_mpa": jobs.shear,
        "force_n": results.force,
        "life_shots": own(life),
        "life_extrapolated": has & life_extrapolated(results),
        "weakest": np.where(has, r.weakest, np.array(None)),
        **dict(verdicts(FIRST_CHECKS)),
        "nearest": np.where(results.no_fit, p.part_number, np.array(None)),
        "nearest_life_shots": np.where(results.no_fit, life, np.nan),
        "error": np.where(jobs.valid, np.array(None), problems),
        "problem": problems,
        "remedies": remedies,
        "cautions": caution_cells(results, voice),
        "marginal": has & r.marginal,
        "advised": results.advised.part_number,
        "advised_steel": words(steels, results.advised.steel, results.advised.present),
        "advised_cost_index": results.advised.cost_index,
        **dict(verdicts(NEWER_CHECKS)),
    }
    return pd.DataFrame(columns)
