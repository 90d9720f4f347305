"""The checks that only printed designs have."""

import math
from collections.abc import Iterator

from gearbox_cad.catalog.screws import set_screw_holding
from gearbox_cad.design import Check, Design, Gear, Hub, SetScrew
from gearbox_cad.rating.stations import load_factor

DRY_SPEED = 5.0  # m/s: our own limit for printed teeth that run dry or greased
ON_THE_BED = "room on the bed"
_FRICTION = 0.2


def set_screw_torque(gear: Gear, hub: Hub, screw: SetScrew) -> float:
    """What a set screw on a flat holds: its push, times the half width of its point and the friction across the bore.

    It can push no harder than its insert holds in the polymer, in shear. This is our own estimate.
    """
    insert = screw.insert
    pull_out = math.pi * insert.hole * insert.length * 0.577 * gear.material.yield_strength
    by_polymer = pull_out * (insert.thread / 2 + _FRICTION * hub.bore / 2)
    return min(by_polymer, set_screw_holding(insert.thread) * hub.bore / 2)


def set_screw_checks(design: Design, index: int) -> Iterator[Check]:
    torque = design.torque(index) * load_factor(design.spec)
    for gear in design.gears_on(index):
        if gear.hub and gear.hub.set_screw:
            held = set_screw_torque(gear, gear.hub, gear.hub.set_screw)
            yield Check("set screw holding", (gear.name,), held / torque, design.spec.safety.key_factor)


def printing_checks(design: Design) -> Iterator[Check]:
    make = design.spec.make
    for index, stage in enumerate(design.stages):
        parts, form, where = tuple(map(design.part_name, stage.gears)), stage.pinion.form, f"stage {index + 1}"
        speed = math.pi * form.pitch_radius * design.speed(index) / 30e3
        yield Check("module for the nozzle", parts, form.module, make.least_module, "mm", where=where)
        yield Check("pitch-line speed without oil", parts, speed, DRY_SPEED, "m/s", True, where)
    if design.housing:
        yield Check(
            "wall for the nozzle", ("housing_lower", "housing_upper"), design.housing.wall, make.least_wall, "mm"
        )
    for name, size in sizes_on_the_bed(design).items():
        for axis, side, most in zip("XYZ", size, make.bed or (), strict=False):
            yield Check(ON_THE_BED, (name,), side, most, "mm", True, axis)


def bed_needed(design: Design) -> tuple[float, ...]:
    """X, Y and Z; nothing if no part is printed."""
    return tuple(map(max, zip(*sizes_on_the_bed(design).values(), strict=True)))


def sizes_on_the_bed(design: Design) -> dict[str, tuple[float, ...]]:
    """The largest parts: each housing half with its joint level, and printed shafts upright."""
    make, sizes = design.spec.make, {}
    if not make.bed:
        return {}
    if box := design.housing:
        (front, back), length = box.inside, box.size[0]
        rims = (box.wall + box.flange_width, box.wall + box.foot_width)
        upper, lower = (max(box.outside[1], back + rim) - min(box.outside[0], front - rim) for rim in rims)
        top = max(*(radius + box.wall for _, radius in box.cavity), *(lug.height for lug in box.lugs))
        sizes = {"housing_lower": (length, lower, -box.base), "housing_upper": (length, upper, top)}
    for shaft in design.shafts:
        if shaft.material.polymer:
            diameter = max(step.diameter for step in shaft.steps)
            sizes[shaft.name] = (diameter, diameter, shaft.end - shaft.start)
    scale, wide = 1 / (1 - (make.shrinkage or 0)), make.bed[0] >= make.bed[1]
    return {
        name: tuple(scale * side for side in (*sorted((x, y), reverse=wide), z)) for name, (x, y, z) in sizes.items()
    }
