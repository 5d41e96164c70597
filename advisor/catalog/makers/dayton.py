"""Dayton's numbers, metric as in `APX 13-1371 M2 P10.1` and inch as in `KPX 37-S250 P.250`."""

import re

from advisor.catalog.makers import callouts
from advisor.catalog.punch_spec import Maker, PunchSpec
from advisor.model.units import INCH

# Shank and length in hundredths of an inch, with a letter for the tip length between them.
_INCH = re.compile(rf"([A-Z]+)(\d{{2,3}})-?([A-Z])(\d{{3}}){callouts.TAIL}")


def read(typed: str, _: object) -> PunchSpec | None:
    """
    >>> spec = read("APX 13-1371 M2 P10.1", None)
    >>> spec.shank, spec.tip_length, spec.length, spec.tip
    (13.0, 13.0, 71.0, 10.1)
    """
    if (form := callouts.form_of(typed, DAYTON)) != "inch":
        return callouts.read_metric(typed, DAYTON) if form else None
    spec = callouts.callout(callouts.matched(_INCH, typed, DAYTON), typed, DAYTON, INCH)
    sixteenths = round(spec.shank * 0.16)  # 37 is 0.375 in, cut short
    return spec._replace(shank=round(sixteenths / 16 * INCH, 6), length=round(spec.length / 100 * INCH, 6))


def write(spec: PunchSpec) -> str:
    return callouts.write_metric(spec, "")


DAYTON = Maker("Dayton", read, write, callouts.unaltered)
