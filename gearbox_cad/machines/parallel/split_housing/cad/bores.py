"""The machined faces of each half: their names, and the sizes of the bores."""

from collections.abc import Iterator

import cadquery as cq
from OCP.BRepAdaptor import BRepAdaptor_Surface

from gearbox_cad.checks.body import Body
from gearbox_cad.checks.dimensions import cylinder_at
from gearbox_cad.design import Axis, Check, Design, SplitHousing
from gearbox_cad.design.axis import BACK, FRONT, SIDES
from gearbox_cad.export.faces import faces_along, same
from gearbox_cad.machines.parallel.cad_bores import center_distance_checks, size_and_axis_checks
from gearbox_cad.parts.meshing.patches import vertices_of

_Y = 1
_Z = 2


def bore_checks(design: Design, housing: SplitHousing, half: Body) -> Iterator[Check]:
    """Each bore in one `half` of `housing`, and the centre distances of `design` between them."""
    name = half.instance.part.name
    for side, wall in enumerate(SIDES):
        axes = []
        for shaft, seat in zip(design.shafts, housing.seats_in(side), strict=True):
            face = cylinder_at(half, seat.axis, shaft.bearings[side].position, seat.bore / 2)
            where = f"{shaft.name}, {wall}"
            bore = seat.bore + seat.clearance
            yield from size_and_axis_checks(name, face, bore, seat.axis, where)
            axes.append(Axis(face.x, face.z))
        yield from center_distance_checks(design, name, axes, wall)


def on_housing(housing: SplitHousing, face: cq.Face) -> str | None:
    """The name of `face`, if it is the feet, the joint, a cover's face or a bore of `housing`."""
    _, y, z = vertices_of(face)[0]
    side = BACK if y > sum(housing.inside) / 2 else FRONT
    if faces_along(face, _Z):
        if same(z, housing.base):
            return "feet"
        return "joint" if same(z, 0) else None
    if faces_along(face, _Y):
        return f"cover_face_{SIDES[side]}" if same(y, housing.outside[side]) else None
    if face.geomType() != "CYLINDER":
        return None
    cylinder = BRepAdaptor_Surface(face.wrapped).Cylinder()
    center = cylinder.Location()
    for seat in housing.seats_in(side):
        on_axis = same(center.X(), seat.x) and same(center.Z(), seat.z)
        if on_axis and same(cylinder.Radius(), (seat.bore + seat.clearance) / 2):
            return seat.face_name
    return None
