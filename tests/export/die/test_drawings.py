import io
from xml.etree import ElementTree

import ezdxf
import openpyxl
import pytest

from advisor.intake.die.dxf import read_drawing
from advisor.intake.table import Upload
from advisor.workflows.die import open_die
from advisor.workflows.inputs import Inputs
from advisor.workflows.setup import Setup


def die_of(*rows, **more):
    table = Upload("holes.csv", "\n".join(["tag,x,y,size,angle", *rows]).encode())
    return open_die(table, Inputs(Setup(), {"material": "SPCC", "thickness": 1, **more}))


def layout(result):
    return ezdxf.read(io.StringIO(result.dxf().decode()))


@pytest.mark.parametrize("size", ["6", "12x5 oblong", "10x6 rectangle", "10x6 R1.5", "10x8 flatted"])
def test_a_tip_reads_back_from_the_layout(size):
    result = die_of(f"A,30,-20,{size},25")
    (drawn,) = read_drawing(Upload("layout.dxf", result.dxf()), ["PUNCH_TIP"])[0].holes
    (asked,) = result.die.job.part.holes
    assert drawn.shape == asked.shape
    sizes = [(*h.centre, h.length, h.width, h.radius, h.angle) for h in (drawn, asked)]
    assert sizes[0] == pytest.approx(sizes[1], abs=0.005)


def test_the_layout_of_an_inch_part_is_in_inches():
    document = layout(die_of("A,2,1,0.25,", drawing_units="inch"))
    (tip,) = document.modelspace().query('CIRCLE[layer=="PUNCH_TIP"]')
    assert (document.units, *tip.dxf.center, tip.dxf.radius) == pytest.approx(
        (ezdxf.units.IN, 2, 1, 0, 0.125)
    )


def test_a_moved_punch_has_layers_of_its_own():
    document = layout(die_of("A,0,0,4,", "B,6,0,4,"))
    layers = [entity.dxf.layer for entity in document.modelspace()]
    assert [layers.count(name) for name in ("PUNCH_HEAD", "PUNCH_HEAD_STATION_2", "HEAD_CLASH")] == [1, 1, 1]
    assert not document.audit().has_errors


def test_tags_stay_text():
    tags = ["<b>A&B</b>", "=1+1", "%%d", "穴1"]
    result = die_of(*(f"{tag},{30 * at},0,5," for at, tag in enumerate(tags)))
    texts = ElementTree.fromstring(result.plan_svg()).findall(".//{http://www.w3.org/2000/svg}text")
    assert [text.text for text in texts[:4]] == tags
    cells = openpyxl.load_workbook(io.BytesIO(result.workbook()))["Holes"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(tag, "s") for tag in tags]
    assert [text.dxf.text for text in layout(result).modelspace().query("TEXT")][2:4] == ["%%%%%%d", "穴1"]
