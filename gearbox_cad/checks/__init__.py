"""Checks that are measured on the solids."""

from collections.abc import Iterable, Iterator, Mapping

import cadquery as cq

from gearbox_cad.assembly import Model
from gearbox_cad.checks.body import Body
from gearbox_cad.checks.overlap import overlap_checks
from gearbox_cad.checks.rolling import rolling_checks
from gearbox_cad.checks.slivers import sliver_check
from gearbox_cad.checks.teeth import teeth_checks
from gearbox_cad.design import Check, Design


def validity_check(solid: cq.Shape, name: str) -> Check:
    """The kernel's own test of the `solid` of the part of that `name`."""
    return Check("valid solid", (name,), float(solid.isValid()), 1)


def check_bodies(model: Model, bodies: list[Body]) -> Iterator[Check]:
    """Every check, measured on `bodies`. `model` gives the design and the order of assembly."""
    yield from overlap_checks(bodies)
    yield from machine_checks(model, bodies)
    yield from sliver_checks(bodies)


def machine_checks(model: Model, bodies: list[Body]) -> Iterable[Check]:
    """Those checks of `bodies` that belong to the kind of machine that `model` is."""
    return model.design.spec.machine_kind.cad.checks(model, bodies)


def sliver_checks(bodies: list[Body]) -> Iterator[Check]:
    """The narrowest face of each made part among `bodies`."""
    for part in dict.fromkeys(body.instance.part for body in bodies):
        if not part.bought:
            yield sliver_check(part)


def gear_checks(design: Design, bodies: Mapping[str, Body]) -> Iterator[Check]:
    """The teeth of each gear of `design` that is among the named `bodies`, and each pair rolled."""
    for index, stage in enumerate(design.stages):
        pinion, wheel = (bodies.get(design.part_name(gear)) for gear in stage.gears)
        shafts = design.shafts_of(index)
        for gear, shaft, body in zip(stage.gears, shafts, (pinion, wheel), strict=True):
            if body:
                yield from teeth_checks(gear, design.shafts[shaft].axis, body)
        if pinion and wheel:
            yield from rolling_checks(design, index, pinion, wheel)
