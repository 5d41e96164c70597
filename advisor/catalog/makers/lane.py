"""Lane's numbers: punches as in `GPSO 20-19-80 M2 P18.2 W9.5 K2`, dies as in `GBSR 13-28 A2 P4.5`."""

from advisor.catalog.makers import callouts
from advisor.catalog.punch_spec import Maker, PunchSpec


def read(typed: str, _: object) -> PunchSpec | None:
    if (meaning := callouts.meaning_of(typed, LANE, callouts.SHAPE_LETTERS)) is None:
        return None
    if callouts.has_tip_length(meaning):
        found = callouts.matched(callouts.METRIC, typed, LANE, "GPSR 13-13-71 M2 P10.1")
    else:
        found = callouts.matched(callouts.WITHOUT_TIP, typed, LANE, "GBSR 13-28 A2 P4.5")
    return callouts.callout(found, typed, LANE, meaning)


def write(spec: PunchSpec) -> str:
    return callouts.write_metric(spec, "-")


LANE = Maker("Lane", read, write, callouts.unaltered)
