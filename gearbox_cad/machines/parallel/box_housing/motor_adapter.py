"""The adapter between a motor and the lid: a tube round a coupling. Sizes are in mm."""

import math
from typing import NamedTuple

from gearbox_cad.catalog.bought import Coupling
from gearbox_cad.catalog.motors import Motor
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.screws import Screw, cap_screw, cap_screw_threads
from gearbox_cad.design import Design, Hub
from gearbox_cad.design.axis import FRONT
from gearbox_cad.design.motor_seat import Adapter, MotorSeat
from gearbox_cad.errors import InputError
from gearbox_cad.machines.parallel.box_housing.motor_mounting import (
    BELOW_PILOT,
    CLEAR,
    flange_radius,
    into_made_part,
    into_motor,
    thread_needed,
)
from gearbox_cad.machines.parallel.box_housing.proportions import counterbore_diameter, proportions
from gearbox_cad.rating.duty import peak_load_factor
from gearbox_cad.rating.joints.screws import fastening, screw_circle_safety
from gearbox_cad.rating.motors import motor_weight
from gearbox_cad.spec.fields import degrees
from gearbox_cad.spec.model import Spec

_TIES = 4  # the long screws through an adapter
_TIE_OF_COUPLING = 0.08  # their least thread, over its diameter
_MIN_TIE = 4.0
_MAX_TIE = 16.0
_SPIGOT = 2.0  # the length of an adapter's
_SPIGOT_WALL = 3.0
_WINDOW = 8.0
# Between the hubs of a jaw coupling: this share of its diameter, and the next figure more.
_SPIDER_OF_COUPLING = 0.22
_SPIDER = 7.0
# Long screws come in coarse steps, and an adapter's length is not yet known to within these.
_LENGTH_ERRORS = range(-5, 10)


class Tube(NamedTuple):
    """An adapter's section. Its screws, the ties, lie `under_motor` or else outside its flange."""

    bore: float
    tie_circle: float
    diameter: float
    tie: Screw
    under_motor: bool


def input_coupling(design: Design) -> tuple[Coupling, Hub]:
    """The coupling between the motor of `design` and its input shaft, and its hub on that shaft."""
    for item in design.shafts[design.drivetrain.input].carried:
        if item.coupling and item.hub:
            return item.coupling, item.hub
    raise InputError("motor: the input shaft needs a coupling. Give it one as its load.")


def tube_for(design: Design, motor: Motor) -> Tube:
    """That of `design`, with the thinnest ties that hold `motor`. If none do, the rating fails."""
    process = design.spec.process
    _, hub = input_coupling(design)
    usual = process.screw(max(_TIE_OF_COUPLING * hub.diameter, _MIN_TIE), 0)
    threads = (thread for thread in cap_screw_threads() if usual.thread <= thread <= _MAX_TIE)
    tubes = (_tube_with(design, motor, process.screw(thread, 0)) for thread in threads)
    holding = (tube for tube in tubes if _ties_hold(design, motor, tube))
    return next(holding, None) or _tube_with(design, motor, usual)


def _ties_hold(design: Design, motor: Motor, tube: Tube) -> bool:
    """The adapter is not yet sized, so it is taken to be as long as it can be."""
    spec = design.spec
    _, hub = input_coupling(design)
    length = 2 * hub.length + _spider(hub) + motor.shaft_length
    weight = motor_weight(motor)
    torque = peak_load_factor(spec) * design.torque(design.drivetrain.input)
    safety = screw_circle_safety(
        fastening(tube.tie, spec.housing.screw_class or "8.8", spec.process.polymer),
        _TIES,
        tube.tie_circle,
        moment=weight * (length + motor.body_length / 2),
        shear=2 * torque / tube.tie_circle + weight,
    )
    return safety >= spec.safety.peak


def _spider(hub: Hub) -> float:
    return _SPIDER_OF_COUPLING * hub.diameter + _SPIDER


def _tube_with(design: Design, motor: Motor, tie: Screw) -> Tube:
    spec = design.spec
    up = spec.sizes.up
    rules = proportions(spec)
    _, hub = input_coupling(design)
    hole = max(tie.clearance_hole, tie.insert.hole if tie.insert else 0.0)
    bearing = design.shafts[design.drivetrain.input].bearings[FRONT].bearing
    spigot = 2 * _SPIGOT_WALL if rules.spigot_height else 0.0

    def tube(bore: float, min_circle: float, *, under_motor: bool) -> Tube:
        circle = up(
            max(max(bore + spigot, bearing.outside + 1) + 2 * rules.land + hole, min_circle)
        )
        outside = up(circle + max(tie.clearance_hole + 2 * rules.land, tie.head_diameter) + CLEAR)
        return Tube(bore, circle, outside, tie, under_motor)

    bore = up(max(hub.diameter + 4 * CLEAR, bearing.outside + spigot))
    slim = tube(bore, 0.0, under_motor=True)
    head = cap_screw(motor.thread, 0).head_diameter
    in_pilot = slim.tie_circle + counterbore_diameter(tie) + 2 * rules.land <= motor.pilot_diameter
    past_tube = motor.bolt_circle - head - 2 * CLEAR >= slim.diameter
    if rules.sinks_heads and in_pilot and past_tube:
        return slim
    is_usual = motor.square and motor.bolt_count == _TIES and motor.bolt_angle == degrees(45)
    flange = motor.flange_size if is_usual else 2 * flange_radius(motor)
    if not motor.square:  # the key for the long screws passes its body too
        flange = max(flange, motor.body_diameter)
    bore = max(bore, up(motor.bolt_circle + head + 2 * CLEAR))
    return tube(bore, flange + tie.head_diameter + 2 * CLEAR, under_motor=False)


def adapter_for(design: Design, motor: Motor, face: float) -> Adapter:
    """For the `motor` of `design`, on a lid whose outside is at Y = `face`."""
    spec = design.spec
    up = spec.sizes.up
    rules = proportions(spec)
    tube = tube_for(design, motor)
    _, hub = input_coupling(design)
    if motor.tapped:
        screw, thickness = into_motor(motor)
    else:
        screw = into_made_part(spec, motor.thread, motor.flange_thickness)
        thickness = up(max(screw.length - motor.flange_thickness, thread_needed(spec, screw)))
    pilot_depth = tidy(motor.pilot_height + BELOW_PILOT) if tube.under_motor else thickness
    if tube.under_motor:
        thickness = thickness if motor.tapped else max(thickness, up(pilot_depth + rules.min_floor))
        hub_start = motor.pilot_height + CLEAR
        plate = up(motor.bolt_circle + screw.head_diameter + 4 * rules.land)
    else:
        hub_start = thickness + (screw.head_height if motor.tapped else 0.0) + CLEAR
        plate = tube.diameter
        opening = min(motor.pilot_diameter, motor.bolt_circle - screw.head_diameter)
        is_short = motor.shaft_length - hub_start < motor.shaft_diameter
        if is_short and hub.diameter + 2 * CLEAR <= opening:  # the hub reaches into the plate
            hub_start = motor.pilot_height + CLEAR
    hub_start = tidy(max(hub_start, motor.shaft_length - hub.length))
    return Adapter(
        length=up(face - hub.start + _spider(hub) + hub_start + hub.length, spec.sizes.step / 2),
        diameter=tube.diameter,
        bore=tube.bore,
        spigot_length=up(_SPIGOT, spec.sizes.step / 2) if rules.spigot_height else 0.0,
        plate_diameter=plate,
        plate_thickness=thickness,
        pilot_depth=pilot_depth,
        counterbore=up(pilot_depth + tube.tie.head_height + BELOW_PILOT) if tube.under_motor else 0,
        motor_screw=screw,
        hub_start=hub_start,
        window=0.0 if tube.under_motor else _WINDOW,
    )


def adapter_seat(design: Design, motor: Motor, adapter: Adapter, plate: float) -> MotorSeat:
    """For that `adapter` of the `motor` of `design`, in a lid as thick as `plate`."""
    spec = design.spec
    tube = tube_for(design, motor)
    grip = adapter.length - adapter.counterbore
    screw = into_made_part(spec, tube.tie.thread, grip)
    reached = spec.sizes.up(screw.length - grip + screw.thread / 2, spec.sizes.step / 2)
    has_groove = bool(adapter.spigot_length)
    return MotorSeat(
        angle=degrees(-90),
        pilot=tidy(adapter.bore + 2 * _SPIGOT_WALL) if has_groove else 0.0,
        pilot_depth=tidy(adapter.spigot_length + BELOW_PILOT) if has_groove else 0.0,
        island=tidy(adapter.bore - 2 * CLEAR) if has_groove else 0.0,
        opening=0.0,
        recess=0.0,
        recess_depth=0.0,
        bolt_circle=tube.tie_circle,
        bolt_count=_TIES,
        bolt_angle=degrees(90) - motor.bolt_angle + math.pi / motor.bolt_count,
        screw=screw,
        from_inside=False,
        hole_depth=tidy(plate) if screw.insert else reached,
    )


def groove_depth(spec: Spec) -> float:
    """That of the groove for an adapter's spigot in the lid of `spec`; zero if it has none."""
    return _SPIGOT + BELOW_PILOT if proportions(spec).spigot_height else 0.0


def tie_depth(design: Design, motor: Motor) -> float:
    """The most that the holes for the ties of the adapter of `motor` may need of the lid."""
    tie = tube_for(design, motor).tie
    about = adapter_for(design, motor, input_coupling(design)[1].end).length
    grips = (about + error for error in _LENGTH_ERRORS)
    reach = max(into_made_part(design.spec, tie.thread, grip).length - grip for grip in grips)
    return reach + tie.thread / 2
