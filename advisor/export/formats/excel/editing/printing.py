"""A sheet's print area, which the workbook keeps as a name."""

import html
import re

from openpyxl.utils import get_column_letter

from advisor.export.formats.excel.editing.markup import Area, attribute, element, unprefixed, with_right

_NAME = "_xlnm.Print_Area"
_RANGE = re.compile(r"(?<=!)(?:\$[A-Z]+(?:\$\d+)?:\$[A-Z]+(?:\$\d+)?|\$\d+:\$\d+)(?=[,<])")


def with_print_area_ending(workbook: str, sheet: str, right: int) -> str:
    """The workbook's XML with the sheet printing no further than column `right`."""
    xml = unprefixed(workbook, "workbook")
    position = str([attribute(tag, "name") for tag in element("sheet").findall(xml)].index(sheet))

    def cut(reference: re.Match[str]) -> str:
        area = Area.of(reference[0])
        return with_right(reference[0], right) if area.left <= right < area.right else reference[0]

    for name in element("definedName").findall(xml):
        if (attribute(name, "name"), attribute(name, "localSheetId")) == (_NAME, position):
            shorter = _RANGE.sub(cut, name)
            return workbook if shorter == name else xml.replace(name, shorter)
    # Whole columns, so that rows which are added later are printed.
    columns = "'{}'!$A:${}".format(html.escape(sheet.replace("'", "''"), False), get_column_letter(right))
    name = f'<definedName name="{_NAME}" localSheetId="{position}">{columns}</definedName>'
    if "</definedNames>" in xml:
        return xml.replace("</definedNames>", f"{name}</definedNames>")
    xml = element("definedNames").sub("", xml)
    at = max(tag.end() for tag in re.finditer("</(?:sheets|functionGroups|externalReferences)>", xml))
    return f"{xml[:at]}<definedNames>{name}</definedNames>{xml[at:]}"
