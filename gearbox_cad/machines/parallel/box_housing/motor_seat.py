"""The motor's seat in the lid, and the adapter round a coupling. Sizes are in mm."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from gearbox_cad.catalog.bought import Coupling
from gearbox_cad.catalog.motors import Motor
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.screws import Screw, cap_screw, cap_screw_threads
from gearbox_cad.design import Axis, Design, Hub
from gearbox_cad.design.axis import FRONT
from gearbox_cad.design.box_housing import Pocket
from gearbox_cad.design.motor_seat import Adapter, MotorSeat
from gearbox_cad.errors import InputError
from gearbox_cad.machines.parallel.box_housing.proportions import counterbore_diameter, proportions
from gearbox_cad.machines.parallel.housing_kind import housing_kind
from gearbox_cad.rating.duty import peak_load_factor
from gearbox_cad.rating.joints.screws import fastening, screw_circle_safety
from gearbox_cad.rating.motors import motor_weight
from gearbox_cad.spec.fields import Section, degrees
from gearbox_cad.spec.model import Spec

T = TypeVar("T", MotorSeat, Adapter)

_TIES = 4  # the long screws through an adapter
_TIE_OF_COUPLING = 0.08  # their least thread, over its diameter
_MIN_TIE = 4.0
_MAX_TIE = 16.0
_CLEAR = 1.0  # round whatever turns, and round a screw's head
_BELOW_PILOT = 0.5
_FLOOR_OVER_PILOT = 2.0
_KEY_ROOM = 18.0  # beside a hub, for the short arm of its set screw's key
_SPIGOT = 2.0  # the length of an adapter's
_SPIGOT_WALL = 3.0
_ENGAGEMENT = 1.5  # threads
_SHORT_OF_BOTTOM = 0.5  # of a motor's tapped hole
_WINDOW = 8.0
# Between the hubs of a jaw coupling: this share of its diameter, and the next figure more.
_SPIDER_OF_COUPLING = 0.22
_SPIDER = 7.0
# Long screws come in coarse steps, and an adapter's length is not yet known to within these.
_LENGTH_ERRORS = range(-5, 10)
_TURNS = range(0, 90, 15)  # degrees that a round motor may be turned by; a square one, 0 or 45


class _Tube(NamedTuple):
    """An adapter's section. Its screws, the ties, lie `under_motor` or else outside its flange."""

    bore: float
    tie_circle: float
    diameter: float
    tie: Screw
    under_motor: bool


def on_motor_shaft(design: Design) -> bool:
    """Whether the first gear of `design` sits on its motor's own shaft."""
    return design.shafts[design.drivetrain.input].of_motor


def input_coupling(design: Design) -> tuple[Coupling, Hub]:
    """The coupling between the motor of `design` and its input shaft, and its hub on that shaft."""
    for item in design.shafts[design.drivetrain.input].carried:
        if item.coupling and item.hub:
            return item.coupling, item.hub
    raise InputError("motor: the input shaft needs a coupling. Give it one as its load.")


def flange_radius(motor: Motor) -> float:
    """That of the circle round the flange of `motor`."""
    return motor.flange_size / (math.sqrt(2) if motor.square else 2)


def outer_radius(motor: Motor) -> float:
    """That of the circle round all of `motor`."""
    return max(flange_radius(motor), motor.body_diameter / 2)


def seat_radius(design: Design, motor: Motor) -> float:
    """How far the cavity of `design` must reach from its `motor`, to clear the lid's screws."""
    if not on_motor_shaft(design):
        return _tube(design, motor).diameter / 2
    if motor.tapped:  # it is on the lid by the time that those are driven
        return outer_radius(motor)
    if not proportions(design.spec).sinks_heads:
        return flange_radius(motor)
    return motor.bolt_circle / 2 + motor.thread


def footprint_radius(design: Design, motor: Motor) -> float:
    """How much of the lid of `design` its `motor` covers, or the adapter for that."""
    if on_motor_shaft(design):
        return flange_radius(motor)
    return _tube(design, motor).diameter / 2


def keep_out(design: Design, motor: Motor) -> float:
    """How far from the axis of the `motor` of `design` the other pockets had better stay."""
    if not on_motor_shaft(design):
        tube = _tube(design, motor)
        return tube.tie_circle / 2 + tube.tie.thread
    pilot = motor.pilot_diameter / 2 if design.spec.process.polymer else 0.0
    return max(_recess(design, motor) / 2, pilot, _passing(design) / 2)


def _engaged(spec: Spec, screw: Screw) -> float:
    if screw.insert:
        return screw.insert.length
    return max(_ENGAGEMENT, proportions(spec).material.engagement) * screw.thread


def _into_made_part(spec: Spec, thread: float, grip: float) -> Screw:
    screw = spec.process.screw(thread, 0)
    if screw.thread != thread:
        raise InputError(f"motor: no insert is listed for its M{thread:g} screws. Mill the box.")
    beyond = max(_engaged(spec, screw), _ENGAGEMENT * thread) - _ENGAGEMENT * thread
    return replace(screw, length=cap_screw(thread, grip + beyond).length)


def _into_motor(motor: Motor) -> tuple[Screw, float]:
    """A screw into the tapped `motor`, and the thickness that it then clamps."""
    engaged = min(motor.flange_thickness - _SHORT_OF_BOTTOM, _ENGAGEMENT * motor.thread)
    min_grip = max(motor.pilot_height + _FLOOR_OVER_PILOT, 1.3 * motor.thread)
    screw = cap_screw(motor.thread, min_grip + engaged - _ENGAGEMENT * motor.thread)
    return screw, tidy(screw.length - engaged)


def _first_hub(design: Design) -> tuple[Hub, float]:
    """That of the gear on the motor, and the diameter over its tips."""
    gear = design.gears_on(design.drivetrain.input)[0]
    if gear.hub is None:
        raise InputError(f"{gear.name} cannot be cut on the motor's shaft. Remove its mounting.")
    return gear.hub, 2 * gear.form.tip_radius


def _passing(design: Design) -> float:
    hub, tips = _first_hub(design)
    round_hub = hub.diameter + 2 * (_CLEAR if hub.set_screw else _clearance(design))
    return design.spec.sizes.up(max(round_hub, tips + 2 * _CLEAR))


def _clearance(design: Design) -> float:
    spec = design.spec
    return spec.housing.clearance or housing_kind(spec).usual_clearance(design)


def _recess(design: Design, motor: Motor) -> float:
    """For a hub with a set screw, which is tightened there if the motor goes on first."""
    hub, _ = _first_hub(design)
    if not (hub.set_screw and motor.tapped):
        return 0.0
    past_heads = motor.bolt_circle + cap_screw(motor.thread, 0).head_diameter + 2 * _CLEAR
    return design.spec.sizes.up(max(hub.diameter + 2 * _KEY_ROOM, past_heads))


def _over_recess(design: Design, motor: Motor) -> float:
    """How far a hub must stay from its recess's floor, to clear the rim of the pilot's hole."""
    hub, _ = _first_hub(design)
    radial = max(motor.pilot_diameter + design.spec.process.bearing_allowance - hub.diameter, 0) / 2
    return math.sqrt(max(_clearance(design) ** 2 - radial**2, 0))


def _tube(design: Design, motor: Motor) -> _Tube:
    """With the thinnest ties that hold the motor. If none does, the rating says so."""
    process = design.spec.process
    _, hub = input_coupling(design)
    usual = process.screw(max(_TIE_OF_COUPLING * hub.diameter, _MIN_TIE), 0)
    threads = (thread for thread in cap_screw_threads() if usual.thread <= thread <= _MAX_TIE)
    tubes = (_tube_with(design, motor, process.screw(thread, 0)) for thread in threads)
    holding = (tube for tube in tubes if _ties_hold(design, motor, tube))
    return next(holding, None) or _tube_with(design, motor, usual)


def _ties_hold(design: Design, motor: Motor, tube: _Tube) -> bool:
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


def _tube_with(design: Design, motor: Motor, tie: Screw) -> _Tube:
    spec = design.spec
    up = spec.sizes.up
    rules = proportions(spec)
    _, hub = input_coupling(design)
    hole = max(tie.clearance_hole, tie.insert.hole if tie.insert else 0.0)
    bearing = design.shafts[design.drivetrain.input].bearings[FRONT].bearing
    spigot = 2 * _SPIGOT_WALL if rules.spigot_height else 0.0

    def tube(bore: float, min_circle: float, *, under_motor: bool) -> _Tube:
        circle = up(
            max(max(bore + spigot, bearing.outside + 1) + 2 * rules.land + hole, min_circle)
        )
        outside = up(circle + max(tie.clearance_hole + 2 * rules.land, tie.head_diameter) + _CLEAR)
        return _Tube(bore, circle, outside, tie, under_motor)

    bore = up(max(hub.diameter + 4 * _CLEAR, bearing.outside + spigot))
    slim = tube(bore, 0.0, under_motor=True)
    head = cap_screw(motor.thread, 0).head_diameter
    in_pilot = slim.tie_circle + counterbore_diameter(tie) + 2 * rules.land <= motor.pilot_diameter
    past_tube = motor.bolt_circle - head - 2 * _CLEAR >= slim.diameter
    if rules.sinks_heads and in_pilot and past_tube:
        return slim
    is_usual = motor.square and motor.bolt_count == _TIES and motor.bolt_angle == degrees(45)
    flange = motor.flange_size if is_usual else 2 * flange_radius(motor)
    if not motor.square:  # the key for the long screws passes its body too
        flange = max(flange, motor.body_diameter)
    bore = max(bore, up(motor.bolt_circle + head + 2 * _CLEAR))
    return tube(bore, flange + tie.head_diameter + 2 * _CLEAR, under_motor=False)


def min_lid(design: Design, motor: Motor, inside: float, for_pockets: float) -> float:
    """The lid of `design` for its `motor`, if its pockets need `for_pockets` from Y = `inside`."""
    spec = design.spec
    rules = proportions(spec)
    under_thread = 0.0 if spec.process.polymer else rules.land + _CLEAR
    if not on_motor_shaft(design):
        tie = _tube(design, motor).tie
        groove = _SPIGOT + _BELOW_PILOT if rules.spigot_height else 0.0
        about = _adapter(design, motor, input_coupling(design)[1].end).length
        grips = (about + error for error in _LENGTH_ERRORS)
        reach = max(_into_made_part(spec, tie.thread, grip).length - grip for grip in grips)
        return max(for_pockets + groove, reach + tie.thread / 2 + under_thread)
    in_lid = max(inside - _first_hub(design)[0].start + _CLEAR, 0)
    for_pockets += 0.0 if spec.process.polymer else motor.pilot_height + _BELOW_PILOT
    if motor.tapped:
        screw, grip = _into_motor(motor)
        over_hub = motor.pilot_height
        if _recess(design, motor):
            over_hub = grip + max(_over_recess(design, motor) - _CLEAR, 0)
        return max(for_pockets, over_hub + in_lid, grip + screw.head_height)
    screw = _into_made_part(spec, motor.thread, motor.flange_thickness)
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
        adapter = _as_stated(_adapter(design, motor, face), spec.housing.adapter)
        seat = _adapter_seat(design, motor, adapter, inside - face)
    turns = (0, 45) if motor.square else _TURNS
    choices = [_turned(seat, turn) for turn in turns]
    axis = design.shafts[design.drivetrain.input].axis
    land = proportions(spec).land + _CLEAR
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
        screw, grip = _into_motor(motor)
        hole_depth = tidy(plate - grip)
        opening = spec.sizes.up(motor.shaft_diameter + (motor.key.height if motor.key else 0) + 4)
        opening = opening if recess else _passing(design)
    else:
        screw = _into_made_part(spec, motor.thread, motor.flange_thickness)
        reached = spec.sizes.up(screw.length - motor.flange_thickness + screw.thread / 2, 0.5)
        hole_depth = plate if screw.insert else reached
        opening = _passing(design)
    is_stepped = not spec.process.polymer and opening <= pilot - 2 * _CLEAR
    return MotorSeat(
        angle=degrees(-90),
        pilot=pilot,
        pilot_depth=tidy(motor.pilot_height + _BELOW_PILOT) if is_stepped else tidy(plate),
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


def _adapter(design: Design, motor: Motor, face: float) -> Adapter:
    spec = design.spec
    up = spec.sizes.up
    rules = proportions(spec)
    tube = _tube(design, motor)
    _, hub = input_coupling(design)
    if motor.tapped:
        screw, thickness = _into_motor(motor)
    else:
        screw = _into_made_part(spec, motor.thread, motor.flange_thickness)
        thickness = up(max(screw.length - motor.flange_thickness, _engaged(spec, screw)))
    pilot_depth = tidy(motor.pilot_height + _BELOW_PILOT) if tube.under_motor else thickness
    if tube.under_motor:
        thickness = thickness if motor.tapped else max(thickness, up(pilot_depth + rules.min_floor))
        hub_start = motor.pilot_height + _CLEAR
        plate = up(motor.bolt_circle + screw.head_diameter + 4 * rules.land)
    else:
        hub_start = thickness + (screw.head_height if motor.tapped else 0.0) + _CLEAR
        plate = tube.diameter
        opening = min(motor.pilot_diameter, motor.bolt_circle - screw.head_diameter)
        is_short = motor.shaft_length - hub_start < motor.shaft_diameter
        if is_short and hub.diameter + 2 * _CLEAR <= opening:  # the hub reaches into the plate
            hub_start = motor.pilot_height + _CLEAR
    hub_start = tidy(max(hub_start, motor.shaft_length - hub.length))
    return Adapter(
        length=up(face - hub.start + _spider(hub) + hub_start + hub.length, spec.sizes.step / 2),
        diameter=tube.diameter,
        bore=tube.bore,
        spigot_length=up(_SPIGOT, spec.sizes.step / 2) if rules.spigot_height else 0.0,
        plate_diameter=plate,
        plate_thickness=thickness,
        pilot_depth=pilot_depth,
        counterbore=up(pilot_depth + tube.tie.head_height + _BELOW_PILOT)
        if tube.under_motor
        else 0,
        motor_screw=screw,
        hub_start=hub_start,
        window=0.0 if tube.under_motor else _WINDOW,
    )


def _adapter_seat(design: Design, motor: Motor, adapter: Adapter, plate: float) -> MotorSeat:
    spec = design.spec
    tube = _tube(design, motor)
    grip = adapter.length - adapter.counterbore
    screw = _into_made_part(spec, tube.tie.thread, grip)
    reached = spec.sizes.up(screw.length - grip + screw.thread / 2, spec.sizes.step / 2)
    has_groove = bool(adapter.spigot_length)
    return MotorSeat(
        angle=degrees(-90),
        pilot=tidy(adapter.bore + 2 * _SPIGOT_WALL) if has_groove else 0.0,
        pilot_depth=tidy(adapter.spigot_length + _BELOW_PILOT) if has_groove else 0.0,
        island=tidy(adapter.bore - 2 * _CLEAR) if has_groove else 0.0,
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
