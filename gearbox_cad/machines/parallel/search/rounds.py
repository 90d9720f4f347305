"""The search with one choice of materials: round by round, trains with more space are tried."""

from itertools import chain

from gearbox_cad.machines.parallel.search.attempt import Attempt
from gearbox_cad.machines.parallel.search.giving_up import (
    are_alike,
    are_all_too_large,
    is_beyond_harder_steel,
    is_too_large,
    stubborn_checks,
)
from gearbox_cad.machines.parallel.search.trains import Train, Trains
from gearbox_cad.machines.parallel.search.trials import Trials
from gearbox_cad.sizing.tooth_forms import Teeth

# How much of the space that its shafts seem to need a train is asked to have, round by round. The
# estimate errs either way.
_SPACE_FACTORS = (0.88, 1.0, 1.1, 1.22, 1.36, 1.55, 1.8, 2.2, 2.8, 3.6)
_TRIES_A_ROUND = 3
# Rounds without a nearer design, after which space is not what is missing. While a harder steel
# may help they are fewer, since that gives a lighter design than ever larger gears do.
_PATIENCE = 5
_PATIENCE_BEFORE_STEEL = 3
_NEARER = 0.98  # of the shortfall, for a design to count as nearer
_LONG_SEARCH = 9  # trains that failed
_NEAR_MISS = 0.1  # a shortfall
_ROUNDS_LOOKED_BACK = 3


class Rounds:
    """Tries the most promising trains in one grade of material."""

    def __init__(self, trials: Trials, families: list[Trains], grade: int, is_last: bool) -> None:
        """Adds to `trials`, from the `families` of each number of stages, in that `grade`.

        It `is_last` if there are no other materials to go on to.
        """
        self._is_last = is_last
        self._trials = trials
        self._families = families
        self._grade = grade
        self._tried: set[tuple[Teeth, ...]] = set()
        self._passed_over: list[list[Train]] = []  # round by round

    def run(self) -> None:
        """Until enough designs pass, or more space stops helping."""
        self._widen()
        if self._is_within_reach():
            recent = self._passed_over[-_ROUNDS_LOOKED_BACK:]
            for train in sorted(chain(*recent), key=lambda train: train.cost):
                if train.stages not in self._tried and self._trials.is_worth_trying(train):
                    self._attempt(train)

    def _widen(self) -> None:
        trials = self._trials
        earlier_failures = len(trials.failed)
        earlier_errors = len(trials.errors)
        shortfalls = []
        for space_factor in _SPACE_FACTORS:
            tried_before = len(self._tried)
            failed_before = len(trials.failed)
            self._round(space_factor)
            failed = trials.failed[earlier_failures:]
            had_space = not failed and not trials.errors
            settled = had_space or len(self._tried) == tried_before or space_factor >= 1
            if len(trials.passed) >= trials.wanted and settled:
                return
            if not failed and not trials.passed and are_alike(trials.errors[earlier_errors:]):
                return
            if failed and not trials.passed:
                if is_too_large(trials.failed[failed_before:]) or stubborn_checks(failed):
                    return
                shortfalls.append(min(attempt.shortfall for attempt in failed))
                if self._has_stalled(shortfalls):
                    return

    def _has_stalled(self, shortfalls: list[float]) -> bool:
        """Whether the least of the `shortfalls`, round by round, has stopped falling."""
        no_steel_follows = self._is_last or is_beyond_harder_steel(self._trials.failed)
        patience = _PATIENCE if no_steel_follows else _PATIENCE_BEFORE_STEEL
        recent = shortfalls[-1 - patience :]
        return len(recent) > patience and recent[-1] > _NEARER * recent[0]

    def _round(self, space_factor: float) -> None:
        """Attempts the best few untried trains of each number of stages.

        In a long search, a bad failure stands for the next best trains, which differ from it by a
        tooth or two. Those are passed over, unless a design turns up near them.
        """
        wanted = self._trials.wanted
        tries = _TRIES_A_ROUND + wanted - 1
        ranked = [
            family.ranked(space_factor, each=2 * tries if family.count == 1 else wanted)
            for family in self._families
        ]
        cheapest_first = sorted(filter(None, ranked), key=lambda trains: trains[0].cost)
        queues = [self._untried(trains)[:tries] for trains in cheapest_first]
        passed_over = []
        for family, best in enumerate(queues):
            for number, train in enumerate(best, 1):
                if not self._trials.is_worth_trying(train):
                    break
                self._look_ahead(best[number - 1 :], queues[family + 1 :])
                attempt = self._attempt(train)
                if self._is_long() and not (attempt and attempt.shortfall <= _NEAR_MISS):
                    passed_over += best[number:]
                    break
        self._passed_over.append(passed_over)

    def _untried(self, trains: list[Train]) -> list[Train]:
        untried = {train.stages: train for train in trains if train.stages not in self._tried}
        return list(untried.values())

    def _look_ahead(self, queue: list[Train], later: list[list[Train]]) -> None:
        """While all has failed, the trains that are likely to come next are designed together.

        The first in the `queue` of one number of stages is next. Those of the others come `later`.
        """
        trials = self._trials
        if trials.passed or not (trials.failed or trials.errors):
            return
        likely = [*queue, *chain(*later)]
        if self._is_long():
            heads = [own[0] for own in later if own]
            likely = [queue[0], *(heads or queue[1:2])]
        trials.designer.prepare(likely, self._grade)

    def _attempt(self, train: Train) -> Attempt | None:
        self._tried.add(train.stages)
        return self._trials.attempt(train, self._grade)

    def _is_long(self) -> bool:
        trials = self._trials
        return not trials.passed and len(trials.failed) + len(trials.errors) >= _LONG_SEARCH

    def _is_within_reach(self) -> bool:
        """Whether a design was found, or all but, so that the trains beside it are worth a try."""
        trials = self._trials
        if trials.passed or trials.on_larger_equipment():
            return True
        if not trials.failed or are_all_too_large([trials.nearest]):
            return False
        return trials.nearest.shortfall <= _NEAR_MISS and not stubborn_checks(trials.failed)
