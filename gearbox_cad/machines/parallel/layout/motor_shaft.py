"""A pinion on the motor's own shaft. Sizes are in mm.

No table gives what lies inside a motor. So that the pinion's overhang can be rated, the motor is
taken to have a plain carbon steel shaft in the usual sealed ball bearings.
"""

from dataclasses import replace

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.materials import SHAFT_STEELS
from gearbox_cad.catalog.motors import Motor
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.design import Design, Flat, Gear, Keyseat, Mount
from gearbox_cad.errors import NoDesignError
from gearbox_cad.machines.parallel.layout.frame import Frame
from gearbox_cad.sizing import hubs
from gearbox_cad.sizing.materials import key_material
from gearbox_cad.sizing.shaft import with_shaft
from gearbox_cad.sizing.shaft_outline import BODY, JOURNAL, SHAFT_END, Draft, tidy_length
from gearbox_cad.spec.library import Library
from gearbox_cad.spec.model import Spec

_MOTOR_SERIES = ("62", "63")
_ROTOR_OVER_JOURNAL = 2.0  # what the rotor is as stiff as
_SPAN_OF_BODY = 0.7  # from the mounting face to the far bearing
_KEY_MARGIN = 0.1  # of the shaft's length, at each end of its key
_MIN_SEAT = 1.25  # bores of the hub's length that are on the shaft
_BORE_CHAMFER = 0.4
_END_PLAY = 0.1


def assumed_bearing(motor: Motor) -> Bearing:
    """The smallest sealed ball bearing of the usual series that passes over the `motor`'s end."""
    rows = [
        row
        for row in Library().bearing_range("metric", "sealed")
        if row.kind == "ball"
        and row.designation.startswith(_MOTOR_SERIES)
        and row.bore >= motor.shaft_diameter
    ]
    if not rows:
        raise NoDesignError(f"no listed bearing suits the shaft of the {motor.designation}")
    return min(rows, key=lambda row: (row.bore, row.outside))


def on_motor_shaft(design: Design, motor: Motor, frame: Frame) -> Design:
    """`design` with the shaft of `motor` for its input, whose face is that of the `frame`."""
    spec = design.spec
    index = design.drivetrain.input
    face = frame.front_face
    tip = face + motor.shaft_length
    bearing = assumed_bearing(motor)
    near = face - bearing.width
    far = min(face - _SPAN_OF_BODY * motor.body_length, near - 2 * bearing.width)
    draft = Draft()
    draft.add(far - bearing.width, far, bearing.bore, JOURNAL, bearing.fillet_max)
    draft.add(far, near, _ROTOR_OVER_JOURNAL * bearing.bore, BODY)
    draft.add(near, face, bearing.bore, JOURNAL, bearing.fillet_max)
    draft.add(face, tip, motor.shaft_diameter, SHAFT_END)
    if key := motor.key:
        length = tidy((1 - 2 * _KEY_MARGIN) * motor.shaft_length)
        draft.keyseats.append(Keyseat(tidy((face + tip) / 2), length, key, key_material(spec)))
    if motor.flat:
        depth = tidy(motor.shaft_diameter - motor.flat)
        draft.flats.append(Flat(tidy(tip - motor.flat_length / 2), motor.flat_length, depth))
    mounts = tuple(Mount(bearing, tidy(y - bearing.width / 2)) for y in (far, face))
    steel = spec.catalog.material(SHAFT_STEELS[0])
    member = design.drivetrain.members[index]
    layout = draft.finished(spec.sizes, member, steel, (mounts[0], mounts[1]), _END_PLAY, ())
    gear = _mounted(spec, motor, design.gears_on(index)[0], frame)
    return with_shaft(design, index, replace(layout.shaft, of_motor=True), (gear,))


def _mounted(spec: Spec, motor: Motor, gear: Gear, frame: Frame) -> Gear:
    """A hub of open length reaches towards the motor.

    A printed gear has a set screw, and others are bonded.
    """
    bore = motor.shaft_diameter
    extent = frame.hubs[gear.name]
    has_set_screw = spec.process.plain_rods and not motor.keyed
    if not (gear.stock or hubs.gear_spec(spec, gear).hub_length):
        if has_set_screw:
            length = hubs.set_screw_hub_length(spec, gear, bore)
        else:
            tip = frame.front_face + motor.shaft_length
            length = gear.end - tip + _MIN_SEAT * bore
        if has_set_screw or length > extent[1] - extent[0]:
            extent = (tidy_length(gear.end - spec.sizes.up(length)), gear.end)
    mounted = hubs.mounted(spec, gear, bore, extent, _BORE_CHAMFER, motor.key)
    hub = mounted.hub
    if hub is None or hub.set_screw is None:
        return mounted
    tip = tidy((motor.flat or bore) - bore / 2)
    return replace(mounted, hub=replace(hub, set_screw=replace(hub.set_screw, tip=tip)))
