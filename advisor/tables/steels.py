"""Tool steels. A steel is its row number in `data/tool_steels.csv`."""

from dataclasses import dataclass
from functools import cache

from advisor.language.errors import InputError
from advisor.model.arrays import Array, Columns, Objects
from advisor.tables.bundled import in_mpa, load_table, require
from advisor.tables.words import name_key, restored_number

_FILE = "data/tool_steels.csv"


@dataclass(frozen=True)
class Steels(Columns):
    name: Objects
    kind: Objects  # tool, high_speed, powder or carbide
    modulus: Array
    curve_of: Objects  # the steel whose curve stands in until this one has its own
    other_names: Objects
    source: Objects


@cache
def steels() -> Steels:
    table = load_table(_FILE, numbers=["modulus"], key=["steel"])
    modulus = in_mpa(_FILE, table, "modulus")
    require(_FILE, "modulus", modulus > 0)
    name, kind, curve_of, names, source = table[["steel", "kind", "curve_of", "names", "source"]].to_numpy().T
    return Steels(name, kind, modulus, curve_of, names, source)


@cache
def _by_key() -> dict[str, int]:
    table = steels()
    return {
        name_key(name): steel
        for steel in range(len(table))
        for name in (table.name[steel], *table.other_names[steel].split("|"))
    }


def is_steel(name: str) -> bool:
    return restored_number(name_key(name)) in _by_key()


def find_steel(name: str) -> int:
    """
    >>> steels().name[find_steel("1.2379")]
    'SKD11'
    """
    if not is_steel(name):
        raise InputError("values.steel_unknown", value=name, steels=list(steels().name))
    return _by_key()[restored_number(name_key(name))]
