"""Whether a motor fits its seat, and its screws and its joint hold. Sizes are in mm and N."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gearbox_cad.catalog.motors import Motor
from gearbox_cad.catalog.screws import Screw
from gearbox_cad.design import Check, Design, Gear, Hub
from gearbox_cad.design.axis import BACK, FRONT
from gearbox_cad.design.box_housing import BODY, LID, BoxHousing
from gearbox_cad.design.motor_seat import ADAPTER, MOTOR, MotorSeat
from gearbox_cad.machines.parallel.box_housing.motor_adapter import input_coupling
from gearbox_cad.machines.parallel.box_housing.motor_mounting import (
    flange_radius,
    on_motor_shaft,
    outer_radius,
)
from gearbox_cad.machines.parallel.box_housing.motor_seat import wall_to_pockets
from gearbox_cad.machines.parallel.box_housing.proportions import proportions
from gearbox_cad.rating.duty import load_senses, peak_load_factor
from gearbox_cad.rating.joints.housing_loads import BearingForce, HousingCase, ScrewedJoint
from gearbox_cad.rating.joints.keys import min_key_safety
from gearbox_cad.rating.joints.screws import Fastening, fastening, screw_circle_safety
from gearbox_cad.rating.motors import motor_weight
from gearbox_cad.rating.shafts.mounting import SAME_SIZE
from gearbox_cad.rating.shafts.shaft import load_cases


class Bond(NamedTuple):
    """An `adhesive`, and the lasting shear `strength` in MPa that it is rated at."""

    adhesive: str
    strength: float


# Our own figures.
_BOND_ON_STEEL = Bond("anaerobic retaining compound", strength=10.0)
_BOND_ON_POLYMER = Bond("epoxy", strength=2.0)
_MIN_GAP = 0.5  # round the pinion, as it goes in


def motor_face(housing: BoxHousing) -> float:
    """The Y of the mounting face of the motor of `housing`."""
    return housing.outside[FRONT] - (housing.adapter.length if housing.adapter else 0.0)


def with_motor(
    design: Design, housing: BoxHousing, cases: Sequence[HousingCase]
) -> Sequence[HousingCase]:
    """The `cases` of `design`, with the weight and the torque of any motor on the `housing`."""
    motor = design.motor
    if motor is None:
        return cases
    index = design.drivetrain.input
    x, z = design.shafts[index].axis
    y = motor_face(housing)
    weight = (0.0, 0.0, -motor_weight(motor))
    hanging = BearingForce(index, FRONT, (x, y - motor.body_length / 2, z), weight)
    peak = peak_load_factor(design.spec) * design.operating_point.external_torques[index]
    found = []
    for case, sense in zip(cases, load_senses(design.spec.duty), strict=True):
        # The stator pushes back, as a couple of forces 1 mm apart.
        couple = [
            BearingForce(index, FRONT, (x + side / 2, y, z), (0.0, 0.0, side * sense * peak))
            for side in (-1, 1)
        ]
        in_lid = [
            load._replace(side=FRONT) if design.shafts[load.shaft].of_motor else load
            for load in case
        ]
        found.append([*in_lid, hanging, *couple])
    return found


def motor_joints(design: Design, housing: BoxHousing) -> Iterator[ScrewedJoint]:
    """The screws of the motor of `design`, and of any adapter, on `housing`."""
    motor = design.motor
    seat = housing.motor_seat
    if motor is None or seat is None:
        return
    adapter = housing.adapter
    screw = adapter.motor_screw if adapter else seat.screw
    if not motor.tapped:
        grip = motor.flange_thickness
    else:
        grip = adapter.plate_thickness if adapter else housing.plate(FRONT) - seat.hole_depth
    yield ScrewedJoint(MOTOR, motor.bolt_count, _fastening(design, housing, screw, grip))
    if adapter:
        each = _fastening(design, housing, seat.screw, adapter.length - adapter.counterbore)
        yield ScrewedJoint(ADAPTER, seat.bolt_count, each)


def _fastening(design: Design, housing: BoxHousing, screw: Screw, grip: float) -> Fastening:
    """A motor's own threads are taken to be in aluminium too."""
    engaged = (screw.length - grip) / max(housing.material.engagement, 2)
    return fastening(screw, housing.screw_class, design.spec.process.polymer, engaged=engaged)


def motor_checks(design: Design, housing: BoxHousing) -> Iterator[Check]:
    """The seat, the screws and the shaft's joint of any motor of `design`, on `housing`."""
    motor = design.motor
    seat = housing.motor_seat
    if motor is None or seat is None:
        return
    shaft = design.shafts[design.drivetrain.input]
    land = proportions(design.spec).land
    wall = wall_to_pockets(seat, shaft.axis, housing.pockets_in(FRONT))
    if not (seat.from_inside or housing.is_printed):
        wall = min(wall, housing.plate(FRONT) - seat.hole_depth)
    if seat.recess:
        wall = min(wall, housing.plate(FRONT) - seat.recess_depth)
    yield Check("wall beside the motor's seat", (LID,), wall, land, "mm")
    if housing.support.is_underneath:
        over_base = shaft.z - housing.outer_z[0] - outer_radius(motor)
        yield Check("motor over the base", (MOTOR,), over_base, 0.0, "mm")
    covered = housing.adapter.diameter / 2 if housing.adapter else flange_radius(motor)
    for other in design.shafts:
        if other.hollow:
            pocket = next(own for own in housing.pockets_in(FRONT) if own.shaft == other.name)
            radius = pocket.seal.outside / 2 if pocket.seal else pocket.hole / 2
            gap = shaft.axis.distance_to(other.axis) - covered - radius
            yield Check("motor beside the output", (MOTOR, other.name), gap, 0.0, "mm")
    yield from _screw_checks(design, housing, motor, seat)
    if housing.adapter:
        circle = seat.bolt_circle
        across = min(circle - housing.adapter.bore, housing.adapter.diameter - circle)
        wall = (across - seat.screw.clearance_hole) / 2
        yield Check("wall beside the adapter's screws", (ADAPTER,), wall, land, "mm")
        coupling, _ = input_coupling(design)
        diameter = motor.shaft_diameter
        yield Check(
            "coupling largest bore", (MOTOR,), diameter, coupling.bore_max, "mm", upper=True
        )
        engaged = motor.shaft_length - housing.adapter.hub_start
        yield Check("hub on the motor's shaft", (MOTOR,), engaged, diameter, "mm")
    else:
        yield _pilot_check(design, motor, seat)
        yield from _pinion_checks(design, housing, motor, seat)


def _screw_checks(
    design: Design, housing: BoxHousing, motor: Motor, seat: MotorSeat
) -> Iterator[Check]:
    """Against the motor's weight, its torque, and any tooth force. Pilots earn no credit."""
    index = design.drivetrain.input
    peak = peak_load_factor(design.spec)
    weight = motor_weight(motor)
    face = motor_face(housing)
    force = 0.0
    thrust = 0.0
    bending = 0.0
    if design.shafts[index].of_motor:
        teeth = [case.applied[0] for case in load_cases(design, index)]
        force = peak * max(abs(load.force) for load in teeth)
        thrust = peak * max(abs(load.thrust) for load in teeth)
        bending = force * (teeth[0].position - face) + peak * max(abs(own.couple) for own in teeth)
    planes = ((motor.bolt_circle, face), (seat.bolt_circle, housing.outside[FRONT]))
    for joint, (circle, y) in zip(motor_joints(design, housing), planes, strict=False):
        moment = weight * (y - face + motor.body_length / 2) + bending
        shear = 2 * peak * design.torque(index) / circle + weight + force
        safety = screw_circle_safety(
            joint.fastening, joint.count, circle, moment=moment, shear=shear, thrust=thrust
        )
        yield Check("motor's screws", (joint.name,), safety, design.spec.safety.peak)


def pinion_adhesives(design: Design) -> Iterator[str]:
    """What holds the pinion of `design`, if it is on the motor's shaft and has no set screw."""
    if not on_motor_shaft(design):
        return
    gear = design.gears_on(design.drivetrain.input)[0]
    if bond := bond_of(gear):
        strength = f"{bond.strength:g} MPa of lasting shear"
        yield f"{bond.adhesive}, for {gear.name} on the motor's shaft; {strength}"


def bond_of(pinion: Gear) -> Bond | None:
    """What holds that `pinion` on a motor's shaft. None if a set screw does."""
    if pinion.hub is None or pinion.hub.set_screw:
        return None
    return _BOND_ON_POLYMER if pinion.material.polymer else _BOND_ON_STEEL


def _pilot_check(design: Design, motor: Motor, seat: MotorSeat) -> Check:
    """The pilot alone places the first pinion, which may stand off its axis by half the play."""
    stage = design.stages[0]
    bore = max(seat.pilot, seat.opening) - design.spec.process.bearing_allowance
    play = bore - motor.pilot_diameter
    limit = stage.backlash / math.tan(stage.pinion.form.pressure_angle)
    return Check("play of the motor's pilot", (MOTOR, LID), play, limit, "mm", upper=True)


def _gap_to_lid(housing: BoxHousing, seat: MotorSeat, hub: Hub) -> float:
    """From the `hub` on the motor's shaft to the nearest rim of the `seat`."""
    inner = housing.inside[FRONT]
    rims = ((inner, max(seat.recess, seat.opening)), (inner - seat.recess_depth, seat.opening))
    return min(
        math.hypot(max(hub.start - y, 0), max(diameter - hub.diameter, 0) / 2)
        for y, diameter in rims
    )


def _pinion_checks(
    design: Design, housing: BoxHousing, motor: Motor, seat: MotorSeat
) -> Iterator[Check]:
    index = design.drivetrain.input
    shaft = design.shafts[index]
    gear = design.gears_on(index)[0]
    hub = gear.hub
    if hub is None:
        return
    parts = (gear.name, MOTOR)
    error = abs(shaft.bearings[BACK].end - housing.outside[FRONT])
    yield Check("motor on the lid", (MOTOR, LID), error, SAME_SIZE, "mm", upper=True)
    engaged = min(hub.end, shaft.end) - hub.start
    needed = max(gear.position - hub.start, hub.bore)
    yield Check("hub on the motor's shaft", parts, engaged, needed, "mm")
    # It goes in along its axis, past the bearings and through the lid.
    radius = max(gear.form.tip_radius, hub.diameter / 2 if hub.set_screw else 0.0)
    pockets = housing.pockets_in(FRONT)
    gaps = [shaft.axis.distance_to(own.axis) - own.bore / 2 - radius for own in pockets]
    if not seat.from_inside:
        gaps.append(seat.opening / 2 - radius)
    elif seat.recess:
        gaps.append((seat.bolt_circle - seat.screw.head_diameter - hub.diameter) / 2)
    yield Check("room for the motor's pinion", parts, min(gaps), _MIN_GAP, "mm")
    in_lid = _gap_to_lid(housing, seat, hub)
    yield Check("room for the motor's hub", (gear.name, LID), in_lid, housing.clearance, "mm")
    past_tip = housing.inside[BACK] - shaft.end
    yield Check("room for the motor's shaft", (MOTOR, BODY), past_tip, housing.clearance, "mm")
    if screw := hub.set_screw:
        reach = shaft.end - screw.position - screw.insert.thread / 2
        if motor.flat:
            reach = min(reach, motor.flat_length - reach - screw.insert.thread)
        yield Check("set screw on the motor's shaft", parts, reach, 0.0, "mm")
    if bond := bond_of(gear):
        thrust = max(abs(case.applied[0].thrust) for case in load_cases(design, index))
        turning = 0.0 if hub.key else 2 * design.torque(index) / hub.bore
        load = math.hypot(thrust, turning) * max(peak_load_factor(design.spec), 1)
        safety = bond.strength * math.pi * hub.bore * max(engaged, 0) / load if load else math.inf
        yield Check("bond on the motor's shaft", parts, safety, min_key_safety(design.spec))
