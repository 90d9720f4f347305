"""The bearings' bores in any housing, and the centre distances between them, on its solids."""

from collections.abc import Iterator, Sequence

from gearbox_cad.checks.dimensions import EXACT, deviation
from gearbox_cad.checks.faces import Round
from gearbox_cad.design import Axis, Check, Design
from gearbox_cad.design.gears import stage_label


def size_and_axis_checks(
    name: str, face: Round, bore: float, axis: Axis, where: str
) -> Iterator[Check]:
    """Whether `face`, `where` in the part of that `name`, has that `bore` in mm about `axis`."""
    yield deviation("housing bore", name, 2 * face.radius, bore, EXACT, where)
    yield deviation("housing bore axis", name, face.off_axis(axis), 0, EXACT, where)


def center_distance_checks(
    design: Design, name: str, axes: Sequence[Axis], wall: str
) -> Iterator[Check]:
    """Each stage of `design`, from the shafts' `axes` in one `wall` of the part of that `name`."""
    for index, stage in enumerate(design.stages):
        one, other = design.shafts_of(index)
        distance = axes[one].distance_to(axes[other])
        where = f"{stage_label(index)}, {wall}"
        yield deviation("centre distance", name, distance, stage.center_distance, EXACT, where)
