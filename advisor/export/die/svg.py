"""The plan as an SVG image that can stand alone or inside a page."""

from html import escape

from advisor.export.blocks import text_width
from advisor.export.die.plan import Layer, Plan
from advisor.model.arrays import Array

_WIDTH, _TALLEST, _LINE, _FONT = 900, 700, 22, 13  # pixels


def _stroke(layer: Layer) -> str:
    dashes = ' stroke-dasharray="5 3"' if layer.dashed else ""
    return f'fill="none" stroke="{layer.colour}" stroke-width="1.3" stroke-linejoin="round"{dashes}'


def plan_svg(plan: Plan, title: str) -> str:
    """No script, style or link, and all text is escaped."""
    (left, bottom), (right, top) = plan.low, plan.high
    scale = min(_WIDTH / (right - left), _TALLEST / (top - bottom))
    indent = (_WIDTH - (right - left) * scale) / 2

    def place(x: float, y: float) -> tuple[str, str]:
        return f"{indent + (x - left) * scale:.1f}", f"{(top - y) * scale:.1f}"

    def path(points: Array) -> str:
        return "M" + " ".join(",".join(place(x, y)) for x, y in points.tolist())

    body = [f'<path {_stroke(layer)} d="{"".join(map(path, layer.paths))}"/>' for layer in plan.layers]
    size = f"{min(plan.text_height * scale, _FONT):.1f}"
    for tag, point in plan.labels:
        x, y = place(*point)
        body.append(f'<text x="{x}" y="{y}" dx="1" dy="-1" font-size="{size}">{escape(tag)}</text>')
    across, down = 10.0, (top - bottom) * scale + _LINE
    for layer in plan.layers:
        width = 50 + text_width(layer.name) * _FONT * 0.55
        if across + width > _WIDTH:
            across, down = 10.0, down + _LINE
        body.append(f'<path {_stroke(layer)} d="M{across:.0f},{down - 4:.0f}h24"/>')
        body.append(
            f'<text x="{across + 30:.0f}" y="{down:.0f}" font-size="{_FONT}">{escape(layer.name)}</text>'
        )
        across += width
    height = f"{down + _LINE / 2:.0f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" role="img" '
        f'font-family="sans-serif" fill="#222"><title>{escape(title)}</title>'
        f'<rect width="{_WIDTH}" height="{height}" fill="#fff"/>{"".join(body)}</svg>'
    )
