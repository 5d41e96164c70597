"""Everyday dies reach a whole order by the buttons beside the plan."""

import io

import ezdxf
from playwright.sync_api import expect

from tests.web.driving import choose_file, settled


def part(size, circles=(), polygons=()):
    drawing, text = ezdxf.new(units=ezdxf.units.MM), io.StringIO()
    for points in ([(0, 0), (size, 0), (size, size), (0, size)], *polygons):
        drawing.modelspace().add_lwpolyline(points, close=True)
    for x, y, diameter in circles:
        drawing.modelspace().add_circle((x, y), diameter / 2)
    drawing.write(text)
    return text.getvalue().encode()


def slot(x, y, length=3):
    return [(x, y), (x + length, y), (x + length, y + 0.4), (x, y + 0.4)]


def clicked_through(page, query, drawing):
    """The order, once every button that decides something has been clicked."""
    page.goto(f"/die?{query}")
    settled(page)
    choose_file(page, "part.dxf", drawing)
    expect(page.locator("#summary")).to_contain_text("NOT READY")
    offered = page.locator("#decisions button[data-act]:visible")
    for _ in range(6):
        if offered.count():
            with page.expect_response("**/view/bench/*"):
                offered.first.click()
            settled(page)
    expect(offered).to_have_count(0)
    expect(page.locator("#summary")).not_to_contain_text("NOT READY")
    return page.locator("#order")


def test_small_holes_in_strong_plate_are_ordered_with_their_spares(page):
    drawing = part(60, [(15, 15, 4), (45, 15, 4), (30, 40, 8)])
    order = clicked_through(page, "material=SPFH590&thickness=2&shots=400000", drawing)
    # 944 MPa is 85 % of what SKH51 bears for 33,000 shots, so each of two positions uses 13 punches.
    expect(order.get_by_role("listitem").filter(has_text="-P4.00")).to_contain_text("26 ×")
    expect(page.locator("#punch-cautions")).to_contain_text("every 33,000 shots")


def test_crowded_slots_in_thin_strip_are_ordered_in_carbide_at_several_stations(page):
    bent = [(10, 20), (13, 20), (13, 22), (12.6, 22), (12.6, 20.4), (10, 20.4)]
    drawing = part(30, polygons=[slot(10, 10), slot(10, 12), bent])
    order = clicked_through(page, "material=C5191-H&thickness=0.25&shots=20M", drawing)
    expect(order.get_by_role("listitem").filter(has_text="V30")).to_have_count(2)
    expect(page.locator("#punch-cautions")).to_contain_text("misalignment")


def test_a_lamination_keeps_its_one_tool_steel_punch_under_attention(page):
    drawing = part(90, [(45, 45, 44), (10, 10, 4)], [[(78, 40), (84, 38), (84, 52), (78, 50)]])
    order = clicked_through(page, "material=50A470&thickness=0.5&shots=50M", drawing)
    expect(order).to_contain_text("PMHD")
    expect(page.locator("#punch-cautions")).to_contain_text("Powder steel would wear less")
