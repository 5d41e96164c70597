from pathlib import Path

import pytest

from tests.workbook_rules import assert_sound

EXAMPLES = Path(__file__).parents[2] / "examples"
SHEET = ("--material", "SPCC", "--thickness", "1.2")
COMMANDS = {
    "answer": ("select", *SHEET, "--hole", "2.8", "-o"),
    "check": ("check", "SPAS6-50-P2.80", *SHEET, "-o"),
    "batch": ("batch", EXAMPLES / "jobs.xlsx", "--calc-sheets", "all", "--lang", "th", "-o"),
    "annotated": ("batch", EXAMPLES / "jobs.xlsx", "--annotate", "-o"),
    "order": ("order", EXAMPLES / "order.xlsx", "--lang", "ja", "-o"),
    "annotated order": ("order", EXAMPLES / "order.xlsx", "--annotate", "-o"),
    "die": ("die", EXAMPLES / "holes.csv", *SHEET, "-o"),
    "calibration": ("calibrate", EXAMPLES / "breakages-simulated.csv", "--report"),
    "curves": ("calibrate", EXAMPLES / "breakages-simulated.csv", "-o"),
    "catalog": ("catalog", "--export"),
    "template": ("template",),
    "log": ("template", "--log"),
}


@pytest.mark.parametrize("kind", COMMANDS)
def test_excel_would_open_it_without_repair(punch, kind):
    ran = punch(*COMMANDS[kind], "out.xlsx")
    assert ran.status < 2, ran.err
    assert_sound(Path("out.xlsx").read_bytes())


def test_the_longest_texts_fit_their_cells_and_rows(punch):
    lines = "\n".join("注" * 30 for _ in range(30))
    text = f'id,material,thickness,hole,"{lines}"\n"{lines}",SPCC,1,x,{"𠮷" * 20_000}\n'
    Path("jobs.csv").write_text(text, encoding="utf-8")
    assert punch("batch", "jobs.csv", "-o", "out.xlsx").status == 1
    assert_sound(Path("out.xlsx").read_bytes())
