"""The plan as an SVG image that can go to the toolroom by itself: the page's drawing, with its key."""

from itertools import accumulate

from advisor.export.blocks import text_width
from advisor.export.die.plan import Plan
from advisor.export.formats.html import render
from advisor.language.voice import Voice

_WIDTH, _WIDEST, _TALLEST, _FONT, _MARGIN = 900, 1400, 700, 13, 10  # pixels


def _pixels(text: str) -> int:
    return round(0.58 * _FONT * text_width(text))


def _wrapped(text: str, width: float) -> list[str]:
    """At a space where there is one near the end of the line, which in Japanese there may not be."""
    lines = []
    while _pixels(text) > width:
        end = next(at for at in range(len(text) + 1) if _pixels(text[:at]) > width) - 1
        end = space + 1 if (space := text.rfind(" ", 0, end)) > end / 2 else end
        lines.append(text[:end])
        text = text[end:]
    return [*lines, text]


def plan_svg(plan: Plan, title: str, voice: Voice) -> str:
    (left, bottom), (right, top) = plan.low, plan.high
    cells = zip(*plan.key, strict=True)
    columns = list(accumulate((18 + max(map(_pixels, each)) for each in cells), initial=_MARGIN))
    width = max(_WIDEST if plan.stations[1:] else _WIDTH, columns[-1])
    pixel = max((right - left) / width, (top - bottom) / _TALLEST)
    height = round((top - bottom) / pixel)
    sizes: dict[str, object] = {"width": width, "height": height, "font": _FONT, "margin": _MARGIN}
    sizes |= {"columns": columns, "pixel": pixel, "text_height": min(plan.text_height, _FONT * pixel)}
    remarks = [line for text in plan.remarks for line in _wrapped(text, width - 2 * _MARGIN)]
    return render("plan.svg", plan=plan, title=title, voice=voice, remarks=remarks, pixels=_pixels, **sizes)
