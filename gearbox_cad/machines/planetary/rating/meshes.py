"""Both meshes of a stage: the load on one planet, its spread across the face, and the rating."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gearbox_cad.catalog.tolerances import LARGEST_SIZE, deviations
from gearbox_cad.design import Check, Stage
from gearbox_cad.design.gears import stage_label
from gearbox_cad.machines.planetary.design import GearSet
from gearbox_cad.machines.planetary.kinematics import (
    MESH_LOAD_FACTORS,
    MIN_NEIGHBOUR_GAP,
    PLANET,
    RING,
    SUN,
    StageDuty,
)
from gearbox_cad.machines.planetary.tables import MIN_PLANETS, GearheadSpec
from gearbox_cad.rating.duty import shock_factor
from gearbox_cad.rating.gears.accuracy import gear_tolerances, iso_grade
from gearbox_cad.rating.gears.face_load.slices import Slices, line_loads
from gearbox_cad.rating.gears.internal import InternalMesh
from gearbox_cad.rating.gears.iso6336 import running_in, stiffness
from gearbox_cad.rating.gears.load_distribution import MIN_LINE_LOAD, is_computed
from gearbox_cad.rating.gears.mesh import pitch_line_speed
from gearbox_cad.rating.gears.ring_mesh import mesh_of
from gearbox_cad.rating.gears.stage import (
    FULL_BACKUP_RATIO,
    StageLoad,
    StageRating,
    backup_ratio,
    face_demands,
    rate_stage,
    stage_checks,
)
from gearbox_cad.rating.gears.thickness import thickness_tolerance

MESH_NAMES = ("sun mesh", "ring mesh")
FULL_RING_RIM = 3.5  # modules: a thicker rim does not weaken the teeth (ISO 6336-3)
_MIN_RING_RIM = 1.75  # modules, where the standard's rim factor ends
_PIN_POSITION_CLASS = "H6"  # as wide as IT6, at the pins' circle
_MICRON = 1e-3  # mm


def load_sharing(spec: GearheadSpec, index: int, planets: int) -> float:
    """Kγ of the stage at `index`: the most on one of its `planets`, over an even share.

    A floating sun evens out three planets. Printed teeth err by far more than they bend, so no
    further planet can be counted on.
    """
    if stated := spec.set_spec(index).load_sharing:
        return stated
    if spec.make.printed:
        return MESH_LOAD_FACTORS[MIN_PLANETS] * planets / MIN_PLANETS
    return MESH_LOAD_FACTORS[planets]


@dataclass(frozen=True)
class MeshRatings:
    """The sun's mesh and the ring's, on the planet that carries most.

    Attributes:
        pairs: Their gears.
        ratings: Their ratings.
        sharing: Kγ.
    """

    pairs: tuple[Stage, Stage]
    ratings: tuple[StageRating, StageRating]
    sharing: float

    def demand(self, spec: GearheadSpec) -> float:
        """The load over what `spec` lets the weaker mesh carry."""
        return max(max(face_demands(spec, rating)) for rating in self.ratings)

    def safeties(self, role: int) -> tuple[float, float]:
        """The lowest bending and contact safety of the gear with that `role`."""
        own = [
            (rating.bending_safety[side], rating.contact_safety[side])
            for pair, rating in zip(self.pairs, self.ratings, strict=True)
            for side, gear in enumerate(pair.gears)
            if gear.side == role
        ]
        return min(bending for bending, _ in own), min(contact for _, contact in own)


def mesh_load(
    gears: GearSet, pair: Stage, duty: StageDuty, sharing: float, life: float
) -> StageLoad:
    """What one `pair` of `gears` carries under `duty` for `life` in hours, with Kγ of `sharing`."""
    pinion, wheel = (gear.side for gear in pair.gears)
    on_sun = sharing * duty.torques[SUN] / gears.planets
    return StageLoad(
        stage=gears.index,
        torque=on_sun * pair.pinion.form.teeth / gears.forms[SUN].teeth,
        speeds=(duty.rolling[pinion], duty.rolling[wheel]),
        cycles=(duty.cycles(pinion, life), duty.cycles(wheel, life)),
        pinion_offset=0.0,
        idlers=(pinion == PLANET, wheel == PLANET),
    )


def rate_meshes(
    spec: GearheadSpec,
    gears: GearSet,
    duty: StageDuty,
    pairs: tuple[Stage, Stage],
    pin_slope: float,
    viscosity_40: float,
) -> MeshRatings:
    """Rates the `pairs` of `gears` under `duty`, by the method of `spec`.

    `pin_slope` in radians is from the carrier's wind-up, and `viscosity_40` in mm²/s is the oil's.
    """
    sharing = load_sharing(spec, gears.index, gears.planets)
    ratings = []
    for pair in pairs:
        load = mesh_load(gears, pair, duty, sharing, spec.duty.life)
        peak = face_load(spec, pair, load, gears.planets, pin_slope) if is_computed(spec) else None
        load = replace(load, face_load=peak, viscosity_40=viscosity_40)
        ratings.append(rate_stage(spec, pair, load))
    return MeshRatings(pairs, (ratings[0], ratings[1]), sharing)


def lead_error(pair: Stage) -> float:
    """fma of `pair` in mm, from the helix slope tolerances of both gears."""
    grade = iso_grade(pair)
    return _MICRON * math.hypot(*(gear_tolerances(gear, grade).helix_slope for gear in pair.gears))


def face_load(
    spec: GearheadSpec, pair: Stage, load: StageLoad, planets: int, pin_slope: float
) -> float:
    """The peak over the mean line load of `pair` under `load`, solved in slices.

    The sun winds up under all its `planets`, and does not bend. The lead error and the `pin_slope`
    in radians are taken in their worse direction. `spec` gives the shock.
    """
    slices = Slices.of(pair)
    pinion = pair.pinion.form
    force = shock_factor(spec) * spec.duty.max_load_share * load.torque / pinion.pitch_radius
    mean = force / slices.width
    single = stiffness.stage_stiffness(pair, mean)
    springs = stiffness.face_stiffness(
        stiffness.mesh_stiffness(single, mesh_of(pair).contact_ratio)
    )
    from_front = slices.positions - slices.positions[0]
    wind_up = np.zeros((len(from_front),) * 2)
    for sun in (gear for gear in pair.gears if gear.side == SUN):
        shear_modulus = sun.material.elastic_modulus / (2 * (1 + sun.material.poisson))
        polar_moment = math.pi * sun.form.root_radius**4 / 2
        per_newton = planets * sun.form.base_radius**2 / (shear_modulus * polar_moment)
        wind_up = per_newton * np.minimum.outer(from_front, from_front) * slices.widths
    bedding_in = min(mean / MIN_LINE_LOAD, 1.0)
    crowning = sum(gear.form.modifications.crowning for gear in pair.gears)
    tilt = bedding_in * lead_error(pair) + pin_slope * pair.face_width
    speed = pitch_line_speed(2 * pinion.pitch_radius, load.speeds[0])
    materials = (pair.pinion.material, pair.wheel.material)
    peaks = []
    for sign in (1, -1):
        gap = sign * tilt * slices.ramp + bedding_in * crowning * 4 * slices.ramp**2
        spread = float(np.ptp(gap + mean * wind_up.sum(axis=1)))
        left = 1 - running_in.helix_allowance(spread / _MICRON, materials, speed) * _MICRON / spread
        compliance = left * wind_up + np.identity(len(gap)) * _MICRON / springs
        peaks.append(float(line_loads(slices, left * gap, compliance, force).max()) / mean)
    return max(peaks)


def mesh_checks(
    spec: GearheadSpec, gears: GearSet, rated: MeshRatings, ring_name: str
) -> Iterator[Check]:
    """The geometry and strength of the `rated` meshes of `gears`. `ring_name` is a part's."""
    label = stage_label(gears.index)
    names = (gears.name("sun"), gears.name("planet"), ring_name)
    for title, pair, rating in zip(MESH_NAMES, rated.pairs, rated.ratings, strict=True):
        parts = (names[pair.pinion.side], names[pair.wheel.side])
        where = f"{label} {title}"
        for check in stage_checks(spec, pair, rating, parts):
            if check.name != "rim backup ratio":
                yield replace(check, where=where)
        if spec.process.has_fits:
            yield Check("least backlash", parts, _least_backlash(pair), 0.0, "mm", where=where)
        if limit := spec.gears.max_backlash:
            yield Check("greatest backlash", parts, widest_backlash(pair), limit, "mm", True, where)
    sun, planet, ring = gears.forms
    inner = rated.pairs[1]
    tips = InternalMesh(planet, ring, gears.center_distance).trochoid_margin
    yield Check("tips leaving the ring", names[PLANET:], tips, 0.0, "mm", where=label)
    between = 2 * gears.center_distance * math.sin(math.pi / gears.planets) - 2 * planet.tip_radius
    min_gap = MIN_NEIGHBOUR_GAP * sun.module / 2
    yield Check("gap between planets", (names[PLANET],), between, min_gap, "mm", where=label)
    yield Check("planet rim", (names[PLANET],), backup_ratio(inner.pinion), FULL_BACKUP_RATIO)
    rim = backup_ratio(inner.wheel) * ring.whole_depth
    yield Check("ring rim", (names[RING],), rim, _MIN_RING_RIM * ring.module, "mm", where=label)
    if spec.make.printed:
        process = spec.process
        yield Check(
            "module for the nozzle", names, sun.module, process.min_module, "mm", where=label
        )
        speed = rated.ratings[0].pitch_line_speed
        limit = process.max_pitch_line_speed
        yield Check("pitch-line speed without oil", names, speed, limit, "m/s", True, label)


def pin_position_zone(circle: float) -> float:
    """The diameter in mm within which a pin's hole must lie, on a `circle` of that diameter."""
    _, width = deviations(min(circle, LARGEST_SIZE), _PIN_POSITION_CLASS)
    return width * _MICRON


def _least_backlash(pair: Stage) -> float:
    """That of `pair` in mm, with the planet's pin at the edge of its zone."""
    off_place = pin_position_zone(2 * pair.center_distance) / 2
    return pair.backlash - 2 * off_place * math.tan(mesh_of(pair).pressure_angle)


def widest_backlash(pair: Stage) -> float:
    """That of `pair` in mm, with both gears as thin as their drawings allow."""
    if pair.iso_grade is None:
        return pair.backlash
    thinner = sum(thickness_tolerance(gear.form, pair.iso_grade) for gear in pair.gears)
    return pair.backlash + thinner / math.cos(pair.pinion.form.helix_angle)
