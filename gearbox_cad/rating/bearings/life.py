"""The rating of one bearing under the loads of its duty."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.design import Check, Mount
from gearbox_cad.rating.bearings import film, formulas
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.rating.calculation import Calculation, Derived
from gearbox_cad.rating.duty import application_factor
from gearbox_cad.spec.model import Spec

_UNLOADED = 1e-9  # N
_CLEARLY_OVER = 1.001  # times a limit
_SKIDDING = 0.5  # of its speed limit, from which a bearing must have its least load (SKF)


class Service(NamedTuple):
    """How a shaft's bearings run.

    Attributes:
        speed: In rpm.
        reliability: What each must reach.
        viscosities: When warm.
    """

    speed: float
    reliability: float
    viscosities: Viscosities


class Forces(NamedTuple):
    """On one bearing, in N, before the application factor."""

    radial: float
    axial: float


class DrivenOneWay(NamedTuple):
    """The forces on a bearing in one direction of drive: as `stated`, and in each of `bins`."""

    stated: Forces
    bins: Sequence[Forces]


@dataclass(frozen=True)
class BearingRating:
    """One bearing in its worst direction of drive. Forces are in N, and lives in hours.

    Attributes:
        mount: The bearing in its place.
        radial: At the stated load, before the application factor.
        axial: Likewise.
        equivalent: P, before the application factor; for a spectrum, its mean.
        application_factor: What the running loads are multiplied by.
        required_rating: The C that would just give the basic life.
        rating_life: L10.
        life: The basic life, at the reliability that is asked for.
        reliability: The chance that it lasts the duty's life, by the lower of its two lives.
        static_safety: C0 over the static load at the peak.
        thrust: The axial load that is nearest to its limit, with the application factor.
        thrust_limit: That limit; None if there is none.
        static_load: P0, before any factor.
        life_multiple: `life` over `rating_life`.
        viscosity_ratio: κ at the stated speed.
        life_modification: aISO; for a spectrum, its mean.
        lightest_load: P at the stated load, in the direction of drive that loads it least.
        min_load: What it needs against skidding.
    """

    mount: Mount
    radial: float
    axial: float
    equivalent: float
    application_factor: float
    required_rating: float
    rating_life: float
    life: float
    reliability: float
    static_safety: float
    thrust: float
    thrust_limit: float | None
    static_load: float
    life_multiple: float
    viscosity_ratio: float
    life_modification: float
    lightest_load: float
    min_load: float

    @property
    def modified_life(self) -> Derived:
        """ISO 281's, at the reliability that is asked for."""
        return Derived(
            self.life_modification * self.life,
            "ISO 281",
            "aISO * Life",
            aISO=self.life_modification,
            Life=(self.life, "h"),
        )

    @property
    def calculation(self) -> Calculation:
        """How its values were found."""
        lines = Calculation()
        lines.add("P", self.equivalent, "equivalent load", "N")
        lines.add("L10", self.rating_life, "rating life, with the application factor af", "h")
        lines.add("xR", self.life_multiple, "life multiple at reliability R")
        lines.add("Life", self.life, "at that reliability", "h")
        lines.add("C needed", self.required_rating, "the rating that just lasts; Pd is af P", "N")
        lines.add("κ", Derived(self.viscosity_ratio, "ISO 281"), "viscosity over what it needs")
        lines.add("aISO", Derived(self.life_modification, "ISO 281"), "for film and cleanness")
        lines.add("Lm", self.modified_life, "modified life", "h")
        lines.add("P0", self.static_load, "static load, in the worst load case", "N")
        lines.add("s0", self.static_safety, "static safety, with the peak factor fp")
        lines.add("Pmin", self.min_load, "least load against skidding", "N")
        return lines


def life_multiple(spec: Spec, basis: float, reliability: float) -> Derived:
    """The life at `reliability` over L10, in the form that `spec` names, on a rating `basis`."""
    linear = spec.bearings.reliability_form == "linear"
    return formulas.weibull(basis).life(reliability, linear)


def rate_bearing(
    spec: Spec, mount: Mount, directions: Sequence[DrivenOneWay], service: Service
) -> BearingRating:
    """Rates `mount` in its `service`. Each of the `directions` lasts the whole life of `spec`."""
    bearing = mount.bearing
    duty = spec.duty
    factor = application_factor(spec)
    exponent = formulas.life_exponent(bearing.kind)
    basis = bearing.rating_basis
    in_bins = [[formulas.equivalent_load(bearing, *own) for own in way.bins] for way in directions]
    load, stated, loads = max(
        (_mean_load(spec, loads, exponent), way.stated, loads)
        for way, loads in zip(directions, in_bins, strict=True)
    )
    speed = service.speed * sum(row.speed * row.time for row in duty.load_bins)
    multiple = life_multiple(spec, basis, service.reliability)
    hours = Derived(
        formulas.rating_life(bearing.C, factor * load, exponent, basis) / (60 * speed),
        "ISO 281",
        "LR * (C / (af * P))**3 / n" if exponent == 3 else "LR * (C / (af * P))**(10/3) / n",
        LR=basis,
        C=(bearing.C, "N"),
        af=factor,
        P=(load, "N"),
        n=(speed, "rpm"),
    )
    viscosity = service.viscosities.at(bearing)
    modification = _mean_modification(spec, bearing, loads, service.speed, viscosity)
    as_stated = [way.stated for way in directions]
    running = factor * max(duty.max_load_share, 1)
    static = max(formulas.static_load(bearing, *own) for own in as_stated)
    thrusts = [(running * Fa, formulas.thrust_limit(bearing, running * Fr)) for Fr, Fa in as_stated]
    thrust, limit = max(thrusts, key=lambda own: own[0] / max(own[1] or 0, _UNLOADED))
    revolutions = 60 * speed * duty.life
    return BearingRating(
        mount=mount,
        radial=stated.radial,
        axial=stated.axial,
        equivalent=load,
        application_factor=factor,
        required_rating=formulas.required_rating(
            factor * load, revolutions, exponent, basis, multiple
        ),
        rating_life=hours,
        life=Derived(hours * multiple, "Weibull", "xR * L10", xR=multiple, L10=(hours, "h")),
        reliability=formulas.weibull(basis).reliability(duty.life / (hours * min(modification, 1))),
        static_safety=_static_safety(bearing, static, max(duty.peak_factor, running)),
        thrust=thrust,
        thrust_limit=limit,
        static_load=static,
        life_multiple=multiple,
        viscosity_ratio=viscosity / film.rated_viscosity(bearing.mean_diameter, service.speed),
        life_modification=modification,
        lightest_load=min(formulas.equivalent_load(bearing, *own) for own in as_stated),
        min_load=film.min_load(bearing, service.speed, viscosity),
    )


def is_overloaded(spec: Spec, bearing: Bearing, forces: Forces, service: Service) -> bool:
    """Whether those stated `forces` alone are too much thrust, or end the basic life too soon.

    It is far quicker than `rate_bearing`. A `bearing` that is not overloaded may still fail that.
    """
    duty = spec.duty
    factor = application_factor(spec)
    running = factor * max(duty.max_load_share, 1)
    max_thrust = formulas.thrust_limit(bearing, running * forces.radial)
    if max_thrust and running * forces.axial > _CLEARLY_OVER * max_thrust:
        return True
    if duty.spectrum:
        return False
    load = factor * formulas.equivalent_load(bearing, *forces)
    exponent = formulas.life_exponent(bearing.kind)
    rating_life = formulas.rating_life(bearing.C, load, exponent, bearing.rating_basis)
    revolutions = rating_life * life_multiple(spec, bearing.rating_basis, service.reliability)
    return 60 * service.speed * duty.life > _CLEARLY_OVER * revolutions


def _static_safety(bearing: Bearing, load: float, peak_factor: float) -> Derived:
    return Derived(
        bearing.C0 / max(peak_factor * load, _UNLOADED),
        "ISO 76",
        "C0 / (fp * P0)",
        C0=(bearing.C0, "N"),
        fp=peak_factor,
        P0=(load, "N"),
    )


def _mean_load(spec: Spec, loads: Sequence[float], exponent: float) -> float:
    """The steady load that does the damage of the bins' `loads`, by Miner's rule."""
    if not spec.duty.spectrum:
        return loads[0]
    turns = [row.speed * row.time for row in spec.duty.spectrum]
    damage = sum(own * load**exponent for own, load in zip(turns, loads, strict=True))
    return Derived((damage / sum(turns)) ** (1 / exponent), "Miner's rule over the spectrum")


def _mean_modification(
    spec: Spec, bearing: Bearing, loads: Sequence[float], speed: float, viscosity: float
) -> float:
    """The damage of the bins' `loads` without aISO, over that with each bin's own."""
    exponent = formulas.life_exponent(bearing.kind)
    fatigue_limit = spec.lubrication.contamination_factor * bearing.fatigue_limit
    basic = 0.0
    modified = 0.0
    for row, equivalent in zip(spec.duty.load_bins, loads, strict=True):
        load = max(application_factor(spec) * equivalent, _UNLOADED)
        kappa = viscosity / film.rated_viscosity(bearing.mean_diameter, row.speed * speed)
        own = film.life_modification(kappa, fatigue_limit / load, balls=bearing.kind == "ball")
        damage = row.speed * row.time * load**exponent
        basic += damage
        modified += damage / own
    return basic / modified


def may_skid(bearing: Bearing, speed: float) -> bool:
    """Whether `bearing` turns so fast, at `speed` in rpm, that it must have its least load."""
    return bearing.speed_limit is not None and speed > _SKIDDING * bearing.speed_limit


def checks_of(
    spec: Spec, shaft: str, side: str, rating: BearingRating, speed: float
) -> Iterator[Check]:
    """Those of the `rating` at `side` of the part named `shaft`, at `speed` in rpm."""
    bearing = rating.mount.bearing
    parts = (rating.mount.name, shaft)
    life = spec.duty.life
    yield Check("bearing life", parts, rating.life, life, "h", where=side)
    yield Check("modified bearing life", parts, rating.modified_life, life, "h", where=side)
    min_static = spec.safety.bearing_static
    yield Check("bearing static safety", parts, rating.static_safety, min_static, where=side)
    if max_speed := bearing.speed_limit:
        yield Check("bearing speed", parts, speed, max_speed, "rpm", upper=True, where=side)
    limit = rating.thrust_limit
    if rating.thrust > _UNLOADED and limit is not None:
        yield Check("bearing thrust", parts, rating.thrust, limit, "N", upper=True, where=side)
    if may_skid(bearing, speed):
        lightest = rating.lightest_load
        yield Check("least bearing load", parts, lightest, rating.min_load, "N", where=side)
