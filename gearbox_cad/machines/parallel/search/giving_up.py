"""When more trains, more space or a harder steel cannot meet a duty, so that a search may end."""

import math
from collections import Counter

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.design import Check
from gearbox_cad.errors import GearboxError, NoDesignError
from gearbox_cad.machines.parallel.search.attempt import Attempt
from gearbox_cad.sizing.bearings import MIN_JOURNAL
from gearbox_cad.sizing.shaft import min_end_diameter
from gearbox_cad.spec.model import Spec

_MIN_ALIKE = 6  # trains that must fail alike, before the gears are taken to be of no help
# Margins are alike if they spread by less than both of these shares:
_OF_THE_BEST = 0.05
_OF_WHAT_IT_LACKS = 0.2
_WELL_OVER_SIZE = 0.85  # a margin
_END_OVER_BORE = 0.9


def nearest_of(failed: list[Attempt]) -> Attempt:
    """The one of those that `failed` that falls least short."""
    return min(failed, key=lambda attempt: (round(attempt.shortfall, 3), attempt.cost))


def are_alike(errors: list[GearboxError]) -> bool:
    """Whether many trains were stopped by one and the same thing."""
    return max(Counter(map(str, errors)).values(), default=0) >= _MIN_ALIKE


def is_too_large(failed: list[Attempt]) -> bool:
    """Whether one is sound but for a limit on size that all are well over. Space only adds size."""
    excesses = [[check for check in each.failures if check.kind.size_limit] for each in failed]
    is_sound = (len(own) == len(each.failures) for own, each in zip(excesses, failed, strict=True))
    return any(is_sound) and all(
        any(check.margin < _WELL_OVER_SIZE for check in own) for own in excesses
    )


def are_all_too_large(failed: list[Attempt]) -> bool:
    """Whether each is over a limit on size, whatever else it fails."""
    return all(any(check.kind.size_limit for check in each.failures) for each in failed)


def stubborn_checks(failed: list[Attempt]) -> list[Check]:
    """What all of these fail alike, whatever their gears.

    There are none while even the nearest has a failure that another train does not.
    """
    if len(failed) < _MIN_ALIKE:
        return []
    stubborn = []
    for check in nearest_of(failed).failures:
        margins = [attempt.margin_like(check) for attempt in failed]
        best = max(margins)
        if best >= 1:
            return []
        is_alike = best - min(margins) <= min(_OF_THE_BEST * best, _OF_WHAT_IT_LACKS * (1 - best))
        if best > 0 and is_alike and not (check.kind.size_limit or check.kind.helped_by_space):
            stubborn.append(check)
    return stubborn


def is_beyond_harder_steel(failed: list[Attempt]) -> bool:
    """Whether what these fail is something that steel does not help, or has not helped."""
    if not failed:
        return False
    stubborn = stubborn_checks(failed)
    outlasted_a_steel = stubborn and len({each.grade for each in failed}) > 1
    if outlasted_a_steel or not all(check.kind.helped_by_steel for check in stubborn):
        return True
    return not any(check.kind.helped_by_steel for check in nearest_of(failed).failures)


def require_output_bearing(spec: Spec, offered: list[Bearing]) -> None:
    """Says at once when the output torque is beyond every bearing's bore."""
    torque = spec.duty.output_torque_asked / min(spec.target_ratio, 1)
    end = min_end_diameter(torque)
    slow = "input" if spec.increases_speed else "output"
    bore = max(bearing.bore for bearing in offered)
    if end >= bore:
        max_torque = torque * (_END_OVER_BORE * bore / end) ** 3
        raise NoDesignError(
            f"No design meets the duty. The {slow} torque of {torque / 1e3:.0f} N*m needs a shaft "
            f"of {end:.0f} mm, and the largest bearing on offer has a bore of {bore:g} mm. Keep "
            f"the torque below about {max_torque / 1e3:.0f} N*m, or add bearings under [catalog]."
        )


def require_fast_bearing(spec: Spec, offered: list[Bearing]) -> None:
    """Says at once when no bearing that passes over the fast shaft's end can run at its speed."""
    duty = spec.duty
    speed = max(duty.speed_in, duty.speed_out)
    torque = duty.input_torque(spec.target_ratio) * duty.speed_in / speed
    end = min_end_diameter(torque / duty.input_ends)
    min_bore = end if spec.process.plain_rods else max(end, MIN_JOURNAL)
    max_speed = max(
        (row.speed_limit or math.inf for row in offered if row.bore >= min_bore), default=speed
    )
    if max_speed < speed:
        raise NoDesignError(
            f"No design meets the duty. The shaft at {speed:g} rpm needs a seat of "
            f"{min_bore:.0f} mm, and no bearing on offer of that size runs above {max_speed:g} "
            "rpm. Lower the speed or the power, or add bearings under [catalog]."
        )
