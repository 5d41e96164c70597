"""What a designer reads first about a die: the verdict, the set, the forces and what needs attention."""

import numpy as np

from advisor.die.design import Die
from advisor.die.job import first_of
from advisor.die.spacing import Neighbours
from advisor.export.blocks import Block, Column, Facts, Grid, Lines, Title, Tone
from advisor.export.job.answer import sheet_of_row
from advisor.export.job_list.job_columns import listed
from advisor.export.job_list.report import Report
from advisor.language.lists import some_of
from advisor.language.numbers import hole_text, significant
from advisor.language.remark import Remark
from advisor.language.voice import Message, Voice
from advisor.model.arrays import Array
from advisor.model.part import Hole
from advisor.model.shapes import Shape
from advisor.model.units import TONNE_FORCE, US_TON_FORCE
from advisor.selection.assumptions import assumptions
from advisor.selection.cautions import cautions

_MOST_PAIRS = 8
_MOST_ROWS = 200
# Cautions on single punches that the die's own figures and the footnotes already give.
_SAID_ELSEWHERE = ("marginal", "backing_plate", "unverified", "extrapolated")


def hole_name(hole: Hole, voice: Voice) -> str:
    shape = Message("die.special_hole" if hole.shape is None else f"words.{hole.shape.word}")
    size = hole_text(hole.shape != Shape.ROUND, hole.length, hole.width, hole.radius)
    return voice("words.outline", shape=shape, size=size)


def _pairs(die: Die, near: Neighbours, gap: Array) -> Message:
    """The tightest first."""
    tags = die.tags
    named = [
        Message(
            "die.pair_overlap" if gap[at] < 0 else "die.pair",
            first=tags[near.first[at]],
            second=tags[near.second[at]],
            gap=abs(gap[at]),
        )
        for at in np.argsort(gap.round(3), kind="stable")[:_MOST_PAIRS]
    ]
    return some_of(named, len(near))


def findings(die: Die) -> list[Message]:
    """What concerns the die as a whole, the gravest first."""
    chosen, loads, tags = die.chosen, die.loads, die.job.jobs.id
    found: list[Message] = list(die.job.doubts)
    if len(die.job.unread):
        found.append(Message("die.unread_rows", count=len(die.job.unread)))
    if loads.press_verdict in ("marginal", "fail"):
        found.append(Message(f"die.press_{loads.press_verdict}", used=loads.on_press / (loads.press or 1)))
    if len(chosen.clashes):
        found.append(
            Message("die.heads_clash", pairs=_pairs(die, chosen.clashes, chosen.clashes.gap(die.heads)))
        )
        found += [
            Message("die.move", station=station, holes=some_of(tags[chosen.station == station].tolist()))
            for station in range(2, min(int(chosen.station.max()), _MOST_PAIRS) + 1)
        ]
        found.append(Message("die.stations", count=chosen.station.max()))
    if len(near := die.button_clashes):
        found.append(
            Message("die.buttons_clash", pairs=_pairs(die, near, near.gap(np.nan_to_num(die.buttons.head))))
        )
    if len(near := die.thin_webs):
        times = die.results.shop.rules["web_thicknesses"]
        pairs = _pairs(die, near, near.distance)
        found.append(Message("die.thin_webs", least=times * die.thickness, times=times, pairs=pairs))
    if edges := sorted(die.near_edges.items(), key=lambda each: each[1]):
        named = [Message("die.hole_gap", hole=tags[at], gap=gap) for at, gap in edges[:_MOST_PAIRS]]
        least = die.results.shop.rules["edge_thicknesses"] * die.thickness
        found.append(Message("die.near_edge", least=least, holes=some_of(named, len(edges))))
    if not chosen.proved:
        found.append(Message("die.not_proved", seconds=die.results.shop.rules["solver_seconds"]))
    return found


def die_assumptions(die: Die) -> list[Message]:
    found = [
        Message("die.assumed_gap", gap=die.results.shop.rules["head_gap_mm"]),
        Message("die.assumed_penalty", count=die.results.shop.rules["part_number_penalty"]),
        Message(
            "die.assumed_press",
            share=die.results.shop.rules["stripping_share"],
            margin=die.results.shop.rules["press_margin"],
        ),
        Message("die.assumed_runners_up"),
    ]
    if not die.chosen.punches.present.all():
        found.append(Message("die.assumed_no_head"))
    if not die.job.part.outlines:
        found.append(Message("die.assumed_no_outline"))
    elif len(die.loads.outlines):
        found.append(Message("die.assumed_blank", gap=die.job.jobs.clearance[0]))
    else:
        found.append(Message("die.assumed_no_blank"))
    return found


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


def _set(die: Die, report: Report) -> Grid:
    voice, rows = report.voice, np.arange(min(len(die.results), _MOST_ROWS))
    label, status, number, _, used, life = report.overview(rows).columns
    first = first_of(die.row).tolist()
    names = [hole_name(die.job.part.holes[first[row]], voice) if row < len(first) else "" for row in rows]
    holes = [die.job.jobs.id[die.row == row].tolist() for row in rows]
    return Grid(
        [
            label,
            status,
            number,
            Column(voice("die.count"), [len(each) or None for each in holes], "#,##0"),
            Column(voice("field.hole"), names, prose=True),
            used,
            life,
            Column(voice("die.holes"), [voice.say(some_of(each)) for each in holes], prose=True),
        ],
        voice("die.set"),
    )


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
    if loads.later.any():
        step = die.results.shop.rules["stagger_thicknesses"] * die.thickness
        text = voice("die.stagger", force=_three_ways(loads.staggered), count=loads.later.sum(), step=step)
        rows.append((voice("die.force_staggered"), text))
    return Facts(rows, voice("die.forces"))


def _three_ways(force: float) -> Message:
    kilonewtons, tonnes, tons = (significant(force / unit) for unit in (1000, TONNE_FORCE, US_TON_FORCE))
    return Message("die.three_ways", kilonewtons=kilonewtons, tonnes=tonnes, tons=tons)


def _figures(die: Die, voice: Voice) -> Facts:
    x, y = die.loads.centre
    rows = [(voice("die.centre"), voice("die.centre_at", x=x, y=y))]
    if die.head_pressure is not None:
        backing = "die.backing_needed" if die.needs_backing_plate else "die.backing_not_needed"
        rows += [
            (voice("die.punch_length"), voice.show(die.chosen.length, "mm")),
            (
                voice("die.backing"),
                voice(backing, pressure=die.head_pressure, limit=die.results.shop.rules["backing_plate_mpa"]),
            ),
            (voice("die.optimum"), voice("die.optimum_proved" if die.chosen.proved else "die.optimum_open")),
        ]
    return Facts(rows, voice("die.the_die"))


def _of_punches(die: Die, report: Report) -> Facts:
    rows = [
        (die.results.jobs.id[row], report.guidance(row)) for row in report.attention()[:_MOST_ROWS].tolist()
    ]
    return Facts(rows, report.voice("die.punch_findings"))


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


def summary_blocks(die: Die, report: Report) -> list[Block]:
    voice, results = report.voice, die.results
    cautioned = [remark for remark in cautions(results) if remark.code not in _SAID_ELSEWHERE]
    readings = dict.fromkeys(
        voice.say(each) for own in results.jobs.readings for each in own or () if each.code != "other_station"
    )
    hidden = len(results) - _MOST_ROWS
    return [
        _title(die, report),
        _set(die, report),
        Lines([voice("report.more_rows", count=hidden)] if hidden > 0 else []),
        Lines([voice.say(each) for each in findings(die)], voice("report.attention")),
        _of_punches(die, report),
        _forces(die, voice),
        _figures(die, voice),
        Lines([*readings, *_for_rows(cautioned, report), *report.footnotes()], voice("answer.notes")),
        Lines(
            [*_for_rows(assumptions(results), report), *map(voice.say, die_assumptions(die))],
            voice("answer.assumed"),
        ),
    ]
