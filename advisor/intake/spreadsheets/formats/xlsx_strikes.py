"""Struck-through cells and text of an xlsx sheet. A workbook that has none costs two searches."""

import html
import re
from xml.etree.ElementTree import Element

from advisor.intake.spreadsheets.formats.package import Package
from advisor.intake.spreadsheets.grid import Marks, Run, column_number

_STRIKE = re.compile(rb"""<strike(?:\s+val=["'](?:1|true)["'])?\s*/?>""")
_ITEM = re.compile(rb"<si\s*/>|<si[\s>].*?</si>", re.DOTALL)
_RUN = re.compile(rb"<r[\s>].*?</r>", re.DOTALL)
_TEXT = re.compile(rb"<t(?:\s[^>]*)?(?<!/)>([^<]*)")
_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>]*)(?<!/)>(.*?)</c>', re.DOTALL)
_STYLE = re.compile(rb"""\ss=["'](\d+)""")
_SHARED = re.compile(rb"""\st=["']s["']""")


def _strikes(font: Element) -> bool:
    return any(e.tag == "strike" and e.get("val", "1") in ("1", "true") for e in font.iter())


def _runs(text: bytes) -> list[Run]:
    """A run with no properties of its own takes the cell's font."""
    return [
        Run(
            html.unescape(b"".join(_TEXT.findall(run)).decode("utf-8", "replace")),
            bool(_STRIKE.search(run)) if b"<rPr" in run else None,
        )
        for run in _RUN.findall(text)
    ]


class Strikes:
    def __init__(self, package: Package, styles: list[Element]) -> None:
        def each(tag: str) -> list[tuple[int, Element]]:
            return list(enumerate(child for e in styles if e.tag == tag for child in e))

        fonts = {str(index) for index, font in each("fonts") if _strikes(font)}
        self._styles = {b"%d" % index for index, xf in each("cellXfs") if xf.get("fontId", "0") in fonts}
        self._rules = {b"%d" % index for index, rule in each("dxfs") if _strikes(rule)}
        strings = package.read(part) if (part := package.shared("sharedStrings")) else b""
        self._rich: dict[bytes, list[Run]] = {}
        if self._styles or b"strike" in strings:
            items = enumerate(_ITEM.findall(re.sub(rb"(</?)\w+:", rb"\1", strings)))
            self._rich = {b"%d" % index: runs for index, item in items if (runs := _runs(item))}

    def mark(self, xml: bytes, marks: Marks) -> None:
        if self._rules:
            marks.strikes_by_rule = not self._rules.isdisjoint(
                re.findall(rb'<cfRule [^>]*dxfId="(\d+)"', xml)
            )
        if not (self._styles or self._rich or b"<strike" in xml):
            return
        for letters, row, attributes, content in (cell.groups() for cell in _CELL.finditer(xml)):
            whole = (style[1] if (style := _STYLE.search(attributes)) else b"0") in self._styles
            runs = _runs(content) if b"</r>" in content else []
            if self._rich and _SHARED.search(attributes):
                runs = self._rich.get(re.sub(rb"<[^>]*>|\s", b"", content), [])
            if whole or runs:
                marks.strike(int(row), column_number(letters), whole, runs)
