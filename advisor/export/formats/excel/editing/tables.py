"""Excel's Tables and filters. A sort moves only the cells inside their range."""

import html
import re

from advisor.export.formats.excel.editing.markup import (
    Area,
    attribute,
    element,
    unprefixed,
    with_attributes,
    with_child,
    with_right,
)


def with_range_widened(xml: str, area: Area, right: int) -> str:
    """The XML with the Table, filters and stored sorts on this range reaching as far as column `right`."""

    def widened(tag: re.Match[str]) -> str:
        own = Area.of(reference := attribute(tag[0], "ref") or "A1")
        same = own.columns == area.columns and own.meets_rows(area.top, area.bottom)
        return with_attributes(tag[0], ref=with_right(reference, right)) if same else tag[0]

    return re.sub(r"<(?:table|autoFilter|sortState)\s[^>]*>", widened, xml)


def with_filter_name_widened(workbook: str, sheet: str, right: int) -> str:
    """Excel keeps a filter's range a second time, as a hidden name."""

    def widened(name: re.Match[str]) -> str:
        own = html.unescape(name[2]) in (sheet, "'{}'".format(sheet.replace("'", "''")))
        return f"{name[1]}{name[2]}!{with_right(name[3], right)}" if own else name[0]

    return re.sub(r"""(_xlnm\._FilterDatabase["'][^>]*>)([^<]*)!([^<!]+)(?=<)""", widened, workbook)


class ExcelTable:
    def __init__(self, xml: str) -> None:
        self.xml = unprefixed(xml, "table")
        self._tag = self.xml[self.xml.index("<table") :]
        self.area = Area.of(attribute(self._tag, "ref"))
        # Old column name → new, for the formulas that use them.
        self.renamed: dict[str, str] = {}

    def can_grow(self, header_row: int) -> bool:
        """The columns of a Table that a query fills belong to that query."""
        plain = attribute(self._tag, "tableType") in ("", "worksheet")
        return plain and self.area.top == header_row and attribute(self._tag, "headerRowCount") != "0"

    def name_columns(self, headers: dict[int, str]) -> None:
        """Rename or add columns. Excel repairs a file in which a name is not its header cell's text."""
        section = next(element("tableColumns").finditer(self.xml))
        columns = element("tableColumn").findall(section[0])
        for column, header in sorted(headers.items()):
            at = column - self.area.left
            if at == len(columns):
                columns.append(
                    f'<tableColumn id="{max(int(attribute(each, "id")) for each in columns) + 1}"/>'
                )
            elif (old := attribute(columns[at], "name")) != header:
                self.renamed[old] = header
            columns[at] = with_attributes(columns[at], name=header)
        whole = with_child(f'<tableColumns count="{len(columns)}"/>', "tableColumns", "".join(columns))
        xml = self.xml[: section.start()] + whole + self.xml[section.end() :]
        self.xml = with_range_widened(xml, self.area, self.area.left + len(columns) - 1)

    def with_new_names(self, xml: str) -> str:
        """Any part's XML, with references such as `Jobs[Status]` following their columns."""
        names = {_in_formula(old): _in_formula(new) for old, new in self.renamed.items()}

        def renamed(reference: re.Match[str]) -> str:
            return re.sub(
                r"\[((?:'.|[^\[\]'])*)\]", lambda each: f"[{names.get(each[1], each[1])}]", reference[0]
            )

        table = re.escape(attribute(self._tag, "displayName"))
        return re.sub(rf"(?<![\w.]){table}\[(?:'.|[^\[\]<']|\[(?:'.|[^\[\]<'])*\])*\]", renamed, xml)


def _in_formula(name: str) -> str:
    return html.escape(re.sub(r"[\[\]#'@]", r"'\g<0>", name), quote=False)
