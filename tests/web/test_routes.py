import io
import math
import re
from urllib.parse import unquote

import openpyxl
import pytest

from advisor.language.labels import area_labels
from advisor.model.fields import JOB_FIELDS
from advisor.shop.shop import Shop
from advisor.web.app import create_app
from advisor.workflows.listings import suggested
from advisor.workflows.setup import Setup, load_setup

JOB = {"material": "SPCC", "thickness": "1.2", "hole": "2.8"}
SHEET = b"id,material,thickness,hole\nA,SPCC,1.2,2.8\nB,SPCC,thin,3\n"
MARKUP = "\"'><img src=x>"


def flags(values):
    return [f"--{name}={value}" for name, value in values.items()]


@pytest.mark.parametrize(
    ("route", "values"),
    [
        ("select", JOB),
        ("select", {"material": "SS400", "thickness": "6", "hole": "10"}),
        ("select", {"material": "SPCC", "thickness": "0.048", "hole": "0.125", "units": "inch"}),
        ("limits", JOB),
        ("calc/stress", {"sx": "50", "sy": "-10", "txy": "40"}),
    ],
)
def test_a_route_answers_as_its_command_does(web, punch, route, values):
    printed = punch(*route.split("/"), *flags(values), "--json").json
    assert web.get(f"/api/{route}", params=values).json() == printed


@pytest.mark.parametrize(("kind", "name"), [("batch", "jobs.xlsx"), ("order", "order.xlsx")])
def test_a_list_is_answered_as_its_command_does(web, punch, examples, kind, name):
    reply = web.post(f"/api/{kind}", params={"name": name}, content=(examples / name).read_bytes())
    assert reply.json() == punch(kind, examples / name, "--json").json


def test_a_die_is_answered_as_its_command_does(web, punch, bracket, tmp_path):
    (tmp_path / "part.dxf").write_bytes(bracket)
    values = {"material": "SPCC", "thickness": "1.2", "press": "600 kN"}
    answer = web.post("/api/die", params=values | {"name": "part.dxf"}, content=bracket).json()
    assert answer == punch("die", "part.dxf", *flags(values), "--json").json
    assert answer["die"]["centre_mm"] == pytest.approx([25, 15])  # midway between two equal holes


def test_chosen_rows_get_a_calculation_sheet(web):
    reply = web.post("/api/batch?format=xlsx&calc_sheets=A", content=SHEET)
    assert "Calc A" in openpyxl.load_workbook(io.BytesIO(reply.content)).sheetnames
    assert web.post("/api/batch?calc_sheets=Z", content=SHEET).json()["field"] == "calc_sheets"


def test_a_suggested_material_shows_the_strength_that_choosing_it_gives(web):
    for name in {sheet.name for sheet in Shop().grades.sheets}:
        assert name in [each for each, _, _ in suggested(Shop().grades, name)]
    for name, shear, _ in suggested(Shop().grades, "301"):
        assert web.get("/api/select", params=JOB | {"material": name}).json()["job"]["shear_mpa"] == shear


def test_a_check_gives_the_force_worked_by_hand(web):
    values = {"part_number": "SPAS6-50-P2.8", "shear": "64kgf/mm2", "thickness": "1.2"}
    answer = web.get("/api/check", params=values).json()
    assert answer["force_n"] == pytest.approx(math.pi * 2.8 * 1.2 * 64 * 9.80665)
    assert answer["status"] == "fails"


def test_the_shops_files_and_units_are_used(serving, punch, examples):
    catalog, stock = examples / "catalog.csv", examples / "stock.csv"
    printed = punch("select", *flags(JOB), "--catalog", catalog, "--stock", stock, "--json").json
    with serving(create_app(load_setup(catalog=[catalog], stock=stock, units="inch"))) as own:
        assert own.get("/api/select", params=JOB | {"units": "auto"}).json() == printed
        in_inches = own.get("/api/select", params=JOB | {"thickness": "0.05", "hole": "0.2"}).json()
    assert printed["punch"]["price"] is not None
    assert in_inches["job"]["thickness_mm"] == pytest.approx(1.27)


@pytest.mark.parametrize(
    ("query", "field", "words"),
    [
        ("thickness=thin", "thickness", '"thin"'),
        ("thickness=1&tensile=80", "tensile", "has no unit"),
        ("thickness=1&guide=yes", None, '"guide" is not a parameter'),
        ("thickness=1&thickness=2", "thickness", "more than once"),
        ("thickness=1&units=cubit", "units", '"cubit"'),
        ("thickness=1&lang=xx", "lang", '"xx"'),
        ("thickness=1&format=pdf", "format", '"pdf"'),
    ],
)
def test_bad_input_is_refused_with_its_field(web, query, field, words):
    reply = web.get(f"/api/select?material=SPCC&hole=3&{query}")
    assert (reply.status_code, reply.json()["status"], reply.json()["field"]) == (422, "invalid", field)
    assert words in reply.json()["error"]


def test_a_bad_row_does_not_stop_the_rest_and_given_values_fill_blanks(web):
    results = web.post("/api/batch?shots=5000", content=SHEET).json()["results"]
    assert [each["status"] for each in results] == ["ok", "invalid"]
    assert results[0]["job"]["shots"] == 5000


def test_a_column_can_be_named(web):
    values = {"column": "thickness=Gauge used\r\nhole=Punched", "material": "SPCC"}
    job = web.post("/api/batch", params=values, content=b"Gauge used,Punched\n1.2,3\n").json()["results"][0][
        "job"
    ]
    assert (job["thickness_mm"], job["hole_mm"]) == (1.2, 3)


def test_a_download_is_named_after_the_file_and_cannot_break_its_header(web):
    values = {"name": 'C:\\jobs\\งาน"\r\nX: 1.csv', "format": "xlsx"}
    reply = web.post("/api/batch", params=values, content=SHEET)
    assert unquote(reply.headers["content-disposition"].split("''")[1]) == "งาน_  X_ 1-report.xlsx"
    assert "Results" in openpyxl.load_workbook(io.BytesIO(reply.content)).sheetnames


@pytest.mark.parametrize("path", ["/", "/check", "/file", "/settings", "/calc/rivet"])
def test_text_in_the_address_stays_text(web, path):
    names = (*JOB_FIELDS, "part_number", "units", "lang", "column", "kind", "diameter")
    html = web.get(path, params=dict.fromkeys(names, MARKUP)).text
    assert "<img src=x" not in html
    assert "&lt;img src=x" in html


def test_text_in_an_answer_stays_text(web):
    sheet = b"id,material,thickness,hole\n<img src=x>,<img src=x>,1,3\n"
    for reply in (
        web.get("/view/select", params=JOB | {"material": MARKUP, "shear": "300"}),
        web.post("/view/batch", params={"name": MARKUP}, content=sheet),
        web.post("/view/die?material=SPCC&thickness=1", content=b"id,x,y,hole\n<img src=x>,0,0,5\n"),
    ):
        assert "<img" not in reply.text
        assert "&lt;img src=x" in reply.text


def test_every_job_field_is_on_the_form(web):
    assert set(JOB_FIELDS) <= set(re.findall(r'name="(\w+)"', web.get("/").text))


def test_the_language_is_the_addresss_then_the_flags_then_the_browsers(web, serving):
    def language(client, query=""):
        html = client.get(f"/?{query}", headers={"Accept-Language": "fr, th-TH;q=0.8, en;q=0.5"}).text
        return re.search('<html lang="(..)"', html)[1]

    with serving(create_app(Setup(), language="ja")) as japanese:
        assert [language(web), language(japanese), language(japanese, "lang=en")] == ["th", "ja", "en"]


def test_a_refusal_is_in_the_requests_language(web):
    assert web.get("/nowhere?lang=th").json()["error"] == area_labels("th", "web")["no_route"]
