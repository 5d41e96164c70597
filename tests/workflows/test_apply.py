"""Apply types a remedy into the form. The answer must then be the punch that the remedy promised."""

from dataclasses import replace
from pathlib import Path

import pytest

from advisor.export.job.page import form_values
from advisor.intake.shop.settings import parse_settings
from advisor.language.voice import Voice
from advisor.model.fields import JOB_FIELDS
from advisor.selection.remedies.changes import CHANGES
from advisor.workflows.inputs import Inputs
from advisor.workflows.select import select_one
from advisor.workflows.setup import Setup, setup_from

HARD = {"material": "SUS304", "thickness": "1.5 mm", "hole": "2 mm"}
SOFT = {"material": "SPCC", "thickness": "1.2 mm", "hole": "2.8 mm"}
INCH = {"material": "SUS304", "thickness": "14 ga", "punch_maker": "dayton"}
JOBS = [
    HARD | {"hole": "1.5 mm"},
    HARD | {"steel": "SKD11"},
    HARD | {"ejector": "yes"},
    HARD | {"thickness": "3 mm", "hole": "3 x 2 R0.5 mm"},
    HARD | {"thickness": "6 mm", "hole": "10 mm", "style": "shoulder", "shots": "1M"},
    SOFT | {"hole": "70 mm"},
    SOFT | {"thickness": "0.25 mm", "hole": "0.35 mm", "shots": "20M"},
    SOFT | {"length": "200 mm"},
    SOFT | {"thickness": "1.5 mm", "hole": "3 mm", "style": "straight"},
    SOFT | {"tip_length": "45 mm"},
    SOFT | {"hole": "6 mm", "steel": "V30", "style": "heavy", "max_shank": "4 mm"},
    SOFT | {"hole": "5.9 mm", "shank": "6 mm", "style": "shoulder", "tip_first": "yes"},
    SOFT | {"thickness": "0.8 mm", "hole": "0.8 mm", "tip_length": "8 mm"},
    INCH | {"hole": "5/16", "max_shank": "3/8"},
    INCH | {"hole": "1/16"},
]


def answer(form, setup):
    return select_one(Inputs(setup, form).entries(JOB_FIELDS), setup).advice


def applied(form, setup, inherited=()):
    """The codes of the job's remedies, once each has kept its promise."""
    remedies = answer(form, setup).remedies
    for remedy in remedies:
        typed = form | form_values(remedy, setup.voice, inherited)
        after = answer(typed, setup)
        assert (after.status, after.part_number) == ("ok", remedy.punch.part_number), typed
        assert after.punch.tip_mm == pytest.approx(remedy.punch.tip_mm, abs=0.0013)  # Dayton: 0.0001 in
    return {step for remedy in remedies for step in remedy.code.split("_and_")}


@pytest.mark.parametrize("units", ["si", "kgf", "inch"])
def test_every_remedy_gives_its_punch(units):
    setup = Setup(voice=Voice(units=units), units=units)
    codes = set().union(*(applied(job, setup) for job in JOBS))
    assert codes >= {*CHANGES, "larger_hole", "larger_hole_with_margin", "made_to_order"}


@pytest.mark.parametrize("default", ['max_shank = "2 mm"', "ejector = true", 'length = "150 mm"'])
def test_a_remedy_overrules_the_shops_own_value(default):
    setup = setup_from(file := parse_settings(f"[defaults]\n{default}", Path("punch.toml")), {})
    assert applied(HARD, replace(setup, voice=Voice(units="inch"), units="inch"), file.defaults)
