"""Whether a gearhead's screws and shoulders meet what the rating takes them to hold, in mm.

Solved sizes do. These checks are for those that a design file states.
"""

from collections.abc import Iterator

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.screws import cap_screw
from gearbox_cad.design import Check
from gearbox_cad.machines.planetary.design import Gearhead, Spindle
from gearbox_cad.machines.planetary.rating import joints
from gearbox_cad.machines.planetary.rating.carrier import pin_in_cheeks
from gearbox_cad.machines.planetary.rating.coupling import set_screw_seat, set_screw_thread_start
from gearbox_cad.machines.planetary.rating.spindles import flange_seat

PRINTED_RIDGE = 1.2  # high. It is a wedge, on which the rings' corners seat.


def reach_checks(design: Gearhead) -> Iterator[Check]:
    """The screws, the mounting flange and the bearings' shoulders of `design`."""
    for part, where, engaged, thread in _threads(design):
        yield Check("thread engaged", (part,), engaged, thread, "mm", where=where)
    for part, where, seat, thread in _seats(design):
        limit = joints.MIN_SEAT * thread
        yield Check("seat under the head", (part,), seat, limit, "mm", where=where)
    yield from _mounting_flange_checks(design)
    yield from _input_flange_checks(design)
    yield from _abutment_checks(design, design.output, "output", design.rotor_names[-1])
    if design.input:
        yield from _abutment_checks(design, design.input, "input", "input_shaft")


def _widest_ridge(bearing: Bearing, printed: bool) -> float:
    """The largest bore of a housing's ridge between two of that `bearing`."""
    wedge = bearing.outside - 2 * PRINTED_RIDGE if printed else 0.0
    return max(bearing.housing_shoulder_max, wedge)


def _abutment_checks(design: Gearhead, spindle: Spindle, role: str, shaft: str) -> Iterator[Check]:
    """The `shaft` must bear on the inner rings alone, and its housing on the outer ones."""
    bearing = spindle.bearing
    parts = (shaft,)
    shoulder = spindle.sizes.shoulder
    yield Check("least bearing shoulder", parts, shoulder, bearing.shoulder_min, "mm", where=role)
    limit = bearing.shoulder_max
    yield Check("largest bearing shoulder", parts, shoulder, limit, "mm", upper=True, where=role)
    parts = (f"{role}_housing",)
    ridge = spindle.sizes.ridge
    limit = _widest_ridge(bearing, design.spec.make.printed)
    yield Check("largest bore of the ridge", parts, ridge, limit, "mm", upper=True, where=role)
    _, outer_ring = bearing.ring_faces
    yield Check("least bore of the ridge", parts, ridge, outer_ring, "mm", where=role)


def _threads(design: Gearhead) -> Iterator[tuple[str, str, float, float]]:
    """For each kind of screw: the part that it holds, its place, its reach, and its thread."""
    engaged = joints.ring_screw_engagement(design)
    yield design.input_housing_name, "ring screws", engaged, design.body.screw
    if flange := design.flange:
        engaged = flange.screw_length - flange_seat(flange)
        yield "output_flange", "flange screws", engaged, flange.thread
    if design.spec.make.printed:
        for stage in design.sets:
            engaged, _ = pin_in_cheeks(stage, printed=True)
            yield stage.gears.name("carrier"), "planets' screws", engaged, stage.bearing.bore
    motor = design.motor
    adapter = design.adapter
    if motor and adapter:
        engaged = adapter.screw_length - joints.motor_screw_grip(motor, adapter)
        yield "motor", "motor screws", engaged, motor.thread
        below_thread = set_screw_thread_start(design.spec, motor)
        engaged = set_screw_seat(motor) + adapter.set_screw_length - below_thread
        yield "coupling", "set screw", engaged, adapter.set_screw


def _seats(design: Gearhead) -> Iterator[tuple[str, str, float, float]]:
    """For each kind of sunk screw: its part, its place, what is left under it, and its thread."""
    yield "output_housing", "ring screws", design.body.screw_seat, design.body.screw
    if flange := design.flange:
        yield "output_flange", "flange screws", flange_seat(flange), flange.thread
    if design.motor and design.adapter and design.motor.tapped:
        yield "motor_adapter", "motor screws", design.adapter.screw_seat, design.motor.thread


def _mounting_flange_checks(design: Gearhead) -> Iterator[Check]:
    body = design.body
    parts = ("output_housing",)
    screw = cap_screw(body.screw, 0)
    head = joints.nut_end(body.screw) if body.rods else screw.head_height
    depths = {"mounting holes": body.mount_depth, "ring screws' heads": body.screw_seat + head}
    for where, depth in depths.items():
        limit = body.flange_thickness
        yield Check("within the flange", parts, depth, limit, "mm", upper=True, where=where)
    limit = (screw.thread + screw.head_diameter) / 2
    yield Check("hole under the head", parts, body.screw_hole, limit, "mm", upper=True)


def _input_flange_checks(design: Gearhead) -> Iterator[Check]:
    """Behind its flange an input housing narrows, and has nothing for a screw to hold."""
    body = design.body
    motor = design.motor
    adapter = design.adapter
    if motor and adapter:
        where = "motor screws"
        depth = adapter.screw_seat
        limit = adapter.flange_thickness
    else:
        where = "ring screws"
        depth = body.spigot_height + joints.ring_screw_engagement(design)
        limit = body.input_flange
    parts = (design.input_housing_name,)
    yield Check("within the flange", parts, depth, limit, "mm", upper=True, where=where)
