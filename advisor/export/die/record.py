"""The `"die"` of the JSON. Always mm, N and MPa."""

from typing import Any

import numpy as np

from advisor.die.design import Die
from advisor.die.spacing import Neighbours
from advisor.export.die.summary import die_assumptions, findings
from advisor.export.job.records import note, number
from advisor.language.voice import Voice


def die_record(die: Die, voice: Voice) -> dict[str, Any]:
    loads, chosen, part, tags = die.loads, die.chosen, die.job.part, die.tags

    def pairs(near: Neighbours, gaps: list[float]) -> list[dict[str, Any]]:
        each = zip(near.first.tolist(), near.second.tolist(), gaps, strict=True)
        return [
            {"holes": [tags[first], tags[second]], "gap_mm": round(gap, 3)} for first, second, gap in each
        ]

    later = loads.later.tolist()
    return {
        "ok": not die.faults,
        "faults": die.faults,
        "holes": len(part.holes),
        "force_n": loads.cutting,
        "centre_mm": list(loads.centre),
        "part_numbers": die.part_numbers,
        "length_mm": number(chosen.length),
        "optimum_proved": chosen.proved,
        "blank_force_n": float(loads.outlines.sum()) if len(loads.outlines) else None,
        "stripping_force_n": loads.stripping,
        "staggered_force_n": loads.staggered,
        "press_needed_n": loads.press_needed,
        "press_n": loads.press,
        "press_verdict": loads.press_verdict,
        "head_pressure_mpa": die.head_pressure,
        "backing_plate": die.needs_backing_plate,
        "drawing_units": part.unit,
        "size_mm": list(part.size),
        "head_clashes": pairs(chosen.clashes, chosen.clashes.gap(die.heads).tolist()),
        "button_clashes": pairs(
            die.button_clashes, die.button_clashes.gap(np.nan_to_num(die.buttons.head)).tolist()
        ),
        "thin_webs": pairs(die.thin_webs, die.thin_webs.distance.tolist()),
        "near_edge": [{"holes": [tags[at]], "gap_mm": round(gap, 3)} for at, gap in die.near_edges.items()],
        "layout": [
            {
                "id": tags[at],
                "result": die.results.jobs.id[die.row[at]],
                "centre_mm": list(hole.centre),
                "angle_deg": hole.angle,
                "special": hole.shape is None,
                "perimeter_mm": hole.perimeter,
                "part_number": chosen.punches.part_number[at],
                "station": int(chosen.station[at]),
                "stagger_level": 1 + later[at],
            }
            for at, hole in enumerate(part.holes)
        ],
        "notes": [note(message, voice).model_dump() for message in findings(die)],
        "assumptions": [note(message, voice).model_dump() for message in die_assumptions(die)],
    }
