"""TEMP"""

from advisor.shop.rules import bundled_rules


def die_rule(name: str) -> float:
    return bundled_rules()[name]


def die_rule_source(name: str) -> str:
    return bundled_rules().source(name)
