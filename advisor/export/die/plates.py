"""The plate chart: a row for each tool, with its place and its hole in each of the three plates."""

from advisor.die.die import Die
from advisor.die.plates import PlateHole, Pocket
from advisor.die.project import cuts_named
from advisor.export.blocks import Block, Column, Grid, Lines
from advisor.export.die.wording import punch_of
from advisor.export.job_list.job_columns import with_unit
from advisor.language.numbers import trimmed
from advisor.language.voice import Message, Voice
from advisor.model.die import Plates
from advisor.model.shapes import Shape
from advisor.shop.defaults import stack_of

# A cell of up to so many letters is not wrapped.
_SHORT = 20


def plates_record(hole: PlateHole) -> Plates:
    def size(pocket: Pocket | None) -> float | None:
        return pocket.length if pocket else None

    stripper, seat = hole.stripper_hole, hole.button_counterbore
    return Plates(
        shank_bore_mm=size(hole.shank_bore),
        shank_fit=hole.shank_bore.fit if hole.shank_bore else None,
        counterbore_mm=size(hole.counterbore),
        counterbore_depth_mm=hole.counterbore.depth if hole.counterbore else None,
        stripper_hole_mm=size(stripper),
        stripper_relief_mm=size(hole.stripper_relief),
        button_bore_mm=size(hole.button_bore),
        slug_hole_mm=size(hole.slug_hole),
        key_flat_deg=hole.key_flat,
        stripper_hole_width_mm=stripper.width if stripper and stripper.shape != Shape.ROUND else None,
        button_counterbore_mm=size(seat),
        button_counterbore_depth_mm=seat.depth if seat else None,
        die_opening_mm=size(hole.opening),
    )


def _size(pocket: Pocket | None, angle: float, voice: Voice) -> str | None:
    def figure(mm: float) -> str:
        return trimmed(mm / voice.unit("length")[1], 4 if voice.units == "inch" else 3)

    if pocket is None:
        return None
    if pocket.shape == Shape.ROUND:
        text = f"Ø{figure(pocket.length)}" + (f" {pocket.fit}" if pocket.fit else "")
        return voice("plates.deep", size=text, depth=figure(pocket.depth)) if pocket.depth else text
    if pocket.shape is None:
        gap = pocket.gap or 0.0
        text = voice("plates.contour", gap=("−" if gap < 0 else "+") + figure(abs(gap)))
        text = text if gap else voice("plates.contour_to_size")
    else:
        sizes = f"{figure(pocket.length)} × {figure(pocket.width)}"
        sizes += f" R{figure(pocket.radius)}" if pocket.radius else ""
        text = f"{voice(f'words.{Shape(pocket.shape).word}')} {sizes}, {angle:g}°"
    return voice("plates.snug", size=text) if pocket.fit else text


def _tool(die: Die, hole: PlateHole, at: int, voice: Voice) -> str:
    if hole.kind != "punch":
        return voice(f"plates.{hole.kind}")
    if not hole.stripper_hole:
        return voice("die.no_punch")
    made = not die.chosen.punches.part_number[at]
    punch = voice("die.made_as", name=die.result_of[hole.id]) if made else punch_of(die, at, voice)
    return " + ".join(filter(None, [punch, die.openings.buttons.part_number[at]]))


def plate_grid(die: Die, holes: list[PlateHole], voice: Voice, heading: str = "") -> Grid:
    def sizes(name: str) -> list[str | None]:
        return [_size(getattr(hole, name), hole.angle, voice) for hole in holes]

    def column(name: str, cells: list[str | None] | None = None) -> Column:
        cells = cells or sizes(name)
        return Column(voice(f"plates.{name}"), cells, prose=any(len(each or "") > _SHORT for each in cells))

    def position(key: str, axis: int) -> Column:
        cells = [round(hole.axis[axis] / voice.unit("length")[1], 4) + 0.0 for hole in holes]
        return Column(
            with_unit(voice(key), "length", voice), cells, "0.0000" if voice.units == "inch" else "0.000"
        )

    bores, openings = sizes("shank_bore"), sizes("opening")
    for at, (hole, button) in enumerate(zip(holes, sizes("button_bore"), strict=True)):
        if hole.in_retainer:
            bores[at] = voice("plates.retainer")
        if hole.place != "in_plate":
            openings[at] = f"{openings[at]}, {voice(f'die.{hole.place}')}"
        openings[at] = button or openings[at]
    columns = [
        Column(voice("die.hole_number"), [voice.say(cuts_named([hole.id])) for hole in holes]),
        Column(voice("plates.tool"), [_tool(die, hole, at, voice) for at, hole in enumerate(holes)]),
        Column(voice("die.station"), [hole.station for hole in holes], "0"),
        position("die.x", 0),
        position("die.y", 1),
        column("shank_bore", bores),
        column("counterbore"),
        Column(voice("plates.key_flat"), [hole.key_flat for hole in holes], "0.0"),
        column("stripper_hole"),
        column("stripper_relief"),
        column("opening", openings),
        column("button_counterbore"),
        column("slug_hole"),
    ]
    return Grid(columns, heading)


def plate_origin(die: Die, voice: Voice) -> str:
    (x, y), unit = die.job.part.bounds[0], voice.unit("length")[0]
    key = "plates.origin_turned" if die.job.options.turn else "plates.origin"
    said = [Message(key, turn=f"{die.job.options.turn:g}"), Message("plates.view", unit=unit)]
    if die.job.part.outlines:
        said.insert(1, Message("plates.corner", x=round(x, 4) + 0.0, y=round(y, 4) + 0.0))
    return " ".join(map(voice.say, said))


def plate_notes(die: Die, holes: list[PlateHole], voice: Voice) -> Block:
    jobs, tools = die.job.jobs, [hole for hole in holes if hole.stripper_hole]
    lands: dict[float, list[str]] = {}
    for name, land in zip(jobs.id, stack_of(jobs, die.rules).land.tolist(), strict=True):
        lands.setdefault(land, []).append(name)
    usual = max(lands, key=lambda land: len(lands[land]))
    said = [Message("plates.sides", plate=jobs.plate[0], die=jobs.die_thickness[0], land=usual)]
    said += [
        Message("plates.own_land", holes=cuts_named(ids), land=e) for e, ids in lands.items() if e != usual
    ]
    applies = {
        "no_punch": any(hole.kind != "pilot" and not hole.stripper_hole for hole in holes),
        "other_die": not die.job.options.pitch and any(hole.station > 1 for hole in holes),
        "compound": die.job.is_compound,
        "under_button": any(hole.button_bore for hole in holes),
        "keyed_buttons": any(
            hole.button_bore and hole.stripper_hole and hole.stripper_hole.shape for hole in holes
        ),
        "die_land": any(hole.opening and hole.slug_hole for hole in holes),
        "insert": any(hole.place == "in_insert" for hole in holes),
        "contours": any(hole.opening and hole.opening.shape is None for hole in holes),
        "key_flats": any(hole.key_flat is not None for hole in holes),
        "headless": any(hole.shank_bore and not hole.counterbore for hole in tools),
        "retainers": any(hole.in_retainer for hole in holes),
        "pilots": any(hole.kind == "pilot" for hole in holes),
        "sources": True,
    }
    land = die.rules["die_land_mm"]
    said += [Message(f"plates.note_{name}", land=land) for name, is_so in applies.items() if is_so]
    return Lines(list(map(voice.say, said)), voice("answer.notes"))
