"""One job's answer as the page shows it."""

from collections.abc import Container, Mapping
from dataclasses import replace
from itertools import zip_longest
from typing import Any
from urllib.parse import urlencode

from markupsafe import Markup

from advisor.export.blocks import Facts
from advisor.export.formats.html import render
from advisor.export.job import answer
from advisor.export.job.order_set import headlines, order_set, other_punch_advised
from advisor.export.job.punch_svg import punch_svg, stack_svg
from advisor.export.job.strength_charts import fatigue_chart, rated_punch
from advisor.export.job.wording import punch_line
from advisor.language.numbers import exact
from advisor.language.voice import Voice
from advisor.model.advice import Advice, Option, Remedy
from advisor.model.fields import FIELDS, kind_of
from advisor.shop.shop import Shop


def _typed(name: str, value: Any, voice: Voice, is_inherited: bool) -> str:
    """A remedy's lengths are mm, so in a form that reads inches they say so. Its stress always does."""
    if value is None:
        return "any" if is_inherited and FIELDS[name].or_any else ""
    if isinstance(value, bool):
        return "yes" if value else "no" if is_inherited else ""
    text = exact(value) if isinstance(value, float) else str(value)
    if kind_of(name) == "stress":
        return f"{text} MPa"
    return f"{text} mm" if voice.units == "inch" and kind_of(name) == "length" else text


def form_values(remedy: Remedy, voice: Voice, inherited: Container[str] = FIELDS) -> dict[str, str]:
    """What to type in the form, or in a list's row, to follow the remedy.

    A blank would not clear the `inherited` fields, which the shop, the list or the die may fill.
    """
    return {name: _typed(name, value, voice, name in inherited) for name, value in remedy.change.items()}


def _working(advice: Advice, shop: Shop, voice: Voice) -> dict[str, Any]:
    """The checks and pictures of the answer's punch, or of the nearest where nothing fits."""
    punch = (advice.nearest or advice).punch
    working = {"checks": None, "chart": None, "drawing": punch and punch_svg(punch, advice.weakest, voice)}
    if not rated_punch(advice) or not advice.force_n:
        return working | {"window": Facts([])}
    return working | {
        "checks": answer.checks_grid(advice, voice),
        "chart": replace(fatigue_chart(advice, shop, voice), heading=voice("answer.curves")),
        "window": answer.punch_window(advice, voice),
    }


def answer_html(advice: Advice, shop: Shop, voice: Voice, form: Mapping[str, Any]) -> Markup:
    """`form` holds the values that asked for it, which a runner-up's link carries on."""
    # The remedies open the lines of advice, and each has the form's values that would follow it.
    values = [form_values(each, voice, shop.file.defaults if shop.file else ()) for each in advice.remedies]
    remedies, notes = answer.remedy_lines(advice, voice), answer.notes_of(advice)

    def check_address(option: Option) -> str:
        return "/check?" + urlencode({**form, "part_number": option.punch.part_number}, doseq=True)

    return render(
        "answer.html",
        voice=voice,
        advice=advice,
        titles=headlines(advice, voice),
        # The advised punch's own title offers to put it on the order.
        advised_number=other_punch_advised(advice) and advice.advised and advice.advised.punch.part_number,
        order_set=order_set(advice, voice),
        stack=stack_svg(advice, voice),
        nearest=advice.nearest and punch_line(advice.nearest.punch, voice),
        remedies_heading=remedies.heading,
        changes=list(zip_longest(remedies.items, values)),
        runners_up=[
            (each.punch.part_number, answer.option_line(each, voice), check_address(each))
            for each in answer.runners_up(advice)
        ],
        notes=notes,
        cautions=answer.caution_lines(notes, voice),
        routine=answer.routine_line(notes, voice),
        **_working(advice, shop, voice),
    )
