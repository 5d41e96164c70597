"""The recipe "Add a maker", followed in a copy of the product, which then runs in a process of its own."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
MODULE = r'''"""Acme's numbers, as in `ZQPR6X13X50/2.8`: shank, tip length, length and tip."""

import re

from advisor.catalog.makers import callouts
from advisor.catalog.punch_spec import Maker, PunchSpec


def read(typed, _):
    found = re.fullmatch(r"([A-Z]+)(\d+)X(\d+)X(\d+)/([\d.]+)", typed.upper())
    if not found or not (meaning := callouts.meaning_of(typed, ACME, callouts.SHAPE_LETTERS)):
        return None
    shank, tip_length, length, tip = map(float, found.groups()[1:])
    return PunchSpec(ACME, found[1], shank, length, tip, tip_length=tip_length, meaning=meaning)


def write(spec):
    return f"{spec.code}{spec.shank:g}X{spec.tip_length:g}X{spec.length:g}/{spec.tip:g}"


ACME = Maker("Acme", read, write, callouts.unaltered, default_steel="D2")
'''
# The only punch that this catalog has for a hole of 2.8.
NUMBER = "ZQPR6X13X50/2.8"
FILES = {
    "own.csv": "maker,code,style,steel,shape,shank,lengths,tip_min,tip_max,tip_length\n"
    "Acme,ZQPR,shoulder,SKD11,round,6,50,2,5.99,13\n",
    "jobs.csv": "id,hole\nA,2.8\n",
    "holes.csv": "id,x,y,hole\nA,10,10,2.8\n",
    "orders.csv": f"part_number,quantity\n{NUMBER.lower()},3\n",
}
# The commands with no catalog read the number by the maker's module and codes alone. The others write it.
COMMANDS = {
    "check": f"check {NUMBER.lower()} -o check.xlsx",
    "order": "order orders.csv -o order.xlsx --order-csv order.csv",
    "select": "select --hole 2.8 --catalog own.csv --punch-maker acme -o select.xlsx",
    "batch": "batch jobs.csv --catalog own.csv -o batch.xlsx --order-csv batch.csv",
    "die": "die holes.csv --catalog own.csv -o die.xlsx",
}
SCRIPT = f"""
import contextlib, pathlib
from fastapi.testclient import TestClient
import advisor
from advisor.cli.main import main
from advisor.web.app import create_app
from advisor.workflows.setup import Setup

for name, words in {COMMANDS}.items():
    for suffix, more in (("txt", []), ("json", ["--json"])):
        with open(f"{{name}}.{{suffix}}", "w", encoding="utf-8") as out:
            with contextlib.redirect_stdout(out), contextlib.suppress(SystemExit):
                main([*words.split(), "--material", "SPCC", "--thickness", "1.2", *more])
job = dict(part_number="{NUMBER.lower()}", material="SPCC", thickness="1.2")
page = TestClient(create_app(Setup()), base_url="http://localhost").get("/view/check", params=job)
pathlib.Path("page.html").write_text(page.text if page.is_success else "", "utf-8")
pathlib.Path("library.txt").write_text(advisor.check(job.pop("part_number"), **job).part_number, "utf-8")
"""


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    copy, work = tmp_path_factory.mktemp("product"), tmp_path_factory.mktemp("work")
    for folder in ("advisor", "catalog", "data", "reports"):
        shutil.copytree(ROOT / folder, copy / folder)

    makers = copy / "advisor/catalog/makers"
    (makers / "acme.py").write_text(MODULE, "utf-8")
    before, _, rest = (makers / "__init__.py").read_text("utf-8").partition("\nMAKERS = (")
    listed = (
        f"{before}\nfrom advisor.catalog.makers.acme import ACME\nMAKERS = ({rest.replace(')', ', ACME)', 1)}"
    )
    (makers / "__init__.py").write_text(listed, "utf-8")
    with (copy / "catalog/known_series.csv").open("a", encoding="utf-8") as codes:
        codes.write("Acme,ZQP,metric,punch,shoulder,,yes,made up for this test\n")

    for name, text in FILES.items():
        (work / name).write_text(text, "utf-8")
    settings = {"PYTHONPATH": str(copy), "PUNCH_DEBUG": "1"}
    subprocess.run([sys.executable, "-c", SCRIPT], cwd=work, env=os.environ | settings, check=True)
    return work


def text_of(path):
    if path.suffix != ".xlsx":
        return path.read_text("utf-8")
    with zipfile.ZipFile(path) as book:
        return "".join(book.read(part).decode() for part in book.namelist() if part.endswith(".xml"))


@pytest.mark.parametrize(
    "name",
    [
        *(f"{command}.{suffix}" for command in COMMANDS for suffix in ("json", "xlsx")),
        *("check.txt", "select.txt", "die.txt", "order.csv", "batch.csv", "page.html", "library.txt"),
    ],
)
def test_the_new_makers_number_is_in_every_output(outputs, name):
    assert NUMBER in text_of(outputs / name)


def test_its_number_is_rated_by_the_sizes_that_it_names(outputs):
    answer = json.loads(text_of(outputs / "check.json"))
    sizes = [answer["punch"][f"{name}_mm"] for name in ("shank", "tip_length", "length", "tip")]
    assert (answer["status"], answer["punch"]["steel"], sizes) == ("ok", "SKD11", [6, 13, 50, 2.8])


@pytest.mark.parametrize("name", ["order.xlsx", "batch.xlsx"])
def test_an_order_names_the_maker(outputs, name):
    assert "Acme" in text_of(outputs / name)
