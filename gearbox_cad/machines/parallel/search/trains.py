"""Whole gear trains in order of their estimated cost, from every split of the ratio."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from gearbox_cad.machines.parallel.housing_kind import EstimatedHousing, housing_kind
from gearbox_cad.machines.parallel.layout.frame import third_stage_shares_lane
from gearbox_cad.machines.parallel.search.candidates import CandidateMaker, Candidates, StageTask
from gearbox_cad.machines.parallel.search.penalties import speed_penalty
from gearbox_cad.machines.parallel.search.tooth_counts import Array
from gearbox_cad.machines.parallel.train import expected_loads, unplaced
from gearbox_cad.sizing.tooth_forms import Teeth, stated_teeth
from gearbox_cad.spec.model import MAX_STAGE_RATIO, Spec

_VIOLATION_COST = 25  # breaking a limit by 4% doubles a train's cost
_THIRD_LANE_PENALTY = 0.15  # it makes the box wider
_MIN_SPACE = 0.05
_PER_SPEED_ERROR = 100  # beyond the tolerance
_SPEED_NOISE = 1e-10  # rpm
_SIZE_WEIGHT = 0.5  # of a violation of the housing's size, whose estimate is rough
_ON_THE_BED = 0.93  # of the housing's size, which includes covers that are printed apart

_SHORTLIST = {1: 4000, 2: 120, 3: 28}  # candidates kept for each stage, by the number of stages
_LARGER_DISTANCES = (1.15, 1.35, 1.7)  # times the cheapest candidate's
_SHORTLIST_PER_LARGER = 7  # for each of those, one is kept to this many

# What is added to an open stage's exponent of the ratio, by the number of open stages.
_EXPONENT_OFFSETS = {
    2: (-0.2, -0.15, -0.1, -0.05, 0, 0.05, 0.1, 0.15),
    3: (-0.1, -0.05, 0, 0.05, 0.1),
}
_MAX_LAST_OFFSET = 0.2

# A housing's proportions, in walls unless said otherwise.
_FLANGES = 10.5  # on the length
_SUMP_AND_FEET = 6.5  # on the height
_BOSSES = 4  # on the width
_BEARING_WIDTHS = 1.6  # on the width, in diameters of the output shaft
_SHELL = 2.2  # times the wall's volume, for both sides with their ribs
_FLOOR_AND_HOOD = 1.5  # times the plan's area
_OUTSIDE_THE_WALLS = 8  # a shaft's length there, in its diameters


@dataclass(frozen=True)
class Train:
    """The teeth of each stage, and the estimate of their `cost` in mm³."""

    cost: float
    stages: tuple[Teeth, ...]


class Trains:
    """The trains with one number of stages."""

    def __init__(self, maker: CandidateMaker, count: int, *, backwards: bool = False) -> None:
        """Has `maker` estimate each of `count` stages, for each split of the ratio.

        If the trains are driven `backwards`, from their slow end, that end's stage comes first.
        """
        self.backwards = backwards
        self.maker = maker
        self.spec = maker.spec
        self.count = count
        self.splits = []
        duty = self.spec.duty
        for ratios in _splits(self.spec, count):
            drivetrain = unplaced([(1, ratio) for ratio in ratios])
            point = drivetrain.under(duty.speed_in, duty.input_torque(self.spec.target_ratio))
            tasks = [
                StageTask(round(ratio, 9), load, point)
                for ratio, load in zip(ratios, expected_loads(self.spec, point), strict=True)
            ]
            tables = [maker.candidates(task) for task in tasks]
            if all(tables):
                self.splits.append((tasks, tables))

    def ranked(self, space_factor: float, each: int) -> list[Train]:
        """`each` of the cheapest from every split, with `space_factor` times their space."""
        # Splits that ask the same of a stage share its table.
        tables = {id(table): table for _, tables in self.splits for table in tables}
        short = {key: self._shortlist(table, space_factor) for key, table in tables.items()}
        trains: list[Train] = []
        for tasks, own in self.splits:
            trains += self._cheapest(tasks, [short[id(table)] for table in own], space_factor, each)
        return sorted(
            trains, key=lambda train: (train.cost, [(t.module, t.counts) for t in train.stages])
        )

    def _cheapest(
        self, tasks: list[StageTask], short: list[Candidates], space_factor: float, each: int
    ) -> Iterator[Train]:
        rows = self._combinations(short, each)
        stages = [table.take(own) for table, own in zip(short, rows, strict=True)]
        cost = self._cost(stages, space_factor, whole=True)
        for number in np.argpartition(cost, min(each, cost.size) - 1)[:each]:
            own_rows = [int(own[number]) for own in rows]
            teeth = tuple(map(self.maker.teeth_of, tasks, short, own_rows))
            yield Train(float(cost[number]), teeth[::-1] if self.backwards else teeth)

    def _combinations(self, tables: list[Candidates], wanted: int) -> tuple[NDArray[np.intp], ...]:
        """The rows in each of the `tables`, of every train that gives the output speed.

        If fewer than `wanted` do, it is every train, so that the nearest can be named.
        """
        ratios = reduce(np.multiply.outer, [table.wheel / table.pinion for table in tables])
        on_speed = self._speed_error(ratios) <= self.spec.duty.tolerance_rpm + _SPEED_NOISE
        return np.nonzero(on_speed | (np.count_nonzero(on_speed) < wanted))

    def _speed_error(self, ratio: Array) -> Array:
        """In rpm at the output."""
        duty = self.spec.duty
        return np.asarray(np.abs(duty.speed_in / ratio - duty.speed_out))

    def _shortlist(self, table: Candidates, space_factor: float) -> Candidates:
        """The cheapest, and some with ever longer centres for a stage that must span a wheel."""
        order = np.argsort(self._cost([table], space_factor, whole=False), kind="stable")
        count = _SHORTLIST[self.count]
        distances = table.distance[order]
        kept = [order[:count]]
        for factor in _LARGER_DISTANCES:
            larger = order[distances > factor * distances[0]]
            kept.append(larger[: count // _SHORTLIST_PER_LARGER])
        return table.take(np.flatnonzero(np.bincount(np.concatenate(kept))))

    def _cost(self, stages: list[Candidates], space_factor: float, whole: bool) -> Array:
        """The objective, raised by each broken limit. `whole` marks a complete train."""
        spec = self.spec
        box = _box(spec, stages)
        cost = math.prod(box.size) if spec.search.objective == "size" else _metal(box, stages)
        penalty = sum(stage.penalty for stage in stages) / len(stages)
        violation = _space_violation(stages, box.wall, space_factor)
        if len(stages) == 3:
            first, second, third = stages
            shared = third_stage_shares_lane(
                first.wheel_tip, third.pinion_tip, second.distance, box.wall
            )
            penalty = penalty + np.where(shared, 0, _THIRD_LANE_PENALTY)
        if whole:
            duty = spec.duty
            ratio = reduce(np.multiply, [stage.wheel / stage.pinion for stage in stages])
            error = self._speed_error(ratio)
            penalty = penalty + speed_penalty(error / duty.speed_out)
            missed = 1 + _PER_SPEED_ERROR * error / duty.speed_out
            violation = violation + np.where(error > duty.tolerance_rpm + _SPEED_NOISE, missed, 0)
            # A factor of its own, or a train that is too large anyway would give up its space.
            penalty = penalty * (1 + _VIOLATION_COST * _size_violation(spec, box, space_factor))
        return np.asarray(cost * penalty * (1 + _VIOLATION_COST * violation))


def _largest(values: Sequence[Array]) -> Array:
    return reduce(np.maximum, values)


def _excess(value: Array, limit: Array | float) -> Array:
    """The share by which `value` is over `limit`, if it is."""
    return np.maximum(value / limit - 1, 0)


def _box(spec: Spec, stages: list[Candidates]) -> EstimatedHousing:
    """The housing's own estimate, or else that of a casting with its shafts in a row."""
    if own := housing_kind(spec).estimated_housing(spec, stages):
        return own
    first = stages[0]
    last = stages[-1]
    wall = housing_kind(spec).estimated_wall(_largest([stage.distance for stage in stages]))
    centers = sum(stage.distance for stage in stages)
    length = centers + np.maximum(first.pinion_tip, first.pinion_shaft) + last.wheel_tip
    height = 2 * _largest([stage.wheel_tip for stage in stages]) + _SUMP_AND_FEET * wall
    lanes = [np.maximum(stage.face, stage.wheel_shaft) + wall for stage in stages]
    width = _largest(lanes[::2]) + sum(lanes[1::2]) + wall
    over_bosses = width + _BEARING_WIDTHS * last.wheel_shaft + _BOSSES * wall
    size = (length + _FLANGES * wall, over_bosses, height)
    shell = _SHELL * wall * (length * height + _FLOOR_AND_HOOD * length * width + height * width)
    return EstimatedHousing(
        wall, width, shell, size, (_ON_THE_BED * size[0], _ON_THE_BED * size[1])
    )


def _metal(box: EstimatedHousing, stages: list[Candidates]) -> Array:
    """The volume of housing, shafts and gears, in mm³."""
    shafts = sum(
        stage.wheel_shaft**2 * (box.width + _OUTSIDE_THE_WALLS * stage.wheel_shaft)
        for stage in stages
    )
    return np.asarray(box.shell + shafts + sum(stage.gear_volume for stage in stages))


def _space_violation(stages: list[Candidates], wall: Array, space_factor: float) -> Array:
    """Each stage's own, and that of a gear which would reach the next shaft but one."""
    violation = sum(
        stage.violation + np.maximum(space_factor / np.maximum(stage.space, _MIN_SPACE) - 1, 0)
        for stage in stages
    )
    for before, after in pairwise(stages):
        past_wheel = before.wheel_tip + space_factor * after.wheel_shaft / 2 + wall
        past_pinion = after.pinion_tip + space_factor * before.pinion_shaft / 2 + wall
        violation = violation + _excess(past_wheel, after.distance)
        violation = violation + _excess(past_pinion, before.distance)
    return np.asarray(violation)


def _size_violation(spec: Spec, box: EstimatedHousing, space_factor: float) -> Array | float:
    violation: Array | float = 0.0
    for side, limit in zip(box.size, spec.housing.max_size or (), strict=False):
        violation = violation + _excess(space_factor * side, limit)
    for side, limit in zip(
        box.on_the_bed, sorted(spec.process.bed[:2], reverse=True), strict=False
    ):
        violation = violation + _excess(space_factor * side, limit)
    return _SIZE_WEIGHT * violation


def _splits(spec: Spec, count: int) -> Iterator[list[float]]:
    """Ways to share the ratio among `count` stages. One with stated teeth keeps its own."""
    known = []
    for index in range(count):
        fixed = stated_teeth(spec, index)
        counts = fixed.counts if fixed else spec.stage_spec(index).teeth
        known.append(counts[1] / counts[0] if counts else None)
    open_stages = known.count(None)
    left = max(spec.target_ratio / math.prod(filter(None, known)), 1.0)
    offsets = _EXPONENT_OFFSETS.get(open_stages, ())
    for first_offsets in product(offsets, repeat=max(open_stages - 1, 0)):
        last_offset = -sum(first_offsets)
        even = 1 / max(open_stages, 1)
        ratios = [left ** (even + offset) for offset in (*first_offsets, last_offset)]
        if any(first_offsets):  # the even split is always tried
            too_uneven = abs(last_offset) > _MAX_LAST_OFFSET / (open_stages - 1) + 1e-9
            if too_uneven or max(ratios) > MAX_STAGE_RATIO:
                continue
        yield [ratio or min(ratios.pop(0), MAX_STAGE_RATIO) for ratio in known]
