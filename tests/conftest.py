import json
import os
import shutil
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from advisor.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
os.environ.pop("PUNCH_SHOP", None)  # the tester's own shop file would change the answers


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def punch(capsys, monkeypatch, tmp_path):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.setenv("PUNCH_DEBUG", "1")
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Ran(stopped.value.code or 0, *capsys.readouterr())

    return run


def _lacking(what, why):
    if os.environ.get("PUNCH_NO_SKIP"):
        pytest.fail(f"{what} is not installed, and PUNCH_NO_SKIP allows no skip")
    pytest.skip(f"{what} is not installed: {why}")


def _program(what, *names):
    found = next(filter(None, map(shutil.which, names)), None)
    return found or _lacking(what, f"none of {', '.join(names)} is on PATH")


@pytest.fixture(scope="session")
def cad():
    """Builds solids, and writes them as STEP."""
    try:
        from tests import step_models
    except ImportError as error:
        _lacking("The step extra", error)
    return step_models


@pytest.fixture(scope="session")
def soffice():
    return _program("LibreOffice", "soffice", "libreoffice")


@pytest.fixture(scope="session")
def chromium():
    return _program("Chromium", "chromium", "chromium-browser", "google-chrome")
