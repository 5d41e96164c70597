"""A period's buy over all dies, as the library returns it and `--json` prints it."""

from advisor.model.advice import Record


class ForecastItem(Record):
    part_number: str | None  # None for an item that is ordered by its description
    kind: str
    use: float | None  # not rounded; None where no life is known
    minimum: int
    on_shelf: int
    on_order: int
    to_order: int | None  # None where no life is known and the minimum is met
    order_by: str | None  # an ISO date
    price: float | None
    dies: list[str]
    description: str
    currency: str | None
    needed_by: str | None
    late: bool
    lacks_life: list[str]  # the dies whose use of it is not counted
    remarks: list[str]


class DieCost(Record):
    die: str
    production: int
    cost: float | None  # None where nothing is priced, or where the currencies differ
    currency: str | None
    cost_per_1000: float | None
    costs: dict[str, float]  # by currency, which is blank where a price has none
    lacks: list[str]  # the lines with no price or no life


class Forecast(Record):
    forecast: list[ForecastItem]
    dies: list[DieCost]
    faults: list[str]  # the dies and rows that are not counted
    notices: list[str]
