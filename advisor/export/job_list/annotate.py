"""A copy of the user's own workbook with our columns added."""

import math
import re
import zipfile
from collections.abc import Sequence
from functools import partial
from itertools import count
from xml.etree.ElementTree import ParseError

from openpyxl.xml.constants import MAX_COLUMN, MAX_ROW

from advisor.export.blocks import Column, as_text, text_width
from advisor.export.formats.excel.editing.drawings import covered_areas, with_sizes_kept
from advisor.export.formats.excel.editing.markup import attribute
from advisor.export.formats.excel.editing.parts import Parts
from advisor.export.formats.excel.editing.printing import with_print_area_ending
from advisor.export.formats.excel.editing.sheet import Cells, Sheet, cell_xml, is_filled, is_formula
from advisor.export.formats.excel.editing.styles import Styles
from advisor.export.formats.excel.editing.tables import (
    ExcelTable,
    with_filter_name_widened,
    with_range_widened,
)
from advisor.export.formats.excel.rows_xml import cell_end
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES, area_labels
from advisor.language.voice import Message, printable
from advisor.model.distinct import each_distinct
from advisor.model.list_sheet import ListSheet

# The fill of our headers is in none of Excel's palettes, and so marks them as ours wherever they are moved.
_FILL = "FFDCEAF5"
_CONVINCING_RUN = 6


def annotated_copy(data: bytes, source: ListSheet, columns: Sequence[Column]) -> tuple[bytes, list[Message]]:
    """The copy, and what to say about it. `data` has been through the reader, which checks its size."""
    try:
        copy = _Copy(Parts(data), source)
        notices = copy.add(columns)
        return copy.parts.saved(), notices
    except InputError:
        raise
    except (ValueError, LookupError, AttributeError, StopIteration, ParseError, zipfile.BadZipFile) as error:
        raise InputError("sheets.annotate_failed") from error


def _bare(header: str) -> str:
    return re.sub(r"\s*[(（].*", "", header)


class _Copy:
    def __init__(self, parts: Parts, source: ListSheet) -> None:
        self.parts, self.source, self.sheet = parts, source, Sheet(source.xml.decode())
        # One locked cell in its range stops a protected sheet from sorting.
        self.unlocked = self.sheet.sorts_under_protection
        self.styles = Styles(source.styles and parts[source.styles], unlocked=self.unlocked)
        self.widths = self.sheet.widths
        drawings = [self.sheet.tail, *(parts[part] for part in source.drawings)]
        self.covered = [area for xml in drawings for area in covered_areas(xml, self.widths.__getitem__)]
        self.top, self.bottom = source.header_row, max(source.row_numbers, default=source.header_row)
        tables = {part: ExcelTable(parts[part]) for part in source.tables}
        self.tables = {p: t for p, t in tables.items() if t.area.meets_rows(self.top, self.bottom)}
        self.filters = [
            area for area in self.sheet.areas("autoFilter") if area.meets_rows(self.top, self.bottom)
        ]
        # What the user sorts: the leftmost Table or filter on the list's rows.
        areas = [*(table.area for table in self.tables.values()), *self.filters]
        self.range = min(areas, key=lambda area: area.left, default=None)
        self.table = next((table for table in self.tables.values() if table.area == self.range), None)
        self.bottom = max(self.bottom, self.table.area.bottom if self.table else 0)

    def add(self, columns: Sequence[Column]) -> list[Message]:
        earlier = self._earlier([column.header for column in columns])
        headers = self._distinct([column.header for column in columns], earlier)
        # A header keeps its place, so that the user's formulas still point at the same result.
        places = {header: place for place, header in earlier.items() if header in headers}
        spare = sorted(earlier.keys() - places.values())
        spare += self._free_columns(len(headers) - len(places) - len(spare), earlier)
        places |= {header: spare.pop(0) for header in headers if header not in places}
        added = {places[header]: column for header, column in zip(headers, columns, strict=True)}
        named = {place: header for header, place in places.items()}

        notices = [] if earlier else self._keep_print_size(min(named))
        self._write(added, named, earlier)
        self._keep_drawing_sizes()
        if not self._take_into_range(named):
            notices.insert(0, Doubt("sheets.annotate_apart"))
        self.parts.declare_as_workbook()
        self.parts[self.source.part] = self.sheet.xml
        self.parts[self.source.styles or self.parts.add_styles(self.source.workbook)] = self.styles.xml
        if earlier:
            self._update_formulas()
        if any(name.startswith("_xmlsignatures/") for name in self.parts.names):
            notices.append(Message("sheets.annotate_signature"))
        return notices

    def _earlier(self, headers: list[str]) -> dict[int, str]:
        """The columns that an earlier run added, and their headers."""
        labels = [text for language in LANGUAGES for text in area_labels(language, "result").values()]
        ours, texts = set(map(_bare, labels + headers)), self.source.headers
        filled = self.styles.filled_with(_FILL)
        cells = next(self.sheet.rows(self.top, self.top))[1]
        # Excel gives an inserted column its neighbour's fill, so the header has to be ours as well.
        earlier = {
            place: text
            for place, text in texts.items()
            if _bare(text) in ours and attribute(cells.get(place, ""), "s") in filled
        }
        # Recoloured headers are still ours if they are all there, in order.
        for start in texts if len(headers) >= _CONVINCING_RUN else ():
            if all(_bare(texts.get(place, "")) == _bare(each) for place, each in enumerate(headers, start)):
                earlier |= {place: texts[place] for place in range(start, start + len(headers))}
        return earlier

    def _distinct(self, headers: list[str], earlier: dict[int, str]) -> list[str]:
        """No two columns of a Table may share a name, so beside the user's "Status" ours is "Status (2)"."""
        inside = self.table.area.columns if self.table else ()
        taken = {self.source.headers.get(place, "").casefold() for place in inside if place not in earlier}
        distinct = []
        for header in headers:
            names = (f"{header} ({number})" if number > 1 else header for number in count(1))
            distinct.append(next(name for name in names if name.casefold() not in taken))
            taken.add(distinct[-1].casefold())
        return distinct

    def _free_columns(self, wanted: int, earlier: dict[int, str]) -> list[int]:
        """The first run of columns right of the list that are in view, and free in its rows and the next."""
        if wanted <= 0:
            return []
        used = {*earlier, *self.sheet.hidden_columns}
        for _, cells in self.sheet.rows(self.top, self.bottom + 1):
            used.update(place for place, cell in cells.items() if place not in used and is_filled(cell))
        tables = [table.area for table in self.tables.values()]
        for area in (*self.sheet.areas("mergeCell"), *self.sheet.arrays, *self.covered, *tables):
            used.update(area.columns if area.meets_rows(self.top, self.bottom) else ())
        start = 1 + (self.table.area.right if self.table else max(self.source.headers))
        while not used.isdisjoint(range(start, start + wanted)):
            start += 1
        if start + wanted - 1 > MAX_COLUMN:
            raise InputError("sheets.annotate_no_room", columns=wanted, sheet=self.source.name)
        return list(range(start, start + wanted))

    def _keep_print_size(self, first: int) -> list[Message]:
        """A sheet that is fitted to the page would shrink until nobody could read it."""
        if not self.sheet.shrinks_to_page_width:
            return []
        areas = (*self.covered, *self.sheet.areas("mergeCell"))
        right = max([first - 1, *self.sheet.filled_columns, *(area.right for area in areas)])
        book = self.source.workbook
        before = self.parts[book]
        self.parts[book] = with_print_area_ending(before, self.source.name, right)
        return [] if self.parts[book] == before else [Message("sheets.annotate_print_area")]

    def _keep_drawing_sizes(self) -> None:
        kept = partial(with_sizes_kept, before=self.widths.__getitem__, after=self.sheet.widths.__getitem__)
        self.sheet.change_tail(kept)
        for part in self.source.drawings:
            self.parts[part] = kept(self.parts[part])

    def _write(self, added: dict[int, Column], named: dict[int, str], earlier: dict[int, str]) -> None:
        heading, guarded = self.styles.header(_FILL), self.styles.body(None, guarded=True)
        endings, blank = {}, self.styles.body(None)
        for place, column in added.items():
            style = self.styles.body(column.format)
            endings[place] = each_distinct(column.values, partial(_ending, style=style, guarded=guarded), "")
            if earlier.get(place) != named[place]:
                texts = [as_text(value, column.format) for value in column.values[:200] if value is not None]
                width = min(max(8, *map(text_width, [named[place], *texts])) + 4, 60)
                if place not in earlier or self.widths[place]:  # A result that the user hid stays hidden.
                    self.sheet.set_column(place, width=width, customWidth=1, hidden=None)
            if self.unlocked:
                self.sheet.set_column(place, style=blank)
        positions = {number: at for at, number in enumerate(self.source.row_numbers)}
        # A Table's column cannot be left with no header.
        in_tables = {place for table in self.tables.values() for place in table.area.columns}

        def change(row: int, cells: Cells) -> None:
            if row == self.top:
                for place in earlier.keys() - in_tables:
                    del cells[place]
                cells |= {at: cell_xml(row, at, cell_end(text, heading, {})) for at, text in named.items()}
                return
            for place in earlier.keys() | added.keys():
                old = cells.get(place, "")
                if is_formula(old):  # The user's own, such as a sum beneath our column.
                    continue
                ending = endings[place][positions[row]] if place in added and row in positions else ""
                if ending:
                    cells[place] = cell_xml(row, place, ending)
                elif self.unlocked:
                    cells[place] = cell_xml(row, place, f'" s="{blank}"/>')
                elif is_filled(old):
                    cells[place] = cell_xml(row, place, f'" s="{attribute(old, "s") or 0}"/>')

        self.sheet.change_rows(self.top, self._last_result_row(earlier), change)
        self.sheet.reach(max(added))

    def _last_result_row(self, earlier: dict[int, str]) -> int:
        """Earlier results run on below a list that has since been shortened."""
        last = self.bottom
        for row, cells in self.sheet.rows(last + 1, MAX_ROW if earlier else last):
            if row > last + 1 or not is_filled(cells.get(min(earlier), "")):
                break
            last = row
        return last

    def _take_into_range(self, named: dict[int, str]) -> bool:
        """Whether a sort of the list will move the results with their jobs."""
        area, right = self.range, max(named)
        if area is None:  # Excel then sorts as far as the first empty column.
            return self._is_unbroken(max(self.source.headers.keys() - named.keys()), named)
        if self.table is None:
            if right > area.right and self._is_unbroken(area.right, named) and not self.tables:
                self.sheet.change_tail(partial(with_range_widened, area=area, right=right))
                book = self.source.workbook
                self.parts[book] = with_filter_name_widened(self.parts[book], self.source.name, right)
                return True
            return right <= area.right
        reach = area.right
        while reach + 1 in named and self.table.can_grow(self.top):
            reach += 1
        for part, table in self.tables.items():
            own = table.area._replace(right=reach) if table is self.table else table.area
            if table.area.top == self.top:
                table.name_columns({at: text for at, text in named.items() if at in own.columns})
                self.parts[part] = table.xml
        stacked = sum(table.area.left <= area.right for table in self.tables.values()) > 1
        return right <= reach and not stacked

    def _is_unbroken(self, left: int, named: dict[int, str]) -> bool:
        """Whether no empty column stands between column `left` and the last of ours."""
        gaps = set(range(left + 1, max(named))) - named.keys() - self.source.headers.keys()
        for _, cells in self.sheet.rows(self.top, self.bottom) if gaps else ():
            gaps -= {place for place, cell in cells.items() if is_filled(cell)}
        return not gaps

    def _update_formulas(self) -> None:
        """The user's formulas may use the earlier results, by place or by a Table's column name."""
        parts = self.parts
        parts.recalculate_on_opening(self.source.workbook)
        for table in (table for table in self.tables.values() if table.renamed):
            for name in filter(re.compile(r"(?:sheets|tables)/[^/]+xml$|workbook.xml$").search, parts.names):
                parts[name] = table.with_new_names(parts[name])


def _ending(value: object, style: int, guarded: int) -> str:
    if isinstance(value, int | float):
        return cell_end(value, style, {}) if math.isfinite(value) else ""
    text = "\n".join(map(printable, str(value).split("\n")))
    return text and cell_end(text, guarded if text.startswith(("=", "+", "-", "@")) else style, {})
