"""The adapter that a motor bolts onto, and the coupling on its shaft."""

import math

from gearbox_cad.catalog.hardware import seals
from gearbox_cad.catalog.screws import cap_screw, insert_for, insert_threads
from gearbox_cad.design import Motor
from gearbox_cad.machines.planetary.design import (
    COUPLING_GAP,
    TAPERS,
    WEB,
    front_gap,
)
from gearbox_cad.machines.planetary.kinematics import SUN
from gearbox_cad.machines.planetary.layout.carrier import screw_length, socket_depth, up
from gearbox_cad.machines.planetary.layout.core import METAL_WALL, Core, engagement
from gearbox_cad.machines.planetary.rating.carrier import HEAD_SINK
from gearbox_cad.machines.planetary.rating.coupling import (
    keyway_reach,
    set_screw_seat,
    set_screw_start,
    shaft_joint_safety,
)
from gearbox_cad.machines.planetary.rating.joints import MIN_SEAT, hole_for
from gearbox_cad.machines.planetary.rating.strength import min_joint_safety
from gearbox_cad.machines.planetary.sizes import AdapterSizes, Choices
from gearbox_cad.rating.joints.keys import min_running_safety

_SET_SCREW_LENGTHS = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0, 20.0, 25.0)
_MIN_MOTOR_SEAT = 3.0


def coupling_choices(core: Core, motor: Motor) -> Choices[AdapterSizes]:
    """The first choices for the adapter of `core` on `motor`: set screw, coupling and seal."""
    spec = core.spec
    printed = spec.make.printed
    choose = Choices(AdapterSizes, spec.gearhead.adapter)
    first = core.stages[0].gears
    needed = min_joint_safety(spec, min_running_safety(spec))
    thrust = core.torques[0] * abs(first.forms[SUN].twist) if first.has_thrust else 0.0
    widest = motor.key.width if motor.key else motor.shaft_diameter
    threads = [size for size in insert_threads() if size <= max(widest, 3)]
    holding = (
        size
        for size in threads
        if shaft_joint_safety(spec, motor, size, core.torques[0], thrust) >= needed
    )
    thread = choose("set_screw", next(holding, threads[-1]))
    seat = set_screw_seat(motor)
    bore = max(motor.shaft_diameter / 2, seat)
    if printed:
        insert = insert_for(thread)
        radius = math.hypot(bore + 1 + insert.length, insert.hole / 2)
    else:
        radius = max(math.hypot(seat + thread, thread / 2), bore + 0.15 * motor.shaft_diameter + 1)
    diameter = up(max(2 * radius, core.stages[0].joint.hub_diameter))
    seal: tuple[float, ...] = ()
    if not printed:
        listed = next((own for own in seals() if own.shaft >= diameter), seals()[-1])
        diameter = listed.shaft
        seal = (listed.shaft, listed.outside, listed.width)
    choose("seal", seal)
    diameter = choose("coupling_diameter", diameter)
    room = math.sqrt(max(diameter**2 - thread**2, 0)) / 2 - seat
    lengths = [length for length in _SET_SCREW_LENGTHS if length <= room]
    choose("set_screw_length", max(lengths, default=_SET_SCREW_LENGTHS[0]))
    return choose


def adapter_of(
    core: Core,
    motor: Motor,
    choose: Choices[AdapterSizes],
    body: tuple[float, float],
    washer: float,
) -> AdapterSizes:
    """The adapter of `core` on `motor`, from what `choose` has so far.

    `body` is the rings' diameter, and the length that has it. `washer` is the thrust washer's
    thickness.
    """
    spec = core.spec
    printed = spec.make.printed
    chosen = choose.done()
    diameter, at_rings = body
    wall = spec.process.min_wall or METAL_WALL
    screw = cap_screw(motor.thread, 0)
    if motor.tapped:
        engaged = min(motor.flange_thickness - 0.5, 2 * motor.thread)
        min_seat = max(_MIN_MOTOR_SEAT, motor.thread, motor.pilot_height + 1)
        length = choose("screw_length", screw_length(motor.thread, min_seat + engaged))
        thickness = choose("screw_seat", max(length - engaged, MIN_SEAT * motor.thread))
        hole = screw.head_diameter + 2 * HEAD_SINK
    else:
        engaged = engagement(spec, motor.thread, soft=True)
        length = choose(
            "screw_length", screw_length(motor.thread, motor.flange_thickness + engaged)
        )
        thickness = choose("screw_seat", max(length - motor.flange_thickness, 0) + 1) + wall
        hole = hole_for(spec, motor.thread)
    flange = up(max(motor.bolt_circle + hole + 2 * wall, motor.pilot_diameter + 4 * wall), 1.0)
    flange = choose("flange_diameter", flange if flange > diameter else diameter)
    thickness = choose("flange_thickness", max(thickness, motor.pilot_height + 2 * wall))
    pilot = motor.pilot_diameter + spec.process.bearing_allowance
    cavity = chosen.coupling_diameter + 2 * spec.clearance
    cavity = choose("cavity", pilot if printed and cavity < pilot < cavity + 6 else cavity)
    seal = chosen.seal[2] if chosen.seal else 0.0
    start = set_screw_start(spec, motor, choose.done())
    width = hole_for(spec, chosen.set_screw)
    position = choose("set_screw_position", up(max(start + width, 0.3 * motor.shaft_length + 2)))
    stage = core.stages[0]
    floor = socket_depth(spec, stage) - front_gap(spec, washer)
    taper = TAPERS[spec.make.process]
    widest = keyway_reach(motor, allowance=0.0)
    narrowing = taper * (widest - stage.joint.across_flats + 3) if printed else 0.0
    lengths = (
        motor.shaft_length + COUPLING_GAP + WEB + max(narrowing, 0) + max(floor, 0),
        thickness + (flange - diameter) / 2 + at_rings + 1,
        motor.pilot_height + 1 + taper * max(pilot - cavity, 0) + seal + wall,
        position + width + 1 + seal + wall,
    )
    choose("length", up(max(lengths)))
    return choose.done()
