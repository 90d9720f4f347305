"""Writes the files of one build."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from gearbox_cad.assembly import Model, Part
from gearbox_cad.assembly.model import FOREIGN_KINDS
from gearbox_cad.assembly.order import assembly_order
from gearbox_cad.checks import machine_checks, sliver_checks
from gearbox_cad.checks.body import Body, bodies_of
from gearbox_cad.checks.overlap import close_pairs, pair_checks
from gearbox_cad.cores import shared_out
from gearbox_cad.design import Check
from gearbox_cad.export.bom import write_bom
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.export.folder import files_in
from gearbox_cad.export.model_files import Written, write_checked_assembly, write_parts, write_plate
from gearbox_cad.export.results import Results, as_json, plain, results_of, with_checks
from gearbox_cad.export.scene import write_glb
from gearbox_cad.rating import Rating
from gearbox_cad.report.page import ModelPictures, model_pictures, page_template, report_html

_PAIRS_A_JOB = 10


def write_package(
    model: Model, rating: Rating, folder: Path, progress: Callable[[str], None]
) -> Results:
    """Checks the `model` and fills the empty `folder`. Returns what `results.json` holds.

    `rating` is that of the model's design. `progress` is called with the name of each step.
    """
    progress("Writing STEP and STL")
    written = write_parts(model, folder)
    progress(f"Checking {len(model.instances)} solids")
    results, pictures = _check_and_write_whole(model, rating, written, folder, progress)
    results |= _results_of_solids(model)
    write_bom(_parts_list(results), folder / "bom.csv")
    progress("Writing the report")
    report = report_html(model, pictures, rating, results)
    (folder / "report.html").write_text(report, "utf-8")
    results["files"] = sorted([*files_in(folder), "results.json"])
    (folder / "results.json").write_text(as_json(results), "utf-8")
    return results


def _check_and_write_whole(
    model: Model, rating: Rating, written: Written, folder: Path, progress: Callable[[str], None]
) -> tuple[Results, ModelPictures]:
    """All that needs every part at once. Returns the checked results, and the report's pictures."""
    bodies = bodies_of(model)
    skins = {part: written[part].display_mesh for part in model.parts}
    # The longest go first, so that the cores finish together.
    jobs: list[Callable[[], Any]] = [
        partial(write_checked_assembly, model, written, folder),
        partial(model_pictures, model, skins),
        lambda: list(sliver_checks(bodies)),
        partial(results_of, model.design, rating),
        partial(write_plate, model, written, folder),
        partial(write_glb, model, skins, folder / "assembly.glb"),
        lambda: (folder / "design.toml").write_text(design_toml(model.design), "utf-8"),
    ]
    first_of_overlaps = len(jobs)
    jobs += _overlap_jobs(bodies)
    with shared_out(jobs) as finished:
        of_machine = list(machine_checks(model, bodies))
        page_template()  # it is compiled now, while the helpers are busy
        progress("Reading the STEP files back")
        done = finished()
    of_assembly, pictures, slivers, calculated, *_ = done
    overlaps = chain.from_iterable(done[first_of_overlaps:])
    of_stls = [check for part in model.parts for check in written[part].stl_checks]
    of_steps = [check for files in written.values() for check in files.step_checks]
    measured = [*overlaps, *of_machine, *slivers, *of_stls, *of_assembly, *of_steps]
    return with_checks(calculated, measured), pictures


def _overlap_jobs(bodies: list[Body]) -> list[Callable[[], list[Check]]]:
    """The overlap check in small jobs, which fill whichever core is free."""
    pairs = close_pairs(bodies)

    def checks_from(start: int) -> list[Check]:
        return list(pair_checks(pairs[start : start + _PAIRS_A_JOB]))

    return [partial(checks_from, start) for start in range(0, len(pairs), _PAIRS_A_JOB)]


def _results_of_solids(model: Model) -> Results:
    """What a build has beyond `solve`, besides its checks."""
    return {
        "parts": [_part_entry(model, part) for part in model.parts],
        "mass_kg": plain(_mass(model)),
        "assembly_order": [move.text for move in assembly_order(model)],
    }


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
