"""The trains that one search has designed in full, and how each ended."""

from typing import NamedTuple

from gearbox_cad.design import Design
from gearbox_cad.errors import GearboxError, InputError, NoDesignError
from gearbox_cad.machines.parallel.search.attempt import Attempt
from gearbox_cad.machines.parallel.search.designer import Designer
from gearbox_cad.machines.parallel.search.giving_up import nearest_of
from gearbox_cad.machines.parallel.search.trains import Train
from gearbox_cad.sizing.bearings import on_offer
from gearbox_cad.spec.model import Spec

_WORTH_TRYING = 1.08  # times the estimate of the best train that passed


class Materials(NamedTuple):
    """The `grade` of the open materials, and how many stages are of stock gears."""

    grade: int
    stock_stages: int


class Trials:
    """What has been tried for one design file.

    Attributes:
        spec: The design file.
        wanted: How many designs should pass.
        offered: The bearings to choose from.
        designer: Designs each train.
        passed: The attempts that pass every check, in the materials in hand.
        failed: Those that were rated and fail, in any materials.
        errors: What stopped those that could not be laid out.
    """

    def __init__(self, spec: Spec, wanted: int, enough: int) -> None:
        """For `wanted` designs of `spec`. Only the best `enough` that pass will be used."""
        self.spec = spec
        self.wanted = wanted
        self._enough = enough
        self.offered = on_offer(spec)
        self.designer = Designer(spec, self.offered)
        self.passed: list[Attempt] = []
        self.failed: list[Attempt] = []
        self.errors: list[GearboxError] = []
        self._passed_in: dict[Materials, list[Attempt]] = {}

    def start_on(self, materials: Materials) -> None:
        """Takes those `materials` in hand. What passed in others is set aside."""
        self.passed = []
        self._passed_in[materials] = self.passed

    def has_tried(self, materials: Materials) -> bool:
        """Whether those `materials` have been in hand."""
        return materials in self._passed_in

    def fall_back_on(self, materials: Materials) -> None:
        """Takes up again whatever passed in those `materials`."""
        self.passed = self._passed_in.get(materials, [])

    @property
    def nearest(self) -> Attempt:
        """The one of those that failed that falls least short."""
        return nearest_of(self.failed)

    def on_larger_equipment(self) -> Design | None:
        """The best of those that failed only for a printer's bed that the file did not state."""
        failed = ((attempt.design, attempt.failures) for attempt in self.failed)
        return self.spec.process.on_larger_equipment(failed)

    def is_worth_trying(self, train: Train) -> bool:
        """Whether the estimate of `train` is near enough to those of the trains that passed."""
        estimates = sorted(attempt.estimate for attempt in self.passed)
        if len(estimates) < self.wanted:
            return True
        return train.cost <= _WORTH_TRYING * estimates[self.wanted - 1]

    def attempt(self, train: Train, grade: int) -> Attempt | None:
        """Designs `train` with open materials of `grade`. None if it cannot be laid out."""
        try:
            attempt = self.designer.attempt(train, grade)
            if not self._is_outdone(attempt):
                (self.failed if attempt.failures else self.passed).append(attempt)
        except (InputError, NoDesignError) as error:
            self.errors.append(error)
            return None
        return attempt

    def _is_outdone(self, attempt: Attempt) -> bool:
        """Whether enough better designs have passed, so that it need not be rated."""
        better = [
            other
            for other in self.passed
            if other.cost <= attempt.cost and other.estimate <= attempt.estimate
        ]
        return len(better) >= self._enough
