"""The calculators' constants, from `data/calculator_rules.csv`."""

from advisor.bundled_tables import rule_table


def calculator_rule(name: str) -> float:
    return rule_table("data/calculator_rules.csv")[name][0]
