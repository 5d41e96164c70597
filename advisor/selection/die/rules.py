"""The constants of a whole die, from `data/die_rules.csv`."""

from functools import cache

from advisor.tables.bundled import load_table


@cache
def _rules() -> dict[str, tuple[float, str]]:
    table = load_table("data/die_rules.csv", numbers=["value"], key=["name"])
    return dict(zip(table["name"], zip(table["value"], table["source"], strict=True), strict=True))


def die_rule(name: str) -> float:
    return float(_rules()[name][0])


def die_rule_source(name: str) -> str:
    return _rules()[name][1]
