"""The table of job fields agrees with everything that is written out beside it."""

import dataclasses
from dataclasses import replace

import pytest

from advisor.export.job_list.template import field_hint
from advisor.intake.spreadsheets import read_table
from advisor.intake.spreadsheets.headers import mapping, vocabulary
from advisor.intake.table import Layout, Upload
from advisor.language.voice import Voice
from advisor.language.words import choices
from advisor.model.fields import FIELDS, JOB_FIELDS
from advisor.model.job import Job
from advisor.model.jobs import Jobs
from advisor.shop.shop import Shop


def test_the_records_hold_every_field():
    assert tuple(Job.model_fields) == JOB_FIELDS
    assert {field.attribute for field in FIELDS.values()} <= {each.name for each in dataclasses.fields(Jobs)}
    assert len(FIELDS) < 64, "`Jobs.given` has one bit for each"


@pytest.mark.parametrize("field", FIELDS.values(), ids=JOB_FIELDS)
def test_a_row_is_whole(field):
    shop, voice = Shop(), Voice()
    assert voice(f"field.{field.name}")
    assert 0 < len(field_hint(field.name, shop, voice)) <= 255
    assert all(voice(field.label_of(word)) for word in field.choices)
    if field.kind == "choice":
        assert set(choices(field.name)) <= set(field.choices)
        assert field.default in (None, *field.choices)
    elif field.kind not in ("text", "yes_no"):
        low, high = field.span
        assert low < high
        assert field.default is None or low <= shop.rules[field.default] <= high


def test_a_hint_states_the_shops_own_default():
    shop = replace(Shop(), rules=Shop().rules.but({"default_plate_mm": 25}, "ours"))
    assert field_hint("plate", shop, Voice()).endswith("Left blank, 25 mm.")


def test_the_help_states_the_rules_default(punch):
    assert f"Wanted life. Default {Shop().rules['default_shots']:,.0f}." in punch("select", "--help").out


@pytest.mark.parametrize("header", ["Stripper gaps", "Stripper gap (old)", "Old stripper gap", "Stripper"])
def test_a_header_that_resembles_a_later_field_is_carried(monkeypatch, header):
    for module in (mapping, vocabulary):
        monkeypatch.setattr(module, "EXACT_HEADERS", {"stripper_gap"})
    layout = Layout(("hole", "stripper_gap"), key_fields=("hole",))
    table = read_table(Upload("a.csv", f"hole,{header}\n5,1\n".encode()), layout)
    assert ([column.header for column in table.carried], table.notices) == ([header], [])
    assert "stripper_gap" in read_table(Upload("a.csv", b"hole,Stripper gap (mm)\n5,1\n"), layout).columns
