"""Meshes of turned faces that run all the way round, stitched to their neighbours' meshes."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_Circle
from OCP.TopAbs import TopAbs_EDGE, TopAbs_REVERSED
from OCP.TopoDS import TopoDS

from gearbox_cad.parts.meshing.patches import WELD, Patch, Points, Triangles, frame_of, within
from gearbox_cad.parts.meshing.rings import open_edges

_TURN = 2 * math.pi
_ANGLE_NOISE = 1e-9  # radians
_MIN_COLUMNS = 20
_MIN_FLAT_WIDTH = 12  # tolerances: between nearer circles in one plane, a triangle could fold over
_PROFILE_SAMPLES = 33
_AXIAL_SHARE = 0.7  # of the tolerance, around the axis: a quarter round's fewest triangles
_MAX_EDGES = 4  # two rims, and a seam twice
# The kind of surface, the number of rims, and the number of edges.
_FILLET = ("TORUS", 2, 4)
_RULED = (("PLANE", 1, 1), ("PLANE", 2, 2), ("CYLINDER", 2, 4), ("CONE", 2, 4))


@dataclass(frozen=True)
class Turned:
    """A face of revolution.

    Attributes:
        origin: Of its frame, in mm.
        axes: Of its frame, one a row; the last is the axis.
        profile: Radii and heights in mm, from one rim to the other.
        flipped: Whether the face lies to the right of the first rim, run anticlockwise.
        sag_share: How much of the tolerance the chords around the axis may take.
    """

    origin: Points
    axes: Points
    profile: Points
    flipped: bool
    sag_share: float = 1.0

    @property
    def is_fillet(self) -> bool:
        """Whether the profile is curved."""
        return len(self.profile) > 2


class _Circle(NamedTuple):
    """The numbers of a circle's points in the mesh, and their angles, in order."""

    numbers: Triangles
    angles: Points


def as_turned(face: cq.Face, kind: str, tolerance: float) -> Turned | None:
    """The `face`, whose surface is of `kind`, with its profile within `tolerance` in mm.

    None unless it is a disc, a flat ring, or a cylinder, cone or fillet between two whole circles.
    """
    rims = []
    count = 0
    for shape in within(face, TopAbs_EDGE):
        count += 1
        if count > _MAX_EDGES:
            return None
        edge = TopoDS.Edge(shape)
        if BRep_Tool.IsClosed_s(edge, face.wrapped):  # a seam
            continue
        curve = BRepAdaptor_Curve(edge)
        sweep = curve.LastParameter() - curve.FirstParameter()
        if curve.GetType() != GeomAbs_Circle or sweep < _TURN - _ANGLE_NOISE:
            return None
        rims.append((curve.Circle(), edge.Orientation() == TopAbs_REVERSED))
    topology = (kind, len(rims), count)
    if topology == _FILLET:
        return _fillet(face, tolerance)
    if topology not in _RULED:
        return None
    first, flipped = rims[0]
    last, _ = rims[-1]
    origin, axes = frame_of(first.Position())
    x, y, height = axes @ (last.Location().Coord() - origin)
    last_radius = last.Radius() if len(rims) > 1 else 0.0
    narrow = kind == "PLANE" and abs(first.Radius() - last_radius) < _MIN_FLAT_WIDTH * tolerance
    if narrow or math.hypot(x, y) > WELD / 10:
        return None
    return Turned(origin, axes, np.array([(first.Radius(), 0), (last_radius, height)]), flipped)


def _fillet(face: cq.Face, tolerance: float) -> Turned:
    surface = BRepAdaptor_Surface(face.wrapped)
    torus = surface.Torus()
    first = surface.FirstVParameter()
    last = surface.LastVParameter()
    # Where the surface faces away from the axis, the sags along the profile and around the axis add
    # up, and so share the tolerance. On the saddle that faces the axis they go opposite ways.
    angles = np.linspace(first, last, _PROFILE_SAMPLES)
    outwardness = np.maximum(np.cos(angles), 0)
    share = 1.0 if outwardness.max() < _ANGLE_NOISE else _AXIAL_SHARE
    sags = tolerance * (1 - share * outwardness)
    rows_per_radian = np.sqrt(torus.MinorRadius() / (8 * np.minimum(sags[:-1], sags[1:])))
    rows_so_far = np.cumsum([0, *(np.diff(angles) * rows_per_radian)])
    rows = max(math.ceil(rows_so_far[-1]), 2)
    angles = np.interp(np.linspace(0, rows_so_far[-1], rows + 1), rows_so_far, angles)
    arc = torus.MajorRadius() + torus.MinorRadius() * np.exp(1j * angles)
    flipped = face.wrapped.Orientation() == TopAbs_REVERSED
    profile = np.column_stack([arc.real, arc.imag])
    return Turned(*frame_of(torus.Position()), profile, flipped, share)


def _step(radius: float, sag: float) -> float:
    """The angle of a chord that lies `sag` inside its circle."""
    return math.sqrt(8 * sag / radius)


def with_turned(patch: Patch, faces: list[Turned], tolerance: float) -> Patch:
    """The `patch` with `faces` added, within `tolerance` in mm.

    Each takes over the open points on its rims. Fillets go first, as they need the closer points.
    """
    mesh = _GrowingMesh(patch)
    for face in sorted(faces, key=lambda face: (face.sag_share, -len(face.profile))):
        mesh.add(face, face.sag_share * tolerance)
    return np.concatenate(mesh.points), np.concatenate(mesh.triangles)


class _GrowingMesh:
    def __init__(self, patch: Patch) -> None:
        points, triangles = patch
        self.points = [points]
        self.triangles = [triangles]
        self.count = len(points)
        self.border = np.unique(open_edges(triangles))
        self.border_points = points[self.border]

    def add(self, face: Turned, sag: float) -> None:
        columns = max(math.ceil(_TURN / _step(face.profile[:, 0].max(), sag)), _MIN_COLUMNS)
        angles = np.arange(columns) * _TURN / columns
        first = self._rim(face, 0, angles)
        last = self._rim(face, -1, angles)
        if face.is_fillet:
            inner = self._circles(face, face.profile[1:-1], angles)
            ahead = np.roll(inner, -1, axis=1)
            a, b, c, d = (ring.ravel() for ring in (inner[:-1], ahead[:-1], ahead[1:], inner[1:]))
            bands = [
                _stitched(first, _Circle(inner[0], angles)),
                np.hstack([[a, b, c], [a, c, d]]).T,
                _stitched(_Circle(inner[-1], angles), last),
            ]
            triangles = np.concatenate(bands)
        else:
            triangles = _stitched(first, last)
            if len(last.numbers) == 1:  # the first triangle of a disc has its middle twice
                triangles = triangles[1:]
        self.triangles.append(triangles[:, ::-1] if face.flipped else triangles)

    def _circles(self, face: Turned, profile: Points, angles: Points) -> Triangles:
        """Adds points, and returns their numbers, a row for each circle."""
        outward = np.column_stack([np.cos(angles), np.sin(angles)]) @ face.axes[:2]
        centers = face.origin + profile[:, 1:] * face.axes[2]
        points = (profile[:, :1, None] * outward + centers[:, None]).reshape(-1, 3)
        numbers = self.count + np.arange(len(points))
        self.points.append(points)
        self.count += len(points)
        return numbers.reshape(len(profile), -1)

    def _rim(self, face: Turned, end: int, angles: Points) -> _Circle:
        """The middle of a disc is one point, at an angle before all others."""
        radius, height = face.profile[end]
        if not radius:
            middle = self._circles(face, face.profile[[end]], angles[:1])[0]
            return _Circle(middle, np.array([-1.0]))
        heights = self.border_points @ face.axes[2] - face.origin @ face.axes[2]
        level = np.flatnonzero(np.abs(heights - height) < WELD)
        x, y = face.axes[:2] @ (self.border_points[level] - face.origin).T
        on_rim = np.abs(np.hypot(x, y) - radius) < WELD
        if on_rim.any():
            own = (np.arctan2(y[on_rim], x[on_rim]) + _ANGLE_NOISE) % _TURN
            order = np.argsort(own)
            return _Circle(self.border[level[on_rim][order]], own[order])
        numbers = self._circles(face, face.profile[[end]], angles)[0]
        self.border = np.append(self.border, numbers)
        self.border_points = np.vstack([self.border_points, self.points[-1]])
        return _Circle(numbers, angles)


def _stitched(low: _Circle, high: _Circle) -> Triangles:
    """The triangles between two circles of any numbers of points."""
    order = np.argsort(np.concatenate([low.angles, high.angles]), kind="stable")
    is_high = order >= len(low.numbers)
    on_low = np.cumsum(~is_high) - 1
    on_high = np.cumsum(is_high) - 1
    previous = np.where(is_high, high.numbers[on_high - 1], low.numbers[on_low - 1])
    return np.column_stack([previous, low.numbers[on_low], high.numbers[on_high]])
