"""Every request goes to the test's own server on loopback; only its headers vary."""

import http.client
import socket

import pytest

from advisor.web.app import create_app
from advisor.web.serving import uploads
from advisor.web.tabs import ROUTERS
from advisor.workflows.setup import Setup

SHEET = b"material,thickness,hole\nSPCC,1.2,2.8\n"


@pytest.mark.parametrize(
    ("host", "status"),
    [
        *((host, 200) for host in ("localhost:8765", "LOCALHOST", "127.0.0.1", "[::1]:80")),
        *((host, 403) for host in ("other.example", "localhost.example", "192.0.2.1", "a@localhost", "")),
    ],
)
def test_on_loopback_only_loopback_names_are_answered(web, host, status):
    assert web.get("/", headers={"Host": host}).status_code == status


def test_when_shared_an_address_or_the_machines_name_is_answered(serving):
    hosts = {"192.0.2.1:8765": 200, socket.gethostname(): 200, "toolroom.example": 200, "other.example": 403}
    with serving(create_app(Setup(), host="toolroom.example")) as shared:
        assert {host: shared.get("/", headers={"Host": host}).status_code for host in hosts} == hosts


def test_only_our_own_origin_may_send(web):
    own = str(web.base_url).rstrip("/")
    origins = {own: 200, "http://other.example": 403, "null": 403, "http://127.0.0.1:1": 403}
    sent = {each: web.post("/api/batch", content=SHEET, headers={"Origin": each}) for each in origins}
    assert {each: reply.status_code for each, reply in sent.items()} == origins


@pytest.mark.parametrize(
    ("path", "status"),
    [
        *((path, 200) for path in ("/", "/static/page.js")),
        *((path, 404) for path in ("/docs", "/openapi.json", "/calc/beam", "/static/%2e%2e/app.py")),
        *(
            (path, 404)
            for path in ("/static/a%3Fb", "/static/a%00b", "/static/c:%5Cx", "/static/" + "a" * 300)
        ),
        ("/api/select", 422),
        ("/api/batch", 405),
    ],
)
def test_every_reply_carries_the_security_policy(web, path, status):
    reply = web.get(path)
    assert reply.status_code == status
    assert reply.headers["content-security-policy"].startswith("default-src 'none'")
    assert "unsafe" not in reply.headers["content-security-policy"]


def test_a_declared_size_is_refused_before_any_of_it_is_sent(web):
    connection = http.client.HTTPConnection(web.base_url.host, web.base_url.port, timeout=30)
    connection.request("POST", "/api/batch", headers={"Content-Length": str(uploads.MAX_UPLOAD_BYTES + 1)})
    assert connection.getresponse().status == 413
    connection.close()


def test_an_undeclared_size_is_capped_as_it_streams(web, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_UPLOAD_BYTES", len(SHEET))
    assert web.post("/api/batch", content=iter([SHEET])).status_code == 200
    assert web.post("/api/batch", content=iter([SHEET, b"\n"])).status_code == 413


def test_only_so_many_files_are_held_and_a_refused_one_frees_its_place(web, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_UPLOADS_HELD", 1)
    assert [web.post("/api/batch", content=body).status_code for body in (b"%PDF", b"", SHEET)] == [
        422,
        422,
        200,
    ]
    monkeypatch.setattr(uploads, "MAX_UPLOADS_HELD", 0)
    assert web.post("/api/batch", content=SHEET).status_code == 503


def test_the_guards_cover_every_route(web, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_UPLOAD_BYTES", 10)
    routes = [(method, route.path) for each in ROUTERS for route in each.routes for method in route.methods]
    assert {("POST", f"/view/bench/{name}") for name in ("die", "list", "settings")} <= set(routes)
    for method, path in routes:
        for headers in ({"Host": "other.example"}, {"Origin": "http://other.example"}):
            assert web.request(method, path, headers=headers).status_code == 403, path
        if method == "POST":
            assert web.post(path, content=bytes(11)).status_code == 413, path


@pytest.mark.parametrize("name", ["die", "list", "settings"])
@pytest.mark.parametrize(
    "body", [b"", b"\xff", b"[]", b'{"work": {"units": "ell"}}', b'{"work": {}, "view": 1}']
)
def test_work_that_cannot_be_read_is_refused(web, name, body):
    assert web.post(f"/view/bench/{name}", content=body).json()["code"] == "work_unreadable"


def test_a_multipart_form_is_told_what_to_send(web):
    assert web.post("/api/batch", files={"file": SHEET}).json()["code"] == "raw_body"
