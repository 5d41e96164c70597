"""A revision's changes and its order, as blocks, as JSON and as an upload list."""

from typing import Any

from advisor.die.die import Die
from advisor.die.project import ProjectHole
from advisor.die.revision import Needed, Revision
from advisor.export.blocks import Block, Column, Grid, Lines
from advisor.export.die.wording import hole_name, specification
from advisor.language.lists import some_of
from advisor.language.voice import Voice
from advisor.model.fields import FIELDS

_MOST_ROWS = 200


def _description(needed: Needed, die: Die, voice: Voice) -> str:
    if needed.part_number:
        return needed.part_number
    special = next(each for each in die.specials if needed.ids[0] in each.ids)
    return voice("die.special_named", name=special.name, text=specification(special, die.results.shop))


def _tool(hole: ProjectHole, voice: Voice) -> str:
    if not (hole.chosen and (punch := hole.chosen.punch)):
        return voice("die.no_punch")
    tools = [punch if isinstance(punch, str) else voice("die.to_be_made"), hole.chosen.button]
    station = hole.chosen.station
    return ", ".join(filter(None, [*tools, station > 1 and voice("die.at_station", station=station)]))


def revision_blocks(revision: Revision, die: Die, voice: Voice) -> list[Block]:
    def size(hole: ProjectHole) -> str:
        turned = f", {hole.angle:g}°" if hole.angle else ""
        return hole_name(hole.cut_out(), voice) + turned

    rows = [("added", new, size(new)) for new in revision.added]
    rows += [("removed", old, size(old)) for old in revision.removed]
    rows += [("changed", new, f"{size(old)} → {size(new)}") for old, new in revision.changed]
    rows += [
        ("retooled", new, f"{_tool(old, voice)} → {_tool(new, voice)}") for old, new in revision.retooled
    ]
    shown, needed = rows[:_MOST_ROWS], revision.to_order
    changes = [
        Column(voice("die.change"), [voice(f"die.change_{kind}") for kind, _, _ in shown]),
        Column(voice("die.hole_number"), [hole.id for _, hole, _ in shown]),
        Column(voice("die.place"), [voice("die.centre_at", x=hole.x, y=hole.y) for _, hole, _ in shown]),
        Column(voice("die.cut_out"), [text for _, _, text in shown], prose=True),
    ]
    order = [
        Column(voice("die.holes"), [voice.say(some_of(each.ids)) for each in needed], prose=True),
        Column(voice("die.count"), [len(each.ids) for each in needed], "#,##0"),
        Column(
            voice("result.part_number"),
            [_description(each, die, voice) for each in needed],
            prose=any(not each.part_number for each in needed),
        ),
    ]
    heading = voice("die.revision", file=revision.old_name)
    return [
        Grid(changes, heading),
        Lines(_remarks(revision, len(rows), voice), "" if rows else heading),
        Grid(order, voice("die.revision_order")),
    ]


def _remarks(revision: Revision, count: int, voice: Voice) -> list[str]:
    names = [
        voice(f"field.{name}" if name in FIELDS else f"die.option_{name}")
        for name in revision.settings_changed
    ]
    lost = some_of([hole.id for hole in revision.decisions_lost])
    said = [
        (not count, voice("die.no_hole_changed")),
        (count > _MOST_ROWS, voice("report.more_rows", count=count - _MOST_ROWS)),
        (revision.outline_changed, voice("die.outline_changed")),
        (bool(names), voice("die.settings_changed", names=names)),
        (bool(revision.decisions_lost), voice("die.decisions_lost", holes=lost)),
        (not revision.to_order, voice("die.nothing_to_order")),
    ]
    return [text for true, text in said if true]


def revision_record(revision: Revision, die: Die, voice: Voice) -> dict[str, Any]:
    def hole(own: ProjectHole) -> dict[str, Any]:
        cut, punch = own.cut_out(), own.chosen and own.chosen.punch
        return {
            "id": own.id,
            "centre_mm": [own.x, own.y],
            "shape": own.shape,
            "hole_mm": cut.length,
            "hole_width_mm": None if own.shape == "round" else cut.width,
            "angle_deg": cut.angle,
            "part_number": punch if isinstance(punch, str) else None,
            "button_die": own.chosen and own.chosen.button,
            "station": own.chosen and own.chosen.station,
        }

    return {
        "added": list(map(hole, revision.added)),
        "removed": list(map(hole, revision.removed)),
        "changed": [hole(new) | {"was": hole(old)} for old, new in revision.changed],
        "to_order": [
            {
                "part_number": each.part_number,
                "quantity": len(each.ids),
                "kind": "button_die" if each.is_button else "punch",
                "holes": each.ids,
                "description": _description(each, die, voice),
            }
            for each in revision.to_order
        ],
        "retooled": [hole(new) | {"was": hole(old)} for old, new in revision.retooled],
        "outline_changed": revision.outline_changed,
        "settings_changed": revision.settings_changed,
    }


def revision_upload(revision: Revision) -> list[Column]:
    """Punches only, as in any upload list: the buttons' type and length are the designer's to confirm."""
    numbered = [each for each in revision.to_order if each.part_number and not each.is_button]
    return [
        Column("part_number", [each.part_number for each in numbered]),
        Column("quantity", [len(each.ids) for each in numbered]),
    ]
