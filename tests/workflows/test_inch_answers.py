"""An answer is in the reader's own units and language throughout."""

import re

import pytest

from advisor.intake.die.new_project import saved_doubts
from advisor.language.doubts import Doubt
from advisor.language.voice import Voice
from advisor.model.fields import FIELDS
from advisor.shop.sheet_grades import bundled_grades
from advisor.shop.shop import Shop
from advisor.workflows.listings import field_hint

METRIC = re.compile(r"\d (mm|MPa|k?N|k?W)\b")


@pytest.mark.parametrize("language", ["en", "th", "ja"])
def test_no_hint_is_metric_in_inches(language):
    shop, voice = Shop(), Voice(language, "inch")
    assert [name for name in FIELDS if METRIC.search(field_hint(name, shop, voice))] == []


def test_a_shafts_working_can_be_redone_in_inches(punch):
    """By hand: 63,025 × 10 hp / 100 rpm = 6,302.5 lbf·in, and 16 T / π d³ = 4,012.3 psi on a 2 in shaft."""
    shown = punch("calc", "shaft", "--power", 10, "--rpm", 100, "--diameter", 2, "--units", "inch").out
    shown = " ".join(shown.split())
    assert "396,000 × 10 / (2 × π × 100) = 6,302.54 lbf·in" in shown
    assert re.search(r"6,302.54 × \(2 / 2\) / 1.5708 = 4,012.3\d psi", shown)
    assert not METRIC.search(shown)


def test_a_die_in_inches_shows_us_tons_and_no_mm(punch, tmp_path):
    (holes := tmp_path / "holes.csv").write_text("x,y,hole\n0,0,0.25\n1,0,0.25\n")
    shown = punch("die", holes, "--material", "SPCC", "--thickness", 0.05, "--units", "inch").out
    assert re.search(r"lbf \([\d.]+ US tons\)", shown)
    assert "kN" not in shown
    assert not re.findall(r".*\d mm\b.*", shown)


@pytest.mark.parametrize("language", ["th", "ja"])
def test_a_sheet_named_by_an_ordinary_word_is_translated(language, punch):
    words = {sheet.name for sheet in bundled_grades(0.8).sheets if re.match("[a-z]", sheet.name)}
    assert [word for word in words if Voice(language).show(word, "material") == word] == []
    job = ("--material", "stainless steel", "--thickness", 1, "--hole", 3)
    assert "stainless" not in punch("select", *job, "--lang", language).out


def test_a_saved_doubt_follows_the_readers_units():
    doubt = Doubt("die.table_units_doubtful", unit="mm", other="inch", width=50.8, height=25.4)
    (saved,) = saved_doubts([doubt], Voice())
    assert "2 in × 1 in" in saved.said(Voice(units="inch"))
    assert "50.8 mm × 25.4 mm" in saved.said(Voice())
