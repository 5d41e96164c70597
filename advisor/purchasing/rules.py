"""The thresholds of `data/order_rules.csv`."""

from advisor.bundled_tables import rule_table


def order_rule(name: str) -> float:
    return rule_table("data/order_rules.csv")[name][0]
