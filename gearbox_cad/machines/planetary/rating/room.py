"""Whether the holes in a gearhead's end housings leave room for each other, in mm."""

import math
from collections.abc import Iterator
from itertools import pairwise

from gearbox_cad.catalog.screws import cap_screw
from gearbox_cad.design import Check, Motor
from gearbox_cad.machines.planetary.design import Gearhead, PlanetaryStage
from gearbox_cad.machines.planetary.kinematics import RING
from gearbox_cad.machines.planetary.rating.coupling import coupling_room_checks, gap_inside_heads
from gearbox_cad.machines.planetary.rating.joints import (
    head_diameter,
    hole_for,
    motor_screw_grip,
    ring_screw_engagement,
)
from gearbox_cad.machines.planetary.sizes import AdapterSizes

OIL_WAY = 3.0  # mm
MIN_WALL = 0.8  # mm


def input_bore(design: Gearhead) -> float:
    """The widest bore in mm at the inner face of the input housing of `design`."""
    if design.adapter:
        return max((design.adapter.cavity, *design.adapter.seal[1:2]))
    assert design.input
    return design.input.bearing.outside


def oil_way_radius(design: Gearhead) -> float:
    """Where the ways to the plugs of `design` open, in mm: at the first ring's roots."""
    return round(design.sets[0].gears.forms[RING].root_radius - OIL_WAY / 2 - 0.3, 1)


def room_checks(design: Gearhead) -> Iterator[Check]:
    """Whether the holes in the end housings of `design` leave a wall between them."""
    body = design.body
    yield from _mounting_flange_checks(design)
    yield from _hub_checks(design)
    parts = (design.input_housing_name,)
    engaged = ring_screw_engagement(design)
    yield Check("screws within their holes", parts, engaged, body.thread_depth, "mm", upper=True)
    if body.plug:
        wall = oil_way_radius(design) - OIL_WAY / 2 - 0.5 - input_bore(design) / 2
        yield Check("gearhead wall", parts, wall, MIN_WALL, "mm", where="inside the oil ways")
        wall = (_screw_pitch(design, body.screw_circle) - body.plug - body.screw) / 2
        yield Check("gearhead wall", parts, wall, MIN_WALL, "mm", where="beside the plugs")
    if design.motor and design.adapter:
        yield from _motor_room_checks(design.motor, design.adapter)
        yield from coupling_room_checks(design.spec, design.motor, design.adapter)


def _screw_pitch(design: Gearhead, circle: float) -> float:
    """The chord between two ring screws, were they on that `circle`. Holes lie midway."""
    return circle * math.sin(math.pi / design.body.screw_count)


def _mounting_flange_checks(design: Gearhead) -> Iterator[Check]:
    body = design.body
    parts = ("output_housing",)
    hole = hole_for(design.spec, body.mount_thread)
    beside = _screw_pitch(design, body.mount_circle) - head_diameter(body.screw)
    walls = {
        "beside the mounting holes": (beside - hole) / 2,
        "outside the mounting holes": (body.flange_diameter - body.mount_circle - hole) / 2,
        "inside the mounting holes": (body.mount_circle - design.output.sizes.nose - hole) / 2,
        "the pilot's height": design.output.length - body.flange_thickness,
    }
    for where, wall in walls.items():
        yield Check("gearhead wall", parts, wall, MIN_WALL, "mm", where=where)


def _hub_checks(design: Gearhead) -> Iterator[Check]:
    """What stands on each carrier: the output's shoulder, or the next sun's socket."""
    shoulder = design.output.sizes.shoulder
    free = _free_diameter(design, design.sets[-1])
    yield Check("hub on the carrier", design.rotor_names[-1:], shoulder, free, "mm", upper=True)
    for stage, following in pairwise(design.sets):
        parts = (stage.gears.name("carrier"),)
        hub = following.joint.hub_diameter
        free = _free_diameter(design, stage)
        yield Check("hub on the carrier", parts, hub, free, "mm", upper=True)


def _free_diameter(design: Gearhead, stage: PlanetaryStage) -> float:
    """On the back of the carrier of `stage`. A printed one has its planets' screws there."""
    if design.spec.make.printed:
        return 2 * stage.gears.center_distance - cap_screw(stage.bearing.bore, 0).head_diameter - 1
    return stage.carrier.diameter


def _motor_room_checks(motor: Motor, adapter: AdapterSizes) -> Iterator[Check]:
    parts = ("motor_adapter", "motor")
    engaged = adapter.screw_length - motor_screw_grip(motor, adapter)
    depth = motor.flange_thickness if motor.tapped else adapter.screw_seat
    yield Check("screws within their holes", parts, engaged, depth, "mm", upper=True)
    if motor.tapped and adapter.seal:
        wall = gap_inside_heads(motor, adapter.seal[1])
        yield Check("gearhead wall", parts, wall, MIN_WALL, "mm", where="beside the seal")
