"""Builds every part of a design and puts it in its place."""

from collections import Counter
from collections.abc import Callable, Hashable
from functools import partial
from typing import ParamSpec

import cadquery as cq

from gearbox_cad.assembly.model import Instance, Model, Part, Solids, Store, solid_key
from gearbox_cad.cores import shared_out
from gearbox_cad.design import Design

P = ParamSpec("P")


def assemble(design: Design, earlier: Model | None = None) -> Model:
    """The solids of `design`. Those of an `earlier` model are kept if they are the same size."""
    kept = earlier.solids if earlier else {}
    store = Store(kept | _lacking_solids(design, kept))
    if design.housing:
        store.screw_class = design.housing.screw_class
    placements = design.spec.machine_kind.cad.placements(design, store)
    totals = Counter(placement.part for placement in placements)
    seen = Counter[Part]()
    instances = []
    for part, location, shaft in placements:
        seen[part] += 1
        name = f"{part.name}_{seen[part]}" if totals[part] > 1 else part.name
        instances.append(Instance(name, part, location, shaft))
    return Model(design, tuple(instances), store.solids)


class _OrderBook(Store):
    """A store that only notes each solid that is asked of it, and gives a stand-in."""

    def __init__(self) -> None:
        super().__init__({})
        self.orders: dict[tuple[Hashable, ...], Callable[[], cq.Solid]] = {}
        self._stand_in = cq.Solid.makeBox(1, 1, 1)

    def solid(
        self, builder: Callable[P, cq.Solid], *dimensions: P.args, **named: P.kwargs
    ) -> cq.Solid:
        self.orders[solid_key(builder, dimensions, named)] = partial(builder, *dimensions, **named)
        return self._stand_in


def _lacking_solids(design: Design, kept: Solids) -> Solids:
    """Builds the solids of `design` that are not `kept`, on whatever cores are free."""
    book = _OrderBook()
    design.spec.machine_kind.cad.placements(design, book)
    # A housing is placed last and takes longest, so the last go first.
    wanted = [key for key in reversed(book.orders) if key not in kept]
    with shared_out([book.orders[key] for key in wanted]) as built:
        shapes = built()
    # A helper's solid arrives as a plain shape.
    return {key: shape.Solids()[0] for key, shape in zip(wanted, shapes, strict=True)}
