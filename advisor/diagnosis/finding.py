"""Whether the strength figures explain a failure."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from advisor.checks.rating import Verdict
from advisor.diagnosis.causes import Cause, die_causes
from advisor.diagnosis.replacements import Replacement, longest_in_same_shank, replacements
from advisor.resources import word_list
from advisor.selection.results import Results


class Symptom(NamedTuple):
    name: str
    check: str  # the fatigue check of the place that broke, if one did
    outcome: str  # in the breakage log
    words: tuple[str, ...]

    @property
    def label(self) -> str:
        return f"diagnose.symptom_{self.name.replace('-', '_')}"


def symptoms() -> list[Symptom]:
    return [
        Symptom(row["symptom"], row["check"], row["outcome"], tuple(row["words"].split("|")))
        for row in word_list("failure_symptoms.csv")
    ]


@dataclass(frozen=True)
class Finding:
    symptom: Symptom
    after: float | None
    predicted: float | None  # as shown: two digits, and no more than the most shots claimed
    # fatigue or buckling, which explain it; else in_die, unrated or not_modelled.
    verdict: str
    causes: list[Cause]
    wanted: float  # the life that `lasting` were chosen for
    shortfall: float  # how many times its real life the failed punch was predicted to last; at least 1
    lasting: list[Replacement]
    second_best: Replacement | None  # where none would last

    @property
    def explained(self) -> bool:
        return self.verdict in ("fatigue", "buckling")


def diagnose(results: Results, symptom: Symptom, after: float | None) -> Finding:
    """For one rated punch. `after` is needed where something broke."""
    ratings, rules = results.ratings, results.shop.rules
    life = ratings[symptom.check].life[0] if symptom.check else np.nan
    predicted = None if np.isnan(life) else float(results.shop.curves.shown_life(life))
    reach = rules["explained_life_factor"] * (after or 0)
    figures = []
    if symptom.name in ("bent", "tip-broke") and ratings["buckling"].verdict[0] == Verdict.FAIL:
        figures.append(Cause("buckling"))
    if predicted is not None and predicted <= reach and predicted < rules["most_shots"]:
        figures.insert(0, Cause(f"{symptom.check}_fatigue"))

    if figures:
        verdict = "buckling" if figures[0].code == "buckling" else "fatigue"
    elif symptom.check and predicted is None:
        verdict = "unrated"
    else:
        verdict = "in_die" if symptom.check or symptom.name == "bent" else "not_modelled"
    in_die = [cause for cause in die_causes(symptom.name, results) if cause.sign or not figures]

    wanted, shortfall = float(results.jobs.shots[0]), 1.0
    if verdict == "fatigue" and after:
        # A punch that reached the wanted life is asked about because more is wanted of it.
        wanted, shortfall = (wanted if wanted > after else 2 * after), max(life / after, 1.0)
    too_weak = bool(figures or ratings.fails[0])
    lasting = replacements(results, wanted, shortfall) if too_weak else []
    second_best = longest_in_same_shank(results) if too_weak and not lasting else None
    causes = [*figures, *in_die]
    return Finding(symptom, after, predicted, verdict, causes, wanted, shortfall, lasting, second_best)
