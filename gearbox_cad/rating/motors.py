"""What a motor can do to the machine that it drives."""

import math
from collections.abc import Iterator

from gearbox_cad.catalog.motors import Motor, assumed_keys, motors
from gearbox_cad.design import Design
from gearbox_cad.rating.duty import peak_load_factor
from gearbox_cad.rating.shafts.statics import GRAVITY

# Of a motor's envelope, in kg/mm³: our own figures, on the heavy side.
_INDUCTION_DENSITY = 4e-6
_STEPPER_DENSITY = 4.5e-6


def motor_weight(motor: Motor) -> float:
    """An estimate in N, from the envelope of `motor`. A square one is taken to be a stepper."""
    if motor.square:
        return GRAVITY * _STEPPER_DENSITY * motor.flange_size**2 * motor.body_length
    return GRAVITY * _INDUCTION_DENSITY * math.pi / 4 * motor.body_diameter**2 * motor.body_length


def stall_notices(design: Design, capacity: float | None = None) -> Iterator[str]:
    """Says so if the motor of `design` can give more than the machine stands, or too little.

    Args:
        design: With or without a motor.
        capacity: The input torque in N·mm at which the first part gives way, if it is known.
    """
    motor = design.motor
    if motor is None:
        return
    if not motor.stall_torque:
        yield "The motor's stall torque is not known. State motor.stall_torque to have it compared"
        return
    running = design.spec.duty.input_torque(design.ratio)
    peak = peak_load_factor(design.spec) * running
    stall = f"The motor's stall torque of {motor.stall_torque / 1e3:.3g} N·m"
    at_output = f"{motor.stall_torque * design.ratio / 1e3:.3g} N·m at the output"
    remedy = (
        f"Limit the motor to {peak / 1e3:.3g} N·m, "
        f"or set duty.peak_factor = {motor.stall_torque / running:.3g}"
    )
    if capacity is not None and motor.stall_torque > capacity:
        limit = f"{capacity * design.ratio / 1e3:.3g} N·m"
        yield f"{stall} would break the gearbox: it is {at_output}, which stands {limit}. {remedy}"
    elif motor.stall_torque > peak:
        yield f"{stall} is {at_output}, above the peak that is rated, and may break it. {remedy}"
    elif motor.stall_torque < running:
        yield f"{stall} is less than the {running / 1e3:.3g} N·m that the duty takes from it"


def unverified_of_motor(design: Design) -> Iterator[str]:
    """The figures of the motor of `design` that no source gives, as sentences."""
    motor = design.motor
    if motor is None:
        return
    yield "The motor's weight, estimated from its size"
    if not motor.frame:
        return
    listed = motors()[motor.frame]
    keys = [key for key in assumed_keys(motor.frame) if getattr(motor, key) == getattr(listed, key)]
    assumed = f"; assumed are its {', '.join(keys)}" if keys else ""
    yield f"The {motor.frame} motor's sizes and stall torque, which differ by maker{assumed}"
