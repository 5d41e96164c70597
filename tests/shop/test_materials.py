import pytest

from advisor.language.errors import InputError
from advisor.shop.grade_names import find_sheet, search_sheets
from advisor.shop.shop import Shop

GRADES = Shop().grades

KGF = 9.80665


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("SUS304", "sus 304|SUS304-2B|304|AISI 304|1.4301|1,4301|304 stainless|SS304|SUS304-CP 2B|Type 304"),
        ("SPCC", "SPCC-SD|spcc|ＳＰＣＣ|SPCCーSD|JIS SPCC|CRS"),
        ("brass", "ทองเหลือง|黄銅|brass|Messing"),
        ("A5052-H32", "5052-H32|A5052P-H32|AL 5052 H32|EN AW-5052 H32|5052-H32 aluminum"),
        ("SUS301-H", "1.4310|1.431|301"),
        ("SUS301-1/2H", "SUS301-CSP-1/2H|301 half hard|301 ½H"),
        ("DC01", "1.0330|1.033"),
        ("A1050-H14", "1050-H14|A1050P-H24|aluminium 1050"),
        ("S50C", "1050 steel"),
    ],
)
def test_names(name, typed):
    assert {find_sheet(GRADES, each).name for each in typed.split("|")} == {name}


@pytest.mark.parametrize(
    ("name", "temper", "shear"),
    [
        ("brass", None, 40 * KGF),
        ("brass", "soft", 30 * KGF),
        ("soft brass", None, 30 * KGF),
        ("nickel", None, 0.8 * 63 * KGF),
        ("SS400", "hard", 42 * KGF),
        ("SPC", None, 26 * KGF),
        ("SPCC", None, 344),
        ("SAPH440", None, 352),
        ("C1100-O", None, 152),
    ],
)
def test_a_range_gives_its_top_and_a_grade_its_hardest_temper(name, temper, shear):
    assert find_sheet(GRADES, name, temper).shear == pytest.approx(shear)


@pytest.mark.parametrize(
    ("name", "temper", "says"),
    [
        ("SUS034", None, "Did you mean SUS304"),
        ("1050", None, "more than one"),
        ("SUS304", "hard", "no figure for hard"),
        ("SUS304-H", None, "no figure for hard"),
        ("SUS304-CSP", None, "not in the material table"),
        ("SUS304 1/2H", None, "not in the material table"),
        ("SPCC-1B", None, "not in the material table"),
        ("A5052-H38", None, "not in the material table"),
        ("A5052-O", "hard", "soft temper"),
        ("copper 1100", None, "not in the material table"),
        ("steel", None, "not in the material table"),
    ],
)
def test_a_name_that_may_be_stronger_than_the_table_is_refused(name, temper, says):
    with pytest.raises(InputError, match=says):
        find_sheet(GRADES, name, temper)


def test_every_row_is_found_by_its_own_name():
    for sheet in GRADES.sheets:
        temper = sheet.temper if sheet.temper == "soft" else None
        assert find_sheet(GRADES, sheet.name, temper) is sheet


def test_the_table_holds_the_handbook_and_todays_grades():
    handbook = [
        sheet for sheet in GRADES.sheets if sheet.source.startswith("MISUMI") and sheet.grade[0] != "C"
    ]
    assert len(handbook) == 47
    assert len({sheet.grade for sheet in GRADES.sheets} - {sheet.grade for sheet in handbook}) >= 40


def test_search_finds_a_grade_by_its_european_name():
    assert [sheet.name for sheet in search_sheets(GRADES, "1.4301")] == ["SUS304"]
