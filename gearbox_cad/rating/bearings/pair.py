"""The two bearings of a shaft: where they support it, and how they share its loads."""

from collections.abc import Iterator, Sequence

from gearbox_cad.design import Check, Mount
from gearbox_cad.design.axis import BACK, FRONT, SIDES
from gearbox_cad.rating.bearings import formulas, life
from gearbox_cad.rating.bearings.life import BearingRating, DrivenOneWay, Forces, Service
from gearbox_cad.rating.shafts.statics import Load, reactions
from gearbox_cad.spec.model import Spec

_BEARINGS_A_SHAFT = 2


def supports(mounts: tuple[Mount, Mount]) -> tuple[float, float]:
    """The Y in mm of each bearing's middle; for a tapered pair, face to face, its load centre."""
    front, back = mounts
    front_center = front.bearing.load_center
    back_center = back.bearing.load_center
    return (
        front.start + front_center if front_center else front.position,
        back.end - back_center if back_center else back.position,
    )


def axial_loads(
    mounts: tuple[Mount, Mount], radial: Sequence[float], thrust: float
) -> tuple[float, float]:
    """Each bearing's axial load in N (Shigley 11-19 and 11-20).

    Args:
        mounts: Front and back.
        radial: The load on each, in N.
        thrust: What pushes the shaft towards +Y, in N.
    """
    if all(mount.bearing.kind != "tapered" for mount in mounts):
        holding = [mount.locating for mount in mounts]
        if not any(holding):
            holding = [mount.bearing.kind != "NU" for mount in mounts]
        if holding[FRONT] != holding[BACK]:
            return (abs(thrust), 0.0) if holding[FRONT] else (0.0, abs(thrust))
    front = formulas.induced_thrust(mounts[FRONT].bearing, radial[FRONT])
    back = formulas.induced_thrust(mounts[BACK].bearing, radial[BACK])
    return max(front, back - thrust), max(back, front + thrust)


def required_reliability(spec: Spec, shaft_count: int) -> float:
    """What each bearing must reach. One for the set is shared among `shaft_count` shafts' pairs."""
    wanted = spec.bearings
    if wanted.set_reliability is None:
        return wanted.reliability or spec.duty.reliability
    shared = float(wanted.set_reliability ** (1 / (_BEARINGS_A_SHAFT * shaft_count)))
    return max(shared, wanted.reliability or 0)


def bearing_loads(mounts: tuple[Mount, Mount], loads: Sequence[Load]) -> tuple[Forces, Forces]:
    """What each of the `mounts` carries of a shaft's `loads`, which are without reactions."""
    radial = [abs(force) for force in reactions(loads, *supports(mounts))]
    axial = axial_loads(mounts, radial, sum(load.thrust for load in loads))
    return Forces(radial[FRONT], axial[FRONT]), Forces(radial[BACK], axial[BACK])


def rate_pair(
    spec: Spec, mounts: tuple[Mount, Mount], cases: Sequence[Sequence[Load]], service: Service
) -> tuple[BearingRating, BearingRating]:
    """Rates `mounts` in their `service`. Each of `cases`, without reactions, lasts for life."""
    on_each: tuple[list[DrivenOneWay], list[DrivenOneWay]] = ([], [])
    for case in cases:
        stated = bearing_loads(mounts, case)
        bins = [
            stated if row.load == 1 else bearing_loads(mounts, [own.at(row.load) for own in case])
            for row in spec.duty.load_bins
        ]
        for side, directions in enumerate(on_each):
            directions.append(DrivenOneWay(stated[side], [forces[side] for forces in bins]))
    return (
        life.rate_bearing(spec, mounts[FRONT], on_each[FRONT], service),
        life.rate_bearing(spec, mounts[BACK], on_each[BACK], service),
    )


def is_overloaded(
    spec: Spec, mounts: tuple[Mount, Mount], cases: Sequence[Sequence[Load]], service: Service
) -> bool:
    """Whether `rate_pair` is sure to fail one of `mounts`, for the same `cases` and `service`."""
    return any(
        life.is_overloaded(spec, mount.bearing, forces, service)
        for case in cases
        for mount, forces in zip(mounts, bearing_loads(mounts, case), strict=True)
    )


def bearing_checks(
    spec: Spec, shaft: str, ratings: Sequence[BearingRating], speed: float
) -> Iterator[Check]:
    """The checks of the two `ratings` on the part named `shaft`, at `speed` in rpm."""
    for side, rating in zip(SIDES, ratings, strict=True):
        yield from life.checks_of(spec, shaft, side, rating, speed)
