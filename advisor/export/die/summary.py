"""What a designer reads about a die: the verdict, what to decide, what to order, and then how to build it."""

import numpy as np

from advisor.die.die import Die
from advisor.die.job import first_of
from advisor.export.blocks import Block, Column, Facts, Grid, Lines, Title, Tone
from advisor.export.die.findings import findings, instructions
from advisor.export.die.wording import button_of, hole_name, punch_of, specification
from advisor.export.job.answer import sheet_of_row
from advisor.export.job_list.job_columns import listed
from advisor.export.job_list.report import Report
from advisor.language.lists import some_of
from advisor.language.numbers import significant
from advisor.language.remark import Remark
from advisor.language.voice import Message, Voice
from advisor.model.units import TONNE_FORCE, US_TON_FORCE
from advisor.purchasing.order_lines import OrderLine
from advisor.selection.cautions import cautions, die_hole, die_hole_text

_MOST_ROWS = 200
# Cautions on single punches that the die's own figures and the footnotes already give.
_SAID_ELSEWHERE = ("marginal", "backing_plate", "unverified", "extrapolated", "other_station")


def _title(die: Die, report: Report) -> Title:
    voice, jobs = report.voice, die.job.jobs
    sheet = sheet_of_row(jobs, 0, voice)
    tone: Tone = "bad" if die.faults else "warn" if findings(die) else "good"
    verdict = [voice(f"die.fault_{fault}") for fault in die.faults] or [voice(f"die.verdict_{tone}")]
    counts = voice("die.counts", holes=len(jobs), sheet=sheet, numbers=die.part_numbers)
    return Title(
        voice("die.title_bad" if die.faults else "die.title", file=report.origin.name),
        tone,
        [counts, *verdict],
    )


def _order(die: Die, report: Report) -> list[Block]:
    """In short. The workbook's order sheet is the one to send."""
    voice, lines = report.voice, report.bought.lines
    shown, currency = lines[:_MOST_ROWS], die.results.shop.catalog.currency

    def holes(line: OrderLine) -> Message:
        cuts = [*die.job.jobs.id[np.isin(die.results.jobs.id[die.row], line.ids)].tolist()]
        return some_of(cuts or [Message("die.plan_outline")])

    columns = [
        Column(
            voice("die.item"), [voice("die.button_number" if each.added else "die.punch") for each in shown]
        ),
        Column(voice("order.to_order"), [each.to_order for each in shown], "#,##0"),
        Column(
            voice("result.part_number"),
            [each.part_number or voice("die.made_as", name=each.ids) for each in shown],
        ),
        Column(voice("die.holes"), [voice.say(holes(each)) for each in shown], prose=True),
    ]
    if any(each.price is not None for each in shown):
        amounts = [None if each.price is None else each.price * each.to_order for each in shown]
        columns.append(
            Column(voice("order.amount") + (f" ({currency})" if currency else ""), amounts, "#,##0.00")
        )
    more = [voice("report.more_rows", count=len(lines) - len(shown))] if lines[_MOST_ROWS:] else []
    return [Grid(columns, voice("die.order")), Lines(more)]


def _set(die: Die, report: Report) -> Grid:
    voice, rows = report.voice, np.arange(min(len(die.results), _MOST_ROWS))
    label, status, *_, used, life = report.overview(rows).columns
    cells: list[tuple[str, str, list[str]]] = [("", "", [])] * len(die.results)
    for row, at in enumerate(first_of(die.row)[:_MOST_ROWS].tolist()):
        holes = die.job.jobs.id[die.row == row].tolist()
        cells[row] = punch_of(die, at, voice), hole_name(die.job.part.holes[at], voice), holes
    for row in np.unique(die.blank_row).tolist() if die.job.blanks else ():
        names = die.job.blanks.id[die.blank_row == row].tolist()
        cells[row] = voice("die.to_be_made"), voice("die.plan_outline"), names
    punches, names, cuts = zip(*cells[:_MOST_ROWS], strict=True)
    return Grid(
        [
            label,
            status,
            Column(voice("result.part_number"), punches),
            Column(voice("die.count"), [len(each) or None for each in cuts], "#,##0"),
            Column(voice("field.hole"), names, prose=True),
            used,
            life,
            Column(voice("die.holes"), [voice.say(some_of(each)) for each in cuts], prose=True),
        ],
        voice("die.set"),
    )


def _specials(die: Die, voice: Voice) -> Facts:
    rows = []
    for each in die.specials[:_MOST_ROWS]:
        said = [
            Message(
                "die.special_is" if each.accepted else "die.special_proposed",
                text=specification(each, die.results.shop),
                used=each.ratings.most_used[0],
            ),
            *([Message("die.opening_closes")] if each.die_line is None else []),
            *each.cautions,
        ]
        rows.append((each.name, " ".join(map(voice.say, said))))
    return Facts(rows, voice("die.specials"))


def _forces(die: Die, voice: Voice) -> Facts:
    loads = die.loads
    forces = (
        {"piercing": float(loads.holes.sum()), "blanking": float(loads.outlines.sum())}
        if len(loads.outlines)
        else {}
    )
    forces |= {"cutting": loads.cutting, "stripping": loads.stripping, "press_needed": loads.press_needed}
    rows = [(voice(f"die.force_{name}"), voice.say(_three_ways(force))) for name, force in forces.items()]
    if loads.press is not None:
        verdict = voice(f"words.{loads.press_verdict}")
        text = voice(
            "die.press_checked",
            force=_three_ways(loads.press),
            used=loads.on_press / loads.press,
            verdict=verdict,
        )
        rows.append((voice("die.your_press"), text))
    rows.append((voice("die.energy"), voice("die.energy_is", joules=significant(loads.energy))))
    if springs := loads.springs:
        sizes = {"count": springs.count, "preload": springs.preload_each, "set": springs.preload_length}
        sizes |= {"rate": springs.rate * voice.unit("length")[1], "deflection": springs.deflection}
        text = voice("die.springs_are", **sizes, travel=springs.travel, per=voice.unit("length")[0])
        rows += [
            (voice("die.option_springs"), text),
            (voice("die.springs_bottom"), voice.say(_three_ways(springs.bottom_force))),
        ]
    if loads.later.any():
        step, entry = die.stagger_step, die.job.jobs.die_entry[0] + die.stagger_step
        text = voice(
            "die.stagger", force=_three_ways(loads.staggered), count=loads.later.sum(), step=step, entry=entry
        )
        rows.append((voice("die.force_staggered"), text))
    return Facts(rows, voice("die.forces"))


def _three_ways(force: float) -> Message:
    kilonewtons, tonnes, tons = (significant(force / unit) for unit in (1000, TONNE_FORCE, US_TON_FORCE))
    return Message("die.three_ways", kilonewtons=kilonewtons, tonnes=tonnes, tons=tons)


def _figures(die: Die, voice: Voice) -> Facts:
    x, y = die.loads.centre
    rows = [(voice("die.centre"), voice("die.centre_at", x=x, y=y))]
    if pitch := die.job.options.pitch:
        rows.append(
            (
                voice("die.station_count"),
                voice("die.stations_are", count=die.chosen.stations.count, pitch=pitch),
            )
        )
    if die.head_pressure is not None:
        backing = "die.backing_needed" if die.needs_backing_plate else "die.backing_not_needed"
        rows += [
            (voice("die.punch_length"), voice.show(die.chosen.length, "mm")),
            (
                voice("die.backing"),
                voice(backing, pressure=die.head_pressure, limit=die.rules["backing_plate_mpa"]),
            ),
            (voice("die.optimum"), voice("die.optimum_proved" if die.chosen.proved else "die.optimum_open")),
        ]
    return Facts(rows, voice("die.the_die"))


def _for_rows(remarks: list[Remark], report: Report) -> list[str]:
    """Each wording once, with the rows that it is about unless that is all of them."""
    voice, jobs = report.voice, report.results.jobs
    rows_of: dict[str, list[int]] = {}
    for remark in remarks:
        for row in np.flatnonzero(remark.rows)[:_MOST_ROWS].tolist():
            rows_of.setdefault(voice.say(remark.at(row)), []).append(row)
    return [
        text
        if len(rows) >= min(jobs.valid.sum(), _MOST_ROWS)
        else voice("report.for_example", id=some_of(listed(jobs.id[rows])), text=text)
        for text, rows in rows_of.items()
    ]


def _notes(die: Die, report: Report) -> list[str]:
    voice, results = report.voice, die.results
    cautioned = [remark for remark in cautions(results) if remark.code not in _SAID_ELSEWHERE]
    readings = dict.fromkeys(
        voice.say(each)
        for own in results.jobs.readings
        for each in own or ()
        if each.code not in _SAID_ELSEWHERE
    )
    return [*readings, *_for_rows(cautioned, report), *report.footnotes(), voice("die.see_assumptions")]


def summary_pieces(die: Die, report: Report, revision: list[Block]) -> dict[str, list[Block]]:
    voice, ids = report.voice, die.results.jobs.id
    of_punches = [(ids[row], report.guidance(row)) for row in report.attention()[:_MOST_ROWS].tolist()]
    hidden = len(die.results) - _MOST_ROWS
    return {
        "title": [_title(die, report)],
        "attention": [
            Lines([voice.say(each) for each in findings(die)], voice("report.attention")),
            Facts(of_punches, voice("die.punch_findings")),
        ],
        "revision": revision,
        "order": [*_order(die, report), _specials(die, voice)],
        "set": [
            _set(die, report),
            Lines([voice("report.more_rows", count=hidden)] if hidden > 0 else []),
            Lines([voice.say(each) for each in instructions(die)], voice("die.toolroom")),
        ],
        "forces": [_forces(die, voice)],
        "figures": [_figures(die, voice)],
        "notes": [Lines(_notes(die, report), voice("answer.notes"))],
    }


def hole_blocks(die: Die, report: Report, name: str) -> list[Block]:
    """All that concerns one hole."""
    voice, results = report.voice, die.results
    if name in die.job.left_out:
        size = hole_name(die.job.left_out[name], voice)
        return [
            Title(voice("die.hole_title", hole=name, size=size), below=[voice("die.left_out", holes=name)])
        ]
    at = die.tags.index(name)
    hole, row = die.job.part.holes[at], int(die.row[at])
    _, status, *_, used, life = report.overview(np.array([row])).columns
    special = next((each for each in die.specials if name in each.ids), None)
    gap = results.jobs.clearance[row]
    opening = (
        voice("die.offset_by", gap=gap)
        if hole.shape is None
        else die_hole_text(results, row, die_hole(results))
    )
    facts = [
        (status.header, status.values[0]),
        (
            voice("die.punch"),
            voice.say(specification(special, results.shop)) if special else punch_of(die, at, voice),
        ),
        (used.header, used.values[0] and voice.show(used.values[0], "percent")),
        (life.header, life.values[0]),
        (voice("die.button_number"), button_of(die, at, voice)),
        (voice("die.opening"), opening),
        (voice("die.station"), str(die.chosen.station[at])),
        (voice("die.place"), voice("die.centre_at", x=hole.centre[0] + die.fed[at], y=hole.centre[1])),
        (voice("result.force"), voice.show(results.force[row], "force")),
        (voice("die.grind"), die.loads.ground[at] and voice.show(die.stagger_step, "length")),
    ]
    said = [each.at(row) for each in cautions(results) if each.rows[row] and each.code not in _SAID_ELSEWHERE]
    said += [*(results.jobs.readings[row] or ()), *(special.cautions if special else ())]
    tone: Tone = "bad" if results.status[row] else "warn" if results.ratings.marginal[row] else "good"
    title = voice("die.hole_title", hole=name, size=hole_name(hole, voice))
    return [
        Title(title, tone, list(filter(None, [report.guidance(row)]))),
        Facts([(label, text) for label, text in facts if text]),
        Lines(list(map(voice.say, said)), voice("answer.notes")),
    ]
