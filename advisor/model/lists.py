"""The answer for a list of jobs or an order, as the library returns it and `--json` prints it."""

from advisor.model.advice import Advice, Record


class OrderItem(Record):
    part_number: str | None  # None for an item that is ordered by its description
    is_button: bool
    kind: str
    ids: list[str]
    needed: int
    spares: int
    from_stock: int
    price: float | None
    lead_time: str
    supplier_stock: float | None
    verified: bool
    maker: str
    description: str
    steel: str
    unit: str
    remarks: list[str]
    made_to_order: bool
    added: bool  # a button die that we chose, and the list did not name
    to_order: int
    on_order: int  # already on their way, and so not ordered again
    currency: str  # of the price; blank where none is named


class ListAdvice(Record):
    results: list[Advice]
    order: list[OrderItem]
    notices: list[str]
    columns_read: list[str]
