"""A kind of housing. The base classes stand for no housing at all, as a line shaft has."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, cast

from gearbox_cad.kinds.registry import class_at

if TYPE_CHECKING:
    import cadquery as cq

    from gearbox_cad.assembly.model import Part
    from gearbox_cad.checks.body import Body
    from gearbox_cad.design import Check, Design
    from gearbox_cad.drawings.job import Job
    from gearbox_cad.drawings.paper.sheet import Drawing
    from gearbox_cad.rating.joints.fits import Fit
    from gearbox_cad.rating.joints.housing_loads import HousingCase, ScrewedJoint
    from gearbox_cad.rating.thermal.enclosure import Enclosure


class HousingKind:
    """What shared code asks about a design's housing. Nothing here loads CAD.

    Attributes:
        cad_address: Where its `HousingCad` is, as "package.module:Class".
        part_names: The parts that form the shell, the one that stands on the ground first.
        takes_motor: Whether it has a flange for the file's `[motor]`.
        prints_without_support: Whether it, and all that is in it, is shaped to need none.
    """

    cad_address: ClassVar[str] = "gearbox_cad.kinds.housing:HousingCad"
    part_names: ClassVar[tuple[str, ...]] = ()
    takes_motor: ClassVar[bool] = False
    prints_without_support: ClassVar[bool] = False

    def fits(self, design: Design) -> Iterable[Fit]:
        """Its own fits, such as those of its seals."""
        return ()

    def enclosure(self, design: Design) -> Enclosure | None:
        """What its oil and the heat balance see of it."""
        return None

    def screwed_joints(self, design: Design) -> Iterable[ScrewedJoint]:
        """Its screws and foot bolts, with their tightening."""
        return ()

    def sealants(self, design: Design) -> Iterable[str]:
        """What its joints are sealed with, as lines of the parts list."""
        return ()

    def adhesives(self, design: Design) -> Iterable[str]:
        """Those that its rating relies on, as lines of the parts list."""
        return ()

    def holds(self, design: Design, cases: Sequence[HousingCase]) -> bool:
        """Whether it stands the forces of `cases`."""
        return True

    def mass(self, design: Design) -> float:
        """An estimate in kg, with covers."""
        return 0.0

    def part_sizes(self, design: Design) -> dict[str, tuple[float, float, float]]:
        """X, Y and Z in mm of each part of the shell, as it would lie on a printer's bed."""
        return {}

    def has_axial_stacks(self, design: Design) -> bool:
        """Whether the end play rests on lengths that the drawings must hold to limits."""
        return False

    def notices(self, design: Design) -> Iterable[str]:
        """What nobody should miss, as sentences. The summary shows them."""
        return ()

    def remarks(self, design: Design) -> Iterable[str]:
        """What its maker should know, as sentences."""
        return ()

    def unverified(self, design: Design) -> Iterable[str]:
        """Its figures that no opened source confirms, as sentences."""
        return ()

    @property
    def cad(self) -> HousingCad:
        """The same kind's solids. This loads CAD."""
        return cast(HousingCad, class_at(self.cad_address)())


class HousingCad:
    """What shared code asks about the solids of a design's housing.

    Attributes:
        is_parted_on_axes: Whether a section through the shafts runs in its joint, and cuts nothing.
    """

    is_parted_on_axes: ClassVar[bool] = True

    def dimension_checks(self, design: Design, bodies: Mapping[str, Body]) -> Iterable[Check]:
        """Its sizes, measured on `bodies`, which are keyed by name."""
        return ()

    def face_namers(self, design: Design) -> dict[str, Callable[[cq.Face], str | None]]:
        """For each part's name, a function that names its working faces."""
        return {}

    def drawings(self, job: Job) -> Iterable[Drawing]:
        """The drawings of its parts."""
        return ()

    def assembly_notes(self, job: Job) -> Iterable[str]:
        """What the assembly drawing must say of it, as sentences."""
        return ()

    def fea_parts(self, design: Design) -> Iterable[Part]:
        """Simplified solids that finite-element studies use in place of its parts."""
        return ()
