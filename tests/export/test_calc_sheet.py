"""The sheet's formulas repeat the method, so LibreOffice runs them against the engine."""

import io
import re
import subprocess
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from advisor.export.formats.excel.workbook import workbook_bytes
from advisor.export.job.calc_sheet import calculation_sheets
from advisor.intake.rows import Entries
from advisor.shop.fatigue_curves import Curve
from advisor.workflows.check import check_one
from advisor.workflows.select import job_workbook, select_one
from advisor.workflows.setup import load_setup

SHEET_XML = "xl/worksheets/sheet1.xml"
STEEL = {"shear": "400 MPa", "thickness": "1.2"}
EXAMPLE_2 = {"part_number": "SPAS6-50-P2.8", "tensile": "80kgf/mm2", "thickness": "1.2"}
SLENDER = {"part_number": "SHAL5-60-P2.00-BC20", "shear": "200 MPa", "thickness": "2"}
# Name → the job as issued, its units, and the cells then changed, each with the same change as a field.
CASES = {
    "handbook": (EXAMPLE_2, "kgf", {"tensile": (50, "50kgf/mm2"), "shots": (7000, "7000")}),
    "oblong": (STEEL | {"hole": "12.8x10.6", "shape": "oblong"}, "si", {"thickness": (4, "4")}),
    "rectangle": (STEEL | {"hole": "8x3", "shape": "rectangle"}, "inch", {"thickness": (0.125, "0.125in")}),
    "rounded": (STEEL | {"hole": "9x5", "shape": "rounded", "radius": "1"}, "si", {"shots": (5e7, "5e7")}),
    "flatted": (STEEL | {"hole": "8x5", "shape": "flatted"}, "inch", {"shear": (100, "100ksi")}),
    "ejector": (STEEL | {"hole": "5", "ejector": "yes"}, "si", {"shots": (10, "10"), "thickness": (3, "3")}),
    "straight": (STEEL | {"hole": "4", "style": "straight"}, "si", {"guided": ("yes", "yes")}),
    "unrated": (STEEL | {"hole": "3", "steel": "V30"}, "si", {"thickness": (1, "1")}),
    "unrated_allowed": (STEEL | {"hole": "3", "steel": "V30"}, "si", {"own_limit": (1500, "1500MPa")}),
    "allowed": (STEEL | {"hole": "3", "allowed_stress": "900MPa"}, "si", {"own_limit": (None, None)}),
    "tip_first": (STEEL | {"hole": "4.5", "tip_first": "yes"}, "si", {"tip_first": ("no", "no")}),
    "tip_not_first": (STEEL | {"hole": "4.5"}, "si", {"tip_first": ("yes", "yes")}),
    "on_length": (SLENDER | {"safety_on": "length"}, "si", {"safety": (4, "4")}),
    "free_end": (SLENDER, "si", {"thickness": (2.01, "2.01")}),
    "past_the_tip": (EXAMPLE_2 | {"tensile": "30MPa"}, "si", {"thickness": (8.5, "8.5")}),
    "wrong_hole": (EXAMPLE_2 | {"hole": "3"}, "si", {"thickness": (0.3, "0.3")}),
    "shop_curve": (EXAMPLE_2 | {"curve": "SKD11"}, "si", {"thickness": (0.5, "0.5"), "shots": (9e5, "9e5")}),
    "shop_reach": (
        EXAMPLE_2 | {"curve": "SKD11", "thickness": "0.5"},
        "kgf",
        {"shots": (2e4, "2e4"), "thickness": (1, "1")},
    ),
    "shop_carbide": (
        STEEL | {"hole": "3", "steel": "V30", "curve": "V30"},
        "si",
        {"shots": (2e3, "2e3"), "thickness": (2, "2")},
    ),
    "nearest": ({"material": "SS400", "thickness": "6", "hole": "8"}, "si", {"thickness": (2, "2")}),
}
BAD_INPUTS = {"empty": ("thickness", None), "text": ("own_limit", "900 MPa"), "word": ("guided", "maybe")}


def answer(fields, units="si", lang="en"):
    # Every value that could be in inches has its unit, so only the display changes.
    run = check_one if "part_number" in fields else select_one
    setup, fields = load_setup(units=units, lang=lang), dict(fields)
    if steel := fields.pop("curve", None):
        own = Curve(steel, np.array([3e5, 1e6]), np.array([850.0, 600.0]), (600, 850), "a log", "curves.csv")
        setup = replace(setup, shop=replace(setup.shop, own_curves=[own]))
    return run(Entries(fields, None), setup)


class Sheet:
    """The values of a workbook's calculation sheet. Loading its merged cells in full would be slow."""

    def __init__(self, data):
        sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)["Calculation"]
        self.cells = {c.coordinate: c.value for row in sheet.rows for c in row if c.value is not None}
        self.rows = list(sheet.values)
        self.places = {n: next(d.destinations)[1].replace("$", "") for n, d in sheet.defined_names.items()}

    def __getitem__(self, name):
        return self.cells.get(self.places[name])


def close(value):
    return pytest.approx(value, rel=1e-9) if isinstance(value, int | float) else value


def alone(single):
    voice = single.voice
    return workbook_bytes(calculation_sheets(single.results, [0], voice), voice.language)


def without_values(data, changes=()):
    """With no stored values left, whatever is read back has been calculated. Charts only cost time."""
    source, saved = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    xml = source.read(SHEET_XML).decode()
    xml, stripped = re.subn(r"</f><v>[^<]*</v>", "</f>", re.sub(r"<drawing [^>]*/>", "", xml))
    assert stripped == xml.count("<f>") > 30
    places = Sheet(data).places if changes else {}
    for name, value in changes:
        body = f' t="inlineStr"><is><t>{value}</t></is>' if isinstance(value, str) else f"><v>{value}</v>"
        new = f'<c r="{places[name]}"{">" if value is None else body}</c>'
        xml, found = re.subn(f'<c r="{places[name]}"[^>]*?(/>|>.*?</c>)', new, xml)
        assert found == 1
    with zipfile.ZipFile(saved, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, xml if name == SHEET_XML else source.read(name))
    return saved.getvalue()


def convert(soffice, folder, kind, files):
    for name, data in files.items():
        (folder / f"{name}.xlsx").write_bytes(data)
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", kind, "--outdir", "out"]
    subprocess.run([*command, *(f"{name}.xlsx" for name in files)], cwd=folder, check=True, timeout=300)
    return {name: (folder / "out" / f"{name}.{kind}").read_bytes() for name in files}


@pytest.fixture(scope="module")
def issued():
    return {name: alone(answer(fields, units)) for name, (fields, units, _) in CASES.items()}


@pytest.fixture(scope="module")
def recalculated(soffice, issued, tmp_path_factory):
    files = {name: without_values(data) for name, data in issued.items()}
    for name, (*_, changes) in CASES.items():
        files[f"{name}-changed"] = without_values(issued[name], [(k, v) for k, (v, _) in changes.items()])
    files |= {name: without_values(issued["oblong"], [change]) for name, change in BAD_INPUTS.items()}
    converted = convert(soffice, tmp_path_factory.mktemp("sheets"), "xlsx", files)
    return {name: Sheet(data) for name, data in converted.items()}


def engine_after_change(name):
    fields, units, changes = CASES[name]
    first = answer(fields).advice
    part = (first.nearest or first).punch.part_number
    changed = {{"own_limit": "allowed_stress"}.get(key, key): text for key, (_, text) in changes.items()}
    return answer(fields | changed | {"part_number": part}, units)


@pytest.mark.parametrize("name", CASES)
def test_every_formula_gives_the_value_stored_with_it(name, issued, recalculated):
    assert recalculated[name].cells == {at: close(value) for at, value in Sheet(issued[name]).cells.items()}


@pytest.mark.parametrize("name", CASES)
def test_changed_inputs_give_what_the_engine_gives(name, recalculated):
    sheet, single = recalculated[f"{name}-changed"], engine_after_change(name)
    advice, checks = single.advice, single.advice.checks
    newtons, mpa = {"si": (1, 1), "kgf": (9.80665, 9.80665), "inch": (4448.2216152605, 6.894757293168)}[
        CASES[name][1]
    ]
    assert sheet["force"] * newtons == pytest.approx(advice.force_n)
    assert sheet["tip_stress"] * mpa == pytest.approx(checks.tip.stress_mpa)
    assert sheet["allowed_load"] * newtons == pytest.approx(checks.buckling.allowed_n)
    assert sheet["weakest"].lower() == advice.weakest
    overall = {"ok": "marginal" if advice.marginal else "pass", "fails": "FAIL", "unrated": "unrated"}
    assert sheet["overall_verdict"] == overall[advice.status]
    assert "has been changed" in sheet["state"]

    fresh = Sheet(alone(single))
    results = [n for n in fresh.places if n.endswith(("_verdict", "_used", "_life", "_basis", "limit"))]
    assert len(results) >= 9
    for each in results:
        assert sheet[each] == close(fresh[each]), each


def test_the_end_factor_drops_once_the_sheet_is_thicker_than_the_tip(recalculated):
    before, after = recalculated["free_end"], recalculated["free_end-changed"]
    assert (before["end_factor"], after["end_factor"]) == (1, 0.25)
    # The handbook's Example 5: this tip buckles at 426 kgf.
    assert after["tip_load"] == pytest.approx(426.3 * 9.80665 / 4, rel=1e-3)


def test_the_job_moves_on_the_charts(issued, recalculated):
    def points(sheet):
        return [(row[8], row[12]) for row in sheet.rows if row[0] == "This job"]

    (tau, ratio), (tip, force), (shank, same_force) = points(recalculated["handbook-changed"])
    assert (tau, ratio, tip, shank) == pytest.approx((40, 2.8 / 1.2, 2.8, 6))
    assert force == same_force == pytest.approx(3.14159265 * 2.8 * 1.2 * 40)
    charts = openpyxl.load_workbook(io.BytesIO(issued["handbook"])).active._charts
    assert len(charts) == 6  # the punch, its die, and four of strength
    live = [chart.series[-1].yVal.numRef.f.startswith("Calculation!") for chart in charts]
    assert live.count(True) == 5  # The die is drawn as issued.


@pytest.mark.parametrize("name", BAD_INPUTS)
def test_an_unusable_input_gives_no_verdict(name, recalculated):
    sheet = recalculated[name]
    assert {sheet[f"{part}_verdict"] for part in ("tip", "buckling", "overall")} == {"#N/A"}
    assert "cannot be used" in sheet["state"]


def test_the_stored_values_are_the_handbooks(issued):
    sheet = Sheet(issued["handbook"])
    found = [sheet[name] for name in ("shear", "force", "tip_stress", "shoulder_stress")]
    assert found == pytest.approx([64, 675, 110, 71.6], rel=3e-3)  # printed to three digits
    lines = [[value for value in row if value is not None] for row in sheet.rows]
    assert ["Piercing force", "P = ℓ·t·τ", "8.796 × 1.200 × 64.00", found[1], "kgf"] in lines


def test_only_the_job_can_be_edited(issued):
    sheet, places = (
        openpyxl.load_workbook(io.BytesIO(issued["handbook"])).active,
        Sheet(issued["handbook"]).places,
    )
    assert sheet.protection.sheet
    locked = {name: sheet[places[name]].protection.locked for name in ("thickness", "tip", "stepped")}
    assert locked == {"thickness": False, "tip": True, "stepped": True}


def test_with_no_fit_the_sheet_says_that_it_is_for_the_nearest(issued):
    sheet = Sheet(issued["nearest"])
    assert sheet.cells["A1"].startswith("No punch passes. This calculation is for the nearest")
    assert sheet["overall_verdict"] == "FAIL"


@pytest.mark.parametrize(("hole", "second"), [("3", "Calculation"), ("300", "Results")])
def test_a_report_has_the_sheet_after_its_summary_if_there_is_a_punch(hole, second):
    data = job_workbook(answer(STEEL | {"hole": hole}))
    assert openpyxl.load_workbook(io.BytesIO(data), read_only=True).sheetnames[:2] == ["Summary", second]


def test_each_sheet_prints_as_two_a4_pages(soffice, tmp_path):
    languages = {"rounded": "en", "ejector": "th", "nearest": "ja"}
    files = {name: alone(answer(CASES[name][0], lang=lang)) for name, lang in languages.items()}
    for name, pdf in convert(soffice, tmp_path, "pdf", files).items():
        pages = re.findall(rb"/Type\s*/Page\b.*?/MediaBox\s*\[\s*0 0 (\d+)\S* (\d+)", pdf, re.DOTALL)
        assert pages == [(b"595", b"841")] * 2, name


JOBS = "id,material,thickness,hole\nB1,SPCC,1.2,2.8\nB2,SPCC,1,4\nB3,SPCC,,4\n"


def sheet_names(path):
    return [
        name
        for name in openpyxl.load_workbook(io.BytesIO(Path(path).read_bytes()), read_only=True).sheetnames
        if name.startswith("Calc")
    ]


@pytest.mark.parametrize(
    ("ids", "names"),
    [("b2, B1,B2", ["Calc B2", "Calc B1"]), ("ALL", ["Calc B1", "Calc B2"]), ("B3、B1", ["Calc B1"])],
)
def test_a_batch_gets_the_sheets_asked_for(punch, tmp_path, ids, names):
    (tmp_path / "jobs.csv").write_text(JOBS)
    ran = punch("batch", "jobs.csv", "--calc-sheets", ids, "--json")
    assert sheet_names("jobs-report.xlsx") == names
    assert ("no calculation sheet for B3" in ran.err) == ("b2" not in ids)


@pytest.mark.parametrize(
    ("more", "said"),
    [
        (["B9"], 'No row has the ID "B9"'),
        ([" , "], "Name the rows"),
        (["B1", "-o", "out.csv"], "ends in .xlsx"),
        (["B1", "--annotate"], "leave out --annotate"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(punch, tmp_path, more, said):
    (tmp_path / "jobs.csv").write_text(JOBS)
    ran = punch("batch", "jobs.csv", "--calc-sheets", *more)
    assert (ran.status, said in ran.err) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["jobs.csv"]


def test_too_many_sheets_are_refused(punch, tmp_path):
    (tmp_path / "jobs.csv").write_text("material,thickness,hole\n" + "SPCC,1,4\n" * 51)
    ran = punch("batch", "jobs.csv", "--calc-sheets", "all")
    assert (ran.status, "at most 50" in ran.err) == (2, True)


def test_any_id_makes_a_sheet_name_and_stays_text(punch, tmp_path):
    ids = ["=1+1", "a/b", "A?b", "'x'!", "x" * 40, "x" * 41, "รู1"]
    rows = "".join(f"{each},SPCC,1,4\n" for each in ids)
    (tmp_path / "jobs.csv").write_text(f"id,material,thickness,hole\n{rows}", encoding="utf-8")
    assert punch("batch", "jobs.csv", "--calc-sheets", "all").status == 0
    names, book = (
        sheet_names("jobs-report.xlsx"),
        openpyxl.load_workbook(io.BytesIO(Path("jobs-report.xlsx").read_bytes()), read_only=True),
    )
    assert names[:3] == ["Calc _1_1", "Calc a_b", "Calc A_b (2)"]
    assert len(names) == len(ids)
    assert book[names[0]]["A2"].value.startswith("ID =1+1: ")
    assert all("force" in book[name].defined_names for name in names)


@pytest.mark.parametrize("lang", ["en", "th", "ja"])
@pytest.mark.parametrize("command", ["batch", "order"])
def test_calculation_sheets_do_not_disturb_reading_a_report_back(punch, tmp_path, command, lang):
    (tmp_path / "jobs.csv").write_text(JOBS)
    read_back = []
    for more in ([], ["--calc-sheets", "all"]):
        punch("batch", "jobs.csv", "-o", "report.xlsx", "--lang", lang, *more)
        read_back.append(punch(command, "report.xlsx", "--json"))
    assert read_back[0] == read_back[1]
    assert [each["job"]["id"] for each in read_back[1].json["results"]] == ["B1", "B2", "B3"]
