"""A copy of the package that a test changes as CONTRIBUTING.md says, and then uses in another process."""

import os
import pickle
import re
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from importlib import import_module
from io import StringIO
from pathlib import Path

ROOT = Path(__file__).parents[2]


class PackageCopy:
    """It edits only files that the recipe with this heading names."""

    def __init__(self, folder, heading):
        self.folder = folder
        self.recipe = (
            (ROOT / "CONTRIBUTING.md").read_text("utf-8").split(f"## {heading}\n")[1].split("\n## ")[0]
        )
        for name in ("advisor", "catalog", "data", "reports"):
            shutil.copytree(ROOT / name, folder / name)

    def _named(self, path):
        named = [re.sub("<.*>", "[a-z_]+", each) for each in re.findall(r"`(\S+/\S*)`", self.recipe)]
        assert any(re.match(each, path) for each in named), f"the recipe does not name {path}"
        return self.folder / path

    def append(self, path, text):
        with self._named(path).open("a", encoding="utf-8") as file:
            file.write(text)

    def insert(self, path, text, *, before):
        """`before` is a regular expression."""
        source = self._named(path).read_text("utf-8")
        at = re.search(before, source, re.MULTILINE).start()
        self._named(path).write_text(source[:at] + text + source[at:], "utf-8")

    def label(self, key, text):
        area, name = key.split(".")
        assert f"`{area}.<" in self.recipe, f"the recipe does not ask for the label {key}"
        for language in ("en", "th", "ja"):
            path = self.folder / f"reports/labels/{language}/{area}.toml"
            path.write_text(f'{name} = "{text}"\n{path.read_text("utf-8")}', "utf-8")

    def run(self, function):
        """What a test module's function returns, when `advisor` is this copy."""
        work, paths = self.folder / "work", os.pathsep.join(map(str, (self.folder, ROOT)))
        work.mkdir()
        module = f"tests.recipes.{Path(function.__code__.co_filename).stem}"
        ran = subprocess.run(
            [sys.executable, "-m", "tests.recipes.package_copy", module, function.__name__],
            cwd=work,
            env=os.environ | {"PYTHONPATH": paths, "PUNCH_DEBUG": "1", "COLUMNS": "200"},
            capture_output=True,
            text=True,
            check=False,
        )
        assert ran.returncode == 0, ran.stderr
        return pickle.loads((work / "returned").read_bytes())


def punch(line):
    """What the command prints."""
    from advisor.cli.main import main

    with redirect_stdout(StringIO()) as printed:
        try:
            main(line.split())
        except SystemExit as stopped:
            assert stopped.code in (None, 0, 1), line
    return printed.getvalue()


def web_client():
    from fastapi.testclient import TestClient

    from advisor.web.app import create_app
    from advisor.workflows.setup import Setup

    return TestClient(create_app(Setup()), base_url="http://127.0.0.1")


def sheets(path):
    """Each sheet's rows, by its name."""
    import openpyxl

    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path, data_only=True)}


if __name__ == "__main__":
    Path("returned").write_bytes(pickle.dumps(getattr(import_module(sys.argv[1]), sys.argv[2])()))
