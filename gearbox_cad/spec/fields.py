"""The kinds of value that a design file holds: how each is read, bounded and written."""

import math
import re
from collections.abc import Callable, Collection
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    ValidationInfo,
    model_validator,
)
from pydantic.fields import FieldInfo

from gearbox_cad.catalog.rows import tidy
from gearbox_cad.spec import units
from gearbox_cad.spec.units import Dimension

T = TypeVar("T")

MAX_TEETH = 400
_MAX_COUNT_DIGITS = 8


class Section(BaseModel):
    """A table of the design file. Its keys may be in any case, with spaces or hyphens in them."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _respell_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        names = {name.lower(): name for name in file_keys(cls)}
        respelt: dict[str, Any] = {}
        for key, value in data.items():
            name = names.get(plain_word(str(key)).replace("centre", "center"), str(key))
            if name in respelt:
                raise ValueError(f"{name} is given twice. Remove one of them")
            respelt[name] = value
        return respelt


def file_keys(table: type[BaseModel]) -> dict[str, FieldInfo]:
    """The fields of `table`, by the keys that a file gives them."""
    return {field.alias or name: field for name, field in table.model_fields.items()}


def plain_word(value: Any) -> Any:
    """A text `value` in lower case, with underscores for spaces and hyphens; any other as it is."""
    if not isinstance(value, str):
        return value
    return re.sub(r"[\s-]+", "_", value.strip().lower())


def stated_or(stated: T | None, usual: T) -> T:
    """The `stated` value, even if it is zero or empty; the `usual` one if there is none."""
    return usual if stated is None else stated


def one_of(words: Collection[str]) -> BeforeValidator:
    """A reader of one of `words`, which may grow after this call."""

    def read(value: Any) -> str:
        word = plain_word(value)
        if not isinstance(word, str) or word not in words:
            raise ValueError(f"Use {' or '.join(map(repr, words))}")
        return word

    return BeforeValidator(read)


def bounded(
    dimension: Dimension, low: str, high: str, bare: str | None = None
) -> Callable[..., float]:
    """A reader of one quantity of `dimension` that must lie from `low` to `high`.

    A plain number is in the unit `bare`. Without that, a length follows the file's `units`.
    """
    min_value = dimension.parse(low)
    max_value = dimension.parse(high)

    def read(value: Any, info: ValidationInfo | None = None) -> float:
        in_inches = dimension is units.LENGTH and _is_inch_file(info)
        number = dimension.parse(value, bare or ("in" if in_inches else None))
        if not min_value <= number <= max_value:
            raise ValueError(f"It is out of range. Use a value from {low} to {high}")
        return number

    return read


def _is_inch_file(info: ValidationInfo | None) -> bool:
    return bool(info and info.context and info.context.get("inch"))


class quantity:
    """Marks a float as a quantity, which is read with its unit and written with one."""

    def __init__(self, dimension: Dimension, low: str, high: str, bare: str | None = None) -> None:
        """It has `dimension`, and lies from `low` to `high`. `bare` is a plain number's unit."""
        self.dimension = dimension
        self.read = bounded(dimension, low, high, bare)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        """Tells pydantic how to read and write it."""
        reader = BeforeValidator(lambda value, info: self.read(value, info))
        return handler(Annotated[float, reader, PlainSerializer(self.dimension.write)])


class whole:
    """Marks an int as a count."""

    def __init__(self, low: int, high: int) -> None:
        """It must lie from `low` to `high`."""
        self.low = low
        self.high = high

    def read(self, value: Any) -> int:
        """`value` as a count. It may be text, or a float with nothing after the point."""
        text = str(value).strip().removesuffix(".0")
        is_count = text.isascii() and text.isdigit() and len(text) <= _MAX_COUNT_DIGITS
        if not is_count or not self.low <= int(text) <= self.high:
            raise ValueError(f"Use a whole number from {self.low} to {self.high}")
        return int(text)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        """Tells pydantic how to read it."""
        return handler(Annotated[int, BeforeValidator(self.read)])


def _two(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError("Give two values in brackets, such as [19, 47]")
    return value


def _one_or_two(value: Any) -> Any:
    return _two(value) if isinstance(value, list | tuple) else (value, value)


def _read_box(value: Any, info: ValidationInfo) -> tuple[float, ...]:
    if not isinstance(value, list | tuple) or len(value) != 3:
        raise ValueError('Give X, Y and Z, such as ["900 mm", "any", "500 mm"]')
    read = bounded(units.LENGTH, "1 mm", "20 m")
    return tuple(math.inf if plain_word(side) == "any" else read(side, info) for side in value)


def _write_box(size: tuple[float, ...]) -> list[str | float]:
    return ["any" if side == math.inf else units.LENGTH.write(side) for side in size]


def degrees(angle: float) -> float:
    """An `angle` in degrees as the radians that reading it from a file gives."""
    return tidy(angle * (math.pi / 180))


Word = BeforeValidator(plain_word)
Pair = Annotated[tuple[T, T], BeforeValidator(_two)]
OneOrPair = Annotated[tuple[T, T], BeforeValidator(_one_or_two)]

Box = Annotated[tuple[float, float, float], BeforeValidator(_read_box), PlainSerializer(_write_box)]
Length = Annotated[float, quantity(units.LENGTH, "0.01 mm", "20 m")]
# What is left between two stated sizes may be far smaller than either, and must be saved too.
FineLength = Annotated[float, quantity(units.LENGTH, "0.0001 mm", "20 m")]
Gap = Annotated[float, quantity(units.LENGTH, "0 mm", "1 m")]
Position = Annotated[float, quantity(units.LENGTH, "-20 m", "20 m")]
Module = Annotated[float, quantity(units.LENGTH, "0.2 mm", "50 mm", bare="mm")]
Speed = Annotated[float, quantity(units.SPEED, "0.01 rpm", "100000 rpm")]
Factor = Annotated[float, quantity(units.NUMBER, "0.01", "100")]
SafetyFactor = Annotated[float, quantity(units.NUMBER, "1", "20")]
Reliability = Annotated[float, quantity(units.FRACTION, "0.5", "0.9999")]
Slope = Annotated[float, quantity(units.SLOPE, "0.00001 rad", "0.05 rad")]
Direction = Annotated[float, quantity(units.ANGLE, "-360", "360")]
PressureAngle = Annotated[float, quantity(units.ANGLE, "14", "30")]
HelixAngle = Annotated[float, quantity(units.ANGLE, "0", "45")]
ProfileShift = Annotated[float, quantity(units.NUMBER, "-1", "1.5")]
ToolTipRadius = Annotated[float, quantity(units.NUMBER, "0.05", "0.6")]
DiametralPitch = Annotated[float, quantity(units.NUMBER, "0.508", "127")]
Teeth = Annotated[int, whole(6, MAX_TEETH)]
Quality = Annotated[int, whole(5, 11)]
