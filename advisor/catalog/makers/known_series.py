"""Series that we know by their code alone, from `catalog/known_series.csv`."""

from functools import cache

from advisor.bundled_tables import load_table
from advisor.catalog.punch_spec import CodeMeaning
from advisor.model.punches import Style


@cache
def families_of(maker: str) -> dict[str, CodeMeaning]:
    """A code without its shape letter → what it means."""
    table = load_table("catalog/known_series.csv", key=["maker", "families"])
    rows = table[["maker", "families", "form", "kind", "style", "traits", "verified"]].to_numpy()
    return {
        family: CodeMeaning(
            kind,
            Style.__members__.get(style.upper()),
            None,
            verified == "yes",
            form == "inch",
            **dict.fromkeys(traits.split(), True),
        )
        for whose, families, form, kind, style, traits, verified in rows
        if whose == maker
        for family in families.split()
    }
