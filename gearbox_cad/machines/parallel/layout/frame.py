"""What all of a gearbox's shafts share along Y: where the gears, walls and bearings are."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from gearbox_cad.catalog.rows import tidy
from gearbox_cad.design import Design, Stage
from gearbox_cad.design.shafts import TOUCH
from gearbox_cad.errors import InputError
from gearbox_cad.machines.parallel.housing_kind import housing_kind
from gearbox_cad.machines.parallel.layout import nesting
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.sizing.hubs import hub_extent
from gearbox_cad.sizing.shaft_outline import tidy_length
from gearbox_cad.spec.fields import stated_or

Extents = dict[str, tuple[float, float]]

_FREE_OF_HOUSING = 5.0  # mm, from the housing to a shaft end's shoulder


@dataclass(frozen=True)
class Needs:
    """What one round of the layout asks of the next.

    Attributes:
        hub_lengths: What each gear's key needs, in mm.
        overhang: How far the housing reaches past its inner walls, front and back, in mm.
        crowded: The shafts whose bearings must be compact.
        viscosities: What the bearings are sized to run in; None until there is a heat balance.
        front_wall: Its thickness in mm, where a motor sits on it.
        too_warm: The shafts on which a tapered pair could not keep its end play.
        located: The locating side of each shaft that no opposed pair suits, by its index.
        directions: Of the stages, in radians; none until the train has been folded.
        hub_diameters: The largest that each gear's hub has had, in mm, if hubs are nested.
    """

    hub_lengths: Mapping[str, float] = field(default_factory=dict)
    overhang: tuple[float, float] = (0.0, 0.0)
    crowded: frozenset[int] = frozenset()
    viscosities: Viscosities | None = None
    too_warm: frozenset[int] = frozenset()
    located: Mapping[int, int] = field(default_factory=dict)
    directions: tuple[float, ...] = ()
    front_wall: float = 0.0
    hub_diameters: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Frame:
    """Positions along Y, in mm. Each pair is front, back.

    Attributes:
        hubs: The faces of each gear's hub.
        inside: The inner walls.
        front_face: The outer one of the front wall.
        bearing_faces: The bearings' inner faces.
        end_shoulders: The first places outside the housing at which a shaft's end may start.
        crowded: The shafts whose bearings must be compact.
    """

    hubs: Extents
    inside: tuple[float, float]
    front_face: float
    bearing_faces: tuple[float, float]
    end_shoulders: tuple[float, float]
    crowded: frozenset[int]


def third_stage_shares_lane(
    first_wheel_tip: ArrayLike, third_pinion_tip: ArrayLike, distance: ArrayLike, gap: ArrayLike
) -> np.ndarray:
    """Whether those two tip radii, the second stage's `distance` apart, leave `gap`. All in mm."""
    left = np.subtract(np.subtract(distance, first_wheel_tip), third_pinion_tip)
    return np.asarray(np.greater_equal(left, gap))


def arrange(design: Design, needs: Needs) -> tuple[Design, Frame]:
    """Places the stages of `design` in lanes across the box, with room for its `needs`."""
    spec = design.spec
    up = spec.sizes.up
    clearance = housing_kind(spec).usual_clearance(design)
    lanes = _lanes(design, clearance)
    design = nesting.with_compound_gears(design)
    if nesting.nests_hubs(design):
        extents, centers = nesting.nested(
            design, lanes, needs.hub_lengths, needs.hub_diameters, clearance
        )
    else:
        extents = _outward_hubs(design, lanes, needs)
        centers = _lane_centers(design.stages, lanes, extents, clearance)
    stages = []
    hubs = {}
    for index, (stage, lane) in enumerate(zip(design.stages, lanes, strict=True)):
        y = stated_or(spec.stage_spec(index).position, tidy(centers[lane]))
        pinion, wheel = (replace(gear, position=y) for gear in stage.gears)
        direction = needs.directions[index] if needs.directions else 0.0
        direction = stated_or(spec.stage_spec(index).direction, direction)
        stages.append(replace(stage, pinion=pinion, wheel=wheel, direction=direction))
        for gear in stage.gears:
            start, end = extents[gear.name]
            hubs[gear.name] = (y + start, y + end)
    hubs |= nesting.necks(replace(design, stages=tuple(stages)), hubs)
    front, back = spec.housing.inside or _walls(design, hubs, needs, clearance)
    _require_order(design, hubs, front, back)
    front_overhang, back_overhang = map(up, needs.overhang)
    free = up(_FREE_OF_HOUSING)
    setback = up(housing_kind(spec).bearing_setback)
    outside = spec.housing.outside
    frame = Frame(
        hubs=hubs,
        inside=(front, back),
        front_face=outside[0] if outside else tidy_length(front - needs.front_wall),
        bearing_faces=(front - setback, back + setback),
        end_shoulders=(front - front_overhang - free, back + back_overhang + free),
        crowded=needs.crowded,
    )
    return replace(design, stages=tuple(stages)), frame


def _walls(design: Design, hubs: Extents, needs: Needs, clearance: float) -> tuple[float, float]:
    """The inner ones, clear of the `hubs`, and of a motor's shaft once its wall is known."""
    front = min(start for start, _ in hubs.values()) - clearance
    last = max(end for _, end in hubs.values())
    if design.motor and design.spec.housing.is_direct and needs.front_wall:
        tip = front - needs.front_wall + design.motor.shaft_length
        if tip > last + TOUCH:
            last += design.spec.sizes.up(tip - last)
    return tidy_length(front), tidy_length(last + clearance)


def _outward_hubs(design: Design, lanes: Sequence[int], needs: Needs) -> Extents:
    """Each hub's faces from the middle of its teeth. A one-sided hub points at the nearer wall."""
    extents = {}
    for stage, lane in zip(design.stages, lanes, strict=True):
        for gear in stage.gears:
            min_length = needs.hub_lengths.get(gear.name, 0)
            outward = 1 if lane or design.spec.housing.is_direct else -1
            extents[gear.name] = hub_extent(design.spec, gear, min_length, outward)
    return extents


def _lanes(design: Design, clearance: float) -> list[int]:
    """Each stage has its own, but a third shares the first's if their middle shafts' gears clear.

    The first stage lies at the back and the last at the front. Each is then far from the end at
    which its torque passes, so that its shaft's wind-up offsets its bending. Stages that the file
    places are counted from the front, for the side of their hubs; and so are those after a pinion
    on the motor's shaft.
    """
    lanes = list(range(len(design.stages)))
    if len(lanes) == 3:
        tips = (design.gears_on(1)[0].form.tip_radius, design.gears_on(2)[1].form.tip_radius)
        if third_stage_shares_lane(*tips, design.stages[1].center_distance, clearance):
            lanes[2] = 0
    if design.spec.stage_spec(0).position is not None or design.spec.housing.is_direct:
        return lanes
    return [max(lanes) - lane for lane in lanes]


def _lane_centers(
    stages: Sequence[Stage], lanes: Sequence[int], extents: Extents, clearance: float
) -> dict[int, float]:
    """From the front wall at zero, with the clearance before each lane's hubs."""
    centers = {}
    edge = 0.0
    for lane in sorted(set(lanes)):
        in_lane = [stage for stage, own in zip(stages, lanes, strict=True) if own == lane]
        hubs = [extents[gear.name] for stage in in_lane for gear in stage.gears]
        centers[lane] = edge + clearance - min(start for start, _ in hubs)
        edge = centers[lane] + max(end for _, end in hubs)
    return centers


def _require_order(design: Design, hubs: Extents, front: float, back: float) -> None:
    for index in range(1, len(design.stages)):
        driven, driving = (hubs[gear.name] for gear in design.gears_on(index))
        if max(driven[0], driving[0]) < min(driven[1], driving[1]) - TOUCH:
            position = design.spec.stage_spec(index).position or 0.0
            raise InputError(
                f"stage[{index + 1}].position = {position:g} mm: its gear runs into the other one "
                "on the same shaft. Move the stages apart."
            )
    if design.spec.housing.is_direct:  # its hub may reach into the wall
        gear = design.gears_on(design.drivetrain.input)[0]
        hubs = {name: extent for name, extent in hubs.items() if name != gear.name}
    if any(start < front or end > back for start, end in hubs.values()):
        raise InputError(
            f"housing.inside = [{front:g}, {back:g}] mm cuts through a gear. "
            "Widen it, or remove it."
        )
