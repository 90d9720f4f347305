"""The file's `[make]` table: how the parts are made."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from gearbox_cad.spec import units
from gearbox_cad.spec.fields import Box, Section, Word, quantity

Allowance = Annotated[float, quantity(units.LENGTH, "0 mm", "2 mm", bare="mm")]

USUAL_BED = (220.0, 220.0, 250.0)  # mm
_MIN_MODULE_IN_NOZZLES = 2.5  # a tooth then has about four lines across its pitch circle
_MIN_WALL_IN_NOZZLES = 6  # three lines on each face
_PRINTED_DEFAULTS = {
    "material": "PLA",
    "shafts": "printed",
    "nozzle": 0.4,
    "bed": USUAL_BED,
    "backlash_allowance": 0.2,
    "bore_allowance": 0.2,
    "bearing_allowance": 0.1,
    "shrinkage": 0.0,
}


class MakeSpec(Section):
    """The file's `[make]` table, in mm and MPa. All keys but `process` are for printing.

    For a printed design, none but `strength` is left as None.
    """

    process: Annotated[Literal["machined", "printed"], Word] = "machined"
    material: str | None = None
    strength: Annotated[float, quantity(units.STRESS, "5 MPa", "200 MPa")] | None = None
    shafts: Annotated[Literal["printed", "rod", "screws", "turned"], Word] | None = None
    nozzle: Annotated[float, quantity(units.LENGTH, "0.1 mm", "2 mm", bare="mm")] | None = None
    bed: Box | None = None
    backlash_allowance: Allowance | None = None
    bore_allowance: Allowance | None = None
    bearing_allowance: Allowance | None = None
    shrinkage: Annotated[float, quantity(units.FRACTION, "0 %", "5 %")] | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.printed:
            if strays := self.model_fields_set - {"process"}:
                raise ValueError(
                    f'{min(strays)} is for printed parts. Remove it, or add process = "printed"'
                )
            return self
        # Filled in directly, so that the report can still tell a default from a stated value.
        for key, usual in _PRINTED_DEFAULTS.items():
            if getattr(self, key) is None:
                vars(self)[key] = usual
        return self

    @property
    def printed(self) -> bool:
        """Whether the parts are printed."""
        return self.process == "printed"

    @property
    def least_module(self) -> float:
        """The smallest module that the nozzle can print, in mm; zero for machined parts."""
        return _MIN_MODULE_IN_NOZZLES * (self.nozzle or 0)

    @property
    def least_wall(self) -> float:
        """The thinnest printed wall, in mm; zero for machined parts."""
        return _MIN_WALL_IN_NOZZLES * (self.nozzle or 0)
