"""One table of clearances serves the default, the cautions and the diagnosis."""

import numpy as np
import pytest

import advisor
from advisor.model.arrays import objects
from advisor.shop.clearances import default_share, finish_rows, usual_percent
from advisor.shop.shop import Shop


@pytest.mark.parametrize(
    ("sheet", "percent"),
    [
        *(({"material": name}, 14.5) for name in ("SAPH440", "SPFH590", "JSH780R", "S420MC", "S700MC")),
        *(({"material": name}, 12.5) for name in ("SPFC440", "JSC590R", "DP600", "S45C", "S450GD")),
        ({"material": "SPCC"}, 7.5),
        ({"material": "SGCC"}, 7.5),
        ({"material": "DP980"}, 13.5),
        ({"tensile": 400}, 5),
        ({"tensile": 590}, 12.5),
        ({"tensile": 980}, 13.5),
    ],
)
def test_the_default_and_the_word_on_slugs(sheet, percent):
    answer = advisor.select(thickness=2, hole=10, **sheet)
    assert answer.job.clearance_per_side_mm == pytest.approx(2 * percent / 100)
    assert ("slug_pulling" in [note.code for note in answer.notes]) == (percent >= 10)


def test_an_ejector_punch_needs_no_word_on_slugs():
    answer = advisor.select(material="SPHC", thickness=2, hole=10, ejector=True)
    assert "slug_pulling" not in [note.code for note in answer.notes]


def test_no_figure_of_ours_is_outside_the_usual_range():
    sheets = objects([*Shop().grades.sheets, None, None, None])
    tensile = np.array([*(each.shear / 0.8 for each in sheets[:-3]), 300, 590, 980])
    low, high = usual_percent(sheets, tensile)
    for share in (default_share(sheets, tensile), *finish_rows(sheets, tensile).values()):
        assert not ((100 * share < low - 1e-6) | (100 * share > high + 1e-6)).any()


@pytest.mark.parametrize(
    ("header", "cell", "warns"),
    [
        ("Die clearance", "0.1", True),
        ("Die clearance (mm)", "0.1", True),
        ("Die clearance (per side)", "0.1", False),
        ("Die clearance", "0.2 total", False),
        ("Clearance", "0.1", False),
    ],
)
def test_a_die_clearance_column_is_per_side_with_a_warning(punch, tmp_path, header, cell, warns):
    (jobs := tmp_path / "jobs.csv").write_text(f"material,thickness,hole,{header}\nSPCC,1,8,{cell}\n")
    answer = punch("batch", str(jobs), "--json").json
    assert answer["results"][0]["job"]["clearance_per_side_mm"] == pytest.approx(0.1)
    assert ("often means the total" in str(answer)) == warns
