"""The motor on the lid: its seat, its adapter, its screws, and the order in which they go on."""

import cmath
from collections.abc import Iterator
from dataclasses import replace

import cadquery as cq

from gearbox_cad.assembly.hardware import screwed
from gearbox_cad.assembly.model import Instance, Model, Part, Placement, Store
from gearbox_cad.assembly.motion import along_y
from gearbox_cad.assembly.motors import motor_part
from gearbox_cad.assembly.order import Move, move_of
from gearbox_cad.catalog.motors import Motor
from gearbox_cad.design import Axis, Design
from gearbox_cad.design.axis import FRONT
from gearbox_cad.design.box_housing import LID, BoxHousing
from gearbox_cad.design.motor_seat import ADAPTER, MOTOR, MOTOR_HUB, Adapter, MotorSeat
from gearbox_cad.design.shafts import TOUCH
from gearbox_cad.machines.parallel.box_housing.motor_adapter import input_coupling
from gearbox_cad.machines.parallel.box_housing.motor_checks import bond_of, motor_face
from gearbox_cad.machines.parallel.box_housing.motor_seat import bolt_hole_radius
from gearbox_cad.machines.parallel.box_housing.proportions import counterbore_diameter
from gearbox_cad.parts import kernel
from gearbox_cad.parts.gears import envelope_solid
from gearbox_cad.parts.kernel import rod
from gearbox_cad.parts.printed_holes import pointed_hole

INPUT_AXIS = Axis(0.0)


def seat_tools(housing: BoxHousing, seat: MotorSeat, drilled: bool) -> Iterator[cq.Solid]:
    """What is cut in the lid of `housing` for the `seat`; the screws' holes only if `drilled`."""
    face = housing.outside[FRONT]
    inner = housing.inside[FRONT]

    def hole(diameter: float, place: complex, start: float, end: float) -> cq.Solid:
        return rod(diameter, (place.real, start, place.imag), (place.real, end, place.imag))

    if seat.island:
        groove = kernel.tube(seat.island, seat.pilot, 0, seat.pilot_depth, LID)
        yield groove.moved(along_y(INPUT_AXIS, face))
    elif seat.pilot and seat.pilot != seat.opening:
        yield hole(seat.pilot, 0j, face, face + seat.pilot_depth)
    if seat.opening:
        yield hole(seat.opening, 0j, face, inner)
    if seat.recess:
        yield hole(seat.recess, 0j, inner - seat.recess_depth, inner)
    for place in seat.places(INPUT_AXIS) if drilled else ():
        if not seat.from_inside:
            yield hole(2 * bolt_hole_radius(seat), place, face, face + seat.hole_depth)
            continue
        yield hole(seat.screw.clearance_hole, place, face, inner)
        if not seat.recess:
            yield hole(counterbore_diameter(seat.screw), place, inner - seat.hole_depth, inner)


def tie_places(seat: MotorSeat) -> list[complex]:
    """The screws of `seat`, as x + i y in the frame of the motor and its adapter."""
    return [place.conjugate() * cmath.exp(-1j * seat.angle) for place in seat.places(INPUT_AXIS)]


def window_place(adapter: Adapter, motor: Motor) -> float:
    """From the face of `motor` to the window of `adapter`, which is over its key or flat, in mm."""
    middle = (adapter.hub_start + motor.shaft_length) / 2
    return round(max(middle, adapter.plate_thickness + adapter.window / 2 + 1), 1)


def adapter_solid(adapter: Adapter, seat: MotorSeat, motor: Motor, allowance: float) -> cq.Solid:
    """The `adapter` on `seat`, from z = 0 at the `motor`. `allowance` widens its pilot."""
    pilot = (motor.pilot_diameter + allowance) / 2
    bore = adapter.bore / 2
    tube = adapter.diameter / 2
    plate = adapter.plate_diameter / 2
    thickness = adapter.plate_thickness
    length = adapter.length
    profile = [(pilot, 0.0), (plate, 0.0)]
    if plate != tube:
        profile += [(plate, thickness), (tube, thickness)]
    profile.append((tube, length))
    if adapter.spigot_length:
        end = length + adapter.spigot_length
        profile += [(seat.pilot / 2, length), (seat.pilot / 2, end), (bore, end)]
    else:
        profile.append((bore, length))
    profile += [(bore, adapter.pilot_depth), (pilot, adapter.pilot_depth)]
    screw = adapter.motor_screw
    in_plate = screw.insert.hole if screw.insert else screw.thread
    diameter = screw.clearance_hole if motor.tapped else in_plate
    tools = [rod(diameter, (x, y, 0), (x, y, thickness)) for x, y in motor.bolt_places]
    ties = tie_places(seat)
    for x, y in ((place.real, place.imag) for place in ties):
        tools.append(rod(seat.screw.clearance_hole, (x, y, 0), (x, y, length)))
        if adapter.counterbore:
            head = counterbore_diameter(seat.screw)
            tools.append(rod(head, (x, y, 0), (x, y, adapter.counterbore)))
    if adapter.window:  # midway between two of the long screws
        way = ties[0] / abs(ties[0]) * cmath.exp(1j * cmath.pi / len(ties)) * adapter.diameter
        z = window_place(adapter, motor)
        ends = ((0.0, 0.0, z), (way.real, way.imag, z))
        is_printed = not adapter.spigot_length
        window = adapter.window
        tools.append(pointed_hole(window, *ends, (0, 0, 1)) if is_printed else rod(window, *ends))
    return kernel.cut(kernel.revolve_sharp(profile, ADAPTER), tools, ADAPTER)


def motor_parts(
    design: Design, housing: BoxHousing, adapter_part: Part | None, store: Store
) -> Iterator[Placement]:
    """The motor of `design` on `housing`, with its screws from `store`, and any `adapter_part`."""
    motor = design.motor
    seat = housing.motor_seat
    if motor is None or seat is None:
        return
    face = motor_face(housing)
    at_face = along_y(INPUT_AXIS, face, seat.angle)
    yield Placement(motor_part(motor, store), at_face)
    adapter = housing.adapter
    if adapter is None:
        screw = seat.screw
        grip = housing.plate(FRONT) - seat.hole_depth
    else:
        screw = adapter.motor_screw
        grip = adapter.plate_thickness
    for x, y in motor.bolt_places:
        mouth = at_face * cq.Location((x, y, 0))
        if motor.tapped:
            yield from screwed(screw, mouth, grip, store)
        else:
            outwards = mouth * cq.Location((0, 0, 0), (1, 0, 0), 180)
            yield from screwed(screw, outwards, motor.flange_thickness, store)
    if adapter is None or adapter_part is None:
        return
    yield Placement(adapter_part, at_face)
    for place in seat.places(INPUT_AXIS):
        mouth = along_y(Axis(place.real, place.imag), housing.outside[FRONT], towards=-1)
        yield from screwed(seat.screw, mouth, adapter.length - adapter.counterbore, store)
    yield Placement(_motor_hub(design, motor), at_face * cq.Location((0, 0, adapter.hub_start)))


def _motor_hub(design: Design, motor: Motor) -> Part:
    coupling, hub = input_coupling(design)
    own = replace(hub, bore=motor.shaft_diameter, key=motor.key, chamfer=0.0, clearance=0.0)
    way = "bushed" if own.bore < coupling.bore_min else "bored"
    label = f"other hub and spider of {coupling.designation}, {way} to {own.bore:g} mm"
    return Part(MOTOR_HUB, "envelope", envelope_solid(own, MOTOR_HUB), label, "", bought=True)


def _screws_on(model: Model, diameter: float) -> list[Instance]:
    """Those on the circle of that `diameter` about the input's axis."""
    return [
        own
        for own in model.instances
        if own.part.kind == "screw"
        and own.shaft is None
        and abs(abs(complex(own.origin[0], own.origin[2])) - diameter / 2) < 1e3 * TOUCH
    ]


def motor_moves(model: Model, housing: BoxHousing) -> tuple[list[Move], list[Move]]:
    """Those of `model` before the lid of `housing` goes on, and those after all else."""
    design = model.design
    motor = design.motor
    seat = housing.motor_seat
    if motor is None or seat is None:
        return [], []
    named = {own.name: own for own in model.instances}
    screws = _screws_on(model, motor.bolt_circle)
    sealed = "" if housing.oil_level is None or housing.adapter else ", with sealant"
    bolted = move_of([named[MOTOR]], "by hand", f"Set the {{}} in its pilot{sealed}.")
    adapter = housing.adapter
    if adapter is None:
        bench = LID if motor.tapped else ""
        bolted += move_of(screws, "screw", "Tighten the motor: {}.", shell=bench)
        pinion = _pinion_move(model, housing)
        return (bolted + pinion, []) if motor.tapped else ([], pinion + bolted)
    bench = "" if adapter.counterbore else ADAPTER
    bolted += move_of(screws, "screw", "Tighten the motor on its adapter: {}.", shell=bench)
    start = design.spec.sizes.text(adapter.hub_start)
    hub = move_of([named[MOTOR_HUB]], "by hand", f"Fix {{}} {start} from the motor's face.")
    on_lid = move_of([named[ADAPTER]], "by hand", "Set {} on the lid, round the coupling.")
    on_lid += move_of(_screws_on(model, seat.bolt_circle), "screw", "Tighten the adapter: {}.")
    return [], on_lid + hub + bolted if adapter.counterbore else bolted + hub + on_lid


def _pinion_move(model: Model, housing: BoxHousing) -> list[Move]:
    design = model.design
    index = design.drivetrain.input
    gear = design.gears_on(index)[0]
    far = design.spec.sizes.text(gear.end - housing.outside[FRONT])
    way = "Bond" if bond_of(gear) else "Fix"
    text = f"{way} {{}} on the motor's shaft, with its far face {far} from the motor's."
    return move_of((own for own in model.instances if own.shaft == index), "by hand", text)
