"""A forecast in the terminal, on the page and as JSON."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from advisor.export.blocks import Block, Column, Grid, Lines, Title
from advisor.language.lists import some_of
from advisor.language.numbers import money
from advisor.language.voice import Voice
from advisor.model.forecast import DieCost, Forecast, ForecastItem
from advisor.purchasing.forecast import Demand, Outlook

MOST_BARS = 10


class Bar(NamedTuple):
    line: int  # in `Outlook.parts`
    name: str
    cost: float
    text: str


def part_name(part: Demand, voice: Voice) -> str:
    return part.line.part_number or voice.show(part.line.description)


def remarks(part: Demand, outlook: Outlook, voice: Voice) -> list[str]:
    """What the line's figures rest on, or lack."""
    found = [voice("forecast.is_held")] if part.is_held else []
    if lacking := [use for use in part.uses if not use.is_counted]:
        found.append(voice("forecast.lacks_life", dies=some_of(outlook.dies_of(lacking), most=4)))
    if early := [use for use in part.uses if use.by_fatigue and use.wear_known]:
        use = min(early, key=lambda use: use.life or 0)
        found.append(voice("forecast.change_every", shots=use.life, die=outlook.runs[use.run].die))
    if unworn := [use for use in part.uses if use.by_fatigue and not use.wear_known]:
        found.append(voice("forecast.lacks_wear", dies=some_of(outlook.dies_of(unworn), most=4)))
    return found


def _items(outlook: Outlook, voice: Voice) -> list[ForecastItem]:
    return [
        ForecastItem(
            part_number=part.line.part_number,
            kind=part.line.kind,
            use=part.use if part.has_use else None,
            minimum=part.minimum,
            on_shelf=part.on_shelf,
            on_order=part.on_order,
            to_order=part.to_order if part.has_use or part.to_order else None,
            order_by=str(part.order_by) if part.order_by else None,
            price=part.line.price,
            dies=outlook.dies_of(part.uses),
            description=voice.show(part.line.description),
            currency=part.line.currency or None,
            needed_by=str(part.needed_by) if part.needed_by else None,
            late=part.is_late(outlook.today),
            lacks_life=outlook.dies_of([use for use in part.uses if not use.is_counted]),
            remarks=remarks(part, outlook, voice),
        )
        for part in outlook.parts
    ]


def _die_costs(outlook: Outlook, voice: Voice) -> list[DieCost]:
    found = []
    for run, (costs, lacking) in zip(outlook.runs, outlook.costs, strict=True):
        currency, cost = next(iter(costs.items())) if len(costs) == 1 else (None, None)
        found.append(
            DieCost(
                die=run.die,
                production=run.production,
                cost=cost,
                currency=currency or None,
                cost_per_1000=cost / run.production * 1000 if cost is not None and run.production else None,
                costs=costs,
                lacks=[part_name(part, voice) for part in lacking],
            )
        )
    return found


def _naming(key: str, parts: Iterable[Demand], voice: Voice) -> list[str]:
    names = [part_name(part, voice) for part in parts]
    return [voice(f"forecast.{key}", parts=some_of(names, most=8))] if names else []


def lacking_lives(outlook: Outlook, voice: Voice) -> list[str]:
    return _naming(
        "give_life", (p for p in outlook.parts if not all(use.is_counted for use in p.uses)), voice
    )


def notes(outlook: Outlook, voice: Voice) -> list[str]:
    undated = (part for part in outlook.parts if part.to_order and part.needed_by and not part.order_by)
    return [
        *lacking_lives(outlook, voice),
        *_naming("no_lead_time", undated, voice),
        *([voice("forecast.unrated", dies=some_of([*outlook.unrated]))] if outlook.unrated else []),
        *([] if outlook.shop.stock else [voice("forecast.no_stock")]),
        *dict.fromkeys(map(voice.say, outlook.notices)),
        voice("forecast.method"),
    ]


def forecast_record(outlook: Outlook, voice: Voice) -> Forecast:
    return Forecast(
        forecast=_items(outlook, voice),
        dies=_die_costs(outlook, voice),
        faults=list(map(voice.say, outlook.faults)),
        notices=notes(outlook, voice),
    )


def _sums(amounts: Iterable[tuple[str, float]], scale: float = 1) -> str:
    """Currencies are never added together."""
    sums: dict[str, float] = defaultdict(float)
    for currency, amount in amounts:
        sums[currency] += amount
    return " + ".join(money(amount * scale, currency) for currency, amount in sums.items())


def _title(outlook: Outlook, voice: Voice) -> Title:
    wanted = [part for part in outlook.parts if part.to_order and not part.is_held]
    priced = [(p.line.currency, p.to_order * p.line.price) for p in wanted if p.line.price is not None]
    late = sum(part.is_late(outlook.today) for part in outlook.parts)
    below = [voice("forecast.late_count", count=late)] if late else []
    below += [voice("forecast.total", total=_sums(priced))] if priced else []
    below += _naming("unpriced", (part for part in wanted if part.line.price is None), voice)
    text = voice("forecast.title", parts=len(wanted), dies=len({run.die for run in outlook.runs}))
    return Title(text, "bad" if outlook.faults else "warn" if late else "plain", below)


def most_costly(outlook: Outlook, voice: Voice) -> dict[str, list[Bar]]:
    """By currency, the parts whose use costs most."""
    bars: dict[str, list[Bar]] = defaultdict(list)
    for at, part in enumerate(outlook.parts):
        if cost := part.use * (part.line.price or 0):
            currency = part.line.currency
            bars[currency].append(Bar(at, part_name(part, voice), cost, money(cost, currency)))
    return {currency: sorted(each, key=lambda bar: -bar.cost)[:MOST_BARS] for currency, each in bars.items()}


def forecast_blocks(outlook: Outlook, voice: Voice, most: int | None = 50) -> list[Block]:
    items, dies, late = (
        _items(outlook, voice)[:most],
        _die_costs(outlook, voice)[:most],
        voice("forecast.late"),
    )
    names = [item.part_number or item.description for item in items]

    def figures(name: str, number_format: str = "#,##0") -> Column:
        values = ["?" if (value := getattr(item, name)) is None else value for item in items]
        return Column(voice(f"forecast.{name}"), values, number_format)

    dates = [e.order_by or (e.needed_by and voice("forecast.needed_on", date=e.needed_by)) for e in items]
    dates = [
        "\n".join(filter(None, (late if item.late else None, date if item.to_order else None)))
        for item, date in zip(items, dates, strict=True)
    ]
    parts = [
        Column(voice("order.part_number"), names, prose=not all(item.part_number for item in items)),
        figures("to_order"),
        Column(voice("forecast.order_by"), dates, tones={late: "bad"}),
        figures("use", "#,##0.0"),
        *map(figures, ("minimum", "on_shelf", "on_order")),
        Column(voice("order.price"), [e.price and money(e.price, e.currency) for e in items], "#,##0.00"),
        Column(voice("forecast.dies"), [voice.say(some_of(e.dies, most=4)) for e in items], prose=True),
    ]
    per_1000 = [_sums(each.costs.items(), 1000 / each.production) if each.production else "" for each in dies]
    costs = [
        Column(voice("field.die"), [each.die for each in dies]),
        Column(voice("forecast.shots"), [each.production for each in dies], "#,##0"),
        Column(voice("forecast.cost"), [_sums(each.costs.items()) for each in dies], "#,##0.00"),
        Column(voice("forecast.per_1000"), per_1000, "#,##0.00"),
        Column(voice("forecast.lacks"), [voice.say(some_of(e.lacks, most=4)) for e in dies], prose=True),
    ]
    hidden = len(outlook.parts) + len(outlook.runs) - len(items) - len(dies)
    by_remark: dict[str, list[str]] = defaultdict(list)
    for name, item in zip(names, items, strict=True):
        for remark in item.remarks:
            by_remark[remark].append(name)
    remarked = [voice("common.placed", place=some_of(own), reason=text) for text, own in by_remark.items()]
    return [
        _title(outlook, voice),
        Lines(list(map(voice.say, outlook.faults)), voice("forecast.faults")),
        Grid(parts, voice("forecast.sheet_buy")),
        Grid(costs, voice("forecast.die_costs")),
        Lines([voice("report.more_rows", count=hidden)] if hidden else []),
        Lines(remarked, voice("order.remarks")),
        Lines(notes(outlook, voice), voice("answer.notes")),
    ]
