"""A revision's changes, as blocks and as JSON."""

from advisor.die.project import ProjectHole, cuts_named
from advisor.die.revision import Revision
from advisor.export.blocks import Block, Column, Grid, Lines
from advisor.export.die.order import DieOrder
from advisor.export.die.wording import MOST_ROWS, hole_name
from advisor.language.voice import Voice
from advisor.model.die import ChangedHole, NewItem, RevisedHole, RevisionRecord
from advisor.model.fields import FIELDS


def _tool(hole: ProjectHole, voice: Voice) -> str:
    if not (hole.chosen and (punch := hole.chosen.punch)):
        return voice("die.no_punch")
    opening = hole.chosen.button or voice("die.with_clearance", gap=hole.chosen.clearance or 0)
    tools = [punch if isinstance(punch, str) else voice("die.to_be_made"), opening]
    if hole.chosen.station > 1:
        tools.append(voice("die.at_station", station=hole.chosen.station))
    return ", ".join(filter(None, tools))


def revision_blocks(revision: Revision, voice: Voice) -> list[Block]:
    def size(hole: ProjectHole) -> str:
        turned = f", {hole.angle:g}°" if hole.angle else ""
        return hole_name(hole.cut_out(), voice) + turned

    rows = [("added", new, size(new)) for new in revision.added]
    rows += [("removed", old, size(old)) for old in revision.removed]
    rows += [("changed", new, f"{size(old)} → {size(new)}") for old, new in revision.changed]
    rows += [
        ("retooled", new, f"{_tool(old, voice)} → {_tool(new, voice)}") for old, new in revision.retooled
    ]
    shown = rows[:MOST_ROWS]
    changes = [
        Column(voice("die.change"), [voice(f"die.change_{kind}") for kind, _, _ in shown]),
        Column(voice("die.hole_number"), [hole.id for _, hole, _ in shown]),
        Column(voice("die.place"), [voice("die.centre_at", x=hole.x, y=hole.y) for _, hole, _ in shown]),
        Column(voice("die.cut_out"), [text for _, _, text in shown], prose=True),
    ]
    heading = voice("die.revision", file=revision.old_name)
    return [Grid(changes, heading), Lines(_remarks(revision, len(rows), voice), "" if rows else heading)]


def _remarks(revision: Revision, count: int, voice: Voice) -> list[str]:
    names = [
        voice(f"field.{name}" if name in FIELDS else f"die.option_{name}")
        for name in revision.settings_changed
    ]
    lost = cuts_named([hole.id for hole in revision.decisions_lost])
    said = [
        (not count, voice("die.no_hole_changed")),
        (count > MOST_ROWS, voice("report.more_rows", count=count - MOST_ROWS)),
        (revision.outline_changed, voice("die.outline_changed")),
        (bool(revision.reworked), voice("die.blank_reworked")),
        (bool(names), voice("die.settings_changed", names=names)),
        (bool(revision.decisions_lost), voice("die.decisions_lost", holes=lost)),
        (
            not (revision.new_punches or revision.new_buttons or revision.new_pilots),
            voice("die.nothing_to_order"),
        ),
    ]
    return [text for true, text in said if true]


def revision_record(revision: Revision, order: DieOrder, voice: Voice) -> RevisionRecord:
    def hole(own: ProjectHole) -> RevisedHole:
        cut, punch = own.cut_out(), own.chosen and own.chosen.punch
        return RevisedHole(
            id=own.id,
            centre_mm=[own.x, own.y],
            shape=own.shape,
            hole_mm=cut.length,
            hole_width_mm=None if own.shape == "round" else cut.width,
            angle_deg=cut.angle,
            part_number=punch if isinstance(punch, str) else None,
            button_die=own.chosen and own.chosen.button,
            station=own.chosen and own.chosen.station,
        )

    return RevisionRecord(
        added=list(map(hole, revision.added)),
        removed=list(map(hole, revision.removed)),
        changed=[ChangedHole(**dict(hole(new)), was=hole(old)) for old, new in revision.changed],
        to_order=[
            NewItem(
                part_number=each.part_number,
                quantity=each.to_order,
                kind=each.kind,
                holes=order.cuts(each),
                description=voice.show(each.description),
            )
            for each in order.lines
            if each.to_order
        ],
        retooled=[ChangedHole(**dict(hole(new)), was=hole(old)) for old, new in revision.retooled],
        outline_changed=revision.outline_changed,
        settings_changed=revision.settings_changed,
        openings=order.openings,
    )
