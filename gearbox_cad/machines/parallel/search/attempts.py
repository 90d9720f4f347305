"""The best designs for a file: the search goes on to harder steels until one passes."""

from collections.abc import Iterator

from gearbox_cad.design import Design
from gearbox_cad.errors import NoDesignError
from gearbox_cad.machines.outcome import refusal, shortfall_error, states_dimensions
from gearbox_cad.machines.parallel.search.candidates import CandidateMaker
from gearbox_cad.machines.parallel.search.giving_up import (
    are_all_too_large,
    is_beyond_harder_steel,
    is_too_large,
    require_fast_bearing,
    require_output_bearing,
)
from gearbox_cad.machines.parallel.search.increaser import as_reducer
from gearbox_cad.machines.parallel.search.rounds import Rounds
from gearbox_cad.machines.parallel.search.trains import Train, Trains
from gearbox_cad.machines.parallel.search.trials import Materials, Trials
from gearbox_cad.machines.parallel.spec_rules import possible_stage_counts
from gearbox_cad.sizing.materials import gear_materials, shaft_material
from gearbox_cad.sizing.tooth_forms import stated_teeth
from gearbox_cad.spec.model import MAX_STAGES, Spec

_MIN_USUAL_STAGE_RATIO = 1.5
_MAX_USUAL_STAGE_RATIO = 8.0
_ALLOY_SHAFTS = 1  # the material grade that ground gears start from, since they are small


def best_designs(spec: Spec, runners_up: int = 0) -> list[Design]:
    """The best design for `spec` that passes, and up to `runners_up` more.

    Asking for more does not change the first. If none passes and the file states dimensions, the
    result is the nearest design, whose rating says what fails. If the file states none,
    `NoDesignError` says which requirement binds.
    """
    search = _searched(Trials(spec, wanted=1, enough=runners_up + 1))
    if search.passed:
        best = min(search.passed, key=lambda attempt: attempt.cost).design
        if not runners_up:
            return [best]
        wider = _searched(Trials(spec, wanted=runners_up + 1, enough=runners_up + 1))
        costs = {attempt.design: attempt.cost for attempt in (*search.passed, *wider.passed)}
        del costs[best]
        return [best, *sorted(costs, key=lambda design: costs[design])[:runners_up]]
    if larger := search.on_larger_equipment():
        return [larger]
    if not search.failed:
        no_train = NoDesignError("no gears on offer give the ratio")
        raise refusal(search.errors[0] if search.errors else no_train)
    if states_dimensions(spec):
        return [search.nearest.design]
    raise shortfall_error(search.nearest.failures)


def _searched(trials: Trials) -> Trials:
    """The `trials`, with the designs that pass in the most preferred materials that give any."""
    spec = trials.spec
    counts = _usual_stage_counts(spec)
    if not states_dimensions(spec):
        require_output_bearing(spec, trials.offered)
        require_fast_bearing(spec, trials.offered)
    *milder, hardest = _material_choices(spec, counts[-1])
    for materials in milder:
        _try_materials(trials, counts, materials, is_last=False)
        if trials.passed:
            return trials
        if not materials.stock_stages and is_beyond_harder_steel(trials.failed):
            trials.fall_back_on(hardest)
            return trials
        if not trials.has_tried(hardest) and is_too_large(trials.failed):
            # If the hardest steel is too large as well, those between need no trial.
            _try_materials(trials, counts, hardest, is_last=True)
            if not trials.passed and are_all_too_large(trials.failed):
                return trials
    if trials.has_tried(hardest):
        trials.fall_back_on(hardest)
    else:
        _try_materials(trials, counts, hardest, is_last=True)
    return trials


def _try_materials(
    trials: Trials, counts: list[int], materials: Materials, *, is_last: bool
) -> None:
    spec = trials.spec
    grade, stock_stages = materials
    trials.start_on(materials)
    stated = [stated_teeth(spec, index) for index in range(counts[0])]
    if len(counts) == 1 and all(stated):
        trials.attempt(Train(0.0, tuple(filter(None, stated))), grade)
        return
    families = []
    maker = None
    for count in counts:
        if stock_stages == MAX_STAGES or count >= stock_stages:
            reducer = as_reducer(spec, count)
            if maker is None or maker.spec is not reducer:
                maker = CandidateMaker(reducer, grade, stock_stages, trials.offered)
            families.append(Trains(maker, count, backwards=spec.increases_speed))
    Rounds(trials, families, grade, is_last).run()


def _usual_stage_counts(spec: Spec) -> list[int]:
    """Those whose stages would have everyday ratios; failing that, the nearest possible."""
    counts = possible_stage_counts(spec)
    ratio = spec.gear_ratio
    usual = [
        n
        for n in counts
        if ratio <= _MAX_USUAL_STAGE_RATIO**n and (n == 1 or ratio >= _MIN_USUAL_STAGE_RATIO**n)
    ]
    if usual:
        return usual
    return counts[:1] if ratio < _MIN_USUAL_STAGE_RATIO ** counts[0] else counts[-1:]


def _material_choices(spec: Spec, max_stages: int) -> Iterator[Materials]:
    """In order of preference."""
    if spec.gears.stock:
        yield Materials(0, MAX_STAGES)
        for stock_stages in range(max_stages - 1, 0, -1):
            yield Materials(0, stock_stages)
    seen = []
    first = _ALLOY_SHAFTS if spec.gears.finish == "ground" else 0
    for grade in range(first, len(spec.gear_method.material_grades)):
        gears = [gear_materials(spec, index, grade) for index in range(max_stages)]
        materials = (shaft_material(spec, grade=grade), gears)
        if materials not in seen:
            seen.append(materials)
            yield Materials(grade, 0)
