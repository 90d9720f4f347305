"""What surrounds the stages: the rings' outside and screws, and both end housings."""

import cmath
import math
from collections.abc import Iterator

from gearbox_cad.catalog.hardware import plug
from gearbox_cad.catalog.screws import cap_screw, cap_screw_threads, insert_threads
from gearbox_cad.design import Check, Motor
from gearbox_cad.machines.planetary.design import (
    Gearhead,
    RoundHousing,
    front_gap,
    places_of,
)
from gearbox_cad.machines.planetary.kinematics import RING
from gearbox_cad.machines.planetary.layout.adapter import adapter_of, coupling_choices
from gearbox_cad.machines.planetary.layout.carrier import down, screw_length, up
from gearbox_cad.machines.planetary.layout.core import METAL_WALL, Core, engagement
from gearbox_cad.machines.planetary.layout.spindles import seal_bore
from gearbox_cad.machines.planetary.rating import joints
from gearbox_cad.machines.planetary.rating.carrier import HEAD_SINK
from gearbox_cad.machines.planetary.rating.joints import hole_for
from gearbox_cad.machines.planetary.rating.meshes import FULL_RING_RIM
from gearbox_cad.machines.planetary.rating.room import room_checks
from gearbox_cad.machines.planetary.sizes import AdapterSizes, BodySizes, Choices

_SCREW_COUNTS = (4, 8, 12, 16, 20, 24)
_USUAL_MAX_COUNT = 12
_MIN_SCREW = 0.035  # of the ring's root diameter
_MAX_SLENDERNESS = 24.0  # lengths over diameters, of a cap screw that is kept in stock
_SPIGOT_HEIGHT = 2.0
_MIN_PILOT = 3.0  # of the nose, beyond the mounting face
_PLUG_OF_RING = 0.1  # of its root diameter
_THRUST_WASHER = 1.5


def gearhead_of(core: Core) -> Gearhead:
    """The gearhead round that `core`, with the fewest and smallest screws that hold."""
    tried: list[tuple[bool, float, int, Gearhead]] = []
    for thread, count in _ring_screws(core):
        design, has_room = _with_screws(core, thread, count)
        margin = min(check.margin for check in _joints(core, design))
        if has_room and margin >= 1:
            return design
        tried.append((has_room, margin, len(tried), design))
    return max(tried)[-1]


def _joints(core: Core, design: Gearhead) -> Iterator[Check]:
    at_input = core.input.rating.load if core.input else joints.motor_load(core.motor)
    at_output = core.output.rating.on_housing(core.output.spindle)
    yield from joints.rate_body(design, core.torques[1], at_input, at_output).checks


def _ring_screws(core: Core) -> Iterator[tuple[float, int]]:
    choose = Choices(BodySizes, core.spec.gearhead.body)
    printed = core.spec.make.printed
    root = 2 * max(stage.gears.forms[RING].root_radius for stage in core.stages)
    listed = insert_threads() if printed else cap_screw_threads()
    threads = [size for size in listed if printed or size >= _MIN_SCREW * root] or listed[-1:]
    for thread in choose.options("screw", threads):
        most = _SCREW_COUNTS[-1] if thread == threads[-1] else _USUAL_MAX_COUNT
        for count in choose.options("screw_count", [n for n in _SCREW_COUNTS if n <= most]):
            yield thread, count


def _with_screws(core: Core, thread: float, count: int) -> tuple[Gearhead, bool]:
    """The gearhead with `count` ring screws of `thread`, and whether there is room for them."""
    spec = core.spec
    printed = spec.make.printed
    choose = Choices(BodySizes, spec.gearhead.body)
    choose("screw", thread)
    choose("screw_count", count)
    choose("screw_class", "8.8" if printed else "10.9")
    needs_washer = any(stage.gears.has_thrust for stage in core.stages[1:])
    washer = choose("thrust_washer", _THRUST_WASHER if needs_washer else 0.0)
    coupling = coupling_choices(core, core.motor) if core.motor else None
    diameter, circle = _rim(core, choose, coupling)
    engaged = engagement(spec, thread, soft=core.motor is not None)
    depth = choose("thread_depth", engaged + 1)
    height = choose("spigot_height", 0.0 if printed else _SPIGOT_HEIGHT)
    port = plug(choose("plug", 0.0 if printed else plug(_PLUG_OF_RING * circle).body.thread))
    for_plug = 0.0 if printed else port.body.head_diameter + 2 * METAL_WALL
    flange = max(depth + METAL_WALL, for_plug) + height
    if core.input:
        flange = min(flange, core.input.spindle.length)
    flange = choose("input_flange", flange)
    adapter = None
    if core.motor and coupling:
        adapter = adapter_of(core, core.motor, coupling, (diameter, flange), washer)
    front = adapter.length if adapter else core.input.spindle.length if core.input else 0.0
    back = places_of(spec, core.stages, front + front_gap(spec, washer))[-1].end + spec.clearance
    _output_flange(core, choose, back - front + height + engaged)
    body = choose.done()
    output = core.output
    end = back + output.spindle.length
    if output.flange:
        end = back + output.spindle.shoulder + output.flange.thickness
    housing = RoundHousing(
        wall=round((diameter - body.spigot) / 2, 6),
        clearance=spec.clearance,
        inside=(front, back),
        outside=(0.0, back + output.spindle.length),
        diameter=max(body.flange_diameter, adapter.flange_diameter if adapter else 0.0),
        end=end,
        screw_class=body.screw_class,
    )
    design = Gearhead(
        spec=spec,
        stages=(),
        shafts=(),
        housing=housing,
        motor=core.motor,
        sets=core.stages,
        body=body,
        output=output.spindle,
        flange=output.flange,
        input=core.input.spindle if core.input else None,
        adapter=adapter,
    )
    return design, all(check.passed for check in room_checks(design))


def _rim(
    core: Core, choose: Choices[BodySizes], coupling: Choices[AdapterSizes] | None
) -> tuple[float, float]:
    """Chooses the spigot and the screws' holes. Gives the rings' diameter, and the screws'."""
    spec = core.spec
    printed = spec.make.printed
    chosen = choose.done()
    screw = cap_screw(chosen.screw, 0)
    rings = [stage.gears.forms[RING] for stage in core.stages]
    root = 2 * max(ring.root_radius for ring in rings)
    wall = spec.process.min_wall or METAL_WALL
    spigot = root
    bore = 0.0
    if not printed:
        if core.input:
            bore = seal_bore(core.input.spindle.sizes.seal, core.input.spindle.bearing)
        elif coupling:
            bore = max(coupling.done().seal[1:2], default=0.0)
        spigot = up(max(root, bore, core.output.spindle.bearing.outside) + 2 * wall, 1.0)
    spigot = choose("spigot", spigot)
    snug = chosen.screw + spec.process.bore_allowance
    hole = choose("screw_hole", snug if printed else screw.clearance_hole)
    head = joints.head_diameter(chosen.screw)
    circle = up(
        max(
            spigot + hole + 2 * (wall if printed else 1), core.output.spindle.sizes.nose + head + 1
        ),
        0.1,
    )
    if core.input:
        circle = max(
            circle, core.input.spindle.bearing.outside + hole_for(spec, chosen.screw) + 2 * wall
        )
    while core.motor and _meets_motor_screws(core.motor, circle, chosen.screw_count, head):
        circle += 1
    circle = choose("screw_circle", circle)
    full_rim = max(2 * (ring.root_radius + FULL_RING_RIM * ring.module + hole) for ring in rings)
    diameter = max(
        circle + hole + 2 * wall, full_rim, core.input.spindle.sizes.nose if core.input else 0
    )
    if not printed:  # a plug's thread must end outside the bore
        diameter = max(diameter, bore + 2 * (plug(_PLUG_OF_RING * circle).body.length + 4))
    motor = core.motor
    if motor and motor.tapped and not printed:
        # A counterbore that reached from the spigot to the outside would let the oil out.
        counterbore = cap_screw(motor.thread, 0).head_diameter + 2 * HEAD_SINK
        if motor.bolt_circle - counterbore < diameter + 1:
            diameter = max(diameter, motor.bolt_circle + counterbore + 2 * wall)
    return choose("diameter", up(diameter)), circle


def _meets_motor_screws(motor: Motor, circle: float, count: int, width: float) -> bool:
    """Whether a ring screw on `circle` comes within `width` of one that goes into `motor`."""
    if not motor.tapped:
        return False
    head = cap_screw(motor.thread, 0).head_diameter
    ties = [cmath.rect(circle / 2, math.pi * (2 * n + 1) / count) for n in range(count)]
    gaps = (abs(tie - complex(*place)) for tie in ties for place in motor.bolt_places)
    return min(gaps) < (width + head) / 2


def _output_flange(core: Core, choose: Choices[BodySizes], below_seat: float) -> None:
    """`below_seat` is the length of a ring screw from the output housing's inner face."""
    spec = core.spec
    chosen = choose.done()
    screw = cap_screw(chosen.screw, 0)
    spindle = core.output.spindle
    wall = spec.process.min_wall or METAL_WALL
    mount = choose("mount_thread", chosen.screw)
    hole = hole_for(spec, mount)
    depth = choose("mount_depth", engagement(spec, mount, soft=False))
    inner = spindle.sizes.nose + max(hole + 2 * wall, 2 * mount + 1)
    diameter = choose("flange_diameter", max(chosen.diameter, up(inner + hole + 2 * wall + 1, 1.0)))
    choose("mount_circle", down(diameter - hole - 2 * wall, 1.0))
    seat = max(chosen.screw, 4.0)
    listed = screw_length(chosen.screw, below_seat + seat)
    sunk = screw.head_height + HEAD_SINK
    fits = seat <= listed - below_seat <= spindle.length - _MIN_PILOT - sunk
    rods = choose("rods", not (fits and listed <= _MAX_SLENDERNESS * chosen.screw))
    if rods:
        sunk = joints.nut_end(chosen.screw) + HEAD_SINK
        seat = choose("screw_seat", seat)
        choose("screw_length", below_seat + seat + sunk - HEAD_SINK)
    else:
        left = choose("screw_length", listed) - below_seat
        seat = choose("screw_seat", max(left, joints.MIN_SEAT * chosen.screw))
    choose("flange_thickness", up(max(seat + sunk, depth + wall)))
