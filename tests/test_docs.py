"""Every example in the docs is run, and must print what is shown."""

import doctest
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import advisor

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines() if line.strip() not in ("", "…")]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name
)
def test_commands_print_what_is_shown(page, punch):
    shutil.copytree(ROOT / "examples", "examples")
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, _, shown = example.partition("\n")
            program, *arguments = shlex.split(command)
            ran = punch(*arguments)
            assert program == "punch"
            assert ran.status != 2 or squeezed(shown)[0] in squeezed(ran.err), command
            printed, told = iter(squeezed(ran.out)), squeezed(ran.err)
            assert [line for line in squeezed(shown) if line not in told and line not in printed] == [], (
                command
            )


@pytest.mark.parametrize(
    "page", [page for page in PAGES if ">>>" in "".join(blocks(page, "python"))], ids=lambda page: page.name
)
def test_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "python")), {}, page.name, None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_named_files_exist(page):
    text = page.read_text(encoding="utf-8")
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
    for path in re.findall(
        r"`((?:advisor|data|catalog|examples|tests|benchmarks|reports|docs)/[\w./-]*)`", text
    ):
        assert (ROOT / path).exists(), path


def test_the_table_of_smallest_holes_is_what_the_product_answers():
    text = (ROOT / "docs/trust.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (\w+) \| (SK\w+) \| ([\d.]+) \| ([\d.]+) \| ([\d.]+) \|", text, re.MULTILINE)
    assert len(rows) == 4
    for sheet, steel, *shown in rows:
        for shots, ratio in zip((10_000, 100_000, 1_000_000), shown, strict=True):
            smallest = advisor.limits(material=sheet, thickness=1, steel=steel, shots=shots).min_tip_mm
            assert smallest == pytest.approx(float(ratio), abs=0.05)


def texts(table):
    for value in table.values():
        yield from texts(value) if isinstance(value, dict) else [value]


@pytest.mark.parametrize(
    ("page", "language"), [("tutorial", "en"), ("quick-start-th", "th"), ("quick-start-ja", "ja")]
)
def test_what_the_reader_is_told_to_click_is_a_label(page, language):
    labels = {
        re.sub(r"\s*[(（]\{.*", "", text)  # "To decide (3)" is named without its count
        for file in (ROOT / "reports/labels" / language).glob("*.toml")
        for text in texts(tomllib.loads(file.read_text(encoding="utf-8")))
    }
    named = re.findall(r"\*\*(.+?)\*\*", (ROOT / f"docs/{page}.md").read_text(encoding="utf-8"))
    assert named
    assert set(named) - labels == set()
