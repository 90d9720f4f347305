"""The seat in the lid for a motor, or for its adapter. Sizes are in mm."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

from gearbox_cad.catalog.motors import Motor
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.screws import cap_screw
from gearbox_cad.design import Axis, Design, Hub
from gearbox_cad.design.box_housing import Pocket
from gearbox_cad.design.motor_seat import Adapter, MotorSeat
from gearbox_cad.errors import InputError
from gearbox_cad.machines.parallel.box_housing.motor_adapter import (
    adapter_for,
    adapter_seat,
    groove_depth,
    tie_depth,
    tube_for,
)
from gearbox_cad.machines.parallel.box_housing.motor_mounting import (
    BELOW_PILOT,
    CLEAR,
    flange_radius,
    into_made_part,
    into_motor,
    on_motor_shaft,
    outer_radius,
)
from gearbox_cad.machines.parallel.box_housing.proportions import counterbore_diameter, proportions
from gearbox_cad.machines.parallel.housing_kind import housing_kind
from gearbox_cad.spec.fields import Section, degrees

T = TypeVar("T", MotorSeat, Adapter)

_KEY_ROOM = 18.0  # beside a hub, for the short arm of its set screw's key
_TURNS = range(0, 90, 15)  # degrees that a round motor may be turned by; a square one, 0 or 45


def seat_radius(design: Design, motor: Motor) -> float:
    """How far the cavity of `design` must reach from its `motor`, to clear the lid's screws."""
    if not on_motor_shaft(design):
        return tube_for(design, motor).diameter / 2
    if motor.tapped:  # it is on the lid by the time that those are driven
        return outer_radius(motor)
    if not proportions(design.spec).sinks_heads:
        return flange_radius(motor)
    return motor.bolt_circle / 2 + motor.thread


def footprint_radius(design: Design, motor: Motor) -> float:
    """How much of the lid of `design` its `motor` covers, or the adapter for that."""
    if on_motor_shaft(design):
        return flange_radius(motor)
    return tube_for(design, motor).diameter / 2


def keep_out(design: Design, motor: Motor) -> float:
    """How far from the axis of the `motor` of `design` the other pockets had better stay."""
    if not on_motor_shaft(design):
        tube = tube_for(design, motor)
        return tube.tie_circle / 2 + tube.tie.thread
    pilot = motor.pilot_diameter / 2 if design.spec.process.polymer else 0.0
    return max(_recess(design, motor) / 2, pilot, _passing(design) / 2)


def _first_hub(design: Design) -> tuple[Hub, float]:
    """That of the gear on the motor, and the diameter over its tips."""
    gear = design.gears_on(design.drivetrain.input)[0]
    if gear.hub is None:
        raise InputError(f"{gear.name} cannot be cut on the motor's shaft. Remove its mounting.")
    return gear.hub, 2 * gear.form.tip_radius


def _passing(design: Design) -> float:
    hub, tips = _first_hub(design)
    round_hub = hub.diameter + 2 * (CLEAR if hub.set_screw else _clearance(design))
    return design.spec.sizes.up(max(round_hub, tips + 2 * CLEAR))


def _clearance(design: Design) -> float:
    spec = design.spec
    return spec.housing.clearance or housing_kind(spec).usual_clearance(design)


def _recess(design: Design, motor: Motor) -> float:
    """For a hub with a set screw, which is tightened there if the motor goes on first."""
    hub, _ = _first_hub(design)
    if not (hub.set_screw and motor.tapped):
        return 0.0
    past_heads = motor.bolt_circle + cap_screw(motor.thread, 0).head_diameter + 2 * CLEAR
    return design.spec.sizes.up(max(hub.diameter + 2 * _KEY_ROOM, past_heads))


def _over_recess(design: Design, motor: Motor) -> float:
    """How far a hub must stay from its recess's floor, to clear the rim of the pilot's hole."""
    hub, _ = _first_hub(design)
    radial = max(motor.pilot_diameter + design.spec.process.bearing_allowance - hub.diameter, 0) / 2
    return math.sqrt(max(_clearance(design) ** 2 - radial**2, 0))


def min_lid(design: Design, motor: Motor, inside: float, for_pockets: float) -> float:
    """The lid of `design` for its `motor`, if its pockets need `for_pockets` from Y = `inside`."""
    spec = design.spec
    rules = proportions(spec)
    under_thread = 0.0 if spec.process.polymer else rules.land + CLEAR
    if not on_motor_shaft(design):
        return max(for_pockets + groove_depth(spec), tie_depth(design, motor) + under_thread)
    in_lid = max(inside - _first_hub(design)[0].start + CLEAR, 0)
    for_pockets += 0.0 if spec.process.polymer else motor.pilot_height + BELOW_PILOT
    if motor.tapped:
        screw, grip = into_motor(motor)
        over_hub = motor.pilot_height
        if _recess(design, motor):
            over_hub = grip + max(_over_recess(design, motor) - CLEAR, 0)
        return max(for_pockets, over_hub + in_lid, grip + screw.head_height)
    screw = into_made_part(spec, motor.thread, motor.flange_thickness)
    in_thread = screw.length - motor.flange_thickness + screw.thread / 2 + under_thread
    return max(for_pockets, in_lid + motor.pilot_height, in_thread)


def seated(
    design: Design, motor: Motor, inside: float, face: float, pockets: Sequence[Pocket]
) -> tuple[MotorSeat, Adapter | None]:
    """For the `motor` of `design`, in a lid from Y = `inside` to `face` with those `pockets`."""
    spec = design.spec
    adapter = None
    if on_motor_shaft(design):
        seat = _direct_seat(design, motor, inside, inside - face)
    else:
        adapter = _as_stated(adapter_for(design, motor, face), spec.housing.adapter)
        seat = adapter_seat(design, motor, adapter, inside - face)
    turns = (0, 45) if motor.square else _TURNS
    choices = [_turned(seat, turn) for turn in turns]
    axis = design.shafts[design.drivetrain.input].axis
    land = proportions(spec).land + CLEAR
    clear = (own for own in choices if wall_to_pockets(own, axis, pockets) >= land)
    seat = next(clear, None) or max(choices, key=lambda own: wall_to_pockets(own, axis, pockets))
    stated = spec.housing.motor_seat
    if stated and stated.angle is not None:
        seat = _turned(seat, math.degrees(stated.angle - seat.angle))
    return _as_stated(seat, stated), adapter


def _turned(seat: MotorSeat, turn: float) -> MotorSeat:
    """By `turn` in degrees about +Y, which takes +X away from +Z."""
    return replace(
        seat,
        angle=degrees(round(math.degrees(seat.angle) + turn, 6)),
        bolt_angle=degrees(round(math.degrees(seat.bolt_angle) - turn, 6) % 360),
    )


def _as_stated(usual: T, table: Section | None) -> T:
    stated: dict[str, Any] = {key: value for key, value in table or () if value is not None}
    for key in stated.keys() & {"screw", "motor_screw"}:
        thread, length = stated[key]
        screw = cap_screw(thread, 0, into_insert=bool(getattr(usual, key).insert))
        stated[key] = replace(screw, length=length)
    return replace(usual, **stated)


def bolt_hole_radius(seat: MotorSeat) -> float:
    """That of what is cut in the lid for each screw of `seat`."""
    screw = seat.screw
    if seat.from_inside:
        return counterbore_diameter(screw) / 2
    return (screw.insert.hole if screw.insert else screw.thread) / 2


def wall_to_pockets(seat: MotorSeat, axis: Axis, pockets: Sequence[Pocket]) -> float:
    """The least between the `pockets` and what is cut for the `seat` round `axis`."""
    circles = [(place, bolt_hole_radius(seat)) for place in seat.places(axis)]
    if seat.opening:
        circles.append((axis.point, max(seat.opening, seat.recess) / 2))
    walls = [
        abs(place - pocket.axis.point) - radius - (pocket.bore + pocket.clearance) / 2
        for place, radius in circles
        for pocket in pockets
    ]
    return min(walls, default=math.inf)


def _direct_seat(design: Design, motor: Motor, inside: float, plate: float) -> MotorSeat:
    spec = design.spec
    pilot = tidy(motor.pilot_diameter + spec.process.bearing_allowance)
    recess = _recess(design, motor)
    if motor.tapped:
        screw, grip = into_motor(motor)
        hole_depth = tidy(plate - grip)
        opening = spec.sizes.up(motor.shaft_diameter + (motor.key.height if motor.key else 0) + 4)
        opening = opening if recess else _passing(design)
    else:
        screw = into_made_part(spec, motor.thread, motor.flange_thickness)
        reached = spec.sizes.up(screw.length - motor.flange_thickness + screw.thread / 2, 0.5)
        hole_depth = plate if screw.insert else reached
        opening = _passing(design)
    is_stepped = not spec.process.polymer and opening <= pilot - 2 * CLEAR
    return MotorSeat(
        angle=degrees(-90),
        pilot=pilot,
        pilot_depth=tidy(motor.pilot_height + BELOW_PILOT) if is_stepped else tidy(plate),
        island=0.0,
        opening=opening if is_stepped else pilot,
        recess=recess,
        recess_depth=hole_depth if recess else 0.0,
        bolt_circle=motor.bolt_circle,
        bolt_count=motor.bolt_count,
        bolt_angle=degrees(90) - motor.bolt_angle,
        screw=screw,
        from_inside=motor.tapped,
        hole_depth=tidy(hole_depth),
    )
