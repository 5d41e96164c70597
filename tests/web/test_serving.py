"""Starting, stopping and taking turns. Every port here is one that the test itself has opened."""

import json
import signal
import socket
import subprocess
import sys
import threading
import webbrowser
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import httpx
import pytest

from advisor.web.app import create_app
from advisor.web.serving import server, uploads
from advisor.web.serving.server import listen, listen_or_find
from advisor.workflows import batch as workflow
from advisor.workflows.setup import Setup

JOB = {"material": "SPCC", "thickness": "1.2", "hole": "2.8"}
SHEET = b"id,material,thickness,hole\nA,SPCC,1.2,2.8\n"


def uploading(port, body, declared):
    connection = socket.create_connection(("127.0.0.1", port), timeout=30)
    head = f"POST /api/batch HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: {declared}\r\n\r\n"
    connection.sendall(head.encode() + body)
    return connection


@pytest.fixture
def slow_first_list(monkeypatch):
    """Gives two events: the first list is being worked on, and it may finish."""
    begun, may_end, usual = threading.Event(), threading.Event(), workflow.results_of

    def slow(*arguments):
        if not begun.is_set():
            begun.set()
            may_end.wait(120)
        return usual(*arguments)

    monkeypatch.setattr(workflow, "results_of", slow)
    yield begun, may_end
    may_end.set()


def test_a_long_list_does_not_hold_up_the_form(web, slow_first_list):
    begun, may_end = slow_first_list
    with ThreadPoolExecutor() as pool:
        batch = pool.submit(web.post, "/api/batch", content=SHEET)
        assert begun.wait(30)
        assert web.get("/api/select", params=JOB).json()["status"] == "ok"
        assert not batch.done()
        may_end.set()
        assert batch.result().status_code == 200


def test_an_abandoned_upload_does_not_hold_up_the_next_but_is_still_counted(
    web, slow_first_list, monkeypatch
):
    with uploading(web.base_url.port, SHEET, len(SHEET)):
        assert slow_first_list[0].wait(30)
    assert web.post("/api/batch", content=SHEET).status_code == 200
    monkeypatch.setattr(uploads, "MAX_UPLOADS_HELD", 1)
    assert web.post("/api/batch", content=SHEET).status_code == 503


def test_a_stalled_upload_is_given_up(web, monkeypatch):
    monkeypatch.setattr(uploads, "LONGEST_PAUSE", 0.05)
    with uploading(web.base_url.port, b"id,", 1000) as stalled:
        assert stalled.recv(100).startswith(b"HTTP/1.1 408")


@contextmanager
def started(*flags):
    command = [sys.executable, "-m", "advisor", "serve", "--port", "0", "--no-browser", "--json", *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "encoding": "utf-8"}
    # A test run in the background would hand down its ignoring of Ctrl+C.
    hears = (
        {}
        if sys.platform == "win32"
        else {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    )
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], **pipes, **hears) as process:
        try:
            yield process, json.loads("".join(process.stdout.readline() for _ in range(4)))["url"]
        finally:
            process.kill()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl+C to one process")
def test_the_command_serves_on_loopback_until_ctrl_c_even_with_a_stalled_upload():
    with started() as (process, url), uploading(urlsplit(url).port, b"id,", 1000):
        assert url.startswith("http://127.0.0.1:")
        assert httpx.get(url, trust_env=False, timeout=30).status_code == 200
        process.send_signal(signal.SIGINT)
        assert process.wait(uploads.LONGEST_PAUSE / 2) == 0
        assert "Traceback" not in process.stderr.read()


def test_a_second_start_opens_the_page_that_is_running(punch, shop_file, monkeypatch):
    opened = []
    monkeypatch.setattr(webbrowser, "open", opened.append)
    with started("--shop", str(shop_file)) as (_, url):
        monkeypatch.setattr(server, "USUAL_PORTS", [urlsplit(url).port])
        again = punch("serve", "--shop", shop_file, "--json")
        other_shop = punch("serve", "--shop", "other.toml", "--port", urlsplit(url).port)
    assert (again.status, again.json, opened) == (0, {"url": url, "already_running": True}, [url])
    assert other_shop.status == 2
    assert not shop_file.parent.exists()


def test_a_first_start_opens_the_browser_even_with_a_faulty_shop_file(punch, tmp_path, monkeypatch):
    (tmp_path / "punch.toml").write_text('stock = "gone.csv"')
    opened, ran = threading.Event(), []
    monkeypatch.setattr(webbrowser, "open", lambda _: opened.set())
    monkeypatch.setattr(server, "run", lambda app, _: ran.append(app))
    started = punch("serve", "--port", 0, "--shop", tmp_path)
    assert (started.status, len(ran)) == (0, 1)
    assert "gone.csv" in started.err
    assert opened.wait(30)


def test_a_usual_port_that_another_page_has_is_passed_over(serving, monkeypatch):
    with (
        serving(create_app(Setup(), identity="theirs")) as theirs,
        serving(create_app(Setup(), identity="ours")) as ours,
    ):
        monkeypatch.setattr(server, "USUAL_PORTS", [theirs.base_url.port, ours.base_url.port])
        assert listen_or_find("127.0.0.1", None, "ours") == str(ours.base_url)
        with listen_or_find("127.0.0.1", None, "a third") as listener:
            assert listener.getsockname()[1] not in server.USUAL_PORTS


def test_a_port_that_cannot_be_used_is_named(punch, monkeypatch):
    monkeypatch.setattr(server, "LONGEST_START", 0.05)
    with listen("127.0.0.1", 0) as taken:
        busy = punch("serve", "--no-browser", "--port", taken.getsockname()[1])
    absurd = punch("serve", "--no-browser", "--port", 70000)
    assert (busy.status, absurd.status) == (2, 2)
    assert "is in use" in busy.err
    assert "is not a port" in absurd.err
