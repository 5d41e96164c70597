"""The calculators' constants, from `data/calculator_rules.csv`."""

from advisor.tables.bundled import rules


def calculator_rule(name: str) -> float:
    return rules("data/calculator_rules.csv")[name].value
