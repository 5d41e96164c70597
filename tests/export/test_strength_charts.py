import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from advisor.export.job.strength_charts import LimitCharts, fatigue_chart
from advisor.intake.rows import Entries
from advisor.workflows.check import check_one
from advisor.workflows.select import select_one
from advisor.workflows.setup import load_setup

KGF = load_setup(units="kgf")


def checked(part, **fields):
    return check_one(Entries({"part_number": part, **fields}, "kgf"), KGF).advice


def limit_charts(advice):
    job = advice.job
    sheet = job.thickness_mm, job.shear_mpa, advice.force_n
    return LimitCharts(advice.punch, advice.checks, *sheet, KGF.shop, KGF.voice)


def named(chart, name):
    return [each for each in chart.series if each.name == name]


def test_the_curve_is_solid_over_its_data_and_dashed_beyond():
    chart = fatigue_chart(checked("SPAS6-50-P2.8", tensile="80", thickness="1.2"), KGF.shop, KGF.voice)
    solid, dashed = named(chart, "SKD11")
    assert (solid.mark, dashed.mark) == ("line", "dashed")
    assert (solid.x[0], solid.y[0], solid.x[-1], solid.y[-1]) == pytest.approx((5000, 117, 50_000, 90))
    assert not any(5001 < x < 49_999 for x in dashed.x)
    assert sum(map(math.isnan, dashed.x)) == 1
    # The handbook's Examples 2 and 6.
    (tip,), (shoulder,) = named(chart, "Tip"), named(chart, "Shoulder")
    assert (*tip.x, *tip.y, *shoulder.y) == pytest.approx((100_000, 110, 71.6), rel=3e-3)


def test_a_job_with_no_punch_gives_the_curves_alone():
    advice = select_one(Entries({"material": "SPCC", "thickness": "1", "hole": "300"}, None), KGF).advice
    assert {each.name for each in fatigue_chart(advice, KGF.shop, KGF.voice).series} == {"SKD11", "SKH51"}


def test_the_piercing_limit_gives_example_3():
    chart = limit_charts(checked("SHAS6-50-P2.8", shear="26", thickness="2")).piercing_limit()
    (line,) = named(chart, "100,000 shots")
    assert 2 * np.interp(26, line.x, line.y) == pytest.approx(2.144, abs=1e-3)
    assert (line.mark, named(chart, "1,000,000 shots")[0].mark) == ("line", "dashed")


@settings(max_examples=15)
@given(st.sampled_from(["SPAS6-50-P2.8", "SJAS6-50-P2.8", "SHAS10-60-P8"]), st.integers(5, 40))
def test_the_job_stands_to_each_limit_line_as_its_load_to_its_limit(part, tenths):
    advice = checked(part, shear="40", thickness=str(tenths / 10))
    charts, tip, shoulder = limit_charts(advice), advice.checks.tip, advice.checks.shoulder
    for chart, name, share in (
        (charts.piercing_limit(), "This job's limit", 1 / tip.utilisation),
        (charts.tip_endurance(), "This job's limit", tip.utilisation),
        (charts.shank_choice(), f"{advice.punch.style} punch", shoulder.utilisation),
    ):
        line, job = named(chart, name)[0], chart.series[-1]
        # Each line is straight or a parabola.
        limit = np.polyval(np.polyfit(line.x, line.y, 2), job.x[0])
        assert job.y[0] / limit == pytest.approx(share)
