"""Designs trains in full: when each is asked for, or sooner if another core is free."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.cores import free_helpers, shared_out
from gearbox_cad.errors import InputError, NoDesignError
from gearbox_cad.machines.parallel.layout.gearbox import design_gearbox
from gearbox_cad.machines.parallel.search.attempt import Attempt
from gearbox_cad.machines.parallel.search.trains import Train
from gearbox_cad.spec.model import Spec

_Outcome = Attempt | InputError | NoDesignError


class Designer:
    """A train's design depends on no other's, so no result depends on the number of cores."""

    def __init__(self, spec: Spec, offered: list[Bearing]) -> None:
        """For the design file `spec`, with the `offered` bearings."""
        self._spec = spec
        self._offered = offered
        self._ready: dict[tuple[Train, int], _Outcome] = {}

    def attempt(self, train: Train, grade: int) -> Attempt:
        """The design of `train`, with open materials of `grade`.

        Raises:
            InputError: A stated value does not suit the train.
            NoDesignError: It cannot be laid out.
        """
        outcome = self._ready.pop((train, grade), None) or self._designed(train, grade)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def prepare(self, trains: Sequence[Train], grade: int) -> None:
        """Designs the `trains` of `grade` side by side, unless the first is ready already."""
        if (trains[0], grade) in self._ready or not free_helpers():
            return
        lacking = [train for train in trains if (train, grade) not in self._ready]
        if len(lacking) == 1:
            return
        with shared_out([partial(self._rated, train, grade) for train in lacking]) as outcomes:
            for train, outcome in zip(lacking, outcomes(), strict=True):
                self._ready[train, grade] = outcome

    def _designed(self, train: Train, grade: int) -> Attempt:
        design = design_gearbox(self._spec, train.stages, grade, self._offered)
        return Attempt(design, train.cost, grade)

    def _rated(self, train: Train, grade: int) -> _Outcome:
        try:
            attempt = self._designed(train, grade)
        except (InputError, NoDesignError) as error:
            return error
        with suppress(InputError, NoDesignError):  # it comes again if the search needs the rating
            _ = attempt.failures
        return attempt
