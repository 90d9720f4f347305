"""The screws through the rings, the mounting screws, and the joint to the motor."""

import math
from dataclasses import replace

from gearbox_cad.catalog.nuts import nut_for
from gearbox_cad.catalog.screws import cap_screw, insert_for, insert_threads
from gearbox_cad.design import Motor
from gearbox_cad.errors import InputError
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.design import (
    Gearhead,
)
from gearbox_cad.machines.planetary.rating.coupling import coupling_checks, shaft_joint_torque
from gearbox_cad.machines.planetary.rating.spindles import EndLoad, pull_out
from gearbox_cad.machines.planetary.rating.strength import Rated, joint_checks
from gearbox_cad.machines.planetary.sizes import AdapterSizes
from gearbox_cad.machines.planetary.tables import GearheadSpec
from gearbox_cad.rating.calculation import Calculation, Derived
from gearbox_cad.rating.joints.screws import Fastening, fastening, slip_safety
from gearbox_cad.rating.motors import motor_weight
from gearbox_cad.rating.shafts.statics import GRAVITY
from gearbox_cad.spec.housing import ScrewClass

MIN_SEAT = 0.5  # threads, of material under a screw's head; our own figure
_ROD_BEYOND_NUT = 1.0  # mm
_SOFT_THREAD = 1.6  # a thread in aluminium needs this much more length than one in iron


def tightened(
    spec: GearheadSpec,
    thread: float,
    screw_class: ScrewClass,
    engaged: float,
    *,
    soft: bool = False,
) -> Fastening:
    """A screw of `spec` with that `thread` and `screw_class`, `engaged` by so many mm.

    A `soft` thread is in aluminium.
    """
    screw = cap_screw(thread, 0, into_insert=spec.make.printed)
    length = engaged / _SOFT_THREAD if soft else engaged
    return fastening(screw, screw_class, spec.polymer, engaged=length)


def motor_load(motor: Motor | None) -> EndLoad:
    """The weight of `motor`, with its moment about its own face."""
    if motor is None:
        return EndLoad()
    weight = motor_weight(motor)
    return EndLoad(weight, weight * motor.body_length / 2)


def head_diameter(thread: float) -> float:
    """The recess in mm for the head or the nut of a ring screw of `thread`."""
    widest = max(cap_screw(thread, 0).head_diameter, nut_for(thread).across_corners)
    return math.ceil(2 * widest + 1) / 2


def nut_end(thread: float) -> float:
    """How far in mm a rod of `thread` stands over its seat, with its nut."""
    return nut_for(thread).height + _ROD_BEYOND_NUT


def ring_screw_engagement(design: Gearhead) -> float:
    """How far in mm the ring screws of `design` reach into its input housing."""
    body = design.body
    clamped = design.back + body.screw_seat - design.front + body.spigot_height
    above = nut_end(body.screw) if body.rods else 0.0
    return body.screw_length - clamped - above


def body_screws(design: Gearhead) -> tuple[Fastening, Fastening]:
    """The ring screws of `design`, and the user's in its mounting flange."""
    spec = design.spec
    body = design.body
    engaged = ring_screw_engagement(design)
    ties = tightened(spec, body.screw, body.screw_class, engaged, soft=design.motor is not None)
    mounts = tightened(spec, body.mount_thread, body.screw_class, body.mount_depth)
    return replace(ties, screw=replace(ties.screw, length=body.screw_length)), mounts


def circle_safety(
    spec: GearheadSpec,
    screws: Fastening,
    pattern: tuple[int, float],
    torque: float,
    load: EndLoad,
    seat: float,
) -> float:
    """The factor on `torque` in N·mm and `load` that a circle of `screws` holds.

    Metal holds the torque by friction, and a side load on its spigot. A polymer creeps, so there
    the screws bear on their holes.

    Args:
        spec: The design file.
        screws: As they are tightened.
        pattern: Their number, and the diameter of their circle in mm.
        torque: Through the joint.
        load: With its moment at the joint.
        seat: The shortest length in mm over which a screw bears on its hole.
    """
    count, circle = pattern
    shear = 2 * torque / circle
    pull = 4 * load.moment / circle + load.axial
    if spec.polymer is None:
        return slip_safety(count * screws.clamp, pull, shear)
    shear += load.radial
    strength = spec.polymer.yield_strength
    thread = screws.screw.thread
    in_bearing = shear / (strength * thread * seat)
    return count / max(in_bearing, pull / pull_out(thread, strength))


def rate_body(design: Gearhead, torque: float, on_input: EndLoad, on_output: EndLoad) -> Rated:
    """The ring screws and the mounting screws of `design`, which hangs on the latter.

    Args:
        design: The gearhead.
        torque: The output's, in N·mm. The rings' is a little less.
        on_input: The motor's weight or the input's load, with its moment at y = 0.
        on_output: With its moment at the output housing.
    """
    spec = design.spec
    body = design.body
    volume = math.pi / 4 * body.diameter**2 * design.back
    weight = GRAVITY * materials.housing_material(spec).density * volume
    moment = on_input.moment + (on_input.radial + weight / 2) * design.back
    on_rings = EndLoad(on_input.radial + weight, moment, on_input.axial)
    loads = (on_rings, on_rings.plus(on_output))
    ties, mounts = body_screws(design)
    count = body.screw_count
    of_ties = circle_safety(
        spec, ties, (count, body.screw_circle), torque, loads[0], body.screw_seat
    )
    pattern = (count, body.mount_circle)
    of_mounts = circle_safety(spec, mounts, pattern, torque, loads[1], body.mount_depth)
    lines = Calculation()
    source = "Bearing on the holes" if spec.polymer else "Friction, after VDI 2230"
    lines.add("Fr", Derived(ties.clamp, "VDI 2230"), "least clamp of a ring screw", "N")
    lines.add("nr", Derived(of_ties, source), "the ring screws hold this times the stated load")
    lines.add("Fm", Derived(mounts.clamp, "VDI 2230"), "least clamp of a mounting screw", "N")
    lines.add("nm", Derived(of_mounts, source), "the mounting screws hold this times that load")
    min_running = spec.safety.key_factor
    checks = (
        *joint_checks(spec, "output_housing", "ring screws", of_ties, min_running),
        *joint_checks(spec, "output_housing", "mounting screws", of_mounts, min_running),
    )
    return Rated(checks, (("Ring screws and mounting screws", lines),))


def motor_joint(
    spec: GearheadSpec, motor: Motor, adapter: AdapterSizes, torque: float, thrust: float
) -> Rated:
    """The coupling and the screws of `adapter` on `motor`, under `torque` and `thrust`."""
    lines = Calculation()
    holding = shaft_joint_torque(spec, motor, adapter.set_screw)
    lines.add("Th", holding, "torque that the shaft's joint holds", "N*mm")
    checks = list(coupling_checks(spec, motor, adapter, torque, thrust))
    screws = motor_screws(spec, motor, adapter)
    pattern = (motor.bolt_count, motor.bolt_circle)
    safety = circle_safety(spec, screws, pattern, torque, motor_load(motor), adapter.screw_seat)
    lines.add(
        "ns", Derived(safety, "As the ring screws"), "the motor's screws hold this times that"
    )
    checks += joint_checks(spec, "motor_adapter", "motor screws", safety, spec.safety.key_factor)
    return Rated(tuple(checks), (("The motor's joint", lines),))


def motor_screws(spec: GearheadSpec, motor: Motor, adapter: AdapterSizes) -> Fastening:
    """Those that hold `motor` to `adapter` of `spec`. Both are taken to be of aluminium."""
    engaged = adapter.screw_length - motor_screw_grip(motor, adapter)
    own = tightened(spec, motor.thread, "8.8", engaged, soft=True)
    return replace(own, screw=replace(own.screw, length=adapter.screw_length))


def motor_screw_grip(motor: Motor, adapter: AdapterSizes) -> float:
    """What the screws between `motor` and `adapter` pass through before their threads, in mm."""
    return adapter.screw_seat if motor.tapped else motor.flange_thickness


def hole_for(spec: GearheadSpec, thread: float) -> float:
    """The diameter of a hole for `thread` in a part of `spec`, or that of its insert."""
    if not spec.make.printed:
        return thread
    if thread not in insert_threads():
        raise InputError(f"No heat-set insert is listed for M{thread:g}. Use M8 or smaller screws.")
    return insert_for(thread).hole
