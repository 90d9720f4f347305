"""Meshes of fillets that run all the way round, stitched to the meshes of the faces on either side."""

import math

import cadquery as cq
import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.TopAbs import TopAbs_REVERSED

from gearbox_cad.parts.meshing.patches import WELD, Patch, Points, Triangles, open_edges

_TURN = 2 * math.pi


def is_whole_ring(face: cq.Face) -> bool:
    """Whether a torus face is bounded by two whole circles and its seam."""
    surface = BRepAdaptor_Surface(face.wrapped)
    return len(face.Edges()) == 3 and bool(surface.LastUParameter() - surface.FirstUParameter() > _TURN - 1e-6)


def with_rings(patch: Patch, faces: list[cq.Face], tolerance: float) -> Patch:
    """The mesh with the fillets added. Each takes over the open points that lie on its two circles."""
    vertices, triangles = patch[0], [patch[1]]
    border = np.unique(open_edges(patch[1]))
    for face in faces:
        points, own, border = _ring(face, vertices, border, tolerance)
        vertices = np.concatenate([vertices, points])
        triangles.append(own)
    return vertices, np.concatenate(triangles)


def _ring(face: cq.Face, vertices: Points, border: Triangles, tolerance: float) -> tuple[Points, Triangles, Triangles]:
    """The new points, the triangles, and the border with the face's own circles."""
    surface = BRepAdaptor_Surface(face.wrapped)
    torus, first, last = surface.Torus(), surface.FirstVParameter(), surface.LastVParameter()
    frame, major, minor = torus.Position(), torus.MajorRadius(), torus.MinorRadius()
    origin = np.array(frame.Location().Coord())
    axes = np.array([axis.Coord() for axis in (frame.XDirection(), frame.YDirection(), frame.Direction())])
    local = (vertices[border] - origin) @ axes.T
    # The sag along the profile and the sag around the axis add up, so they share the tolerance.
    rows = max(math.ceil((last - first) / math.sqrt(4 * tolerance / minor)), 2)
    columns = max(math.ceil(_TURN / math.sqrt(4 * tolerance / (major + minor))), 12)
    angles, across = np.arange(columns) * _TURN / columns, np.linspace(first, last, rows + 1)[:, None]
    radii, heights = major + minor * np.cos(across), minor * np.sin(across)
    grid = np.stack(np.broadcast_arrays(radii * np.cos(angles), radii * np.sin(angles), heights), axis=2)
    points = [grid[1:-1].reshape(-1, 3)]
    inner = len(vertices) + np.arange(len(points[0])).reshape(rows - 1, columns)
    rims, opened = [], [border]
    for row in (0, rows):
        found = np.flatnonzero(np.hypot(np.hypot(*local.T[:2]) - radii[row], local[:, 2] - heights[row]) < WELD)
        if len(found):
            order = np.argsort(own := _angles(local[found]))
            rims.append((border[found[order]], own[order]))
        else:
            opened.append(len(vertices) + sum(map(len, points)) + np.arange(columns))
            rims.append((opened[-1], angles))
            points.append(grid[row])
    a, b, c, d = (
        ring.ravel() for ring in (inner[:-1], np.roll(inner[:-1], -1, 1), np.roll(inner[1:], -1, 1), inner[1:])
    )
    middle = np.hstack([[a, b, c], [a, c, d]]).T
    triangles = np.concatenate([_stitched(*rims[0], inner[0], angles), middle, _stitched(inner[-1], angles, *rims[1])])
    flipped = face.wrapped.Orientation() == TopAbs_REVERSED
    return np.concatenate(points) @ axes + origin, triangles[:, ::-1] if flipped else triangles, np.concatenate(opened)


def _angles(ring: Points) -> Points:
    return np.asarray((np.arctan2(ring[:, 1], ring[:, 0]) + 1e-9) % _TURN)


def _stitched(low: Triangles, low_angles: Points, high: Triangles, high_angles: Points) -> Triangles:
    """The triangles between two rings of any numbers of points, each in order of angle."""
    is_high = np.argsort(np.concatenate([low_angles, high_angles]), kind="stable") >= len(low)
    on_low, on_high = np.cumsum(~is_high) - 1, np.cumsum(is_high) - 1
    previous = np.where(is_high, high[on_high - 1], low[on_low - 1])
    return np.column_stack([previous, low[on_low], high[on_high]])
