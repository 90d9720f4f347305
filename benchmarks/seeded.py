"""Solves one random design file a seed, and says what is wrong with each."""

import argparse
import json
import sys
import time
import tomllib
from collections.abc import Callable
from tempfile import TemporaryDirectory
from typing import Any

import gearbox_cad
from gearbox_cad.errors import InputError, NoDesignError
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.export.results import as_json, results_of
from gearbox_cad.machines.outcome import states_dimensions
from gearbox_cad.own_process import prepare_process

Document = dict[str, Any]


def run_seeds(document_of: Callable[[int], Document], description: str | None) -> None:
    """The command. Its status is 1 if a seed ends in neither a sound design nor a reason."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("seeds", type=int, nargs=2, help="the first, and the one after the last")
    parser.add_argument("--model", action="store_true", help="check the solids too")
    parser.add_argument("--build", action="store_true", help="build each in full")
    options = parser.parse_args()
    prepare_process()
    faults = 0
    for seed in range(*options.seeds):
        document = document_of(seed)
        start = time.process_time()
        verdict = _verdict(document, model=options.model, build=options.build)
        print(f"{seed:4} {time.process_time() - start:5.1f} s {verdict}", flush=True)
        if verdict != "ok":
            print(f"     {json.dumps(document)}", flush=True)
        faults += verdict.startswith("FAILED")
    sys.exit(1 if faults else 0)


def _verdict(document: Document, *, model: bool, build: bool) -> str:
    try:
        try:
            design = gearbox_cad.solve(document)
        except (InputError, NoDesignError) as error:
            return f"refused: {' '.join(str(error).split())}"
        rating = gearbox_cad.rate(design)
        as_json(results_of(design, rating))
        if gearbox_cad.solve(tomllib.loads(design_toml(design))) != design:
            return "FAILED its design.toml gives another design"
        # A file that states a size gets the nearest design, and its failures are the reason.
        if states_dimensions(design.spec) and rating.failures:
            return f"refused: {'; '.join(map(str, rating.failures))}"
        failures = _failures(design, model=model, build=build)
    except Exception as error:
        failures = [repr(error)]
    return f"FAILED {'; '.join(failures)}" if failures else "ok"


def _failures(design: gearbox_cad.Design, *, model: bool, build: bool) -> list[str]:
    if build:
        with TemporaryDirectory() as folder:
            checks = gearbox_cad.build(design, folder)["checks"]
        return [f"{own['name']} {own['parts']}" for own in checks if not own["passed"]]
    checks = list(gearbox_cad.rate(design).checks)
    if model:
        from gearbox_cad.assembly import assemble
        from gearbox_cad.checks import check_bodies, validity_check
        from gearbox_cad.checks.body import bodies_of

        solids = assemble(design)
        checks += [validity_check(own.solid, own.name) for own in solids.parts if not own.toothed]
        checks += check_bodies(solids, bodies_of(solids))
    return [str(check) for check in checks if not check.passed]
