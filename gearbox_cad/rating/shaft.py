"""The rating of one shaft with its keys, couplings and bearings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from gearbox_cad.catalog.screws import set_screw_holding
from gearbox_cad.design import Check, Design, Gear, Hub, Keyseat, Shaft
from gearbox_cad.rating import beam, bearing_pair
from gearbox_cad.rating.bearing import SLOPE_LIMITS
from gearbox_cad.rating.bearing_pair import SIDES, BearingRating
from gearbox_cad.rating.keys import KeyRating, rate_key
from gearbox_cad.rating.loads import free_keyseats, load_senses, shaft_loads
from gearbox_cad.rating.printed import set_screw_checks
from gearbox_cad.rating.statics import Load, reactions
from gearbox_cad.rating.stations import Station, load_factor, rate_stations

GEAR_SLOPE = 0.0005  # rad, for uncrowned teeth (Shigley table 7-2)


@dataclass(frozen=True)
class LoadCase:
    """`sense` is the input torque as a signed part of its peak. The last two loads are the bearings' reactions."""

    sense: float
    loads: tuple[Load, ...]


@dataclass(frozen=True)
class ShaftRating:
    cases: tuple[LoadCase, ...]
    stations: tuple[Station, ...]
    keys: tuple[KeyRating, ...]
    bearings: tuple[BearingRating, BearingRating]
    critical_speed: float
    checks: tuple[Check, ...]


def load_cases(design: Design, index: int) -> tuple[LoadCase, ...]:
    mounts, cases = design.shafts[index].bearings, []
    places = bearing_pair.supports(mounts)
    for sense in load_senses(design.spec.duty):
        loads = shaft_loads(design, index, sense)
        forces = reactions(loads, *places)
        thrust = sum(load.thrust for load in loads)
        front, back = bearing_pair.axial_loads(mounts, [abs(force) for force in forces], thrust)
        # An opposed pair pushes inwards from both sides. A bearing that works alone may also pull.
        axial = (front, -back) if front and back else (-thrust * bool(front), -thrust * bool(back))
        held = [Load(f"{SIDES[side]} bearing", places[side], forces[side], axial[side]) for side in (0, 1)]
        cases.append(LoadCase(sense, (*loads, *held)))
    return tuple(cases)


def rate_shaft(design: Design, index: int) -> ShaftRating:
    spec, shaft, speed = design.spec, design.shafts[index], design.speed(index)
    cases = load_cases(design, index)
    stations = rate_stations(design, index, [case.loads for case in cases])
    keys = rate_keys(design, index, cases[0])
    reliability = bearing_pair.required_reliability(spec, 2 * len(design.stages) + 2)
    bearings = bearing_pair.rate_pair(spec, shaft.bearings, [case.loads[:-2] for case in cases], speed, reliability)
    critical, critical_check = whirling(design, index)
    checks = (
        *(check for station in stations for check in _station_checks(design, shaft, station)),
        *(check for key in keys for check in _key_checks(design, shaft, key)),
        *(check for _, check in stiffness_checks(design, index, cases)),
        critical_check,
        *bearing_pair.bearing_checks(spec, shaft.name, bearings, speed),
        *carried_checks(design, index, cases[0]),
        *set_screw_checks(design, index),
    )
    return ShaftRating(cases, tuple(stations), tuple(keys), bearings, critical, checks)


def _station_checks(design: Design, shaft: Shaft, station: Station) -> Iterator[Check]:
    where, least = f"{station.site.name} at y = {design.spec.sizes.text(station.position)}", design.spec.safety.shaft
    yield Check("shaft fatigue", (shaft.name,), station.fatigue_safety, least, where=where)
    yield Check("shaft yield", (shaft.name,), station.yield_safety, least, where=where)


def key_name(shaft: Shaft, keyseat: Keyseat) -> str:
    return f"{shaft.name}_key_{shaft.keyseats.index(keyseat) + 1}"


def rate_keys(design: Design, index: int, case: LoadCase) -> list[KeyRating]:
    """One key carries each hub's whole torque, on the straight part of its length that lies under the hub."""
    shaft, ratings = design.shafts[index], []
    hub_steel = {gear.name: gear.material.yield_strength for gear in design.gears_on(index)}
    hubs, free = design.hubs_on(index), free_keyseats(design, index)
    for load in case.loads:
        hub = hubs.get(load.name)
        seats = shaft.keyseats_under(hub) if hub else [seat for seat in free if seat.position == load.position]
        if not seats or not load.torque:
            continue
        seat = max(seats, key=lambda seat: _bearing_length(seat, hub))
        weakest = min(shaft.material.yield_strength, hub_steel.get(load.name, math.inf))
        torque, diameter = load.torque * load_factor(design.spec), shaft.diameter_at(seat.position)
        length, key_steel = _bearing_length(seat, hub), seat.material.yield_strength
        ratings.append(rate_key(key_name(shaft, seat), torque, diameter, seat.size, length, key_steel, weakest))
    return ratings


def _bearing_length(seat: Keyseat, hub: Hub | None) -> float:
    start, end = seat.start + seat.size.width / 2, seat.end - seat.size.width / 2
    if hub:
        start, end = max(start, hub.start + hub.chamfer), min(end, hub.end - hub.chamfer)
    return max(end - start, 0.0)


def _key_checks(design: Design, shaft: Shaft, key: KeyRating) -> Iterator[Check]:
    least = design.spec.safety.key_factor
    yield Check("key shear", (key.name,), key.length / key.shear_length, least)
    yield Check("key crushing", (key.name,), key.length / key.crushing_length, least)


def gear_deflection_limit(module: float | None) -> float:
    """Shigley's table 7-2: 0.010 in to pitch 10, 0.005 in to pitch 19 or if it is unknown, then 0.003 in."""
    if module is None:
        return 0.127
    return 0.254 if module >= 2.5 else 0.127 if module > 1.3 else 0.0762


def stiffness_checks(design: Design, index: int, cases: tuple[LoadCase, ...]) -> list[tuple[float, Check]]:
    """Slope and deflection at the peak load, without shock, each with the position that it was taken at."""
    shaft, limits, checks = design.shafts[index], design.spec.shafts, []
    places = bearing_pair.supports(shaft.bearings)
    lines = [beam.bend(shaft, case.loads, places, gears=design.gears_on(index)) for case in cases]
    gears: list[tuple[str, float, float | None]] = [(g.name, g.position, g.form.module) for g in design.gears_on(index)]
    gears += [(item.name, item.position, None) for item in shaft.carried if item.kind == "gear"]
    for name, y, module in gears:
        slope, sag = max(abs(line[y].slope) for line in lines), max(abs(line[y].deflection) for line in lines)
        most = limits.gear_deflection or gear_deflection_limit(module)
        checks += [
            (y, Check("slope at gear", (shaft.name,), slope, limits.gear_slope or GEAR_SLOPE, "rad", True, name)),
            (y, Check("deflection at gear", (shaft.name,), sag, most, "mm", True, name)),
        ]
    for side, mount, y in zip(SIDES, shaft.bearings, places, strict=True):
        slope, most = (
            max(abs(line[y].slope) for line in lines),
            limits.bearing_slope or SLOPE_LIMITS[mount.bearing.kind],
        )
        checks.append((y, Check("slope at bearing", (shaft.name,), slope, most, "rad", True, side)))
    return checks


def gear_mass(gear: Gear) -> float:
    """What the gear adds to its shaft, taken as solid to its pitch circle."""
    bore = gear.hub.bore if gear.hub else 2 * gear.form.root_radius
    volume = max(4 * gear.form.pitch_radius**2 - bore**2, 0) * gear.face_width
    if gear.hub:
        volume += (gear.hub.diameter**2 - bore**2) * (gear.hub.length - gear.face_width)
        if web := gear.web:
            volume -= (web.rim_bore**2 - gear.hub.diameter**2) * (gear.face_width - web.thickness)
            volume -= web.holes * web.hole_diameter**2 * web.thickness
    return math.pi / 4 * volume * gear.material.density


def whirling(design: Design, index: int) -> tuple[float, Check]:
    shaft = design.shafts[index]
    masses = [(gear.position, gear_mass(gear)) for gear in design.gears_on(index)]
    masses += [(item.position, item.mass) for item in shaft.carried if item.mass]
    critical = beam.critical_speed(shaft, bearing_pair.supports(shaft.bearings), masses, design.gears_on(index))
    least = design.spec.shafts.critical_speed_ratio * design.speed(index)
    return critical, Check("critical speed", (shaft.name,), critical, least, "rpm")


def carried_checks(design: Design, index: int, case: LoadCase) -> Iterator[Check]:
    """Couplings by torque, speed and bore, and set screws by what the key leaves to them."""
    shaft, loads = design.shafts[index], {load.name: load for load in case.loads}
    for item in shaft.carried:
        load, parts = loads[item.name], (item.name,)
        if item.hub and item.coupling:
            needed, listed = abs(load.torque) * item.service_factor / 1e3, item.coupling
            yield Check("coupling torque", parts, listed.torque / 1e3, needed, "N*m")
            yield Check("coupling speed", parts, design.speed(index), listed.speed_limit, "rpm", True)
            yield Check("coupling largest bore", parts, item.hub.bore, listed.bore_max, "mm", True)
            yield Check("coupling least bore", parts, item.hub.bore, listed.bore_min, "mm")
        if item.hub and item.set_screw:
            turning = 0.0 if item.hub.key else 2 * load.torque / item.hub.bore
            if force := math.hypot(turning, load.thrust) * load_factor(design.spec):
                holding = set_screw_holding(item.set_screw)
                yield Check("set screw holding", parts, holding / force, design.spec.safety.key_factor)
