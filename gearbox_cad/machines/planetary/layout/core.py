"""What a body is laid out round, and the threads in it."""

from dataclasses import dataclass

from gearbox_cad.catalog.screws import insert_for
from gearbox_cad.design import Motor
from gearbox_cad.machines.planetary.design import (
    PlanetaryStage,
)
from gearbox_cad.machines.planetary.layout.carrier import up
from gearbox_cad.machines.planetary.layout.spindles import SizedSpindle
from gearbox_cad.machines.planetary.rating.joints import hole_for
from gearbox_cad.machines.planetary.tables import GearheadSpec

METAL_WALL = 1.5  # beside a hole
_THREAD_LENGTHS = {False: 1.25, True: 2.0}  # diameters, in steel and in aluminium


@dataclass(frozen=True)
class Core:
    """All that a body is laid out round.

    Attributes:
        spec: The design file.
        stages: From the input.
        output: Its spindle.
        input: Its spindle; None with a motor.
        torques: Of the input and the output, in N·mm.
    """

    spec: GearheadSpec
    stages: tuple[PlanetaryStage, ...]
    output: SizedSpindle
    input: SizedSpindle | None
    torques: tuple[float, float]

    @property
    def motor(self) -> Motor | None:
        """The file's."""
        return self.spec.motor.motor if self.spec.motor else None


def engagement(spec: GearheadSpec, thread: float, *, soft: bool) -> float:
    """The length of `thread` that a screw needs in a part of `spec`. `soft` is for aluminium."""
    hole_for(spec, thread)
    return insert_for(thread).length if spec.make.printed else up(_THREAD_LENGTHS[soft] * thread)
