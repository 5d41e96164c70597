"""The forecast's workbook, and a plan to fill in.

Formulas find a die or a part by its number in a column of its own, so that every table may be sorted.
"""

from dataclasses import replace
from functools import partial

from xlsxwriter.utility import xl_col_to_name

from advisor.export.blocks import Block, Column, DataSheet, Grid, Lines, Page, Title
from advisor.export.forecast.summary import Bar, lacking_lives, most_costly, notes, part_name, remarks
from advisor.export.formats.excel.book import INK, Book
from advisor.export.formats.excel.data_sheet import write_data_sheet
from advisor.export.formats.excel.workbook import Worksheet
from advisor.export.job_list.order_sheet import order_grids, order_widths
from advisor.export.job_list.template import field_column
from advisor.language.lists import some_of
from advisor.language.voice import Voice
from advisor.purchasing.forecast import USE_PLACES, Outlook
from advisor.purchasing.order_lines import OrderLine
from advisor.purchasing.totals import lacking_prices
from advisor.shop.shop import Shop

_COUNT, _DATE = "#,##0", "yyyy-mm-dd"
# A zero here stands for a missing life or price, so it is not shown as a figure.
_KNOWN = '#,##0.00;;"–"'


def _sum(voice: Voice, sheet: str, column: str, **equal: str) -> str:
    """Of a sheet's column, over the rows whose other columns equal these."""
    at = f"'{voice(f'forecast.sheet_{sheet}')}'!"
    tests = ",".join(f"{at}${name}:${name},{value}" for name, value in equal.items())
    return f"SUMIFS({at}${column}:${column},{tests})"


def _line_numbers(numbers: list[int], voice: Voice, of: str = "line") -> Column:
    return Column(voice(f"forecast.{of}_no"), [number + 1 for number in numbers], "0")


def buy_sheet(outlook: Outlook, voice: Voice) -> DataSheet:
    parts, late = outlook.parts, voice("forecast.late")
    use = _sum(voice, "use", "F", J="$O{row}")
    to_order = f"=MAX(0,ROUNDUP(ROUND(E{{row}},{USE_PLACES}),0)+F{{row}}-G{{row}}-H{{row}})"
    columns = [
        Column(voice("order.part_number"), [part_name(part, voice) for part in parts], prose=True),
        Column(
            voice("forecast.to_order"),
            [part.to_order for part in parts],
            _COUNT,
            formula=to_order,
            # No use and no remark means no shots. With a remark, it is the life that is lacking.
            unknown_if='=AND($B{row}=0,$E{row}=0,$N{row}<>"")',
        ),
        Column(voice("forecast.order_by"), [part.order_by for part in parts], _DATE),
        Column(
            voice("forecast.late"),
            [late if p.is_late(outlook.today) else None for p in parts],
            tones={late: "bad"},
        ),
        Column(voice("forecast.use"), [part.use for part in parts], _KNOWN, formula=use),
        *(
            Column(voice(f"forecast.{name}"), [getattr(part, name) for part in parts], _COUNT)
            for name in ("minimum", "on_shelf", "on_order")
        ),
        Column(voice("order.price"), [part.line.price for part in parts], "#,##0.00"),
        Column(
            voice("order.amount"),
            [part.to_order * (part.line.price or 0) for part in parts],
            _KNOWN,
            formula="=B{row}*I{row}",
        ),
        Column(voice("forecast.currency"), [part.line.currency for part in parts]),
        Column(voice("field.needed_by"), [part.needed_by for part in parts], _DATE),
        Column(voice("forecast.dies"), [", ".join(outlook.dies_of(p.uses)) for p in parts], prose=True),
        Column(voice("order.remarks"), [" ".join(remarks(p, outlook, voice)) for p in parts], prose=True),
        _line_numbers(list(range(len(parts))), voice),
    ]
    return DataSheet(voice("forecast.sheet_buy"), columns)


def _currencies(outlook: Outlook) -> list[str]:
    """A price that is typed in later has no currency, unless all the others share one."""
    return list(dict.fromkeys(p.line.currency for p in outlook.parts if p.line.price is not None)) or [""]


def _dies_sheet(outlook: Outlook, voice: Voice) -> DataSheet:
    runs, currencies = outlook.runs, _currencies(outlook)
    columns = [
        Column(voice("field.die"), [run.die for run in runs]),
        Column(
            voice("forecast.shots"), [run.production for run in runs], _COUNT, hint=voice("forecast.live")
        ),
        _line_numbers(list(range(len(runs))), voice, "die"),
    ]
    for at, currency in enumerate(currencies):
        unit = f" ({currency})" if currency else ""
        cost = _sum(voice, "use", "H", I="$C{row}", **({"K": str(at + 1)} if currencies[1:] else {}))
        costs = [each.get(currency, 0.0) for each, _ in outlook.costs]
        shares = [
            c / run.production * 1000 if run.production else 0 for c, run in zip(costs, runs, strict=True)
        ]
        per_1000 = f"=IF(B{{row}}>0,{cost}/B{{row}}*1000,0)"
        columns.append(Column(voice("forecast.cost") + unit, costs, _KNOWN, formula=cost))
        columns.append(Column(voice("forecast.per_1000") + unit, shares, _KNOWN, formula=per_1000))
    lacks = [", ".join(part_name(part, voice) for part in parts) for _, parts in outlook.costs]
    return DataSheet(
        voice("forecast.sheet_dies"), [*columns, Column(voice("forecast.lacks"), lacks, prose=True)]
    )


def _use_sheet(outlook: Outlook, voice: Voice) -> DataSheet:
    rows = [(use, part, at) for at, part in enumerate(outlook.parts) for use in part.uses]
    rows.sort(key=lambda row: row[0].run)
    uses, parts, lines = [row[0] for row in rows], [row[1] for row in rows], [row[2] for row in rows]
    prices = [part.line.price or 0 for part in parts]
    costs = [use.amount * price for use, price in zip(uses, prices, strict=True)]
    shots, price = _sum(voice, "dies", "B", C="$I{row}"), _sum(voice, "buy", "I", O="$J{row}")
    used = "=IF(N(D{row})>0,C{row}*E{row}/D{row},0)"
    columns = [
        Column(voice("field.die"), [outlook.runs[use.run].die for use in uses]),
        Column(voice("order.part_number"), [part_name(part, voice) for part in parts], prose=True),
        Column(voice("forecast.positions"), [use.positions for use in uses], _COUNT),
        Column(voice("forecast.life"), [use.life for use in uses], _COUNT, least_width=10),
        Column(voice("forecast.shots"), [use.shots for use in uses], _COUNT, formula=shots),
        Column(voice("forecast.use"), [use.amount for use in uses], _KNOWN, formula=used),
        Column(voice("order.price"), prices, _KNOWN, formula=price),
        Column(voice("forecast.cost"), costs, _KNOWN, formula="=F{row}*G{row}"),
        _line_numbers([use.run for use in uses], voice, "die"),
        _line_numbers(lines, voice),
    ]
    if len(currencies := _currencies(outlook)) > 1:
        numbers = [None if p.line.price is None else currencies.index(p.line.currency) + 1 for p in parts]
        columns.append(Column(voice("forecast.currency_no"), numbers, "0"))
        columns.append(Column(voice("forecast.currency"), [part.line.currency for part in parts]))
    return DataSheet(voice("forecast.sheet_use"), columns, frozen_columns=2)


def _write_costs(book: Book, costly: dict[str, list[Bar]], voice: Voice) -> None:
    """A table, and beside it a bar chart for each currency."""
    name, bars = voice("forecast.sheet_costs"), [bar for each in costly.values() for bar in each]
    cost = _sum(voice, "use", "H", J="$D{row}")
    columns = [
        Column(voice("order.part_number"), [bar.name for bar in bars]),
        Column(voice("forecast.cost"), [bar.cost for bar in bars], "#,##0.00", formula=cost),
        Column(voice("forecast.currency"), [currency for currency, each in costly.items() for _ in each]),
        _line_numbers([bar.line for bar in bars], voice),
    ]
    write_data_sheet(book, DataSheet(name, columns, frozen_columns=0))
    sheet = book.workbook.get_worksheet_by_name(name)
    sheet.hide_gridlines(1)  # on paper they would run behind the charts
    sheet.fit_to_pages(1, 1)
    first, font = 1, {"name": book.font, "size": 9}
    for at, (currency, each) in enumerate(costly.items()):
        chart, last = book.workbook.add_chart({"type": "bar"}), first + len(each) - 1
        cells = {"categories": [name, first, 0, last, 0], "values": [name, first, 1, last, 1]}
        stored = {"categories_data": [bar.name for bar in each], "values_data": [bar.cost for bar in each]}
        chart.add_series(cells | stored | {"fill": {"color": INK}, "gap": 60})
        heading = voice("forecast.most_costly") + (f" ({currency})" if currency else "")
        chart.set_title({"name": heading, "name_font": font | {"size": 11}})
        chart.set_y_axis({"reverse": True, "num_font": font})
        chart.set_x_axis({"min": 0, "num_format": _COUNT, "num_font": font})
        chart.set_legend({"none": True})
        chart.set_size({"width": 600, "height": 360})
        sheet.insert_chart(1 + 20 * at, len(columns) + 1, chart)
        first = last + 1


def _order_line(at: int, outlook: Outlook, voice: Voice) -> OrderLine:
    """Its spares are the shelf's minimum."""
    part = outlook.parts[at]
    wanted = part.needed + part.minimum
    shelved = min(part.on_shelf, wanted)
    key, date = ("order_by_date", part.order_by) if part.order_by else ("needed_on", part.needed_by)
    dates = [voice(f"forecast.{key}", date=str(date))] if date else []
    return replace(
        part.line,
        ids=[str(at + 1)],
        rows=[at],
        cuts=voice.say(some_of(outlook.dies_of(part.uses), most=4)),
        needed=part.needed,
        spares=part.minimum,
        from_stock=shelved,
        on_order=min(part.on_order, wanted - shelved),
        remarks=[*dates, *part.line.remarks],
    )


def _following_buy(grid: Grid, lines: list[OrderLine], outlook: Outlook, voice: Voice) -> Grid:
    """One table of the order, with its counts and prices taken from the sheet of what to buy."""
    number = f"${xl_col_to_name(len(grid.columns))}{{row}}"
    of_buy, columns = partial(_sum, voice, "buy", O=number), list(grid.columns)
    live = {
        1: ("needed", f"=ROUNDUP(ROUND({of_buy('E')},{USE_PLACES}),0)"),
        2: ("spares", of_buy("F")),
        3: ("from_stock", f"=MIN({of_buy('G')},B{{row}}+C{{row}})"),
        4: ("to_order", columns[4].formula),
        -1: ("on_order", f"=MIN({of_buy('H')},B{{row}}+C{{row}}-D{{row}})"),
    }
    for at, (name, formula) in live.items():
        columns[at] = replace(columns[at], values=[getattr(line, name) for line in lines], formula=formula)
    if any(not outlook.parts[line.rows[0]].has_use for line in lines):
        columns[4] = replace(columns[4], unknown_if="=AND($B{row}=0,$E{row}=0)")
    if any(line.price is not None for line in lines):
        columns[5] = replace(columns[5], formula=of_buy("I"))
    return replace(grid, columns=[*columns, _line_numbers([line.rows[0] for line in lines], voice)])


def _order_page(outlook: Outlook, voice: Voice) -> Page:
    """A line with nothing to order is there too, since more shots may change that."""
    lines = [_order_line(at, outlook, voice) for at, part in enumerate(outlook.parts) if not part.is_held]
    below = [voice("order.date", date=str(outlook.today))]
    if held := [part_name(part, voice) for part in outlook.parts if part.is_held]:
        below.append(voice("forecast.held_back", parts=some_of(held)))
    said = [*map(voice.say, lacking_prices(lines)), *lacking_lives(outlook, voice), voice("order.quotation")]
    blocks: list[Block] = [
        Title(voice("order.title"), below=below),
        *(_following_buy(grid, own, outlook, voice) for grid, own in order_grids(lines, voice, netted=True)),
        Lines(said, voice("answer.notes")),
    ]
    widths = [*order_widths(lines, netted=True), 8]
    widths[-6:-4] = 30, 24  # the dies' names need more room than rows' numbers do
    return Page(voice("report.sheet_order"), blocks, widths, landscape=True)


def forecast_sheets(outlook: Outlook, voice: Voice) -> list[Worksheet]:
    below = [voice("order.date", date=str(outlook.today)), voice("forecast.live")]
    summary: list[Block] = [
        Title(voice("forecast.workbook_title"), "bad" if outlook.faults else "plain", below),
        Lines(list(map(voice.say, outlook.faults)), voice("forecast.faults")),
        Lines(notes(outlook, voice), voice("answer.notes")),
    ]
    costly = most_costly(outlook, voice)
    return [
        Page(voice("report.sheet_summary"), summary, (90,)),
        buy_sheet(outlook, voice),
        _dies_sheet(outlook, voice),
        _use_sheet(outlook, voice),
        *([partial(_write_costs, costly=costly, voice=voice)] if costly else []),
        _order_page(outlook, voice),
    ]


def plan_sheets(dies: list[str], shop: Shop, voice: Voice) -> list[Page | DataSheet]:
    blank: list[object] = [None] * len(dies)

    def column(name: str, number_format: str, width: float = 12) -> Column:
        values, hint = dies if name == "die" else blank, voice(f"forecast.hint_{name}")
        return Column(voice(f"field.{name}"), values, number_format, hint=hint, least_width=width)

    columns = [
        column("die", "@", 22),
        column("production", _COUNT),
        column("needed_by", _DATE),
        *(field_column(name, blank, shop, voice) for name in ("hits_per_grind", "wear_life")),
        column("part_number", "@", 26),
        column("quantity", _COUNT),
        *(field_column(name, blank, shop, voice) for name in ("material", "thickness")),
    ]
    # As sentences, so that the reader cannot take the guide for the plan's header.
    guide: list[Block] = [
        Title(voice("forecast.plan_title"), below=[voice("forecast.plan_intro")]),
        Lines([voice("common.placed", place=each.header, reason=each.hint) for each in columns]),
    ]
    return [DataSheet(voice("forecast.sheet_plan"), columns), Page(voice("hints.sheet_guide"), guide, (80,))]
