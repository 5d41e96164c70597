"""Sheets that a person reads one way, followed as far as the values of the job."""

import subprocess

import pytest

from advisor.intake.jobs.reader import JOBS, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import describe_columns
from advisor.intake.table import Layout
from advisor.language.labels import area_labels
from advisor.shop.shop import Shop

STOCK = Layout(("part_number", "quantity"), ("part_number",), "stock")
ORDER = Layout(("part_number", "quantity"), ("part_number",), "order")


def codes(table):
    return [notice.code for notice in table.notices]


def jobs_of(table):
    jobs = read_jobs(Rows(table, Entries({"material": "SPCC", "thickness": 1, "hole": 5})), Shop())
    assert [str(errors[0]) for errors in jobs.error if errors] == []
    return jobs


@pytest.mark.parametrize(
    ("header", "code"),
    [
        *((h, "rate_column") for h in ("Hubzahl", "Hubzahl (1/min)", "Strokes (SPM)", "Shots/min", "Hübe/h")),
        *((h, "rate_column") for h in ("Shots (per day)", "ショット数(月)", "จำนวนช็อตต่อวัน", "Strokes\n,SPM")),
        *((h, "least_strength") for h in ("TS min", "Tensile (MPa) min", "Tensile (min)")),
        *(
            (h, "possible_column")
            for h in ("Hits so far", "前回ショット数", "ความหนาเดิม", "Istzugfestigkeit")
        ),
    ],
)
def test_carried_with_a_notice(read, header, code):
    table = read(f"hole,{header}\n5,60\n", JOBS)
    assert (list(table.columns), codes(table), len(table)) == (["hole"], [code], 1)


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("必要ショット数", "50万", "shots", 500_000),
        ("Die life", "2M", "shots", 2_000_000),
        ("Zugfestigkeit Rm max", "410", "tensile", 410),
        ("Tensile (max) (MPa)", "410", "tensile", 410),
        ("Ejector reqd", "yes", "ejector", True),
    ],
)
def test_certain_headers(read, header, cell, field, value):
    assert getattr(jobs_of(read(f"hole,{header}\n5,{cell}\n", JOBS)), field)[0] == value


def test_total_shots(read):
    assert codes(read("hole,Total shots\n5,9\n", JOBS)) == ["production_not_shots"]
    assert codes(read("hole,Total shots,Shots\n5,9,3\n", JOBS)) == []


@pytest.mark.parametrize(
    "header",
    [
        "Qty Req'd",
        "Qty required",
        "Order qty",
        "Order",
        "Bestellmenge",
        "発注数",
        "注文数",
        "手配数",
        "จำนวนสั่งซื้อ",
        "订购数量",
    ],
)
def test_order_words_are_not_stock(read, header):
    assert read(f"Part No,{header}\nA1,7\n", ORDER).columns["quantity"].cells == ["7"]
    assert "quantity" not in read(f"Part No,{header}\nA1,7\n", STOCK).columns


@pytest.mark.parametrize(
    "header", ["Order qty,Left,", "Min qty,On hand,Order qty", "Qty,On hand,", "Quantity,在庫,", ",Qty,"]
)
def test_the_count_on_the_shelf(read, header):
    assert read(f"Part No,{header}\nA1,1,2,3\n", STOCK).columns["quantity"].cells == ["2"]


@pytest.mark.parametrize("header", ["Part No,Stock,On hand", "Part No,Quantiy", "Thing,Qty"])
def test_shop_files_are_not_told_to_use_column(refusal, header):
    text = refusal(f"{header}\nA1,1\n", STOCK)
    assert "--column" not in text and "columns=" not in text and ("ename" in text or "change" in text)


FORMATS = [
    ("shots", 200, '0"万回"', 2_000_000),
    ("shots", 200, '0"万"', 2_000_000),
    ("shots", 200, '0"千"', 200_000),
    ("shots", 200, '0"k"', 200_000),
    ("shots", 2, '0" M"', 2_000_000),
    ("shots", 2, '0" แสน"', 200_000),
    ("shots", 1.25, '0.0" Mio"', 1_250_000),
    ("shots", 200_000, '#,##0,"k"', 200_000),
    ("shots", 200_000, '0"."0,"万"', 200_000),
    ("shots", 200_000, "0.00E+00", 200_000),
    ("shots", 200_000, '_($* #,##0_);_($* (#,##0);_($* "-"_);_(@_)', 200_000),
    ("thickness", 0.06, '"t"0.000\\"', 1.524),
    ("thickness", 0.06, '[<0.5]0.000" in";0.0" mm"', 1.524),
    ("thickness", 1.2, '[<0.5]0.000" in";0.0" mm"', 1.2),
    ("hole", 1.0, '"Ø"0.000\\"', 25.4),
    ("hole", 1.25, "# ??/??", 31.75),
    ("hole", 0.375, "# ?/8", 9.525),
    ("hole", 1.25, '# ??/??\\"', 31.75),
    ("hole", 2, '# ??/??\\"', 50.8),
    ("hole", 2, "# ??/??", 2),
    ("tensile", 60, '0" kgf/mm2"', 588.399),
]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_number_formats(read, xlsx, kind, request, tmp_path):
    header = ["id", "shots", "thickness", "hole", "tensile"]

    def edit(book, sheet):
        for row, (field, value, code, _) in enumerate(FORMATS, 1):
            sheet.write(row, header.index(field), value, book.add_format({"num_format": code}))

    data = xlsx(edit, Jobs=[header])
    if kind == "ods":
        soffice = request.getfixturevalue("soffice")
        (tmp_path / "a.xlsx").write_bytes(data)
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        subprocess.run(
            [soffice, profile, "--headless", "--convert-to", "ods", "a.xlsx"], cwd=tmp_path, check=True
        )
        data = (tmp_path / "a.ods").read_bytes()
    table = read(data, JOBS)
    jobs = jobs_of(table)
    assert [getattr(jobs, f[0])[row] for row, f in enumerate(FORMATS)] == pytest.approx(
        [f[3] for f in FORMATS]
    )
    assert [(n.code, n.fields["rows"]) for n in table.notices] == [("not_a_fraction", [21])]


@pytest.mark.parametrize(
    "code", ["$#,##0.00", "[$฿-41E]#,##0.00", '#,##0"円"', '_-* #,##0.00\\ "€"_-', '0" บาท"', "[$USD] 0"]
)
def test_money_formats(read, xlsx, code):
    data = xlsx(
        lambda book, sheet: sheet.write("B2", 1250.5, book.add_format({"num_format": code})),
        A=[["code", "price"], ["A"]],
    )
    assert read(data, Layout(("code", "price"), ("code",), "catalog")).columns["price"].cells == [1250.5]


@pytest.mark.parametrize("header", ["Unit", "Units", "単位", "หน่วย", "Einheit"])
def test_a_unit_column(read, header):
    rows = ".06,1.0,60,in\n1.5,5 H7,60,mm\n2,6,60,本\n1 mm,Ø.5 +.002/0,60,inch\n"
    table = read(f"thickness,hole,length (mm),{header}\n{rows}", JOBS)
    jobs = jobs_of(table)
    assert [*jobs.thickness, *jobs.hole] == pytest.approx([1.524, 1.5, 2, 1, 25.4, 5, 6, 12.7])
    assert (list(jobs.length), codes(table)) == ([60] * 4, ["unit_applied"])
    assert "carried" not in str(describe_columns(table)[-1])


def test_a_unit_column_for_each_length(read):
    jobs = jobs_of(read("thickness,unit,hole,unit\n.06,in,5,mm\n", JOBS))
    assert (jobs.thickness[0], jobs.hole[0]) == (1.524, 5)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Thk (in),Hole\n.06,1.0", ["holes_in_mm"]),
        ("Gauge,Hole\n16,1.0", ["holes_in_mm"]),
        ("Thk (in),Hole (in)\n.06,1.0", []),
        ("Thk (in),Hole\n.06,1/4", []),
        ("Gauge,Hole\n3,9\n6,9", ["gauge_as_length"]),
        ("Gauge,Hole\n3,9\n1.2,9", []),
    ],
)
def test_doubtful_units(read, text, expected):
    assert codes(read(text, JOBS)) == expected


def test_a_tolerance_column(read):
    table = read("Hole,Tol\n5,+0.1/0\n5,±0.05\n5,0.05\n5,\n", JOBS)
    jobs = jobs_of(table)
    assert [*jobs.hole, *jobs.band] == pytest.approx([5, 4.95, 5, 5, 0.1, 0.1, 0, 0])
    assert (codes(table), table.notices[1].fields["rows"]) == (
        ["tolerance_applied", "tolerance_not_read"],
        [4],
    )
    table = read("Hole,Thickness,公差\n5,1,±0.05\n", JOBS)
    assert (table.columns["hole"].cells, codes(table)) == (["5"], ["tolerance_not_read"])


def test_a_second_list_beside_an_annotated_one(read, xlsx):
    results = list(area_labels("en", "result").values())
    data = xlsx(Die2=[["id", "thickness", "hole", *results], [1, 1, 5]], Die3=[["id", "hole"], [1, 9]])
    assert read(data).notices[0].fields["others"] == ["Die3"]


@pytest.mark.parametrize(
    "header",
    [
        ",Sheet,,Hole,,Punch,\nNo,Material,Thickness,Dia,Length,Material,Length",
        "No,Material,Thickness,Hole,,Punch,\n,,,Dia,Length,Material,Length",
        ",被加工材,,穴,,パンチ,\nNo,材質,板厚,直径,長さ,材質,長さ",
    ],
)
def test_grouped_headers(read, header):
    table = read(f"{header}\n1,SPCC,1,5,12,SKH51,60\n", JOBS)
    read_as = {name: column.cells for name, column in table.columns.items()}
    assert [read_as[name] for name in ("material", "hole", "steel", "length")] == [
        ["SPCC"],
        ["5"],
        ["SKH51"],
        ["60"],
    ]
    assert codes(table) == ["second_size"]


def test_a_holes_length_is_never_the_punchs(read):
    assert "length" not in read(",,Hole,\nMaterial,Thickness,Dia,Length\nSPCC,1,5,12\n", JOBS).columns
    assert "material" in read("Punch\nMaterial,Thickness,Dia\nSPCC,1,5\n", JOBS).columns


def test_footers(read):
    rows = [
        "1,SPCC,1,5,2",
        ",Deburr all holes before plating,,,",
        ",SUS304,,,",
        ",Unobtainium,,,",
        "Total,,,,2",
        "Prepared by,Somchai,,Approved,",
        "Toolroom,Anan,,Manager,",
        "9,SPCC,TBD,TBD,",
        ",※バリなきこと,,,",
    ]
    table = read("\n".join(["No,Material,Thickness,Hole,Qty", *rows]), JOBS)
    assert (table.row_numbers, table.notices[1].fields["rows"]) == ([2, 4, 5, 9], [3, 7, 8, 10])
