"""The solids of a parallel-shaft gearbox."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, cast

from gearbox_cad.assembly.model import Model, Placement, Store
from gearbox_cad.assembly.motion import KEYWAY_UP, phased_angles
from gearbox_cad.assembly.order import Move, moves_onto_shaft
from gearbox_cad.assembly.rotor import rotor
from gearbox_cad.checks import gear_checks
from gearbox_cad.checks.body import Body, by_name
from gearbox_cad.checks.clearance import clearance_checks
from gearbox_cad.checks.dimensions import dimension_checks
from gearbox_cad.checks.fitting import path_checks, play_checks
from gearbox_cad.checks.running import running_checks
from gearbox_cad.design import Check, Design
from gearbox_cad.design.axis import BACK, FRONT
from gearbox_cad.design.shafts import TOUCH
from gearbox_cad.kinds import HousingCad, MachineCad
from gearbox_cad.machines.parallel.housing_kind import housing_kind, housing_of
from gearbox_cad.rating import Rating

if TYPE_CHECKING:
    from gearbox_cad.fea.study import Study


class ParallelHousingCad(HousingCad, ABC):
    """What a parallel-shaft gearbox asks of its housing's solids."""

    @abstractmethod
    def placements(self, design: Design, store: Store) -> list[Placement]:
        """Every part of `design` that stands still, with its solid from `store`."""

    @abstractmethod
    def closing_moves(self, model: Model, rotors: tuple[str, ...]) -> Iterable[Move]:
        """Puts the instances named `rotors` into the housing of `model`, and closes it."""

    def input_angle(self, design: Design) -> float:
        """The turn in radians of the input shaft of `design`, from its keyways along +X."""
        return KEYWAY_UP

    def last_moves(self, model: Model) -> Iterable[Move]:
        """What goes onto `model` once its shaft ends carry their parts."""
        return ()

    @abstractmethod
    def wall_checks(self, design: Design, bodies: Mapping[str, Body]) -> Iterable[Check]:
        """The thinnest wall of the housing of `design`, measured on `bodies`."""

    @abstractmethod
    def fea_studies(self, design: Design, rating: Rating) -> Iterable["Study"]:
        """The housing of `design` under the loads of its `rating`."""


def _housing_cad(design: Design) -> ParallelHousingCad:
    return cast(ParallelHousingCad, housing_kind(design.spec).cad)


class ParallelGearboxCad(MachineCad):
    """Each shaft with its parts, in the housing. See `MachineCad` for the arguments."""

    def shaft_angles(self, design: Design) -> list[float]:
        """The input's keyways are at the top, and each pair is in mesh."""
        return phased_angles(design, _housing_cad(design).input_angle(design))

    def placements(self, design: Design, store: Store) -> list[Placement]:
        """The shafts' parts, and then the housing's."""
        placements = []
        for index, angle in enumerate(self.shaft_angles(design)):
            placements += rotor(design, index, angle, store)
        return placements + _housing_cad(design).placements(design, store)

    def assembly_order(self, model: Model) -> list[Move]:
        """Each shaft out to its bearings, then the housing, then what sits on the shaft ends."""
        first: list[Move] = []
        last: list[Move] = []
        for index, shaft in enumerate(model.design.shafts):
            if shaft.of_motor:  # its gear goes on with the motor
                continue
            front = shaft.bearings[FRONT].start - TOUCH
            back = shaft.bearings[BACK].end
            own = [instance for instance in model.instances if instance.shaft == index]
            inside = [i for i in own if front <= i.origin[1] < back or i.part.kind == "shaft"]
            first += moves_onto_shaft(index, shaft, inside)
            last += moves_onto_shaft(index, shaft, [i for i in own if i not in inside])
        rotors = tuple(name for move in first for name in move.names)
        housing = _housing_cad(model.design)
        return [*first, *housing.closing_moves(model, rotors), *last, *housing.last_moves(model)]

    def checks(self, model: Model, bodies: list[Body]) -> Iterator[Check]:
        """Sizes, meshes, clearances, the order of assembly, end play and walls."""
        design = model.design
        named = by_name(bodies)
        yield from dimension_checks(design, named)
        yield from gear_checks(design, named)
        yield from clearance_checks(design, bodies, housing_of(design).clearance)
        yield from running_checks(design, bodies)
        yield from path_checks(design, self.assembly_order(model), named)
        yield from play_checks(design, bodies)
        yield from _housing_cad(design).wall_checks(design, named)

    def fea_studies(self, design: Design, rating: Rating) -> list["Study"]:
        """Each shaft's, each gear's and the housing's."""
        from gearbox_cad.fea.gear import GearStudy
        from gearbox_cad.fea.shaft import ShaftStudy

        shafts = [
            ShaftStudy(design, index, own)
            for index, own in enumerate(rating.shafts)
            if not design.shafts[index].of_motor
        ]
        gears = [GearStudy(design, *design.stage_of(gear), rating) for gear in design.gears]
        return [*shafts, *gears, *_housing_cad(design).fea_studies(design, rating)]
