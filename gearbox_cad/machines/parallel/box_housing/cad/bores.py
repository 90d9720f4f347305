"""The machined faces of the body and the lid: their names, and the sizes of the pockets."""

from collections.abc import Iterator

import cadquery as cq
from OCP.BRepAdaptor import BRepAdaptor_Surface

from gearbox_cad.checks.body import Body
from gearbox_cad.checks.dimensions import EXACT, cylinder_at, deviation
from gearbox_cad.design import Axis, Check, Design
from gearbox_cad.design.axis import BACK, FRONT, SIDES
from gearbox_cad.design.box_housing import BoxHousing
from gearbox_cad.export.faces import faces_along, same
from gearbox_cad.machines.parallel.cad_bores import center_distance_checks, size_and_axis_checks
from gearbox_cad.parts.meshing.patches import vertices_of

_Y = 1
_Z = 2


def bore_checks(design: Design, housing: BoxHousing, side: int, body: Body) -> Iterator[Check]:
    """Each pocket at `side` of `housing`, measured on `body`, and the centres of `design`."""
    name = body.instance.part.name
    axes = []
    pockets = {pocket.shaft: pocket for pocket in housing.pockets_in(side)}
    for shaft in design.shafts:
        if shaft.of_motor:
            axes.append(_motor_axis(housing, shaft.axis, side, body))
            continue
        pocket = pockets[shaft.name]
        face = cylinder_at(body, pocket.axis, shaft.bearings[side].position, pocket.bore / 2)
        where = f"{shaft.name}, {SIDES[side]}"
        bore = pocket.bore + pocket.clearance
        yield from size_and_axis_checks(name, face, bore, pocket.axis, where)
        shoulder = face.start if side == FRONT else face.end
        depth = abs(shoulder - housing.inside[side])
        yield deviation("pocket depth", name, depth, pocket.depth, EXACT, where)
        axes.append(Axis(face.x, face.z))
    yield from center_distance_checks(design, name, axes, SIDES[side])


def _motor_axis(housing: BoxHousing, axis: Axis, side: int, body: Body) -> Axis:
    """That of the motor's pilot in the lid. The body has none."""
    seat = housing.motor_seat
    if side == BACK or seat is None:
        return axis
    face = cylinder_at(body, axis, housing.outside[FRONT], seat.pilot / 2)
    return Axis(face.x, face.z)


def on_box(housing: BoxHousing, face: cq.Face) -> str | None:
    """The name of `face` in the assembly's frame, if it is a working face of `housing`."""
    x, y, z = vertices_of(face)[0]
    on_feet = housing.support.is_underneath
    if faces_along(face, _Z):
        is_underside = same(z, housing.outer_z[0]) and face.Center().y > housing.inside[FRONT]
        return "feet" if on_feet and is_underside else None
    side = BACK if y > sum(housing.inside) / 2 else FRONT
    if faces_along(face, _Y):
        for pocket in housing.pockets_in(side):
            in_bore = pocket.axis.distance_to(Axis(x, z)) < (pocket.bore + pocket.clearance + 1) / 2
            if in_bore and same(y, housing.level(side, pocket.depth)):
                return pocket.shoulder_name
        if same(y, housing.outside[BACK]) and not on_feet:
            return "flange"
        if same(y, housing.outside[FRONT]) and housing.motor_seat:
            return "motor_face"
        return "joint" if same(y, housing.inside[FRONT]) else None
    if face.geomType() != "CYLINDER":
        return None
    cylinder = BRepAdaptor_Surface(face.wrapped).Cylinder()
    center = cylinder.Location()
    for pocket in housing.pockets_in(side):
        on_axis = same(center.X(), pocket.axis.x) and same(center.Z(), pocket.axis.z)
        if on_axis and same(cylinder.Radius(), (pocket.bore + pocket.clearance) / 2):
            return pocket.face_name
    return None
