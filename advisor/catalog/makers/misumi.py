"""MISUMI's numbers: `[prefix-]<code><D>-<L>-P<tip>[-W<width>][-R<radius>][-alterations]`."""

import re
from functools import cache, partial

from advisor.bundled_tables import load_table, rule_table
from advisor.catalog.button_dies import button_series
from advisor.catalog.makers.spelling import LEAST_SIZE, NUMBER, families_of, hundredths, read_fields, tidied
from advisor.catalog.other_tools import other_tool
from advisor.catalog.punch_spec import CodeMeaning, Codes, Maker, PunchSpec, code_key
from advisor.catalog.sizing import Sizing
from advisor.language.errors import InputError
from advisor.model.shapes import Shape

_SIZES = re.compile(rf"-?({NUMBER})(?:-?(LCT|LMT|LC)|-?L|-)({NUMBER})(.*)")
_SHAPES = {"A": Shape.ROUND, "D": Shape.RECTANGLE, "R": Shape.ROUNDED, "E": Shape.OBLONG, "G": Shape.FLATTED}
# Family, shape and tip length.
_CODE = re.compile(rf"([A-Z]+)([{''.join(_SHAPES)}])[SLX]?")
_DOWEL_HOLE = "-C"


@cache
def sizing() -> Sizing:
    tips = load_table(
        "catalog/misumi_longest_tips.csv", numbers=["from_mm", "longest_mm"], key=["tip", "from_mm"]
    )
    rows, kinds = tips[["from_mm", "longest_mm"]].to_numpy(), tips["tip"].to_numpy()
    limits = {name: value for name, (value, _) in rule_table("catalog/misumi_rules.csv").items()}
    return Sizing(**limits, longest_tips={kind: rows[kinds == kind] for kind in set(kinds)})


@cache
def _kept_codes(place: str) -> dict[str, bool]:
    """The codes that may stand at a `prefix` or `suffix` → whether they change the head."""
    table = load_table("catalog/misumi_codes.csv", key=["code", "place"])
    rows = table[["code", "place", "changes_head"]].to_numpy()
    return {code: changes == "yes" for code, where, changes in rows if where == place}


def write(spec: PunchSpec) -> str:
    """
    >>> write(PunchSpec(MISUMI, "SHAL", 5, 60, 2, tip_length=20, bc=True))
    'SHAL5-60-P2.00-BC20'
    """
    text = f"{spec.code}{spec.shank:g}-{spec.length_code if spec.lc else ''}{spec.length:g}"
    if spec.tip is not None:
        text += f"-{'PC' if spec.pc else 'P'}{hundredths(spec.tip)}"
    if spec.width is not None:
        text += f"-{'WC' if spec.wc else 'W'}{hundredths(spec.width)}"
    if spec.radius is not None:
        text += f"-R{hundredths(spec.radius)}"
    if spec.bc:
        text += f"-BC{spec.tip_length:g}"
    return "-".join(filter(None, (spec.prefix, text, *spec.kept))) if spec.prefix or spec.kept else text


def read(typed: str, codes: Codes) -> PunchSpec | None:
    """Reads the form alone; whether the catalog offers the punch is another question.

    The catalog settles where the code ends, since a shop's codes may hold digits and dashes.
    """
    text = tidied(typed).removeprefix("MISUMI-")
    readings = []
    for cut in range(1, len(text)):
        if (sizes := _SIZES.fullmatch(text, cut)) and min(float(sizes[1]), float(sizes[3])) >= LEAST_SIZE:
            prefix, code = _prefix_and_code(text[:cut], codes)
            if listed := codes.get(code_key(code)):
                has_shank = float(sizes[1]) in listed.shanks
                readings.append(((has_shank, True, -cut), prefix, listed.spelling, sizes))
            elif re.fullmatch(r"[A-Z-]*[A-Z]", code):
                readings.append(((False, False, -cut), prefix, code, sizes))
    if not readings:
        return None
    _, prefix, code, sizes = max(readings, key=lambda reading: reading[0])
    if re.search(r"[\d.]O(?![A-Z]{2})|-O\d", sizes[0]):
        raise InputError("parts.letter_o", value=typed)
    meaning = None if code_key(code) in codes else _meaning(code)
    is_pilot = meaning is not None and meaning.kind == "pilot"
    fields = read_fields(re.sub(r"^-(?=[\d.])", "-P", sizes[4]), typed, any_radius=is_pilot)
    pc, wc = "PC" in fields, "WC" in fields
    tip, width, tip_length = (
        float(fields.pop(name)) if name in fields else None
        for name in ("PC" if pc else "P", "WC" if wc else "W", "BC")
    )
    # A pilot's R is the radius of its nose, and no size of the hole.
    radius = float(fields.pop("R")) if "R" in fields and not is_pilot else None
    shank, cut_down, length = float(sizes[1]), sizes[2], float(sizes[3])
    for name in ("LC", "LCT", "LMT"):
        if not cut_down and name in fields:  # written after the tip, as the other alterations are
            cut_down, length = name, float(fields.pop(name))
    if meaning and meaning.kind != "button_die":  # fields that we do not know stay as typed, in their order
        kept = tuple(letters + number for letters, number in fields.items())
    else:
        kept = tuple(sorted(name + (number and f"{float(number):g}") for name, number in fields.items()))
    return PunchSpec(
        *(MISUMI, code, shank, length, tip, width, radius, tip_length),
        *(bool(cut_down), pc, wc, tip_length is not None, prefix, kept),
        meaning=meaning,
        typed=text if other_tool(code) else "",  # V stands before P in a burring punch's number
        length_code=cut_down or "LC",
    )


def _meaning(code: str) -> CodeMeaning | None:
    """Of a code that is not a punch of the catalog."""
    if (series := button_series(code)) and series.maker == MISUMI.name:
        return CodeMeaning("button_die", shape=series.shape)
    if tool := other_tool(code):
        return tool
    families = families_of(MISUMI.name)
    if code in families and families[code].always_round:
        return families[code]._replace(shape=Shape.ROUND)
    found = _CODE.fullmatch(code.removesuffix(_DOWEL_HOLE))
    family = found and families.get(found[1])
    return family._replace(shape=_SHAPES[found[2]]) if found and family else None


def _prefix_and_code(head: str, codes: Codes) -> tuple[str, str]:
    prefix, _, rest = head.partition("-")
    if rest and prefix in _kept_codes("prefix") and (code_key(rest) in codes or code_key(head) not in codes):
        return prefix, rest
    return "", head


MISUMI = Maker(
    "MISUMI",
    read,
    write,
    sizing,
    seating_codes=("KC", "WKC", "KFC", "HC", "TC"),
    spells_out_tip=False,
    further_codes=partial(_kept_codes, "suffix"),
    dowel_hole=_DOWEL_HOLE,
    other_names=("ミスミ", "มิซูมิ", "米思米"),
)
