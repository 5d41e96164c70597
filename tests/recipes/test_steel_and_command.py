"""The recipes "Add a punch steel" and "Add a command"."""

import json

import pytest

from tests.recipes.package_copy import PackageCopy, punch, web_client

WORKFLOW = """
from advisor.export.blocks import Lines
from advisor.workflows.outcome import Outcome


def run(inputs):
    name = inputs["name"]
    return Outcome(True, lambda: [Lines([f"Hello, {name}."])], lambda: {"greeted": name})
"""
COMMAND = '''
from advisor.cli.call import Call
from advisor.cli.options import DISPLAY, SHOP, takes, value
from advisor.workflows.greet import run


@takes(value("name", "NAME", "Whom to greet."), *DISPLAY, *SHOP)
def greet(call: Call) -> int:
    """Say hello."""
    return call.answer(run(call.inputs()))
'''
ROUTES = """
from fastapi import APIRouter

from advisor.web.routes import add_routes
from advisor.workflows.greet import run

router = APIRouter()
add_routes(router, "greet", run, ["name"])
"""


def steel_limits():
    line = "limits --shear 400MPa --thickness 1 --shots 100000 --json --steel"
    return {steel: json.loads(punch(f"{line} {steel}")) for steel in ("Own", "Lent", "Bare", "SKD11")}


def test_a_steel_is_rated_by_its_points_or_its_stand_in_or_not_at_all(tmp_path):
    copy = PackageCopy(tmp_path, "Add a punch steel")
    for steel, curve_of in (("Own", ""), ("Lent", "SKD11"), ("Bare", "")):
        copy.append("data/tool_steels.csv", f"{steel},tool,210000,MPa,{curve_of},,no,no,made up\n")
    for shots, stress in ((10_000, 1200), (100_000, 1000), (1_000_000, 900)):
        copy.append("data/fatigue_points.csv", f"Own,{shots},{stress},MPa,made up\n")
    found = copy.run(steel_limits)
    assert found["Own"]["min_tip_mm"] == pytest.approx(4 * 1 * 400 / 1000)
    assert found["Lent"]["allowed_mpa"] == found["SKD11"]["allowed_mpa"]
    assert (found["Bare"]["status"], found["Bare"]["min_tip_mm"]) == ("unrated", None)


def greetings():
    client = web_client()
    return {
        "text": [punch("greet --name Noi"), client.get("/view/greet?name=Noi").text],
        "json": [json.loads(punch("greet --name Noi --json")), client.get("/api/greet?name=Noi").json()],
        "help": punch("--help"),
    }


def test_a_command_answers_in_the_terminal_and_on_its_routes(tmp_path):
    copy = PackageCopy(tmp_path, "Add a command")
    for layer, module in (("workflows", WORKFLOW), ("cli", COMMAND), ("web", ROUTES)):
        copy.append(f"advisor/{layer}/greet.py", module)
    copy.insert("advisor/cli/main.py", "from advisor.cli import greet\n", before="^from advisor")
    copy.insert("advisor/cli/main.py", '    "greet": greet.greet,\n', before=r"^}\nGROUPS")
    copy.insert("advisor/web/tabs.py", "from advisor.web import greet\n", before="^from advisor")
    copy.insert("advisor/web/tabs.py", "greet, ", before=r"(?<=^_MODULES = \()")
    found = copy.run(greetings)
    assert all("Hello, Noi." in text for text in found["text"])
    assert [each["greeted"] for each in found["json"]] == ["Noi", "Noi"]
    assert "Say hello." in found["help"]
