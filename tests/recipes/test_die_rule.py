"""CONTRIBUTING.md's "Add a die rule", followed to the letter."""

import asyncio
import io
import json
from pathlib import Path

import ezdxf
import httpx
import openpyxl
import pytest

import advisor
from advisor.die.rule import Breach, DieRule
from advisor.die.rules import DIE_RULES
from advisor.language.labels import area_labels
from advisor.web.app import create_app
from advisor.workflows.setup import Setup

LABELS = {
    "near_dowel": "Keep these holes {least:length} from the dowel: {holes}.",
    "plan_near_dowel": "Dowel too near",
    "fault_near_dowel": "A hole meets the dowel.",
}
SAID = "Keep these holes 12 mm from the dowel: A (10 mm)."
HOLES = b"id,x,y,size\nA,6,8,5\nB,60,8,5\n"
SHEET = {"material": "SPCC", "thickness": "1.2"}


def near_dowel(die):
    """The dowel stands at the origin."""
    gaps = (die.axes**2).sum(axis=1) ** 0.5
    return [Breach((hole,), gap) for hole, gap in zip(die.tags, gaps.tolist(), strict=True) if gap < 12]


@pytest.fixture(params=["fault", "caution"])
def severity(request, monkeypatch):
    for name, text in LABELS.items():
        monkeypatch.setitem(area_labels("en", "die"), name, text)
    DIE_RULES.append(DieRule("near_dowel", request.param, near_dowel, least=lambda _: 12.0))
    yield request.param
    DIE_RULES.pop()


@pytest.fixture
def run(punch):
    Path("holes.csv").write_bytes(HOLES)
    return lambda *flags: punch("die", "holes.csv", "--material", "SPCC", "--thickness", 1.2, *flags)


def test_it_is_in_the_terminal_the_workbook_and_the_drawings(severity, run):
    is_fault, ran = severity == "fault", run("-o", "die.xlsx", "--dxf-out", "die.dxf")
    assert SAID in ran.out
    assert (ran.status, LABELS["fault_near_dowel"] in ran.out) == (int(is_fault), is_fault)
    book = openpyxl.load_workbook(io.BytesIO(Path("die.xlsx").read_bytes()))
    holding = [page.title for page in book if any(SAID in str(cell) for row in page.values for cell in row)]
    assert holding == ["Summary", "Order"][: 1 + is_fault]
    marks = ezdxf.readfile("die.dxf").query("LINE[layer=='FAULT']")
    assert [each.dxf.start.lerp(each.dxf.end).round(3) for each in marks] == [(6, 8, 0)] * 2 * is_fault
    run("-o", "plan.svg")
    assert LABELS["plan_near_dowel"] in Path("plan.svg").read_text(encoding="utf-8")


def test_it_is_in_the_json_and_the_library(severity, run):
    finding = {"rule": "near_dowel", "severity": severity, "holes": ["A"], "gap_mm": 10, "text": SAID}
    for die in run("--json").json["die"], advisor.design_die("holes.csv", **SHEET).model_dump()["die"]:
        assert die["findings"] == [finding]
        assert (die["ok"], die["faults"]) == ((False, ["near_dowel"]) if severity == "fault" else (True, []))
        assert {"code": "near_dowel", "text": SAID} in die["notes"]


def test_it_is_on_the_page(severity):
    # The page remembers a die that it has worked out, so each severity gets a file of its own.
    step = {"work": {"given": SHEET}, "action": {"do": "open", "name": f"{severity}.csv"}}
    page = httpx.AsyncClient(transport=httpx.ASGITransport(create_app(Setup())), base_url="http://127.0.0.1")
    body = json.dumps(step).encode() + b"\n" + HOLES
    html = asyncio.run(page.post("/view/bench/die", content=body)).json()["html"]
    assert SAID in html
    assert LABELS["plan_near_dowel"] in html
    assert ("NOT READY" in html) == (severity == "fault")
