"""A placed solid with a fine mesh, which gives its sections and the space that it sweeps."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
import trimesh
from numpy.typing import NDArray

from gearbox_cad.assembly import Instance, Model
from gearbox_cad.checks.faces import Round, round_faces
from gearbox_cad.design import Axis
from gearbox_cad.errors import KernelError
from gearbox_cad.parts.meshing import MESH_TOLERANCE
from gearbox_cad.parts.meshing.measures import is_solid
from gearbox_cad.parts.meshing.patches import Points, Triangles, moved
from gearbox_cad.parts.meshing.rings import edge_numbers, enclosed
from gearbox_cad.rating.clearance import Disc

_LEVEL_DIGITS = 6  # of a mm
_MIN_SLICE = 1e-4  # mm
_INSIDE_SLICE = 1e-5  # mm from a slice's ends
_REFINEMENT = 5  # times finer than the usual mesh


class Ring(NamedTuple):
    """From Y = `start` to `end`, a body lies between radii `inner` and `outer`. All are in mm."""

    start: float
    end: float
    inner: float
    outer: float


class Body:
    """A placed solid and its mesh. Lengths are in mm, in the assembly's frame.

    Attributes:
        instance: The placed solid.
        points: The mesh's, one a row.
        triangles: Three indices into `points` a row.
        corners: `triangles` transposed, since numpy is far quicker across three long rows.
        low: The least X, Y and Z.
        high: The greatest.
        levels: The Y of the solid's own vertices. Its section changes abruptly nowhere else.
    """

    def __init__(self, instance: Instance, mesh: trimesh.Trimesh | None = None) -> None:
        """The body of `instance`, with its part's mesh unless another `mesh` is given."""
        whole = instance.part.is_meshed_whole if mesh is None else is_solid(mesh)
        if not whole:
            raise KernelError(
                f"{instance.name}: its mesh has holes, so it cannot be checked. "
                "Change a dimension slightly."
            )
        if mesh is None:
            mesh = instance.part.mesh
        place = instance.location.wrapped
        self.instance = instance
        self.points: Points = moved(np.asarray(mesh.vertices), place)
        self.triangles = np.asarray(mesh.faces)
        self.corners = self.triangles.T.copy()
        columns = self.points.T.copy()
        self.low = columns.min(axis=1)
        self.high = columns.max(axis=1)
        vertices = moved(instance.part.corners, place)
        self.levels: Points = np.unique(vertices[:, 1].round(_LEVEL_DIGITS))
        self._sections: dict[float, shapely.Geometry] = {}
        self._discs: dict[Axis, list[Disc]] = {}
        self._rings: dict[tuple[Axis, bool], list[Ring]] = {}

    @cached_property
    def _triangle_extents(self) -> tuple[Points, Points]:
        heights = self.points[:, 1][self.corners]
        return heights.min(axis=0), heights.max(axis=0)

    @cached_property
    def refined(self) -> "Body":
        """The same body with a finer mesh, for measuring what the usual one has found."""
        return Body(self.instance, self.instance.part.mesher.mesh(MESH_TOLERANCE / _REFINEMENT))

    def section(self, y: float) -> shapely.Geometry:
        """The solid's area in the plane at `y`, in (x, z)."""
        if y not in self._sections:
            low, high = self._triangle_extents
            crossed = self.triangles[(low <= y) & (high > y)]
            area = enclosed(*self.cut(crossed, np.full(len(crossed), y)))
            if not area.is_valid:
                area = shapely.make_valid(area, method="structure")
            self._sections[y] = area
        return self._sections[y]

    def reaching(
        self, u: Points, v: Points, low: Sequence[float], high: Sequence[float]
    ) -> NDArray[np.bool_]:
        """Which triangles are not wholly beyond one side of the rectangle from `low` to `high`.

        `u` and `v` place each point in the rectangle's plane.
        """
        sides_beyond = (u < low[0]) + 2 * (u > high[0]) + 4 * (v < low[1]) + 8 * (v > high[1])
        a, b, c = sides_beyond[self.corners]
        return np.asarray((a & b & c) == 0)

    def cut(self, triangles: Triangles, ys: Points) -> tuple[Points, Triangles]:
        """Each of `triangles` cut by the plane at its one of `ys`.

        Returns:
            Points (x, z), and a segment for each triangle, with the solid on its left.
        """
        edges = triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
        above = self.points[edges, 1] > np.repeat(ys, 3)[:, None]
        # Each has one edge that rises through the plane and one that falls.
        rising = edges[above[:, 1] > above[:, 0]]
        falling = edges[above[:, 0] > above[:, 1]]
        crossing = np.concatenate([rising, falling])
        heights = np.tile(ys, 2)
        numbers = edge_numbers(crossing)
        if len(ys) and ys.min() < ys.max():  # an edge then gives a point in each plane
            planes = np.unique(heights, return_inverse=True)[1]
            numbers = planes * len(numbers) + np.unique(numbers, return_inverse=True)[1]
        _, first, point_of = np.unique(numbers, return_index=True, return_inverse=True)
        start = self.points[crossing[first, 0]]
        end = self.points[crossing[first, 1]]
        share = (heights[first] - start[:, 1]) / (end[:, 1] - start[:, 1])
        points = start + (end - start) * share[:, None]
        return points[:, ::2], point_of.reshape(2, -1).T

    @cached_property
    def round_faces(self) -> list[Round]:
        """Its cylinders and fillets whose axes run along Y."""
        return round_faces(self.instance.solid)

    @cached_property
    def slices(self) -> list[tuple[float, float]]:
        """The stretches of Y between the solid's vertices."""
        ends = (round(float(corner[1]), _LEVEL_DIGITS) for corner in (self.low, self.high))
        levels = sorted({*self.levels.tolist(), *ends})
        return [(start, end) for start, end in pairwise(levels) if end - start > _MIN_SLICE]

    def _radii(self, axis: Axis) -> Points:
        return np.asarray(np.hypot(self.points[:, 0] - axis.x, self.points[:, 2] - axis.z))

    def discs(self, axis: Axis) -> list[Disc]:
        """A stack of discs that holds all that the body sweeps as it turns about `axis`."""
        if axis not in self._discs:
            radii = self._radii(axis)[self.corners].max(axis=0)
            low, high = self._triangle_extents
            name = self.instance.part.name
            discs = []
            for start, end in self.slices:
                within = radii[(low < end - _INSIDE_SLICE) & (high > start + _INSIDE_SLICE)]
                if len(within):
                    discs.append(Disc(name, axis, start, end, float(within.max())))
            self._discs[axis] = discs
        return self._discs[axis]

    def rings(self, axis: Axis, least: bool = False) -> list[Ring]:
        """The radii about `axis` between which each slice lies, at its middle.

        With `least`, the inner radius is the least anywhere in the slice.
        """
        if (axis, least) not in self._rings:
            radii = self._radii(axis)
            y = self.points[:, 1]
            rings = []
            for start, end in self.slices:
                section = self.section((start + end) / 2)
                if section.is_empty:
                    continue
                inner = section.distance(shapely.Point(axis))
                if least:
                    in_slice = (y > start + _INSIDE_SLICE) & (y < end - _INSIDE_SLICE)
                    inner = radii[in_slice].min(initial=inner)
                outer = np.linalg.norm(shapely.get_coordinates(section) - axis, axis=1).max()
                rings.append(Ring(start, end, float(inner), float(outer)))
            self._rings[axis, least] = rings
        return self._rings[axis, least]


def bodies_of(model: Model) -> list[Body]:
    """The body of each instance of `model`."""
    model.mesh_parts()
    return [Body(instance) for instance in model.instances]


def by_name(bodies: Sequence[Body]) -> dict[str, Body]:
    """The `bodies` by the names of their instances."""
    return {body.instance.name: body for body in bodies}
