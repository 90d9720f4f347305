"""Sorts a solid's faces by how they are best meshed, and joins the pieces."""

from contextlib import suppress
from functools import cache, cached_property
from typing import NamedTuple

import cadquery as cq
import numpy as np
import trimesh
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopExp import TopExp
from OCP.TopTools import TopTools_IndexedMapOfShape

from gearbox_cad.errors import KernelError
from gearbox_cad.parts.meshing.flats import Flat
from gearbox_cad.parts.meshing.measures import is_closed
from gearbox_cad.parts.meshing.patches import Patch, surface_kind, welded, within
from gearbox_cad.parts.meshing.rings import open_edges
from gearbox_cad.parts.meshing.teeth import Cap, Strips
from gearbox_cad.parts.meshing.triangulations import Pass, kernel_patches
from gearbox_cad.parts.meshing.turned import Turned, as_turned, with_turned

_SINGLY_CURVED = ("CYLINDER", "CONE")
_LIGHT_TOLERANCE = 0.019  # mm
_LIGHT_DEFLECTION = 0.008  # mm: on a torus, the kernel can be twice as far off as it is asked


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
        self._flat = cache(Flat)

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
        patches, _ = kernel_patches([Pass(self._solid.Faces(), deflection)])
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
        flats = []
        curved = []
        for face, kind in rest:
            if whole := as_turned(face, kind, tolerance):
                turned.append(whole)
            elif kind == "PLANE":
                flats.append(self._flat(face))
            else:
                curved.append(face)
        patches = _mixed_patches(curved, flats, tolerance, deflection) + strips.patches(tolerance)
        vertices, triangles = welded(patches)
        if turned:
            vertices, triangles = with_turned((vertices, triangles), turned, tolerance)
        if caps:
            borders = open_edges(triangles)
            fillings = [cap.triangles(vertices, borders) for cap in caps]
            triangles = np.concatenate([triangles, *fillings])
        return trimesh.Trimesh(vertices, triangles, process=False)


def _mixed_patches(
    curved: list[cq.Face], flats: list[Flat], tolerance: float, deflection: float
) -> list[Patch]:
    doubly_curved = [face for face in curved if surface_kind(face) not in _SINGLY_CURVED]
    patches, edges = kernel_patches([Pass(doubly_curved, deflection), Pass(curved, tolerance)])
    return patches + [flat.patch(edges, tolerance) for flat in flats]
