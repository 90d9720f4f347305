"""One train as a design: faces, hubs, diameters, bearings, walls and oil, until they agree."""

from collections.abc import Sequence
from dataclasses import replace

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.design import Design
from gearbox_cad.errors import NoDesignError
from gearbox_cad.machines.parallel.herringbones import floating_shafts, with_float
from gearbox_cad.machines.parallel.housing_kind import housing_kind
from gearbox_cad.machines.parallel.layout.frame import Needs, arrange
from gearbox_cad.machines.parallel.layout.gear_shaft import GearShaftPlan
from gearbox_cad.machines.parallel.layout.motor_shaft import on_motor_shaft
from gearbox_cad.machines.parallel.layout.needs import grown_needs
from gearbox_cad.machines.parallel.layout.rod_shaft import RodShaftPlan
from gearbox_cad.machines.parallel.locating import (
    as_located,
    located_offer,
)
from gearbox_cad.machines.parallel.train import expected_loads, placed_load, unplaced
from gearbox_cad.rating.gears.load_distribution import rated_face_load
from gearbox_cad.rating.gears.stage import face_demands, rate_stage
from gearbox_cad.sizing.bearings import BearingOffer
from gearbox_cad.sizing.drawn_shaft import drawn_shaft
from gearbox_cad.sizing.keys import require_room_for_keys
from gearbox_cad.sizing.lubrication import Lubricated, first_viscosities, lubricated, warm_end_play
from gearbox_cad.sizing.modifications import with_best_leads
from gearbox_cad.sizing.shaft import size_shaft
from gearbox_cad.sizing.tooth_forms import Teeth
from gearbox_cad.sizing.tooth_pair import expected_demand, make_stage
from gearbox_cad.spec.model import Spec

_MAX_ROUNDS = 10
_MIN_FILLET = 0.02  # mm; a pinion's root may happen to lie that near to the shaft beside it
_DEMAND_RESERVE = 1.01


def gears_alone(
    spec: Spec, train: Sequence[Teeth], grade: int, corrections: Sequence[float] = ()
) -> Design:
    """The pairs of `train`, with open materials of `grade`, before they have places or shafts.

    Each pair's expected demand is multiplied by its one of the `corrections`, if there are any.
    """
    drivetrain = unplaced([teeth.counts for teeth in train], spec.increases_speed)
    point = drivetrain.under(spec.duty.speed_in, spec.duty.input_torque(drivetrain.ratio))
    each = zip(train, expected_loads(spec, point), corrections or [1.0] * len(train), strict=True)
    stages = (make_stage(spec, teeth, grade, load, correction) for teeth, load, correction in each)
    return Design(spec, tuple(stages), (), None, motor=spec.motor.motor if spec.motor else None)


def design_gearbox(
    spec: Spec, train: Sequence[Teeth], grade: int, offered: list[Bearing]
) -> Design:
    """The design of `train`, with materials of `grade` and `offered` bearings. It may fail."""
    gears = gears_alone(spec, train, grade)
    kind = housing_kind(spec)
    tables = spec.shaft_specs(len(train))
    # These only grow from round to round, so the rounds come to an end.
    min_diameters: list[dict[str, float]] = [{} for _ in tables]
    needs = Needs()
    corrections: tuple[float, ...] = ()
    for _ in range(_MAX_ROUNDS):
        design, hub_lengths = with_shafts(gears, needs, min_diameters, grade, offered)
        design = with_best_leads(design, expected_loads(spec, design.operating_point))
        warm = _warmed(replace(design, housing=kind.outlined(design)))
        design = with_float(warm.design, tables)
        grown = grown_needs(needs, design, hub_lengths, warm.viscosities, offered)
        found = _corrections(gears, warm, corrections)
        resized = gears if found == corrections else gears_alone(spec, train, grade, found)
        is_final = _is_drawn(spec) and grown.directions == needs.directions
        if resized == gears and (grown == needs or is_final):
            break
        gears = resized
        corrections = found
        needs = grown
    for shaft, table in zip(design.shafts, tables, strict=True):
        if table.steps or shaft.of_motor:
            continue
        if any(step.fillet < _MIN_FILLET for step in shaft.steps[1:]):
            raise NoDesignError(f"{shaft.name} would have a shoulder too small to turn")
        require_room_for_keys(shaft)
    return replace(design, housing=kind.sized(design))


def _is_drawn(spec: Spec) -> bool:
    """Whether the file leaves no step and no bearing of any shaft open."""
    return len(spec.shaft) > len(spec.stage) and all(
        shaft.steps and all(mount.designation for mount in shaft.bearings) for shaft in spec.shaft
    )


def _corrections(gears: Design, warm: Lubricated, so_far: tuple[float, ...]) -> tuple[float, ...]:
    """Each pair's demand on its real shafts, over that expected. Later ones only grow."""
    spec = gears.spec
    design = warm.design
    found = []
    for index, load in enumerate(expected_loads(spec, gears.operating_point)):
        placed = placed_load(design, index, warm.lubrication, rated_face_load(design, index))
        demand = max(face_demands(spec, rate_stage(spec, design.stages[index], placed)))
        if so_far and demand <= 1:
            found.append(so_far[index])
        else:
            ratio = _DEMAND_RESERVE * demand / expected_demand(spec, gears.stages[index], load)
            found.append(max(ratio, so_far[index]) if so_far else ratio)
    return tuple(found)


def _warmed(design: Design) -> Lubricated:
    """The design with its lubrication, and with the end play that its warmth needs."""
    spec = design.spec
    kind = housing_kind(spec)
    warm = lubricated(design, lambda method: replace(design, housing=kind.filled(design, method)))
    enclosure = kind.enclosure(warm.design)
    shafts = list(design.shafts)
    for index, table in enumerate(spec.shaft_specs(len(design.stages))):
        if enclosure and table.end_play is None and not shafts[index].of_motor:
            play = warm_end_play(spec, shafts[index], enclosure.expansion, warm.temperature)
            shafts[index] = replace(shafts[index], end_play=play)
    return warm._replace(design=replace(warm.design, shafts=tuple(shafts)))


def with_shafts(
    gears: Design,
    needs: Needs,
    min_diameters: list[dict[str, float]],
    grade: int,
    offered: list[Bearing],
) -> tuple[Design, dict[str, float]]:
    """Places the gears and sizes each shaft. Also returns how long in mm each hub must then be.

    Args:
        gears: From `gears_alone`.
        needs: What the last round found.
        min_diameters: Each shaft's, by role, in mm. They are raised as the shafts grow.
        grade: Of open materials.
        offered: The bearings to choose from.
    """
    spec = gears.spec
    design, frame = arrange(gears, needs)
    plan_class = RodShaftPlan if spec.process.plain_rods else GearShaftPlan
    hub_lengths = dict(needs.hub_lengths)
    viscosities = needs.viscosities or first_viscosities(gears)
    for index, table in enumerate(spec.shaft_specs(len(gears.stages))):
        if design.motor and spec.housing.is_direct and index == design.drivetrain.input:
            design = on_motor_shaft(design, design.motor, frame)
            continue
        if not table.steps:
            table = as_located(table, needs.located.get(index))
        rows = offered
        if index in needs.too_warm | floating_shafts(gears):
            rows = [row for row in offered if row.kind != "tapered"] or offered
        offer = BearingOffer(rows, viscosities)
        if table.float_gap:
            offer = located_offer(offer, table)
        if table.steps:
            design = drawn_shaft(design, index, table, frame.hubs, offer)
            continue
        plan = plan_class(design, index, table, frame, min_diameters[index], grade)
        design = size_shaft(design, index, plan, offer)
        for name, length in plan.hub_lengths.items():
            hub_lengths[name] = max(length, hub_lengths.get(name, 0))
    return design, hub_lengths
