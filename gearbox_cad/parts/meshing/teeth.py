"""Meshes of the faces around a gear's teeth, and of its toothed end faces."""

import math
from collections import defaultdict
from functools import lru_cache
from itertools import combinations

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve2d
from OCP.Geom import Geom_BSplineSurface
from OCP.TopAbs import TopAbs_EDGE, TopAbs_REVERSED, TopAbs_VERTEX
from OCP.TopoDS import TopoDS
from scipy.spatial import cKDTree

from gearbox_cad.errors import KernelError
from gearbox_cad.parts.meshing.patches import WELD, Patch, Points, Triangles, plane_axes, within
from gearbox_cad.parts.meshing.rings import filled

_EDGE_SHARE = 0.7  # of the tolerance, on a triangle's edges; its inside lies a third further off
_STRAIGHT_SHARE = 0.95  # on a spur tooth, whose triangles lie no further off than their edges
_STRAIGHT = 1e-9  # mm
_SAME_SHAPE = 1e-4  # mm
_IN_PLANE = 1e-4  # mm
_HEIGHT_DIGITS = 3  # of a mm
_ROW_GROWTH = 8  # where only the diagonals sag, the rows grow by one part in this


@lru_cache(maxsize=64)
def _basis(columns: int, rows: int) -> Points:
    """At each node, the weights of a strip's four corners and of the bows of its two sides."""
    nodes = ((s / columns, t / rows) for s in range(columns + 1) for t in range(rows + 1))
    s, t = np.array(list(nodes)).T
    bow = 4 * t * (1 - t)
    corners = [(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t]
    return np.column_stack([*corners, (1 - s) * bow, s * bow])


@lru_cache(maxsize=64)
def _grid_triangles(columns: int, rows: int, rising: bool) -> Triangles:
    index = np.arange((columns + 1) * (rows + 1)).reshape(columns + 1, rows + 1)
    a = index[:-1, :-1].ravel()
    b = index[1:, :-1].ravel()
    c = index[1:, 1:].ravel()
    d = index[:-1, 1:].ravel()
    return np.hstack([[a, b, c], [a, c, d]] if rising else [[a, b, d], [b, c, d]]).T


class _Strip:
    """A four-sided face, with v along the gear's axis. Crowning bows a land's sides in (u, v)."""

    def __init__(self, face: cq.Face) -> None:
        self.surface = BRep_Tool.Surface_s(face.wrapped)
        self.reversed = face.wrapped.Orientation() == TopAbs_REVERSED
        places = {
            BRep_Tool.Parameters_s(TopoDS.Vertex(vertex), face.wrapped).Coord()
            for vertex in within(face, TopAbs_VERTEX)
        }
        if len(places) != 4:
            raise KernelError("A face beside the teeth is not four-sided.")
        upwards = sorted(places, key=lambda place: place[1])
        corners = [*sorted(upwards[:2]), *sorted(upwards[2:])]
        self.frame = np.array([*corners, (0.0, 0.0), (0.0, 0.0)])
        if not isinstance(self.surface, Geom_BSplineSurface):
            self.frame[4:, 0] = _bows(face, corners)
        self.height = round(corners[2][1] - corners[0][1], _HEIGHT_DIGITS)
        probe = self.sample(2, 1)
        self.middles = probe[1]  # of its lower and upper edges
        pairs = combinations(probe.reshape(-1, 3).tolist(), 2)
        self.shape = tuple(round(math.dist(*pair) / _SAME_SHAPE) for pair in pairs)

    def sample(self, columns: int, rows: int) -> Points:
        value = self.surface.Value
        grid = (_basis(columns, rows) @ self.frame).tolist()
        return np.array([value(u, v).Coord() for u, v in grid]).reshape(columns + 1, rows + 1, 3)

    def errors(self, columns: int, rows: int) -> list[float]:
        """How far the surface is from the grid's edges: across, along, and each diagonal."""
        fine = self.sample(2 * columns, 2 * rows)
        normal = np.cross(np.gradient(fine, axis=0), np.gradient(fine, axis=1))
        normal /= np.linalg.norm(normal, axis=2, keepdims=True)
        nodes = fine[::2, ::2]
        odd = slice(1, None, 2)
        even = slice(None, None, 2)
        chords = (
            ((odd, even), nodes[:-1] + nodes[1:]),
            ((even, odd), nodes[:, :-1] + nodes[:, 1:]),
            ((odd, odd), nodes[:-1, :-1] + nodes[1:, 1:]),
            ((odd, odd), nodes[1:, :-1] + nodes[:-1, 1:]),
        )
        return [
            float(np.abs(((fine[at] - ends / 2) * normal[at]).sum(axis=2)).max())
            for at, ends in chords
        ]


def _bows(face: cq.Face, corners: list[tuple[float, float]]) -> list[float]:
    """How far in u the middle of each side lies from its chord."""
    middles = []
    for edge in within(face, TopAbs_EDGE):
        trace = BRepAdaptor_Curve2d(TopoDS.Edge(edge), face.wrapped)
        middles.append(trace.Value((trace.FirstParameter() + trace.LastParameter()) / 2).Coord())
    sides = sorted(sorted(middles, key=lambda middle: middle[1])[1:-1])
    if len(sides) != 2:
        raise KernelError("A face beside the teeth is not four-sided.")
    bows = []
    for (u, v), (low_u, low_v), (high_u, high_v) in zip(sides, corners, corners[2:], strict=False):
        share = (v - low_v) / (high_v - low_v)
        bows.append((u - low_u - share * (high_u - low_u)) / (4 * share * (1 - share)))
    return bows


_Shape = tuple[int, ...]


class Strips:
    """The faces around the teeth.

    Strips of one height have as many rows, and strips above one another as many columns, so that
    neighbours share the points on their common edge.
    """

    def __init__(self, faces: list[cq.Face]) -> None:
        """Finds which of the `faces` have the same shape."""
        self._strips = [_Strip(face) for face in faces]
        self._examples = {strip.shape: strip for strip in self._strips}
        self._stack_of = _stacks(self._strips)

    def patches(self, tolerance: float) -> list[Patch]:
        """A mesh of each, within `tolerance` in mm."""
        columns: dict[_Shape, int] = defaultdict(lambda: 2)
        rows: dict[float, int] = defaultdict(lambda: 1)
        rising = {}
        settled = False
        while not settled:
            settled = True
            wanted_rows = rows.copy()
            for shape, strip in self._examples.items():
                stack = self._stack_of[shape]
                count = rows[strip.height]
                across, along, up, down = strip.errors(columns[stack], count)
                rising[shape] = up <= down
                is_straight = along < _STRAIGHT and abs(up - across) < _STRAIGHT
                limit = (_STRAIGHT_SHARE if is_straight else _EDGE_SHARE) * tolerance
                if max(across, along, min(up, down)) <= limit:
                    continue
                settled = False
                if across > limit:
                    columns[stack] = math.ceil(columns[stack] * math.sqrt(across / limit))
                elif along > limit:
                    count = math.ceil(count * math.sqrt(along / limit))
                else:
                    columns[stack] += int(across > along)
                    count += 1 + count // _ROW_GROWTH
                wanted_rows[strip.height] = max(wanted_rows[strip.height], count)
            rows = wanted_rows
        meshes = []
        for strip in self._strips:
            size = (columns[self._stack_of[strip.shape]], rows[strip.height])
            triangles = _grid_triangles(*size, rising[strip.shape])
            points = strip.sample(*size).reshape(-1, 3)
            meshes.append((points, triangles[:, ::-1] if strip.reversed else triangles))
        return meshes


def _stacks(strips: list[_Strip]) -> dict[_Shape, _Shape]:
    """For each shape, one that stands for all those that are ever above or below it."""
    stack_of = {strip.shape: strip.shape for strip in strips}
    if not strips:
        return stack_of
    middles = np.concatenate([strip.middles for strip in strips])
    touching = cKDTree(middles).query_pairs(WELD)
    for one, other in {(strips[n // 2].shape, strips[k // 2].shape) for n, k in touching}:
        kept = stack_of[one]
        merged = stack_of[other]
        stack_of = {shape: kept if old == merged else old for shape, old in stack_of.items()}
    return stack_of


class Cap:
    """A flat face at the end of the teeth."""

    def __init__(self, face: cq.Face) -> None:
        """Finds the plane of `face`."""
        self._corner = BRep_Tool.Pnt_s(TopoDS.Vertex(next(within(face, TopAbs_VERTEX)))).Coord()
        self._axes = plane_axes(face)

    def triangles(self, vertices: Points, borders: Triangles) -> Triangles:
        """Fills those open `borders` among the `vertices` that lie in its plane."""
        local = (vertices - self._corner) @ self._axes.T
        edges = borders[(np.abs(local[borders, 2]) < _IN_PLANE).all(axis=1)]
        return filled(local[:, :2], edges[:, ::-1])
