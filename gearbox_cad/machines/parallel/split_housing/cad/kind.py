"""The split housing's solids, as the gearbox and shared code ask for them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING

import cadquery as cq

from gearbox_cad.assembly.model import Model, Part, Placement, Store
from gearbox_cad.assembly.order import Move
from gearbox_cad.checks.body import Body
from gearbox_cad.checks.plugs import plug_checks
from gearbox_cad.design import Check, Design
from gearbox_cad.design.axis import SIDES
from gearbox_cad.export.faces import on_cover
from gearbox_cad.machines.parallel.cad import ParallelHousingCad
from gearbox_cad.machines.parallel.split_housing.cad import placement
from gearbox_cad.machines.parallel.split_housing.cad.bores import bore_checks, on_housing
from gearbox_cad.machines.parallel.split_housing.cad.order import closing_moves
from gearbox_cad.machines.parallel.split_housing.cad.walls import wall_check
from gearbox_cad.machines.parallel.split_housing.checks import HALVES
from gearbox_cad.machines.parallel.split_housing.kind import split_housing_of
from gearbox_cad.rating import Rating
from gearbox_cad.rating.joints.fits import HOUSING

if TYPE_CHECKING:
    from gearbox_cad.drawings.job import Job
    from gearbox_cad.drawings.paper.sheet import Drawing
    from gearbox_cad.fea.study import Study


class SplitHousingCad(ParallelHousingCad):
    """See `ParallelHousingCad` for the arguments. Drawings and FEA are loaded only when used."""

    def placements(self, design: Design, store: Store) -> list[Placement]:
        """The halves, and what is fitted to them."""
        return placement.placements(design, split_housing_of(design), store)

    def closing_moves(self, model: Model, rotors: tuple[str, ...]) -> Iterable[Move]:
        """The lower half, the shafts, the upper half, the covers and the plugs."""
        return closing_moves(model, split_housing_of(model.design), rotors)

    def dimension_checks(self, design: Design, bodies: Mapping[str, Body]) -> Iterator[Check]:
        """The bores in each half."""
        for half in _halves(bodies):
            yield from bore_checks(design, split_housing_of(design), half)

    def wall_checks(self, design: Design, bodies: Mapping[str, Body]) -> Iterable[Check]:
        """That of each half, and the plugs in them."""
        housing = split_housing_of(design)
        halves = _halves(bodies)
        return [
            *(wall_check(housing, half) for half in halves),
            *plug_checks(housing.ports, halves),
        ]

    def face_namers(self, design: Design) -> dict[str, Callable[[cq.Face], str | None]]:
        """For the halves, for both as one, and for the covers."""
        housing = split_housing_of(design)
        shell = dict.fromkeys((*HALVES, HOUSING), partial(on_housing, housing))
        return {**shell, **{seat.cover_name: partial(on_cover, seat) for seat in housing.seats}}

    def drawings(self, job: "Job") -> Iterable["Drawing"]:
        """The bores, the holes of each half, the covers and shims, and the installation."""
        from gearbox_cad.machines.parallel.split_housing.cad.drawings import housing_drawings

        return housing_drawings(job, split_housing_of(job.design))

    def assembly_notes(self, job: "Job") -> Iterator[str]:
        """How the end play is set."""
        design = job.design
        for shaft in design.shafts:
            if shaft.end_play:
                play = job.units(shaft.end_play)
                yield f"{shaft.name}: measure the end play, and set it to {play} at the cover."
            if shaft.located_side is not None:
                yield (
                    f"{shaft.name}: its {SIDES[shaft.located_side]} bearing locates it. Grind the "
                    "spacers, or add shim rings, until both retaining rings seat without play."
                )

    def fea_parts(self, design: Design) -> Iterable[Part]:
        """Both halves as one."""
        from gearbox_cad.machines.parallel.split_housing.cad.fea import plain_housing

        return [plain_housing(split_housing_of(design))]

    def fea_studies(self, design: Design, rating: Rating) -> Iterable["Study"]:
        """Both halves as one, on their feet."""
        from gearbox_cad.machines.parallel.split_housing.cad.fea import SplitHousingStudy

        return [SplitHousingStudy(design, split_housing_of(design), rating)]


def _halves(bodies: Mapping[str, Body]) -> list[Body]:
    return [bodies[name] for name in HALVES if name in bodies]
