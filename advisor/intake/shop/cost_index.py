"""A shop's own factors for the cost index."""

from functools import partial

import numpy as np

from advisor.intake.shop.files import refuse_faults, rows_of
from advisor.intake.table import Layout, Upload
from advisor.intake.values.numbers import Span, read_measure
from advisor.intake.values.scalars import read_text
from advisor.language.voice import Message
from advisor.shop.cost_index import CostIndex, bundled_cost_index

_COST_INDEX = Layout(("factor", "value"), key_fields=("factor",), kind="catalog")


def read_cost_index(upload: Upload, notices: list[Message]) -> CostIndex:
    """The factors that the file names replace ours."""
    rows, factors = rows_of(upload, _COST_INDEX, notices), dict(bundled_cost_index().factors)
    names = rows.parse("factor", lambda cell, _: read_text(cell)).each(blank="")
    values = rows.parse(
        "value", partial(read_measure, units={}, bare=1.0, span=Span(0.001, 1e4), like="1.4")
    ).numbers()
    rows.fault_where(
        ~np.isin(names, list(factors)), "factor", "values.unknown_word", value=names, choices=list(factors)
    )
    rows.fault_where(np.isnan(values), "value", "tables.needed")
    rows.fault_where((names == "alteration") & (values < 1), "value", "catalogs.alteration_discount")
    refuse_faults([rows])
    return CostIndex(factors | dict(zip(names, values.tolist(), strict=True)))
