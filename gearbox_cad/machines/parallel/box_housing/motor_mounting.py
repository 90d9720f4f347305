"""What a lid and an adapter share as a motor's mounting: its outline and its screws, in mm."""

import math
from dataclasses import replace

from gearbox_cad.catalog.motors import Motor
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.screws import Screw, cap_screw
from gearbox_cad.design import Design
from gearbox_cad.errors import InputError
from gearbox_cad.machines.parallel.box_housing.proportions import proportions
from gearbox_cad.spec.model import Spec

CLEAR = 1.0  # round whatever turns, and round a screw's head
BELOW_PILOT = 0.5
_FLOOR_OVER_PILOT = 2.0
_ENGAGEMENT = 1.5  # threads
_SHORT_OF_BOTTOM = 0.5  # of a motor's tapped hole


def on_motor_shaft(design: Design) -> bool:
    """Whether the first gear of `design` sits on its motor's own shaft."""
    return design.shafts[design.drivetrain.input].of_motor


def flange_radius(motor: Motor) -> float:
    """That of the circle round the flange of `motor`."""
    return motor.flange_size / (math.sqrt(2) if motor.square else 2)


def outer_radius(motor: Motor) -> float:
    """That of the circle round all of `motor`."""
    return max(flange_radius(motor), motor.body_diameter / 2)


def thread_needed(spec: Spec, screw: Screw) -> float:
    """The length of thread for `screw` in a made part of `spec`."""
    if screw.insert:
        return screw.insert.length
    return max(_ENGAGEMENT, proportions(spec).material.engagement) * screw.thread


def into_made_part(spec: Spec, thread: float, grip: float) -> Screw:
    """A screw of `thread` that passes through `grip`, into a made part of `spec`."""
    screw = spec.process.screw(thread, 0)
    if screw.thread != thread:
        raise InputError(f"motor: no insert is listed for its M{thread:g} screws. Mill the box.")
    beyond = max(thread_needed(spec, screw), _ENGAGEMENT * thread) - _ENGAGEMENT * thread
    return replace(screw, length=cap_screw(thread, grip + beyond).length)


def into_motor(motor: Motor) -> tuple[Screw, float]:
    """A screw into the tapped `motor`, and the thickness that it then clamps."""
    engaged = min(motor.flange_thickness - _SHORT_OF_BOTTOM, _ENGAGEMENT * motor.thread)
    min_grip = max(motor.pilot_height + _FLOOR_OVER_PILOT, 1.3 * motor.thread)
    screw = cap_screw(motor.thread, min_grip + engaged - _ENGAGEMENT * motor.thread)
    return screw, tidy(screw.length - engaged)
