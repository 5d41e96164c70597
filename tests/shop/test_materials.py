import pytest
from hypothesis import given
from hypothesis import strategies as st

import advisor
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
        ("SUS304", None, 520),
        ("SUS304", "hard", 0.8 * 1130),
        ("SUS304-CSP 1/2H", None, 0.8 * 780),
        ("SUS301", "hard", 0.8 * 1320),
        ("SUS301-CSP-EH", None, 0.8 * 1570),
        ("C1720", "soft", 0.8 * 483),
        ("S355JR", None, 0.8 * 680),
        ("DX51D", None, 0.8 * 500),
    ],
)
def test_a_range_gives_its_top_and_a_grade_its_hardest_temper(name, temper, shear):
    assert find_sheet(GRADES, name, temper).shear == pytest.approx(shear)


@pytest.mark.parametrize(
    ("name", "temper", "says"),
    [
        ("SUS034", None, "Did you mean SUS304"),
        ("1050", None, "more than one"),
        ("SUS316", "hard", "no figure for hard"),
        ("SUS430-H", None, "no figure for hard"),
        ("C1720", None, "depends on its temper"),
        ("C1720-H", None, "no figure for hard"),
        ("S960MC", None, "yield strength"),
        ("HC500LA", None, "yield strength"),
        ("DP340", None, "not in the material table"),
        ("JSC59", None, "not in the material table"),
        ("Coil 7", None, r'\[\[materials\]\], name = "Coil 7"'),
        ("SUS304-CSP", None, "not in the material table"),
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


@pytest.mark.parametrize(
    ("name", "shear", "family"),
    [
        ("JSC270C", 344, "cold_rolled"),
        ("JSH270C", 345, "hot_rolled"),
        ("SAPH370", 345, "hot_rolled"),
        ("JAC590R", 472, "high_strength"),
        ("JIS SPFH780", 624, "strong_hot_rolled"),
        ("DP 700/1000", 800, "ultra_high_strength"),
        ("HC340/590DP", 472, "high_strength"),
        ("CR590Y980T-DP", 784, "ultra_high_strength"),
        ("S420MC", 0.8 * 620, "strong_hot_rolled"),
        ("HC380LA", 0.8 * 590, "high_strength"),
        ("50A470", 56 * KGF, "electrical"),
        ("M19", 56 * KGF, "electrical"),
        ("M400-50A", 56 * KGF, "electrical"),
    ],
)
def test_a_family_is_read_from_its_names(name, shear, family):
    found = find_sheet(GRADES, name)
    assert (found.shear, found.family) == (pytest.approx(shear), family)


@given(st.sampled_from(["S{}MC", "HC{}LA", "HX{}LAD", "S{}GD", "HSLA {}"]), st.integers(180, 999))
def test_a_yield_strength_is_never_taken_for_the_tensile(form, number):
    try:
        assert find_sheet(GRADES, form.format(number)).tensile >= number + 60
    except InputError as error:
        assert error.reason.code == "yield_only"


def test_a_stand_in_grade_is_named_in_the_answer():
    for name, code in (("35A300", "electrical"), ("HC300LA", "by_yield")):
        assert code in [note.code for note in advisor.select(material=name, thickness=0.5, hole=5).notes]


def test_no_row_shears_above_its_tensile_strength():
    assert [sheet.name for sheet in GRADES.sheets if sheet.shear > sheet.tensile] == []
    assert find_sheet(GRADES, "SPCC").tensile == 344 / 0.8


@pytest.mark.parametrize(
    ("sheet", "precise", "ordinary"),
    [
        ({"material": "SPCC"}, 10, 12),
        ({"material": "SPCC", "tensile": "28 kgf/mm2"}, 6, 10),
        ({"tensile": "70 kgf/mm2"}, 12, 15),
        ({"material": "SUS304"}, 6, 12),
        ({"material": "SUS301-1/2H"}, 8, 15),
        ({"material": "A1100-O"}, 3, 6),
        ({"material": "A1050"}, 4, 8),
        ({"material": "A5052-H32"}, 8, 10),
        ({"material": "soft copper"}, 6, 8),
        ({"material": "soft brass"}, 4, 8),
        ({"material": "C2600-1/2H"}, 8, 10),
        ({"material": "C5191-H"}, 10, 15),
        ({"material": "50A470"}, 8, 12),
        ({"material": "leather"}, 5, 5),
    ],
)
def test_clearance_by_finish_is_that_of_the_published_table(sheet, precise, ordinary):
    for word, percent in (("Precise", precise), ("一般", ordinary)):
        job = advisor.select(**sheet, thickness=2, hole=10, clearance=word).job
        assert job.clearance_per_side_mm == pytest.approx(percent / 50)


@pytest.mark.parametrize(
    ("sheet", "percent"),
    [
        ({"tensile": 430}, 5),
        ({"tensile": 440}, 12.5),
        ({"shear": 352}, 12.5),
        ({"tensile": 980}, 13.5),
        ({"tensile": 980, "material": "SUS301"}, 9),
    ],
)
def test_a_sheet_known_only_by_its_strength_has_the_clearance_of_such_a_steel(sheet, percent):
    job = advisor.select(**sheet, thickness=1, hole=10).job
    assert job.clearance_per_side_mm == pytest.approx(percent / 100)


@pytest.mark.parametrize(
    ("names", "lender"),
    [
        ("DC53|ASSAB 88|SLD-MAGIC", "SKD11"),
        ("ASP 2023|M4|DEX40", "SKH51"),
        ("A2|SKS3|S7|YXR7|CPM 10V|Vanadis 4 Extra|Caldie|D3|Cr12MoV|V30", None),
    ],
)
def test_a_steel_borrows_a_curve_only_where_its_maker_ranks_it_as_high(names, lender):
    shop = Shop()
    for name in names.split("|"):
        curve = shop.curves.by_steel.get(shop.steels.find(name))
        assert (curve and (curve.steel, curve.stand_in)) == (lender and (lender, True))
