"""A shop's catalog: its lengths, its makers, and what an earlier version exported."""

from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from advisor.intake.shop.length_lists import read_lengths
from advisor.intake.values.numbers import Notation
from advisor.language.errors import InputError

HEADER = "code,style,steel,shape,shank,lengths,tip_min,tip_max,tip_length"
JOB = ("--material", "SPCC", "--thickness", "1.2")
RELEASED = Path(__file__).parents[1] / "release" / "files" / "written-catalog.csv"


@pytest.fixture
def catalog(tmp_path):
    def write(*lines):
        (tmp_path / "own.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return "--catalog", "own.csv"

    return write


@pytest.mark.parametrize(
    ("cell", "unit", "lengths"),
    [
        *(
            (cell, None, (40, 50, 60))
            for cell in ("40 50 60", "40,50,60", "40/50/60", "40・50・60", "L40 L50 L60")
        ),
        *(
            (cell, None, (40, 50, 60))
            for cell in ("40-60", "４０～６０", "40 to 60 mm", "(40) 50-60", "40..60")
        ),
        ("40-50-60", None, (40, 50, 60)),
        ("50-71-80", None, (50, 71, 80)),
        ("40 50 60", "mm", (40, 50, 60)),
        ("4 5 6 cm", None, (40, 50, 60)),
        ("50,5 60", None, (50.5, 60)),
        (50.0, None, (50,)),
        *((cell, "in", (63.5,)) for cell in ("2 1/2", "2-1/2", "2½", "2.5", '2 1/2"')),
        ("2 1/2", None, (63.5,)),
        ("2 2 1/4 2 1/2", "in", (50.8, 57.15, 63.5)),
        ("2, 2 1/2, 3", None, (50.8, 63.5, 76.2)),
        ("2/3/4", "in", (50.8, 76.2, 101.6)),
        ("50 mm; 2.5 in", None, (50, 63.5)),
    ],
)
def test_lengths_as_people_write_them(cell, unit, lengths):
    assert read_lengths(cell, Notation(header_unit=unit)) == lengths


@pytest.mark.parametrize(
    ("cell", "unit"),
    [
        *(("40-75", None), ("100-40", None), ("2-4", "in"), ("40-100 (5)", None), ("50 or more", None)),
        *(
            ("2 1/3", "in"),
            ("2 2/4", "in"),
            ("2 17/32 x", "in"),
            ("50.60.70", None),
            ("-50", None),
            ("1e2", None),
        ),
    ],
)
def test_doubtful_lengths_are_refused(cell, unit):
    with pytest.raises(InputError):
        read_lengths(cell, Notation(header_unit=unit))


@given(
    st.sets(st.integers(20, 200), min_size=1), st.sampled_from([" ", ",", ", ", ";", "/", " / ", "、", "\n"])
)
def test_any_list_of_whole_lengths_reads_back(lengths, between):
    assert read_lengths(between.join(map(str, sorted(lengths))), Notation()) == tuple(sorted(lengths))


def test_a_missing_column_is_named_once(punch, catalog):
    ran = punch(
        "catalog", *catalog(HEADER.removeprefix("code,"), *["shoulder,SKD11,round,8,50,3,7.99,13"] * 3)
    )
    assert (ran.status, ran.err.count("code")) == (2, 1)


def test_a_full_width_code_is_ordered_in_plain_letters(punch, catalog):
    own = catalog(HEADER, "ＡＢ,shoulder,SKD11,round,8,40-60,3,7.99,13")
    assert punch("select", *JOB, "--hole", 6, *own, "--json").json["punch"]["part_number"] == "AB8-50-P6.00"


MAKERS = (
    f"{HEADER},maker,price",
    "APX,shoulder,M2,round,13,71 80,5,12.99,13,Dayton Progress,30",
    "APX,shoulder,M2,round,13,71 80,5,12.99,19,Dayton Progress,32",
    "APX,shoulder,A2,round,13,71 80,5,12.99,13,Dayton Progress,35",
    "GPSR,shoulder,M2,round,13,71,5,12.99,13,Lane,40",
    "ZP,shoulder,SKD11,round,13,60,6,12.99,13,Acme,50",
)


@pytest.mark.parametrize(
    ("more", "number"),
    [
        ((), "APX 13-1371 M2 P10.1"),
        (("--punch-maker", "dayton", "--tip-length", 15), "APX 13-1971 M2 P10.1"),
        (("--punch-maker", "LANE"), "GPSR 13-13-71 M2 P10.1"),
        (("--punch-maker", "acme"), "ZP13-60-P10.10"),
        (("--punch-maker", "misumi", "--catalog", "bundled"), "SPAS13-50-P10.10"),
    ],
)
def test_each_makers_punch_is_written_and_read_in_its_own_way(punch, catalog, more, number):
    own = catalog(*MAKERS)
    chosen = punch("select", *JOB, "--hole", 10.1, *own, *more, "--json").json["punch"]
    checked = punch("check", number, *JOB, *own, "--catalog", "bundled", "--json").json
    assert chosen["part_number"] == number
    assert (checked["status"], checked["punch"]) == ("ok", chosen)


@pytest.mark.parametrize(
    ("number", "problem"),
    [
        ("APX 13-2571 M2 P10.1", "other_tip_length"),
        ("APX 13-1371 D2 P10.1", "other_steel"),
        ("APX 13-1390 M2 P10.1", "length"),
    ],
)
def test_a_callout_that_the_shops_catalog_lacks_says_which_field(punch, catalog, number, problem):
    checked = punch("check", number, *JOB, *catalog(*MAKERS), "--json").json
    assert [each["code"] for each in checked["problems"]] == [problem]


@pytest.mark.parametrize("file", ["all.csv", "all.xlsx"])
@pytest.mark.parametrize("lines", [MAKERS, ()], ids=["own", "bundled"])
def test_an_exported_catalog_reads_back_the_same(punch, catalog, lines, file):
    own = catalog(*lines) if lines else ()
    punch("catalog", *own, "--export", file)
    assert punch("catalog", "--catalog", file, "--json").json == punch("catalog", *own, "--json").json


@pytest.mark.parametrize(
    ("steel", "code", "note"), [("SKH51", "AHAS", "old_code"), ("HAP40", "APAS", "old_steel")]
)
def test_the_wrong_rows_of_a_released_export_say_how_to_mend_them(punch, steel, code, note):
    ran = punch(
        "select", *JOB, "--hole", 6, "--style", "heavy", "--steel", steel, "--catalog", RELEASED, "--json"
    )
    assert ran.json["punch"]["part_number"] == f"{code}8-50-P6.00"
    assert "APH" in next(each["text"] for each in ran.json["notes"] if each["code"] == note)
    assert "need correcting" in ran.out + ran.err


def test_an_order_sheet_warns_of_a_released_exports_wrong_code(punch, tmp_path):
    (tmp_path / "list.csv").write_text("id,part_number,qty\nP7,AHAS8-50-P6.00,2\n")
    punch("order", "list.csv", "--catalog", RELEASED, "-o", "out.xlsx")
    warning = openpyxl.load_workbook(tmp_path / "out.xlsx")["Order"]["A3"].value
    assert "before you send this order: P7. Codes that start with AH cannot be ordered" in warning
