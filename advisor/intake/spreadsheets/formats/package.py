"""The zip file that holds an xlsx, xlsb or ods workbook."""

import io
import posixpath
import zipfile
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from advisor.intake.spreadsheets.limits import MAX_UNPACKED_BYTES, MEGABYTE
from advisor.language.errors import InputError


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
        elements = list(fromstring(self.read(name)).iter()) if name in self else []
        for element in elements:
            element.tag = element.tag.rpartition("}")[2]
            element.attrib = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
        return elements

    def targets(self, workbook: str) -> dict[str, str]:
        """The workbook's parts by relationship id."""
        return {
            e.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", e.attrib["Target"])).lstrip("/")
            for e in self.elements(f"xl/_rels/{workbook}.rels")
            if e.tag == "Relationship"
        }

    def for_sheet(self, name: str, content: bytes) -> bytes:
        """A package of one sheet and the parts it needs, so that calamine sees only what was checked."""
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as out:
            for key, entry in self._entries.items():
                if key == name.lower():
                    out.writestr(entry.filename, content)
                elif posixpath.dirname(key) in ("", "_rels", "xl", "xl/_rels") and "calcchain" not in key:
                    out.writestr(entry.filename, self.read(key))
        return packed.getvalue()
