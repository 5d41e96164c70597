"""A die that has been worked out, in each form that it can be shown or saved."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING

from advisor.die.die import Die
from advisor.die.plates import PlateHole, plate_holes
from advisor.die.project import Project
from advisor.die.revision import Revision
from advisor.export.blocks import Block, Lines, Progress
from advisor.export.die.order import DieOrder, drawing_file
from advisor.export.die.plan import Plan, plan_of
from advisor.export.die.plates import plate_grid, plate_notes, plate_origin
from advisor.export.die.record import die_record
from advisor.export.die.revision import revision_record
from advisor.export.die.summary import hole_blocks, summary_pieces
from advisor.export.die.wording import MOST_ROWS
from advisor.export.job_list.report import Report
from advisor.language.doubts import Doubt
from advisor.model.die import DieRecord, RevisionRecord
from advisor.purchasing.order_lines import Purchase

if TYPE_CHECKING:
    from advisor.export.formats.excel.workbook import Worksheet

DXF_VERSIONS = ("R2010", "R12")


@dataclass(frozen=True)
class DieResult:
    die: Die
    report: Report
    # With what was chosen. This is the one to save.
    project: Project
    revision: Revision | None = None
    # Whether the wire-cut drawings are written too.
    has_drawings: bool = False
    dxf_version: str = DXF_VERSIONS[0]

    @property
    def all_ok(self) -> bool:
        """More than every row being ok: no heads clash, and the press is large enough."""
        return not self.die.faults

    def row_of(self, hole: str) -> int | None:
        """In the results; None for a hole that is left out."""
        return int(self.die.row[self.die.tags.index(hole)]) if hole in self.die.tags else None

    @cached_property
    def order(self) -> DieOrder:
        whole = {name: getattr(self.report.bought, name) for name in Purchase.__dataclass_fields__}
        whole |= {"die": self.die, "voice": self.report.voice, "revision": self.revision}
        return DieOrder(**whole, has_drawings=self.has_drawings)

    @cached_property
    def record(self) -> DieRecord:
        return die_record(
            self.die, self.plates, replace(self.order, revision=None).openings, self.report.voice
        )

    @cached_property
    def revision_record(self) -> RevisionRecord | None:
        return revision_record(self.revision, self.order, self.report.voice) if self.revision else None

    @cached_property
    def pieces(self) -> dict[str, list[Block]]:
        """The summary by its parts, in the order of reading."""
        return summary_pieces(self.die, self.report, self.order)

    @property
    def summary(self) -> list[Block]:
        """For the terminal. Where the order names every punch and all pass, the set would only repeat it."""
        die = self.die
        with_set = bool(self.revision or die.job.pinned or not die.results.ok.all())
        return list(chain(*summary_pieces(die, self.report, self.order, with_set=with_set).values()))

    @property
    def blocks(self) -> list[Block]:
        """The summary, and how the file was read. Doubts about that stand under "Needs attention"."""
        voice = self.report.voice
        read = [voice.say(each) for each in self.report.origin.notices if not isinstance(each, Doubt)]
        return [*chain(*self.pieces.values()), Lines(read, voice("report.reading"))]

    def hole_blocks(self, hole: str) -> list[Block]:
        return hole_blocks(self.die, self.report, hole)

    @cached_property
    def plates(self) -> list[PlateHole]:
        return plate_holes(self.die)

    @property
    def plate_chart(self) -> list[Block]:
        """For the screen. The workbook has every row."""
        die, voice, hidden = self.die, self.report.voice, len(self.plates) - MOST_ROWS
        return [
            Lines([plate_origin(die, voice)], voice("plates.chart")),
            plate_grid(die, self.plates[:MOST_ROWS], voice),
            Lines([voice("report.more_rows", count=hidden)] if hidden > 0 else []),
            plate_notes(die, self.plates, voice),
        ]

    @cached_property
    def plan(self) -> Plan:
        return plan_of(self.die, self.report.voice)

    def plan_svg(self) -> str:
        from advisor.export.die.svg import plan_svg

        voice = self.report.voice
        return plan_svg(self.plan, voice("die.plan_of", file=self.report.origin.name), voice)

    def workbook(self, more: Sequence["Worksheet"] = ()) -> bytes:
        from advisor.export.die.sheets import die_sheets
        from advisor.export.formats.excel.workbook import workbook_bytes

        sheets = die_sheets(self.die, self.report, self.order, self.blocks, self.plan, self.plates)
        return workbook_bytes([*sheets, *more], self.report.voice.language)

    def dxf(self) -> bytes:
        from advisor.export.die.cad import layout_dxf

        return layout_dxf(self.die, self.plates, self.dxf_version)

    def flat_dxf(self) -> bytes:
        from advisor.export.die.cad import flat_dxf

        return flat_dxf(self.die, self.dxf_version)

    def wire_files(self) -> dict[str, Callable[[Progress | None], bytes]]:
        """One DXF for each made-to-order punch, by its file name."""

        def drawing(at: int, _: Progress | None) -> bytes:
            from advisor.export.die.cad import wire_dxf

            return wire_dxf(self.die, self.die.specials[at], self.plates, self.project.name, self.dxf_version)

        return {drawing_file(each.name): partial(drawing, at) for at, each in enumerate(self.die.specials)}
