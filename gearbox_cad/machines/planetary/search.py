"""Designs the most promising trains in full, and keeps the best that pass."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from gearbox_cad.design import Check
from gearbox_cad.errors import GearboxError, InputError, NoDesignError
from gearbox_cad.machines.outcome import refusal, shortfall_error
from gearbox_cad.machines.planetary import estimate
from gearbox_cad.machines.planetary.design import Gearhead, PlanetaryStage
from gearbox_cad.machines.planetary.estimate import Estimator, Pick, Train
from gearbox_cad.machines.planetary.kinematics import RING, duties_of
from gearbox_cad.machines.planetary.layout.body import gearhead_of
from gearbox_cad.machines.planetary.layout.carrier import Neighbours, socket_depth
from gearbox_cad.machines.planetary.layout.core import Core
from gearbox_cad.machines.planetary.layout.spindles import SizedSpindle, size_spindle
from gearbox_cad.machines.planetary.layout.stage import Running, SizedStage, StageSizer, plain_gears
from gearbox_cad.machines.planetary.parts.pieces import estimated_mass
from gearbox_cad.machines.planetary.rating import heat
from gearbox_cad.machines.planetary.rating.carrier import sun_thrust
from gearbox_cad.machines.planetary.rating.gearhead import rate_gearhead
from gearbox_cad.machines.planetary.rating.spindles import SpindleDuty, rate_spindle
from gearbox_cad.machines.planetary.spec_rules import stage_counts, states_dimensions
from gearbox_cad.machines.planetary.tables import GearheadSpec
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.sizing.lubrication import oil_for
from gearbox_cad.spec.fields import degrees

_HELIX_ANGLES = {"helical": (15, 10, 6), "herringbone": (30,)}  # degrees; less gives less thrust
_ENOUGH = 3  # designs that pass
_TRAINS_A_ROUND = 10
_LARGER_RINGS = (1.0, 1.15, 1.35, 1.6, 2.0, 2.6)  # than the first round's, round by round
_LARGER_SUNS = (18, 24, 30)  # teeth
_TO_SPARE_A_COOLER = 1.2  # on the ring
_HOPELESS = 0.1  # a margin that larger rings will not mend
_BEYOND_ANY_TRAIN = 0.8  # an output shaft's margin that other teeth will not mend
_FIRST_RISE = {False: 45.0, True: 8.0}  # K over the air, machined and printed
_ALIKE = 0.05  # a shaft that passed under loads so nearly the same is tried first
_WARMER = 3.0  # K: the next design may run so much warmer than the last
_USUAL_SUN = 20.0  # mm, for the first choice of oil
_BESIDE_INPUT_BORE = 10.0  # mm on the first ring's diameter, for the oil's way past it


class _Attempt(NamedTuple):
    """A `design`, its `failures`, and its `score`, which is lower for a better one."""

    design: Gearhead
    failures: list[Check]
    score: float

    @property
    def is_hopeless(self) -> bool:
        """Whether it is too far from passing for larger rings to help."""
        return any(check.margin < _HOPELESS for check in self.failures)

    @property
    def shortfall(self) -> float:
        """How far it is from passing. A limit that the user set on size counts least."""
        return sum(
            (0.01 if check.kind.size_limit else 1) * (0.1 - math.log(max(check.margin, 1e-3)))
            for check in self.failures
        )


def best_designs(spec: GearheadSpec, runners_up: int) -> list[Gearhead]:
    """The best design for `spec`, and then up to `runners_up` more that pass."""
    search = _Search(spec, runners_up)
    search.run()
    passing = sorted(
        (own for own in search.attempts if not own.failures), key=lambda own: own.score
    )
    if passing:
        return list(dict.fromkeys(own.design for own in passing))[: 1 + runners_up]
    if not search.attempts:
        raise refusal(search.error or _no_ratio(spec))
    larger = spec.process.on_larger_equipment((own.design, own.failures) for own in search.attempts)
    if isinstance(larger, Gearhead):
        return [larger]
    nearest = search.nearest
    if states_dimensions(spec):
        return [nearest.design]
    raise shortfall_error(nearest.failures)


def _no_ratio(spec: GearheadSpec) -> NoDesignError:
    return NoDesignError(
        f"no tooth counts give the ratio {spec.target_ratio:.5g} within duty.speed_tolerance, "
        f"at {estimate.MIN_STAGE_RATIO:g} to {estimate.MAX_STAGE_RATIO:g} a stage. "
        "Widen the tolerance, or change the number of stages or of planets"
    )


class _Search:
    """Rounds of trains. Each asks for larger rings than the last, until a design passes."""

    def __init__(self, spec: GearheadSpec, runners_up: int) -> None:
        self.spec = spec
        self.wanted = _ENOUGH + runners_up
        self.attempts: list[_Attempt] = []
        self.error: GearboxError | None = None
        self.temperature = spec.duty.ambient + _FIRST_RISE[spec.make.printed]
        speeds = [
            math.pi * _USUAL_SUN * own / 60e3 for own in (spec.duty.speed_in, spec.duty.speed_out)
        ]
        self.oil = oil_for(spec, speeds, "splash", self.temperature)
        angles = map(degrees, _HELIX_ANGLES.get(spec.gears.kind or "", (0,)))
        stated = spec.gears.helix_angle
        self.helix_angles = list(angles) if stated is None else [stated]
        self.min_sun = estimate.MIN_SUN
        self.tried: set[tuple[object, ...]] = set()
        self._stages: dict[tuple[object, ...], SizedStage] = {}
        self._spindles: dict[SpindleDuty, SizedSpindle] = {}

    @property
    def running(self) -> Running:
        viscosities = Viscosities.of(self.oil, self.temperature)
        return Running(viscosities, self.oil.grade, self.helix_angles[0])

    @property
    def passing(self) -> int:
        return len({own.design for own in self.attempts if not own.failures})

    def run(self) -> None:
        """Until a design passes. If that needs an oil cooler, larger ones get one more round."""
        self._round(0.0)
        while not self.passing and self._try_less_helix():
            self._round(0.0)
        while self.error and not self.attempts and self._try_more_teeth():
            self._round(0.0)
        if not self.attempts:
            return
        usual_ring = _last_ring(self.nearest.design)
        for number, growth in enumerate(_LARGER_RINGS):
            if self.passing or self._shaft_fails() or (number > 1 and self.nearest.is_hopeless):
                break
            self._round(growth * usual_ring)
        best = self.nearest.design
        needs_cooler = best.lubrication and best.lubrication.cooling == "cooler"
        if self.passing and needs_cooler and not self.spec.lubrication.cooling:
            self.wanted = self.passing + 2
            self._round(_TO_SPARE_A_COOLER * _last_ring(best))

    @property
    def nearest(self) -> _Attempt:
        return min(self.attempts, key=lambda own: (own.shortfall, own.score))

    def _shaft_fails(self, margin: float = 1.0) -> bool:
        """Whether no output shaft has reached that `margin`, which no ring can mend."""
        outputs = (own for duty, own in self._spindles.items() if duty.role == "output")
        return all(own.margin < margin for own in outputs)

    def _try_less_helix(self) -> bool:
        names = {check.name for own in self.attempts for check in own.failures}
        if "thrust face" not in names or len(self.helix_angles) < 2:
            return False
        self.helix_angles.pop(0)
        return True

    def _try_more_teeth(self) -> bool:
        """At a small pressure angle, no shifts keep the usual suns and planets from undercut."""
        larger = [teeth for teeth in _LARGER_SUNS if teeth > self.min_sun]
        if larger:
            self.min_sun = larger[0]
        return bool(larger)

    def _round(self, min_ring: float) -> None:
        spec = self.spec
        duty = spec.duty
        torque = duty.output_torque_asked
        output = self._spindle("output", torque, duty.speed_out, 0.0).spindle
        last = output.sizes.shoulder + 2 * spec.clearance + 2
        if spec.make.printed:  # the pins' heads must stand beside the hub
            last = 1.5 * (output.sizes.shoulder + 8)
        first = 0.0
        if not spec.make.printed:
            bore = 1.3 * spec.motor.motor.shaft_diameter + 20 if spec.motor else 0.0
            if not spec.motor:
                torque = duty.input_torque(spec.target_ratio)
                bore = self._spindle("input", torque, duty.speed_in, 0.0).spindle.bearing.outside
            first = bore + _BESIDE_INPUT_BORE
        trains: list[Train] = []
        for count in stage_counts(spec):
            floors = (max(first, 0.75 * min_ring), max(last, min_ring))
            trains += Estimator(spec, count, self.running, self.min_sun).trains(floors)
        budget = _TRAINS_A_ROUND + 2 * (self.wanted - _ENOUGH)
        for train in _varied(sorted(trains)):
            key = (*((pick.layout, pick.module) for pick in train.picks), self.running)
            if key not in self.tried:
                self.tried.add(key)
                self._attempt(train.picks)
                budget -= 1
            if self.passing >= self.wanted or not budget:
                return
            if len(self.attempts) >= _ENOUGH and self._shaft_fails(_BEYOND_ANY_TRAIN):
                return

    def _attempt(self, picks: tuple[Pick, ...]) -> None:
        try:
            core, is_sound = self._core(picks)
            if not is_sound and self.passing:
                return
            self.attempts.append(self._rated(gearhead_of(core)))
            if is_sound and self._learn_temperature(self.attempts[-1]):
                self.attempts.append(self._rated(gearhead_of(self._core(picks)[0])))
        except (InputError, NoDesignError) as error:
            self.error = self.error or error

    def _learn_temperature(self, attempt: _Attempt) -> bool:
        """Whether `attempt` runs in thinner oil than it was sized for. Later ones will not."""
        used = attempt.design.lubrication
        if not (used and any(check.name == "modified bearing life" for check in attempt.failures)):
            return False
        actual = heat.balance_of(attempt.design, used).temperature
        warm = min(actual + _WARMER, self.spec.lubrication.max_temperature)
        if used.oil.viscosity(warm) >= self.oil.viscosity(self.temperature):
            return False
        self.oil = used.oil
        self.temperature = warm
        return True

    def _rated(self, design: Gearhead) -> _Attempt:
        """With the simplest lubrication; or with a cooler one, if that lets it pass."""
        design = replace(design, lubrication=heat.lubrication_of(design))
        rating = rate_gearhead(design)
        if rating.heat and rating.failures and all(c.name == "scuffing" for c in rating.failures):
            cooler = heat.lubrication_of(design, rating.heat.balance.temperature - 1)
            design = replace(design, lubrication=cooler)
            rating = rate_gearhead(design)
        assert design.housing and design.lubrication
        size = math.prod(design.housing.size)
        if self.spec.search.objective == "mass" and not rating.failures:
            size = estimated_mass(design)
        off = abs(design.ratio / self.spec.target_ratio - 1)
        penalty = estimate.COOLING_PENALTIES[design.lubrication.cooling] * (
            1 + estimate.RATIO_PENALTY * off
        )
        return _Attempt(design, rating.failures, size * penalty)

    def _spindle(self, role: str, torque: float, speed: float, thrust: float) -> SizedSpindle:
        duty = SpindleDuty(role, "", torque, speed, thrust, self.running.viscosities)
        for earlier, sized in self._spindles.items():
            figures = ((earlier.torque, torque), (earlier.speed, speed), (earlier.thrust, thrust))
            if earlier.role == role and all(math.isclose(*own, rel_tol=_ALIKE) for own in figures):
                rating = rate_spindle(self.spec, sized.spindle, sized.flange, duty)
                if rating.rated.ok or earlier == duty:
                    return sized._replace(rating=rating)
        self._spindles[duty] = size_spindle(self.spec, duty)
        return self._spindles[duty]

    def _core(self, picks: tuple[Pick, ...]) -> tuple[Core, bool]:
        """The stages and the shafts for `picks`, and whether each stage passes alone."""
        spec = self.spec
        layouts = [pick.layout for pick in picks]
        torque = spec.duty.input_torque(math.prod(layout.ratio for layout in layouts))
        duties = duties_of(layouts, spec.duty.speed_in, torque)
        helix = self.running.helix_angle
        plain = [
            plain_gears(spec, index, pick.layout, pick.module, duty, helix)
            for index, (pick, duty) in enumerate(zip(picks, duties, strict=True))
        ]
        thrusts = list(map(sun_thrust, plain, duties))
        output = self._spindle("output", duties[-1].torques[1], duties[-1].speeds[1], max(thrusts))
        at_input = (
            None if spec.motor else self._spindle("input", torque, spec.duty.speed_in, thrusts[0])
        )
        stages: list[PlanetaryStage] = []
        is_sound = True
        for index in reversed(range(len(picks))):
            on_shaft = at_input if index == 0 else None
            neighbours = Neighbours(
                min_hub=on_shaft.spindle.sizes.shoulder if on_shaft else 0.0,
                socket_outside=on_shaft is not None,
                hub_behind=stages[0].joint.hub_diameter
                if stages
                else output.spindle.sizes.shoulder,
                socket_depth=socket_depth(spec, stages[0]) - spec.clearance if stages else 0.0,
            )
            key = (plain[index], duties[index], self.running, neighbours)
            if key not in self._stages:
                self._stages[key] = StageSizer(spec, *key).sized(picks[index].face)
            stages.insert(0, self._stages[key].stage)
            is_sound = is_sound and not self._stages[key].failures
        torques = (torque, duties[-1].torques[1])
        return Core(spec, tuple(stages), output, at_input, torques), is_sound


def _last_ring(design: Gearhead) -> float:
    return 2 * design.sets[-1].gears.forms[RING].pitch_radius


def _varied(trains: list[Train]) -> Iterator[Train]:
    """The `trains` in their order, but with each last stage once before any comes again."""
    seen = set()
    again = []
    for train in trains:
        last = train.picks[-1][:2]
        if last in seen:
            again.append(train)
        else:
            seen.add(last)
            yield train
    yield from again
