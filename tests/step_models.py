"""Sheet-metal solids with known flat patterns. `python -m tests.step_models` writes the example."""

import cmath
import io
import math
from pathlib import Path

from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_Transform,
)
from OCP.BRepFilletAPI import BRepFilletAPI_MakeChamfer
from OCP.BRepPrimAPI import (
    BRepPrimAPI_MakeBox,
    BRepPrimAPI_MakeCone,
    BRepPrimAPI_MakeCylinder,
    BRepPrimAPI_MakePrism,
)
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp_Ax1, gp_Ax2, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
from OCP.Interface import Interface_Static
from OCP.Message import Message
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer
from OCP.TopAbs import TopAbs_EDGE, TopAbs_SHELL
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopoDS import TopoDS, TopoDS_Compound

X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)


def box(size, at=(0, 0, 0)):
    return BRepPrimAPI_MakeBox(gp_Pnt(*at), *size).Shape()


def rod(diameter, at, way=Z, length=10):
    """Its middle is at the point."""
    start = gp_Pnt(*(each - length / 2 * step for each, step in zip(at, way, strict=True)))
    return BRepPrimAPI_MakeCylinder(gp_Ax2(start, gp_Dir(*way)), diameter / 2, length).Shape()


def cone(bottom, top, at, height):
    return BRepPrimAPI_MakeCone(gp_Ax2(gp_Pnt(*at), gp_Dir(*Z)), bottom / 2, top / 2, height).Shape()


def strip(steps, thickness, width, y=0.0):
    """It starts along x, on z = 0. A step is a length, or a bend's degrees (up is plus) and inner radius."""
    at, way, sides = 0j, 1 + 0j, ([], [])
    for step in steps:
        pair = at, at + 1j * way * thickness
        if isinstance(step, tuple):
            angle, radius = math.radians(step[0]), step[1]
            centre = at + 1j * way * (radius + thickness if angle > 0 else -radius)
            runs = [[centre + (p - centre) * cmath.exp(1j * angle * k) for k in (0, 0.5, 1)] for p in pair]
            way *= cmath.exp(1j * angle)
        else:
            runs = [[p, p + way * step] for p in pair]
        at = runs[0][-1]
        for side, run in zip(sides, runs, strict=True):
            side.append(run)
    under, over = sides
    back = [run[::-1] for run in over[::-1]]
    wire = BRepBuilderAPI_MakeWire()
    for run in [*under, [at, back[0][0]], *back, [over[0][0], 0j]]:
        points = [gp_Pnt(p.real, y, p.imag) for p in run]
        if abs(run[0] - run[-1]) > 1e-9:
            curve = [GC_MakeArcOfCircle(*points).Value()] if len(points) == 3 else points
            wire.Add(BRepBuilderAPI_MakeEdge(*curve).Edge())
    return BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(wire.Wire()).Face(), gp_Vec(0, width, 0)).Shape()


def moved(shape, by=(0, 0, 0), degrees=0.0, about=Z):
    """Turned about the origin first."""
    turn = gp_Trsf()
    turn.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(*about)), math.radians(degrees))
    turn.SetTranslationPart(gp_Vec(*by))
    return BRepBuilderAPI_Transform(shape, turn, True).Shape()


def together(*shapes):
    BRep_Builder().MakeCompound(compound := TopoDS_Compound())
    for shape in shapes:
        BRep_Builder().Add(compound, shape)
    return compound


def cut(shape, *tools):
    for tool in tools:
        shape = BRepAlgoAPI_Cut(shape, tool).Shape()
    return shape


def fused(shape, *others):
    for other in others:
        shape = BRepAlgoAPI_Fuse(shape, other).Shape()
    (whole := ShapeUpgrade_UnifySameDomain(shape)).Build()
    return whole.Shape()


def chamfered(shape, size, where):
    """The edges whose two ends both pass the test."""
    chamfer, edges = BRepFilletAPI_MakeChamfer(shape), TopExp_Explorer(shape, TopAbs_EDGE)
    while edges.More():
        edge = TopoDS.Edge(edges.Current())
        ends = [BRep_Tool.Pnt_s(end(edge)).Coord() for end in (TopExp.FirstVertex_s, TopExp.LastVertex_s)]
        if where(*ends):
            chamfer.Add(size, edge)
        edges.Next()
    return chamfer.Shape()


def surfaces_of(shape):
    return TopExp_Explorer(shape, TopAbs_SHELL).Current()


def as_step(shape, unit="MM", *, with_surface_curves=False):
    Message.DefaultMessenger_s().ChangePrinters().Clear()
    STEPControl_Writer()  # declares the setting
    Interface_Static.SetCVal_s("write.step.unit", unit)
    Interface_Static.SetIVal_s("write.surfacecurve.mode", int(with_surface_curves))
    writer = STEPControl_Writer()
    writer.Model(True)
    writer.Transfer(shape, STEPControl_AsIs)
    writer.WriteStream(data := io.BytesIO())
    return data.getvalue()


def bracket():
    """An L of 2 mm sheet, with two Ø6.6 holes in its foot and two Ø4.5 in its upright."""
    foot = [rod(6.6, (15, y, 1)) for y in (12, 38)]
    return cut(strip([40, (90, 2), 25], 2, 50), *foot, *(rod(4.5, (43, y, 19), X) for y in (12, 38)))


def perforated_channel(holes=100):
    """A U with round holes and square ones, in rows of ten."""
    places = [(20 + 25 * (at // 10), 20 + 25 * (at % 10)) for at in range(holes)]
    tools = [
        rod(5 + at % 3, (x, y, 0))
        if at % 4 == 0
        else fused(box((6, 5, 9), (x, y - 2.5, -4)), rod(5, (x, y, 0)))
        for at, (x, y) in enumerate(places)
    ]
    return cut(strip([15 + 2.5 * holes, (90, 2), 30, (90, 2), 20], 1.2, 265), together(*tools))


if __name__ == "__main__":
    (Path(__file__).parent.parent / "examples/bracket.step").write_bytes(as_step(bracket()))
