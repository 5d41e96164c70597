"""A STEP model on the page, in Chromium."""

import ezdxf
from playwright.sync_api import expect

from tests.web.driving import choose_file, downloaded, settled


def test_one_of_two_sheets_is_picked_and_its_flat_pattern_downloaded(page, cad):
    plate = cad.cut(cad.box((30, 20, 1), (0, 0, 50)), cad.rod(5, (10, 10, 50)))
    page.goto("/die?material=SPCC")
    settled(page)
    held = []
    page.route("**/view/bench/*", lambda route: held.append(route), times=1)
    model = {
        "name": "two.step",
        "mimeType": "model/step",
        "buffer": cad.as_step(cad.together(cad.bracket(), plate)),
    }
    page.set_input_files("#open", model)
    expect(page.get_by_text("Reading the file.")).to_be_visible()
    held[0].continue_()
    expect(page.locator("#summary")).to_contain_text("The model holds 2 sheets")
    expect(page.get_by_text("Reading the file.")).to_be_hidden()

    page.get_by_label("Solid", exact=True).select_option(label="Solid 1: 69.5 × 50 mm, 2 mm thick, bends: 1")
    expect(page.locator("#plan").get_by_role("button")).to_have_count(4)
    flat = ezdxf.readfile(downloaded(page, "Flat pattern DXF").path()).modelspace()
    assert sorted(round(2 * each.dxf.radius, 3) for each in flat.query("CIRCLE")) == [4.5, 4.5, 6.6, 6.6]


def test_a_doubtful_unfolding_is_shown_and_cannot_be_ticked_off(page, cad):
    sharp = cad.fused(cad.box((60, 40, 1)), cad.box((1, 40, 20), (59, 0, 0)))
    page.goto("/die?material=SPCC")
    settled(page)
    choose_file(page, "l.step", cad.as_step(cad.cut(sharp, cad.rod(5, (20, 20, 0)))))
    expect(page.get_by_text("Some of the model could not be laid flat").first).to_be_visible()
    expect(page.locator("#summary")).to_contain_text("not ready", ignore_case=True)
    expect(page.locator("[data-act*=checked]")).to_have_count(0)
