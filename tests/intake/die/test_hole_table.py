import pytest

from advisor.intake.die.hole_table import HOLES, read_hole_table
from advisor.intake.rows import Entries
from advisor.intake.spreadsheets import read_table
from advisor.intake.table import Upload
from advisor.intake.values.loads import read_press
from advisor.intake.values.numbers import Notation
from advisor.language.errors import InputError
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop


def read(text, drawing_units=None):
    table = read_table(Upload("holes.csv", text.encode()), HOLES)
    return read_hole_table(table, Entries({"material": "SPCC", "thickness": "1.2"}), drawing_units, Shop())


def test_a_cad_hole_table():
    job, _ = read("TAG,X LOC,Y LOC,SIZE,ANGLE\nA1,-10.5,0,<MOD-DIAM> 5 THRU,\nB1,20,8,12x5 oblong,-30°\n")
    holes = [(h.centre, h.shape, h.length, h.width, h.angle) for h in job.part.holes]
    assert holes == [((-10.5, 0), Shape.ROUND, 5, 5, 0), ((20, 8), Shape.OBLONG, 12, 5, 150)]
    assert job.jobs.id.tolist() == ["A1", "B1"]


def test_drawing_units_leave_the_sheet_and_headed_columns_alone():
    job, _ = read("x,y (mm),size\n1,2,.25\n", "inch")
    assert (job.part.holes[0].centre, job.jobs.hole[0], job.jobs.thickness[0]) == ((25.4, 2), 6.35, 1.2)


def test_a_missing_angle_is_reported():
    assert [note.code for note in read("x,y,size\n0,0,8x4 rectangle\n")[1]] == ["table_size", "no_angle"]


@pytest.mark.parametrize(
    ("row", "cell"), [(",5,3", "A3"), ("5,left,3", "B3"), ("5,5,M6", "C3"), ("5,5,4X Ø3", "C3")]
)
def test_a_bad_row_is_kept_apart(row, cell):
    job, _ = read(f"x,y,size\n0,0,5\n{row}\n")
    assert len(job.part.holes) == 1
    assert f"cell {cell}" in str(job.unread.error[0][0])


def test_a_count_repeated_on_each_row_is_one_hole_a_row():
    assert read("x,y,size\n0,0,2X Ø5\n20,0,2X Ø5\n")[0].jobs.quantity.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("x,size\n0,5\n", "no_column"),
        ("x,y,size\n0,0,big\n", "no_usable_row"),
        ("x,y,size,thickness\n0,0,5,1\n20,0,5,2\n", "one_sheet"),
    ],
)
def test_tables_that_are_refused(text, code):
    with pytest.raises(InputError) as refused:
        read(text)
    assert refused.value.reason.code == code


@pytest.mark.parametrize(
    ("typed", "units", "newtons"),
    [
        ("10 US tons", "si", 88964),
        ("10 tons", None, 88964),
        ("10 tons", "kgf", 98067),
        ("10トン", None, 98067),
        ("10", "si", 1e4),
    ],
)
def test_a_press_in_each_unit(typed, units, newtons):
    assert read_press(typed, Notation(units)) == pytest.approx(newtons, abs=1)


@pytest.mark.parametrize("header", ["x (in),y,hole (mm)", "x,y (in),hole (mm)"])
def test_a_bare_position_takes_the_others_unit(header):
    job, notes = read(f"{header}\n1,2,5\n")
    assert (job.part.holes[0].centre, job.jobs.hole[0], len(notes)) == ((25.4, 50.8), 5, 1)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("x,y,hole (in)\n1,1,0.25\n3,2,0.25\n", "mixed_units"),
        ("x (in),y (in),hole\n1,1,5\n3,2,5\n", "mixed_units"),
        ("x,y,size\n.5,.5,Ø.250 THRU\n2.5,.5,Ø.250 THRU\n", "table_units_doubtful"),
    ],
)
def test_a_doubtful_unit_is_questioned_until_it_is_settled(text, code):
    assert [note.code for note in read(text)[1]] == ["table_size", code]
    assert [note.code for note in read(text, "inch")[1]] == ["table_size"]


@pytest.mark.parametrize(
    ("callout", "size"),
    [
        ("Ø6.60 THRU ALL\n⌴ Ø11.00 ↧ 6.4", 6.6),
        ("Ø3.4 THRU ⌵ Ø6.3 X 90°", 3.4),
        ("Ø4.20 THRU M5x0.8 - 6H THRU", 4.2),
        ("<MOD-DIAM> 5.5 THRU ALL <HOLE-SPOT><MOD-DIAM> 10 <HOLE-DEPTH> 5", 5.5),
        ("Ø5.5 <HOLE-SINK> Ø10 X 90°", 5.5),
        ("6.6キリ 11深ザグリ深さ6.4", 6.6),
    ],
)
def test_the_through_diameter_is_pierced(callout, size):
    job, notes = read(f'x,y,size\n0,0,"{callout}"\n')
    assert (job.jobs.hole.tolist(), notes[-1].fields["doubt"].code) == ([size], "through_size")


def test_a_blind_hole_is_not_pierced():
    assert len(read("x,y,size\n0,0,5\n20,0,Ø5 ↧ 0.5 ⌴ Ø9 ↧ 0.2\n")[0].unread) == 1


def test_a_group_of_tags_shares_its_first_size():
    rows = "A1,0,0,3X Ø5\nA2,20,0,\nA3,40,0,\nB2,60,0,\nC1,80,0,4\nC2,100,0,6\nC3,120,0,\n"
    job, notes = read(f"TAG,X LOC,Y LOC,SIZE\n{rows}")
    assert (job.jobs.hole.tolist(), job.unread.id.tolist()) == ([5, 5, 5, 4, 6], ["B2", "C3"])
    assert "A2, A3" in str(notes[-1])


@pytest.mark.parametrize("sides", ["length,width", "hole,width"])
def test_two_sides_in_two_columns(sides):
    (hole,) = read(f"x,y,shape,{sides}\n0,0,oblong,12,5\n")[0].part.holes
    assert (hole.shape, hole.length, hole.width) == (Shape.OBLONG, 12, 5)
