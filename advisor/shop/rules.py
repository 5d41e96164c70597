"""The method's constants, each a row in `data/` with its source."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from advisor.bundled_tables import rule_table
from advisor.language.labels import area_labels
from advisor.language.voice import Message

_FILES = ("data/rules.csv", "data/die_rules.csv", "data/diagnosis_rules.csv")


@dataclass(frozen=True, eq=False)
class Rules:
    """The constants that a shop may replace."""

    rows: Mapping[str, tuple[float, str]]

    def __getitem__(self, name: str) -> float:
        return self.rows[name][0]

    def source(self, name: str) -> str:
        return self.rows[name][1]

    def but(self, values: Mapping[str, float], source: str) -> "Rules":
        return Rules({**self.rows, **{name: (value, source) for name, value in values.items()}})


@cache
def bundled_rules() -> Rules:
    return Rules({name: row for file in _FILES for name, row in rule_table(file).items()})


def rule_name(name: str) -> Message | str:
    """What users call it. One with no label goes by its key."""
    return Message(f"rules.{name}") if name in area_labels("en", "rules") else name


def threshold(name: str) -> float:
    """A limit on fitting and reading curves. It is fixed, so that a curve file means the same in any shop."""
    return rule_table("data/calibration_rules.csv")[name][0]


def order_rule(name: str) -> float:
    """A limit on what an order line may say. It is fixed too."""
    return rule_table("data/order_rules.csv")[name][0]
