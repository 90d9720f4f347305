"""The outcome of comparing one value with its limit, and what each kind of check means."""

import math
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

_ROUNDING = 1e-9  # floating-point noise, so that a value exactly at its limit passes


@dataclass(frozen=True)
class CheckKind:
    """A table of one of the files in `check_kinds/`, which hold one topic each.

    Attributes:
        name: The released identifier, which never changes.
        topic: The heading that the manual lists it under.
        title: What people read in place of the name.
        meaning: What is compared, and why.
        remedy: What usually makes it pass.
        headline: Whether the summary shows its lowest margin.
        helped_by_steel: Whether the solver tries a harder steel when it fails.
        helped_by_space: Whether larger gears mend it, however alike smaller ones fail.
        size_limit: Whether it is a limit on size, such as a bed's, and no fault of the design.
    """

    name: str
    topic: str = ""
    title: str = ""
    meaning: str = ""
    remedy: str = ""
    headline: bool = False
    helped_by_steel: bool = False
    size_limit: bool = False
    helped_by_space: bool = False


@cache
def check_kinds() -> dict[str, CheckKind]:
    """Every kind of check by its name, in the manual's order."""
    kinds: dict[str, CheckKind] = {}
    folder = files("gearbox_cad.design") / "check_kinds"
    for path in sorted(folder.iterdir(), key=lambda path: path.name):
        tables = tomllib.loads(path.read_text("utf-8"))
        topic = tables.pop("topic")
        kinds |= {name: CheckKind(name, topic, **table) for name, table in tables.items()}
    return kinds


def check_kind(name: str) -> CheckKind:
    """The kind of that `name`. A check of the user's own has its name for a title."""
    return check_kinds().get(name) or CheckKind(name, title=name)


@dataclass(frozen=True)
class Check:
    """A value and its limit. A value that is not a number fails.

    Attributes:
        name: The released identifier of its kind.
        parts: The names of the parts that it concerns.
        value: What was calculated or measured, in `unit`.
        limit: The least that `value` may be, or the most if `upper`.
        unit: Such as "mm"; empty for a plain number.
        upper: Whether `limit` is an upper one.
        where: The place, in words.
        instances: Which solids it concerns, where a part is used more than once.

    Example:
        >>> check = Check("tooth bending", ("stage1_wheel",), 1.12, 1.4)
        >>> check.passed, round(check.margin, 2), check.kind.title
        (False, 0.8, 'tooth bending safety')
    """

    name: str
    parts: tuple[str, ...]
    value: float
    limit: float
    unit: str = ""
    upper: bool = False
    where: str = ""
    instances: tuple[str, ...] = ()

    @property
    def kind(self) -> CheckKind:
        """Its title, meaning and usual remedy."""
        return check_kind(self.name)

    @property
    def passed(self) -> bool:
        """Whether the value is within its limit."""
        slack = self.limit - self.value if self.upper else self.value - self.limit
        return bool(slack >= -_ROUNDING * max(1.0, abs(self.limit)))

    @property
    def margin(self) -> float:
        """How many times over the limit is met: 1 at the limit, less below it."""
        if self.value > 0 and self.limit > 0:
            return self.limit / self.value if self.upper else self.value / self.limit
        return math.inf if self.passed else 0.0

    @property
    def place(self) -> str:
        """The parts and the place, in words."""
        return ", ".join(filter(None, (" and ".join(self.parts), self.where)))

    @property
    def advice(self) -> str:
        """The failure and its remedy, as people read them."""
        return f"{self._sentence(self.kind.title)}. {self.kind.remedy}".strip()

    def __str__(self) -> str:
        """One line, with the value, the limit and the place."""
        return self._sentence(self.name)

    def _sentence(self, subject: str) -> str:
        unit = f" {self.unit}" if self.unit else ""
        bound = "at most" if self.upper else "at least"
        value = _figure(self.value) + unit
        limit = _figure(self.limit) + unit
        return f"{subject} ({self.place}): {value}, must be {bound} {limit}"


def _figure(value: float) -> str:
    return f"{value:.0f}" if 1e3 <= abs(value) < 1e9 else f"{value:.4g}"
