"""SVG markup in which every text and attribute is escaped."""

from collections.abc import Iterable

from markupsafe import Markup, escape

from advisor.language.numbers import trimmed
from advisor.language.voice import printable

INK, MUTED, RULE = "#1d2733", "#566373", "#e1e5ea"


def element(tag: str, *children: str, **attributes: str | float | None) -> Markup:
    """A child that is not Markup is text. `font_size` is written `font-size`.

    >>> print(element("text", "a<b", x=1.234, font_size=12))
    <text x="1.23" font-size="12">a&lt;b</text>
    """
    written = "".join(_attribute(name, value) for name, value in attributes.items() if value is not None)
    return Markup(f"<{tag}{written}>{''.join(map(_text, children))}</{tag}>")


def _attribute(name: str, value: str | float) -> str:
    return f' {name.replace("_", "-")}="{_text(value if isinstance(value, str) else trimmed(value, 2))}"'


def _text(text: str) -> Markup:
    return text if isinstance(text, Markup) else escape(printable(text))


def path_through(points: Iterable[tuple[float, float]]) -> str:
    return "M" + "L".join(f"{trimmed(x, 2)} {trimmed(y, 2)}" for x, y in points)


def picture(title: str, width: float, height: float, *children: str) -> Markup:
    return element(
        "svg",
        *children,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        role="img",
        aria_label=title,
        font_size=12,
        fill=INK,
    )
