"""The output and the input shaft on their bearings, under the torque and the user's loads."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from gearbox_cad.catalog.screws import cap_screw, insert_for
from gearbox_cad.design import Check, Mount
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.design import STAND_OFF, Spindle
from gearbox_cad.machines.planetary.rating.carrier import HEAD_SINK
from gearbox_cad.machines.planetary.rating.strength import Rated, joint_checks
from gearbox_cad.machines.planetary.sizes import FlangeSizes
from gearbox_cad.machines.planetary.tables import GearheadSpec
from gearbox_cad.rating import polymers
from gearbox_cad.rating.bearings import life, pair
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.rating.bearings.life import BearingRating, DrivenOneWay, Forces, Service
from gearbox_cad.rating.calculation import Calculation
from gearbox_cad.rating.duty import load_factor, peak_load_factor
from gearbox_cad.rating.joints import keys
from gearbox_cad.rating.joints.rings import groove_capacity, ring_capacity
from gearbox_cad.rating.shafts import fatigue, notch
from gearbox_cad.rating.shafts.statics import GRAVITY
from gearbox_cad.spec.loads import LoadSpec

PLACES = ("inner", "outer")
GROOVE_FILLET = 0.05  # mm, which a ring in the middle of its groove clears
_USUAL_TENSION_RATIO = 3.0
_USUAL_PRESSURE_ANGLE = math.radians(20)
_OWN_WEIGHT = 1.0  # N on each bearing, so that none is quite without load
_SHARP_CORNER = 0.2  # mm, of a printed hub
_MAX_BEARING_PAIRS = 17


class EndLoad(NamedTuple):
    """What acts on a shaft's end from outside. All its loads are taken in one direction.

    Attributes:
        radial: In N.
        moment: At the end's shoulder, or the flange's inner face, in N·mm.
        axial: In N, either way.
    """

    radial: float = 0.0
    moment: float = 0.0
    axial: float = 0.0

    def plus(self, other: "EndLoad") -> "EndLoad":
        """Both this and the `other`."""
        return EndLoad(*(own + more for own, more in zip(self, other, strict=True)))


class SpindleDuty(NamedTuple):
    """How a spindle runs.

    Attributes:
        role: "input" or "output".
        part: The name of its shaft's part.
        torque: In N·mm.
        speed: In rpm.
        thrust: From helical teeth, in N.
        viscosities: When warm.
    """

    role: str
    part: str
    torque: float
    speed: float
    thrust: float
    viscosities: Viscosities


def usual_overhang(spindle: Spindle, flange: FlangeSizes | None) -> float:
    """In mm from the shoulder of `spindle`: half its keyed end, or the face of its `flange`."""
    return flange.thickness if flange else spindle.sizes.end_length / 2


def stated_load(spec: GearheadSpec, duty: SpindleDuty, overhang: float) -> EndLoad:
    """The loads of `spec` on the spindle with that `duty`. `overhang` in mm is the usual one."""
    total = EndLoad()
    for load in materials.shaft_table(spec, duty.role).load:
        radial, axial = _forces(load, duty.torque * (load.share or 1))
        couple = axial * (load.diameter or 0) / 2 if load.kind == "gear" else 0.0
        total = total.plus(EndLoad(radial, radial * (load.overhang or overhang) + couple, axial))
    return total


def _forces(load: LoadSpec, torque: float) -> tuple[float, float]:
    radial = abs(load.force or 0) + GRAVITY * (load.mass or 0)
    axial = abs(load.thrust or 0)
    if load.kind == "pulley" and load.diameter:
        ratio = load.tension_ratio or _USUAL_TENSION_RATIO
        radial += 2 * torque / load.diameter * (ratio + 1) / (ratio - 1)
    if load.kind == "gear" and load.diameter:
        helix = load.helix_angle or 0
        slope = math.tan(load.pressure_angle or _USUAL_PRESSURE_ANGLE) / math.cos(helix)
        radial += 2 * torque / load.diameter * math.hypot(1, slope)
        axial += 2 * torque / load.diameter * math.tan(helix)
    return radial, axial


@dataclass(frozen=True)
class SpindleRating:
    """The `rated` parts of a spindle, its inner and outer `bearings`, and the `load` on its end."""

    rated: Rated
    bearings: tuple[BearingRating, ...]
    load: EndLoad

    def on_housing(self, spindle: Spindle) -> EndLoad:
        """The `load`, with its moment at the inner face of the housing of `spindle`."""
        return self.load._replace(moment=self.load.moment + self.load.radial * spindle.shoulder)


def rate_spindle(
    spec: GearheadSpec,
    spindle: Spindle,
    flange: FlangeSizes | None,
    duty: SpindleDuty,
    further: EndLoad | None = None,
) -> SpindleRating:
    """Rates `spindle` and any `flange` under `duty`, the loads of `spec` and any `further` one."""
    load = stated_load(spec, duty, usual_overhang(spindle, flange)).plus(further or EndLoad())
    bearing = spindle.bearing
    span = spindle.bearing_starts[1]
    at_outer = load.moment + load.radial * (spindle.shoulder - span - bearing.width / 2)
    reactions = (at_outer / span, at_outer / span + load.radial)
    reliability = pair.required_reliability(spec, _MAX_BEARING_PAIRS)
    service = Service(duty.speed, reliability, duty.viscosities)
    rated = Rated()
    bearings = []
    for place, start, reaction in zip(PLACES, spindle.bearing_starts, reactions, strict=True):
        forces = Forces(reaction + _OWN_WEIGHT, load.axial + duty.thrust)
        # What the user hangs on the shaft need not fall with the torque.
        shares = (max(row.load, 1) for row in spec.duty.load_bins)
        bins = [Forces(share * forces.radial, share * forces.axial) for share in shares]
        mount = Mount(bearing, start + bearing.width / 2)
        own = life.rate_bearing(spec, mount, [DrivenOneWay(forces, bins)], service)
        bearings.append(own)
        checks = tuple(life.checks_of(spec, duty.part, place, own, duty.speed))
        title = f"{place.capitalize()} bearing {bearing.designation}"
        rated += Rated(checks, ((title, own.calculation),))
    for where, diameter, moment, raiser in _stations(spindle, load, at_outer):
        rated += _station(spec, spindle, duty, where, (diameter, moment), raiser)
    if spindle.ring and (thrust := load.axial + duty.thrust):
        holds = min(
            groove_capacity(spindle.ring, spindle.material.yield_strength),
            ring_capacity(spindle.ring, bearing.corner),
        )
        safety = holds / (thrust * peak_load_factor(spec))
        check = Check("ring under thrust", (duty.part,), safety, spec.safety.peak, where=duty.role)
        rated += Rated((check,))
    if flange:
        rated += Rated(tuple(_flange_checks(spec, flange, duty, load)))
    elif spindle.key:
        rated += _key(spec, spindle, duty)
    return SpindleRating(rated, tuple(bearings), load)


def _stations(
    spindle: Spindle, load: EndLoad, at_outer: float
) -> Iterator[tuple[str, float, float, notch.Notch]]:
    """Each place that may govern, with its diameter, its bending moment and its notch."""
    sizes = spindle.sizes
    seat = spindle.bearing.bore
    fillet = _SHARP_CORNER if spindle.material.polymer else spindle.bearing.fillet_max
    at_inner = at_outer * spindle.bearing.width / (2 * spindle.bearing_starts[1])
    if sizes.shoulder > seat:
        yield "bearing shoulder", seat, at_inner, notch.shoulder(seat, sizes.shoulder, fillet)
    if ring := spindle.ring:
        depth = (seat - ring.groove) / 2
        strength = spindle.material.yield_strength
        groove = notch.groove(ring.groove, depth, ring.groove_width, GROOVE_FILLET, strength)
        yield "ring groove", ring.groove, at_outer, groove
    else:
        yield "outer bearing", seat, at_outer, notch.PLAIN
    if end := sizes.end_diameter:
        raiser = notch.shoulder(end, seat, max(sizes.fillet, GROOVE_FILLET))
        yield "end shoulder", end, load.moment, notch.beside_keyseat(raiser)
        if spindle.key:
            yield "keyseat", end, load.moment, notch.keyseat(end, spindle.key.fillet)


def _station(
    spec: GearheadSpec,
    spindle: Spindle,
    duty: SpindleDuty,
    where: str,
    section: tuple[float, float],
    raiser: notch.Notch,
) -> Rated:
    """`section` is a diameter in mm, and its bending moment in N·mm."""
    diameter, moment = section
    material = spindle.material
    rules = spec.shafts
    factor = load_factor(spec)
    swing = spec.duty.torque_swing
    torques = [factor * duty.torque * share / 2 for share in (1 - swing, 1 + swing)]
    own = notch.fatigue_notch(raiser, material.tensile, rules.notch)
    stress = fatigue.stresses(diameter, factor * moment, torques[0], torques[1], own.Kf, own.Kfs)
    if material.polymer:
        turns = 60 * duty.speed * spec.duty.life
        endurance = material.yield_strength * polymers.life_factor(turns, 0.5)
    else:
        endurance = fatigue.endurance_limit(
            material.tensile,
            fatigue.surface_factor(material.tensile, rules.surface, rules.surface_edition),
            fatigue.size_factor(diameter),
            fatigue.reliability_factor(rules.reliability or spec.duty.reliability),
        )
    strengths = (material.tensile, material.yield_strength)
    lines = Calculation()
    lines.add("Se", endurance, "endurance limit", "MPa")
    lines.add("σa", stress.amplitude, "alternating stress", "MPa")
    lines.add("σm", stress.mean, "mean stress", "MPa")
    lasting = fatigue.fatigue_safety(stress, endurance, *strengths, rules.criterion)
    lines.add("nf", lasting, "fatigue safety")
    running = fatigue.yield_safety(stress, material.yield_strength, rules.yield_criterion)
    lines.add("ny", running, "yield safety")
    parts = (duty.part,)
    at_peak = running * factor / peak_load_factor(spec)
    checks = (
        Check("shaft fatigue", parts, lasting, spec.safety.shaft, where=where),
        Check("shaft yield", parts, running, spec.safety.shaft, where=where),
        Check("shaft yield at peak", parts, at_peak, spec.safety.peak, where=where),
    )
    return Rated(checks, ((where.capitalize(), lines),))


def _key(spec: GearheadSpec, spindle: Spindle, duty: SpindleDuty) -> Rated:
    assert spindle.key
    rating = keys.rate_key(
        name=f"{duty.role}_key",
        torque=duty.torque * load_factor(spec),
        diameter=spindle.sizes.end_diameter,
        size=spindle.key,
        length=max(spindle.sizes.key_length - spindle.key.width, 0),
        key_yield=spindle.key_material.yield_strength,
        seat_yield=spindle.material.yield_strength,
    )
    return Rated(tuple(keys.key_checks(spec, rating)), (("Key", rating.calculation),))


def flange_seat(flange: FlangeSizes) -> float:
    """The thickness in mm of `flange` under the heads of its screws."""
    return flange.thickness - cap_screw(flange.thread, 0).head_height - HEAD_SINK


def _flange_checks(
    spec: GearheadSpec, flange: FlangeSizes, duty: SpindleDuty, load: EndLoad
) -> Iterator[Check]:
    """Its screws bear on their holes, and a tilt pulls on their inserts."""
    strength = materials.carrier_material(spec).yield_strength
    min_running = keys.min_running_safety(spec)
    shear = (2 * duty.torque / flange.screw_circle + load.radial) / flange.count
    bearing = strength * flange.thread * flange_seat(flange) / shear
    yield from joint_checks(spec, "output_flange", "screw holes", bearing, min_running)
    moment = load.moment + load.radial * STAND_OFF
    if pull := (4 * moment / flange.screw_circle + load.axial) / flange.count:
        safety = pull_out(flange.thread, strength) / pull
        yield from joint_checks(spec, "output_flange", "inserts", safety, min_running)


def pull_out(thread: float, yield_strength: float) -> float:
    """The force in N that shears the insert for `thread` in mm out of that `yield_strength`."""
    insert = insert_for(thread)
    return math.pi * insert.hole * insert.length * keys.SHEAR_OVER_TENSILE_YIELD * yield_strength
