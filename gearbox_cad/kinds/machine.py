"""A kind of machine: one way to arrange gears, shafts and bearings."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, ClassVar, cast

from gearbox_cad.kinds.registry import class_at

if TYPE_CHECKING:
    from gearbox_cad.assembly.model import Model, Placement, Store
    from gearbox_cad.assembly.order import Move
    from gearbox_cad.checks.body import Body
    from gearbox_cad.design import Check, Design
    from gearbox_cad.design.drivetrain import Drivetrain
    from gearbox_cad.drawings.job import Job
    from gearbox_cad.drawings.paper.sheet import Drawing
    from gearbox_cad.export.results import Results
    from gearbox_cad.fea.study import Study
    from gearbox_cad.rating import Rating
    from gearbox_cad.report.chapters import Chapter
    from gearbox_cad.spec.model import Spec


class Machine(ABC):
    """The calculation of one kind of machine. Nothing here loads CAD.

    Attributes:
        cad_address: Where its `MachineCad` is, as "package.module:Class".
        unused_settings: The tables, and the keys as "table.key", that mean nothing to this kind.
    """

    cad_address: ClassVar[str]
    unused_settings: ClassVar[frozenset[str]] = frozenset()

    @abstractmethod
    def check_spec(self, spec: Spec) -> None:
        """Raises an `InputError` that names the key, if the file makes no sense for this kind."""

    @abstractmethod
    def solve(self, spec: Spec, runners_up: int = 0) -> list[Design]:
        """The best design for `spec`, and then up to `runners_up` more that pass."""

    @abstractmethod
    def drivetrain(self, design: Design) -> Drivetrain:
        """What turns in `design`. The solver asks before the shafts are laid out."""

    @abstractmethod
    def rate(self, design: Design) -> Rating:
        """Every calculated check of `design`."""

    @abstractmethod
    def stated(self, design: Design) -> Spec:
        """The design file that states every dimension of `design`."""

    def results(self, design: Design, rating: Rating) -> dict[str, Any]:
        """Its own keys of `results.json` for `design` with its `rating`. They win over others."""
        return {}

    def stage_outlines(self, design: Design) -> list[dict[str, Any]]:
        """Enough of each stage of `design` to compare it, and to ask for it in a design file."""
        return [
            {
                "teeth": stage.teeth,
                "module_mm": stage.pinion.form.module,
                "face_width_mm": stage.face_width,
                "center_distance_mm": stage.center_distance,
            }
            for stage in design.stages
        ]

    def takes_motor(self, spec: Spec) -> bool:
        """Whether a motor can be bolted on. By default, that is for the housing to say."""
        return "housing" not in self.unused_settings and spec.housing_kind.takes_motor

    @property
    def cad(self) -> MachineCad:
        """The same kind's solids. This loads CAD."""
        return cast(MachineCad, class_at(self.cad_address)())


class MachineCad(ABC):
    """The solids of one kind of machine."""

    def report_chapters(self, design: Design, rating: Rating, results: Results) -> list[Chapter]:
        """What the report says of `design`, its `rating` and `results` beside shared elements."""
        return []

    def drawings(self, job: Job) -> Iterable[Drawing] | None:
        """Every drawing of `job`; None if those of the shared elements and the housing will do."""
        return None

    @abstractmethod
    def shaft_angles(self, design: Design) -> list[float]:
        """Each shaft's turn about +Y in radians, from where its keyways point along +X."""

    @abstractmethod
    def placements(self, design: Design, store: Store) -> list[Placement]:
        """Every part of `design` in its place. `store` keeps solids from being built twice."""

    @abstractmethod
    def assembly_order(self, model: Model) -> list[Move]:
        """The moves that put `model` together."""

    @abstractmethod
    def checks(self, model: Model, bodies: list[Body]) -> Iterable[Check]:
        """What is measured on `bodies`, beyond the overlaps and slivers that any machine can have.

        `model` gives only the design and the order of assembly.
        """

    @abstractmethod
    def fea_studies(self, design: Design, rating: Rating) -> list[Study]:
        """The finite-element studies of `design`, under the loads of its `rating`."""
