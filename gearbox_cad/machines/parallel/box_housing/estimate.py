"""The size of the box round a folded train, before it is designed. Sizes are in mm."""

from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from gearbox_cad.catalog.materials import STEEL_DENSITY
from gearbox_cad.machines.parallel.box_housing.proportions import proportions
from gearbox_cad.machines.parallel.housing_kind import EstimatedHousing
from gearbox_cad.machines.parallel.search.tooth_counts import Array
from gearbox_cad.spec.model import Spec

if TYPE_CHECKING:
    from gearbox_cad.machines.parallel.search.candidates import Candidates

_RIM_IN_WALLS = 2.5  # where it holds the screws of a sealed joint
_FEET_IN_WALLS = 5.0  # for both
_BESIDE_HUBS = 8.0  # what a set screw's hub adds between two lanes
_PLATE_BEYOND_BEARING = 5.0
_BEARING_OF_SHAFT = 0.35  # a bearing's width over the largest diameter of its shaft
_SEAL = 8.0
_INTO_CORNER = np.radians(135)
_BY_TURNING = 0.93  # of its longer side: a train that is too long for a bed is folded askew


def estimated_housing(spec: Spec, stages: Sequence["Candidates"]) -> EstimatedHousing:
    """The box of `spec` for every combination of the candidates of `stages`, the fastest first."""
    rules = proportions(spec)
    process = spec.process
    torque = max(spec.duty.output_torque_asked, spec.duty.input_torque(spec.target_ratio))
    wall = rules.min_wall(torque)
    clearance = rules.min_clearance
    last = stages[-1]
    length, height = (side + 2 * clearance for side in _outline(stages, clearance))
    if process.plain_rods:
        lanes = [stage.face + clearance for stage in stages]
        width = reduce(np.maximum, lanes[::2]) + sum(lanes[1::2]) + clearance + _BESIDE_HUBS
    else:
        lanes = [np.maximum(stage.face, stage.wheel_shaft) + clearance for stage in stages]
        width = reduce(np.maximum, lanes[::2]) + sum(lanes[1::2]) + clearance
    rim = _RIM_IN_WALLS * wall if process.holds_oil else wall
    plate = _BEARING_OF_SHAFT * last.wheel_shaft + _PLATE_BEYOND_BEARING
    plates = 2 * plate + (_SEAL if process.holds_oil else 0.0)
    face = (length + 2 * rim) * (height + 2 * rim)
    volume = face * (width + plates) - length * height * width
    over_feet = length + 2 * rim + (0 if rules.mounting == "base" else _FEET_IN_WALLS * wall)
    size = (over_feet, width + plates, height + 2 * rim)
    gear_density = process.polymer.density if process.polymer else STEEL_DENSITY
    return EstimatedHousing(
        wall=np.asarray(clearance),
        width=width,
        shell=volume * rules.material.density / gear_density,
        size=size,
        on_the_bed=(_BY_TURNING * np.maximum(over_feet, size[2]), np.minimum(over_feet, size[2])),
    )


def _outline(stages: Sequence["Candidates"], clearance: float) -> tuple[Array, Array]:
    """The length and the height of the last three shafts' gears. An input before them tucks in.

    The last stage lies level, and the one before it is folded as far back as it will go.
    """
    first = stages[0]
    last = stages[-1]
    radii = [np.maximum(first.pinion_tip, first.pinion_shaft)]
    radii += [np.maximum(one.wheel_tip, other.pinion_tip) for one, other in pairwise(stages)]
    half_height = np.maximum(radii[-1], last.wheel_tip)
    length = radii[-1] + last.distance + last.wheel_tip
    if len(stages) == 1:
        return length, 2 * half_height
    distance = stages[-2].distance
    radius = radii[-2]
    in_the_way = radius if len(stages) == 3 else first.pinion_shaft / 2
    apart = last.wheel_tip + in_the_way + clearance
    cosine = (distance**2 + last.distance**2 - apart**2) / (2 * distance * last.distance)
    folded = np.clip(cosine, -1, 1)
    # Between the two wheels, or else in the corner behind the last but one.
    areas = []
    for cosine in (folded, np.minimum(folded, np.cos(_INTO_CORNER))):
        behind = np.maximum(radius - distance * cosine - radii[-1], 0)
        above = np.maximum(distance * np.sqrt(1 - cosine**2) + radius, half_height)
        areas.append((length + behind, half_height + above))
    (length, height), (other_length, other_height) = areas
    is_between = length * height < other_length * other_height
    return np.where(is_between, length, other_length), np.where(is_between, height, other_height)
