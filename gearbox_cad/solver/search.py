"""The search: designs the most promising trains in full, and keeps those that pass their rating."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.materials import GEAR_STEELS
from gearbox_cad.design import Check, Design
from gearbox_cad.errors import GearboxError, InputError, NoDesignError
from gearbox_cad.rating import rate
from gearbox_cad.rating.printed import ON_THE_BED, bed_needed
from gearbox_cad.solver import teeth
from gearbox_cad.solver.bearing_choice import on_offer
from gearbox_cad.solver.drawn import drawn_shaft
from gearbox_cad.solver.gearbox import design_gearbox
from gearbox_cad.solver.line_shaft import LineShaftPlan
from gearbox_cad.solver.mass import estimated_mass
from gearbox_cad.solver.options import OptionMaker
from gearbox_cad.solver.outline import shaft_steel
from gearbox_cad.solver.shaft_ends import slimmest_end
from gearbox_cad.solver.sizing import size_shaft
from gearbox_cad.solver.teeth import Teeth
from gearbox_cad.solver.trains import Trains
from gearbox_cad.spec.consistency import possible_stage_counts
from gearbox_cad.spec.model import Spec
from gearbox_cad.spec.shafts import ShaftSpec

# How much of the room that its shafts seem to need a train is asked to have. The estimate errs either way.
_ROOM_LEVELS = (0.88, 1.0, 1.1, 1.22, 1.36, 1.55, 1.8, 2.2, 2.8, 3.6)
_TRIES_A_LEVEL = 3
_PATIENCE = 3  # levels of room without a nearer design, after which more room is not what is missing
_WORTH_TRYING = 1.08  # times the estimate of the best train that passed
_USUAL_STAGE_RATIOS = (1.5, 8.0)
_SIZE_LIMITS = ("housing size", ON_THE_BED)
_LARGEST_BED, _BED_STEP = 500.0, 10.0  # mm, for a file that states none
_HELPED_BY_STEEL = (
    "tooth bending",
    "tooth contact",
    "housing size",
    "shaft fatigue",
    "shaft yield",
    "key",
    "pitch-line",
)


@dataclass(frozen=True)
class Attempt:
    design: Design
    failures: list[Check]
    estimate: float

    @property
    def cost(self) -> float:
        """The objective. A near tie goes to hunting teeth, and to the speed that was asked for."""
        design, duty = self.design, self.design.spec.duty
        by_size = design.spec.search.objective == "size" and design.housing
        objective = math.prod(by_size.size) if by_size else estimated_mass(design)
        common = sum(math.gcd(stage.pinion.form.teeth, stage.wheel.form.teeth) > 1 for stage in design.stages)
        error = abs(design.speed(len(design.stages)) / duty.speed_out - 1)
        return objective * (1 + 0.06 * common / max(len(design.stages), 1) + 3 * min(error, 0.02))

    @property
    def shortfall(self) -> float:
        """How far the design is from passing: the sum, over the kinds of check, of the worst share that is missed."""
        worst = {check.name: 1 - check.margin for check in sorted(self.failures, key=lambda check: -check.margin)}
        return sum(share * (0.2 if name in _SIZE_LIMITS else 1) for name, share in worst.items())


def solve_ranked(spec: Spec, runners_up: int = 0) -> list[Design]:
    """The best design that passes, and up to `runners_up` more. Asking for those does not change the first.

    If none passes, and the file states dimensions, the result is the one design that comes nearest, and its rating
    says what fails. If the file states none, `NoDesignError` says which requirement binds.
    """
    search = _Search(spec, 1)
    search.run()
    if search.passed:
        best = min(search.passed, key=lambda attempt: attempt.cost)
        if not runners_up:
            return [best.design]
        wider = _Search(spec, runners_up + 1)
        wider.run()
        others = {a.design: a.cost for a in (*search.passed, *wider.passed) if a.design != best.design}
        return [best.design, *sorted(others, key=lambda design: others[design])[:runners_up]]
    if on_larger_bed := _on_larger_bed(spec, search.failed):
        return [on_larger_bed]
    if not search.failed:
        error = search.errors[0] if search.errors else NoDesignError("no gears on offer give the ratio")
        raise error if isinstance(error, InputError) else NoDesignError(f"No design meets the duty: {error}.")
    if _states_dimensions(spec):
        return [search.nearest.design]
    raise NoDesignError(_explanation(search.nearest))


def _on_larger_bed(spec: Spec, failed: list[Attempt]) -> Design | None:
    """If the file states no bed, the smallest design that fails only on the usual one, with the bed that it needs."""
    sound = [attempt.design for attempt in failed if all(check.name == ON_THE_BED for check in attempt.failures)]
    design = min(sound, key=lambda design: max(bed_needed(design)), default=None)
    if design is None or "bed" in spec.make.model_fields_set or max(bed_needed(design)) > _LARGEST_BED:
        return None
    sides = zip(bed_needed(design), spec.make.bed or (), strict=True)
    bed = tuple(max(_BED_STEP * math.ceil(side / _BED_STEP), usual) for side, usual in sides)
    return replace(design, spec=spec.model_copy(update={"make": spec.make.model_copy(update={"bed": bed})}))


class _Search:
    def __init__(self, spec: Spec, wanted: int) -> None:
        self.spec, self.wanted, self.offered = spec, wanted, on_offer(spec)
        self.passed: list[Attempt] = []
        self.failed: list[Attempt] = []
        self.errors: list[GearboxError] = []

    def run(self) -> None:
        spec = self.spec
        if spec.machine == "line_shaft":
            self._line_shaft()
            return
        counts = _usual_counts(spec)
        stated = [teeth.stated_teeth(spec, index) for index in range(counts[0])]
        if not _states_dimensions(spec):
            _require_output_bearing(spec, self.offered)
        for rung, stocked in _settings(spec, counts[-1]):
            if len(counts) == 1 and all(stated):
                self._try(tuple(filter(None, stated)), rung, 0.0)
            else:
                maker = OptionMaker(spec, rung, stocked, self.offered)
                self._search([Trains(maker, count) for count in counts if count >= stocked or stocked == 3], rung)
            if self.passed or (self.failed and not stocked and not _harder_steel_may_help(self.nearest)):
                return

    @property
    def nearest(self) -> Attempt:
        return min(self.failed, key=lambda attempt: (round(attempt.shortfall, 3), attempt.cost))

    def _line_shaft(self) -> None:
        bare, stated = Design(self.spec, (), (), None), self.spec.shaft[0]
        try:
            if stated.steps:
                self._keep(drawn_shaft(bare, 0, stated, {}, self.offered), 0.0)
            else:
                self._keep(size_shaft(bare, 0, LineShaftPlan(bare, stated), self.offered), 0.0)
        except NoDesignError as error:
            self.errors.append(error)

    def _search(self, families: list[Trains], rung: int) -> None:
        tried: set[tuple[Teeth, ...]] = set()
        tries = _TRIES_A_LEVEL + self.wanted - 1
        first, shortfalls = len(self.failed), []
        for room in _ROOM_LEVELS:
            ranked = [family.ranked(room, each=2 * tries if family.count == 1 else self.wanted) for family in families]
            before = len(tried)
            for trains in sorted(filter(None, ranked), key=lambda trains: trains[0].cost):
                for train in list({t.stages: t for t in trains if t.stages not in tried}.values())[:tries]:
                    estimates = sorted(attempt.estimate for attempt in self.passed)
                    if len(estimates) >= self.wanted and train.cost > _WORTH_TRYING * estimates[self.wanted - 1]:
                        break
                    tried.add(train.stages)
                    self._try(train.stages, rung, train.cost)
            if len(self.passed) >= self.wanted and (len(tried) == before or room >= 1):
                return
            if not self.passed and self.failed[first:]:
                shortfalls.append(min(attempt.shortfall for attempt in self.failed[first:]))
                if len(shortfalls) > _PATIENCE and shortfalls[-1] > 0.98 * shortfalls[-1 - _PATIENCE]:
                    return

    def _try(self, train: tuple[Teeth, ...], rung: int, estimate: float) -> None:
        try:
            self._keep(design_gearbox(self.spec, train, rung, self.offered), estimate)
        except (InputError, NoDesignError) as error:
            self.errors.append(error)

    def _keep(self, design: Design, estimate: float) -> None:
        attempt = Attempt(design, rate(design).failures, estimate)
        (self.failed if attempt.failures else self.passed).append(attempt)


def _usual_counts(spec: Spec) -> list[int]:
    counts, (least, most) = possible_stage_counts(spec), _USUAL_STAGE_RATIOS
    usual = [n for n in counts if (n == 1 or least**n <= spec.target_ratio) and spec.target_ratio <= most**n]
    return usual or [counts[0] if spec.target_ratio < least ** counts[0] else counts[-1]]


def _settings(spec: Spec, most_stages: int) -> Iterator[tuple[int, int]]:
    """Steel rung and number of stock stages, in order of preference. Harder steels come only if softer ones fail."""
    if spec.gears.stock:
        yield from ((0, stocked) for stocked in (3, 2, 1) if stocked == 3 or stocked < most_stages)
    seen = []
    for rung in range(len(GEAR_STEELS)):
        steels = [
            shaft_steel(spec, ShaftSpec(), rung),
            *(teeth.steels(spec, n, rung, None) for n in range(most_stages)),
        ]
        if steels not in seen:
            seen.append(steels)
            yield rung, 0


def _harder_steel_may_help(attempt: Attempt) -> bool:
    return any(check.name.startswith(_HELPED_BY_STEEL) for check in attempt.failures)


def _require_output_bearing(spec: Spec, offered: list[Bearing]) -> None:
    """Says at once when the output torque is beyond every bearing's bore."""
    torque = spec.duty.input_torque(spec.target_ratio) * spec.target_ratio
    end, bore = slimmest_end(torque), max(bearing.bore for bearing in offered)
    if end >= bore:
        raise NoDesignError(
            f"No design meets the duty. The output torque of {torque / 1e3:.0f} N*m needs a shaft of {end:.0f} mm, and "
            f"the largest bearing on offer has a bore of {bore:g} mm. Keep the torque below about "
            f"{torque / 1e3 * (0.9 * bore / end) ** 3:.0f} N*m, or add bearings under [catalog]."
        )


def _states_dimensions(spec: Spec) -> bool:
    gears = [gear for stage in spec.stage for gear in (stage.pinion, stage.wheel)]
    return (
        any(s.teeth or s.stated_module or s.face_width or s.center_distance or s.profile_shift for s in spec.stage)
        or any(gear.has_hub for gear in gears)
        or any(s.steps or s.end_diameter or any(m.designation for m in s.bearings) for s in spec.shaft)
        or any(load.bore or load.designation for shaft in spec.shaft for load in shaft.load)
    )


_REMEDIES = {
    "housing size": "Raise housing.max_size to that",
    ON_THE_BED: "Raise make.bed to that, choose a stronger make.material, or have it machined",
    "pitch-line speed without oil": "Lower the speed, or have it machined",
    "output speed error": "Widen duty.speed_tolerance to that",
    "bearing life": "Lower duty.life or the reliability, or add bearings under [catalog]",
    "bearing speed": "Lower the speed, or add faster bearings under [catalog]",
    "pitch-line speed": "Lower the speed, or allow a higher gears.quality",
    "coupling torque": "Add a larger coupling under [catalog]",
}


def _explanation(nearest: Attempt) -> str:
    """Which requirements the nearest design misses, and by how much."""
    worst = {
        (c.name, c.where if c.name in _SIZE_LIMITS else ""): c
        for c in sorted(nearest.failures, key=lambda c: -c.margin)
    }
    lines = [f"  {check}. {_REMEDIES.get(check.name, '')}".rstrip(". ") + "." for check in worst.values()]
    return "\n".join(["No design meets the duty. The nearest one falls short in:", *lines])
