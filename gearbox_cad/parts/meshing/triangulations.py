"""The kernel's own meshes of faces, as arrays."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.gp import gp_Pnt
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.Poly import Poly_Triangle
from OCP.TopAbs import TopAbs_EDGE, TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape

from gearbox_cad.parts.meshing.patches import MAX_TURN, Patch, Points, moved, within


class Pass(NamedTuple):
    """`faces` for the kernel to mesh within `deflection` in mm."""

    faces: list[cq.Face]
    deflection: float


class EdgePoints:
    """Where the meshes of faces have their points along their edges."""

    def __init__(self) -> None:
        """Of no face yet."""
        self._edges = TopTools_IndexedMapOfShape()
        self._polygons: dict[int, tuple[Any, Points]] = {}

    def add(self, edge: Any, polygon: Any, points: Points) -> None:
        """The kernel's `polygon` says which of a face's `points` lie along its `edge`."""
        self._polygons[self._edges.Add(edge)] = (polygon, points)

    def along(self, edge: Any) -> Points | None:
        """In the order of the parameter of `edge`, with both ends. None if no face has it."""
        number = self._edges.FindIndex(edge)
        if not number:
            return None
        polygon, points = self._polygons[number]
        nodes = np.fromiter(map(polygon.Node, range(1, polygon.NbNodes() + 1)), np.int64)
        return points[nodes - 1]


def kernel_patches(passes: Sequence[Pass]) -> tuple[list[Patch], EdgePoints]:
    """The last of the `passes` has every face. Each keeps the meshes and edges of those before.

    The kernel's quicker method, Delabella, is not used: it crashes the process on some sound faces.
    """
    faces = passes[-1].faces
    edges = EdgePoints()
    if not faces:
        return [], edges
    together = cq.Compound.makeCompound(faces).wrapped
    BRepTools.Clean_s(together)
    for own_faces, deflection in passes:
        settings = IMeshTools_Parameters()
        settings.Deflection = deflection
        settings.Angle = MAX_TURN
        if own_faces:
            BRepMesh_IncrementalMesh(cq.Compound.makeCompound(own_faces).wrapped, settings)
    # A face that the kernel fails on leaves a hole, which fails the check for watertightness.
    patches = [patch for face in faces if (patch := _triangulation(face, edges))]
    BRepTools.Clean_s(together)
    return patches, edges


def _triangulation(face: cq.Face, edges: EdgePoints) -> Patch | None:
    """The mesh of `face`, whose own edges are added to `edges`."""
    place = TopLoc_Location()
    found = BRep_Tool.Triangulation_s(face.wrapped, place)
    if found is None:
        return None
    nodes = map(found.Node, range(1, found.NbNodes() + 1))
    facets = map(found.Triangle, range(1, found.NbTriangles() + 1))
    points = moved(_rows(map(gp_Pnt.Coord, nodes), float), place)
    triangles = _rows(map(Poly_Triangle.Get, facets), np.int64) - 1
    if face.wrapped.Orientation() == TopAbs_REVERSED:
        triangles = triangles[:, ::-1]
    for edge in map(TopoDS.Edge, within(face, TopAbs_EDGE)):
        if polygon := BRep_Tool.PolygonOnTriangulation_s(edge, found, place):
            edges.add(edge, polygon, points)
    return points, triangles


def _rows(triples: Iterable[tuple[Any, Any, Any]], kind: Any) -> Any:
    return np.fromiter(chain.from_iterable(triples), kind).reshape(-1, 3)
