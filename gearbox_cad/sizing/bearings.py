"""The choice of a shaft's bearings. Both are the same, unless that cannot work."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.design import Design, Mount
from gearbox_cad.design.axis import BACK, FRONT
from gearbox_cad.errors import NoDesignError
from gearbox_cad.rating.bearings import formulas, pair
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.rating.bearings.life import life_multiple, may_skid
from gearbox_cad.rating.duty import application_factor
from gearbox_cad.rating.shafts.shaft import bearing_service
from gearbox_cad.rating.shafts.statics import Load, reactions
from gearbox_cad.spec.model import Spec
from gearbox_cad.spec.shafts import MountSpec, ShaftSpec

Bearings = tuple[Bearing, Bearing]
Place = Callable[[Bearings], tuple[Mount, Mount]]
Lasts = Callable[[Bearings], bool]
Cases = Sequence[Sequence[Load]]

MIN_JOURNAL = 10.0  # mm, on a turned shaft
_ONLY_BY_NAME = ("619", "64")  # SKF's thin and heavy ball series are seldom in stock
_SAME_BORE = 0.003  # mm
# A seat counts as near the least one within the larger of these.
_NEAR_SHARE = 1.25
_NEAR_MM = 10.0
_MIN_SPAN = 0.4  # of the bearings' distance, between a tapered pair's load centres
_LOAD_CENTER_RELIEF = 0.7  # a tapered bearing's load may be this much of that at its middle
_STRONGEST_TRIED = 4
_OPEN_MOUNTS = (MountSpec(), MountSpec())
_END_PLAY = 0.25  # mm
_LOCATED_END_PLAY = 0.1  # mm
_TAPERED_END_PLAY = 0.05  # mm: a tapered pair's radial play follows from it


@dataclass(frozen=True)
class BearingSpace:
    """What a bearing must fit, in mm.

    Attributes:
        min_bore: What the shaft needs.
        max_bore: What its other seats allow.
        max_shoulder: The largest diameter that the shaft can offer the inner ring.
        compact: Whether a small outside diameter comes before the order of the kinds.
    """

    min_bore: float
    max_bore: float = math.inf
    max_shoulder: float = math.inf
    compact: bool = False


@dataclass(frozen=True)
class BearingOffer:
    """What a shaft's bearings are picked from.

    Attributes:
        rows: The catalogue's.
        viscosities: What they run in.
        locating: The side that needs a ball bearing to locate the shaft; None for a like pair.
    """

    rows: list[Bearing]
    viscosities: Viscosities
    locating: int | None = None


def on_offer(spec: Spec) -> list[Bearing]:
    """The bearings that `spec` lets the solver pick, smallest first."""
    wanted = spec.bearings
    sealed = wanted.sealed
    if sealed is None:  # without oil, a bearing must keep its own grease
        sealed = not (spec.process.holds_oil or wanted.shielded)
    closure = None
    if sealed:
        closure = "sealed"
    elif wanted.shielded:
        closure = "shielded"
    offered = [
        row
        for row in spec.catalog.bearing_range(wanted.series, closure)
        if row.kind in wanted.kinds and not (row.maker == "SKF" and row.series in _ONLY_BY_NAME)
    ]
    if not offered:
        raise NoDesignError(
            "no listed bearing is of the kinds, series and closure that [bearings] asks for"
        )
    return sorted(offered, key=lambda row: (row.outside, row.width, row.bore))


def mount_specs(shaft: ShaftSpec) -> Sequence[MountSpec]:
    """The tables of both bearings of `shaft`, empty if the file has none."""
    return shaft.bearings or _OPEN_MOUNTS


def stated_mounts(stated: ShaftSpec, bearings: Bearings) -> tuple[Mount, Mount]:
    """The `bearings` at the positions that are `stated`."""
    front, back = (
        Mount(bearing, mount.position or 0.0, mount.locating)
        for bearing, mount in zip(bearings, stated.bearings, strict=True)
    )
    return front, back


def end_play(stated: ShaftSpec, mounts: tuple[Mount, Mount]) -> float:
    """How far in mm a shaft on `mounts` may slide: as `stated`, or as usual for their kind."""
    if stated.end_play is not None:
        return stated.end_play
    if stated.float_gap:
        return _LOCATED_END_PLAY
    return _TAPERED_END_PLAY if mounts[FRONT].bearing.kind == "tapered" else _END_PLAY


class BearingChoice:
    """Picks the bearings of one shaft."""

    def __init__(
        self, design: Design, index: int, shaft: ShaftSpec, place: Place, offer: BearingOffer
    ) -> None:
        """For the `shaft` at `index` of `design`. `place` puts a pair from the `offer` on it."""
        self.spec = design.spec
        self.speed = design.speed(index)
        self.service = bearing_service(design, index, offer.viscosities)
        self.place = place
        self.offered = offer.rows
        self.locating = offer.locating
        self.stated = [
            self.spec.catalog.bearing(mount.designation) if mount.designation else None
            for mount in mount_specs(shaft)
        ]

    def pair(self, bearing: Bearing) -> Bearings:
        """`bearing` at each end for which the file names none."""
        return self.stated[FRONT] or bearing, self.stated[BACK] or bearing

    def first_guess(self, space: BearingSpace) -> Bearings:
        """The smallest pair with the bore that `space` asks for, before any load is known."""
        large_enough = (row for row in self.offered if row.bore >= space.min_bore)
        return self.pair(next(large_enough, self.offered[-1]))

    def margin(self, bearings: Bearings, cases: Cases) -> float:
        """The lowest margin of `bearings` in `cases`; zero if the two cannot work together."""
        mounts = self._mounted(bearings)
        return self._rated_margin(mounts, cases) if mounts else 0.0

    def _lasts(self, bearings: Bearings, cases: Cases) -> bool:
        """Whether their margin is at least 1. Most that are tried need no full rating."""
        mounts = self._mounted(bearings)
        if mounts is None or pair.is_overloaded(self.spec, mounts, cases, self.service):
            return False
        return self._rated_margin(mounts, cases) >= 1

    def _mounted(self, bearings: Bearings) -> tuple[Mount, Mount] | None:
        """In their places. None if the two cannot work together."""
        kinds = [bearing.kind for bearing in bearings]
        if kinds.count("tapered") == 1 or ("NU" in kinds and "ball" not in kinds):
            return None
        mounts = self.place(bearings)
        front, back = pair.supports(mounts)
        if back - front < _MIN_SPAN * (mounts[BACK].position - mounts[FRONT].position):
            return None
        return mounts

    def _rated_margin(self, mounts: tuple[Mount, Mount], cases: Cases) -> float:
        ratings = pair.rate_pair(self.spec, mounts, cases, self.service)
        checks = pair.bearing_checks(self.spec, "", ratings, self.speed)
        return min(check.margin for check in checks)

    def choose(self, space: BearingSpace, cases: Cases, barred: Collection[str] = ()) -> Bearings:
        """The first kind that lasts in `cases`, on a seat near the least one of `space`.

        If none lasts, it is the pair that comes nearest. Designations in `barred` are passed over.
        """
        if all(self.stated):
            return self.pair(self.offered[0])
        seated = self._seated(space, barred)
        if not any(self.stated) and not any(map(self._is_fast_enough, seated)):
            return self.pair(max(seated, key=lambda row: row.speed_limit or math.inf))
        fitting = [row for row in seated if row.shoulder_min <= space.max_shoulder]
        near_bore = max(_NEAR_SHARE * space.min_bore, space.min_bore + _NEAR_MM)
        near = [row for row in fitting if row.bore <= near_bore]
        lasts = cache(lambda bearings: self._lasts(bearings, cases))
        if self.locating is not None:
            balls = [row for row in fitting or seated if row.kind == "ball"]
            return self._located(fitting, lasts) or self._nearest(balls or seated, cases)
        found = (
            self._best(near, cases, lasts, by_size=space.compact)
            or self._best(fitting, cases, lasts, by_size=True)
            or self._best(seated, cases, lasts, by_size=True)
        )
        if found:
            return self.pair(found)
        return self._unequal(near, cases, lasts) or self._nearest(fitting or seated, cases)

    def _is_fast_enough(self, row: Bearing) -> bool:
        return (row.speed_limit or math.inf) >= self.speed

    def _located(self, rows: list[Bearing], lasts: Lasts) -> Bearings | None:
        """The smallest ball bearing that lasts at the locating side, with a mate of its bore."""
        rows = list(filter(self._is_fast_enough, rows))
        for ball in sorted((row for row in rows if row.kind == "ball"), key=lambda row: row.bore):
            for mate in (row for row in rows if row.bore == ball.bore):
                front, back = (ball, mate) if self.locating == FRONT else (mate, ball)
                bearings = (self.stated[FRONT] or front, self.stated[BACK] or back)
                if lasts(bearings):
                    return bearings
        return None

    def _unequal(self, rows: list[Bearing], cases: Cases, lasts: Lasts) -> Bearings | None:
        """Two of one kind and bore, where the heavy end's bearing would skid at the light one."""
        if any(self.stated) or not any(may_skid(row, self.speed) for row in rows):
            return None
        rows = list(filter(self._is_fast_enough, rows))
        for heavy in rows:
            if self._min_rating(heavy, cases) > heavy.C:
                continue
            for light in rows:
                if (light.kind, light.bore) == (heavy.kind, heavy.bore) and light.C < heavy.C:
                    for bearings in ((heavy, light), (light, heavy)):
                        if lasts(bearings):
                            return bearings
        return None

    def _nearest(self, rows: list[Bearing], cases: Cases) -> Bearings:
        """If none lasts: of each kind, the smallest and the strongest few that are fast enough."""
        choices = []
        for kind in self.spec.bearings.kinds:
            own = [row for row in rows if row.kind == kind]
            fast = filter(self._is_fast_enough, own)
            choices += own[:1] + sorted(fast, key=lambda row: row.C)[-_STRONGEST_TRIED:]
        return max(map(self.pair, choices), key=lambda bearings: self.margin(bearings, cases))

    def _seated(self, space: BearingSpace, barred: Collection[str]) -> list[Bearing]:
        """Those with a bore within the space, or else with the nearest bore."""
        allowed = self.offered
        if barred:
            allowed = [row for row in allowed if row.designation not in barred] or allowed
        low = space.min_bore - _SAME_BORE
        high = space.max_bore + _SAME_BORE
        if within := [row for row in allowed if low <= row.bore <= high]:
            return within
        below = [row for row in allowed if row.bore <= space.max_bore] or allowed
        bore = min((row.bore for row in below), key=lambda bore: abs(bore - space.min_bore))
        return [row for row in below if row.bore == bore]

    def _best(
        self, rows: list[Bearing], cases: Cases, lasts: Lasts, by_size: bool
    ) -> Bearing | None:
        """The smallest that lasts: of the first kind that has one, or `by_size` of any kind."""
        lasting = []
        for kind in self.spec.bearings.kinds:
            if found := self._smallest([row for row in rows if row.kind == kind], cases, lasts):
                if not by_size:
                    return found
                lasting.append(found)
        return min(lasting, key=lambda row: row.outside, default=None)

    def _smallest(self, rows: list[Bearing], cases: Cases, lasts: Lasts) -> Bearing | None:
        if not rows:
            return None
        min_rating = self._min_rating(rows[0], cases)
        for row in rows:
            too_weak = min_rating > row.C and row.rating_basis == formulas.ISO_BASIS
            if not too_weak and self._is_fast_enough(row) and lasts(self.pair(row)):
                return row
        return None

    def _min_rating(self, sample: Bearing, cases: Cases) -> float:
        """A bearing below this falls short under the radial load alone, so needs no full rating."""
        revolutions = 60 * self.speed * self.spec.duty.life
        if any(self.stated) or self.spec.duty.spectrum or revolutions < formulas.ISO_BASIS:
            return 0.0
        front, back = (mount.position for mount in self.place(self.pair(sample)))
        radial = max(abs(force) for case in cases for force in reactions(case, front, back))
        load = _LOAD_CENTER_RELIEF * application_factor(self.spec) * radial
        multiple = life_multiple(self.spec, formulas.ISO_BASIS, self.service.reliability)
        exponent = formulas.life_exponent(sample.kind)
        return formulas.required_rating(load, revolutions, exponent, formulas.ISO_BASIS, multiple)
