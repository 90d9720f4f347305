"""A train that was designed in full, with its cost and what it fails."""

import math
from dataclasses import dataclass
from functools import cached_property

from gearbox_cad.design import Check, Design
from gearbox_cad.machines.parallel.housing_kind import housing_of
from gearbox_cad.machines.parallel.rating import rate_gearbox
from gearbox_cad.machines.parallel.search.penalties import hunting_penalty, speed_penalty
from gearbox_cad.rating.mass import estimated_mass

_SIZE_LIMIT_WEIGHT = 0.2  # a design that is only too large is nearer than one that would break


@dataclass(frozen=True)
class Attempt:
    """A train that was designed in full.

    Attributes:
        design: The result.
        estimate: The cost that the train was ranked by.
        grade: Of its open materials.
    """

    design: Design
    estimate: float
    grade: int

    @cached_property
    def failures(self) -> list[Check]:
        """Its checks that do not pass."""
        return rate_gearbox(self.design).failures

    @cached_property
    def cost(self) -> float:
        """The objective, in kg or mm³, with the penalties that decide a near tie."""
        design = self.design
        if design.spec.search.objective == "size":
            objective = math.prod(housing_of(design).size)
        else:
            objective = estimated_mass(design)
        pinions, wheels = zip(*(stage.teeth for stage in design.stages), strict=True)
        error = abs(design.speed(design.drivetrain.output) / design.spec.duty.speed_out - 1)
        penalty = hunting_penalty(pinions, wheels).mean() + speed_penalty(error)
        return float(objective * (1 + penalty))

    def margin_like(self, check: Check) -> float:
        """The lowest margin of its failures like that `check` of another, or else 1.

        They have its name and its last part, which is the shaft if the first is a bearing.
        """
        alike = (
            own
            for own in self.failures
            if own.name == check.name and own.parts[-1:] == check.parts[-1:]
        )
        return min((own.margin for own in alike), default=1.0)

    @property
    def shortfall(self) -> float:
        """How far it is from passing: the sum of the worst share missed in each kind of check."""
        by_margin = sorted(self.failures, key=lambda check: -check.margin)
        worst = {check.name: check for check in by_margin}
        return sum(
            (1 - check.margin) * (_SIZE_LIMIT_WEIGHT if check.kind.size_limit else 1)
            for check in worst.values()
        )
