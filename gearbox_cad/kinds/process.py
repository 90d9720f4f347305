"""A way of making the parts."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gearbox_cad.catalog.materials import Material
    from gearbox_cad.catalog.screws import Screw
    from gearbox_cad.design import Check, Design, Shaft
    from gearbox_cad.spec.model import Spec


class Process(ABC):
    """What the way of making decides. The values here are those of metal that is cut to size.

    Attributes:
        backlash_allowance: Added to each pair's backlash, in mm.
        bore_allowance: Added to the bores of gears and spacers, in mm.
        bearing_allowance: Added to the bores for bearings and dowels, in mm.
        has_fits: Whether seats and bores are made to ISO 286 limits.
        min_wall: The thinnest wall that it can make, in mm.
        min_module: The smallest teeth that it can make, in mm.
        max_pitch_line_speed: In m/s, in place of the rating method's limit; infinite if that holds.
        bed: X, Y and Z in mm of the largest part; empty if there is no limit.
        holds_oil: Whether the housing is sealed, shimmed and filled.
        polymer: What gears, spacers and housing are made of, if not of metal.
        pinions_on_shafts: Whether a pinion can be one piece with its shaft.
        plain_rods: Whether shafts are bought rods of one diameter, with set screws for keys.
        flat_sided_gears: Whether a gear has one flat side: its hub on the other, and no web.
        fea_refusal: Why finite elements would mislead for these parts; empty if they would not.
    """

    backlash_allowance = 0.0
    bore_allowance = 0.0
    bearing_allowance = 0.0
    has_fits = True
    min_wall = 0.0
    min_module = 0.0
    max_pitch_line_speed = math.inf
    bed: tuple[float, ...] = ()
    holds_oil = True
    polymer: Material | None = None
    pinions_on_shafts = True
    plain_rods = False
    flat_sided_gears = False
    fea_refusal = ""

    def __init__(self, spec: Spec) -> None:
        """The process with the settings of `spec`."""
        self.spec = spec

    @abstractmethod
    def screw(self, min_thread: float, grip: float) -> Screw:
        """A screw into a made part, of at least `min_thread`, through `grip`. Both are in mm."""

    @abstractmethod
    def usual_quality(self, pitch_line_speed: float) -> int:
        """AGMA's Qv for teeth that run at `pitch_line_speed` in m/s."""

    @abstractmethod
    def shaft_materials(self) -> Sequence[Material]:
        """What the solver tries for a shaft, the mildest first."""

    @abstractmethod
    def unverified(self) -> Iterable[str]:
        """Its figures that no opened source confirms, as sentences."""

    def pinion_shaft_material(self, of_pinion: Material, of_shaft: Material) -> Material:
        """What a shaft is rated as when it is one piece with its pinion."""
        return of_pinion

    def rod_material(self, shaft: Shaft) -> Material:
        """What a plain `shaft` is cut from once its size is known, if the file leaves that open."""
        return shaft.material

    def rod_stock(self, shaft: Shaft) -> str:
        """What to buy for a plain `shaft` and how to cut it; empty if that is simply rod."""
        return ""

    def check_spec(self) -> None:  # noqa: B027
        """Raises an `InputError` that names the key, if the file asks for what it cannot make."""

    def checks(self, design: Design) -> Iterable[Check]:
        """Whether it can make `design`."""
        return ()

    def remarks(self, design: Design) -> Iterable[str]:
        """What the maker of `design` should know, as sentences."""
        return ()

    def bed_needed(self, design: Design) -> tuple[float, ...]:
        """X, Y and Z in mm of the bed that holds each part of `design`; empty if it needs none."""
        return ()

    def on_larger_equipment(
        self, failed: Iterable[tuple[Design, Sequence[Check]]]
    ) -> Design | None:
        """Of designs with their failures, one that passes if an unstated size limit is raised."""
        return None
