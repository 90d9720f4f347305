"""What the heat balance and the oil supply need to know of a housing, whatever its kind."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gearbox_cad.catalog.rows import tidy
from gearbox_cad.design.housing import LEVEL_PLUG, OIL_OUTLET, Port


class Opening(NamedTuple):
    """Where a shaft comes out.

    Attributes:
        shaft: Its index.
        side: `FRONT` or `BACK`.
        seal_diameter: What the lip of its seal runs on, in mm; zero if it has no seal.
    """

    shaft: int
    side: int
    seal_diameter: float


@dataclass(frozen=True)
class Enclosure:
    """A housing as its oil sees it.

    Attributes:
        area: What gives off heat to the air, in m².
        oil_level: Its Z in mm; None if the housing holds no oil.
        litres: Of oil up to that level.
        hydraulic_length: Four times the area of the cavity's section over its perimeter, in mm.
        openings: Where the shafts come out.
        jets: The X and the Y in mm of each oil jet, which points down.
        has_outlet: Whether there is a port for forced oil to leave by.
        expansion: Of its material, per kelvin.
        overflow: The Z in mm at which oil runs out of its level plug or outlet; None without one.
    """

    area: float
    oil_level: float | None
    litres: float
    hydraulic_length: float
    openings: tuple[Opening, ...]
    jets: tuple[tuple[float, float], ...]
    has_outlet: bool
    expansion: float
    overflow: float | None = None

    @property
    def level_over_overflow(self) -> float:
        """How far in mm `oil_level` stands above `overflow`; zero if it lacks either."""
        if self.oil_level is None or self.overflow is None:
            return 0.0
        return tidy(self.oil_level - self.overflow)


def overflow_of(ports: Sequence[Port]) -> float | None:
    """The Z in mm of the lower edge of the outlet among those `ports`, or of the level plug."""
    outlet = _lower_edge(ports, OIL_OUTLET)
    return marked_level(ports) if outlet is None else outlet


def marked_level(ports: Sequence[Port]) -> float | None:
    """The Z in mm to which a level plug among those `ports` has the housing filled, if any."""
    return _lower_edge(ports, LEVEL_PLUG)


def running_level(level: float | None, ports: Sequence[Port]) -> float | None:
    """The Z in mm of oil that should stand at `level`. Jets fill it to any outlet of `ports`."""
    edge = _lower_edge(ports, OIL_OUTLET)
    return level if level is None or edge is None else max(level, edge)


def _lower_edge(ports: Sequence[Port], name: str) -> float | None:
    edges = (port.point[2] - port.plug.body.thread / 2 for port in ports if port.name == name)
    return next(map(tidy, edges), None)
