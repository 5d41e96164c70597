from collections import defaultdict

import numpy as np
import pandas as pd
import pytest

from advisor.intake.spreadsheets import describe_columns, table_from_frame
from advisor.intake.spreadsheets.headers.vocabulary import Vocabulary, fold, result_named
from advisor.intake.table import Layout
from advisor.intake.values.signs import HOLE_SIGNS
from advisor.language.labels import LANGUAGES, area_labels
from advisor.resources import word_list


@pytest.mark.parametrize(
    ("header", "field", "unit"),
    [
        ("ＴＨＩＣＫＮＥＳＳ", "thickness", None),
        ("thickness_mm", "thickness", "mm"),
        ("Thk, in", "thickness", "in"),
        ("Thickness in inches", "thickness", "inches"),
        ("板厚t（㎜）", "thickness", "mm"),
        ("板厚 (Thickness)", "thickness", None),
        ("ความหนา / Thickness [mm]", "thickness", "mm"),
        ("Shank Ø", "shank", None),
        ("Tensile kgf/mm²", "tensile", "kgf/mm2"),
        ("Clearance (total)", "clearance", "total"),
        ("Total clearance (mm)", "clearance", "Total mm"),
        ("Clearance %", "clearance", "%"),
        ("Shots (x1000)", "shots", "x1000"),
        ("ショット数(万)", "shots", "万"),
        ("Guided (Y/N)", "guided", None),
        ("Length (min) (mm)", "min_length", "mm"),
        ("抗剪强度", "shear", None),
    ],
)
def test_header_forms(read, header, field, unit):
    assert read(f"hole\t{header}\n3\t1\n").columns[field].unit == unit


def test_ordinary_columns_are_carried(read):
    headers = [
        "Remarks",
        "Station",
        "Date",
        "Sheet no.",
        "Notes",
        "Slots",
        "Width",
        "Part no.",
        "Blank",
        "Tin",
    ]
    headers += ["Plant", "Quality", "Shift", "Shop", "Unit", "Die no."]
    table = read(",".join(["hole", *headers]) + "\n3\n")
    assert ([column.header for column in table.carried], table.notices) == (headers, [])


@pytest.mark.parametrize(
    ("header", "field"), [("shoots", "shots"), ("thikness_mm", "thickness"), ("Giuded", "guided")]
)
def test_a_misspelt_header_is_refused_with_both_fixes(read, refusal, header, field):
    data = f"hole,{header}\n3,5\n"
    assert f'columns={{"{field}": "{header}"}}' in refusal(data)
    assert f'columns={{"{field}": ""}}' in refusal(data)
    assert read(data, columns={field: header}).columns[field].cells == ["5"]
    assert field not in read(data, columns={field: ""}).columns


def test_two_columns_for_one_field(read, refusal):
    data = "No.,ID,hole,Thk,Thk\n1,P1,3,1,2\n"
    assert 'Columns D ("Thk") and E ("Thk") both hold thickness' in refusal(data)
    table = read(data, columns={"thickness": "E"})
    assert (table.columns["thickness"].cells, table.columns["id"].cells) == (["2"], ["P1"])


def test_column_option(read, refusal):
    table = read("Opening (in),Gauge used\n0.25,16\n", columns={"hole": "opening", "thickness": "Gauge used"})
    assert [column.unit for column in table.columns.values()] == ["in", "gauge"]
    assert read("hole,Gauge\n3,1.2\n").columns["thickness"].unit is None
    assert "matches no header" in refusal("hole\n3\n", columns={"shots": "Life"})
    assert "not a field" in refusal("hole\n3\n", columns={"colour": "hole"})


@pytest.mark.parametrize(
    ("kind", "fields", "text"),
    [
        ("stock", "part_number quantity", "型番,在庫\nA,1"),
        ("catalog", "code steel lengths", "Series,Material,Length\nA,D2,50"),
        ("holes", "id x y hole", "TAG,X LOC,Y LOC,SIZE,Description\nA1,0,0,3,drill"),
        ("holes", "id x y hole", "HOLE,XDIM,YDIM,DESCRIPTION\nA1,0,0,3"),
    ],
)
def test_words_that_differ_by_table(read, kind, fields, text):
    names = tuple(fields.split())
    assert (
        tuple(
            read(
                text, Layout(names, names[:2], kind, {"hole": HOLE_SIGNS} if kind == "holes" else {})
            ).columns
        )
        == names
    )


def test_no_word_has_two_meanings():
    meanings = defaultdict(set)
    for row in word_list("headers.csv"):
        if row["role"] in ("header", "loose"):
            for word in row["words"].split("|"):
                meanings[row["kind"], fold(word)].add(row["field"])
    assert {word: fields for word, fields in meanings.items() if len(fields) > 1} == {}


@pytest.mark.parametrize("language", LANGUAGES)
def test_our_own_headers_are_understood(language):
    labels = area_labels(language, "field")
    match = Vocabulary(Layout(tuple(labels), ())).match
    assert [match(f"{text} (mm)")[:2] for text in labels.values()] == [(name, "mm") for name in labels]
    assert all(result_named(f"{text} (kN)") for text in area_labels(language, "result").values())


def test_describe_columns(read):
    assert list(map(str, describe_columns(read("Hole (mm),Hits,Remarks,\n3,1,a,b\n")))) == [
        'Column A "Hole (mm)" was read as hole (mm).',
        'Column B "Hits" was read as shots.',
        'These columns were not used in the calculation: "Remarks".',
        "These columns have no header, so they were not used in the calculation: D.",
    ]


def test_a_frame_keeps_every_row(jobs):
    frame = pd.DataFrame(
        {
            "Thk (mm)": np.array([1.2, np.nan, 2], dtype="float32"),
            "hole": [" 3 ", None, np.int64(4)],
            "shots": pd.array([5, None, 6], dtype="Int64"),
            "due": pd.to_datetime([None, None, "2026-01-02"]),
        }
    )
    table = table_from_frame(frame, jobs)
    assert [c.cells for c in table.columns.values()] == [[1.2, None, 2], ["3", None, 4], [5, None, 6]]
    assert type(table.columns["hole"].cells[2]) is int
    assert (table.row_numbers, table.carried[0].cells[:2]) == ([1, 2, 3], [None, None])
