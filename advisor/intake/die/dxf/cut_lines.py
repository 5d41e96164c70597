"""Join the lines that are cut, leaving out drafting marks and closing the gaps at bend zones."""

from dataclasses import dataclass

from advisor.intake.die.dxf.cad_file.linework import Linework
from advisor.intake.die.dxf.geometry.bridges import bridges
from advisor.intake.die.dxf.geometry.contours import Contours, join
from advisor.intake.die.dxf.geometry.marks import arrowheads, thread_arcs
from advisor.intake.die.dxf.geometry.plane import Stroke, as_lines, as_points, pairs, place
from advisor.language.doubts import Doubt
from advisor.language.voice import Message
from advisor.model.arrays import objects


@dataclass(frozen=True)
class CutLines:
    contours: Contours
    notes: list[Message]


def cut_lines(linework: Linework, scale: float) -> CutLines:
    """`scale` is the real size in mm of one unit of the drawing."""
    strokes = [line.points * scale for line in linework.drawn if not line.ignored]
    notes: list[Message] = []
    arrows, marks = arrowheads(strokes)
    if arrows:
        notes.append(Doubt("drawing.arrowheads", count=len(arrows), **place(as_points([arrows[0].tip])[0])))
    if threads := thread_arcs(strokes):
        notes.append(Message("drawing.thread_arcs", count=len(threads)))
    marks |= threads
    strokes = [stroke for index, stroke in enumerate(strokes) if index not in marks]

    contours = join(strokes)
    ignored = [line.points * scale for line in linework.drawn if line.ignored]
    if links := bridges(contours.loose, ignored):
        links = _on_contours(links, join(strokes + links))
    if links:
        contours = join(strokes + links)
        notes.append(Doubt("drawing.bridged", count=len(links), **place(as_lines(links)[0])))
    return CutLines(contours, notes)


def _on_contours(links: list[Stroke], contours: Contours) -> list[Stroke]:
    middles = objects([line.interpolate(0.5, normalized=True) for line in as_lines(links)])
    edges = objects([polygon.exterior for polygon in contours.closed])
    return [links[index] for index in sorted({own for own, _ in pairs(middles, edges, "dwithin")})]
