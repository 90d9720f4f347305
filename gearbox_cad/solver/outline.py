"""The pieces that every solved shaft is laid out from: spans of one diameter, their fillets, and keyseats."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.keys import KeySize, key_lengths, standard_key
from gearbox_cad.catalog.materials import KEY_STEEL, SHAFT_STEELS, Material, polymer
from gearbox_cad.catalog.rows import INCH, tidy
from gearbox_cad.design import Carried, Flat, Gear, Keyseat, Shaft, Spacer, Step
from gearbox_cad.design.shafts import TOUCH
from gearbox_cad.errors import NoDesignError
from gearbox_cad.spec.model import Spec
from gearbox_cad.spec.shafts import ShaftSpec

_RADII = (0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.2, 1.6, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0)


@dataclass(frozen=True)
class Span:
    """`role` names the size that the solver grows if the span is too weak. `fillet_limit` holds at both its ends."""

    start: float
    end: float
    diameter: float
    role: str
    fillet_limit: float = math.inf


@dataclass
class Pieces:
    """What a shaft's layout is gathered in."""

    spans: list[Span] = field(default_factory=list)
    keyseats: list[Keyseat] = field(default_factory=list)
    flats: list[Flat] = field(default_factory=list)
    spacers: list[Spacer] = field(default_factory=list)
    carried: dict[str, Carried] = field(default_factory=dict)

    def add(self, one: float, other: float, diameter: float, role: str, fillet_limit: float = math.inf) -> None:
        self.spans.append(Span(min(one, other), max(one, other), diameter, role, fillet_limit))


@dataclass(frozen=True)
class Layout:
    """One trial of a shaft, with its gears and their hubs."""

    shaft: Shaft
    gears: tuple[Gear, ...]
    spans: tuple[Span, ...]

    def span_at(self, position: float) -> Span:
        """The span there: the thinner one at a shoulder."""
        near = (span for span in self.spans if span.start - 1e-4 <= position <= span.end + 1e-4)
        return min(near, key=lambda span: span.diameter)


def radius_below(limit: float) -> float:
    """The largest usual fillet radius that does not exceed `limit`."""
    return max((radius for radius in _RADII if radius <= limit + TOUCH), default=tidy(max(round(limit, 3), 0.001)))


def hub_fillet(bore: float) -> float:
    """The fillet at the shoulder behind a hub, which is also the chamfer of its bore."""
    return radius_below(max(0.04 * bore, 0.4))


def end_chamfer(diameter: float) -> float:
    return radius_below(max(0.04 * diameter, 0.5))


def steps_of(spans: Iterable[Span]) -> tuple[Step, ...]:
    """Joins spans of one diameter, and gives each shoulder the largest fillet that its thinner side allows."""
    joined: list[Span] = []
    for span in spans:
        if span.end - span.start <= TOUCH:
            continue
        if joined and abs(joined[-1].diameter - span.diameter) < TOUCH:
            joined[-1] = replace(joined[-1], end=span.end, fillet_limit=min(span.fillet_limit, joined[-1].fillet_limit))
        else:
            joined.append(span)
    steps = []
    for before, span in zip([None, *joined], joined, strict=False):
        fillet = 0.0
        if before:
            thin, thick = sorted((before, span), key=lambda side: side.diameter)
            rise = (thick.diameter - thin.diameter) / 2
            limit = min(thin.fillet_limit, 0.9 * rise, 0.1 * thin.diameter, (thin.end - thin.start) / 3)
            fillet = thin.fillet_limit if limit == thin.fillet_limit else radius_below(limit)
        steps.append(Step(span.diameter, tidy(round(span.end - span.start, 7)), fillet))
    return tuple(steps)


def size_from(series: Sequence[float], least: float) -> float:
    """The first standard size of at least `least`."""
    size = next((size for size in series if size >= least - TOUCH), None)
    if size is None:
        raise NoDesignError(f"a shaft would need a diameter of {least:.0f} mm; the largest size is {series[-1]:g} mm")
    return size


def size_above(series: Sequence[float], diameter: float) -> float:
    """The first standard size that leaves a shoulder over `diameter`."""
    return size_from(series, diameter + 0.9)


def bearing_shoulder(spec: Spec, bearing: Bearing) -> float:
    """The least round diameter that the bearing's inner ring may sit against."""
    return spec.sizes.up(bearing.shoulder_min, INCH / 32 if spec.sizes.inch else 1.0)


def key_for(spec: Spec, diameter: float) -> KeySize:
    size = standard_key(diameter, spec.sizes.inch) or standard_key(diameter, inch=False)
    if size is None:
        raise NoDesignError(f"no standard key fits a shaft of {diameter:.4g} mm")
    return size


def key_steel(spec: Spec, stated: str | None = None) -> Material:
    return spec.catalog.material(stated or spec.shafts.key_material or KEY_STEEL)


def shaft_steel(spec: Spec, shaft: ShaftSpec, rung: int = 0) -> Material:
    """The stated steel, or the one at `rung` of `SHAFT_STEELS`; for a printed shaft, its polymer across the layers."""
    make = spec.make
    if make.shafts == "printed" and (printed := polymer(make.material or "", make.strength, across_layers=True)):
        return printed
    usual = KEY_STEEL if make.shafts == "rod" else SHAFT_STEELS[min(rung, len(SHAFT_STEELS) - 1)]
    return spec.catalog.material(shaft.material or spec.shafts.material or usual)


def seat_shortfall(bore: float) -> float:
    return 1.0 if bore < 25 else 2.0 if bore < 80 else 3.0


def key_margin(bore: float) -> float:
    """From a hub's face to its keyseat: clear of the fillet at one end, and of the seat's edge at the other."""
    return max(seat_shortfall(bore), hub_fillet(bore)) + 1


def longest_keyseat(spec: Spec, diameter: float, position: float, room: float) -> Keyseat:
    """The longest standard key that fits `room`, up to two and a half diameters; in too little room, a stub."""
    size = key_for(spec, diameter)
    fitting = [length for length in key_lengths(size.width, spec.sizes.inch) if length <= min(room, 2.5 * diameter)]
    return Keyseat(tidy(position), max(fitting, default=tidy(1.1 * size.width)), size, key_steel(spec))
