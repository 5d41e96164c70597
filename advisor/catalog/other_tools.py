"""MISUMI's pilot pins and burring punches. They pierce nothing, so only their sizes are checked."""

from collections.abc import Iterator

from advisor.catalog.punch_spec import CodeMeaning, PunchSpec
from advisor.catalog.size_tables import lengths_of, table_rows
from advisor.language.voice import Message
from advisor.model.arrays import HAIR
from advisor.model.shapes import Shape

_MEANINGS = {
    "pilot_pins": CodeMeaning("pilot", shape=Shape.ROUND, large_tip=True),
    "burring_punches": CodeMeaning("punch", shape=Shape.ROUND, burring=True),
}
# Printed beside the burring punches' table, in mm: V − P and L − F are at least these.
_LEAST_STEP, _LEAST_LEAD = 0.3, 2.0


def _rows(table: str, code: str) -> list[dict[str, str]]:
    return [row for row in table_rows(table) if code in row["codes"].split()]


def other_tool(code: str) -> CodeMeaning | None:
    return next((meaning for table, meaning in _MEANINGS.items() if _rows(table, code)), None)


def tool_objections(number: PunchSpec) -> Iterator[Message]:
    rows = [row for table in _MEANINGS for row in _rows(table, number.code)]
    row = next((row for row in rows if float(row["D"]) == number.shank), None)
    if row is None:
        yield Message("parts.tool_sizes", code=number.code, field="D", sizes=[row["D"] for row in rows])
        return
    if "L" in row and number.length not in lengths_of(row["L"]) and not number.lc:
        yield Message("parts.tool_sizes", code=f"{number.code}{row['D']}", field="L", sizes=row["L"].split())
    has = {"L": number.length, "P": number.tip}
    has |= {field[0]: float(field[1:]) for field in number.kept if field[1:].replace(".", "").isdigit()}
    ranges = {
        name: (float(row[f"{name}_min"]), float(row[f"{name}_max"])) for name in "LVP" if f"{name}_max" in row
    }
    if "V" in ranges:
        ranges["P"] = float(row["P_min"]), (has.get("V") or ranges["V"][1]) - _LEAST_STEP
        if (has.get("F") or 0) > number.length - _LEAST_LEAD + HAIR:
            yield Message("parts.tool_most", field="F", most=number.length - _LEAST_LEAD)
    for name, (least, most) in ranges.items():
        if not least - HAIR <= (has.get(name) or 0) <= most + HAIR:
            yield Message(
                "parts.tool_range", code=f"{number.code}{row['D']}", field=name, least=least, most=most
            )
