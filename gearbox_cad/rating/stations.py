"""Fatigue and yield at every shoulder, keyseat and groove of a shaft, and under each of its loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gearbox_cad.catalog.materials import Material
from gearbox_cad.design import Design, Gear, Shaft
from gearbox_cad.design.shafts import TOUCH
from gearbox_cad.rating import agma, fatigue, notch
from gearbox_cad.rating.notch import FatigueNotch, Notch
from gearbox_cad.rating.statics import Cut, Load, cut
from gearbox_cad.spec.model import Spec
from gearbox_cad.spec.shafts import NotchSpec

SHOULDER, BY_KEYSEAT = "shoulder", "shoulder by keyseat"
_PRINTED_SURFACE = 0.5  # our own figure: it leaves a printed shaft a quarter of its strength in fatigue


@dataclass(frozen=True)
class Site:
    """A notch that reaches from `start` to `end`. It is rated wherever along that length it is worst."""

    name: str
    start: float
    end: float
    diameter: float
    notch: Notch
    stated: NotchSpec | None = None
    arm: float = 0.0

    def moment(self, section: Cut) -> float:
        """The section's own, or that `arm` further along the shaft if it is the larger."""
        return max(abs(section.moment), abs(section.moment + section.shear * self.arm))


@dataclass(frozen=True)
class Station:
    """A rated site. The moment, torque and shear are peak values, before the load factor."""

    site: Site
    position: float
    moment: float
    torque: float
    shear: float
    notch: FatigueNotch
    ka: float
    kb: float
    ke: float
    endurance: float
    stress: fatigue.Stresses
    fatigue_safety: float
    yield_safety: float

    @property
    def safety(self) -> float:
        return min(self.fatigue_safety, self.yield_safety)


def load_factor(spec: Spec) -> float:
    """What shock multiplies the loads on shafts and keys by: the gears' Ko unless the file says otherwise."""
    return spec.shafts.load_factor or shock_factor(spec)


def shock_factor(spec: Spec) -> float:
    return spec.gears.factors.Ko or agma.overload_factor(spec.duty.driver_shock, spec.duty.driven_shock)


def rate_site(
    spec: Spec, steel: Material, site: Site, position: float, moment: float, torque: float, shear: float
) -> Station:
    method, swing, shock = spec.shafts, spec.duty.torque_swing, load_factor(spec)
    hamrock = method.method == "hamrock"
    shape = replace(site.notch, radius=None) if steel.polymer else site.notch  # Neuber's constants are for steel
    factors = notch.fatigue_notch(shape, steel.tensile, method.notch if site.notch != Notch() else None, site.stated)
    ka = fatigue.surface_factor(steel.tensile, method.surface, method.surface_edition, hamrock)
    kb = fatigue.size_factor(site.diameter, hamrock)
    ke = fatigue.reliability_factor(method.reliability or spec.duty.reliability, hamrock)
    if steel.polymer:
        ka, kb = _PRINTED_SURFACE, 1.0
    endurance = ka * kb * ke * fatigue.specimen_endurance(steel.tensile)
    amplitude, mean = shock * torque * (1 - swing) / 2, shock * torque * (1 + swing) / 2
    section = (site.diameter, shock * moment, amplitude, mean, factors.Kf, factors.Kfs)
    stress = fatigue.hamrock_stresses(*section, shock * shear) if hamrock else fatigue.stresses(*section)
    in_fatigue = fatigue.fatigue_safety(stress, endurance, steel.tensile, steel.yield_strength, method.criterion)
    in_yield = fatigue.yield_safety(stress, steel.yield_strength, method.yield_criterion)
    return Station(site, position, moment, torque, shear, factors, ka, kb, ke, endurance, stress, in_fatigue, in_yield)


def least_diameter(spec: Spec, steel: Material, station: Station) -> float:
    """The diameter at which the station, with its notch kept in proportion, just meets the safety factor."""
    site, diameter, safety = station.site, station.site.diameter, station.safety
    for _ in range(8):
        diameter *= (spec.safety.shaft / safety) ** (1 / 3)
        radius = site.notch.radius and site.notch.radius * diameter / site.diameter
        scaled = replace(site, diameter=diameter, notch=replace(site.notch, radius=radius))
        safety = rate_site(spec, steel, scaled, station.position, station.moment, station.torque, station.shear).safety
    return diameter


def rate_stations(design: Design, index: int, cases: Sequence[Sequence[Load]]) -> list[Station]:
    """The loaded stations, front to back. Each case holds all the loads on the shaft, its reactions among them."""
    shaft, stations = design.shafts[index], []
    noise = 1e-9 * design.torque(index)
    for site in _sites(design, index, cases[0]):
        inside = [load.position for load in cases[0] if site.start < load.position < site.end]
        rated = []
        for position in sorted({site.start, site.end, *inside}):
            cuts = [cut(loads, position, behind) for loads in cases for behind in (False, True)]
            # A hub's torque passes through the keyseat under it, wherever along the key that happens.
            entering = [load.torque for loads in cases for load in loads if _within(load.position, site)]
            moment, shear = max(map(site.moment, cuts)), max(abs(c.shear) for c in cuts)
            torque = max(map(abs, [c.torque for c in cuts] + entering))
            if max(moment, torque) > noise:
                rated.append(rate_site(design.spec, shaft.material, site, position, moment, torque, shear))
        if rated:
            stations.append(min(rated, key=lambda station: station.safety))
    return sorted(stations, key=lambda station: station.position)


def _within(position: float, site: Site) -> bool:
    return site.start - TOUCH <= position <= site.end + TOUCH


def _sites(design: Design, index: int, loads: Sequence[Load]) -> Iterator[Site]:
    shaft = design.shafts[index]
    pinions = [gear for gear in design.gears_on(index) if gear.hub is None]
    sites = list(_shoulders(design.spec, shaft, pinions))
    for seat in shaft.keyseats:
        diameter = _least_between(shaft, seat.start, seat.end)
        sites.append(
            Site("keyseat", seat.start, seat.end, diameter, notch.keyseat(diameter, seat.size.fillet), seat.notch)
        )
    for flat in shaft.flats:
        across = _least_between(shaft, flat.start, flat.end) - flat.depth
        sites.append(Site("flat", flat.start, flat.end, across, notch.FLAT))
    for groove in shaft.grooves:
        floor = _least_between(shaft, groove.start, groove.end) - 2 * groove.depth
        factors = notch.groove(floor, groove.depth, groove.width, groove.fillet, shaft.material.yield_strength)
        sites.append(Site("groove", groove.start, groove.end, floor, factors, groove.notch))
    sites += [Site("tooth gaps", g.start, g.end, 2 * g.form.root_radius, notch.TOOTH_GAPS) for g in pinions]
    yield from sites
    for load in loads:
        diameter = shaft.diameter_at(load.position)
        if diameter and not any(_within(load.position, site) for site in sites):
            yield Site(f"under {load.name}", load.position, load.position, diameter, Notch())
    for extra in shaft.stations:
        factors = Notch(radius=extra.radius)
        yield Site(extra.name, extra.position, extra.position, shaft.diameter_at(extra.position), factors, extra.notch)


def _shoulders(spec: Spec, shaft: Shaft, pinions: Sequence[Gear]) -> Iterator[Site]:
    """Stated notch factors are taken as they are. Computed ones allow for what lies near the shoulder."""
    steps, edges = shaft.steps, shaft.edges
    # Teeth stiffen the large side of a shoulder, so it counts as reaching their pitch circle.
    faces = {round(y, 5): 2 * gear.form.pitch_radius for gear in pinions for y in (gear.start, gear.end)}
    for n, (before, step) in enumerate(pairwise(steps), 1):
        (small, large), edge = sorted((before.diameter, step.diameter)), edges[n]
        if large - small <= TOUCH:
            continue
        large, way = max(large, faces.get(round(edge, 5), 0)), 1 if step.diameter > before.diameter else -1
        site = Site(SHOULDER, edge, edge, small, notch.shoulder(small, large, step.fillet), step.notch)
        if step.notch or spec.shafts.notch:
            yield site
            continue
        site, larger = replace(site, arm=way * notch.shear_arm(small, large)), n - (way < 0)
        if 0 < larger < len(steps) - 1 and steps[larger + way].diameter <= 1.05 * small:
            site = replace(site, notch=notch.on_collar(site.notch, small, large, steps[larger].length))
        yield site
        beside = (seat for seat in shaft.keyseats if edges[n - 1] < seat.position < edges[n + 1])
        if any(seat.start - small / 3 < edge < seat.end + small / 3 for seat in beside):
            yield replace(site, name=BY_KEYSEAT, notch=notch.beside_keyseat(site.notch))


def _least_between(shaft: Shaft, start: float, end: float) -> float:
    return min(step.diameter for step in shaft.steps_between(start, end))
