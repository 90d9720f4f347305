"""The solids of a line shaft."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from gearbox_cad.assembly.model import Model, Placement, Store
from gearbox_cad.assembly.motion import KEYWAY_UP
from gearbox_cad.assembly.order import Move, moves_onto_shaft
from gearbox_cad.assembly.rotor import rotor
from gearbox_cad.checks.body import Body, by_name
from gearbox_cad.checks.dimensions import dimension_checks
from gearbox_cad.checks.fitting import path_checks
from gearbox_cad.checks.running import running_checks
from gearbox_cad.design import Check, Design
from gearbox_cad.kinds import MachineCad
from gearbox_cad.rating import Rating

if TYPE_CHECKING:
    from gearbox_cad.fea.study import Study


class LineShaftCad(MachineCad):
    """One shaft and what sits on it."""

    def shaft_angles(self, design: Design) -> list[float]:
        """The keyways are at the top."""
        return [KEYWAY_UP]

    def placements(self, design: Design, store: Store) -> list[Placement]:
        """The shaft's parts."""
        return rotor(design, 0, KEYWAY_UP, store)

    def assembly_order(self, model: Model) -> list[Move]:
        """Everything slides on from the nearer end."""
        return list(moves_onto_shaft(0, model.design.shafts[0], model.instances))

    def checks(self, model: Model, bodies: list[Body]) -> Iterator[Check]:
        """Sizes, running clearance and the way onto the shaft."""
        design = model.design
        named = by_name(bodies)
        yield from dimension_checks(design, named)
        yield from running_checks(design, bodies)
        yield from path_checks(design, self.assembly_order(model), named)

    def fea_studies(self, design: Design, rating: Rating) -> list["Study"]:
        """The shaft's."""
        from gearbox_cad.fea.shaft import ShaftStudy

        return [ShaftStudy(design, 0, rating.shafts[0])]
