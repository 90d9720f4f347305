"""The screws through the rings, the mounting screws, and the joint to the motor."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from gearbox_cad.catalog.nuts import nut_for
from gearbox_cad.catalog.screws import cap_screw, insert_for, set_screw_holding
from gearbox_cad.design import Check, Motor
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.design import Gearhead
from gearbox_cad.machines.planetary.kinematics import RING
from gearbox_cad.machines.planetary.rating.coupling import coupling_room_checks
from gearbox_cad.machines.planetary.rating.spindles import EndLoad, pull_out
from gearbox_cad.machines.planetary.rating.strength import Rated, joint_checks, stress_checks
from gearbox_cad.machines.planetary.sizes import AdapterSizes
from gearbox_cad.machines.planetary.tables import GearheadSpec
from gearbox_cad.rating.calculation import Calculation, Derived
from gearbox_cad.rating.joints import keys
from gearbox_cad.rating.joints.screws import Fastening, fastening, slip_safety
from gearbox_cad.rating.motors import motor_weight
from gearbox_cad.rating.shafts.statics import GRAVITY
from gearbox_cad.spec.housing import ScrewClass

ROD_BEYOND_NUT = 1.0  # mm
OIL_WAY = 3.0  # mm
MIN_WALL = 0.8  # mm
_SOFT_THREAD = 1.6  # a thread in aluminium needs this much more length than one in iron
_PAST_KEYWAY = 0.4  # mm on a diameter, so that its corners leave no sliver
_UNDER_INSERT = 1.0  # mm, from the motor's shaft
_POLYMER_FRICTION = 0.2  # of a bore on steel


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


def ring_screw_engagement(design: Gearhead) -> float:
    """How far in mm the ring screws of `design` reach into its input housing."""
    body = design.body
    clamped = design.back + body.screw_seat - design.front + body.spigot_height
    above = nut_for(body.screw).height + ROD_BEYOND_NUT if body.rods else 0.0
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


def key_span(motor: Motor) -> float:
    """The length in mm over which the key of `motor` bears, between its round ends."""
    return 0.8 * motor.shaft_length - (motor.key.width if motor.key else 0)


def shaft_joint_torque(spec: GearheadSpec, motor: Motor, set_screw: float) -> Derived:
    """What the coupling of `spec` holds on the shaft of `motor` with a `set_screw`, in N·mm."""
    radius = motor.shaft_diameter / 2
    strength = materials.carrier_material(spec).yield_strength
    if key := motor.key:
        weakest = min(strength, materials.motor_key_steel(spec).yield_strength)
        force = weakest * key.height / 2 * key_span(motor)
        return Derived(force * radius, "The key's crushing, Shigley section 7-7")
    by_point = set_screw_holding(set_screw) * radius
    if spec.polymer is None:
        return Derived(by_point, "The set screw's holding power, Shigley table 7-4")
    push = pull_out(set_screw, strength)
    arm = _POLYMER_FRICTION * radius + (set_screw / 2 if motor.flat else 0.0)
    return Derived(min(push * arm, by_point), "The set screw's push, as its insert holds it")


def shaft_joint_safety(
    spec: GearheadSpec, motor: Motor, set_screw: float, torque: float, thrust: float
) -> float:
    """The factor on `torque` in N·mm and `thrust` in N that a `set_screw` on `motor` holds."""
    turning = torque / shaft_joint_torque(spec, motor, set_screw)
    return 1 / math.hypot(turning, thrust / set_screw_holding(set_screw))


def motor_joint(
    spec: GearheadSpec, motor: Motor, adapter: AdapterSizes, torque: float, thrust: float
) -> Rated:
    """The coupling and the screws of `adapter` on `motor`, under `torque` and `thrust`."""
    lines = Calculation()
    holding = shaft_joint_torque(spec, motor, adapter.set_screw)
    lines.add("Th", holding, "torque that the shaft's joint holds", "N*mm")
    safety = shaft_joint_safety(spec, motor, adapter.set_screw, torque, thrust)
    checks = list(
        joint_checks(spec, "coupling", "motor shaft", safety, keys.min_running_safety(spec))
    )
    outside = adapter.coupling_diameter
    bore = min(motor.shaft_diameter + (2 * motor.key.hub_depth if motor.key else 0), 0.99 * outside)
    stress = math.sqrt(3) * 16 * torque * outside / (math.pi * (outside**4 - bore**4))
    checks += stress_checks(spec, "coupling", "sleeve", stress, materials.upright_material(spec))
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
    parts = ("output_housing",)
    half_pitch = math.pi / body.screw_count
    mount = insert_for(body.mount_thread).hole if design.spec.make.printed else body.mount_thread
    slots = body.mount_circle * math.sin(half_pitch) - head_diameter(body.screw) - mount
    yield Check(
        "gearhead wall", parts, slots / 2, MIN_WALL, "mm", where="beside the mounting holes"
    )
    pilot = design.output.length - body.flange_thickness
    yield Check("gearhead wall", parts, pilot, MIN_WALL, "mm", where="the pilot's height")
    shoulder = design.output.sizes.shoulder
    last = design.sets[-1]
    free = last.carrier.diameter
    if design.spec.make.printed:
        free = 2 * last.gears.center_distance - cap_screw(last.bearing.bore, 0).head_diameter - 1
    yield Check("hub on the carrier", design.rotor_names[-1:], shoulder, free, "mm", upper=True)
    for stage, following in pairwise(design.sets):
        free = stage.carrier.diameter
        if design.spec.make.printed:
            free = (
                2 * stage.gears.center_distance - cap_screw(stage.bearing.bore, 0).head_diameter - 1
            )
        hub = following.joint.hub_diameter
        yield Check(
            "hub on the carrier", (stage.gears.name("carrier"),), hub, free, "mm", upper=True
        )
    parts = (design.input_housing_name,)
    engaged = ring_screw_engagement(design)
    yield Check("screws within their holes", parts, engaged, body.thread_depth, "mm", upper=True)
    if body.plug:
        wall = oil_way_radius(design) - OIL_WAY / 2 - 0.5 - input_bore(design) / 2
        yield Check("gearhead wall", parts, wall, MIN_WALL, "mm", where="inside the oil ways")
        wall = (body.screw_circle * math.sin(half_pitch) - body.plug - body.screw) / 2
        yield Check("gearhead wall", parts, wall, MIN_WALL, "mm", where="beside the plugs")
    if design.motor and design.adapter:
        yield from _motor_room_checks(design.motor, design.adapter)
        yield from coupling_room_checks(design.spec, design.motor, design.adapter)


def _motor_room_checks(motor: Motor, adapter: AdapterSizes) -> Iterator[Check]:
    parts = ("motor_adapter", "motor")
    if motor.tapped:
        engaged = adapter.screw_length - adapter.screw_seat
        yield Check("screws within their holes", parts, engaged, motor.flange_thickness, "mm", True)
    if motor.tapped and adapter.seal:
        head = cap_screw(motor.thread, 0).head_diameter
        wall = (motor.bolt_circle - head - adapter.seal[1]) / 2
        yield Check("gearhead wall", parts, wall, MIN_WALL, "mm", where="beside the seal")


def keyway_reach(motor: Motor, allowance: float) -> float:
    """The diameter in mm that holds a bore for `motor` and any keyway, made wide by `allowance`."""
    bore = motor.shaft_diameter + allowance
    if motor.key is None:
        return bore
    return math.hypot(bore + 2 * motor.key.hub_depth, motor.key.width + allowance) + _PAST_KEYWAY


def set_screw_seat(motor: Motor) -> float:
    """The radius in mm at which a set screw meets the shaft of `motor`, its flat or its key."""
    radius = motor.shaft_diameter / 2
    if motor.key:
        return radius - motor.key.shaft_depth + motor.key.height
    return motor.flat - radius if motor.flat else radius


def set_screw_thread_start(spec: GearheadSpec, motor: Motor) -> float:
    """The radius in mm from which the coupling of `spec` on `motor` is threaded for its screw."""
    if not spec.make.printed:
        return set_screw_seat(motor)
    bore = motor.shaft_diameter + spec.process.bore_allowance
    return max(bore / 2, set_screw_seat(motor)) + _UNDER_INSERT
