"""Names the working faces of each part, by where they lie. Faces that do one job share a name."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

import cadquery as cq
from OCP.BRepAdaptor import BRepAdaptor_Surface

from gearbox_cad.assembly import Part
from gearbox_cad.design import Design, Gear, Hub, Seat, Shaft
from gearbox_cad.design.axis import SIDES
from gearbox_cad.export.scene import colour_of
from gearbox_cad.export.step.part import NamedSolid, without_locations
from gearbox_cad.parts.meshing.patches import surface_kind, vertices_of
from gearbox_cad.rating.shafts.loads import free_keyseats

_TOLERANCE = 1e-4  # mm, and the same for a unit vector's components
_Y = 1
_Z = 2
_RING_KINDS = ("bearing", "spacer", "seal")

FaceNamer = Callable[[cq.Face], str | None]


def named_part(design: Design, part: Part) -> NamedSolid:
    """That `part` of `design` alone, ready to be written as STEP with its faces' names."""
    part = replace(part, solid=without_locations(part.solid))
    return NamedSolid(part.name, part.solid, face_names(design, part), colour_of(part))


def face_names(design: Design, part: Part) -> dict[cq.Face, str]:
    """The working faces of that `part` of `design`, with their names."""
    name_of = _namer(design, part)
    return {face: name for face in part.solid.Faces() if (name := name_of(face))}


def step_names(design: Design, index: int) -> list[str]:
    """The name of each step's cylinder, on the shaft of that `index` in `design`.

    A step that seats several things is named for the first of them.
    """
    shaft = design.shafts[index]
    seats = []
    for side, mount in zip(SIDES, shaft.bearings, strict=True):
        seats.append((f"bearing_seat_{side}", mount.start, mount.end))
    for name, hub in design.hubs_on(index).items():
        seats.append((f"{name}_seat", hub.start, hub.end))
    for number, keyseat in enumerate(free_keyseats(design, index), 1):
        seats.append((f"end_seat_{number}", keyseat.start, keyseat.end))
    names = []
    for number, (step_start, step_end) in enumerate(pairwise(shaft.edges), 1):
        seated = (
            name
            for name, start, end in seats
            if start < step_end - _TOLERANCE and end > step_start + _TOLERANCE
        )
        names.append(next(seated, f"step_{number}"))
    return names


def tooth_face(tooth: int, what: str, side: float) -> str:
    """The name of a face of a tooth.

    Args:
        tooth: Its number. Tooth 1 is centred on +X at the lower face.
        what: "flank" or "root".
        side: Positive for the anticlockwise one, seen from +Z.

    Example:
        >>> tooth_face(3, "flank", -1)
        'tooth_3_flank_cw'
    """
    return f"tooth_{tooth}_{what}_{_side_name(side)}"


def on_cover(seat: Seat, face: cq.Face) -> str | None:
    """The name of a `face` of the cover of `seat`, if it is a working one."""
    cover = seat.cover
    corners = vertices_of(face)
    z = corners[0][_Z]
    if faces_along(face, _Z):
        if same(z, -cover.spigot_length):
            return "bearing_stop"
        beyond_bore = max(math.hypot(x, y) for x, y, _ in corners) > seat.bore / 2
        return "flange" if same(z, 0) and beyond_bore else None
    radius = _radius_about_z(face)
    if cover.seal and same(radius, cover.seal.outside / 2) and z > 0:
        return "seal_bore"
    if same(radius, seat.bore / 2) and face.Center().z < 0:
        return "spigot"
    return None


def same(value: float | None, other: float) -> bool:
    """Whether there is a `value`, and it equals `other` within a ten-thousandth."""
    return value is not None and abs(value - other) < _TOLERANCE


def faces_along(face: cq.Face, axis: int) -> bool:
    """Whether `face` is flat, with its normal along that `axis`: 0 for X, 1 for Y or 2 for Z."""
    return surface_kind(face) == "PLANE" and same(abs(face.normalAt().toTuple()[axis]), 1)


def _side_name(side: float) -> str:
    return "ccw" if side > 0 else "cw"


@lru_cache(maxsize=1)  # each part of a design asks in turn
def _housing_namers(design: Design) -> dict[str, FaceNamer]:
    return design.housing_kind.cad.face_namers(design)


def _namer(design: Design, part: Part) -> FaceNamer:
    for index, shaft in enumerate(design.shafts):
        if part.name == shaft.name:
            pinions = [gear for gear in design.gears_on(index) if gear.hub is None]
            return partial(_on_shaft, shaft, step_names(design, index), pinions)
        if hub := design.hubs_on(index).get(part.name):
            gears = [gear for gear in design.gears_on(index) if design.part_name(gear) == part.name]
            return partial(_on_hub, hub, sorted(gears, key=lambda gear: gear.compound))
    if namer := _housing_namers(design).get(part.name):
        return namer
    if part.kind == "key":
        return _on_key
    if part.kind in _RING_KINDS:
        radii = [radius for face in part.solid.Faces() if (radius := _radius_about_z(face))]
        return partial(_on_ring, min(radii, default=0.0), max(radii, default=0.0))
    return lambda face: None


def _on_shaft(shaft: Shaft, steps: list[str], pinions: list[Gear], face: cq.Face) -> str | None:
    corners = vertices_of(face)
    start = shaft.start + min(z for _, _, z in corners)
    end = shaft.start + max(z for _, _, z in corners)
    middle = (start + end) / 2
    for gear in pinions:
        if gear.start < middle < gear.end:
            return _on_tooth(gear, gear.start - shaft.start, face)
    if _radius_about_z(face) or _is_ring_fillet(face):
        return _on_turned_face(shaft, steps, middle, face)
    for number, keyseat in enumerate(shaft.keyseats, 1):
        if keyseat.start - _TOLERANCE < start and end < keyseat.end + _TOLERANCE:
            if faces_along(face, _Y):
                return f"keyway_{number}_flank_{_side_name(corners[0][_Y])}"
            floor = shaft.diameter_at(keyseat.position) / 2 - keyseat.size.shaft_depth
            fillet_top = floor + keyseat.size.fillet + _TOLERANCE
            if surface_kind(face) != "PLANE" and all(x < fillet_top for x, _, _ in corners):
                return f"keyway_{number}_fillet"
    return None


def _on_turned_face(shaft: Shaft, steps: list[str], middle: float, face: cq.Face) -> str:
    for number, groove in enumerate(shaft.grooves, 1):
        if groove.start < middle < groove.end:
            return f"groove_{number}"
    if surface_kind(face) == "TORUS":
        shoulders = range(1, len(steps))
        nearest = min(shoulders, key=lambda shoulder: abs(shaft.edges[shoulder] - middle))
        return f"fillet_{nearest}"
    shoulders_before = sum(edge < middle for edge in shaft.edges[1:-1])
    return steps[shoulders_before]


def _on_hub(hub: Hub, gears: list[Gear], face: cq.Face) -> str | None:
    if same(_radius_about_z(face), (hub.bore + hub.clearance) / 2):
        return "bore"
    if hub.key and faces_along(face, _Y):
        y = face.Center().y
        if same(2 * abs(y), hub.key.width + hub.clearance):
            return f"keyway_flank_{_side_name(y)}"
    for pinion in gears[1:]:  # of a compound gear
        lower_face = pinion.start - gears[0].start
        height = vertices_of(face)[0][2] - lower_face
        if -_TOLERANCE < height < pinion.face_width + _TOLERANCE:
            name = _on_tooth(pinion, lower_face, face)
            return name and f"pinion_{name}"
    return _on_tooth(gears[0], 0.0, face) if gears else None


def _on_tooth(gear: Gear, lower_face: float, face: cq.Face) -> str | None:
    if surface_kind(face) != "BSPLINE":
        return None
    form = gear.form
    corners = vertices_of(face)
    x, y, z = max(corners, key=lambda corner: math.hypot(*corner[:2]))
    angle_at_lower_face = math.atan2(y, x) - form.turn_at(z - lower_face, gear.face_width)
    pitches = angle_at_lower_face * form.teeth / (2 * math.pi)
    nearest_tooth = round(pitches)
    # A relieved flank is two faces, and only one of them reaches the tip.
    is_root = any(same(math.hypot(*corner[:2]), form.root_radius) for corner in corners)
    what = "root" if is_root else "flank"
    return tooth_face(nearest_tooth % form.teeth + 1, what, side=pitches - nearest_tooth)


def _on_key(face: cq.Face) -> str | None:
    return f"flank_{_side_name(face.Center().y)}" if faces_along(face, _Y) else None


def _on_ring(inner_radius: float, outer_radius: float, face: cq.Face) -> str | None:
    radius = _radius_about_z(face)
    if same(radius, inner_radius):
        return "bore"
    return "outside" if same(radius, outer_radius) else None


def _radius_about_z(face: cq.Face) -> float | None:
    """The radius of a cylinder whose axis is Z."""
    if surface_kind(face) != "CYLINDER":
        return None
    cylinder = BRepAdaptor_Surface(face.wrapped).Cylinder()
    return float(cylinder.Radius()) if _is_about_z(cylinder) else None


def _is_ring_fillet(face: cq.Face) -> bool:
    return surface_kind(face) == "TORUS" and _is_about_z(BRepAdaptor_Surface(face.wrapped).Torus())


def _is_about_z(surface: Any) -> bool:
    center = surface.Location()
    is_parallel = same(abs(surface.Axis().Direction().Z()), 1)
    return is_parallel and same(math.hypot(center.X(), center.Y()), 0)
