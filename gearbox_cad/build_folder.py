"""Writes the files of one build."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from gearbox_cad.assembly import Model, Part
from gearbox_cad.assembly.model import FOREIGN_KINDS
from gearbox_cad.assembly.order import assembly_order
from gearbox_cad.checks import machine_checks, sliver_checks
from gearbox_cad.checks.body import bodies_of
from gearbox_cad.checks.overlap import overlap_checks
from gearbox_cad.cores import shared_out
from gearbox_cad.design import Check
from gearbox_cad.export.bom import write_bom
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.export.folder import files_in
from gearbox_cad.export.model_files import Written, write_checked_assembly, write_parts, write_plate
from gearbox_cad.export.results import Results, as_json, plain, results_of
from gearbox_cad.export.scene import write_glb
from gearbox_cad.rating import Rating
from gearbox_cad.report.page import ModelPictures, model_pictures, report_html


def write_package(
    model: Model, rating: Rating, folder: Path, progress: Callable[[str], None]
) -> Results:
    """Checks the `model` and fills the empty `folder`. Returns what `results.json` holds.

    `rating` is that of the model's design. `progress` is called with the name of each step.
    """
    progress("Writing STEP and STL")
    written = write_parts(model, folder)
    progress(f"Checking {len(model.instances)} solids")
    checks, pictures = _check_and_write_whole(model, written, folder, progress)
    results = _build_results(model, rating, checks)
    write_bom(_parts_list(results), folder / "bom.csv")
    (folder / "design.toml").write_text(design_toml(model.design), "utf-8")
    progress("Writing the report")
    report = report_html(model, pictures, rating, results)
    (folder / "report.html").write_text(report, "utf-8")
    results["files"] = sorted([*files_in(folder), "results.json"])
    (folder / "results.json").write_text(as_json(results), "utf-8")
    return results


def _check_and_write_whole(
    model: Model, written: Written, folder: Path, progress: Callable[[str], None]
) -> tuple[list[Check], ModelPictures]:
    """All that needs every part at once. Returns each measured check, and the report's pictures."""
    bodies = bodies_of(model)
    skins = {part: written[part].display_mesh for part in model.parts}
    # The longest go first, so that the cores finish together.
    jobs: list[Callable[[], Any]] = [
        partial(write_checked_assembly, model, written, folder),
        lambda: list(overlap_checks(bodies)),
        partial(model_pictures, model, skins),
        lambda: list(sliver_checks(bodies)),
        partial(write_plate, model, written, folder),
        partial(write_glb, model, skins, folder / "assembly.glb"),
    ]
    with shared_out(jobs) as finished:
        of_machine = list(machine_checks(model, bodies))
        progress("Reading the STEP files back")
        of_assembly, overlaps, pictures, slivers, *_ = finished()
    of_stls = [check for part in model.parts for check in written[part].stl_checks]
    of_steps = [check for files in written.values() for check in files.step_checks]
    return [*overlaps, *of_machine, *slivers, *of_stls, *of_assembly, *of_steps], pictures


def _build_results(model: Model, rating: Rating, checks: Sequence[Check]) -> Results:
    """The results of `solve`, with the measured `checks` and all else that needs the solids."""
    results = results_of(model.design, rating, checks)
    results["parts"] = [_part_entry(model, part) for part in model.parts]
    results["mass_kg"] = plain(_mass(model))
    results["assembly_order"] = [move.text for move in assembly_order(model)]
    return results


def _parts_list(results: Results) -> list[Results]:
    """The lines of `bom.csv`: the solids, and then what has none."""
    unmodelled = {"bought": True, "material": "", "mass_kg": None}
    return [*results["parts"], *(supply | unmodelled for supply in results["supplies"])]


def _mass(model: Model) -> float:
    """In kg, dry, and without what the file hangs on the shafts."""
    own = (instance.part for instance in model.instances if instance.part.kind not in FOREIGN_KINDS)
    return sum(part.mass or 0.0 for part in own)


def _part_entry(model: Model, part: Part) -> Results:
    return {
        "name": part.name,
        "kind": part.kind,
        "quantity": model.quantity(part),
        "volume_mm3": plain(part.volume),
        "mass_kg": plain(part.mass),
        "bought": part.bought,
        "printed": part.printed,
        "designation": part.designation,
        "material": part.material,
    }
