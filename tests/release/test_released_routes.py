"""The release's addresses still answer."""

import asyncio
from pathlib import Path
from urllib.parse import parse_qsl

import httpx
import pytest

from advisor.web.app import create_app
from advisor.workflows.setup import Setup

FIRST_BYTES = {"json": b"{", "xlsx": b"PK", "csv": b"\xef\xbb\xbfID,", "dxf": b"0"}


@pytest.fixture(scope="module")
def web():
    """Makes a request of the application in this process, with no socket."""
    transport = httpx.ASGITransport(create_app(Setup()))

    async def request(*target, **options):
        async with httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1") as client:
            return await client.request(*target, **options)

    return lambda *target, **options: asyncio.run(request(*target, **options))


def ask(web, route, entry, **more):
    method, path = route.split()
    query = dict(parse_qsl(entry["query"]))
    body = Path(query["name"]).read_bytes() if method == "POST" else None
    return web(method, path, params=more | query, content=body)


def test_every_tab_opens(web, released):
    for path in released["web"]["pages"]:
        reply = web("GET", path)
        assert (reply.status_code, reply.headers["content-type"].split(";")[0]) == (200, "text/html"), path


def test_a_route_takes_all_its_parameters_and_answers_as_its_command(web, punch, each_routes):
    """A blank parameter counts as left out, but an unknown one is refused even when blank."""
    route, entry = each_routes
    reply = ask(web, route, entry, **dict.fromkeys(entry["parameters"], ""))
    assert reply.status_code == 200
    assert reply.json() == punch(*entry["same_as"].split(), "--json").json
    assert ask(web, route, entry, never_a_parameter="").status_code == 422


def test_a_route_gives_each_of_its_formats(web, each_routes):
    route, entry = each_routes
    for kind in entry["formats"]:
        reply = ask(web, route, entry, format=kind)
        assert reply.status_code == 200
        assert reply.content.lstrip().startswith(FIRST_BYTES[kind]), kind


def test_every_language_and_unit_system_is_taken(web, released):
    choices = {"lang": released["choices"]["--lang"], "units": [*released["choices"]["--units"], "auto"]}
    for name, values in choices.items():
        for value in values:
            reply = web("GET", f"/api/select?material=SPCC&thickness=1mm&hole=4mm&{name}={value}")
            assert reply.json()["status"] == "ok", value


def test_a_refusal_names_its_kind_and_its_field(web):
    reply = web("GET", "/api/select?material=SPCC&thickness=1.2")
    refusal = reply.json()
    assert reply.status_code == 422
    assert [refusal[key] for key in ("status", "code", "field")] == ["invalid", "needs_hole", "hole"]
    assert refusal["reason"] in refusal["error"]


def test_a_wrong_route_method_or_origin_has_its_http_status(web):
    assert web("GET", "/api/never-a-route").status_code == 404
    assert web("GET", "/api/batch").status_code == 405
    assert web("GET", "/api/materials", headers={"Origin": "http://elsewhere.invalid"}).status_code == 403
