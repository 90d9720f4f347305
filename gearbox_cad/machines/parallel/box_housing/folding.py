"""The directions of the stages that give the smallest box. Sizes are in mm.

Every combination on a coarse grid is tried at once, and then a fine grid round the best.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from gearbox_cad.design import Design
from gearbox_cad.design.axis import FRONT
from gearbox_cad.machines.parallel.box_housing.motor_seat import (
    footprint_radius,
    keep_out,
    seat_radius,
)
from gearbox_cad.machines.parallel.box_housing.oil import ROOTS_UNDER_LEVEL
from gearbox_cad.machines.parallel.box_housing.proportions import (
    proportions,
    usual_clearance,
    wall_thickness,
)
from gearbox_cad.rating.clearance import shaft_discs
from gearbox_cad.rating.thermal import supply
from gearbox_cad.spec.fields import degrees

Floats = NDArray[np.float64]

AROUND_BORE = 2.0  # of cavity beyond a bearing's bore
_COARSE = 15  # degrees
_FINE = tuple(range(-12, 13, 2))  # degrees round the best of the coarse grid
_SEALED_RIM_IN_WALLS = 2.0  # about
_FEET_IN_WALLS = 5.0  # about, for both
_TO_SPARE = 1.0  # on each gap, so that a shaft can grow a little without a new fold
_PER_DEGREE = 2e-5  # of the cost: of equal boxes, the straighter train is taken
_OVERSIZE_COST = 25.0  # breaking a limit of size by 4% doubles the cost
_RULED_OUT = 1e3  # times the cost, for each mm by which parts collide or miss the oil


def directions(design: Design, *, settled: bool) -> tuple[float, ...]:
    """The direction in radians of each stage of `design`. Those that the file states are kept.

    If they are `settled`, they change only when the parts no longer fit that way.
    """
    now = tuple(stage.direction for stage in design.stages)
    stated = [design.spec.stage_spec(index).direction for index in range(len(now))]
    if None not in stated or needs_jets(design) or design.spec.housing.placed_keys:
        return tuple(direction or 0.0 for direction in stated)
    train = _Train(design)
    if settled and not train.shortfall(train.axes(np.degrees([now])), spare=0.0).any():
        return now
    full_turn = np.arange(-180 + _COARSE, 181, _COARSE)
    grids = [full_turn] * len(now)
    if not any(stated):  # a mirror image is as good, so the output lies to the right
        grids[-1] = full_turn[np.abs(full_turn) <= 90]
    coarse = train.best(_kept(stated, grids))
    fine = train.best(_kept(stated, [angle + np.array(_FINE) for angle in coarse]))
    return tuple(
        degrees((angle + 180) % 360 - 180) if own is None else own
        for own, angle in zip(stated, fine.tolist(), strict=True)
    )


def needs_jets(design: Design) -> bool:
    """Whether `design` is to have oil jets, which reach only a mesh that is open from above."""
    stated = design.spec.lubrication.method
    method = stated or (design.lubrication.method if design.lubrication else None)
    return method == "forced"


def envelope_radius(design: Design, index: int, clearance: float) -> float:
    """How far the cavity must reach from the shaft at `index`, with that `clearance`."""
    gears = clearance + max(gear.outer_radius for gear in design.gears_on(index))
    bearings = max(mount.bearing.outside for mount in design.shafts[index].bearings) / 2
    if design.motor and index == design.drivetrain.input:
        bearings = max(bearings, seat_radius(design, design.motor) - AROUND_BORE)
    return max(gears, bearings + AROUND_BORE)


def _kept(stated: list[float | None], grids: list[NDArray[np.int_]]) -> list[Floats]:
    return [
        grid.astype(float) if own is None else np.degrees([own])
        for own, grid in zip(stated, grids, strict=True)
    ]


@dataclass(frozen=True)
class _Spacing:
    """The shafts with the indices `one` and `other` must be `distance` apart."""

    one: int
    other: int
    distance: float


class _Train:
    """The parts of one design as circles. An array has a row for each way of folding it."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self.wall = wall_thickness(design)
        self.clearance = usual_clearance(design)
        shafts = range(len(design.shafts))
        self.distances = np.array([stage.center_distance for stage in design.stages])
        self.radii = np.array([envelope_radius(design, index, self.clearance) for index in shafts])
        self.spacings = [
            _Spacing(one, other, self._min_distance(one, other))
            for one, other in combinations(shafts, 2)
            if other > one + 1
        ]

    def best(self, grids: list[Floats]) -> Floats:
        """The directions in degrees, one from each of `grids`, that cost least."""
        angles = np.stack([axis.ravel() for axis in np.meshgrid(*grids)], axis=1)
        axes = self.axes(angles)
        cost = self._size(axes) * (1 + _PER_DEGREE * np.abs(angles).sum(axis=1))
        cost *= 1 + _RULED_OUT * self.shortfall(axes, _TO_SPARE)
        return np.asarray(angles[cost.argmin()])

    def axes(self, angles: Floats) -> NDArray[np.complex128]:
        """Each shaft's axis as x + i z, for the stages' `angles` in degrees."""
        steps = self.distances * np.exp(1j * np.radians(angles))
        return np.concatenate([np.zeros((len(angles), 1)), steps.cumsum(axis=1)], axis=1)

    def shortfall(self, axes: NDArray[np.complex128], spare: float) -> Floats:
        """By how much the parts collide, with that much to `spare`, or the oil stands too high."""
        total = self._overfill(axes.imag)
        for spacing in self.spacings:
            distance = np.abs(axes[:, spacing.one] - axes[:, spacing.other])
            total += np.maximum(spacing.distance + spare - distance, 0)
        return total

    def _min_distance(self, one: int, other: int) -> float:
        design = self.design
        gap = self.clearance / 2
        distances = [
            mine.radius + theirs.radius + gap
            for mine in shaft_discs(design, one)
            for theirs in shaft_discs(design, other)
            if max(mine.start - theirs.end, theirs.start - mine.end) < gap
        ]
        pairs = zip(design.shafts[one].bearings, design.shafts[other].bearings, strict=True)
        for mine, theirs in pairs:
            bores = mine.bearing.outside + theirs.bearing.outside
            distances.append(bores / 2 + design.spec.process.bearing_allowance + self.wall)
        if design.motor and one == design.drivetrain.input:
            bore = design.shafts[other].bearings[FRONT].bearing.outside
            distances.append(keep_out(design, design.motor) + bore / 2 + self.wall)
            if design.shafts[other].hollow:  # it comes out of the lid too, within a smaller seal
                distances.append(footprint_radius(design, design.motor) + bore / 2)
        return max(distances)

    def _size(self, axes: NDArray[np.complex128]) -> Floats:
        """The area of the front view, which both the mass and the volume go with."""
        spec = self.design.spec
        rims = 2 * self.wall * (_SEALED_RIM_IN_WALLS if spec.process.holds_oil else 1)
        feet = 0.0 if proportions(spec).mounting == "base" else _FEET_IN_WALLS * self.wall
        length = self._extent(axes.real) + rims + feet
        height = self._extent(axes.imag) + rims
        limits = []
        if spec.housing.max_size:
            limits += [(length, spec.housing.max_size[0]), (height, spec.housing.max_size[2])]
        if bed := sorted(spec.process.bed[:2]):
            limits += [(np.minimum(length, height), bed[0]), (np.maximum(length, height), bed[1])]
        excess = sum(np.maximum(side / limit - 1, 0) for side, limit in limits)
        return np.asarray(length * height * (1 + _OVERSIZE_COST * excess))

    def _extent(self, places: Floats) -> Floats:
        return np.asarray((places + self.radii).max(axis=1) - (places - self.radii).min(axis=1))

    def _overfill(self, heights: Floats) -> Floats:
        """Oil that reaches each mesh must stay under every axis, or the gears would churn it."""
        design = self.design
        if not design.spec.process.holds_oil:
            return np.zeros(len(heights))
        levels = []
        for index, stage in enumerate(design.stages):
            shafts = list(design.shafts_of(index))
            roots = heights[:, shafts] - [gear.form.root_radius for gear in stage.gears]
            levels.append(roots.min(axis=1) + min(ROOTS_UNDER_LEVEL, stage.wheel.form.whole_depth))
        if _bearings_need_a_bath(design):
            for index, shaft in enumerate(design.shafts):
                open_bearings = (own.bearing for own in shaft.bearings if not own.bearing.closure)
                levels += [heights[:, index] - row.mean_diameter / 2 for row in open_bearings]
        return np.asarray(np.maximum(np.max(levels, axis=0) + _TO_SPARE - heights.min(axis=1), 0))


def _bearings_need_a_bath(design: Design) -> bool:
    """Slow teeth throw no oil. Fluid grease then serves, unless it runs too warm."""
    if supply.throw_speed(design, None) >= supply.MIN_THROW_SPEED:
        return False
    stated = design.spec.lubrication
    if stated.method:
        return stated.method == "splash"
    cooling = stated.cooling or "natural"
    is_cooled = design.lubrication is not None and design.lubrication.cooling != cooling
    return is_cooled or cooling == "cooler"
