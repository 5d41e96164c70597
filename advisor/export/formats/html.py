"""Blocks as HTML, and the templates in `reports/templates/`, which escape everything put into them."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from advisor.export.blocks import Block, as_text
from advisor.export.formats.svg.chart import chart_svg
from advisor.language.voice import printable
from advisor.model.arrays import Array
from advisor.resources import bundled_root


def _shown(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _cell_lines(value: object, number_format: str | None) -> list[str]:
    return value.split("\n") if isinstance(value, str) else [as_text(value, number_format)]


def _svg_path(lines: Iterable[Array]) -> str:
    """SVG's y runs downwards."""
    return "".join("M" + " ".join(f"{x:.3f},{-y:.3f}" for x, y in line.tolist()) for line in lines)


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(bundled_root() / "reports" / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "blocks": blocks_html,
        "cell_lines": _cell_lines,
        "chart_svg": chart_svg,
        "svg_path": _svg_path,
        "kind": lambda block: type(block).__name__,
    }
    return templates


def render(template: str, /, **values: Any) -> Markup:
    return Markup(_templates().get_template(template).render(values))


def blocks_html(blocks: Iterable[Block]) -> Markup:
    return render("blocks.html", blocks=blocks)
