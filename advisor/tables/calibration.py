"""The thresholds of calibration, and the words for what became of a punch."""

from functools import cache

from advisor.tables.bundled import load_table, rules
from advisor.tables.words import name_key


def threshold(name: str) -> float:
    return rules("data/calibration_rules.csv")[name].value


@cache
def outcome_words() -> dict[str, str]:
    """Name key → outcome."""
    table = load_table("data/outcomes.csv", key=["outcome"])
    return {
        name_key(word): outcome
        for outcome, words in zip(table["outcome"], table["words"], strict=True)
        for word in (outcome, *words.split("|"))
    }


def outcomes() -> list[str]:
    return list(dict.fromkeys(outcome_words().values()))
