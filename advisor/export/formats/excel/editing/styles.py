"""Adding cell styles to a workbook's own."""

import html
import re

from defusedxml.ElementTree import fromstring
from openpyxl.styles.numbers import BUILTIN_FORMATS_MAX_SIZE
from openpyxl.xml.constants import SHEET_MAIN_NS

from advisor.export.formats.excel.editing.markup import (
    attribute,
    element,
    unprefixed,
    with_attributes,
    with_child,
)

# In the order that the format demands, each with the entries that Excel expects first.
_SECTIONS = {
    "numFmts": "",
    "fonts": '<font><sz val="11"/><name val="Calibri"/></font>',
    "fills": "".join(f'<fill><patternFill patternType="{each}"/></fill>' for each in ("none", "gray125")),
    "borders": "<border><left/><right/><top/><bottom/><diagonal/></border>",
    "cellStyleXfs": '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>',
    "cellXfs": '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',
}
_NO_STYLES = f'<styleSheet xmlns="{SHEET_MAIN_NS}"></styleSheet>'


class Styles:
    def __init__(self, xml: str, *, unlocked: bool = False) -> None:
        """With `unlocked`, new header and body cells can be changed on a protected sheet."""
        self._protection = '<protection locked="0"/>' if unlocked else ""
        self.xml = unprefixed(xml if xml.strip() else _NO_STYLES, "styleSheet")
        self.xml = re.sub(r"(<styleSheet\b[^>]*)/>", r"\1></styleSheet>", self.xml)
        at = self.xml.index(">", self.xml.index("<styleSheet")) + 1
        for name, usual in _SECTIONS.items():
            own = element(name).search(self.xml)
            if not own or not _children(own[0]):
                self.xml = element(name).sub("", self.xml)
                section = f"<{name}>{usual}</{name}>"
                self.xml = self.xml[:at] + with_attributes(section, count=_children(section)) + self.xml[at:]
            at = self._section(name).end()

    def header(self, fill: str) -> int:
        """Bold, in the workbook's own font."""
        font = self._entry("fonts", f"<font><b/>{self._face()}</font>")
        pattern = f'<patternFill patternType="solid"><fgColor rgb="{fill}"/></patternFill>'
        number = self._entry("fills", f"<fill>{pattern}</fill>")
        return self._new_style(
            f'<xf numFmtId="0" fontId="{font}" fillId="{number}" borderId="0" xfId="0" applyFont="1" '
            'applyFill="1" applyAlignment="1"><alignment vertical="center" wrapText="1"/></xf>',
        )

    def body(self, number_format: str | None, *, guarded: bool = False) -> int:
        """A guarded cell keeps "=…" as text even when it is edited."""
        number = self._number_format(number_format) if number_format else 0
        side = "left" if number_format in (None, "@") else "right"
        return self._new_style(
            f'<xf numFmtId="{number}" fontId="0" fillId="0" borderId="0" xfId="0" quotePrefix="{guarded:d}" '
            f'applyNumberFormat="1" applyAlignment="1"><alignment horizontal="{side}" indent="1"/></xf>',
        )

    def _new_style(self, xf: str) -> int:
        if self._protection:
            xf = with_attributes(with_child(xf, "xf", self._protection), applyProtection=1)
        return self._entry("cellXfs", xf)

    def marked(self, style: str, fill: str) -> int:
        """That style's borders and alignment, with no date format or struck font to change a new value."""
        pattern = f'<patternFill patternType="solid"><fgColor rgb="{fill}"/></patternFill>'
        number = self._entry("fills", f"<fill>{pattern}</fill>")
        plain = with_attributes(self._style(style), numFmtId=0, fontId=0, applyNumberFormat=1, applyFont=1)
        return self._entry("cellXfs", with_attributes(plain, fillId=number, applyFill=1))

    def struck(self, style: str) -> int:
        font = self._entry("fonts", f"<font><strike/>{self._face()}</font>")
        return self._entry("cellXfs", with_attributes(self._style(style), fontId=font, applyFont=1))

    def _style(self, number: str) -> str:
        styles: dict[str, str] = {
            str(at): xf for at, xf in enumerate(element("xf").findall(self._section("cellXfs")[0]))
        }
        return styles.get(number or "0", _SECTIONS["cellXfs"])

    def _face(self) -> str:
        usual = element("font").search(self.xml)
        order = ("sz", "name", "family", "charset", "scheme")  # which the Open XML SDK insists on
        return "".join(tag for name in order for tag in element(name).findall(usual[0] if usual else ""))

    def filled_with(self, fill: str) -> set[str]:
        """The numbers of the styles that have this fill."""
        sections = {each.tag.rpartition("}")[2]: each for each in fromstring(self.xml.encode())}
        fills = {
            str(number)
            for number, each in enumerate(sections["fills"])
            if any(part.get("rgb", "").upper() == fill for part in each.iter())
        }
        return {str(number) for number, xf in enumerate(sections["cellXfs"]) if xf.get("fillId") in fills}

    def _section(self, name: str) -> re.Match[str]:
        return next(element(name).finditer(self.xml))

    def _number_format(self, code: str) -> int:
        # Conditional formats have number formats too, which share these numbers.
        used = [int(attribute(tag, "numFmtId")) for tag in element("numFmt").findall(self.xml)]
        for tag in element("numFmt").findall(self._section("numFmts")[0]):
            if attribute(tag, "formatCode") == code:
                return int(attribute(tag, "numFmtId"))
        number = max([BUILTIN_FORMATS_MAX_SIZE - 1, *used]) + 1
        self._entry("numFmts", f'<numFmt numFmtId="{number}" formatCode="{html.escape(code)}"/>')
        return number

    def _entry(self, name: str, entry: str) -> int:
        """Its position in the section, to which it is added unless an earlier run has done so."""
        section = self._section(name)
        if (at := section[0].find(entry)) >= 0:
            return _children(f"{section[0][:at]}</{name}>")
        count = _children(section[0])
        longer = with_attributes(with_child(section[0], name, entry), count=count + 1)
        self.xml = self.xml[: section.start()] + longer + self.xml[section.end() :]
        return count


def _children(section: str) -> int:
    depth = count = 0
    for closing, empty in re.findall(r"""<(/?)\w(?:[^>"]|"[^"]*")*?(/?)>""", section):
        count += depth == 1 and not closing
        depth += -1 if closing else not empty
    return count
