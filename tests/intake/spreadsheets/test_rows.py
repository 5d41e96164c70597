import pytest

from advisor.intake.table import Layout


def test_units_totals_notes_and_repeated_headers(read):
    header = "id,thickness,hole,qty\n,(mm),in,pcs\n"
    table = read(f"{header}P1,1,3,2\n,,,\nStation 2,,,\n{header}P2,,,1\nTotal,1,4,1\n合計,,,4\n")
    assert table.row_numbers == [3, 8, 9]
    assert [column.unit for column in table.columns.values()] == [None, "mm", "in", "pcs"]
    assert list(map(str, table.notices)) == [
        "These rows hold totals, so they were skipped: 10.",
        "These rows hold only a heading or a remark, so they were skipped: 5.",
    ]


@pytest.mark.parametrize(
    "second", ["hole,thickness,", "thickness (in),hole (in),", "hole,thickness,shots", "in,in"]
)
def test_a_different_second_table_is_refused(refusal, second):
    assert "Row 4 starts a second table" in refusal(f"thickness,hole,\n1,3,\n,,\n{second}\n4,2,\n")


def test_a_title_block_is_not_the_header_and_is_not_ignored_silently(read):
    table = read("Thickness,1.2,Shots,500000\nAll sizes in inches\nDie 7\nid,hole\nP1,3\n")
    assert table.header_row == 4
    assert [notice.fields["row"] for notice in table.notices] == [1, 2]


@pytest.mark.parametrize(
    "header",
    [
        "id,hole,Punch,\n,,Steel,Length",
        "id,穴径,パンチ材質,全長\nID,Hole,Steel,Length",
        "id,Sheet,Punch,\n,Hole,Steel,Length",
    ],
)
def test_two_row_headers(read, header):
    table = read(f"{header}\nP1,3,D2,60\n")
    assert {name: column.cells for name, column in table.columns.items()} == {
        "id": ["P1"],
        "hole": ["3"],
        "steel": ["D2"],
        "length": ["60"],
    }


def test_words_in_place_of_values_stay_data(read):
    assert read("id,thickness,hole\nP1,thin,TBD\nP2,,large\n").row_numbers == [2, 3]


def test_dashes_beneath_the_header_are_not_a_job(read):
    assert read("id,thickness,hole\n,-,-\nP1,-,-\n").row_numbers == [3]


def test_a_parts_lists_title_block_headings_and_side_columns(read):
    order = Layout(("id", "part_number", "quantity", "material"), ("part_number",), "order")
    lines = ["Die no:,T-12,Stock: .060 CRS", "Size / Model,Description,Mfr,Qty", "PUNCHES,,,"]
    lines += ["SPAS6-50-P4,PUNCH,MISUMI,4", "SPAS6-50-P5,PUNCH,〃,2", ",SUBTOTAL PUNCHES,,6"]
    table = read("\n".join(lines), order)
    assert (table.row_numbers, table.title) == ([4, 5], {"die": "T-12", "material": ".060 CRS"})
    assert table.extra("maker").cells == ["MISUMI", "MISUMI"]
    assert [notice.code for notice in table.notices] == ["totals_skipped", "notes_skipped"]


def test_a_line_that_says_punch_is_not_the_header(refusal):
    order = Layout(("id", "part_number", "quantity"), ("part_number",), "order")
    assert '"Description", "Code"' in refusal("Item,Description,Code,Qty\n1,PUNCH,SPAS6-50-P4,4", order)
