"""Where a gearhead's coupling lies on the motor's shaft, in mm from the motor's face."""

from collections.abc import Iterator

from gearbox_cad.catalog.screws import cap_screw
from gearbox_cad.design import Check, Motor
from gearbox_cad.machines.planetary.design import COUPLING_GAP
from gearbox_cad.machines.planetary.sizes import AdapterSizes
from gearbox_cad.machines.planetary.tables import GearheadSpec


def coupling_start(spec: GearheadSpec, motor: Motor, sizes: AdapterSizes) -> float:
    """Past the pilot of `motor`, and past its screws' heads if the coupling reaches over them.

    On a keyed shaft it stays at the pilot, since the key is rated over its whole length.
    """
    past_pilot = motor.pilot_height + COUPLING_GAP
    if motor.keyed or not motor.tapped or _gap_inside_heads(motor, sizes) >= spec.clearance:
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
        gap = max(_gap_inside_heads(motor, sizes), over_heads)
        yield Check("coupling clear of the motor's screws", parts, gap, spec.clearance, "mm")


def _gap_inside_heads(motor: Motor, sizes: AdapterSizes) -> float:
    head = cap_screw(motor.thread, 0).head_diameter
    return (motor.bolt_circle - head - sizes.coupling_diameter) / 2


def _top_of_heads(motor: Motor, sizes: AdapterSizes) -> float:
    return sizes.screw_seat + cap_screw(motor.thread, 0).head_height
