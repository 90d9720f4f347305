"""The file's `[shafts]`, `[bearings]`, `[fits]` and `[[shaft]]` tables."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from gearbox_cad.catalog.bearings import BearingKind
from gearbox_cad.catalog.tolerances import TOLERANCE_CLASS, deviations
from gearbox_cad.spec import units
from gearbox_cad.spec.fields import (
    FineLength,
    Gap,
    Length,
    OneOrPair,
    Position,
    Reliability,
    SafetyFactor,
    Section,
    Slope,
    Word,
    plain_word,
    quantity,
    whole,
)
from gearbox_cad.spec.loads import LoadSpec

NotchFactor = Annotated[float, quantity(units.NUMBER, "1", "20")]
Sensitivity = Annotated[float, quantity(units.NUMBER, "0", "1")]
Criterion = Literal["goodman", "gerber", "soderberg", "asme_elliptic"]
ShaftRole = Literal["input", "intermediate", "intermediate_1", "intermediate_2", "output"]
Surface = Literal["ground", "machined", "hot_rolled"]

_MAX_FEATURES = 100  # of one kind, on one shaft
_MAX_LOADS = 20
_DRAWN_ONLY = ("start", "chamfer", "keyseats", "flats", "grooves", "spacers")
_BEARING_KINDS_BY_WORD = {"nj": "NJ", "nu": "NU", "cylindrical": "NJ", "roller": "NJ"}
_ANY_DIAMETER = 10  # mm, at which to try whether a tolerance class is listed


class NotchSpec(Section):
    """Notch factors that replace the computed ones."""

    Kt: NotchFactor | None = None
    Kts: NotchFactor | None = None
    q: Sensitivity | None = None
    qs: Sensitivity | None = None
    Kf: NotchFactor | None = None
    Kfs: NotchFactor | None = None


class ShaftsSpec(Section):
    """How every shaft is rated."""

    material: str | None = None
    key_material: str | None = None
    method: Annotated[Literal["shigley", "hamrock"], Word] = "shigley"
    criterion: Annotated[Criterion, Word] = "goodman"
    yield_criterion: Annotated[Literal["von_mises", "langer"], Word] = "von_mises"
    surface: Annotated[Surface, Word] = "machined"
    surface_edition: Annotated[int, whole(10, 11)] = 11
    reliability: Reliability | None = None
    load_factor: SafetyFactor | None = None
    notch: NotchSpec | None = None
    gear_slope: Slope | None = None
    bearing_slope: Slope | None = None
    gear_deflection: Length | None = None
    critical_speed_ratio: SafetyFactor = 2.0


def _bearing_kinds(value: Any) -> Any:
    listed = value if isinstance(value, list | tuple) else [value]
    if not listed:
        raise ValueError('Name at least one kind, such as ["ball"]')
    return [_BEARING_KINDS_BY_WORD.get(str(kind).lower(), plain_word(kind)) for kind in listed]


class BearingsSpec(Section):
    """How bearings are chosen and rated."""

    kinds: Annotated[tuple[BearingKind, ...], BeforeValidator(_bearing_kinds)] = (
        "ball",
        "NJ",
        "tapered",
    )
    series: Annotated[Literal["metric", "inch", "any", "own"], Word] = "metric"
    shielded: bool = False
    sealed: bool | None = None
    application_factor: SafetyFactor | None = None
    reliability: Reliability | None = None
    set_reliability: Reliability | None = None
    reliability_form: Annotated[Literal["exact", "linear"], Word] = "exact"


def _tolerance_class(*, hole: bool) -> AfterValidator:
    def check(name: str) -> str:
        if not re.fullmatch(TOLERANCE_CLASS, name) or name[0].isupper() != hole:
            example = "H7" if hole else "k6"
            raise ValueError(f'Use an ISO 286 class from d to p, such as "{example}"')
        deviations(_ANY_DIAMETER, name)
        return name

    return AfterValidator(check)


class FitsSpec(Section):
    """ISO 286 classes that replace the usual ones."""

    bearing_seat: Annotated[str, _tolerance_class(hole=False)] | None = None
    housing_bore: Annotated[str, _tolerance_class(hole=True)] = "H7"
    hub_seat: Annotated[str, _tolerance_class(hole=False)] | None = None
    hub_bore: Annotated[str, _tolerance_class(hole=True)] = "H7"


class StepSpec(Section):
    """A length of one diameter. `fillet` and `notch` belong to the shoulder at its front end."""

    diameter: Length
    length: FineLength
    fillet: FineLength | None = None
    notch: NotchSpec | None = None


class KeyseatSpec(Section):
    """A keyseat about its middle's `position`, in mm. Sizes left out are the standard key's."""

    position: Position
    length: Length
    width: Length | None = None
    height: Length | None = None
    shaft_depth: Length | None = None
    hub_depth: Length | None = None
    fillet: Length | None = None
    material: str | None = None
    notch: NotchSpec | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.width is None) != (self.height is None):
            raise ValueError("Only one of width and height is given. Give both, or neither")
        return self


class FlatSpec(Section):
    """A flat for a set screw, about its middle's `position`, in mm."""

    position: Position
    length: Length
    depth: Length


class GrooveSpec(Section):
    """Without a width and a depth, it is DIN 471's groove, and has its ring."""

    position: Position
    width: Length | None = None
    depth: Length | None = None
    fillet: Length | None = None
    notch: NotchSpec | None = None


class SpacerSpec(Section):
    """A sleeve from the Y `start`, in mm. `diameter` is its outside, at the front and the back."""

    start: Position
    length: Length
    bore: Length | None = None
    diameter: OneOrPair[Length]


class StationSpec(Section):
    """One more place to rate. With `radius`, the notch sensitivity is computed."""

    name: str = Field(max_length=40)
    position: Position
    radius: Length | None = None
    notch: NotchSpec | None = None


class MountSpec(Section):
    """A bearing, with its middle at `position` in mm. A `locating` one takes thrust both ways."""

    designation: str | None = None
    position: Position | None = None
    locating: bool = False


class ShaftSpec(Section):
    """One shaft. With `steps` it is taken as drawn; without, the solver lays it out."""

    name: Annotated[ShaftRole, Word] | None = None
    material: str | None = None
    end_diameter: Length | None = None
    bore: Length | None = None
    bore_key_length: Length | None = None
    end_play: Gap | None = None
    float_gap: Length | None = None
    front_play: Gap | None = None
    start: Position | None = None
    chamfer: Gap | None = None
    steps: tuple[StepSpec, ...] = Field((), max_length=_MAX_FEATURES)
    keyseats: tuple[KeyseatSpec, ...] = Field((), max_length=_MAX_FEATURES)
    flats: tuple[FlatSpec, ...] = Field((), max_length=_MAX_FEATURES)
    grooves: tuple[GrooveSpec, ...] = Field((), max_length=_MAX_FEATURES)
    spacers: tuple[SpacerSpec, ...] = Field((), max_length=_MAX_FEATURES)
    stations: tuple[StationSpec, ...] = Field((), max_length=_MAX_FEATURES)
    bearings: tuple[MountSpec, ...] = ()
    load: tuple[LoadSpec, ...] = Field((), max_length=_MAX_LOADS)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_bearings()
        self._check_drawn_keys()
        return self

    def _check_bearings(self) -> None:
        if len(self.bearings) not in (0, 2):
            raise ValueError(
                f"{len(self.bearings)} bearings are listed. List two, the front one first"
            )
        if sum(mount.locating for mount in self.bearings) > 1:
            raise ValueError("Both bearings are locating. Mark one, or neither for an opposed pair")
        places = [mount.position for mount in self.bearings if mount.position is not None]
        if len(places) == 2 and places[0] >= places[1]:
            raise ValueError(
                "The bearings are out of order. List the one with the lower position first"
            )
        if self.steps and (len(places) != 2 or any(load.position is None for load in self.load)):
            raise ValueError(
                "A shaft with steps is taken as drawn. Give both bearings and each load a position"
            )
        if self.float_gap and not any(mount.locating for mount in self.bearings):
            raise ValueError("float_gap needs a locating bearing. Mark one, or remove it")
        if self.float_gap and self.front_play:
            raise ValueError("front_play is for an opposed pair. Remove it, or float_gap")
        if (self.front_play or 0) > (self.end_play or 0):
            raise ValueError("front_play is a part of end_play. Give an end_play at least as large")

    def _check_drawn_keys(self) -> None:
        if self.steps and self.end_diameter:
            raise ValueError("end_diameter is for a shaft without steps. Remove it")
        for key in _DRAWN_ONLY:
            if key in self.model_fields_set and not self.steps:
                raise ValueError(f"{key} needs the shaft's steps. Add them, or remove {key}")
