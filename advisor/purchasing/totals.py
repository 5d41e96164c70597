"""What an order comes to. Currencies are never added together."""

from collections import defaultdict
from collections.abc import Sequence

from advisor.language.lists import some_of
from advisor.language.numbers import money
from advisor.language.voice import Message
from advisor.purchasing.order_lines import OrderLine


def lacking_prices(lines: Sequence[OrderLine]) -> list[Message]:
    """Names the lines that a total lacks, if there is a total."""
    unpriced = [line.name for line in lines if line.price is None and (line.to_order or not line.needed)]
    has_total = any(line.price is not None for line in lines)
    return [Message("order.part_priced", parts=some_of(unpriced))] if unpriced and has_total else []


def total_of(lines: Sequence[OrderLine]) -> list[Message]:
    """The sum in each currency, and what it lacks. Empty if nothing has a price."""
    sums: dict[str, float] = defaultdict(float)
    for line in lines:
        if line.amount is not None:
            sums[line.currency] += line.amount
    totals = [
        money(amount, currency)
        if currency or len(sums) == 1
        else Message("order.no_currency", amount=money(amount, None))
        for currency, amount in sums.items()
    ]
    key = "order.grand_total" if len(sums) == 1 else "order.totals_apart"
    return [Message(key, total=totals), *lacking_prices(lines)] if sums else []


def open_orders(lines: Sequence[OrderLine]) -> list[Message]:
    coming = [Message("order.so_many", count=e.on_order, part=e.name) for e in lines if e.on_order]
    return [Message("order.on_their_way", parts=some_of(coming))] if coming else []
