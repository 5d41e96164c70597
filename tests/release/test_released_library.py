"""What the release's `import advisor` gave is still there."""

from pathlib import Path

import pandas as pd
import pytest

import advisor

JOB = {"material": "SPCC", "thickness": 1.2, "hole": 2.8}


def test_every_name_is_exported(released):
    for name in released["library"]["names"]:
        assert name in advisor.__all__
        assert callable(getattr(advisor, name))
    assert advisor.__version__[0].isdigit()


def test_the_records_have_their_fields(released):
    for name, fields in released["library"]["fields"].items():
        assert set(fields) <= set(getattr(advisor, name).model_fields), name


def test_a_job_is_given_as_a_record_or_as_keywords():
    job = advisor.Job(**JOB)
    advice = advisor.select(job)
    assert advice == advisor.select(**JOB)
    assert isinstance(advice, advisor.Advice)
    assert isinstance(advice.punch, advisor.Punch)
    assert advisor.check(advice.part_number, job).checks.tip.verdict == "pass"
    assert isinstance(advisor.limits(job), advisor.Limits)
    assert advisor.select(job, hole=3).job.hole_mm == 3


def test_each_function_takes_every_field_and_option(released):
    options = {
        "catalog": "prices.csv",
        "stock": "stock.csv",
        "curves": "written-curves.csv",
        "cost_index": "cost-index.csv",
        "rank": "price",
        "units": "si",
        "lang": "th",
    }
    library = released["library"]
    keywords = dict.fromkeys(library["fields"]["Job"] + library["options"]) | JOB | options
    assert advisor.select(**keywords).part_number == "DEMO5-50-P2.80"
    assert advisor.check("DEMO5-50-P2.80", **keywords).status == "ok"
    assert advisor.limits(**keywords).status == "ok"
    many = advisor.select_many(pd.DataFrame({"hole": [2.8], "thickness": [1.2]}), **keywords)
    assert many.part_number.tolist() == ["DEMO5-50-P2.80"]
    assert advisor.select(**JOB, catalog=[Path("prices.csv"), "bundled"]).status == "ok"


def test_select_many_keeps_its_columns_in_place_and_the_frame_its_index(released):
    columns = released["library"]["select_many_columns"]
    jobs = pd.DataFrame({"Bohr": [2.8, 400, "wide"], "thickness": 1.2, "Die": list("abc")}, index=[7, 8, 9])
    results = advisor.select_many(jobs, columns={"hole": "Bohr"}, remedies=True, material="SPCC")
    assert list(results.columns[: len(columns)]) == columns
    assert results.status.to_dict() == {7: "ok", 8: "no_fit", 9: "invalid"}
    assert results.Die.tolist() == list("abc")
    assert isinstance(results.attrs["notices"], list)


@pytest.mark.parametrize("fault", [{"hole": "wide"}, {"never_a_field": 1}, {"lang": "xx"}])
def test_bad_input_raises_input_error(fault):
    with pytest.raises(advisor.InputError) as raised:
        advisor.select(**JOB | fault)
    assert isinstance(raised.value, ValueError)
    assert str(raised.value)
