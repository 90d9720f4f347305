"""Sorts a solid's faces by how they are best meshed, and joins the pieces."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import cadquery as cq
import numpy as np
import trimesh
from OCP.BRep import BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.gp import gp_Pnt
from OCP.IMeshTools import IMeshTools_MeshAlgoType, IMeshTools_Parameters
from OCP.Poly import Poly_Triangle
from OCP.TopAbs import TopAbs_EDGE, TopAbs_REVERSED, TopAbs_WIRE
from OCP.TopExp import TopExp
from OCP.TopLoc import TopLoc_Location
from OCP.TopTools import TopTools_IndexedMapOfShape

from gearbox_cad.errors import KernelError
from gearbox_cad.parts.meshing.measures import is_closed
from gearbox_cad.parts.meshing.patches import Patch, moved, surface_kind, welded, within
from gearbox_cad.parts.meshing.rings import open_edges
from gearbox_cad.parts.meshing.teeth import Cap, Strips
from gearbox_cad.parts.meshing.turned import Turned, as_turned, with_turned

_ANGLE = 0.6  # rad: loose, so that the tolerance alone decides on all but the smallest radii
_SINGLY_CURVED = ("PLANE", "CYLINDER", "CONE")  # at most
_LIGHT_TOLERANCE = 0.019  # mm
_LIGHT_DEFLECTION = 0.008  # mm: on a torus, the kernel can be twice as far off as it is asked


class _Pass(NamedTuple):
    """`faces` for the kernel to mesh within `deflection` in mm, perhaps by its `quick` method."""

    faces: list[cq.Face]
    deflection: float
    quick: bool = False


class _SortedFaces(NamedTuple):
    """The `strips` round any teeth, the `caps` at their ends, and the `rest` with their kinds."""

    strips: Strips
    caps: list[Cap]
    rest: list[tuple[cq.Face, str]]


class Mesher:
    """Meshes one solid at any tolerance. Its faces are sorted once for all of them."""

    def __init__(self, solid: cq.Shape) -> None:
        """For that `solid`, which must not change afterwards."""
        self._solid = solid

    def mesh(self, tolerance: float) -> trimesh.Trimesh:
        """A mesh within `tolerance` in mm."""
        return self._mesh(tolerance, deflection=tolerance)

    def light_mesh(self) -> trimesh.Trimesh:
        """A mesh with as few triangles as keep it within the 0.02 mm of an STL."""
        return self._mesh(_LIGHT_TOLERANCE, _LIGHT_DEFLECTION)

    def _mesh(self, tolerance: float, deflection: float) -> trimesh.Trimesh:
        """The kernel is asked for `deflection` in mm where it meshes faces that curve both ways.

        Teeth or fillets that were reworked in other CAD may not suit a grid. The kernel then meshes
        the whole solid.
        """
        with suppress(KernelError):
            mesh = self._with_grids(tolerance, deflection)
            if is_closed(mesh):
                return mesh
        patches = _kernel_patches([_Pass(self._solid.Faces(), deflection)])
        return trimesh.Trimesh(*welded(patches), process=False)

    @cached_property
    def _faces(self) -> _SortedFaces:
        faces = [(face, surface_kind(face)) for face in self._solid.Faces()]
        tooth_edges = TopTools_IndexedMapOfShape()
        for face, kind in faces:
            if kind == "BSPLINE":
                TopExp.MapShapes_s(face.wrapped, TopAbs_EDGE, tooth_edges)

        def is_beside_teeth(face: cq.Face) -> bool:
            edges = within(face, TopAbs_EDGE)
            return not tooth_edges.IsEmpty() and any(map(tooth_edges.Contains, edges))

        strips = []
        caps = []
        rest: list[tuple[cq.Face, str]] = []
        for face, kind in faces:
            if kind != "BSPLINE" and not is_beside_teeth(face):
                rest.append((face, kind))
            elif kind == "PLANE":
                caps.append(Cap(face))
            else:
                strips.append(face)
        return _SortedFaces(Strips(strips), caps, rest)

    def _with_grids(self, tolerance: float, deflection: float) -> trimesh.Trimesh:
        strips, caps, rest = self._faces
        turned: list[Turned] = []
        others = []
        for face, kind in rest:
            if whole := as_turned(face, kind, tolerance):
                turned.append(whole)
            else:
                others.append(face)
        patches = _mixed_patches(others, tolerance, deflection) + strips.patches(tolerance)
        vertices, triangles = welded(patches)
        if turned:
            vertices, triangles = with_turned((vertices, triangles), turned, tolerance)
        if caps:
            borders = open_edges(triangles)
            fillings = [cap.triangles(vertices, borders) for cap in caps]
            triangles = np.concatenate([triangles, *fillings])
        return trimesh.Trimesh(vertices, triangles, process=False)


def _mixed_patches(faces: list[cq.Face], tolerance: float, deflection: float) -> list[Patch]:
    """The quick method is for planes with holes alone, where it is far faster.

    It can miss on a cut cone, and it crashes the process on some plain sectors of a ring.
    """
    doubly_curved = [face for face in faces if surface_kind(face) not in _SINGLY_CURVED]
    passes = [
        _Pass(doubly_curved, deflection),
        _Pass([face for face in faces if not _is_plane_with_holes(face)], tolerance),
        _Pass(faces, tolerance, quick=True),
    ]
    return _kernel_patches(passes)


def _is_plane_with_holes(face: cq.Face) -> bool:
    return surface_kind(face) == "PLANE" and len(list(within(face, TopAbs_WIRE))) > 1


def _kernel_patches(passes: list[_Pass]) -> list[Patch]:
    """The last of the `passes` has every face. Each keeps the meshes and edges of those before."""
    faces = passes[-1].faces
    if not faces:
        return []
    together = cq.Compound.makeCompound(faces).wrapped
    BRepTools.Clean_s(together)
    for own_faces, deflection, quick in passes:
        settings = IMeshTools_Parameters()
        settings.Deflection = deflection
        settings.Angle = _ANGLE
        if quick:
            settings.MeshAlgo = IMeshTools_MeshAlgoType.IMeshTools_MeshAlgoType_Delabella
        if own_faces:
            BRepMesh_IncrementalMesh(cq.Compound.makeCompound(own_faces).wrapped, settings)
    # A face that the kernel fails on leaves a hole, which fails the check for watertightness.
    patches = [patch for patch in map(_triangulation, faces) if patch]
    BRepTools.Clean_s(together)
    return patches


def _triangulation(face: cq.Face) -> Patch | None:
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
    return points, triangles


def _rows(triples: Iterable[tuple[Any, Any, Any]], kind: Any) -> Any:
    return np.fromiter(chain.from_iterable(triples), kind).reshape(-1, 3)
