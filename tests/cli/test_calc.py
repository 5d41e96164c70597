import re
import zipfile

import pytest

from advisor.calculators import FIELDS
from advisor.cli.main import COMMANDS


@pytest.mark.parametrize("name", FIELDS)
def test_the_flags_are_the_fields(name):
    flags = [flag.name for flag in COMMANDS[f"calc {name}"].flags if not flag.hidden]
    assert flags == [*FIELDS[name], "report", "units", "lang", "json", "shop"]


def test_working_and_bare_units_are_shown(punch):
    ran = punch("calc", "rivet", "--diameter", 20, "--rivets", 2, "--shear", 450)
    assert ran.status == 0
    assert "Fs = n × m × π × d² × τ / 4 = 2 × 1 × π × 20² × 450 / 4 = 282,743 N" in ran.out
    assert "read as MPa: Shear stress" in ran.out
    assert "Bearing is not checked" in ran.out


def test_inch_units_are_read_and_shown_but_json_stays_metric(punch):
    flags = ("calc", "shaft", "--diameter", 1, "--shear", "8000psi", "--rpm", 1000, "--units", "inch")
    shown = punch(*flags).out
    assert "1,571 lbf·in" in shown and "24.92 hp" in shown  # π × 8,000 / 16, and T × N / 63,025
    assert punch(*flags, "--json").json["diameter_mm"] == 25.4


@pytest.mark.parametrize(
    "flags",
    [
        "shaft --diameter 20 --torque 100 --shear 50",
        "shaft --diameter 20 --torque 100 --length 1m --modulus 80GPa --twist 1",
        "rivet --diameter 20 --shear 80 --edge 25",
    ],
)
def test_a_broken_limit_exits_1(punch, flags):
    ran = punch("calc", *flags.split(), "--json")
    assert (ran.status, ran.json["status"]) == (1, "fails")


def test_bad_input_exits_2_and_names_the_flag(punch):
    ran = punch("calc", "shaft", "--diameter", 20, "--bore-ratio", 1.2, "--json")
    assert (ran.status, ran.json["status"]) == (2, "invalid")
    assert ran.err.startswith("--bore-ratio: ")


def test_the_report_draws_mohrs_circle_in_a_square(punch, tmp_path):
    assert punch("calc", "stress", "--sx", 50, "--txy", 40, "--report", "mohr.xlsx").status == 0
    with zipfile.ZipFile(tmp_path / "mohr.xlsx") as book:
        chart = book.read("xl/charts/chart1.xml").decode()
    width, height = re.search(r'"inner".*?<c:w val="(.*?)"/><c:h val="(.*?)"/>', chart).groups()
    assert width == height


@pytest.mark.parametrize(
    "flags", ["rivet --diameter 20 --shear 80", "shaft --diameter 9 --torque 5", "stress --sx 5"]
)
def test_the_shop_flags_are_taken_hidden_and_ignored(punch, flags):
    call = ["calc", *flags.split(), "--json"]
    shop = [
        "--catalog",
        "a.csv",
        "--curves",
        "b.csv",
        "--stock",
        "c.csv",
        "--cost-index",
        "d.csv",
        "--rank",
        "run",
    ]
    ran = punch(*call, *shop)
    assert (ran.status, ran.json) == (0, punch(*call).json)
    shown = punch(*call[:2], "--help").out
    assert "--units" in shown and not any(flag in shown for flag in shop[::2])
