"""The zip file that holds an xlsx, xlsb or ods workbook."""

import io
import posixpath
import zipfile
from functools import cached_property
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element
from xml.sax.saxutils import quoteattr

from defusedxml.ElementTree import fromstring

from advisor.intake.spreadsheets.limits import MAX_UNPACKED_BYTES, MEGABYTE
from advisor.language.errors import InputError

_TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class Relation(NamedTuple):
    # The last word of its type, such as "worksheet" or "styles".
    kind: str
    part: str


class Package:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        entries = self._zip.infolist()
        if sum(entry.file_size for entry in entries) > MAX_UNPACKED_BYTES:
            raise InputError("sheets.unpacked_too_large", limit=MAX_UNPACKED_BYTES // MEGABYTE)
        if any(entry.flag_bits & 1 for entry in entries):
            raise InputError("sheets.password")
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in entries}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._entries

    def read(self, name: str) -> bytes:
        entry = self._entries[name.lower()]
        with self._zip.open(entry) as part:
            return part.read(entry.file_size + 1)  # No more than it declared.

    def elements(self, name: str) -> list[Element]:
        """A small part's elements, with namespaces taken off their tags and attributes."""
        xml = self.read(name) if name in self else b""
        return plain_elements(xml) if xml.strip() else []

    def relations(self, part: str) -> dict[str, Relation]:
        """What a part refers to, by relationship id. The package itself is the part ""."""
        folder, name = posixpath.split(part)
        found = {}
        for e in self.elements(posixpath.join(folder, "_rels", f"{name}.rels")):
            if e.tag == "Relationship":
                target = posixpath.join("/", folder, e.attrib["Target"].replace("\\", "/"))
                target = posixpath.normpath(target).lstrip("/")
                kind = e.get("Type", "worksheet").rpartition("/")[2]
                found[e.attrib["Id"]] = Relation(kind, target if target in self else unquote(target))
        return found

    @cached_property
    def workbook(self) -> str:
        """The workbook's part, wherever the package keeps it. It is "" if this is no Excel workbook."""
        named = [each.part for each in self.relations("").values() if each.kind == "officeDocument"]
        for part in (*named, "xl/workbook.xml", "xl/workbook.bin"):
            if part in self and (part.endswith(".bin") or b"workbook" in self.read(part)[:2000]):
                return part
        return ""

    def shared(self, kind: str) -> str:
        """The part that holds the workbook's "styles" or "sharedStrings", or "" if it has none."""
        named = [each.part for each in self.relations(self.workbook).values() if each.kind == kind]
        usual = f"xl/{kind}{posixpath.splitext(self.workbook)[1]}"
        return next((part for part in (*named, usual) if part in self), "")

    def sheet_parts(self) -> dict[str, str]:
        """The worksheets by relationship id, without chart, dialog and macro sheets."""
        return {
            key: each.part for key, each in self.relations(self.workbook).items() if each.kind == "worksheet"
        }

    def for_sheet(self, name: str, content: bytes) -> bytes:
        """A package of one sheet in the usual layout, so that calamine sees only what was checked."""
        suffix = "bin" if self.workbook.endswith(".bin") else "xml"
        sheets = {
            key: ("worksheet", f"worksheets/{'this' if each.part == name else 'other'}.{suffix}")
            for key, each in self.relations(self.workbook).items()
        }
        # A macro module is listed among the sheets, with an empty id.
        sheets.setdefault("", ("worksheet", f"worksheets/other.{suffix}"))
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as out:
            out.writestr("_rels/.rels", _relationships({"r": ("officeDocument", f"xl/workbook.{suffix}")}))
            out.writestr(f"xl/workbook.{suffix}", self.read(self.workbook))
            out.writestr(f"xl/_rels/workbook.{suffix}.rels", _relationships(sheets))
            out.writestr(f"xl/worksheets/this.{suffix}", content)
            for kind in ("styles", "sharedStrings"):
                if (part := self.shared(kind)) and (shared := self.read(part)).strip():
                    out.writestr(f"xl/{kind}.{suffix}", shared)
        return packed.getvalue()


def plain_elements(xml: bytes) -> list[Element]:
    elements = list(fromstring(xml).iter())
    for element in elements:
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
    return elements


def _relationships(targets: dict[str, tuple[str, str]]) -> str:
    lines = (
        f'<Relationship Id={quoteattr(key)} Type="{_TYPES}/{kind}" Target="{target}"/>'
        for key, (kind, target) in targets.items()
    )
    return f"<Relationships>{''.join(lines)}</Relationships>"
