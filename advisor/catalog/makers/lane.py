"""Lane's numbers, as in `GPSO 20-19-80 M2 P18.2 W9.5 K2`."""

from advisor.catalog.makers import callouts
from advisor.catalog.punch_spec import Maker, PunchSpec


def read(typed: str, _: object) -> PunchSpec | None:
    return callouts.read_metric(typed, LANE) if callouts.form_of(typed, LANE) else None


def write(spec: PunchSpec) -> str:
    return callouts.write_metric(spec, "-")


LANE = Maker("Lane", read, write, callouts.unaltered)
