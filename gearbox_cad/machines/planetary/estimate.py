"""Puts trains of stages in order by a quick estimate of their size. It decides nothing else."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearbox_cad.errors import InputError
from gearbox_cad.machines.planetary.kinematics import MIN_PLANET_TEETH, SUN, Layout, StageDuty
from gearbox_cad.machines.planetary.layout import stage as sizing
from gearbox_cad.machines.planetary.layout.stage import Running
from gearbox_cad.machines.planetary.rating.meshes import load_sharing
from gearbox_cad.machines.planetary.tables import MAX_PLANETS, MIN_PLANETS, GearheadSpec, SetSpec
from gearbox_cad.rating.bearings import film, formulas
from gearbox_cad.rating.bearings.life import life_multiple
from gearbox_cad.rating.duty import application_factor
from gearbox_cad.rating.gears.load_distribution import is_computed
from gearbox_cad.rating.gears.stage import face_demands
from gearbox_cad.rating.thermal.balance import STILL_AIR, UNDER_FAN
from gearbox_cad.rating.thermal.losses import power_of
from gearbox_cad.sizing.tooth_forms import gap_modules

Array = NDArray[np.float64]

MIN_STAGE_RATIO = 3.0
MAX_STAGE_RATIO = 10.0
MIN_SUN = 12  # teeth
RATIO_PENALTY = 4.0  # on the score, for each share by which the ratio is off
COOLING_PENALTIES = {"natural": 1.0, "fan": 1.3, "cooler": 2.0}  # on the score
_LOSS_A_STAGE = 0.018  # of the power
_OTHER_LOSSES = 0.004
_MAX_SUN = 36
_MAX_RING = 120
_SMALL_PLANET = 16  # teeth, below which a planet keeps its unshifted count
_SHARED_RING = 0.97  # on the score of a stage that shares its ring
_RATIO_BANDS = 10  # of a stage, in each of which the best few are followed up
_KEPT_IN_BAND = 2
_KEPT_FIRST = 2
_REFERENCE = Layout((18, 26, 72), 3)
_USUAL_FACE = 0.8  # of the sun's diameter
_WIND_UP = 0.2  # on the face load factor, for each planet, at a face of one sun's diameter
_RESERVE = 1.08  # on what a sun's diameter must carry, so that few trains fail in full
_TEXTBOOK_WIDENING = 0.12  # the power of the face in the textbook's load distribution
_NEEDLE_RATING = 68.0  # C in N of needle cages, over their diameter and their length**0.78
_LARGEST_CAGE = 48.0  # mm
_BALL_RATING = 28.0  # C in N of two ball bearings, over their diameter**1.8
_LARGEST_PRINTED_BEARING = 22.0  # mm
_USUAL_LOAD_RATIO = 0.3  # eC Cu / P of a planet's bearing
_RIM_AND_ROOTS = 7.4  # modules off a planet's diameter, to its largest bore
_OVER_LIMIT = 3.0  # on the score, for each share by which a limit of size is passed


class Pick(NamedTuple):
    """One stage of a train: its `layout`, its `module`, and a guess at its `face`, in mm."""

    layout: Layout
    module: float
    face: float


class Train(NamedTuple):
    """Its `picks` from the input, and its `score`, which is lower for a smaller gearhead."""

    score: float
    picks: tuple[Pick, ...]


def _planet_teeth(sun: int, ring: int) -> int:
    """Half a tooth or a whole one short, which leaves room for positive shifts."""
    unshifted = (ring - sun) // 2
    is_even = (ring - sun) % 2 == 0
    return unshifted - 1 if is_even and unshifted > _SMALL_PLANET else unshifted


def _has_posts(layout: Layout) -> bool:
    """Whether there is room for the carrier's posts between the planets; sizes are in modules."""
    sun, planet, ring = layout.teeth
    half_window = planet / 2 + 2
    half_angle = math.pi / layout.planets
    along = math.sqrt((ring / 2 - 2) ** 2 - half_window**2)
    corner = along * math.cos(half_angle) + half_window * math.sin(half_angle)
    return corner - max(half_window / math.sin(half_angle), sun / 2 + 2) >= 0.06 * ring


@cache
def _every_layout() -> list[Layout]:
    layouts = []
    for sun in range(MIN_SUN, _MAX_SUN + 1):
        rings = range(2 * sun, min(round((MAX_STAGE_RATIO - 1) * sun), _MAX_RING) + 1)
        for ring in rings:
            planet = _planet_teeth(sun, ring)
            for planets in range(MIN_PLANETS, MAX_PLANETS + 1):
                if (sun + ring) % planets == 0 and planet >= MIN_PLANET_TEETH:
                    layouts.append(Layout((sun, planet, ring), planets))
    return [layout for layout in layouts if not layout.obstacle and _has_posts(layout)]


def open_layouts(spec: GearheadSpec, index: int, min_sun: int) -> list[Layout]:
    """Those that the stage of `spec` at `index` may have, with no open sun below `min_sun`."""
    stated = spec.set_spec(index)
    counts = [stated.planets] if stated.planets else range(MIN_PLANETS, MAX_PLANETS + 1)
    if stated.teeth:
        layouts = (Layout(stated.teeth, planets) for planets in counts)
        return [layout for layout in layouts if not layout.obstacle]
    layouts = (layout for layout in _every_layout() if layout.teeth[SUN] >= min_sun)
    return [layout for layout in layouts if layout.planets in counts]


def open_modules(spec: GearheadSpec, index: int) -> list[float]:
    """Those in mm that the stage of `spec` at `index` may have."""
    if stated := spec.set_spec(index).stated_module:
        return [stated]
    return [module for module in spec.sizes.modules if module >= spec.process.min_module - 1e-9]


@dataclass(frozen=True)
class _Strength:
    """What the teeth and the bearings of one stage need, found by rating a usual stage in full.

    Attributes:
        contact: b d² u / (u + 1) in mm³, for each N·mm on one mesh.
        bending: b d m in mm³, likewise.
        bearing: A planet's C over its load, at one rpm.
    """

    contact: float
    bending: float
    bearing: float


def _strength(
    spec: GearheadSpec, index: int, speed: float, torque: float, running: Running
) -> _Strength:
    """For the stage at `index`, whose sun has about that `speed` and `torque`."""
    unstated = spec.model_copy(
        update={"sets": tuple(_without_sizes(spec, n) for n in range(index + 1))}
    )
    duty = StageDuty.of(_REFERENCE, speed, torque)
    sun, planet, _ = _REFERENCE.teeth
    on_mesh = load_sharing(spec, index, _REFERENCE.planets) * torque / _REFERENCE.planets
    modules = open_modules(unstated, index)
    module = modules[min(3, len(modules) - 1)]
    for _ in range(2):
        plain = sizing.plain_gears(unstated, index, _REFERENCE, module, duty, running.helix_angle)
        diameter = 2 * plain.forms[SUN].pitch_radius
        face = _USUAL_FACE * diameter
        idle = plain.forms[SUN].gap + 2 * plain.chamfer
        gears = sizing.with_face(unstated, plain, duty, face + idle)
        rated = sizing.rated_alone(unstated, gears, duty, running)
        demands = [face_demands(spec, rating) for rating in rated.ratings]
        wanted = module * rated.demand(spec) ** (1 / 3)
        used = module
        module = min(modules, key=lambda size: abs(math.log(size / wanted)))
    bending, contact = (max(own) for own in zip(*demands, strict=True))
    balls = spec.make.printed
    mean_diameter = 0.6 * planet * used
    kappa = running.viscosities.oil / film.rated_viscosity(mean_diameter, duty.rolling[1])
    modification = min(film.life_modification(kappa, _USUAL_LOAD_RATIO, balls=balls), 1)
    reliability = spec.bearings.reliability or spec.duty.reliability
    damage = sum(row.load**3 * row.speed * row.time for row in spec.duty.load_bins)
    life = spec.duty.life * damage / life_multiple(spec, formulas.ISO_BASIS, reliability)
    return _Strength(
        contact=contact * face * (sun * used) ** 2 * planet / (sun + planet) / on_mesh,
        bending=bending * face * sun * used**2 / on_mesh,
        bearing=application_factor(spec) * (60 * life / modification / formulas.ISO_BASIS) ** 0.3,
    )


def _without_sizes(spec: GearheadSpec, index: int) -> SetSpec:
    own = spec.set_spec(index)
    kept = ("pressure_angle", "helix_angle", "quality", "iso_grade", "material", "factors")
    return SetSpec.model_construct(**{key: getattr(own, key) for key in kept})


class _Stage:
    """Every layout and module of one stage, as arrays with a row for each layout."""

    def __init__(
        self, spec: GearheadSpec, index: int, strength: _Strength, helix: float, min_sun: int
    ) -> None:
        self.spec = spec
        self.index = index
        self.strength = strength
        self.layouts = open_layouts(spec, index, min_sun)
        self.modules = np.array(open_modules(spec, index))
        self.stretch = 1 / math.cos(helix)
        self.teeth = np.array([layout.teeth for layout in self.layouts], float)
        self.ratios = 1 + self.teeth[:, 2] / self.teeth[:, 0]
        shares = {n: load_sharing(spec, index, n) / n for n in range(MIN_PLANETS, MAX_PLANETS + 1)}
        self.planets = np.array([layout.planets for layout in self.layouts])
        self.shares = np.array([shares[layout.planets] for layout in self.layouts])

    def faces(self, rows: NDArray[np.intp], torque: float, speed: float) -> tuple[Array, Array]:
        """For `rows`, whose carrier has `torque` and `speed`: the face, and its misfit."""
        spec = self.spec
        printed = spec.make.printed
        sun, planet, ring = (self.teeth[rows, role, None] for role in range(3))
        module = self.modules
        on_mesh = (self.shares[rows] * torque / self.ratios[rows])[:, None]
        smaller = np.minimum(sun, planet)
        contact = self.strength.contact * (sun + planet) / (planet * (sun * module) ** 2)
        bending = self.strength.bending * (0.75 + 4.5 / smaller) / (sun * module**2)
        face = on_mesh * np.maximum(contact, bending)
        face, overloaded = self._with_face_load(rows, face, sun * module * self.stretch)
        bore = np.maximum((planet * self.stretch - _RIM_AND_ROOTS) * module, 0.1)
        force = 4 * on_mesh / (sun * module * self.stretch)
        rating = force * self.strength.bearing * (speed * ring / planet) ** 0.3
        if printed:
            too_weak = rating / (_BALL_RATING * np.minimum(bore, _LARGEST_PRINTED_BEARING) ** 1.8)
            too_small = np.maximum(7 / bore, too_weak)
            face = np.maximum(face, 7.5)
        else:
            length = (rating / (_NEEDLE_RATING * np.minimum(bore, _LARGEST_CAGE))) ** (1 / 0.78)
            too_small = np.maximum(5 / bore, length / np.minimum(2 * bore + 6, 60))
            face = np.maximum(np.maximum(face, length), 7)
        face = np.maximum(face, sizing.MIN_FACE * module) + gap_modules(spec) * module
        stated = spec.set_spec(self.index).face_width
        too_wide = face / (stated or 0.9 * sizing.MAX_FACE * smaller * module * self.stretch)
        too_small = np.maximum(too_small, 9.5 / ((planet - 3) * module))
        misfit = np.maximum(np.maximum(too_wide, too_small), overloaded)
        return np.full_like(face, stated) if stated else face, misfit

    def _with_face_load(
        self, rows: NDArray[np.intp], face: Array, diameter: Array
    ) -> tuple[Array, Array]:
        """The `face` of the usual proportions, widened for its own; and any overload that is left.

        A steel sun winds up, so that beyond some width more face carries no more.
        """
        if not is_computed(self.spec):
            widening = np.clip(face / (_USUAL_FACE * diameter), 0.5, 3) ** _TEXTBOOK_WIDENING
            return face * widening, np.ones_like(face)
        even = face / (1 + _WIND_UP * _REFERENCE.planets * _USUAL_FACE**2)
        usage = _RESERVE * np.sqrt(4 * _WIND_UP * self.planets[rows, None]) * even / diameter
        return 2 * even / (1 + np.sqrt(1 - np.minimum(usage, 1) ** 2)), np.maximum(usage, 1)


class _Partial(NamedTuple):
    """The last stages of a train, with the widest ring, their length, and their lightening."""

    picks: tuple[Pick, ...]
    ring: float
    length: float
    hollow: float
    penalty: float
    ratio: float


class Estimator:
    """Ranks the trains of one number of stages."""

    def __init__(self, spec: GearheadSpec, count: int, running: Running, min_sun: int) -> None:
        """For `count` stages of `spec`, as they are `running`, with no open sun below `min_sun`."""
        self.spec = spec
        duty = spec.duty
        each = spec.target_ratio ** (1 / count)
        torque = duty.input_torque(spec.target_ratio)
        self.stages = []
        for index in range(count):
            strength = _strength(
                spec, index, duty.speed_in / each**index, torque * each**index, running
            )
            self.stages.append(_Stage(spec, index, strength, running.helix_angle, min_sun))
        self.tolerance = duty.tolerance_rpm / duty.speed_out + 1e-9
        if any(not stage.layouts for stage in self.stages):
            raise InputError("stage: no tooth counts suit these planets. Use three.")

    def trains(self, min_rings: tuple[float, float]) -> list[Train]:
        """The best first. `min_rings` are the least diameters in mm of the first and last ring."""
        start = _Partial((), 0.0, 0.0, 0.0, 1.0, 1.0)
        return sorted(self._extended(start, len(self.stages) - 1, min_rings))

    def _errors(self, index: int, ratios: Array) -> Array:
        """How near the output speed can come, when the stages from `index` on have `ratios`."""
        wanted = self.spec.target_ratio / ratios
        if index == 0:
            return np.asarray(np.abs(wanted - 1))
        reachable = np.unique(self.stages[0].ratios)
        if index == 2:
            second = np.unique(self.stages[1].ratios)
            if len(reachable) > 1 and len(second) > 1:
                low, high = reachable[0] * second[0], reachable[-1] * second[-1]
                return np.asarray(np.abs(wanted / np.clip(wanted, low, high) - 1))
            reachable = np.unique(np.outer(reachable, second))
        above = np.searchsorted(reachable, wanted).clip(0, len(reachable) - 1)
        below = (above - 1).clip(0)
        return np.asarray(np.minimum(*(np.abs(wanted / reachable[n] - 1) for n in (above, below))))

    def _extended(
        self, behind: _Partial, index: int, min_rings: tuple[float, float]
    ) -> Iterator[Train]:
        spec = self.spec
        stage = self.stages[index]
        errors = self._errors(index, behind.ratio * stage.ratios)
        is_stated = all(spec.set_spec(n).teeth for n in range(len(self.stages)))
        rows = np.flatnonzero(errors <= (math.inf if is_stated else self.tolerance))
        if not len(rows):
            return
        torque = spec.duty.output_torque_asked / behind.ratio
        face, misfit = stage.faces(rows, torque, spec.duty.speed_out * behind.ratio)
        ring = stage.teeth[rows, 2, None] * stage.modules * stage.stretch
        floors = (min_rings[0] * (index == 0), min_rings[1] * (not behind.picks))
        penalty = behind.penalty * (misfit * np.maximum(max(floors) / ring, 1)) ** 8
        if behind.picks:
            last = behind.picks[0]
            is_shared = (stage.teeth[rows, 2, None] == last.layout.teeth[2]) & (
                stage.modules == last.module
            )
            penalty = penalty * np.where(is_shared, _SHARED_RING, 1)
        cell = face + (16 if spec.make.printed else 5 + np.maximum(6, 0.12 * ring))
        widest = np.maximum(ring + 2.5 * stage.modules, behind.ring)
        length = behind.length + cell
        hollow = behind.hollow + 0.35 * ring**2 * cell
        # Stages that are still to come are taken as narrower by the root of this one's ratio.
        to_come = index * (12 + face / np.sqrt(stage.ratios[rows, None]))
        scores = self._score(widest, length + to_come, hollow) * penalty
        scores = scores * (1 + RATIO_PENALTY * errors[rows, None])
        for row, column in self._followed(scores, stage.ratios[rows], index):
            at = (row, column)
            layout = stage.layouts[rows[row]]
            pick = Pick(layout, float(stage.modules[column]), float(face[at]))
            picks = (pick, *behind.picks)
            if index == 0:
                yield Train(float(scores[at]), picks)
            else:
                own = (widest[at], length[at], hollow[at], penalty[at], behind.ratio * layout.ratio)
                yield from self._extended(_Partial(picks, *map(float, own)), index - 1, min_rings)

    def _score(self, ring: Array, length: Array, hollow: Array) -> Array:
        printed = self.spec.make.printed
        diameter = ring + 16 if printed else 1.12 * ring + 12
        whole = length + (45 if printed else 35)
        score = diameter**2 * whole - (hollow if self.spec.search.objective == "mass" else 0)
        if not printed and not self.spec.lubrication.cooling:
            score = score * self._cooling_penalty(math.pi * diameter * (whole + diameter / 2) / 1e6)
        limits = self.spec.housing.max_size or (math.inf,) * 3
        over = np.maximum(diameter / min(limits[0], limits[2]), whole / limits[1])
        return np.asarray(score * np.maximum(over, 1) ** (4 * _OVER_LIMIT))

    def _cooling_penalty(self, area: Array) -> Array:
        """For a housing of that `area` in m²."""
        duty = self.spec.duty
        power = power_of(duty.output_torque_asked, duty.speed_out)
        loss = power * (_LOSS_A_STAGE * len(self.stages) + _OTHER_LOSSES)
        transfer = loss / (area * max(self.spec.lubrication.max_temperature - duty.ambient, 1))
        limits = [transfer <= STILL_AIR, transfer <= UNDER_FAN]
        penalties = [COOLING_PENALTIES["natural"], COOLING_PENALTIES["fan"]]
        return np.select(limits, penalties, COOLING_PENALTIES["cooler"])

    def _followed(self, scores: Array, ratios: Array, index: int) -> list[tuple[int, int]]:
        """The best few of each band of ratios; for the first stage, the best of all."""
        order = np.argsort(scores, axis=None, kind="stable")
        if index == 0:
            kept = order[: _KEPT_FIRST if len(self.stages) > 1 else 10 * _RATIO_BANDS]
        else:
            is_last = index == len(self.stages) - 1
            count = _RATIO_BANDS if is_last else _RATIO_BANDS // 2
            spread = math.log(ratios.max() / ratios.min()) + 1e-9
            bands = (count * np.log(ratios / ratios.min()) / spread).astype(int)
            in_order = bands[order // scores.shape[1]]
            each = 2 * _KEPT_IN_BAND if is_last else _KEPT_IN_BAND
            kept = np.concatenate([order[in_order == band][:each] for band in range(count)])
        return [divmod(int(place), scores.shape[1]) for place in kept]
