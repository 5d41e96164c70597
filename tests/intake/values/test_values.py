import datetime
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from advisor.intake.jobs.reader import only_job, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.table import Table, TableColumn
from advisor.language.errors import InputError
from advisor.model.fields import JOB_FIELDS
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop

USUAL = {"material": "SPCC", "thickness": 1, "hole": 5}


def read(field, cell, unit=None, comma=None, units=None, **others):
    """One cell of a sheet, through the whole of intake."""
    cells = USUAL | others | {field: cell}
    columns = {
        name: TableColumn(name, "A", [value], unit if name == field else None)
        for name, value in cells.items()
    }
    return only_job(
        read_jobs(
            Rows(Table("jobs.csv", None, 1, [2], columns, decimal_comma=comma), Entries(units=units)), Shop()
        )
    )


def each(*groups):
    return [(typed, meaning) for texts, meaning in groups for typed in texts.split("|")]


@pytest.mark.parametrize(
    ("typed", "mm"),
    each(
        (
            "1.2mm|t1.2|1.2t|1,2|１．２|๑.๒|T=1.2|1.2 mm thk|1.2 มม.|1.2㎜|1,200|1.200|"
            "1.2mmt|+1.2|1200 µm|0.12cm",
            1.2,
        ),
        ('.015”|0.015 in|.015"|15 thou|15 mil|.015″|0,015 Zoll', 0.381),
        ("16 ga|16ga.|16 gauge|#16|ga 16|16G", 1.519),
        ('1/16"|1/16 in|1/16', 1.5875),
    ),
)
def test_thickness(typed, mm):
    assert read("thickness", typed).thickness[0] == pytest.approx(mm, abs=5e-4)


@pytest.mark.parametrize(
    ("material", "gauge", "mm"),
    [("304", "18 ga.", 1.27), ("5052-H32", "16 gauge", 1.290), ("SGCC", "16 ga", 1.613)],
)
def test_a_gauge_depends_on_the_material(material, gauge, mm):
    assert read("thickness", gauge, material=material).thickness[0] == pytest.approx(mm, abs=5e-4)


@pytest.mark.parametrize(
    ("typed", "hole"),
    each(
        (
            "φ2.8|2.8φ|Ø2,8|%%c2.8|⌀ 2.8 mm|D2.8|2.8 DIA|dia. 2.8|2.8キリ|<MOD-DIAM>2.8 THRU|Ø2.8 THRU ALL",
            ("round", 2.8, 2.8, 0, 0, 1),
        ),
        ('3/32"|3/32 in|Ø3/32”', ("round", 2.38125, 2.38125, 0, 0, 1)),
        ('1 ¼”|1¼"|1-1/4"|1 1/4 in', ("round", 31.75, 31.75, 0, 0, 1)),
        (
            "4× Ø6,4|4-φ6.4|4X ⌀6.4 THRU|Ø6.4 (4x)|Ø6.4 4 PLCS|(4) Ø6.4|４－φ６．４",
            ("round", 6.4, 6.4, 0, 0, 4),
        ),
        (
            "2.8 +0.1/0|2.8+0.1/-0|2.8..2.9|2.8~2.9|2.8-2.9|2.9/2.8|2.85±0.05|2.85 +/-0.05|"
            "2.9 0/-0.1|2.8 +0.1|2.9 -0.1|2,8 +0,1/0|2.8 (+0.1/0)|2.7 +0.2/+0.1|2.8 to 2.9 mm",
            ("round", 2.8, 2.8, 0.1, 0, 1),
        ),
        ("□8|8□|8 sq|square 8|8x8 rectangle", ("rectangle", 8, 8, 0, 0, 1)),
        (
            "slot 5 x 20|20×5 oblong|長穴5x20|5*20 SLOT|20x5 R2.5|20mm x 5mm obround",
            ("oblong", 20, 5, 0, 0, 1),
        ),
        ("6 x 20 R1.5|20x6R1.5|20 x 6, r=1,5|6x20 (R1.5)", ("rounded", 20, 6, 0, 1.5, 1)),
        ("20x5 +0.1/0 slot|slot 20..20.1 x 5..5.1", ("oblong", 20, 5, 0.1, 0, 1)),
        ('1/4 x 1/2" slot|.25 x .5 in slot', ("oblong", 12.7, 6.35, 0, 0, 1)),
        ("2X 5x20 slot|2-長穴5x20|2-5x20 slot", ("oblong", 20, 5, 0, 0, 2)),
    ),
)
def test_hole(typed, hole):
    job = read("hole", typed)
    sizes = [job.hole[0], job.hole_width[0], job.band[0], job.radius[0], job.quantity[0]]
    assert (Shape(job.shape[0]).word, sizes) == (hole[0], pytest.approx(hole[1:]))


@pytest.mark.parametrize(
    ("typed", "mpa"),
    each(
        ("80 kgf/mm²|80kg/mm2|80 kp/mm^2|8000 kgf/cm2", 784.5),
        ("590 N/mm2|590|590MPa|0.59 GPa|440-590 MPa|５９０ Ｎ／ｍｍ２", 590),
        ("50,000 psi|50 ksi|50 000 psi|5e4psi|50.000 psi", 344.7),
        ("1,180 MPa|1.180 MPa|1,180|1180", 1180),
    ),
)
def test_strength(typed, mpa):
    assert read("tensile", typed).tensile[0] == pytest.approx(mpa, abs=0.05)


@pytest.mark.parametrize(
    ("cell", "context", "mpa"),
    [
        (80, {"unit": "kgf/mm2"}, 784.5),
        (80, {"units": "kgf"}, 784.5),
        (80, {"units": "si"}, 80),
        (50, {"units": "inch"}, 344.7),
        (50_000, {"units": "inch"}, 344.7),
        ("50,000", {"units": "inch"}, 344.7),
        (590, {"units": "kgf", "unit": "MPa"}, 590),
        ("590 MPa", {"unit": "ksi"}, 590),
    ],
)
def test_a_bare_strength_takes_the_unit_of_its_header_or_of_the_call(cell, context, mpa):
    assert read("shear", cell, **context).shear[0] == pytest.approx(mpa, abs=0.05)


@pytest.mark.parametrize(
    ("typed", "shots"),
    each(
        (
            "100k|100,000|1e5|1 แสน|10万回|100 000|1,00,000|10^5|10⁵|1×10⁵|100K shots|"
            "100'000|1.00E+05|100000.0",
            1e5,
        ),
        ("1M|1.000.000|1,000,000|1 ล้าน|100万|1 Mio.", 1e6),
        ("2.500|2,500|2.5k|2,5k", 2500),
    ),
)
def test_shots(typed, shots):
    assert read("shots", typed).shots[0] == shots


def test_the_file_and_the_header_settle_a_count():
    assert read("shots", "100.000", comma=True).shots[0] == 100_000
    assert read("shots", 100, unit="x1000").shots[0] == 100_000
    assert read("shots", 10, unit="万回").shots[0] == 100_000


@pytest.mark.parametrize(
    ("typed", "meaning"), each(("yes|Y|TRUE|1|○|あり|มี|ja", True), ("no|N|FALSE|0|×|なし|ไม่มี|nein", False))
)
def test_yes_and_no(typed, meaning):
    assert read("guided", typed).guided[0] == meaning


@pytest.mark.parametrize(
    ("typed", "steel"), each(("D2|SKD-11|1.2379", "SKD11"), ("M2|SKH-9|1.3343", "SKH51"))
)
def test_steel(typed, steel):
    assert Shop().steels.name[read("steel", typed).steel[0]] == steel


@pytest.mark.parametrize(
    ("field", "cell", "context", "says"),
    [
        ("thickness", "16 ga", {"material": None, "shear": 300}, "gauge needs a material"),
        ("thickness", "16 ga", {"material": "brass"}, "no 16 gauge for brass"),
        ("thickness", "3 mil", {}, "millimetres or thousandths"),
        ("thickness", 0, {}, "more than zero"),
        ("thickness", -1.2, {}, "more than zero"),
        ("thickness", math.inf, {}, "not a number"),
        ("thickness", "nan", {}, "not a number"),
        ("thickness", True, {}, "not a number"),
        ("thickness", 1200, {}, "outside"),
        ("thickness", "1.2.3", {}, "not a number"),
        ("thickness", 12, {"unit": "x0.1 mm"}, "header's unit"),
        ("thickness", 1, {"unit": "in mm"}, "header's unit"),
        ("hole", "5 x 20", {}, "a rectangle or an oblong"),
        ("hole", "4x 6.4", {}, "a rectangle or an oblong"),
        ("hole", "φ5×4", {"shape": "slot"}, "a count or a second size"),
        ("hole", "2X 6.5 THRU", {"shape": "slot"}, "needs two sizes"),
        ("hole", '5mm (0.5")', {}, "cannot be read as a hole"),
        ("hole", 2, {"unit": "radius"}, "header's unit"),
        ("thickness", 3, {"unit": "SWG"}, "header's unit"),
        ("shots", 60, {"unit": "per min"}, "header's unit"),
        ("tensile", 300, {"unit": "HV"}, "header's unit"),
        ("clearance", 0.2, {"unit": "both ways"}, "header's unit"),
        ("quantity", "2.000", {}, "could be 2 or 2000"),
        ("hole", "4-5", {}, "cannot be read as a hole"),
        ("hole", "M6", {}, "cannot be read as a hole"),
        ("hole", "6h7", {}, "in capitals"),
        ("hole", "-5", {}, "more than zero"),
        ("hole", "3/8", {"unit": "mm"}, "fraction with no unit"),
        ("hole", "Ø5", {"shape": "rectangle"}, "disagree"),
        ("hole", "5x20", {"shape": "round"}, "one size"),
        ("hole", "5x20", {"shape": "rounded"}, "corner radius"),
        ("hole", "5x20 R3", {}, "half"),
        ("hole", "4-Ø5", {"quantity": 2}, "gives 4 holes"),
        ("hole", datetime.date(2026, 3, 8), {}, "fraction such as 3/8 into a date"),
        ("hole", "8-Mar", {}, "fraction such as 3/8 into a date"),
        ("hole", "3月8日", {}, "fraction such as 3/8 into a date"),
        ("hole", "3/8/2026", {}, "fraction such as 3/8 into a date"),
        ("tensile", 80, {}, "has no unit"),
        ("tensile", 590, {"units": "inch"}, "has no unit"),
        ("tensile", 590, {"units": "kgf"}, "outside"),
        ("shots", "100.000", {"comma": False}, "could be 100 or 100000"),
        ("shots", 1.5, {}, "whole number"),
        ("guided", "x", {}, "yes on some lists"),
        ("clearance", "0.8 mm", {}, "half"),
        ("safety", 0.5, {}, "outside"),
    ],
)
def test_what_is_ambiguous_or_absurd_is_refused_with_its_cause(field, cell, context, says):
    with pytest.raises(InputError, match=says) as refused:
        read(field, cell, **context)
    assert "jobs.csv" in str(refused.value)


PIECES = [
    *"0123456789.,/-+ x×±Ø□Rte%\"'()kM万",
    "..",
    "mm",
    "in",
    "ga",
    "psi",
    "e308",
    "slot",
    "000",
    "¼",
    "²",
    "\x00",
    "10^",
]
CELLS = (
    st.text(max_size=300)
    | st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
    | st.floats()
    | st.integers()
)


@settings(max_examples=1500)
@given(st.sampled_from(["hole"] * 15 + list(JOB_FIELDS)), CELLS, st.sampled_from([None, True, False]))
def test_any_cell_gives_a_usable_job_or_a_clear_error(field, cell, comma):
    try:
        job = read(field, cell, comma=comma)
    except InputError as error:
        assert "jobs.csv" in str(error)
        assert str(error).isprintable() or not str(cell).isprintable()
    else:
        sizes = [job.thickness, job.shear, job.tip, job.tip_width, job.shots, job.safety, job.clearance]
        assert all(0 < size[0] < math.inf for size in sizes)


@given(st.integers(10, 99_000), st.sampled_from(["{}", "Ø{}", "{} mm", " {}\u3000"]), st.booleans())
def test_a_size_reads_the_same_with_either_decimal_mark(hundredths, form, comma):
    text = f"{hundredths / 100:.2f}".replace(".", "," if comma else ".")
    assert read("hole", form.format(text)).hole[0] == hundredths / 100


@pytest.mark.parametrize(
    ("field", "cell", "unit", "meaning"),
    [
        ("thickness", 0.06, "ins", 1.524),
        ("thickness", 16, "US gauge", 1.51892),
        ("thickness", 1.2, "nominal, mm", 1.2),
        ("thickness", ".060 (16 ga)", None, 1.51892),
        ("thickness", "1.2±0.1", None, 1.3),
        ("thickness", "PL6", None, 6),
        ("hole", 3, "หุน", 9.525),
        ("hole", '5mm (0.197")', None, 5),
        ("tensile", "≥590", None, 590),
        ("tensile", "440 MPa min", None, 440),
        ("shots", 60, "in thousands", 60_000),
        ("shots", 60, "TStk", 60_000),
        ("shots", "100.000", None, 100_000),
        ("clearance", 0.2, "beidseitig", 0.1),
        ("clearance", 0.2, "on dia, mm", 0.1),
        ("clearance", 8, "% per side", 0.08),
        ("clearance", "8-10%", None, 0.09),
    ],
)
def test_qualified_values_and_headers(field, cell, unit, meaning):
    assert getattr(read(field, cell, unit), field)[0] == pytest.approx(meaning)


@pytest.mark.parametrize("typed", ["4X 5 THRU", "4X 5", "4-5キリ", "φ5×4個", "φ5 x 4 holes"])
def test_a_callouts_count_is_not_a_side(typed):
    job = read("hole", typed)
    assert (job.shape[0], job.hole[0], job.quantity[0]) == (Shape.ROUND, 5, 4)
