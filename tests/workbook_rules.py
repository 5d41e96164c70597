"""Rules of the xlsx format that Excel enforces by repairing or refusing a file."""

import io
import os
import posixpath
import re
import subprocess
import tempfile
import zipfile
from pathlib import Path
from xml.etree.ElementTree import fromstring

import openpyxl

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATED = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"


def assert_sound(data):
    package = zipfile.ZipFile(io.BytesIO(data))
    names = package.namelist()
    assert len(set(names)) == len(names)
    trees = {name: fromstring(package.read(name)) for name in names if name.endswith((".xml", ".rels"))}
    _assert_declared(names, trees["[Content_Types].xml"])
    for name, tree in trees.items():
        _assert_relationships(name, tree, trees, names)
        if tree.tag == f"{MAIN}worksheet":
            _assert_sheet(tree, len(trees["xl/styles.xml"].find(f"{MAIN}cellXfs")))
        for text in tree.iter(f"{MAIN}t"):
            assert len((text.text or "").encode("utf-16-le")) // 2 <= 32_767
    for section in trees["xl/styles.xml"]:
        assert section.get("count") in (None, str(len(section)))
    if any(tree.tag == f"{MAIN}table" for tree in trees.values()):
        _assert_tables(openpyxl.load_workbook(io.BytesIO(data)))
    if validator := os.environ.get("PUNCH_OOXML_VALIDATOR"):
        _assert_valid(data, validator)


def _assert_valid(data, validator):
    """By Microsoft's Open XML SDK, which `.ci/run` installs."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "book.xlsx")).write_bytes(data)
        ran = subprocess.run([validator, path], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout + ran.stderr


def _assert_declared(names, types):
    overrides = {each.get("PartName")[1:] for each in types if each.get("PartName")}
    extensions = {each.get("Extension") for each in types}
    assert overrides <= set(names)
    assert all(name in overrides or name.rpartition(".")[2] in extensions for name in names)


def _assert_relationships(name, tree, trees, names):
    folder, file = posixpath.split(name)
    if name.endswith(".rels"):
        for each in tree:
            target = posixpath.normpath(posixpath.join("/", folder, "..", each.get("Target")))[1:]
            assert each.get("TargetMode") == "External" or target in names, (name, target)
    declared = {each.get("Id") for each in trees.get(posixpath.join(folder, "_rels", f"{file}.rels"), ())}
    used = {value for each in tree.iter() for key, value in each.attrib.items() if key.startswith(RELATED)}
    assert used - {""} <= declared, name


def _assert_sheet(tree, styles):
    ends = [int(span.get(end)) for span in tree.iter(f"{MAIN}col") for end in ("min", "max")]
    assert all(last < first for last, first in zip(ends[1::2], ends[2::2], strict=False))
    numbers = [int(row.get("r")) for row in tree.iter(f"{MAIN}row")]
    assert numbers == sorted(set(numbers))
    for row in tree.iter(f"{MAIN}row"):
        assert float(row.get("ht", 0)) <= 409.5
        places = [(len(cell.get("r")), cell.get("r")) for cell in row]
        assert places == sorted(set(places))
        assert all(int(cell.get("s", 0)) < styles for cell in row)


def _assert_tables(book):
    for sheet in book:
        for table in sheet.tables.values():
            names = [column.name for column in table.tableColumns]
            assert names == [cell.value for cell in sheet[table.ref][0]]
            assert (
                len({name.casefold() for name in names})
                == len({c.id for c in table.tableColumns})
                == len(names)
            )
            assert not table.autoFilter or re.sub(r"\d", "", table.autoFilter.ref) == re.sub(
                r"\d", "", table.ref
            )
