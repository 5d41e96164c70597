"""A calculator's solution as blocks, as JSON and as a workbook."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from advisor.calculators.mechanics.working import (
    QUANTITIES,
    WORKING_UNITS,
    Solution,
    Step,
    Working,
    named,
    shown_unit,
    working_unit,
)
from advisor.export.blocks import Axis, Block, Chart, Facts, Lines, Page, Series, Title
from advisor.export.formats.excel.book import Book
from advisor.export.formats.excel.page import write_page
from advisor.export.formats.excel.workbook import workbook_bytes
from advisor.language.numbers import significant
from advisor.language.voice import Voice
from advisor.model.units import UnitSystem

_RESULT_DIGITS, _WORKING_DIGITS = 4, 6
# Shares of a square chart. Left to itself Excel would draw the circle as an ellipse.
_SQUARE_PLOT = {"x": 0.16, "y": 0.1, "width": 0.72, "height": 0.72}
_SIDE = 520  # pixels
_POINT_COLOUR = "#B45309"


def _with_unit(value: float, unit: str, digits: int) -> str:
    return f"{significant(value, digits)}{'' if unit in ('', '°') else ' '}{unit}"


def _shown(name: str, value: float, voice: Voice, digits: int) -> str:
    unit, size = shown_unit(QUANTITIES[name].kind, voice.units)
    return _with_unit(value / size, unit, digits)


def _held(name: str, value: float, units: UnitSystem) -> str:
    unit, size = working_unit(QUANTITIES[name].kind, units)
    return _with_unit(value / size, unit, _WORKING_DIGITS)


def _formula(step: Step, units: UnitSystem) -> str:
    """Only the work done in a minute has a unit: 60,000 N·mm by a watt, or 396,000 lbf·in by a hp."""
    return step.formula.replace("60,000", "396,000") if units == "inch" else step.formula


def _in_symbols(step: Step, units: UnitSystem) -> str:
    return _formula(step, units).format_map({name: QUANTITIES[name].symbol for name in step.terms})


def _in_numbers(step: Step, units: UnitSystem) -> str:
    texts = {
        name: significant(value / working_unit(QUANTITIES[name].kind, units)[1], _WORKING_DIGITS)
        for name, value in step.terms.items()
    }
    return _formula(step, units).format_map(
        {name: f"({t})" if t[0] == "-" else t for name, t in texts.items()}
    )


def _line(step: Step, units: UnitSystem) -> str:
    """Symbols, numbers, result. A step that only renames a value has no numbers to show."""
    numbers = [_in_numbers(step, units)] if " " in step.formula else []
    result = _held(step.name, step.value, units)
    return " = ".join([QUANTITIES[step.name].symbol, _in_symbols(step, units), *numbers, result])


def _echo(name: str, value: float, voice: Voice) -> str:
    """As it is shown, and as it enters the working."""
    forms = dict.fromkeys([_shown(name, value, voice, _WORKING_DIGITS), _held(name, value, voice.units)])
    return " = ".join([QUANTITIES[name].symbol, *forms])


def calculation_blocks(solution: Solution, voice: Voice) -> list[Block]:
    w = solution.working
    results = [
        (name, _shown(name, w[name], voice, _RESULT_DIGITS)) for name in solution.results if w.has(name)
    ]
    given = [(name, _echo(name, value, voice)) for name, value in w.given.items()]

    def facts(rows: list[tuple[str, str]], heading: str = "") -> Facts:
        return Facts([(voice.say(named(name)), text) for name, text in rows], heading)

    return [
        Title(voice.say(solution.headline), "bad" if solution.fails else "plain"),
        facts(results),
        facts(given, voice("calc.given")),
        facts([(step.name, _line(step, voice.units)) for step in w.steps], voice("calc.working")),
        Lines([voice.say(note) for note in w.notes], voice("answer.notes")),
        Lines([voice.say(note) for note in w.assumed], voice("answer.assumed")),
        *([_mohr_chart(w, voice)] if w.has("s1") else []),
    ]


def calculation_record(solution: Solution, voice: Voice) -> dict[str, Any]:
    w = solution.working
    return {
        "status": "fails" if solution.fails else "ok",
        "error": None,
        **solution.record,
        "working": [
            {
                "name": voice.say(named(step.name)),
                "symbols": f"{QUANTITIES[step.name].symbol} = {_in_symbols(step, 'si')}",
                "numbers": _in_numbers(step, "si"),
                "value": step.value,
                "unit": WORKING_UNITS[QUANTITIES[step.name].kind],
            }
            for step in w.steps
        ],
        "notes": [{"code": note.code, "text": voice.say(note)} for note in (*w.notes, *w.assumed)],
    }


def calculation_workbook(name: str, blocks: Sequence[Block], voice: Voice) -> bytes:
    def sheet(book: Book) -> None:
        write_page(book, Page(name, blocks, (32, 84)))
        book.workbook.get_worksheet_by_name(name).fit_to_pages(1, 1)
        for chart in book.workbook.charts:
            chart.set_plotarea({"layout": _SQUARE_PLOT})

    return workbook_bytes([sheet], voice.language)


def _mohr_chart(w: Working, voice: Voice) -> Chart:
    """Both axes span the same range. Shear is drawn so that the circle turns the way the element does."""
    unit, size = voice.unit("stress")
    sx, sy, txy, centre, radius = (w[name] / size for name in ("sx", "sy", "txy", "mean", "max_shear"))
    reach = radius if radius > 1e-6 * max(abs(centre), 1) else max(abs(centre), 1)
    decade = 10.0 ** math.floor(math.log10(reach / 2))
    step = next(step for step in (decade, 2 * decade, 5 * decade, 10 * decade) if 3 * step >= reach)
    middle, half = round(centre / step) * step, math.ceil(reach / step + 0.8) * step
    turn = np.linspace(0, math.tau, 121)
    around = (centre + radius * np.cos(turn)).tolist(), (radius * np.sin(turn)).tolist()
    faces = [sx, sy], [-txy, txy]
    return Chart(
        voice("calc.mohr"),
        Axis(voice("calc.axis_normal", unit=unit), middle - half, middle + half),
        Axis(voice("calc.axis_shear", unit=unit), -half, half),
        [
            Series(voice("calc.mohr"), *around, in_legend=False),
            Series(voice("calc.faces"), *faces, "dashed", _POINT_COLOUR, in_legend=False),
            Series(voice("calc.faces"), *faces, "rings", _POINT_COLOUR, ["x", "y"] if txy else []),
            Series(
                voice("calc.extremes"),
                [centre + radius, centre - radius, centre],
                [0.0, 0.0, radius],
                "dots",
                labels=["σ1", "σ2", "τmax"] if radius else [],
            ),
        ],
        _SIDE,
        _SIDE,
    )
