"""The constants of a whole die, from `data/die_rules.csv`."""

from advisor.tables.bundled import rules

_FILE = "data/die_rules.csv"


def die_rule(name: str) -> float:
    return rules(_FILE)[name].value


def die_rule_source(name: str) -> str:
    return rules(_FILE)[name].source
