"""Quick estimates of how wide, large and tight each pair of gears for one stage would be.

They only put trains in order. Each train that the search takes up is then designed in full.
"""

import math
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.bought import StockGear
from gearbox_cad.design import Gear, Stage
from gearbox_cad.design.drivetrain import OperatingPoint
from gearbox_cad.design.gears import PINION, WHEEL
from gearbox_cad.machines.parallel.housing_kind import housing_kind
from gearbox_cad.machines.parallel.search.penalties import hunting_penalty
from gearbox_cad.machines.parallel.search.shaft_estimate import ShaftEstimator
from gearbox_cad.machines.parallel.search.tooth_counts import (
    MADE,
    Array,
    Pairs,
    made_pairs,
    stock_pairs,
)
from gearbox_cad.machines.parallel.train import unplaced
from gearbox_cad.rating.gears.accuracy import iso_grade
from gearbox_cad.rating.gears.load_distribution import is_computed
from gearbox_cad.rating.gears.mesh import pitch_line_speed, reference_center_distance
from gearbox_cad.rating.gears.stage import StageLoad, face_demands, rate_stage
from gearbox_cad.sizing.accuracy import expected_face_load, quality, usual_iso_grade
from gearbox_cad.sizing.materials import gear_materials
from gearbox_cad.sizing.modifications import with_modifications
from gearbox_cad.sizing.tooth_forms import Teeth, gap_modules, plain_forms, stated_teeth
from gearbox_cad.sizing.tooth_pair import min_face_width, running_force
from gearbox_cad.spec.model import Spec

StockPair = tuple[StockGear, StockGear]

_MAX_FACE_DIAMETERS = 1.2  # of the pinion
_MAX_FACE_MODULES = 20
# The reference pair, from which every candidate's face is scaled.
_TYPICAL_TEETH = 21
_TYPICAL_SHIFT = 0.35  # at a large ratio
_TORQUE_AT_MODULE_1 = 6000.0  # N·mm, for its first guess
_REFERENCE_FACE = 0.8  # pinion diameters
_REFERENCE_ROUNDS = 3
_FACE_ROUNDS = 3  # in which a face and its load factor are brought to agree
_USUAL_EMPIRICAL = 1.2  # face load factor, below which the sliced one does not count
_MIN_NET_FACE = 1.0  # mm
_FORM_EXPONENT = 0.15  # bending strength rises about so with the number of teeth
# Penalties, as shares of the cost.
_PER_UNTYPICAL_TOOTH = 0.004
_NARROW_FACE = 0.5  # pinion diameters
_PER_NARROWNESS = 0.3
# The sum of shifts that can meet a stated centre distance, as its middle and half its range.
_SHIFT_MIDDLE = 0.3
_SHIFT_RANGE = 0.5
_PER_MISSED_MODULE = 10  # where no shift is open
# From a gear's pitch diameter down to its shaft, in modules.
_UNDER_CUT_PINION = 1.8
_UNDER_KEYED_PINION = 8
_UNDER_WHEEL = 8
# A keyway's depth in its hub is about this share of the bore, and this many mm more.
_KEYWAY_SHARE = 0.06
_KEYWAY_BASE = 1.0
_PINION_ADDENDUM = 1.3  # modules, with its shift
_MIN_WEBBED_DIAMETER = 150.0  # mm
_LEFT_BY_WEB = 0.65  # of a wheel's volume


@dataclass(frozen=True)
class Candidates:
    """One entry for each pair of gears. Sizes are in mm.

    Attributes:
        module: Normal.
        pinion: Its teeth.
        wheel: Its teeth.
        stock: As in `Pairs`.
        face: The width that it would need.
        distance: Between the centres.
        pinion_tip: Its radius.
        wheel_tip: Its radius.
        pinion_shaft: Its largest diameter.
        wheel_shaft: Its largest diameter.
        gear_volume: Of both, in mm³.
        space: What it has, over what its bearings and shafts seem to need.
        violation: The share by which it breaks a limit; zero if it breaks none.
        penalty: A factor, a little above 1, on its cost.
    """

    module: Array
    pinion: Array
    wheel: Array
    stock: Array
    face: Array
    distance: Array
    pinion_tip: Array
    wheel_tip: Array
    pinion_shaft: Array
    wheel_shaft: Array
    gear_volume: Array
    space: Array
    violation: Array
    penalty: Array

    def __len__(self) -> int:
        """How many there are."""
        return len(self.module)

    def take(self, index: NDArray[np.intp]) -> "Candidates":
        """The entries at `index`, in its shape."""
        return Candidates(*(getattr(self, field.name)[index] for field in fields(self)))


@dataclass(frozen=True)
class StageTask:
    """A stage as one split of the ratio sees it.

    Attributes:
        ratio: Its share of the ratio.
        load: What it would carry.
        point: The whole train's speeds and torques.
    """

    ratio: float
    load: StageLoad
    point: OperatingPoint

    @property
    def index(self) -> int:
        """The stage's."""
        return self.load.stage


class _Reference(NamedTuple):
    """A pair of about the right size, the multiple of its face it needs, and its load factor."""

    stage: Stage
    for_bending: float
    for_pitting: float
    face_load: float


class CandidateMaker:
    """Estimates stages for one design file, with one grade of material."""

    def __init__(self, spec: Spec, grade: int, stock_stages: int, offered: list[Bearing]) -> None:
        """The first `stock_stages` must use stock gears. The shafts run in `offered` bearings."""
        self.spec = spec
        self.grade = grade
        self.stock_stages = stock_stages
        self.stock_rows = spec.catalog.gear_range() if stock_stages else ()
        self.shafts = ShaftEstimator(spec, grade, offered)
        self._made: dict[tuple[int, float, StageLoad], Candidates] = {}

    def teeth_of(self, task: StageTask, candidates: Candidates, row: int) -> Teeth:
        """The pair at `row` of the `candidates` for `task`."""
        counts = (int(candidates.pinion[row]), int(candidates.wheel[row]))
        found = Teeth(float(candidates.module[row]), counts, self._stock(candidates.stock[row]))
        return stated_teeth(self.spec, task.index) or found

    def candidates(self, task: StageTask) -> Candidates:
        """Every pair for `task`. Splits that ask the same of a stage share the answer."""
        key = (len(task.point.speeds), task.ratio, task.load)
        if key not in self._made:
            self._made[key] = self._estimated(task)
        return self._made[key]

    def _stock(self, number: float) -> StockPair | None:
        if number == MADE:
            return None
        pinion, wheel = divmod(int(number), len(self.stock_rows))
        return self.stock_rows[pinion], self.stock_rows[wheel]

    def _estimated(self, task: StageTask) -> Candidates:
        spec = self.spec
        fixed = stated_teeth(spec, task.index)
        from_stock = task.index < self.stock_stages and not fixed
        sample = fixed.stock if fixed else None
        if from_stock:
            pairs = stock_pairs(spec, task.index, task.ratio, self.stock_rows)
            first = self._stock(pairs.stock[0]) if len(pairs.stock) else None
            sample = (first[PINION], first[PINION]) if first else None
        else:
            pairs = made_pairs(spec, task.index, task.ratio)
        reference = self._reference(task, sample)
        helix = reference.stage.pinion.form.helix_angle
        module = pairs.module
        d1 = module * pairs.pinion / math.cos(helix)
        d2 = module * pairs.wheel / math.cos(helix)
        distance = (d1 + d2) / 2
        face, violation = self._faces(task, pairs, reference, d1, d2)
        if not fixed:
            violation += self._distance_violation(task, distance, module, from_stock)
        violation += self._speed_violation(task, d1)

        force = 2 * task.load.torque / d1
        thrusting = 0.0 if reference.stage.pinion.form.herringbone else helix
        at_pinion = self.shafts.sizes(task.point, task.index, PINION, force, thrusting)
        at_wheel = self.shafts.sizes(task.point, task.index, WHEEL, force, thrusting)
        web = housing_kind(spec).estimated_web(distance)
        for_bearings = distance / ((at_pinion.bearing + at_wheel.bearing) / 2 + web)
        pinion_shaft = self._motor_shaft(task) or at_pinion.shaft
        if self._is_keyed(task, from_stock):
            keyway = _KEYWAY_SHARE * pinion_shaft + _KEYWAY_BASE
            largest_bore = d1 - _UNDER_KEYED_PINION * module - 2 * keyway
        else:
            largest_bore = d1 - _UNDER_CUT_PINION * module - 1
        for_pinion_shaft = largest_bore / pinion_shaft
        for_wheel_shaft = (d2 - _UNDER_WHEEL * module) / at_wheel.shaft

        penalty = 1 + hunting_penalty(pairs.pinion, pairs.wheel)
        penalty += _PER_UNTYPICAL_TOOTH * np.abs(pairs.pinion - _TYPICAL_TEETH)
        penalty += _PER_NARROWNESS * np.maximum(_NARROW_FACE - face / d1, 0)
        wheel_fill = np.where(d2 > _MIN_WEBBED_DIAMETER, _LEFT_BY_WEB, 1)
        return Candidates(
            module=module,
            pinion=pairs.pinion,
            wheel=pairs.wheel,
            stock=pairs.stock,
            face=face,
            distance=distance,
            pinion_tip=d1 / 2 + _PINION_ADDENDUM * module,
            wheel_tip=d2 / 2 + module,
            pinion_shaft=at_pinion.shaft,
            wheel_shaft=at_wheel.shaft,
            gear_volume=math.pi / 4 * (d1**2 + d2**2 * wheel_fill) * face,
            space=np.minimum(for_bearings, np.minimum(for_pinion_shaft, for_wheel_shaft)),
            violation=violation,
            penalty=penalty,
        )

    def _motor_shaft(self, task: StageTask) -> float:
        """The diameter in mm of the motor's shaft, if the pinion sits on it; else zero."""
        spec = self.spec
        is_on_motor = spec.housing.is_direct and task.index == 0
        return spec.motor.motor.shaft_diameter if spec.motor and is_on_motor else 0.0

    def _is_keyed(self, task: StageTask, from_stock: bool) -> bool:
        """Whether the pinion needs a rim over a keyway."""
        process = self.spec.process
        on_turned_shaft = not (process.pinions_on_shafts or process.plain_rods)
        if self._motor_shaft(task):
            return not process.plain_rods
        return from_stock or on_turned_shaft or self.spec.stage_spec(task.index).pinion.has_hub

    def _faces(
        self, task: StageTask, pairs: Pairs, reference: _Reference, d1: Array, d2: Array
    ) -> tuple[Array, Array]:
        """Each pair's face, and by what share it is too wide, or too narrow if it is given."""
        form = reference.stage.pinion.form
        scale = 2 * form.pitch_radius / d1
        by_form = (form.teeth / pairs.pinion) ** _FORM_EXPONENT
        for_bending = reference.for_bending * scale * form.module / pairs.module * by_form
        for_pitting = reference.for_pitting * scale**2
        needed = reference.stage.net_face_width * np.maximum(for_bending, for_pitting)
        min_face = min_face_width(pairs.module, form, d2)
        by_modules = np.maximum(_MAX_FACE_MODULES * pairs.module, min_face)
        max_face = np.minimum(_MAX_FACE_DIAMETERS * d1, by_modules)
        gap = gap_modules(self.spec) * pairs.module
        stated = self.spec.stage_spec(task.index)
        if stated.gap is not None:
            gap = np.full_like(gap, stated.gap)
        given = np.where(pairs.face > 0, pairs.face, min(stated.face_width or (0,)))
        given = np.where(given > 0, np.maximum(given - gap, _MIN_NET_FACE), 0)
        face = np.where(given > 0, given, np.maximum(needed, min_face))
        if is_computed(self.spec):
            even = needed / reference.face_load
            for _ in range(_FACE_ROUNDS):
                needed = even * self._face_load(task, reference, np.minimum(face, max_face), d1)
                face = np.where(given > 0, given, np.maximum(needed, min_face))
        excess = np.where(given > 0, needed / face, face / max_face) - 1
        return face + gap, np.maximum(excess, 0)

    def _face_load(self, task: StageTask, reference: _Reference, face: Array, d1: Array) -> Array:
        expected = expected_face_load(
            self.spec,
            reference.stage.pinion.material,
            iso_grade(reference.stage),
            force=running_force(self.spec, task.load.torque, d1),
            face=face,
            diameter=d1,
            offset=task.load.pinion_offset,
        )
        return np.asarray(np.maximum(expected, min(reference.face_load, _USUAL_EMPIRICAL)))

    def _distance_violation(
        self, task: StageTask, distance: Array, module: Array, from_stock: bool
    ) -> Array | float:
        stated = self.spec.stage_spec(task.index)
        if not stated.center_distance:
            return 0.0
        shift = (stated.center_distance - distance) / module
        if from_stock or stated.profile_shift is not None:
            return _PER_MISSED_MODULE * np.abs(shift - sum(stated.profile_shift or ()))
        return np.maximum(np.abs(shift - _SHIFT_MIDDLE) - _SHIFT_RANGE, 0)

    def _speed_violation(self, task: StageTask, d1: Array) -> Array:
        spec = self.spec
        max_speed = spec.process.max_pitch_line_speed
        if math.isinf(max_speed):
            max_speed = spec.gear_method.max_pitch_line_speed(quality(spec, task.index, math.inf))
        return np.maximum(pitch_line_speed(d1, task.load.speeds[PINION]) / max_speed - 1, 0)

    def _reference(self, task: StageTask, stock: StockPair | None) -> _Reference:
        """A pair of usual proportions, fully rated, and resized until it about passes."""
        spec = self.spec
        counts = (_TYPICAL_TEETH, max(round(_TYPICAL_TEETH * task.ratio), _TYPICAL_TEETH))
        materials = gear_materials(spec, task.index, self.grade, stock)
        point = unplaced([counts]).under(task.load.speeds[PINION], task.load.torque)
        load = StageLoad.at(point, 0, spec.duty.life, task.load.pinion_offset)
        load = replace(load, stage=task.index)
        module = (load.torque / _TORQUE_AT_MODULE_1) ** (1 / 3)
        shift = 0.0 if stock else _TYPICAL_SHIFT * (1 - 1 / task.ratio)
        for _ in range(_REFERENCE_ROUNDS):
            pinion, wheel = plain_forms(spec, task.index, Teeth(module, counts, stock))
            diameter = 2 * pinion.pitch_radius
            speed = pitch_line_speed(diameter, task.load.speeds[PINION])
            face = _REFERENCE_FACE * diameter + pinion.gap
            Qv = quality(spec, task.index, speed)
            stage = Stage(
                Gear("", replace(pinion, profile_shift=shift), face, 0.0, materials[PINION]),
                Gear("", replace(wheel, profile_shift=-shift), face, 0.0, materials[WHEEL]),
                center_distance=reference_center_distance(pinion, wheel),
                backlash=0.0,
                quality=Qv,
                iso_grade=usual_iso_grade(spec, task.index, Qv, materials[PINION]),
            )
            if spec.gears.finish == "ground":
                stage = with_modifications(spec, stage, load, checked=False)
            rating = rate_stage(spec, stage, load)
            demands = face_demands(spec, rating)
            module *= max(demands) ** (1 / 3)
        return _Reference(stage, *demands, rating.face_load_factor)
