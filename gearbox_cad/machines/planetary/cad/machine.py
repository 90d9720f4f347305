"""The solids of a gearhead, and what is measured on them."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, cast

import cadquery as cq

from gearbox_cad.assembly.model import Model, Placement, Store
from gearbox_cad.assembly.order import Move, move_of
from gearbox_cad.checks.body import Body, by_name
from gearbox_cad.checks.dimensions import EXACT, deviation
from gearbox_cad.checks.overhang import overhang_check
from gearbox_cad.design import Check, Design
from gearbox_cad.export.results import Results
from gearbox_cad.kinds import HousingCad, MachineCad
from gearbox_cad.machines.planetary.cad import orbit, sliding
from gearbox_cad.machines.planetary.cad.faces import face_name
from gearbox_cad.machines.planetary.cad.placement import placed
from gearbox_cad.machines.planetary.cad.report import chapters_of
from gearbox_cad.machines.planetary.cad.sliding import Solid
from gearbox_cad.machines.planetary.design import Gearhead
from gearbox_cad.machines.planetary.order import steps_of
from gearbox_cad.machines.planetary.parts.blank import Blank
from gearbox_cad.machines.planetary.parts.pieces import made_parts, pieces_of
from gearbox_cad.machines.planetary.rating.gearhead import GearheadRating
from gearbox_cad.rating import Rating
from gearbox_cad.report.chapters import Chapter

if TYPE_CHECKING:
    from gearbox_cad.drawings.job import Job
    from gearbox_cad.drawings.paper.sheet import Drawing
    from gearbox_cad.fea.study import Study

_BEARING_CORNERS = 1.0  # mm of travel that rounded corners and a ring's groove may add


class PlanetaryCad(MachineCad):
    """The stages between their end housings. See `MachineCad` for the arguments."""

    def shaft_angles(self, design: Design) -> list[float]:
        """Each carrier has a planet on +X, and the input its flat or its key."""
        return [0.0] * (len(cast(Gearhead, design).sets) + 1)

    def placements(self, design: Design, store: Store) -> list[Placement]:
        """One for each of `pieces_of`, in their order."""
        gearhead = cast(Gearhead, design)
        return [placed(gearhead, piece, store) for piece in pieces_of(gearhead)]

    def assembly_order(self, model: Model) -> list[Move]:
        """Each stage alone, and then one after another from the output."""
        design = cast(Gearhead, model.design)
        pairs = list(zip(model.instances, pieces_of(design), strict=True))
        moves = []
        for _, alike in groupby(steps_of(design), key=lambda step: step.text):
            steps = list(alike)  # the planets of one stage make one move
            step = steps[0]
            groups = [group for own in steps for group in own.groups]
            instances = [instance for instance, piece in pairs if piece.group in groups]
            way = step.way if step.way in ("front", "back") else "by hand"
            moves += move_of(instances, way, step.text)
        return moves

    def checks(self, model: Model, bodies: list[Body]) -> Iterator[Check]:
        """Sizes, meshes, orbits, retention, the order of assembly, and overhangs."""
        design = cast(Gearhead, model.design)
        named = by_name(bodies)
        pairs = zip(model.instances, pieces_of(design), strict=True)
        solids = [Solid(named[own.name], piece) for own, piece in pairs if own.name in named]
        for index in range(len(design.sets)):
            yield from orbit.mesh_checks(design, index, solids)
        yield from orbit.orbit_checks(design, solids)
        limit = 2 * design.spec.play * len(design.sets) + _BEARING_CORNERS
        yield from sliding.retention_checks(solids, limit)
        yield from sliding.fitting_checks(list(steps_of(design)), solids)
        for solid in {own.part.name: own for own in solids}.values():
            item = solid.piece.item
            if isinstance(item, Blank) and not item.bought:
                yield from _size_checks(solid, item)
                if item.stock.printed:
                    yield overhang_check(solid.body)

    def report_chapters(self, design: Design, rating: Rating, results: Results) -> list[Chapter]:
        """One for each stage, and for the shafts and the screws."""
        return chapters_of(cast(Gearhead, design), cast(GearheadRating, rating), results)

    def drawings(self, job: "Job") -> Iterator["Drawing"]:
        """The assembly, and every made part."""
        from gearbox_cad.machines.planetary.cad.drawings import gearhead_drawings

        return gearhead_drawings(job)

    def fea_studies(self, design: Design, rating: Rating) -> list["Study"]:
        """The sun, a planet, the ring and the carrier of each stage."""
        from gearbox_cad.machines.planetary.cad.fea import studies_of

        return studies_of(cast(Gearhead, design), cast(GearheadRating, rating))


def _size_checks(solid: Solid, blank: Blank) -> Iterator[Check]:
    """Its length, and each diameter that has a fit."""
    body = solid.body
    length = float(body.high[1] - body.low[1])
    yield deviation("part length", blank.name, length, blank.size[2], EXACT)
    made = {2 * corner.radius for corner in blank.profile} | {own.diameter for own in blank.holes}
    for diameter in (
        size for size, _ in blank.fits if any(math.isclose(size, own) for own in made)
    ):
        found = (2 * face.radius for face in body.round_faces if not face.fillet)
        nearest = min(found, key=lambda size: abs(size - diameter), default=math.nan)
        yield deviation("fitted diameter", blank.name, nearest, diameter, EXACT)


class RoundHousingCad(HousingCad):
    """What shared code asks about a gearhead's solids."""

    def face_namers(self, design: Design) -> dict[str, Callable[[cq.Face], str | None]]:
        """Those of every made part of `design`."""
        return {own.name: partial(face_name, own) for own in made_parts(cast(Gearhead, design))}
