"""The calculators' constants, from `data/calculator_rules.csv`."""

from functools import cache

from advisor.tables.bundled import load_table


@cache
def calculator_rules() -> dict[str, float]:
    table = load_table("data/calculator_rules.csv", numbers=["value"], key=["name"])
    return dict(zip(table["name"], map(float, table["value"]), strict=True))
