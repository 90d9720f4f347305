"""Meshes of flat faces, filled in from their edges. The kernel takes four times as long."""

import math
from functools import cached_property
from typing import Any

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GeomAbs import GeomAbs_Circle, GeomAbs_Line
from OCP.TopAbs import TopAbs_REVERSED, TopAbs_WIRE
from OCP.TopoDS import TopoDS

from gearbox_cad.errors import KernelError
from gearbox_cad.parts.meshing.patches import MAX_TURN, Patch, Points, frame_of, plane_axes, within
from gearbox_cad.parts.meshing.rings import filled_rings
from gearbox_cad.parts.meshing.triangulations import EdgePoints


class _Side:
    """An edge, as one face's outline runs along it."""

    def __init__(self, edge: Any, start: Any) -> None:
        self._edge = edge
        self._start = np.array([BRep_Tool.Pnt_s(start).Coord()])
        self._curve = BRepAdaptor_Curve(edge)
        self.is_straight = self._curve.GetType() == GeomAbs_Line

    def points(self, meshed: EdgePoints, tolerance: float) -> Points:
        """From its start, and without its end. A neighbour that is `meshed` has chosen them."""
        if self.is_straight:
            return self._start
        points = meshed.along(self._edge)
        if points is None:
            points = self._arc(tolerance)
        if self._edge.Orientation() == TopAbs_REVERSED:
            points = points[::-1]
        return points[:-1]

    def _arc(self, tolerance: float) -> Points:
        if self._curve.GetType() != GeomAbs_Circle:
            raise KernelError("A curved edge of a flat face has no curved face beside it.")
        circle = self._curve.Circle()
        radius = circle.Radius()
        first = self._curve.FirstParameter()
        last = self._curve.LastParameter()
        step = min(math.sqrt(8 * tolerance / radius), MAX_TURN / 2)
        angles = np.linspace(first, last, math.ceil((last - first) / step) + 1)
        center, axes = frame_of(circle.Position())
        outward = np.column_stack([np.cos(angles), np.sin(angles)]) @ axes[:2]
        return np.asarray(center + radius * outward)


class Flat:
    """A flat face, with any holes."""

    def __init__(self, face: cq.Face) -> None:
        """Finds the outlines of `face`."""
        self._axes = plane_axes(face)
        outlines = (_sides(TopoDS.Wire(wire), face) for wire in within(face, TopAbs_WIRE))
        # Where a keyseat just touches a shoulder, the kernel leaves a line that bounds nothing.
        self._outlines = [outline for outline in outlines if outline]

    def patch(self, meshed: EdgePoints, tolerance: float) -> Patch:
        """A mesh within `tolerance` in mm, which meets the curved faces that are `meshed`."""
        return self._polygon or self._filled(meshed, tolerance)

    @cached_property
    def _polygon(self) -> Patch | None:
        """With straight edges alone, one mesh serves every tolerance."""
        if all(side.is_straight for outline in self._outlines for side in outline):
            return self._filled(EdgePoints(), math.inf)
        return None

    def _filled(self, meshed: EdgePoints, tolerance: float) -> Patch:
        rings = [
            np.concatenate([side.points(meshed, tolerance) for side in outline])
            for outline in self._outlines
        ]
        return np.concatenate(rings), filled_rings([ring @ self._axes[:2].T for ring in rings])


def _sides(wire: Any, face: cq.Face) -> list[_Side]:
    """In order, with the face on their left as seen from outside."""
    explorer = BRepTools_WireExplorer(wire, face.wrapped)
    sides = []
    while explorer.More():
        sides.append(_Side(explorer.Current(), explorer.CurrentVertex()))
        explorer.Next()
    return sides
