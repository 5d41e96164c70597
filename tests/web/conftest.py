import io
import threading
from contextlib import contextmanager

import ezdxf
import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

from advisor.web.app import create_app
from advisor.web.serving.server import address_of, listen, server_for
from advisor.workbench.live_shop import LiveShop
from advisor.workflows.setup import Setup

expect.set_options(timeout=20_000)

QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
]


@contextmanager
def _serving(app):
    with listen("127.0.0.1", 0) as listener:
        server = server_for(app)
        thread = threading.Thread(target=server.run, args=[[listener]], daemon=True)
        with httpx.Client(base_url=address_of(listener), trust_env=False, timeout=60) as client:
            thread.start()
            try:
                yield client
            finally:
                server.should_exit = True
        thread.join()


@pytest.fixture(scope="session")
def serving():
    """A context that runs an application on loopback, whatever host it was made for, and gives a client."""
    return _serving


@pytest.fixture(scope="module")
def web():
    with _serving(create_app(Setup())) as client:
        yield client


@pytest.fixture(scope="session")
def examples(pytestconfig):
    return pytestconfig.rootpath / "examples"


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def shop_file(tmp_path):
    """Neither it nor its folder exists yet."""
    return tmp_path / "โรงงาน 1" / "punch.toml"


@pytest.fixture
def shop_web(shop_file):
    with _serving(create_app(LiveShop(Setup(), shop_file))) as client:
        yield client


@pytest.fixture
def page(browser, web):
    yield from _page(browser, web)


@pytest.fixture
def shop_page(browser, shop_web):
    yield from _page(browser, shop_web)


def _page(browser, web):
    """Fails a test in which a script throws, the security policy is broken, or another host is asked."""
    home, faults = str(web.base_url), []
    laptop = {"width": 1366, "height": 768}
    context = browser.new_context(
        base_url=home, viewport=laptop, permissions=["clipboard-read", "clipboard-write"]
    )
    page = context.new_page()
    page.on("pageerror", faults.append)
    page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
    page.on("request", lambda request: home in request.url or faults.append(request.url))
    yield page
    context.close()
    assert faults == []


@pytest.fixture(scope="session")
def bracket():
    """A 60 × 30 mm plate with two Ø5 holes, as DXF."""
    drawing, text = ezdxf.new(units=ezdxf.units.MM), io.StringIO()
    drawing.modelspace().add_lwpolyline([(0, 0), (60, 0), (60, 30), (0, 30)], close=True)
    for x in (10, 40):
        drawing.modelspace().add_circle((x, 15), 2.5)
    drawing.write(text)
    return text.getvalue().encode()
