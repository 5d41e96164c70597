"""Build the portable Windows zip: `python3 windows/build.py [FOLDER]`. It needs micromamba and pip."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distributions
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
PYTHON = "3.12"
# pip reads dependency markers for the computer that it runs on, so it leaves these out.
WINDOWS_ONLY = ("colorama", "tzdata")
# Python's own libraries that the product loads. Their DLLs go beside the modules, so PATH needs no change.
LIBRARIES = ("bzip2", "libexpat", "libffi", "liblzma", "libzlib", "openssl")
RUNTIME = ("python", "ucrt", "vc14_runtime")
UNUSED = (
    *("*.pdb", "*.lib", "*.pyi", "*.pxd", "*.pyx", "__pycache__", "test", "tests", "_test*.pyd"),
    *("ensurepip", "idlelib", "tkinter", "_tkinter.pyd", "turtledemo", "sqlite3", "_sqlite3.pyd"),
)
LICENCE_NAMES = ("LICENSE", "LICENCE", "COPYING", "NOTICE", "AUTHORS")

Holding = tuple[str, str, list[Path]]  # name, version, licence files


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def add_python(python: Path, scratch: Path) -> list[Holding]:
    conda = scratch / "conda"
    channel = ("--override-channels", "-c", "conda-forge")
    run("micromamba", "create", "-qy", "-p", conda, "--platform", "win-64", *channel, f"python={PYTHON}")
    for folder in ("DLLs", "Lib"):
        shutil.copytree(conda / folder, python / folder, ignore=shutil.ignore_patterns(*UNUSED))
    for file in (*conda.glob("*.dll"), conda / "python.exe"):
        shutil.copy(file, python)
    held = []
    for record in sorted(conda.glob("conda-meta/*.json")):
        package = json.loads(record.read_text("utf-8"))
        if package["name"] in LIBRARIES:
            for name in package["files"]:
                if name.startswith("Library/bin/") and name.endswith(".dll"):
                    shutil.copy(conda / name, python / "DLLs")
        if package["name"] in LIBRARIES + RUNTIME:
            licences = Path(package["extracted_package_dir"]).glob("info/licenses/**/*")
            held.append((package["name"], package["version"], [each for each in licences if each.is_file()]))
    return held


def add_packages(python: Path, scratch: Path) -> list[Holding]:
    pip, packages = (sys.executable, "-m", "pip", "-q"), scratch / "packages"
    run(*pip, "wheel", "--no-deps", "-w", scratch, PROJECT)
    for_windows = ("--platform", "win_amd64", "--python-version", PYTHON, "--only-binary=:all:")
    wanted = (*scratch.glob("*.whl"), *WINDOWS_ONLY)
    run(*pip, "install", "--no-compile", "--no-warn-conflicts", "--target", packages, *for_windows, *wanted)
    shutil.rmtree(packages / "bin")
    for origin in packages.glob("*.dist-info/direct_url.json"):  # names a folder of the building computer
        origin.unlink()
    ignore = shutil.ignore_patterns(*UNUSED)
    shutil.copytree(packages, python / "Lib/site-packages", ignore=ignore, dirs_exist_ok=True)
    return [
        (
            package.name,
            package.version,
            [
                Path(str(file.locate()))
                for file in package.files or ()
                if file.name.upper().startswith(LICENCE_NAMES) and file.suffix not in (".py", ".pyc")
            ],
        )
        for package in distributions(path=[str(packages)])
    ]


def add_licences(folder: Path, held: list[Holding]) -> None:
    for name, version, files in held:
        if not files:
            sys.exit(f"{name} {version} comes with no licence text, so it cannot be passed on.")
        (own := folder / f"{name}-{version}").mkdir(parents=True, exist_ok=True)
        for file in files:
            taken = (own / file.name).exists()
            shutil.copy(file, own / (f"{file.parent.name}-{file.name}" if taken else file.name))


def add_launchers(root: Path) -> None:
    """Command Prompt needs CRLF, and an older Notepad needs the mark to read UTF-8."""
    for file in (PROJECT / "windows/files").iterdir():
        encoding = "ascii" if file.suffix == ".bat" else "utf-8-sig"
        (root / file.name).write_text(file.read_text("utf-8"), encoding, newline="\r\n")


def build(output: Path) -> Path:
    output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=output) as name:
        scratch = Path(name)
        root = scratch / "Punch Advisor"
        held = add_python(root / "python", scratch) + add_packages(root / "python", scratch)
        add_licences(root / "licences", held)
        add_launchers(root)
        for folder in ("docs", "examples"):
            shutil.copytree(PROJECT / folder, root / folder, ignore=shutil.ignore_patterns("*.py", *UNUSED))
        version = next(version for package, version, _ in held if package == "punch-advisor")
        archive = shutil.make_archive(os.fspath(scratch / "all"), "zip", scratch, root.name)
        return Path(archive).replace(output / f"punch-advisor-{version}-windows.zip")


if __name__ == "__main__":
    print(build(Path(sys.argv[1] if sys.argv[1:] else PROJECT / "dist").resolve()))
