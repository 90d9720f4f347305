"""The content of `results.json`. A key's name ends in its unit, whatever the file's units are."""

import json
import math
from collections.abc import Sequence
from typing import Any

from gearbox_cad.design import Check, Design
from gearbox_cad.export.element_results import shaft_results, stage_results
from gearbox_cad.export.running_results import running_results
from gearbox_cad.rating import Rating, caveats
from gearbox_cad.rating.joints.fits import Fit, Limits, fits
from gearbox_cad.rating.mass import estimated_mass

RESULTS_FORMAT = 1  # of every file of results. Keys are only ever added.

Results = dict[str, Any]


def results_of(design: Design, rating: Rating, measured: Sequence[Check] = ()) -> Results:
    """The results of `design` with its `rating`, and with any checks `measured` on its solids."""
    notices = list(caveats.notices(design, rating))
    not_rated = caveats.not_rated(design)
    results = {
        "format": RESULTS_FORMAT,
        "ok": rating.ok,
        "name": design.spec.name,
        "units": design.spec.units,
        "process": design.spec.make.process,
        "ratio": design.ratio,
        "mass_kg": estimated_mass(design),
        **running_results(design, rating),
        "stages": [stage_results(design, rating, index) for index in range(len(design.stages))],
        "shafts": [shaft_results(design, rating, index) for index in range(len(design.shafts))],
        "bearing_set_reliability": rating.bearing_set_reliability,
        "housing_size_mm": design.housing and design.housing.size,
        "bed_needed_mm": design.spec.process.bed_needed(design) or None,
        "fits": list(map(_fit, fits(design))),
        "checks": list(map(_check, rating.checks)),
        "notices": notices,
        "remarks": [*notices, *caveats.remarks(design), *caveats.running_remarks(design, rating)],
        "unverified": caveats.unverified(design),
        "not_rated": list(not_rated.values()),
        "not_rated_in_short": list(not_rated),
    }
    calculated = plain(results | design.spec.machine_kind.results(design, rating))
    return with_checks(calculated, measured)


def with_checks(results: Results, measured: Sequence[Check]) -> Results:
    """The `results` with the checks `measured` on the solids, which count towards their verdict."""
    return results | {
        "ok": results["ok"] and all(check.passed for check in measured),
        "checks": results["checks"] + plain(list(map(_check, measured))),
    }


def no_design_results(reason: str) -> Results:
    """The results of a duty that no design meets, for that `reason`."""
    verdict = {"format": RESULTS_FORMAT, "ok": False, "error": reason}
    return verdict | {"stages": [], "shafts": [], "checks": []}


def alternative_entry(design: Design) -> Results:
    """Enough of the runner-up `design` to compare it, and to ask for it in a design file."""
    entry = {
        "stages": design.spec.machine_kind.stage_outlines(design),
        "housing_size_mm": design.housing and design.housing.size,
        "estimated_mass_kg": estimated_mass(design),
    }
    return dict(plain(entry))


def plain(value: Any) -> Any:
    """`value` in JSON's own types, to ten digits. What is infinite or not measured becomes null."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.10g}") + 0.0 if math.isfinite(value) else None
    return value


def as_json(results: Results) -> str:
    """The text of a file of those `results`."""
    return json.dumps(results, indent=1, allow_nan=False) + "\n"


def _fit(fit: Fit) -> Results:
    return {
        "feature": fit.feature,
        "size_mm": fit.size,
        "hole": _limits(fit.hole),
        "shaft": _limits(fit.shaft),
        "clearance_um": fit.clearance,
    }


def _limits(limits: Limits) -> Results:
    deviations = (limits.lower, limits.upper)
    return {"part": limits.part, "class": limits.tolerance_class, "limits_um": deviations}


def _check(check: Check) -> Results:
    return {
        "name": check.name,
        "parts": check.parts,
        "where": check.where,
        "value": check.value,
        "relation": "<=" if check.upper else ">=",
        "limit": check.limit,
        "unit": check.unit,
        "passed": check.passed,
    }
