import numpy as np
import pandas as pd
import pytest

import advisor


def test_the_public_names():
    assert {"select", "check", "limits", "select_many", "Job", "Advice", "InputError"} <= set(advisor.__all__)
    assert all(getattr(advisor, name) for name in advisor.__all__)


def test_keywords_override_the_job():
    job = advisor.Job(material="SPCC", thickness=1.2, hole=2.8)
    assert advisor.select(job, steel="M2").punch.steel == "SKH51"


@pytest.mark.parametrize("fields", [{"thikness": 1}, {"thickness": [1]}, {"units": "metric"}, {"shear": 40}])
def test_bad_input_raises_one_kind_of_error(fields):
    with pytest.raises(advisor.InputError):
        advisor.select(**{"material": "SPCC", "thickness": 1, "hole": 5} | fields)


def test_select_many_keeps_the_index_the_order_and_other_columns():
    jobs = pd.DataFrame(
        {"Hole (mm)": [2.8, np.nan, 10], "thickness": [np.nan, 1, 6], "Die": list("abc")}, index=[7, 7, 3]
    )
    before = jobs.copy()
    found = advisor.select_many(jobs, material="SS400", thickness=1, remedies=True)
    assert (list(found.index), list(found.status), list(found.Die)) == (
        [7, 7, 3],
        ["ok", "invalid", "no_fit"],
        ["a", "b", "c"],
    )
    assert found.force_n.iloc[0] == pytest.approx(np.pi * 2.8 * 42 * 9.80665)
    assert "25,000 shots" in found.remedies.iloc[2]
    pd.testing.assert_frame_equal(jobs, before)


def test_an_empty_frame_gives_an_empty_frame():
    found = advisor.select_many(pd.DataFrame({"material": [], "thickness": [], "hole": []}))
    assert (len(found), "part_number" in found) == (0, True)
