"""Open a STEP file with Open CASCADE. Only the child process imports this module."""

import io
import math
from collections import Counter
from typing import Any, NamedTuple

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp, BRepGProp_Face
from OCP.collections import IndexedMap_TopoDS_Shape_TopTools_ShapeMapHasher as ShapeMap
from OCP.collections import Sequence_TCollection_AsciiString as Names
from OCP.GCPnts import GCPnts_TangentialDeflection
from OCP.GeomAbs import GeomAbs_Circle, GeomAbs_Cylinder, GeomAbs_Line, GeomAbs_Plane
from OCP.gp import gp_Pnt, gp_Vec
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.Message import Message
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SOLID
from OCP.TopExp import TopExp, TopExp_Explorer
from OCP.TopoDS import TopoDS

from advisor.intake.die.step.faces import Edge, Face, Solid
from advisor.language.errors import InputError
from advisor.model.arcs import ARC_STEP
from advisor.model.arrays import Array

# How far a chord may leave a free curve, mm.
_SAG = 0.001
# An edge that misses its own vertex by more than this, mm, is damaged.
_ADRIFT = 0.2


class ModelFile(NamedTuple):
    solids: list[Solid]
    # As the file names it, in lower case. The solids are in mm whatever it is.
    unit: str
    has_loose_surfaces: bool


def open_model(data: bytes) -> ModelFile:
    Message.DefaultMessenger_s().ChangePrinters().Clear()
    reader = STEPControl_Reader()
    # The reader reports most damaged files as read. Only its checks tell.
    if reader.ReadStream("model", io.BytesIO(data)) != IFSelect_RetDone:
        raise InputError("model.damaged")
    if reader.StepModel().GlobalCheck(True).NbFails():
        raise InputError("model.damaged")
    reader.TransferRoots()
    if not reader.WS().TransferReader().TransientProcess().CheckList(True).IsEmpty(True):
        raise InputError("model.damaged")
    if (shape := reader.OneShape()).IsNull():
        raise InputError("model.no_solid")
    reader.FileUnits(units := Names(), Names(), Names())
    unit = units.First().ToCString().lower() if units.Length() else ""
    loose = TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SOLID).More()
    return ModelFile([_solid(each) for each in _within(shape, TopAbs_SOLID)], unit, loose)


def _within(shape: Any, kind: Any) -> list[Any]:
    TopExp.MapShapes_s(shape, kind, found := ShapeMap())
    return [found.FindKey(at + 1) for at in range(found.Extent())]


def _solid(shape: Any) -> Solid:
    known, edges, uses, faces = ShapeMap(), dict[int, Edge](), Counter[int](), []
    for face in map(TopoDS.Face, _within(shape, TopAbs_FACE)):
        own = []
        for edge in map(TopoDS.Edge, _within(face, TopAbs_EDGE)):
            if not BRep_Tool.Degenerated_s(edge):
                if (number := known.Add(edge)) not in edges:
                    edges[number] = Edge(_points(edge))
                own.append(edges[number])
                uses[number] += 2 if BRep_Tool.IsClosed_s(edge, face) else 1  # a seam joins a face to itself
        if own:
            faces.append(_face(face, own))
        for each in own:
            each.faces.append(faces[-1])
    if 1 in uses.values():  # the solid is not closed
        raise InputError("model.damaged")
    BRepGProp.VolumeProperties_s(shape, measured := GProp_GProps())
    return Solid(faces, measured.Mass())


def _points(edge: Any) -> Array:
    curve = BRepAdaptor_Curve(edge)
    first, last, kind = curve.FirstParameter(), curve.LastParameter(), curve.GetType()
    if kind in (GeomAbs_Line, GeomAbs_Circle):
        steps = 1 if kind == GeomAbs_Line else max(2, math.ceil((last - first) / ARC_STEP - 1e-6))
        inner = [curve.Value(first + (last - first) * at / steps) for at in range(1, steps)]
    else:
        chords = GCPnts_TangentialDeflection(curve, ARC_STEP, _SAG, 5)
        inner = [chords.Value(at) for at in range(2, chords.NbPoints())]
    # Edges meet exactly only at their vertices.
    start, end = (BRep_Tool.Pnt_s(vertex(edge)) for vertex in (TopExp.FirstVertex_s, TopExp.LastVertex_s))
    if max(start.Distance(curve.Value(first)), end.Distance(curve.Value(last))) > _ADRIFT:
        raise InputError("model.damaged")
    return np.array([point.Coord() for point in (start, *inner, end)])


def _face(face: Any, edges: list[Edge]) -> Face:
    BRepGProp.SurfaceProperties_s(face, measured := GProp_GProps())
    surface, area = BRepAdaptor_Surface(face), measured.Mass()
    if surface.GetType() not in (GeomAbs_Plane, GeomAbs_Cylinder):
        return Face("other", area, edges)
    u = (surface.FirstUParameter() + surface.LastUParameter()) / 2
    BRepGProp_Face(face).Normal(u, surface.FirstVParameter(), point := gp_Pnt(), normal := gp_Vec())
    middle, outward = np.array(point.Coord()), np.array(normal.Normalized().Coord())
    if surface.GetType() == GeomAbs_Plane:
        return Face(
            "plane", area, edges, middle, np.array(surface.Plane().XAxis().Direction().Coord()), outward
        )
    cylinder = surface.Cylinder()
    origin, axis = np.array(cylinder.Location().Coord()), np.array(cylinder.Axis().Direction().Coord())
    radius = math.copysign(cylinder.Radius(), (middle - origin) @ outward)
    return Face("cylinder", area, edges, origin, axis, outward, radius)
