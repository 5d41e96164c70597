"""The `"die"` of the JSON. Always mm, N and MPa."""

from advisor.die.die import Die
from advisor.die.plates import PlateHole
from advisor.die.rule import Finding
from advisor.die.specials import Special
from advisor.export.die.findings import die_assumptions, findings, instructions
from advisor.export.die.plates import plates_record
from advisor.export.die.wording import special_notes, specification
from advisor.export.job.records import check_records, note, number, punch_records
from advisor.language.voice import Voice
from advisor.model.advice import Section
from advisor.model.die import (
    DieFinding,
    DiePilot,
    DieRecord,
    DieSource,
    DieStrip,
    Gap,
    MadePunch,
    Opening,
    PlacedHole,
    StripperSprings,
)


def die_record(die: Die, plates: list[PlateHole], openings: list[Opening], voice: Voice) -> DieRecord:
    loads, chosen, part, tags = die.loads, die.chosen, die.job.part, die.tags

    def gaps(*rules: str) -> list[Gap]:
        return [Gap(holes=list(holes), gap_mm=round(gap or 0.0, 3)) for holes, gap in die.breaches(*rules)]

    later, cut, springs, fed = loads.later.tolist(), die.openings, loads.springs, die.fed.tolist()
    station, axes = chosen.station.tolist(), die.axes.tolist()
    return DieRecord(
        ok=not die.faults,
        faults=die.faults,
        holes=len(part.holes),
        force_n=loads.cutting,
        centre_mm=list(loads.centre),
        part_numbers=die.part_numbers,
        length_mm=number(chosen.length),
        optimum_proved=chosen.proved,
        blank_force_n=float(loads.outlines.sum()) if len(loads.outlines) else None,
        stripping_force_n=loads.stripping,
        staggered_force_n=loads.staggered,
        press_needed_n=loads.press_needed,
        press_n=loads.press,
        press_verdict=loads.press_verdict,
        head_pressure_mpa=die.head_pressure,
        backing_plate=die.needs_backing_plate,
        drawing_units=part.unit,
        size_mm=list(part.size),
        head_clashes=gaps("heads_clash"),
        button_clashes=gaps("buttons_overlap", "buttons_clash"),
        thin_webs=gaps("thin_webs"),
        near_edge=gaps("near_edge"),
        layout=[
            PlacedHole(
                id=tags[at],
                result=die.results.jobs.id[die.row[at]],
                centre_mm=list(hole.centre),
                angle_deg=hole.angle,
                special=hole.shape is None,
                perimeter_mm=hole.perimeter,
                part_number=chosen.punches.part_number[at],
                station=station[at],
                stagger_level=1 + later[at],
                die_centre_mm=[hole.centre[0] + fed[at], hole.centre[1]],
                button_die=cut.buttons.part_number[at],
                punch_axis_mm=axes[at],
                in_insert=bool(cut.in_insert[at]),
                grind_mm=die.stagger_step if loads.ground[at] else 0.0,
                pinned=tags[at] in die.job.pinned,
                plates=plates_record(plates[at]),
            )
            for at, hole in enumerate(part.holes)
        ],
        notes=[note(message, voice) for message in (*findings(die), *instructions(die))],
        assumptions=[note(message, voice) for message in die_assumptions(die)],
        stations=chosen.stations.count,
        pitch_mm=die.job.options.pitch,
        energy_j=loads.energy,
        springs=springs
        and StripperSprings(
            count=springs.count,
            preload_each_n=springs.preload_each,
            rate_n_per_mm=springs.rate,
            bottom_force_n=springs.bottom_force,
            travel_mm=springs.travel,
            deflection_mm=springs.deflection,
            gas=loads.needs_gas_springs,
        ),
        thin_walls=[each for each in gaps("thin_walls", "blank_wall") if len(each.holes) == 2],
        left_out=list(die.job.left_out),
        made_to_order=[_special(each, die, voice) for each in die.specials],
        findings=[_finding(each, voice) for each in die.findings],
        search_timed_out=chosen.timed_out,
        type=die.job.die_type,
        openings=openings,
        source=DieSource(format=part.format, bends=len(part.bends), k_factor=part.k_factor),
        strip=(strip := die.strip)
        and DieStrip(
            pitch_mm=strip.pitch,
            width_mm=strip.width,
            bridge_mm=strip.bridge,
            utilisation=strip.utilisation,
            best_turn_deg=strip.best_turn,
        ),
        pilots=[
            DiePilot(
                hole=each.hole,
                station=each.station,
                diameter_mm=each.diameter,
                length_mm=each.length,
                die_centre_mm=list(each.centre),
                in_blanking_punch=each.is_seated,
                plates=plates_record(hole),
            )
            for each, hole in zip(die.pilots, plates[len(die.cut_ids) :], strict=True)
        ],
    )


def _finding(finding: Finding, voice: Voice) -> DieFinding:
    name, breaches = finding.rule.name, finding.breaches
    return DieFinding(
        rule=name,
        severity=finding.rule.severity,
        holes=list(dict.fromkeys(hole for each in breaches for hole in each.holes)),
        gap_mm=min((round(each.gap, 3) for each in breaches if each.gap is not None), default=None),
        text=" ".join(map(voice.say, finding.messages)) or voice(f"die.fault_{name}"),
    )


def _special(special: Special, die: Die, voice: Voice) -> MadePunch:
    shop, section = die.results.shop, special.punch.section
    return MadePunch(
        id=special.name,
        holes=special.ids,
        blanks=special.blanks,
        on_order=special.accepted,
        text=voice.say(specification(special, shop)),
        punch=punch_records(special.punch, shop)[0],
        checks=check_records(special.punch, special.ratings, shop, voice)[0],
        section=Section(
            perimeter_mm=section.perimeter[0],
            area_mm2=section.area[0],
            least_inertia_mm4=section.least_moment[0],
            peak_factor=section.peak_factor[0],
        ),
        notes=[note(message, voice) for message in special_notes(special, die)],
    )
