"""Puts teeth on a blank, face by face. Booleans on helical faces are slow and can fail silently."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import cadquery as cq
from OCP.BRep import BRep_Builder
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.Geom import Geom_BSplineCurve, Geom_Plane
from OCP.GeomAbs import GeomAbs_Cylinder
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt, gp_Trsf
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopExp import TopExp
from OCP.TopoDS import (
    TopoDS_Edge,
    TopoDS_Face,
    TopoDS_Shell,
    TopoDS_Solid,
    TopoDS_Vertex,
    TopoDS_Wire,
)
from OCP.TopTools import TopTools_IndexedMapOfShape

from gearbox_cad.design import ToothForm
from gearbox_cad.errors import InputError
from gearbox_cad.parts import splines
from gearbox_cad.parts.kernel import Corner
from gearbox_cad.parts.meshing.patches import within
from gearbox_cad.parts.profile import ToothedFace
from gearbox_cad.parts.strips import Border, Strip, tooth_strips

_TOLERANCE = 2 * splines.HELIX_TOLERANCE
_SAME_HEIGHT = 1e-4  # mm
_SAME_SIZE = 1e-6  # as a share
_AXIS = gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1))
_BUILDER = BRep_Builder()


class _Level(NamedTuple):
    """The outline of all the teeth at one height, anticlockwise. Each edge starts at its vertex."""

    vertices: list[Any]
    edges: list[Any]


def gap_corners(form: ToothForm, start: float, width: float) -> list[Corner]:
    """The groove that a blank needs for the gap of `form`, if it has one, from the bottom up.

    The face begins at z = `start` and has that `width`, in mm.
    """
    if not (form.herringbone and form.gap):
        return []
    (_, low), (high, _) = form.toothed_stretches(width)
    return [
        Corner(form.root_radius, start + low),
        Corner(form.gap_radius, start + low),
        Corner(form.gap_radius, start + high),
        Corner(form.root_radius, start + high),
    ]


def with_teeth(blank: cq.Solid, form: ToothForm, start: float, width: float, what: str) -> cq.Solid:
    """The `blank` with teeth in place of its rim, which is the cylinder of their root circle.

    Args:
        blank: About the Z axis, with any `gap_corners` in its rim.
        form: The teeth. A tooth, or a ring's space, is centred on +X at the lower face.
        start: The z of that face, in mm.
        width: The face width, in mm.
        what: The part's name, for an error's message.
    """
    return with_toothed_face(blank, ToothedFace(form, width), start, what)


def with_toothed_face(blank: cq.Solid, face: ToothedFace, start: float, what: str) -> cq.Solid:
    """As `with_teeth`, for a `face` that may be chamfered or eased."""
    form = face.form
    sections = splines.tooth_side(face)
    kept = blank.Faces()
    made = []
    for run in face.runs:
        rim = _rim(kept, form.root_radius, start + run[0].start, start + run[-1].end, what)
        lower_cap, upper_cap = _caps(kept, rim, what)
        kept = [other for other in kept if other not in (rim, lower_cap, upper_cap)]
        bands = [tooth_strips(face, sections, band, start) for band in run]
        faces, bottom, top = _toothed_wall(bands, form.teeth)
        # A cap runs along each edge against the strip that it shares it with.
        lower_outline = _wire(edge.Reversed() for edge in reversed(bottom.edges))
        upper_outline = _wire(top.edges)
        if form.internal:
            faces = [strip.Reversed() for strip in faces]
            lower_outline.Reverse()
            upper_outline.Reverse()
        made += faces
        made.append(_recut(lower_cap, rim, lower_outline))
        made.append(_recut(upper_cap, rim, upper_outline))
    return _solid([*made, *(other.wrapped for other in kept)])


def _rim(faces: Sequence[cq.Face], radius: float, low: float, high: float, what: str) -> cq.Face:
    area = 2 * math.pi * radius * (high - low)
    for face in faces:
        surface = BRepAdaptor_Surface(face.wrapped, False)
        if (
            surface.GetType() == GeomAbs_Cylinder
            and abs(surface.Cylinder().Radius() / radius - 1) < _SAME_SIZE
            and abs(face.Area() / area - 1) < _SAME_SIZE
            and abs(face.Center().z - (low + high) / 2) < _SAME_HEIGHT
        ):
            return face
    raise _reaches_the_roots(what)


def _caps(faces: Sequence[cq.Face], rim: cq.Face, what: str) -> list[cq.Face]:
    """The two flat faces beside the rim, the lower first."""
    caps = [
        face
        for face in faces
        if face.geomType() == "PLANE" and any(_is_on(wire, rim) for wire in face.Wires())
    ]
    if len(caps) != 2:
        raise _reaches_the_roots(what)
    return sorted(caps, key=_height)


def _is_on(wire: cq.Wire, rim: cq.Face) -> bool:
    rim_edges = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(rim.wrapped, TopAbs_EDGE, rim_edges)
    return all(map(rim_edges.Contains, within(wire, TopAbs_EDGE)))


def _height(cap: cq.Face) -> float:
    return float(BRepAdaptor_Surface(cap.wrapped, False).Plane().Location().Z())


def _reaches_the_roots(what: str) -> InputError:
    return InputError(
        f"{what}: its bore, keyway, hub or shaft reaches the tooth roots. Use a larger gear."
    )


def _toothed_wall(bands: list[list[Strip]], teeth: int) -> tuple[list[Any], _Level, _Level]:
    """Every tooth's faces, and the lowest and the highest outline."""
    turns = [gp_Trsf() for _ in range(teeth)]
    for tooth, turn in enumerate(turns):
        turn.SetRotation(_AXIS, 2 * math.pi * tooth / teeth)
    bottom = _level([strip.lower for strip in bands[0]], turns)
    lower = bottom
    faces = []
    for strips in bands:
        upper = _level([strip.upper for strip in strips], turns)
        placed = [(strip, turn) for turn in turns for strip in strips]
        sides = [
            _edge(strip.side, turn, lower.vertices[n], upper.vertices[n])
            for n, (strip, turn) in enumerate(placed)
        ]
        for n, (strip, turn) in enumerate(placed):
            following = sides[(n + 1) % len(sides)]
            faces.append(_face(strip, turn, (lower.edges[n], following, upper.edges[n], sides[n])))
        lower = upper
    return faces, bottom, lower


def _level(borders: list[Border], turns: list[Any]) -> _Level:
    placed = [(border, turn) for turn in turns for border in borders]
    vertices = [TopoDS_Vertex() for _ in placed]
    for vertex, (border, turn) in zip(vertices, placed, strict=True):
        _BUILDER.MakeVertex(vertex, border.start.Transformed(turn), _TOLERANCE)
    edges = [
        _edge(border, turn, vertices[n], vertices[(n + 1) % len(placed)])
        for n, (border, turn) in enumerate(placed)
    ]
    return _Level(vertices, edges)


def _edge(border: Border, turn: Any, first: Any, last: Any) -> Any:
    edge = TopoDS_Edge()
    _BUILDER.MakeEdge(edge, border.curve.Transformed(turn), _TOLERANCE)
    _BUILDER.Add(edge, first)
    _BUILDER.Add(edge, last.Reversed())
    if not isinstance(border.curve, Geom_BSplineCurve):  # which has its own ends
        _BUILDER.Range(edge, *border.span)
    return edge


def _face(strip: Strip, turn: Any, edges: tuple[Any, Any, Any, Any]) -> Any:
    face = TopoDS_Face()
    _BUILDER.MakeFace(face, strip.surface.Transformed(turn), _TOLERANCE)
    for edge, trace in zip(edges, strip.traces, strict=True):
        _BUILDER.UpdateEdge(edge, trace, face, _TOLERANCE)
    lower, second_side, upper, first_side = edges
    _BUILDER.Add(face, _wire([lower, second_side, upper.Reversed(), first_side.Reversed()]))
    return face


def _wire(edges: Iterable[Any]) -> Any:
    wire = TopoDS_Wire()
    _BUILDER.MakeWire(wire)
    for edge in edges:
        _BUILDER.Add(wire, edge)
    wire.Closed(True)
    return wire


def _recut(cap: cq.Face, rim: cq.Face, outline: Any) -> Any:
    """The cap with the teeth's `outline` in place of the rim's circle."""
    origin = (0.0, 0.0, _height(cap))
    normal = gp_Dir(0, 0, math.copysign(1, cap.normalAt(origin).z))
    face = TopoDS_Face()
    _BUILDER.MakeFace(face, Geom_Plane(gp_Pnt(*origin), normal), _TOLERANCE)
    for wire in (cap.outerWire(), *cap.innerWires()):
        _BUILDER.Add(face, outline if _is_on(wire, rim) else wire.wrapped)
    return face


def _solid(faces: Iterable[Any]) -> cq.Solid:
    shell = TopoDS_Shell()
    _BUILDER.MakeShell(shell)
    for face in faces:
        _BUILDER.Add(shell, face)
    shell.Closed(True)
    solid = TopoDS_Solid()
    _BUILDER.MakeSolid(solid)
    _BUILDER.Add(solid, shell)
    return cq.Solid(solid)
