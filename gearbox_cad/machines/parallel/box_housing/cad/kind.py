"""The box's solids, as the gearbox and shared code ask for them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING

import cadquery as cq

from gearbox_cad.assembly.model import Model, Part, Placement, Store
from gearbox_cad.assembly.order import Move
from gearbox_cad.checks.body import Body
from gearbox_cad.checks.milling import cutter_checks, hidden_check
from gearbox_cad.checks.overhang import overhang_check
from gearbox_cad.checks.plugs import plug_checks
from gearbox_cad.design import Check, Design
from gearbox_cad.design.axis import BACK, FRONT
from gearbox_cad.design.box_housing import BODY, LID
from gearbox_cad.machines.parallel.box_housing.cad import placement, walls
from gearbox_cad.machines.parallel.box_housing.cad.bores import bore_checks, on_box
from gearbox_cad.machines.parallel.box_housing.cad.motor import motor_moves
from gearbox_cad.machines.parallel.box_housing.cad.order import closing_moves
from gearbox_cad.machines.parallel.box_housing.cad.solids import IN_PLACE
from gearbox_cad.machines.parallel.box_housing.kind import box_of
from gearbox_cad.machines.parallel.box_housing.proportions import MAX_DEPTH_IN_CUTTERS
from gearbox_cad.machines.parallel.cad import ParallelHousingCad
from gearbox_cad.rating import Rating
from gearbox_cad.rating.joints.fits import HOUSING

if TYPE_CHECKING:
    from gearbox_cad.drawings.job import Job
    from gearbox_cad.drawings.paper.sheet import Drawing
    from gearbox_cad.fea.study import Study


class BoxHousingCad(ParallelHousingCad):
    """See `ParallelHousingCad` for the arguments. Drawings and FEA are loaded only when used."""

    is_parted_on_axes = False

    def placements(self, design: Design, store: Store) -> list[Placement]:
        """The body and the lid, and what is fitted to them."""
        return placement.placements(design, box_of(design), store)

    def closing_moves(self, model: Model, rotors: tuple[str, ...]) -> Iterable[Move]:
        """The body, the shafts together, the shims, the lid, the seals and the plugs."""
        return closing_moves(model, box_of(model.design), rotors)

    def input_angle(self, design: Design) -> float:
        """That of the motor, if there is one."""
        seat = box_of(design).motor_seat
        return seat.angle if seat else super().input_angle(design)

    def last_moves(self, model: Model) -> Iterable[Move]:
        """The motor, unless it went on with the lid."""
        _, after = motor_moves(model, box_of(model.design))
        return after

    def dimension_checks(self, design: Design, bodies: Mapping[str, Body]) -> Iterator[Check]:
        """The pockets in the lid and in the body."""
        for side, name in ((FRONT, LID), (BACK, BODY)):
            if name in bodies:
                yield from bore_checks(design, box_of(design), side, bodies[name])

    def wall_checks(self, design: Design, bodies: Mapping[str, Body]) -> Iterator[Check]:
        """Those of both parts, and the plugs in them; a cutter's reach, or a print's overhangs."""
        housing = box_of(design)
        for body in (bodies[name] for name in (BODY, LID) if name in bodies):
            yield from walls.wall_checks(design, housing, body)
            if not housing.is_printed:
                yield hidden_check(body)
                radius = housing.cutter_radius
                yield from cutter_checks(body, radius, 2 * radius * MAX_DEPTH_IN_CUTTERS)
        yield from plug_checks(housing.ports, [bodies[BODY]] if BODY in bodies else [])
        yield from (overhang_check(body) for body in bodies.values() if body.instance.part.printed)

    def face_namers(self, design: Design) -> dict[str, Callable[[cq.Face], str | None]]:
        """For the body and the lid in their own frames, and for both as one in the assembly's."""
        in_place = partial(on_box, box_of(design))

        def stood_up(face: cq.Face) -> str | None:
            return in_place(face.moved(IN_PLACE))

        return {BODY: stood_up, LID: stood_up, HOUSING: in_place}

    def drawings(self, job: "Job") -> Iterable["Drawing"]:
        """The body, the lid, the shims and the installation."""
        from gearbox_cad.machines.parallel.box_housing.cad.drawings import box_drawings

        return box_drawings(job, box_of(job.design))

    def assembly_notes(self, job: "Job") -> Iterator[str]:
        """How the end play is set, and how the joint is sealed."""
        design = job.design
        housing = box_of(design)
        shimmed = {pocket.shaft for pocket in housing.pockets if pocket.shim}
        for shaft in (shaft for shaft in design.shafts if shaft.name in shimmed):
            play = job.units(shaft.end_play)
            yield f"{shaft.name}: measure the end play, and set it to {play} with its shim."
        if housing.oil_level is not None:
            yield "Seal the lid with anaerobic flange sealant. A gasket would add end play."

    def fea_parts(self, design: Design) -> Iterable[Part]:
        """The body and the lid as one."""
        from gearbox_cad.machines.parallel.box_housing.cad.fea import plain_box

        return [plain_box(box_of(design))]

    def fea_studies(self, design: Design, rating: Rating) -> Iterable["Study"]:
        """The body and the lid as one, on the feet or the flange."""
        from gearbox_cad.machines.parallel.box_housing.cad.fea import BoxStudy

        return [BoxStudy(design, box_of(design), rating)]
