"""A quick proof that two sections are apart, from their outlines. It settles teeth in mesh.

If the outlines do not cross where the bodies' boxes meet, any area in common is bounded by whole
loops of them, and those lie within both boxes.
"""

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from gearbox_cad.checks.body import Body
from gearbox_cad.parts.meshing.patches import Points


def may_meet(one: Body, other: Body, ys: Points) -> NDArray[np.bool_]:
    """Which of the planes at `ys` in mm may hold an overlap of `one` and `other`."""
    low = np.maximum(one.low, other.low)
    high = np.minimum(one.high, other.high)
    first, closed = _outlines(one, low, high, ys)
    second, also_closed = _outlines(other, low, high, ys)
    shapely.prepare(first)
    return np.asarray(closed | also_closed | shapely.intersects(first, second))


def _outlines(
    body: Body, low: Points, high: Points, ys: Points
) -> tuple[NDArray[np.object_], NDArray[np.bool_]]:
    """For each plane, the outline's segments within the box, and whether any close a loop."""
    x, _, z = body.points.T
    triangles = body.triangles[body.reaching(x, z, (low[0], low[2]), (high[0], high[2]))]
    heights = body.points[:, 1][triangles.T]
    is_crossed = (heights.min(axis=0) <= ys[:, None]) & (heights.max(axis=0) > ys[:, None])
    planes, crossed = np.nonzero(is_crossed)
    lines = np.full(len(ys), None)
    closed = np.zeros(len(ys), bool)
    if len(planes):
        points, segments = body.cut(triangles[crossed], ys[planes])
        shapely.multilinestrings(shapely.linestrings(points[segments]), indices=planes, out=lines)
        links = coo_array((np.ones(len(segments)), segments.T), shape=(len(points),) * 2)
        count, chain_of_point = connected_components(links, directed=False)
        chains = chain_of_point[segments[:, 0]]
        # An open chain has one point more than it has segments.
        is_loop = np.bincount(chains, minlength=count) >= np.bincount(chain_of_point)
        closed[planes[is_loop[chains]]] = True
    return lines, closed
