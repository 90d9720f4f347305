"""Pieces of mesh, and how they are joined."""

from collections.abc import Iterator, Sequence
from typing import Any

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.TopAbs import TopAbs_REVERSED, TopAbs_VERTEX
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

Points = NDArray[np.float64]
Triangles = NDArray[np.int64]
Patch = tuple[Points, Triangles]

WELD = 1e-5  # mm: the two faces at an edge sample it to within this
MAX_TURN = 0.6  # rad: loose, so that the tolerance alone decides on all but the smallest radii


def within(face: cq.Shape, kind: Any) -> Iterator[Any]:
    """The kernel's own shapes of `kind` in `face`. CadQuery's wrappers cost more than meshing."""
    explorer = TopExp_Explorer(face.wrapped, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def surface_kind(face: cq.Face) -> str:
    """Such as "PLANE" or "BSPLINE". `geomType` first finds the bounds of `face`, which is slow."""
    kind: str = BRepAdaptor_Surface(face.wrapped, False).GetType().name
    return kind.removeprefix("GeomAbs_").removesuffix("Surface").upper()


def frame_of(position: Any) -> tuple[Points, Points]:
    """The origin of the kernel's `position`, and its three axes, one a row."""
    axes = (position.XDirection(), position.YDirection(), position.Direction())
    return np.array(position.Location().Coord()), np.array([axis.Coord() for axis in axes])


def plane_axes(face: cq.Face) -> Points:
    """Two axes in a flat `face`, and the normal out of its solid, as a right-handed set of rows."""
    position = BRepAdaptor_Surface(face.wrapped, False).Plane().Position()
    _, (x, y, z) = frame_of(position)
    normal = z if position.Direct() else -z
    is_reversed = face.wrapped.Orientation() == TopAbs_REVERSED
    return np.array([y, x, -normal] if is_reversed else [x, y, normal])


def welded(meshes: Sequence[Patch]) -> Patch:
    """The `meshes` as one, in which points within `WELD` of each other are one point."""
    if not meshes:
        return np.zeros((0, 3)), np.zeros((0, 3), np.int64)
    offsets = np.cumsum([0, *(len(points) for points, _ in meshes)])
    points = np.concatenate([points for points, _ in meshes])
    triangles = np.concatenate(
        [triangles + offset for (_, triangles), offset in zip(meshes, offsets, strict=False)]
    )
    tree = cKDTree(points, balanced_tree=False, compact_nodes=False)
    pairs = tree.query_pairs(WELD, output_type="ndarray")
    links = coo_array((np.ones(len(pairs)), pairs.T), shape=(len(points), len(points)))
    _, labels = connected_components(links, directed=False)
    _, first, group = np.unique(labels, return_index=True, return_inverse=True)
    triangles = group[triangles]
    has_area = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    return points[first], triangles[has_area]


def vertices_of(face: cq.Shape) -> list[tuple[float, float, float]]:
    """The vertices of `face` in mm. Each comes once for every edge that ends in it."""
    return [
        BRep_Tool.Pnt_s(TopoDS.Vertex(vertex)).Coord() for vertex in within(face, TopAbs_VERTEX)
    ]


def matrix_of(location: Any) -> Points:
    """The kernel's `location` as a 4 × 4 matrix."""
    move = location.Transformation()
    rows = [[move.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)]
    return np.array([*rows, [0, 0, 0, 1]])


def moved(points: Points, location: Any) -> Points:
    """The `points`, placed by the kernel's `location`."""
    if location.IsIdentity():
        return points
    matrix = matrix_of(location)
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])
