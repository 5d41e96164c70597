"""What the tests of the page do again and again."""

import json

import openpyxl
from playwright.sync_api import expect


def field(page, name):
    return page.locator(f'[id="{name}-field"]')


def settled(page):
    expect(page.locator("#result")).to_have_attribute("aria-busy", "false")


def open_tab(page, name):
    link = page.get_by_role("link", name=name, exact=True, include_hidden=True)
    if not link.is_visible():
        page.locator("#more summary").click()
    link.click()


def switch(page, which, value):
    with page.expect_navigation():
        page.locator(f"#{which}").select_option(value)
    settled(page)


def choose_file(page, name, data, picker="#open"):
    with page.expect_response("**/view/bench/*"):
        page.set_input_files(picker, {"name": name, "mimeType": "application/octet-stream", "buffer": data})
    settled(page)


def drop(page, name, data):
    script = """([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
    }"""
    page.dispatch_event("body", "drop", {"dataTransfer": page.evaluate_handle(script, [name, list(data)])})


def downloaded(page, button):
    with page.expect_download() as waiting:
        page.get_by_role("button", name=button).click()
    return waiting.value


def workbook(download):
    with download.path().open("rb") as file:
        return openpyxl.load_workbook(file)


def sheet_names(download):
    return workbook(download).sheetnames


class Bench:
    """A workbench's route, used as the page's script uses it."""

    def __init__(self, web, name, **query):
        self.web, self.path, self.query = web, f"/view/bench/{name}", query
        self.held, self.data, self.html = {"work": {}, "view": {}}, b"", ""

    def post(self, action, **options):
        body = json.dumps(self.held | {"action": action}).encode() + b"\n" + self.data
        return self.web.post(self.path, content=body, **{"params": self.query} | options)

    def act(self, do, data=None, **action):
        self.data = self.data if data is None else data
        reply = self.post({"do": do, **action})
        assert reply.status_code == 200, reply.text
        self.held = reply.json()
        self.html = self.held.pop("html")
        return self

    def set(self, values):
        for name, value in values.items():
            self.act("set", name=name, value=value)
        return self

    def file(self, kind):
        reply = self.post({}, params=self.query | {"format": kind})
        assert reply.status_code == 200, reply.text
        return reply.content
