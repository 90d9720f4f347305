"""Whether a gearhead's circles of screws and its bearings lie in the material that they load.

Solved sizes do. These checks are for those that a design file states. Lengths are in mm.
"""

from collections.abc import Iterator

from gearbox_cad.design import Check
from gearbox_cad.machines.planetary.design import Gearhead
from gearbox_cad.machines.planetary.kinematics import RING
from gearbox_cad.machines.planetary.rating.joints import hole_for
from gearbox_cad.machines.planetary.rating.room import MIN_WALL

Wall = tuple[str, str, float]  # its part, its place, and its thickness


def wall_checks(design: Gearhead) -> Iterator[Check]:
    """The walls of `design` round its ring screws, its bearings and its flanges' screws."""
    for walls in (_ring_walls, _nose_walls, _output_flange_walls, _adapter_walls):
        for part, where, wall in walls(design):
            yield Check("gearhead wall", (part,), wall, MIN_WALL, "mm", where=where)


def _between(inner: float, outer: float) -> float:
    """The wall between two diameters."""
    return (outer - inner) / 2


def _ring_walls(design: Gearhead) -> Iterator[Wall]:
    body = design.body
    rings = [stage.gears for stage in design.sets]
    widest = max(rings, key=lambda gears: gears.forms[RING].root_radius)
    part = design.ring_of(widest.index).name
    roots = 2 * widest.forms[RING].root_radius
    bore = max(roots, body.spigot) if body.spigot_height else roots
    yield part, "inside the ring screws", _between(bore, body.screw_circle - body.screw_hole)
    outside = _between(body.screw_circle + body.screw_hole, body.diameter)
    yield part, "outside the ring screws", outside


def _nose_walls(design: Gearhead) -> Iterator[Wall]:
    for role, spindle in (("output", design.output), ("input", design.input)):
        if spindle:
            wall = _between(spindle.bearing.outside, spindle.sizes.nose)
            yield f"{role}_housing", f"round the {role} bearings", wall


def _output_flange_walls(design: Gearhead) -> Iterator[Wall]:
    if flange := design.flange:
        hole = hole_for(design.spec, flange.thread)
        in_hub = _between(flange.screw_circle + hole, design.output.bearing.bore)
        yield design.rotor_names[-1], "outside the flange's screws", in_hub
        in_disc = _between(flange.bolt_circle + hole, flange.diameter)
        yield "output_flange", "outside the load's screws", in_disc


def _adapter_walls(design: Gearhead) -> Iterator[Wall]:
    motor = design.motor
    if motor and design.adapter:
        wall = _between(motor.bolt_circle + motor.thread, design.adapter.flange_diameter)
        yield "motor_adapter", "outside the motor's screws", wall
