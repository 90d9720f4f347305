"""A gearhead's coupling on the motor's shaft. Places along it are in mm from the motor's face."""

import math
from collections.abc import Iterator

from gearbox_cad.catalog.screws import cap_screw, set_screw_holding
from gearbox_cad.design import Check, Motor
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.design import COUPLING_GAP
from gearbox_cad.machines.planetary.rating.spindles import pull_out
from gearbox_cad.machines.planetary.rating.strength import joint_checks, stress_checks
from gearbox_cad.machines.planetary.sizes import AdapterSizes
from gearbox_cad.machines.planetary.tables import GearheadSpec
from gearbox_cad.rating.calculation import Derived
from gearbox_cad.rating.joints import keys

_PAST_KEYWAY = 0.4  # mm on a diameter, so that its corners leave no sliver
_UNDER_INSERT = 1.0  # mm, from the motor's shaft
_POLYMER_FRICTION = 0.2  # of a bore on steel


def coupling_start(spec: GearheadSpec, motor: Motor, sizes: AdapterSizes) -> float:
    """Past the pilot of `motor`, and past its screws' heads if the coupling reaches over them.

    On a keyed shaft it stays at the pilot, since the key is rated over its whole length.
    """
    past_pilot = motor.pilot_height + COUPLING_GAP
    if motor.keyed or not motor.tapped:
        return past_pilot
    if gap_inside_heads(motor, sizes.coupling_diameter) >= spec.clearance:
        return past_pilot
    return max(past_pilot, _top_of_heads(motor, sizes) + spec.clearance)


def set_screw_start(spec: GearheadSpec, motor: Motor, sizes: AdapterSizes) -> float:
    """Where the coupling with those `sizes` has begun, and any flat of `motor` too."""
    flat_start = motor.shaft_length - motor.flat_length if motor.flat else 0.0
    return max(coupling_start(spec, motor, sizes), flat_start)


def coupling_room_checks(spec: GearheadSpec, motor: Motor, sizes: AdapterSizes) -> Iterator[Check]:
    """Whether its set screw bears on the shaft of `motor`, and it clears the motor's screws."""
    parts = ("coupling", "motor")
    position = sizes.set_screw_position
    to_an_end = min(position - set_screw_start(spec, motor, sizes), motor.shaft_length - position)
    yield Check("coupling's set screw on the shaft", parts, to_an_end, sizes.set_screw / 2, "mm")
    if motor.tapped:
        over_heads = coupling_start(spec, motor, sizes) - _top_of_heads(motor, sizes)
        gap = max(gap_inside_heads(motor, sizes.coupling_diameter), over_heads)
        yield Check("coupling clear of the motor's screws", parts, gap, spec.clearance, "mm")


def gap_inside_heads(motor: Motor, diameter: float) -> float:
    """In mm, from the heads of the screws of `motor` to a circle of `diameter` round its shaft."""
    head = cap_screw(motor.thread, 0).head_diameter
    return (motor.bolt_circle - head - diameter) / 2


def _top_of_heads(motor: Motor, sizes: AdapterSizes) -> float:
    return sizes.screw_seat + cap_screw(motor.thread, 0).head_height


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


def coupling_checks(
    spec: GearheadSpec, motor: Motor, sizes: AdapterSizes, torque: float, thrust: float
) -> Iterator[Check]:
    """Its grip on the shaft of `motor` and its sleeve, under `torque` in N·mm and `thrust` in N."""
    safety = shaft_joint_safety(spec, motor, sizes.set_screw, torque, thrust)
    yield from joint_checks(spec, "coupling", "motor shaft", safety, keys.min_running_safety(spec))
    outside = sizes.coupling_diameter
    bore = min(motor.shaft_diameter + (2 * motor.key.hub_depth if motor.key else 0), 0.99 * outside)
    stress = math.sqrt(3) * 16 * torque * outside / (math.pi * (outside**4 - bore**4))
    yield from stress_checks(spec, "coupling", "sleeve", stress, materials.upright_material(spec))
