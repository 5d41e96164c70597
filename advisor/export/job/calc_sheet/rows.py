"""How each kind of line on the sheet looks."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from advisor.export.formats.excel.book import HEADER_FILL, INK, RULE
from advisor.export.job.calc_sheet.figures import Figure, Figures, Step
from advisor.export.job.calc_sheet.layout import COLUMNS, Row, Span
from advisor.language.voice import Voice

QUIET: dict[str, Any] = {"font_color": "#55606B"}
SMALL: dict[str, Any] = {"font_size": 9, "valign": "top"}
GAP = Row(least_height=6)
_RULED: dict[str, Any] = {"bottom": 1, "bottom_color": "#E1E5EA"}
_HEADING: dict[str, Any] = {"bold": True, "font_color": INK, "bg_color": HEADER_FILL}
_INPUT: dict[str, Any] = {"locked": False, "font_color": "#0B3FBF", "bg_color": "#EAF2FF"}
_BOX: dict[str, Any] = {"border": 1, "border_color": RULE}


def text_row(content: str | Figure, **look: Any) -> Row:
    return Row([Span(COLUMNS, content, look)])


def title_row(text: str, colour: str = INK) -> Row:
    return Row([Span(COLUMNS, text, {"font_size": 14, "bold": True, "font_color": colour})], 27)


def heading_row(*headings: str) -> Row:
    return Row([Span(COLUMNS // len(headings), heading, _HEADING) for heading in headings])


def _value(figure: Figure, columns: int, **look: Any) -> Span:
    own = {"num_format": figure.number_format, "align": "right", "shrink": True}
    return Span(columns, figure, _RULED | own | (_INPUT if figure.is_input else {}) | look)


def _unit(figures: Figures, figure: Figure, columns: int) -> Span:
    return Span(columns, figures.unit(figure.kind)[0], _RULED | QUIET | {"indent": 1, "shrink": True})


def given_rows(figures: Figures, left: Sequence[Figure], right: Sequence[Figure]) -> list[Row]:
    def half(figure: Figure | None) -> list[Span]:
        if figure is None:
            return [Span(COLUMNS // 2)]
        names = [Span(6, figure.label, _RULED), Span(1, figure.symbol, _RULED | {"shrink": True})]
        return [*names, _value(figure, 3), _unit(figures, figure, 2)]

    return [Row([*half(one), *half(other)]) for one, other in zip_longest(left, right)]


def step_row(figures: Figures, step: Step) -> Row:
    """Name, symbols, numbers, result, and then the unit or the verdict."""
    result, remark = step.result, step.remark
    decides = remark is not None and not remark.name.endswith("_basis")
    strong = {"bold": True} if remark and remark.name == "overall_verdict" else {}
    spans = [Span(5, result.label, _RULED | strong)]
    if step.numbers:
        spans += [Span(5, step.symbols, _RULED), Span(7, step.numbers, _RULED | QUIET)]
    else:
        spans.append(Span(12, step.symbols, _RULED))
    spans.append(_value(result, 3, bold=decides))
    if remark is None:
        return Row([*spans, _unit(figures, result, 4)])
    look = _RULED | {"indent": 1, "shrink": True} | ({"bold": True} if decides else QUIET)
    return Row([*spans, Span(4, remark, look)])


def fact_row(subject: str, text: str) -> Row:
    return Row([Span(5, subject, SMALL | QUIET), Span(COLUMNS - 5, text, SMALL)])


def helper_row(figure: Figure) -> Row:
    return Row([Span(8, f"[{figure.name}]", QUIET), Span(4, figure, QUIET | {"shrink": True})])


def signature_rows(voice: Voice) -> list[Row]:
    roles = [voice(f"calcsheet.{role}_by") for role in ("calculated", "checked", "approved")]
    rows = [Row([Span(3, "", _HEADING | _BOX), *(Span(7, role, _HEADING | _BOX) for role in roles)])]
    for key, height in (("name", 21), ("signature", 33), ("date", 21)):
        blanks = [Span(7, "", _BOX | {"locked": False})] * len(roles)
        rows.append(Row([Span(3, voice(f"calcsheet.sign_{key}"), _BOX | QUIET), *blanks], height))
    return rows
