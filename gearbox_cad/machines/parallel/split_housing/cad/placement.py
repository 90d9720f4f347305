"""The parts that stand still: the halves, covers, seals, shims, screws, dowels and plugs."""

from collections.abc import Iterator

import cadquery as cq

from gearbox_cad.assembly.hardware import cast_part, cover_parts, dowel_part, plug_in, screwed
from gearbox_cad.assembly.model import Placement, Store
from gearbox_cad.design import Design, SplitHousing
from gearbox_cad.machines.parallel.split_housing.cad.solids import lower_solid, upper_solid
from gearbox_cad.machines.parallel.split_housing.checks import HALVES


def placements(design: Design, housing: SplitHousing, store: Store) -> list[Placement]:
    """Every part of the `housing` of `design`, with its solid from `store`."""
    halves = [
        cast_part(design, name, "housing", store.solid(half, housing))
        for name, half in zip(HALVES, (lower_solid, upper_solid), strict=True)
    ]
    fittings = _fittings(design, housing, store)
    return [*(Placement(half, cq.Location()) for half in halves), *fittings]


def _fittings(design: Design, housing: SplitHousing, store: Store) -> Iterator[Placement]:
    for seat in housing.seats:
        yield from cover_parts(design, seat, housing.outside[seat.side], store)
    for x, y in housing.flange_screws:
        mouth = cq.Location((x, y, 0))
        yield from screwed(housing.flange_screw, mouth, housing.flange_thickness, store)
    for lug in housing.lugs:
        yield from screwed(lug.screw, cq.Location((lug.x, lug.y, 0)), lug.height, store)
    dowel = dowel_part(housing.dowel, store)
    for x, y in housing.dowels:
        yield Placement(dowel, cq.Location((x, y, 0)))
    for port in housing.ports:
        yield plug_in(port, store)
