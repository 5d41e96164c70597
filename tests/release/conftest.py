import shutil
import tomllib
from pathlib import Path

import pytest

HERE = Path(__file__).parent
RELEASES = {
    path.stem.removeprefix("released-"): tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted(HERE.glob("released-*.toml"))
}


def pytest_generate_tests(metafunc):
    """A test that takes `released` runs for each release, and with `each_routes` for each of its routes."""
    each = next((name for name in metafunc.fixturenames if name.startswith("each_")), None)
    if each:
        cases = [
            pytest.param(release, entry, id=f"{version}-{entry[0]}")
            for version, release in RELEASES.items()
            for entry in release.get(each.removeprefix("each_"), {}).items()
        ]
        if "released" not in metafunc.fixturenames:
            metafunc.fixturenames.append("released")
        metafunc.parametrize(("released", each), cases)
    elif "released" in metafunc.fixturenames:
        metafunc.parametrize("released", RELEASES.values(), ids=RELEASES)


@pytest.fixture(autouse=True)
def released_files(tmp_path, monkeypatch):
    """Every test starts in a folder that holds a copy of files/."""
    shutil.copytree(HERE / "files", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
