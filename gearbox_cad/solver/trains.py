"""Whole gear trains, in order of their estimated cost: every split of the ratio, and the best options of each stage."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise, product

import numpy as np

from gearbox_cad.solver.options import Array, OptionMaker, Options, StageTask
from gearbox_cad.solver.teeth import Teeth, stated_teeth
from gearbox_cad.spec.model import MAX_STAGE_RATIO, Spec

_FAULT_COST = 25  # breaking a limit by 4% doubles a train's cost
_SHORTLIST = {1: 4000, 2: 120, 3: 28}  # options kept for each stage, by the number of stages


@dataclass(frozen=True)
class Train:
    cost: float
    stages: tuple[Teeth, ...]


class Trains:
    """The trains with one number of stages."""

    def __init__(self, maker: OptionMaker, count: int) -> None:
        self.maker, self.spec, self.count = maker, maker.spec, count
        made: dict[StageTask, Options] = {}
        self.splits = []
        for ratios in _splits(self.spec, count):
            torque, speed, tasks = self.spec.duty.input_torque(self.spec.target_ratio), self.spec.duty.speed_in, []
            for index, ratio in enumerate(ratios):
                tasks.append(StageTask(index, count, round(ratio, 9), torque, speed))
                torque, speed = torque * ratio, speed / ratio
            tables = [made.get(task) or made.setdefault(task, maker.options(task)) for task in tasks]
            if all(len(table.module) for table in tables):
                self.splits.append((tasks, tables))

    def ranked(self, room: float, each: int) -> list[Train]:
        """The cheapest trains that seem to have `room` times what their shafts need: `each` from every split."""
        trains = []
        for tasks, tables in self.splits:
            short = [table.take(self._shortlist(table, room)) for table in tables]
            shapes = [[-1 if axis == index else 1 for axis in range(self.count)] for index in range(self.count)]
            spread = [
                table.take(np.arange(len(table.module)).reshape(shape))
                for table, shape in zip(short, shapes, strict=True)
            ]
            cost = self._cost(spread, room, whole=True)
            flat = cost.ravel()
            best = np.argpartition(flat, min(each, flat.size) - 1)[:each]
            for rows in zip(*np.unravel_index(best, cost.shape), strict=True):
                stages = tuple(self.maker.teeth_of(*item) for item in zip(tasks, short, map(int, rows), strict=True))
                trains.append(Train(float(cost[rows]), stages))
        return sorted(trains, key=lambda train: (train.cost, [(t.module, t.counts) for t in train.stages]))

    def _shortlist(self, table: Options, room: float) -> np.ndarray[tuple[int, ...], np.dtype[np.intp]]:
        """The cheapest options, and some from ever larger centre distances, for a stage that must span a wheel."""
        order = np.argsort(self._cost([table], room, whole=False), kind="stable")
        keep = _SHORTLIST[self.count]
        larger = [
            order[table.distance[order] > factor * table.distance[order[0]]][: keep // 7]
            for factor in (1.15, 1.35, 1.7)
        ]
        return np.flatnonzero(np.bincount(np.concatenate([order[:keep], *larger])))

    def _cost(self, stages: list[Options], room: float, whole: bool) -> Array:
        """The objective, raised by every limit that is broken. With `whole`, the stages are a complete train."""
        spec, first, last = self.spec, stages[0], stages[-1]
        wall = np.maximum(0.025 * reduce(np.maximum, [stage.distance for stage in stages]) + 3, 5)
        length = (
            sum(stage.distance for stage in stages) + np.maximum(first.pinion_tip, first.pinion_shaft) + last.wheel_tip
        )
        height = 2 * reduce(np.maximum, [stage.wheel_tip for stage in stages]) + 6.5 * wall
        lanes = [np.maximum(stage.face, stage.wheel_shaft) + wall for stage in stages]
        width = reduce(np.maximum, lanes[::2]) + sum(lanes[1::2]) + wall
        size = (length + 10.5 * wall, width + 1.6 * last.wheel_shaft + 4 * wall, height)
        if spec.search.objective == "size":
            cost = size[0] * size[1] * size[2]
        else:
            shell = 2.2 * wall * (length * height + 1.5 * length * width + height * width)
            shafts = sum(stage.wheel_shaft**2 * (width + 8 * stage.wheel_shaft) for stage in stages)
            cost = shell + shafts + sum(stage.gear_volume for stage in stages)
        fault = sum(stage.fault + np.maximum(room / np.maximum(stage.room, 0.05) - 1, 0) for stage in stages)
        taste = sum(stage.taste for stage in stages) / len(stages)
        for before, after in pairwise(stages):
            spans = (
                before.wheel_tip + room * after.wheel_shaft / 2 + wall,
                after.pinion_tip + room * before.pinion_shaft / 2 + wall,
            )
            fault = fault + np.maximum(spans[0] / after.distance - 1, 0) + np.maximum(spans[1] / before.distance - 1, 0)
        if len(stages) == 3:  # a third lane makes the box wider
            taste = taste + 0.15 * (first.wheel_tip + last.pinion_tip + wall > stages[1].distance)
        if whole:
            ratio = math.prod(stage.wheel / stage.pinion for stage in stages)
            error, tolerance = np.abs(spec.duty.speed_in / ratio - spec.duty.speed_out), spec.duty.tolerance_rpm
            taste = taste + 3 * np.minimum(error / spec.duty.speed_out, 0.02)
            fault = fault + np.where(error > tolerance + 1e-10, 1 + 100 * error / spec.duty.speed_out, 0)
            for side, most in zip(size, spec.housing.max_size or (), strict=False):
                fault = fault + np.maximum(room * side / most - 1, 0) / 2
            for side, most in zip(size, sorted((spec.make.bed or ())[:2], reverse=True), strict=False):
                fault = fault + np.maximum(0.93 * room * side / most - 1, 0) / 2
        return np.asarray(cost * taste * (1 + _FAULT_COST * fault))


def _splits(spec: Spec, count: int) -> Iterator[list[float]]:
    """Ways to share the ratio among the stages whose teeth are open."""
    known = []
    for index in range(count):
        fixed = stated_teeth(spec, index)
        counts = fixed.counts if fixed else spec.stage_spec(index).teeth
        known.append(counts[1] / counts[0] if counts else None)
    free = known.count(None)
    left = max(spec.target_ratio / math.prod(filter(None, known)), 1.0)
    offsets = {2: (-0.2, -0.15, -0.1, -0.05, 0, 0.05, 0.1, 0.15), 3: (-0.1, -0.05, 0, 0.05, 0.1)}.get(free, (0,))
    for deltas in product(offsets, repeat=max(free - 1, 0)):
        exponents = [1 / max(free, 1) + delta for delta in (*deltas, -sum(deltas))]
        ratios = [left**exponent for exponent in exponents]
        if not any(deltas) or (max(ratios) <= MAX_STAGE_RATIO and abs(sum(deltas)) <= 0.2 / (free - 1) + 1e-9):
            yield [ratio or min(ratios.pop(0), MAX_STAGE_RATIO) for ratio in known]
