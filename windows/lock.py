"""Pin what the zip holds at its newest versions: `python3 windows/lock.py`. It needs micromamba and pip."""

import hashlib
import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

HERE = Path(__file__).resolve().parent
PYTHON = "3.12"
PYTHON_LOCK, PACKAGES_LOCK = HERE / "python.lock", HERE / "packages.lock"
PIP = (sys.executable, "-m", "pip", "-q")
FOR_WINDOWS = ("--platform", "win_amd64", "--python-version", PYTHON, "--only-binary=:all:")
CONDA_CREATE = ("micromamba", "create", "-qy", "--override-channels", "-c", "conda-forge")
# pip reads dependency markers for the computer that it runs on, so it leaves these out.
WINDOWS_ONLY = ("colorama", "tzdata")
# Python's own libraries that the product loads. Their DLLs go beside the modules, so PATH needs no change.
LIBRARIES = ("bzip2", "libexpat", "libffi", "liblzma", "libzlib", "openssl")
RUNTIME = ("python", "ucrt", "vc14_runtime")


def requirements() -> list[str]:
    project = tomllib.loads((HERE.parent / "pyproject.toml").read_text("utf-8"))["project"]
    return [*project["dependencies"], *project["optional-dependencies"]["step"], *WINDOWS_ONLY]


def pinned(lock: Path) -> dict[str, str]:
    """Each package and version, with its file's SHA-256."""
    lines = (line for line in lock.read_text("utf-8").splitlines() if not line.startswith("#"))
    return dict(line.split(" --hash=sha256:") for line in lines)


def write(lock: Path, hashes: dict[str, str]) -> None:
    lines = (f"{package} --hash=sha256:{digest}\n" for package, digest in sorted(hashes.items()))
    lock.write_text("# Written by windows/lock.py\n" + "".join(lines), "utf-8")


def conda_pins(packages: list[dict[str, str]]) -> dict[str, str]:
    held = (each for each in packages if each["name"] in LIBRARIES + RUNTIME)
    return {f"{each['name']}=={each['version']}={each['build']}": each["sha256"] for each in held}


def refresh(scratch: Path) -> None:
    solve = ("-p", scratch / "conda", "--platform", "win-64", "--dry-run", "--json", f"python={PYTHON}")
    packages = json.loads(subprocess.check_output([*CONDA_CREATE, *solve]))["actions"]["LINK"]
    subprocess.run([*PIP, "download", "-d", scratch, *FOR_WINDOWS, *requirements()], check=True)
    wheels = {}
    for wheel in scratch.glob("*.whl"):
        name, version, *_ = wheel.name.split("-")
        wheels[f"{name.lower().replace('_', '-')}=={version}"] = hashlib.sha256(
            wheel.read_bytes()
        ).hexdigest()
    write(PYTHON_LOCK, conda_pins(packages))
    write(PACKAGES_LOCK, wheels)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        refresh(Path(folder))
