"""What a designer reads about a die: the verdict, what to decide, what to order, and then how to build it."""

import numpy as np

from advisor.die.die import Die
from advisor.die.job import first_of
from advisor.die.project import cuts_named
from advisor.die.specials import is_block
from advisor.export.blocks import Block, Column, Facts, Grid, Lines, Title, Tone
from advisor.export.die.findings import findings, instructions
from advisor.export.die.order import DieOrder, order_blocks
from advisor.export.die.revision import revision_blocks
from advisor.export.die.strip import strip_facts
from advisor.export.die.wording import (
    MOST_ROWS,
    button_of,
    hole_name,
    holes_named,
    punch_of,
    special_notes,
    specification,
)
from advisor.export.job.wording import sheet_of_row
from advisor.export.job_list.report import Report
from advisor.export.job_list.result_columns import life_extrapolated
from advisor.language.note_table import unmarked
from advisor.language.numbers import significant
from advisor.language.remark import Remark
from advisor.language.voice import Message, Voice
from advisor.model.units import TONNE_FORCE, US_TON_FORCE
from advisor.selection.cautions import die_hole_text


def _title(die: Die, report: Report) -> Title:
    voice, jobs = report.voice, die.job.jobs
    sheet = sheet_of_row(jobs, 0, voice)
    tone: Tone = "bad" if die.faults else "warn" if die.findings else "good"
    verdict = [voice(f"die.fault_{fault}") for fault in die.faults] or [voice(f"die.verdict_{tone}")]
    kind = voice(f"die.type_{die.job.die_type}")
    counts = voice("die.counts", die=kind, holes=len(jobs), sheet=sheet, numbers=die.part_numbers)
    title = voice("die.title_bad" if die.faults else "die.title", file=report.origin.name)
    return Title(title, tone, [counts, *verdict])


def _set(die: Die, report: Report) -> Grid:
    voice, rows = report.voice, np.arange(min(len(die.results), MOST_ROWS))
    label, status, *_, used, life = report.overview(rows).columns
    cells: list[tuple[str, str, list[str]]] = [("", "", [])] * len(die.results)
    for row, at in enumerate(first_of(die.row)[:MOST_ROWS].tolist()):
        holes = die.job.jobs.id[die.row == row].tolist()
        cells[row] = punch_of(die, at, voice), hole_name(die.job.part.holes[at], voice), holes
    if blanks := die.job.blanks:
        for row in np.unique(die.blank_row).tolist():
            names = blanks.id[die.blank_row == row].tolist()
            cells[row] = voice("die.to_be_made"), voice("die.plan_outline"), names
    punches, names, cuts = zip(*cells[:MOST_ROWS], strict=True)
    number = Column(voice("result.part_number"), punches)
    count = Column(voice("die.count"), [len(each) or None for each in cuts], "#,##0")
    size = Column(voice("field.hole"), names, prose=True)
    where = Column(voice("die.holes"), [voice.say(cuts_named(each)) for each in cuts], prose=True)
    return Grid([label, status, number, count, size, used, life, where], voice("die.set"))


def _cuts_of(die: Die, rows: list[int]) -> list[str]:
    names = set(die.results.jobs.id[rows].tolist())
    return [cut for cut, result in die.result_of.items() if result in names]


def _with_holes(results: list[str], cuts: list[str], voice: Voice) -> str:
    """The holes lead, because the plan shows their numbers, and "P1" looks like a tip size."""
    if not cuts or results[0] in cuts:
        return voice.say(cuts_named(results))
    text = voice("die.result_at", result=cuts_named(results, most=3), holes=holes_named(cuts, most=6))
    return text[0].upper() + text[1:]


def _punch_findings(die: Die, report: Report) -> Facts:
    blocks = {each.name for each in die.specials if is_block(each.punch)[0] and not each.accepted}
    rows = []
    for alike in report.alike(report.attention()[:MOST_ROWS].tolist()):
        names = die.results.jobs.id[alike].tolist()
        # The usual remedy is a punch with a shank, which would contradict the block that is proposed.
        text = report.finding(*alike) if names[0] in blocks else report.guidance(*alike)
        rows.append((_with_holes(names, _cuts_of(die, alike), report.voice), text))
    return Facts(rows, report.voice("die.punch_findings"))


def _specials(die: Die, voice: Voice) -> Facts:
    rows = []
    for each in die.specials[:MOST_ROWS]:
        key = "die.special_is" if each.accepted else "die.special_proposed"
        first = Message(key, text=specification(each, die.results.shop), used=each.ratings.most_used[0])
        said = [first, *special_notes(each, die)]
        rows.append((_with_holes([each.name], each.ids, voice), " ".join(map(voice.say, said))))
    return Facts(rows, voice("die.specials"))


def _forces(die: Die, voice: Voice) -> Facts:
    loads = die.loads
    forces = {}
    if len(loads.outlines):
        forces = {"piercing": float(loads.holes.sum()), "blanking": float(loads.outlines.sum())}
    forces |= {"cutting": loads.cutting, "stripping": loads.stripping}
    rows = [(voice(f"die.force_{name}"), voice.show(force, "force")) for name, force in forces.items()]
    if springs := loads.springs:
        # Springs are listed in N/mm, never in kN/mm.
        force, size = ("N", 1.0) if voice.units == "si" else voice.unit("force")
        per, length = voice.unit("length")
        text = voice(
            "remedies.gas_springs" if loads.needs_gas_springs else "die.springs_are",
            most=die.rules["coil_spring_n"],
            count=springs.count,
            rate=f"{significant(springs.rate / size * length)} {force}/{per}",
            preload=f"{significant(springs.preload_each / size)} {force}",
            set=springs.preload_length,
            travel=springs.travel,
            deflection=springs.deflection,
        )
        rows.append((voice("die.option_springs"), text))
        rows.append((voice("die.springs_bottom"), voice.show(springs.bottom_force, "force")))
    needed = voice(
        "die.press_with_margin", force=_with_tons(loads.press_needed, voice), margin=die.rules["press_margin"]
    )
    rows.append((voice("die.force_press_needed"), needed))
    if loads.press is not None:
        verdict = voice(f"words.{loads.press_verdict}")
        text = voice("die.press_checked", force=_with_tons(loads.press, voice), verdict=verdict)
        rows.append((voice("die.your_press"), text))
    if loads.later.any() and loads.press_verdict in ("marginal", "fail"):
        step, entry = die.stagger_step, die.job.jobs.die_entry[0] + die.stagger_step
        text = voice("die.stagger", force=loads.staggered, count=loads.later.sum(), step=step, entry=entry)
        rows.append((voice("die.force_staggered"), text))
    return Facts(rows, voice("die.forces"))


def _with_tons(force: float, voice: Voice) -> Message:
    """Presses are sold by the ton."""
    key, ton = ("die.in_us_tons", US_TON_FORCE) if voice.units == "inch" else ("die.in_tonnes", TONNE_FORCE)
    return Message(key, force=force, tons=significant(force / ton))


def _figures(die: Die, voice: Voice) -> Facts:
    x, y = die.loads.centre
    rows = [(voice("die.centre"), voice("die.centre_at", x=x, y=y))]
    if pitch := die.job.options.pitch:
        stations = voice("die.stations_are", count=die.chosen.stations.count, pitch=pitch)
        rows.append((voice("die.station_count"), stations))
    rows += strip_facts(die, voice)
    if die.head_pressure is not None:
        backing = "die.backing_needed" if die.needs_backing_plate else "die.backing_not_needed"
        limit = die.rules["backing_plate_mpa"]
        if die.needs_backing_plate and die.head_pressure <= limit:
            backing = "remedies.backing_in_doubt"
        rows += [
            (voice("die.punch_length"), voice.show(die.chosen.length, "length")),
            (voice("die.backing"), voice(backing, pressure=die.head_pressure, limit=limit)),
        ]
    return Facts(rows, voice("die.the_die"))


def _for_rows(remarks: list[Remark], die: Die, voice: Voice) -> list[str]:
    """Each wording once, with the holes that it is about unless that is all of them."""
    rows_of: dict[str, list[int]] = {}
    advised = die.results.advises_another | die.results.lacks_advised_steel
    for remark in remarks:
        # The advice for those punches has spoken of wear.
        for row in np.flatnonzero(remark.rows & ~(advised & (remark.code == "wear")))[:MOST_ROWS].tolist():
            rows_of.setdefault(voice.say(remark.at(row)), []).append(row)
    return [
        text
        if len(rows) >= min(die.results.jobs.valid.sum(), MOST_ROWS)
        else voice("report.for_example", id=holes_named(_cuts_of(die, rows)), text=text)
        for text, rows in rows_of.items()
    ]


def _notes(die: Die, report: Report, with_lives: bool) -> list[str]:
    voice, results = report.voice, die.results
    cautioned = unmarked(unmarked(results.cautions, "in_die"), "attention")
    folded = [] if with_lives else [voice("report.star"), voice("notes.breakage_life")]
    footnotes = [each for each in report.footnotes() if each not in folded]
    readings = dict.fromkeys(
        voice.say(each) for own in results.jobs.readings for each in unmarked(own or (), "in_die")
    )
    return [*readings, *_for_rows(cautioned, die, voice), *footnotes, voice("die.see_assumptions")]


def summary_pieces(
    die: Die, report: Report, order: DieOrder, *, with_set: bool = True
) -> dict[str, list[Block]]:
    voice = report.voice
    hidden = len(die.results) - MOST_ROWS
    more = Lines([voice("report.more_rows", count=hidden)] if hidden > 0 else [])
    table: list[Block] = [_set(die, report), more] if with_set else []
    to_do = [each for each in instructions(die) if each.code != "cut_openings"]  # the order lists those
    return {
        "title": [_title(die, report)],
        "attention": [
            Lines([voice.say(each) for each in findings(die)], voice("report.attention")),
            _punch_findings(die, report),
        ],
        "revision": revision_blocks(order.revision, voice) if order.revision else [],
        "order": order_blocks(order),
        "specials": [_specials(die, voice)],
        "set": [
            *table,
            Lines([voice.say(each) for each in to_do], voice("die.toolroom")),
        ],
        "forces": [_forces(die, voice)],
        "figures": [_figures(die, voice)],
        "notes": [Lines(_notes(die, report, with_set), voice("answer.notes"))],
    }


def hole_blocks(die: Die, report: Report, name: str) -> list[Block]:
    """All that concerns one hole."""
    voice, results = report.voice, die.results
    if name in die.job.left_out:
        title = voice("die.hole_title", hole=name, size=hole_name(die.job.left_out[name], voice))
        return [Title(title, below=[voice("die.left_out", holes=name)])]
    at = die.tags.index(name)
    hole, row = die.job.part.holes[at], int(die.row[at])
    _, status, *_, used, life = report.overview(np.array([row])).columns
    special = next((each for each in die.specials if name in each.ids), None)
    gap, (x, y) = results.jobs.clearance[row], die.axes[at]
    opening = Message("die.offset_by", gap=gap)
    if hole.shape is not None:
        opening = die_hole_text(results, row, results.die_hole)
    punch = voice.say(specification(special, results.shop)) if special else punch_of(die, at, voice)
    facts = [
        (status.header, status.values[0]),
        (voice("die.punch"), punch),
        (used.header, used.values[0] and voice.show(used.values[0], "percent")),
        (life.header, life.values[0]),
        (voice("die.button_number"), button_of(die, at, voice)),
        (voice("die.opening"), opening),
        (voice("die.station"), str(die.chosen.station[at])),
        (voice("die.axis"), voice("die.centre_at", x=x, y=y)),
        (voice("result.force"), voice.show(results.force[row], "force")),
        (voice("die.grind"), die.loads.ground[at] and voice.show(die.stagger_step, "length")),
    ]
    said = [each.at(row) for each in unmarked(results.cautions, "in_die") if each.rows[row]]
    said += unmarked(results.jobs.readings[row] or (), "in_die")
    said += special_notes(special, die) if special else []
    said += [Message("report.star")] if life.values[0] and life_extrapolated(results)[row] else []
    tone: Tone = "bad" if results.status[row] else "warn" if results.ratings.marginal[row] else "good"
    title = voice("die.hole_title", hole=name, size=hole_name(hole, voice))
    return [
        Title(title, tone, list(filter(None, [report.guidance(row)]))),
        Facts([(label, voice.show(text)) for label, text in facts if text]),
        Lines(list(map(voice.say, said)), voice("answer.notes")),
    ]
