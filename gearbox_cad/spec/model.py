"""The whole design file."""

from functools import cache
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from gearbox_cad.catalog.materials import Material, polymer
from gearbox_cad.catalog.sizes import INCH_SIZES, METRIC_SIZES, Sizes
from gearbox_cad.spec.duty import Duty, Safety
from gearbox_cad.spec.fields import Box, Length, Pair, Position, Section, Word
from gearbox_cad.spec.gears import GearsSpec, StageSpec
from gearbox_cad.spec.library import Library
from gearbox_cad.spec.make import MakeSpec
from gearbox_cad.spec.shafts import BearingsSpec, FitsSpec, ShaftSpec, ShaftsSpec

FORMAT = 1
MAX_STAGE_RATIO = 10.0


class HousingSpec(Section):
    """`inside` and `outside` are the Y positions of the inner walls and of the faces that the covers sit on."""

    max_size: Box | None = None
    wall: Length | None = None
    clearance: Length | None = None
    inside: Pair[Position] | None = None
    outside: Pair[Position] | None = None

    @field_validator("inside", "outside")
    @classmethod
    def _front_first(cls, faces: tuple[float, float] | None) -> tuple[float, float] | None:
        if faces and faces[0] >= faces[1]:
            raise ValueError("Give the lower position first")
        return faces


class SearchSpec(Section):
    objective: Annotated[Literal["mass", "size"], Word] = "mass"


class Spec(Section):
    """A validated design file. Make one with `gearbox_cad.load`."""

    format: int = FORMAT
    name: str = Field("gearbox", min_length=1, max_length=200)
    units: Annotated[Literal["metric", "inch"], Word] = "metric"
    machine: Annotated[Literal["gearbox", "line_shaft"], Word] = "gearbox"
    duty: Duty
    safety: Safety = Field(default_factory=Safety)
    gears: GearsSpec = Field(default_factory=GearsSpec)
    stage: tuple[StageSpec, ...] = Field((), max_length=3)
    shafts: ShaftsSpec = Field(default_factory=ShaftsSpec)
    bearings: BearingsSpec = Field(default_factory=BearingsSpec)
    shaft: tuple[ShaftSpec, ...] = Field((), max_length=4)
    fits: FitsSpec = Field(default_factory=FitsSpec)
    housing: HousingSpec = Field(default_factory=HousingSpec)
    make: MakeSpec = Field(default_factory=MakeSpec)
    search: SearchSpec = Field(default_factory=SearchSpec)
    catalog: Library = Field(default_factory=Library)

    @field_validator("format", mode="before")
    @classmethod
    def _known_format(cls, value: Any) -> int:
        if str(value) != str(FORMAT):
            raise ValueError(f"This version reads format {FORMAT}. Upgrade gearbox-cad, or correct the number")
        return FORMAT

    @property
    def sizes(self) -> Sizes:
        return INCH_SIZES if self.units == "inch" else METRIC_SIZES

    @property
    def polymer(self) -> Material | None:
        """What the printed parts are made of; None if nothing is printed."""
        return polymer(self.make.material, self.make.strength) if self.make.material else None

    @property
    def target_ratio(self) -> float:
        return self.duty.speed_in / self.duty.speed_out

    def stage_spec(self, index: int) -> StageSpec:
        return self.stage[index] if index < len(self.stage) else _open_stage()

    def stage_counts(self) -> list[int]:
        """The numbers of stages that the file leaves open."""
        if self.gears.stages:
            return [self.gears.stages]
        least_ratio = self.duty.speed_in / (self.duty.speed_out + self.duty.tolerance_rpm)
        if self.stage and all(stage.teeth or stage.pinion.stock for stage in self.stage):
            ratio = 1.0
            for stage in self.stage:
                teeth = stage.teeth or [self.catalog.gear(g.stock or "").teeth for g in (stage.pinion, stage.wheel)]
                ratio *= teeth[1] / teeth[0]
            # Teeth that leave less than a stage's worth of ratio are the whole train, even if they miss the speed.
            if least_ratio / ratio < 1.25:
                return [len(self.stage)]
            first = len(self.stage) + 1
        else:
            first = len(self.stage)
        if self.stage and self.stage[0].position is not None:
            return [len(self.stage)]
        return [count for count in (1, 2, 3) if count >= min(max(first, len(self.shaft) - 1), 3)]

    def shaft_specs(self, stage_count: int) -> list[ShaftSpec]:
        """Every shaft's table, input first. A table without a name is taken by its place in the file."""
        roles = shaft_roles(stage_count)
        stated = {shaft.name or roles[index]: shaft for index, shaft in enumerate(self.shaft)}
        return [stated.get(role) or ShaftSpec() for role in roles]


@cache
def _open_stage() -> StageSpec:
    return StageSpec()


def shaft_roles(stage_count: int) -> list[str]:
    middle = {2: ["intermediate"], 3: ["intermediate_1", "intermediate_2"]}.get(stage_count, [])
    return ["input", *middle, "output"] if stage_count else ["line"]
