import pytest

from advisor.intake.die import read_press
from advisor.intake.hole_table import HOLES, read_hole_table
from advisor.intake.rows import Given
from advisor.intake.sheets import read_table
from advisor.intake.table import Upload
from advisor.intake.values.numbers import Notation
from advisor.language.errors import InputError
from advisor.model.shapes import Shape


def read(text, drawing_units=None):
    table = read_table(Upload("holes.csv", text.encode()), HOLES)
    return read_hole_table(table, Given({"material": "SPCC", "thickness": "1.2"}), drawing_units)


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
