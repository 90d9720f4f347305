"""The files of a build that hold its solids, and the checks that are measured on the way."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

import trimesh

from gearbox_cad.assembly import Model, Part
from gearbox_cad.assembly.model import MeshArrays
from gearbox_cad.checks.files import (
    Findings,
    assembly_file_checks,
    deviation_check,
    part_file_checks,
    stl_file_checks,
)
from gearbox_cad.checks.overhang import clear_ways_up
from gearbox_cad.cores import shared_out
from gearbox_cad.design import Check
from gearbox_cad.export import printing
from gearbox_cad.export.faces import named_part
from gearbox_cad.export.scene import Skin, display_mesh
from gearbox_cad.export.solids import stl_mesh
from gearbox_cad.export.step.assembly import write_assembly
from gearbox_cad.export.step.part import write_solid
from gearbox_cad.export.step.settings import step_settings


@dataclass(frozen=True)
class PartFiles:
    """What writing one part's STEP and STL has found and made.

    Attributes:
        stl_checks: Of its mesh and its STL.
        step_checks: Of its STEP, read back.
        findings: About the solid that was read back.
        fine_mesh: For the checks on the solids.
        volume: In mm³.
        display_mesh: For the viewers.
        mesh_on_bed: Of a printed part.
    """

    stl_checks: list[Check]
    step_checks: list[Check]
    findings: Findings
    fine_mesh: MeshArrays
    volume: float
    display_mesh: Skin
    mesh_on_bed: trimesh.Trimesh | None


Written = dict[Part, PartFiles]


def write_parts(model: Model, folder: Path) -> Written:
    """Writes each part of `model` into `folder` as STEP and STL, and reads both back."""
    (folder / "parts").mkdir()
    # The longest jobs go first, so that the cores finish together.
    by_size = sorted(model.parts, key=lambda part: -len(part.corners))
    with shared_out([partial(_write_part, model, part, folder) for part in by_size]) as results:
        written = dict(zip(by_size, results(), strict=True))
    for part, files in written.items():
        part.adopt(files.fine_mesh, files.volume)
    return written


def _step_path(part: Part, folder: Path) -> Path:
    return folder / "parts" / f"{part.name}.step"


def _write_part(model: Model, part: Part, folder: Path) -> PartFiles:
    step_path = _step_path(part, folder)
    write_solid(named_part(model.design, part), step_path)
    findings: Findings = {}
    with step_settings():
        step_checks = list(
            part_file_checks(part.name, part.volume, step_path, mend=False, findings=findings)
        )
    make = model.design.spec.make
    mesh = stl_mesh(part)
    checks = [deviation_check(mesh, part.solid, part.name)]
    if part.printed:
        mesh = printing.on_the_bed(mesh, make, clear_ways_up(part))
        checks += printing.bed_checks(mesh, part.name, make)
    path = folder / "parts" / f"{part.name}.stl"
    mesh.export(path)
    checks += stl_file_checks(part.name, printing.stl_volume(part, make), path)
    return PartFiles(
        stl_checks=checks,
        step_checks=step_checks,
        findings=findings,
        fine_mesh=part.mesh_arrays(),
        volume=part.volume,
        display_mesh=display_mesh(model.design, part),
        mesh_on_bed=mesh if part.printed else None,
    )


def write_checked_assembly(model: Model, written: Written, folder: Path) -> list[Check]:
    """Writes `assembly.step` of `model` from the parts `written` in `folder`, and reads it back."""
    findings: Findings = {}
    for files in written.values():
        findings |= files.findings
    path = folder / "assembly.step"
    write_assembly(model, {part: _step_path(part, folder) for part in model.parts}, path)
    with step_settings():
        return list(assembly_file_checks(model, path, findings))


def write_plate(model: Model, written: Written, folder: Path) -> None:
    """If `model` has printed parts, puts those `written` in one 3MF in `folder`, with a coupon."""
    plate = []
    for instance in model.instances:
        mesh = written[instance.part].mesh_on_bed
        if mesh is not None:
            plate.append((instance.name, mesh))
    if plate:
        make = model.design.spec.make
        printing.write_3mf(plate, make, folder / "printed.3mf")
        solid = printing.coupon_solid(model.design)
        coupon = Part("coupon", "coupon", solid, designation="", material="")
        printing.on_the_bed(stl_mesh(coupon), make).export(folder / "coupon.stl")
