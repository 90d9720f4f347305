"""Builds every part of a design and puts it in its place."""

from collections import Counter
from functools import partial

import cadquery as cq

from gearbox_cad.assembly.enclosure import fittings, housing_halves
from gearbox_cad.assembly.model import Instance, Model, Part, Store
from gearbox_cad.assembly.motion import shaft_angles
from gearbox_cad.assembly.rotor import rotor
from gearbox_cad.cores import shared_out
from gearbox_cad.design import Design
from gearbox_cad.parts.housing import lower_solid, upper_solid


def assemble(design: Design, earlier: Model | None = None) -> Model:
    """The solids of an `earlier` model are used again where their dimensions have not changed."""
    store, box = Store(dict(earlier.solids) if earlier else {}), design.housing
    placed: list[tuple[Part, cq.Location, int | None]] = []
    wanted = [(half, box) for half in (upper_solid, lower_solid) if box and (half, box) not in store.earlier]
    with shared_out([partial(half, box) for half, box in wanted]) as halves:
        for index, angle in enumerate(shaft_angles(design)):
            placed += [(*item, index) for item in rotor(design, index, angle, store)]
        if box:
            fitted = list(fittings(design, box, store))
            # A solid from another process comes as a plain shape.
            store.earlier.update((call, half.Solids()[0]) for call, half in zip(wanted, halves(), strict=True))
            placed += [(*item, None) for item in (*housing_halves(design, box, store), *fitted)]
    totals, seen = Counter(part for part, _, _ in placed), Counter[Part]()
    instances = []
    for part, location, shaft in placed:
        seen[part] += 1
        name = f"{part.name}_{seen[part]}" if totals[part] > 1 else part.name
        instances.append(Instance(name, part, location, shaft))
    return Model(design, tuple(instances), store.solids)
