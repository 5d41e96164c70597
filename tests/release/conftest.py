import shutil
import tomllib
from pathlib import Path

import pytest

HERE = Path(__file__).parent
RELEASED = tomllib.loads((HERE / "released.toml").read_text(encoding="utf-8"))


def pytest_generate_tests(metafunc):
    """A test that takes `each_routes` runs once for each (name, entry) of that table of released.toml."""
    for argument in metafunc.fixturenames:
        if argument.startswith("each_"):
            table = RELEASED[argument.removeprefix("each_")]
            metafunc.parametrize(argument, list(table.items()), ids=list(table))


@pytest.fixture(scope="session")
def released():
    return RELEASED


@pytest.fixture(autouse=True)
def released_files(tmp_path, monkeypatch):
    """Every test starts in a folder that holds a copy of files/."""
    shutil.copytree(HERE / "files", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
