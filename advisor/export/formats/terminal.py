"""Blocks as terminal text."""

import sys
from collections.abc import Iterable

from rich.console import Console, JustifyMethod, RenderableType
from rich.table import Table
from rich.text import Text

from advisor.export.blocks import Block, Facts, Grid, Lines, Title, Tone, as_text, text_width
from advisor.language.voice import printable

_STYLES: dict[Tone, str] = {"good": "green", "warn": "yellow", "bad": "bold red", "plain": ""}
_PIPED_WIDTH = 110


def _text(text: str, style: str = "") -> Text:
    """A Text object is never read as rich's markup."""
    return Text(printable(text), style=style)


def _grid(grid: Grid) -> Table:
    table = Table(box=None, pad_edge=False, header_style="dim")
    for column in grid.columns:
        side: JustifyMethod = "left" if column.format in (None, "@") else "right"
        table.add_column(_text(column.header), justify=side, no_wrap=not column.prose, overflow="fold")
    for row in range(len(grid)):
        cells = [as_text(column.values[row], column.format) for column in grid.columns]
        styles = [_STYLES[c.tones.get(cell, "plain")] for cell, c in zip(cells, grid.columns, strict=True)]
        table.add_row(*map(_text, cells, styles))
    return table


def _pairs(rows: Iterable[tuple[str, str]]) -> Table:
    table = Table.grid(padding=(0, 1, 0, 0))
    table.add_column(no_wrap=True, style="dim")
    table.add_column(overflow="fold")
    for label, value in rows:
        table.add_row(_text(label), _text(value))
    return table


def _renderables(block: Block) -> list[RenderableType]:
    match block:
        case Title():
            return [_text(block.text, f"bold {_STYLES[block.tone]}"), *map(_text, block.below)]
        case Facts() if block.rows:
            body = _pairs((f"{label} ", value) for label, value in block.rows)
        case Lines() if block.items:
            body = _pairs(("-", item) for item in block.items)
        case Grid() if len(block):
            body = _grid(block)
        case _:
            return []
    return [_text(block.heading, "bold"), body] if block.heading else [body]


def _least_width(block: Block) -> int:
    """Rich would crop a table that is too wide, and a cropped part number is a wrong one."""
    if not isinstance(block, Grid):
        return 0
    widths = [
        max(text_width(as_text(value, c.format)) for value in (c.header, *c.values)) for c in block.columns
    ]
    return sum(
        (min(width, 24) if c.prose else width) + 2 for width, c in zip(widths, block.columns, strict=True)
    )


def show(blocks: Iterable[Block]) -> None:
    console = Console(highlight=False, emoji=False, width=None if sys.stdout.isatty() else _PIPED_WIDTH)
    usual, first = console.width, True
    for block in blocks:
        if not (parts := _renderables(block)):
            continue
        if not first:
            console.print()
        first, console.width = False, max(usual, _least_width(block))
        for line in (line for part in parts for line in console.render_lines(part, pad=False)):
            text = Text.assemble(*((segment.text, segment.style or "") for segment in line))
            text.rstrip()
            console.print(text, soft_wrap=True)
