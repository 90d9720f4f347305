"""What every solved shaft is laid out from: spans of one diameter, and their fillets, in mm."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.materials import Material
from gearbox_cad.catalog.rows import INCH, tidy
from gearbox_cad.catalog.sizes import Sizes
from gearbox_cad.design import Carried, Flat, Gear, Groove, Keyseat, Mount, Shaft, Spacer, Step
from gearbox_cad.design.drivetrain import Member
from gearbox_cad.design.shafts import TOUCH
from gearbox_cad.errors import NoDesignError
from gearbox_cad.spec.model import Spec

# The roles of spans. On a line shaft, each hub's seat has the hub's name for its role.
JOURNAL = "journal"  # a bearing's seat, and what must grow with it
SHOULDER = "shoulder"  # what a bearing's inner ring sits against
BODY = "body"  # the largest diameter, between the bearings
GEAR_SEAT = "gear seat"
PINION_ROOT = "pinion root"
SHAFT_END = "shaft end"

MIN_STEP = 0.9  # mm on the diameter, for two sizes to count as a shoulder
MIN_FILLET = 0.1  # mm, behind a hub whose bore has no chamfer
_AT_A_SHOULDER = 1e-4  # mm


@dataclass(frozen=True)
class Span:
    """A length of one diameter, in mm.

    Attributes:
        start: Its Y.
        end: Its Y.
        diameter: As laid out.
        role: Which size the solver grows if the span is too weak.
        max_fillet: At both its ends.
    """

    start: float
    end: float
    diameter: float
    role: str
    max_fillet: float = math.inf


@dataclass(frozen=True)
class Layout:
    """One trial of a shaft.

    Attributes:
        shaft: As laid out.
        gears: Its gears, with their hubs.
        spans: What its steps were joined from.
    """

    shaft: Shaft
    gears: tuple[Gear, ...]
    spans: tuple[Span, ...]

    def span_at(self, position: float) -> Span:
        """The span at `position` in mm: the thinner one at a shoulder."""
        near = (
            span
            for span in self.spans
            if span.start - _AT_A_SHOULDER <= position <= span.end + _AT_A_SHOULDER
        )
        return min(near, key=lambda span: span.diameter)


@dataclass
class Draft:
    """The parts of a shaft's layout, gathered in any order."""

    spans: list[Span] = field(default_factory=list)
    keyseats: list[Keyseat] = field(default_factory=list)
    flats: list[Flat] = field(default_factory=list)
    grooves: list[Groove] = field(default_factory=list)
    spacers: list[Spacer] = field(default_factory=list)
    carried: dict[str, Carried] = field(default_factory=dict)

    def add(
        self, one: float, other: float, diameter: float, role: str, max_fillet: float = math.inf
    ) -> None:
        """Adds a span between the positions `one` and `other`."""
        self.spans.append(Span(min(one, other), max(one, other), diameter, role, max_fillet))

    def finished(
        self,
        sizes: Sizes,
        member: Member,
        material: Material,
        mounts: tuple[Mount, Mount],
        end_play: float,
        load_names: Iterable[str],
        gears: tuple[Gear, ...] = (),
    ) -> Layout:
        """The shaft of `member` in `sizes`, with its loads in the order of `load_names`."""
        spans = sorted(self.spans, key=lambda span: span.start)
        shaft = Shaft(
            name=member.name,
            x=member.axis.x,
            z=member.axis.z,
            material=material,
            start=tidy_length(spans[0].start),
            steps=steps_of(sizes, spans),
            chamfer=end_chamfer(sizes, min(spans[0].diameter, spans[-1].diameter)),
            bearings=mounts,
            end_play=end_play,
            keyseats=tuple(sorted(self.keyseats, key=lambda keyseat: keyseat.position)),
            grooves=tuple(self.grooves),
            spacers=tuple(self.spacers),
            carried=tuple(self.carried[name] for name in load_names),
            flats=tuple(sorted(self.flats, key=lambda flat: flat.position)),
        )
        return Layout(shaft, gears, tuple(spans))


def tidy_length(length: float) -> float:
    """A sum or difference of lengths in mm, without its floating-point noise."""
    return tidy(round(length, 7))


def radius_below(sizes: Sizes, limit: float) -> float:
    """The largest usual fillet radius of `sizes` that does not exceed `limit`."""
    usual = [radius for radius in sizes.radii if radius <= limit + TOUCH]
    step = sizes.either(0.001, 0.0001)
    return max(usual, default=tidy(max(round(limit / step), 1) * step))


def hub_fillet(sizes: Sizes, bore: float) -> float:
    """The fillet of `sizes` behind a hub of that `bore`, which is also the bore's chamfer."""
    return radius_below(sizes, max(0.04 * bore, 0.4))


def end_chamfer(sizes: Sizes, diameter: float) -> float:
    """The chamfer, in `sizes`, of a shaft's end of that `diameter`."""
    return radius_below(sizes, max(0.04 * diameter, sizes.either(0.5, 0.02)))


def seat_shortfall(sizes: Sizes, bore: float) -> float:
    """How far, in `sizes`, a seat stops short of a hub of that `bore`, for a spacer to clamp it."""
    if bore < 25:
        return sizes.either(1.0, 0.04)
    return sizes.either(2.0, 0.08) if bore < 80 else sizes.either(3.0, 0.125)


def steps_of(sizes: Sizes, spans: Iterable[Span]) -> tuple[Step, ...]:
    """Joins `spans` of one diameter. Each shoulder gets the largest fillet of `sizes` that fits."""
    joined: list[Span] = []
    for span in spans:
        if span.end - span.start <= TOUCH:
            continue
        if joined and abs(joined[-1].diameter - span.diameter) < TOUCH:
            max_fillet = min(span.max_fillet, joined[-1].max_fillet)
            joined[-1] = replace(joined[-1], end=span.end, max_fillet=max_fillet)
        else:
            joined.append(span)
    fillets = [0.0, *(_shoulder_fillet(sizes, *pair) for pair in pairwise(joined))]
    return tuple(
        Step(span.diameter, tidy_length(span.end - span.start), fillet)
        for span, fillet in zip(joined, fillets, strict=True)
    )


def _shoulder_fillet(sizes: Sizes, one: Span, other: Span) -> float:
    """It leaves a flat on the shoulder, and most of the thinner span's length."""
    thin, thick = sorted((one, other), key=lambda span: span.diameter)
    rise = (thick.diameter - thin.diameter) / 2
    limit = min(0.9 * rise, 0.1 * thin.diameter, (thin.end - thin.start) / 3)
    if thin.max_fillet <= limit and not sizes.inch:  # a bearing's own limit is a metric figure
        return thin.max_fillet
    return radius_below(sizes, min(limit, thin.max_fillet))


def size_from(series: Sequence[float], min_size: float) -> float:
    """The first size in `series` of at least `min_size`."""
    size = next((size for size in series if size >= min_size - TOUCH), None)
    if size is None:
        raise NoDesignError(f"a shaft would need more than the largest size, {series[-1]:g} mm")
    return size


def size_above(series: Sequence[float], diameter: float) -> float:
    """The first size in `series` that leaves a shoulder over `diameter`."""
    return size_from(series, diameter + MIN_STEP)


def size_below(series: Sequence[float], diameter: float) -> float | None:
    """The last size in `series` that `diameter` leaves a shoulder over."""
    return max((size for size in series if size <= diameter - MIN_STEP), default=None)


def bearing_shoulder(spec: Spec, bearing: Bearing) -> float:
    """The least round diameter that the inner ring of `bearing` may sit against."""
    return spec.sizes.up(bearing.shoulder_min, INCH / 32 if spec.sizes.inch else 1.0)
