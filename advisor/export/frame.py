"""Answers as a DataFrame for programs: fixed column names, and always mm, N and MPa."""

from typing import Any

import numpy as np
import pandas as pd

from advisor.export.result_columns import caution_cells, life_extrapolated, problem_text, remedy_text
from advisor.language.voice import Voice
from advisor.model.arrays import Index, Mask
from advisor.model.punches import CHECKS, Style, Verdict
from advisor.model.shapes import Shape
from advisor.selection.answers import Answers, Status
from advisor.tables.bundled import rule
from advisor.tables.steels import steels


def answers_frame(answers: Answers, voice: Voice) -> pd.DataFrame:
    """The punch and its checks are blank where nothing fits; `nearest` names the closest."""
    jobs, p, r, has = answers.jobs, answers.punches, answers.ratings, answers.has_punch
    no_fit = answers.status == Status.NO_FIT

    def words(choices: list[str], codes: Index, shown: Mask) -> Any:
        return np.where(shown, np.array(choices, object)[codes], np.array(None))

    def own(values: Any) -> Any:
        return np.where(has, values, np.nan)

    problems, remedies = np.full((2, len(answers)), None)
    for row in np.flatnonzero(answers.status != Status.OK).tolist():
        problems[row] = problem_text(answers, row, voice)
    for row in answers.remedies_by_row:
        remedies[row] = remedy_text(answers, None, row, voice)
    life = np.floor(np.minimum(r.life * (1 + 1e-9), rule("most_shots")))
    columns = {
        "id": jobs.id,
        "status": words([status.word for status in Status], answers.status, np.array(True)),
        "part_number": np.where(has, p.part_number, np.array(None)),
        "steel": words(list(steels().name), p.steel, has),
        "style": words([style.word for style in Style], p.style, has),
        "shape": words([shape.word for shape in Shape], jobs.shape, jobs.valid),
        **{
            f"{name}_mm": own(getattr(p, name))
            for name in ("tip", "tip_width", "tip_length", "shank", "length")
        },
        "price": own(p.price),
        "cost_index": own(p.cost_index),
        "thickness_mm": jobs.thickness,
        "shear_mpa": jobs.shear,
        "force_n": answers.force,
        "life_shots": own(life),
        "life_extrapolated": has & life_extrapolated(answers),
        "weakest": words(list(CHECKS), r.weakest, has),
    }
    for name, verdict, used in zip(CHECKS, r.verdicts, r.used, strict=True):
        columns[f"{name}_verdict"] = words([each.word for each in Verdict], verdict, has)
        columns[f"{name}_utilisation"] = own(used)
    columns |= {
        "nearest": np.where(no_fit, p.part_number, np.array(None)),
        "nearest_life_shots": np.where(no_fit, life, np.nan),
        "error": np.where(jobs.valid, np.array(None), problems),
        "problem": problems,
        "remedies": remedies,
        "cautions": caution_cells(answers, voice),
    }
    return pd.DataFrame(columns)
