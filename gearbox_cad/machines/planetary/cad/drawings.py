"""A gearhead's sheets: its assembly, its installation, and every made part."""

from collections.abc import Iterator
from typing import cast

import shapely

from gearbox_cad.assembly.order import assembly_order
from gearbox_cad.drawings.job import Job
from gearbox_cad.drawings.paper import blocks
from gearbox_cad.drawings.paper.balloons import add_balloons
from gearbox_cad.drawings.paper.sheet import Drawing
from gearbox_cad.drawings.paper.view import View
from gearbox_cad.drawings.sections import plan
from gearbox_cad.machines.planetary.cad.installation import installation_drawing
from gearbox_cad.machines.planetary.cad.part_drawing import part_drawing
from gearbox_cad.machines.planetary.design import Gearhead
from gearbox_cad.machines.planetary.parts.pieces import made_parts

_HATCHED = ("housing", "carrier", "cover", "gear", "spacer", "shaft")
_HATCH_ANGLES = (45, 135, 30, 120)


def gearhead_drawings(job: Job) -> Iterator[Drawing]:
    """Every drawing of `job`."""
    cuts = _cuts(job)
    yield _assembly(job, cuts)
    yield installation_drawing(job)
    for blank in made_parts(cast(Gearhead, job.design)):
        yield part_drawing(job, blank)


def _cuts(job: Job) -> list[tuple[str, shapely.Geometry]]:
    """The name and the section of each part but the motor that the plane z = 0 cuts, as (y, x)."""
    cuts = []
    for instance in job.model.instances:
        if instance.part.kind != "motor":
            area = shapely.transform(plan(instance.part, instance.location), lambda xy: xy[:, ::-1])
            if not area.is_empty:
                cuts.append((instance.part.name, area))
    return cuts


def _assembly(job: Job, cuts: list[tuple[str, shapely.Geometry]]) -> Drawing:
    model = job.model
    targets: dict[int, list[complex]] = {}
    for name, area in cuts:
        inside = (part.representative_point() for part in shapely.get_parts(area))
        targets.setdefault(job.item(name), []).extend(complex(at.x, at.y) for at in inside)

    def views(scale: float) -> list[View]:
        view = View(job.units, scale)
        for name, area in cuts:
            view.outline(area)
            if job.part(name).kind in _HATCHED:
                view.hatch(area, _HATCH_ANGLES[job.item(name) % len(_HATCH_ANGLES)], spacing=1.5)
        left, _, right, _ = shapely.total_bounds([area for _, area in cuts])
        view.axis(complex(left), complex(right))
        add_balloons(view, targets)
        return [view.finish("Section through the axis and the first planets")]

    rows = [["Item", "Name", "Qty", "Designation", "Material"]]
    for item, part in enumerate(model.parts, 1):
        rows.append(
            [str(item), part.name, str(model.quantity(part)), part.designation, part.material]
        )
    notes = ["An item without a balloon lies outside this section."]
    notes += [
        f"{own['name'].replace('_', ' ')}: {own['designation']}." for own in job.results["supplies"]
    ]
    notes += _play_note(job)
    notes += [move.text for move in assembly_order(model)]
    tables = [blocks.table(job.units, "Parts", rows, max_column=60)]
    return Drawing("assembly", "–", "–", "1", job.design.length, views, tables, notes)


def _play_note(job: Job) -> Iterator[str]:
    if job.design.spec.process.has_fits:
        play = job.units(cast(Gearhead, job.design).spec.play)
        yield (
            f"Each sun has {play} of play at its thrust button, and so has a planet on needles "
            "between its washers. The lengths' tolerances can use that up: measure it, and "
            "grind the buttons and the washers to suit."
        )
