"""The few kernel operations that the builders share, with their results verified.

Lengths are in mm. `what` names the part in an error's message.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import cadquery as cq
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.TopTools import TopTools_ListOfShape

from gearbox_cad.errors import InputError, KernelError
from gearbox_cad.parts.intersections import refit_intersections

Point = tuple[float, float, float]

_SAME = 1e-7  # mm: the kernel's own tolerance
_VOLUME_NOISE = 1e-9  # as a share of the volume


class Corner(NamedTuple):
    """A corner of a profile that is turned about Z. A square one may be rounded by `fillet`."""

    radius: float
    z: float
    fillet: float = 0.0


def revolve(profile: Sequence[Corner], what: str) -> cq.Solid:
    """Turns a closed `profile` about Z. The seam lies along -X, away from keyways.

    Fillets are drawn in the profile, since the kernel's own can fail silently.
    """
    corners = _without_repeats(profile)
    count = len(corners)
    points = [cq.Vector(-corner.radius, 0, corner.z) for corner in corners]
    paths = [
        _rounded(points[n - 1], points[n], points[(n + 1) % count], corner.fillet)
        for n, corner in enumerate(corners)
    ]
    edges = []
    for n, path in enumerate(paths):
        following = (n + 1) % count
        if len(path) > 1:
            edges.append(cq.Edge.makeThreePointArc(*path))
        straight = paths[following][0] - path[-1]
        if straight.Length <= _SAME:
            continue
        if straight.dot(points[following] - points[n]) < 0:
            raise InputError(
                f"{what}: the fillets near {corners[n].z:g} mm from its end overlap. "
                "Make them smaller."
            )
        edges.append(cq.Edge.makeLine(path[-1], paths[following][0]))
    face = cq.Face.makeFromWires(cq.Wire.assembleEdges(edges))
    if not face.isValid():
        raise InputError(
            f"{what}: its outline crosses itself. Check its chamfers, grooves and diameters."
        )
    return one_solid(cq.Solid.revolve(face, 360, (0, 0, 0), (0, 0, 1)), what)


def revolve_sharp(profile: Iterable[tuple[float, float]], what: str) -> cq.Solid:
    """Turns a closed `profile` of radii and heights, with no fillets, about Z."""
    return revolve([Corner(radius, z) for radius, z in profile], what)


def _without_repeats(profile: Sequence[Corner]) -> list[Corner]:
    return [
        corner
        for n, corner in enumerate(profile)
        if math.hypot(corner.radius - profile[n - 1].radius, corner.z - profile[n - 1].z) > _SAME
    ]


def _rounded(
    before: cq.Vector, corner: cq.Vector, after: cq.Vector, radius: float
) -> list[cq.Vector]:
    """The corner's arc as three points. On a wall lower than the radius, it ends at the top."""
    if radius <= 0:
        return [corner]
    wall_first = abs((before - corner).x) > abs((after - corner).x)
    wall = (before if wall_first else after) - corner
    floor = (after if wall_first else before) - corner
    height = min(radius, wall.Length)
    on_floor = corner + floor.normalized() * math.sqrt(radius**2 - (radius - height) ** 2)
    on_wall = corner + wall.normalized() * height
    center = on_floor + wall.normalized() * radius
    middle = center + ((on_floor + on_wall) / 2 - center).normalized() * radius
    return [on_wall, middle, on_floor] if wall_first else [on_floor, middle, on_wall]


def one_solid(shape: cq.Shape, what: str) -> cq.Solid:
    """The only solid of `shape`. The kernel can return none, or several, without an error."""
    solids = shape.Solids()
    if len(solids) != 1:
        raise KernelError(
            f"{what}: the kernel made {len(solids)} solids in place of one. "
            "Change a dimension slightly."
        )
    return solids[0]


def _listed(shapes: Iterable[cq.Shape]) -> Any:
    listed = TopTools_ListOfShape()
    for shape in shapes:
        listed.Append(shape.wrapped)
    return listed


def _boolean(operation: Any, solid: cq.Solid, tools: Sequence[cq.Shape], what: str) -> cq.Solid:
    """On one thread: a forked process has none of the kernel's others, and would wait for ever."""
    operation.SetArguments(_listed([solid]))
    operation.SetTools(_listed(tools))
    operation.SetRunParallel(False)
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)  # none of our solids is a hollow in endless matter
    operation.Build()
    return one_solid(cq.Shape.cast(operation.Shape()), what)


def fuse(solids: Sequence[cq.Solid], what: str) -> cq.Solid:
    """The union of `solids`, which must be one piece."""
    return _boolean(BRepAlgoAPI_Fuse(), solids[0], solids[1:], what)


def common(solid: cq.Solid, other: cq.Solid, what: str) -> cq.Solid:
    """What `solid` and `other` share, which must be one piece."""
    return _boolean(BRepAlgoAPI_Common(), solid, [other], what)


def cut(solid: cq.Solid, tools: Sequence[cq.Shape], what: str) -> cq.Solid:
    """The `solid` less the `tools`, which must remove something and leave one piece."""
    if not tools:
        return solid
    result = _boolean(BRepAlgoAPI_Cut(), solid, tools, what)
    if result.Volume() >= solid.Volume() * (1 - _VOLUME_NOISE):
        raise KernelError(f"{what}: a cut removed nothing. Change a dimension slightly.")
    refit_intersections(result)
    return result


def box(x: Sequence[float], y: Sequence[float], z: Sequence[float]) -> cq.Solid:
    """The box between two values of each of `x`, `y` and `z`, in either order."""
    low = cq.Vector(min(x), min(y), min(z))
    high = cq.Vector(max(x), max(y), max(z))
    return cq.Solid.makeBox(*(high - low).toTuple(), low)


def rod(diameter: float, start: Point, end: Point) -> cq.Solid:
    """A cylinder of `diameter`, from `start` to `end`."""
    axis = cq.Vector(end) - cq.Vector(start)
    return cq.Solid.makeCylinder(diameter / 2, axis.Length, cq.Vector(start), axis)


def tube(bore: float, diameter: float, start: float, end: float, what: str) -> cq.Solid:
    """A plain ring about Z, of `bore` and `diameter`, from z = `start` to `end`."""
    corners = [(bore / 2, start), (diameter / 2, start), (diameter / 2, end), (bore / 2, end)]
    return revolve_sharp(corners, what)
