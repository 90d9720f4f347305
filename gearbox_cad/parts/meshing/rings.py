"""Areas in a plane from the directed edges around them. Shapely's polygonizer is far slower."""

from collections.abc import Sequence

import manifold3d
import numpy as np
import shapely
from numpy.typing import NDArray

from gearbox_cad.errors import KernelError

_NO_AREA = 1e-9  # mm²


def edge_numbers(edges: NDArray[np.int64]) -> NDArray[np.int64]:
    """One number for each of `edges`, a pair of vertex indices, whichever way round it is given."""
    lower = np.minimum(edges[:, 0], edges[:, 1])
    higher = np.maximum(edges[:, 0], edges[:, 1])
    return np.asarray(lower * 2**31 + higher)


def open_edges(triangles: NDArray[np.int64]) -> NDArray[np.int64]:
    """The edges that only one of `triangles` has, each in the way that it runs along them."""
    edges = triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
    _, first, counts = np.unique(edge_numbers(edges), return_index=True, return_counts=True)
    return np.asarray(edges[first[counts == 1]])


def enclosed(points: NDArray[np.float64], edges: NDArray[np.int64]) -> shapely.Geometry:
    """The area on the left of closed chains of `edges`, each a pair of indices into `points`."""
    shells: list[NDArray[np.float64]] = []
    holes: list[NDArray[np.float64]] = []
    for chain in _chains(edges):
        if len(chain) < 3:
            continue
        ring = points[chain]
        if _is_anticlockwise(ring):
            shells.append(ring)
        else:
            holes.append(ring)
    outlines = [shapely.polygons(ring) for ring in shells]
    holes_of: list[list[NDArray[np.float64]]] = [[] for _ in shells]
    for hole in holes:
        around = [n for n, shell in enumerate(outlines) if shapely.intersects_xy(shell, *hole[0])]
        if around:
            holes_of[min(around, key=lambda n: outlines[n].area)].append(hole)
        elif shapely.polygons(hole).area > _NO_AREA:
            raise KernelError("A mesh is inside out.")
    pieces = [
        shapely.polygons(shell, [shapely.linearrings(hole) for hole in own] or None)
        for shell, own in zip(shells, holes_of, strict=True)
    ]
    return shapely.multipolygons(pieces) if pieces else shapely.MultiPolygon()


def filled(points: NDArray[np.float64], edges: NDArray[np.int64]) -> NDArray[np.int64]:
    """Anticlockwise triangles, as indices into `points`, that fill the area left of `edges`."""
    chains = _chains(edges)
    if not chains:
        raise KernelError("A flat face beside the teeth has no outline.")
    return np.concatenate(chains)[filled_rings([points[chain] for chain in chains])]


def filled_rings(rings: Sequence[NDArray[np.float64]]) -> NDArray[np.int64]:
    """Anticlockwise triangles that fill the area left of `rings`, numbered through them all."""
    triangles = np.asarray(manifold3d.triangulate(rings, allow_convex=False), np.int64)
    a, b, c = (np.concatenate(rings) @ (1, 1j))[triangles.T]
    areas = ((c - a) * (b - a).conj()).imag / 2
    if not len(areas) or areas.min() < -_NO_AREA:
        raise KernelError("The outline of a flat face crosses itself.")
    return triangles


def _is_anticlockwise(ring: NDArray[np.float64]) -> bool:
    x, y = ring.T
    twice_area = x[:-1] @ y[1:] - y[:-1] @ x[1:] + x[-1] * y[0] - y[-1] * x[0]
    return bool(twice_area > 0)


def _chains(edges: NDArray[np.int64]) -> list[NDArray[np.int64]]:
    """Each closed chain's points in order, found by jumps that double in length."""
    if not len(edges):
        return []
    edges = edges[np.argsort(edges[:, 0])]
    starts = edges[:, 0]
    if (starts[1:] == starts[:-1]).any() or (starts != np.sort(edges[:, 1])).any():
        raise KernelError("A mesh has holes, so its outline does not close.")
    jump = np.searchsorted(starts, edges[:, 1])
    stride = 1
    # The lowest edge that each has reached so far, and after how many steps.
    lowest = np.arange(len(edges))
    steps = np.zeros(len(edges), dtype=np.int64)
    while (lower := lowest[jump] < lowest).any():
        lowest = np.where(lower, lowest[jump], lowest)
        steps = np.where(lower, steps[jump] + stride, steps)
        jump = jump[jump]
        stride *= 2
    order = np.lexsort((-steps, lowest))
    return np.split(starts[order], np.flatnonzero(np.diff(lowest[order])) + 1)
