"""Build the portable Windows zip: `python3 windows/build.py [FOLDER]`. It needs micromamba and pip."""

import csv
import json
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
from fnmatch import fnmatchcase
from importlib.metadata import distributions
from pathlib import Path

import lock

PROJECT = lock.HERE.parent
VERSION = runpy.run_path(str(PROJECT / "advisor/resources.py"))["__version__"]
# Plain "Punch Advisor" is the user's settings folder, which replacing the program must not touch.
FOLDER = f"Punch Advisor {VERSION}"
UNUSED = (
    *("*.pdb", "*.lib", "*.dll.a", "*.pyi", "*.pxd", "*.pyx", "__pycache__", "test", "tests", "_test*.pyd"),
    *("ensurepip", "idlelib", "tkinter", "_tkinter.pyd", "turtledemo", "sqlite3", "_sqlite3.pyd"),
)
LICENCE_NAMES = ("LICENSE", "LICENCE", "COPYING", "NOTICE", "AUTHORS")
# These two wheels name the Apache licence, and come without its text.
APACHE = ("cadquery-ocp-novtk", "cadquery-ocp-proxy")

Holding = tuple[str, str, list[Path]]  # name, version, licence files


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def add_python(python: Path, scratch: Path) -> list[Holding]:
    conda = scratch / "conda"
    pins = lock.pinned(lock.PYTHON_LOCK)
    run(*lock.CONDA_CREATE, "-p", conda, "--platform", "win-64", "--no-deps", *pins)
    records = (json.loads(record.read_text("utf-8")) for record in sorted(conda.glob("conda-meta/*.json")))
    packages = [each for each in records if each["name"] != "pip"]  # which micromamba adds unasked
    # micromamba has checked each file against the hash in its record.
    if lock.conda_pins(packages) != pins:
        sys.exit(f"The packages that were fetched differ from {lock.PYTHON_LOCK.name}.")
    ignore = shutil.ignore_patterns("site-packages", *UNUSED)
    for folder in ("DLLs", "Lib"):
        shutil.copytree(conda / folder, python / folder, ignore=ignore)
    for file in (*conda.glob("*.dll"), conda / "python.exe"):
        shutil.copy(file, python)
    held = []
    for package in packages:
        if package["name"] in lock.LIBRARIES:
            for name in package["files"]:
                if name.startswith("Library/bin/") and name.endswith(".dll"):
                    shutil.copy(conda / name, python / "DLLs")
        licences = Path(package["extracted_package_dir"]).glob("info/licenses/**/*")
        held.append((package["name"], package["version"], [each for each in licences if each.is_file()]))
    return held


def add_packages(python: Path, scratch: Path) -> list[Holding]:
    packages = scratch / "packages"
    run(*lock.PIP, "wheel", "--no-deps", "-w", scratch, PROJECT)
    install = (*lock.PIP, "install", "--no-compile", "--no-deps", "--target", packages, *lock.FOR_WINDOWS)
    run(*install, *scratch.glob("*.whl"))
    shutil.rmtree(packages / "bin")
    # pip would compare each package's Requires-Python with the Python that runs it, not the zip's.
    run(*install, "--ignore-requires-python", "--require-hashes", "-r", lock.PACKAGES_LOCK)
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


def licence_text(name: str) -> Path:
    return lock.HERE / "licences" / f"{name}.txt"


def bundled_libraries(packages: Path) -> list[dict[str, str]]:
    """The rows of bundled.csv for the DLLs that wheels carry. A DLL without a row stops the build."""
    with (lock.HERE / "bundled.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    unknown, found = set(packages.glob("*.libs/*.dll")), []
    for row in rows:
        patterns = [f"{name}-*.dll" for name in row["dlls"].split()]
        if own := {dll for dll in unknown if any(fnmatchcase(dll.name, each) for each in patterns)}:
            # The offer of source code names a version, so a newer wheel must not leave it behind.
            if not any(row["version"].encode() in dll.read_bytes() for dll in own):
                sys.exit(f"{row['library']} is no longer {row['version']}. Correct bundled.csv.")
            unknown -= own
            found.append(row)
    if unknown:
        sys.exit(f"{min(unknown).name} has no row in bundled.csv, so its licence is not known.")
    return found


def add_bundled_licences(folder: Path, libraries: list[dict[str, str]]) -> None:
    notice = licence_text("source-code").read_text("utf-8")
    for row in libraries:
        for name in row["texts"].split():
            (own := folder / row["library"]).mkdir(exist_ok=True)
            shutil.copy(licence_text(name), own)
        if row["source_code"]:
            notice += f"{row['library']} {row['version']}".strip() + f": {row['source_code']}\n"
    (folder / "Source code.txt").write_text(notice, "utf-8-sig", newline="\r\n")


def add_bytecode(python: Path, scratch: Path) -> None:
    """Otherwise the first start compiles it all, and so does every start from a read-only folder."""
    run(*lock.CONDA_CREATE, "-p", scratch / "compiler", f"python={lock.PYTHON}")
    # A zip keeps no exact times, by which Python would otherwise judge its bytecode.
    options = ("-q", "-j0", "--invalidation-mode", "unchecked-hash", "-s", python)
    run(scratch / "compiler/bin/python", "-I", "-m", "compileall", *options, python / "Lib")


def add_licences(folder: Path, held: list[Holding]) -> None:
    for name, version, files in held:
        if name.replace("_", "-") in APACHE:
            files = [*files, licence_text("Apache-2.0")]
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
        root = scratch / FOLDER
        held = add_python(root / "python", scratch) + add_packages(root / "python", scratch)
        add_licences(root / "licences", held)
        add_bundled_licences(root / "licences", bundled_libraries(root / "python/Lib/site-packages"))
        add_bytecode(root / "python", scratch)
        add_launchers(root)
        for folder in ("docs", "examples"):
            shutil.copytree(PROJECT / folder, root / folder, ignore=shutil.ignore_patterns("*.py", *UNUSED))
        archive = shutil.make_archive(os.fspath(scratch / "all"), "zip", scratch, root.name)
        return Path(archive).replace(output / f"punch-advisor-{VERSION}-windows.zip")


if __name__ == "__main__":
    print(build(Path(sys.argv[1] if sys.argv[1:] else PROJECT / "dist").resolve()))
