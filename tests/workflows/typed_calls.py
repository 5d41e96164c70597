"""What a user's type checker sees. mypy reads this file, and fails on an `ignore` that is not needed."""

from typing import assert_type

import advisor


def accepted() -> None:
    assert_type(advisor.design_die("a.dxf", thickness=1.2, pin=["1=SPAS5-50-P2.80"]).die.ok, bool)
    assert_type(advisor.check_order("a.csv", guided=True).order[0].to_order, int)
    assert_type(advisor.calibrate("a.csv", reliability=95).steels[0].breakages, int)
    assert_type(advisor.select(advisor.Job(hole=2.8), units="inch"), advisor.Advice)


def refused() -> None:
    advisor.select(thikness=1)  # type: ignore[call-arg]
    advisor.limits(units="metric")  # type: ignore[arg-type]
    advisor.Job(hole=[1])  # type: ignore[arg-type]
    advisor.design_die("a.dxf", hole=3)  # type: ignore[call-arg]
    advisor.design_dye("a.dxf")  # type: ignore[attr-defined]
