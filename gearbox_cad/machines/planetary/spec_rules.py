"""What a gearhead's design file must agree on. Each rule raises an `InputError` with the key."""

import math

from gearbox_cad.catalog.screws import insert_threads
from gearbox_cad.errors import InputError
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.kinematics import Layout, nearest_layouts
from gearbox_cad.machines.planetary.tables import MAX_PLANETS, MIN_PLANETS, GearheadSpec, SetSpec
from gearbox_cad.spec.housing import HousingSpec
from gearbox_cad.spec.model import MAX_STAGES

MIN_RATIO = 3.0
MAX_RATIO = 500.0
_STAGE_RATIOS = (3.0, 10.0)
_ROUNDING = 1e-9
_SHAFT_KEYS = {"name", "material", "end_diameter", "load"}
_LOAD_KEYS = {"position", "end", "width", "bore", "bore_chamfer", "set_screw", "designation"}
_SOLVED_KEYS = {
    "planets",
    "pressure_angle",
    "helix_angle",
    "hand",
    "quality",
    "iso_grade",
    "factors",
}


def check_gearhead_spec(spec: GearheadSpec) -> None:
    """Raises an `InputError` unless `spec` describes a gearhead."""
    duty = spec.duty
    if sum(value is not None for value in (duty.input_speed, duty.output_speed, duty.ratio)) < 2:
        raise InputError("duty: give two of input_speed, output_speed and ratio.")
    if not MIN_RATIO - _ROUNDING <= spec.target_ratio <= MAX_RATIO + _ROUNDING:
        raise InputError(
            f"duty: the ratio is {spec.target_ratio:.4g}, and a planetary gearhead has from "
            f'{MIN_RATIO:g} to {MAX_RATIO:g}. Change it; below that, use machine = "gearbox".'
        )
    for key, is_stated, reason in (
        ("duty.input_ends", duty.input_ends != 1, "a gearhead has one input"),
        ("gears.stock", spec.gears.stock, "no stock rings are listed"),
        ("lubrication.method", spec.lubrication.method == "forced", "a gearhead has no oil jets"),
        ("gearhead.adapter", spec.gearhead.adapter and not spec.motor, "there is no [motor]"),
        ("gearhead.input", spec.gearhead.input and spec.motor, "the motor is the input"),
        ("gearhead.flange", spec.gearhead.flange and not spec.make.printed, "it is for printing"),
    ):
        if is_stated:
            raise InputError(f"{key}: {reason}. Remove it.")
    usual = HousingSpec()
    for key in (
        key for key, value in spec.housing if key != "max_size" and value != getattr(usual, key)
    ):
        raise InputError(
            f"housing.{key}: a gearhead's housing is round, and its sizes are under [gearhead]. "
            "Remove the key."
        )
    if spec.gears.stages and len(spec.sets) > spec.gears.stages:
        raise InputError(f"gears.stages = {spec.gears.stages}, but more are listed. Correct it.")
    _check_motor(spec)
    _check_helices(spec)
    for number, stated in enumerate(spec.sets, 1):
        _check_teeth(number, stated)
        if stated.material and spec.make.printed:
            raise InputError(
                f"stage[{number}].material: printed gears are of make.material. Remove it."
            )
        try:
            materials.gear_materials(spec, number - 1)
        except InputError as error:
            raise InputError(f"stage[{number}].material: {error}.") from None
    _check_shafts(spec)


def _check_motor(spec: GearheadSpec) -> None:
    motor = spec.motor.motor if spec.motor else None
    largest = max(insert_threads())
    if motor and spec.make.printed and not motor.tapped and motor.thread > largest:
        raise InputError(
            f"motor: its M{motor.thread:g} screws need inserts in a printed adapter, and the "
            f"largest listed is M{largest:g}. Use a B14 flange or a smaller motor."
        )


def _check_helices(spec: GearheadSpec) -> None:
    kind = spec.gears.kind
    angles = [spec.gears.helix_angle, *(stated.helix_angle for stated in spec.sets)]
    if kind == "spur" and any(angles):
        raise InputError('gears.kind = "spur", but a helix_angle is given. Remove one of them.')
    if kind == "herringbone" and 0 in angles:
        raise InputError("helix_angle = 0: a herringbone needs a helix. Remove it.")
    if kind != "herringbone" and any(stated.gap for stated in spec.sets):
        raise InputError('stage.gap is for gears.kind = "herringbone". Remove it.')


def _check_teeth(number: int, stated: SetSpec) -> None:
    if stated.teeth is None:
        return
    counts = [stated.planets] if stated.planets else list(range(MIN_PLANETS, MAX_PLANETS + 1))
    obstacles = [Layout(stated.teeth, planets).obstacle for planets in counts]
    if not all(obstacles):
        return
    options = [
        f"teeth = {list(layout.teeth)} with {layout.planets} planets (ratio {layout.ratio:.4g})"
        for layout in nearest_layouts(stated.teeth, counts)
    ]
    other = (n for n in range(MIN_PLANETS, MAX_PLANETS + 1) if not Layout(stated.teeth, n).obstacle)
    options += [f"these teeth with planets = {planets}" for planets in other]
    remedy = f"The nearest that can: {'; '.join(options)}" if options else "Try [18, 26, 72]"
    raise InputError(
        f"stage[{number}].teeth = {list(stated.teeth)} cannot be assembled: {obstacles[0]}. "
        f"{remedy}."
    )


def _check_shafts(spec: GearheadSpec) -> None:
    roles = [shaft.name for shaft in spec.shaft]
    allowed = ("output",) if spec.motor else ("input", "output")
    for number, shaft in enumerate(spec.shaft, 1):
        if shaft.name not in allowed or roles.count(shaft.name) > 1:
            names = " or ".join(f'"{role}"' for role in allowed)
            raise InputError(
                f"shaft[{number}].name: give each table of a gearhead its own, {names}."
            )
        for key in sorted(shaft.model_fields_set - _SHAFT_KEYS):
            raise InputError(
                f"shaft[{number}].{key}: a gearhead's shafts are sized under "
                f"[gearhead.{shaft.name}]. Remove the key."
            )
        if shaft.end_diameter and shaft.name == "output" and spec.make.printed:
            raise InputError(
                f"shaft[{number}].end_diameter: a printed output is a flange. Remove it."
            )
        for count, load in enumerate(shaft.load, 1):
            for key in sorted(load.model_fields_set & _LOAD_KEYS):
                raise InputError(
                    f"shaft[{number}].load[{count}].{key}: on a gearhead, only a load's forces "
                    "and its overhang count. Remove the key."
                )


def stage_counts(spec: GearheadSpec) -> list[int]:
    """The numbers of stages that `spec` leaves open."""
    if spec.gears.stages:
        return [spec.gears.stages]
    listed = len(spec.sets)
    low, high = _STAGE_RATIOS
    slack = 1 + spec.duty.tolerance_rpm / spec.duty.speed_out + _ROUNDING
    ratios = [Layout(own.teeth, MIN_PLANETS).ratio for own in spec.sets if own.teeth]
    left = spec.target_ratio / math.prod(ratios)
    counts = [
        count
        for count in range(max(listed, 1), MAX_STAGES + 1)
        if low ** (count - len(ratios)) <= left * slack
        and left <= high ** (count - len(ratios)) * slack
    ]
    return counts or [max(listed, 1)]


def states_dimensions(spec: GearheadSpec) -> bool:
    """Whether `spec` fixes any size, or its lubrication. Then a failing design is returned."""
    used = spec.lubrication
    return bool(
        any(stated.model_fields_set - _SOLVED_KEYS for stated in spec.sets)
        or spec.gearhead.model_fields_set
        or any(shaft.end_diameter for shaft in spec.shaft)
        or used.method
        or used.cooling
        or used.oil
    )
