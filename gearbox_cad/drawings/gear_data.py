"""The data blocks of a gear: what its teeth are cut, hardened and inspected to."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearbox_cad.catalog.rows import INCH
from gearbox_cad.design import Gear, Modifications, Stage
from gearbox_cad.drawings.flank_diagrams import flank_diagrams
from gearbox_cad.drawings.job import Job
from gearbox_cad.drawings.paper import blocks
from gearbox_cad.drawings.paper.units import Units
from gearbox_cad.drawings.paper.view import View
from gearbox_cad.export.results import Results
from gearbox_cad.rating.gears import accuracy, thickness
from gearbox_cad.rating.gears.heat_treatment import HeatTreatment, heat_treatment

Row = tuple[str, str]

_MAX_COLUMN = 75  # mm on the paper


def data_blocks(job: Job, gear: Gear) -> list[View]:
    """The table of the teeth of `gear` in `job`, and any flank diagrams and heat treatment."""
    index, side = job.design.stage_of(gear)
    stage = job.design.stages[index]
    stage = replace(stage, wheel=gear) if side else replace(stage, pinion=gear)
    sizes = job.results["stages"][index]["gears"][side]
    grade = accuracy.iso_grade(stage) if _is_cut_to_order(job, gear) else None
    return tooth_blocks(job, stage, side, sizes, grade)


def tooth_blocks(
    job: Job, stage: Stage, side: int, sizes: Results, grade: int | None, more: Sequence[Row] = ()
) -> list[View]:
    """As `data_blocks`, for a gear of any pair.

    Args:
        job: The design.
        stage: The pair, whose wheel may be a ring.
        side: The gear's in it.
        sizes: The gear's entry in `results.json`.
        grade: Its ISO 1328-1 class; None unless it is cut to order.
        more: Further rows for its table.
    """
    units = job.units
    gear = stage.gears[side]
    mate = stage.gears[1 - side]
    rows = [
        *_form_rows(units, gear, sizes),
        *_modification_rows(units, gear),
        *_thickness_rows(units, gear, sizes, grade),
        ("Quality", job.design.spec.gear_method.quality_label(stage.quality)),
        *(_accuracy_rows(gear, grade) if grade else ()),
        ("Material", gear.material.name),
        ("Mate", f"{mate.name}, {mate.form.teeth} teeth"),
        ("Centre distance", units(stage.center_distance)),
        ("Backlash of the pair", units(stage.backlash)),
        *more,
    ]
    tables = [blocks.table(units, f"Teeth of {gear.name}", rows, max_column=_MAX_COLUMN)]
    is_ground = job.design.spec.gears.finish == "ground"
    is_modified = gear.form.modifications != Modifications()
    if grade and (is_ground or is_modified) and not gear.form.internal:
        tables.append(flank_diagrams(units, stage, side, grade))
    if treatment := heat_treatment(stage, side):
        rows = list(_treatment_rows(units, treatment))
        tables.append(blocks.table(units, f"Steel of {gear.name}", rows, max_column=_MAX_COLUMN))
    return tables


def notes(job: Job, gear: Gear) -> Iterator[str]:
    """What the sheet of `gear` in `job` must say of its teeth."""
    index, side = job.design.stage_of(gear)
    if _is_cut_to_order(job, gear):
        yield "The stated backlash is that at the upper limit of the span or the size over pins."
    else:
        yield "The span and the size over pins give the stated backlash. They are upper limits."
    if gear.material.surface_hardened:
        yield "All sizes apply after hardening."
        if heat_treatment(job.design.stages[index], side) is None:
            yield "The design does not set the case depth: agree it with the heat treater."


def _is_cut_to_order(job: Job, gear: Gear) -> bool:
    return job.design.spec.process.has_fits and gear.stock is None


def _form_rows(units: Units, gear: Gear, sizes: Results) -> Iterator[Row]:
    form = gear.form
    yield "Teeth", f"{form.teeth}{', internal' if form.internal else ''}"
    if units.inch:
        yield "Normal diametral pitch", f"{INCH / form.module:.7g} per in"
    yield "Normal module", f"{form.module:.7g} mm"
    yield "Normal pressure angle", f"{math.degrees(form.pressure_angle):.6g}°"
    yield "Helix angle", f"{abs(math.degrees(form.helix_angle)):.6g}°"
    if form.herringbone:
        yield "Hand", f"herringbone; the front half is {sizes['hand']}"
        yield "Gap between the halves", units(form.gap)
    else:
        yield "Hand", sizes["hand"] or "none (spur)"
    yield "Profile shift", f"{form.profile_shift:.6g} × module"
    yield "Addendum, dedendum, unshifted", f"{form.addendum:.4g}, {form.dedendum:.4g} × module"
    yield "Tool tip radius", f"{form.tool_tip_radius:g} × module"
    if cutter := form.cutter:
        yield "Cutter", f"{cutter.teeth} teeth, shift {cutter.profile_shift:zg}"
    yield "Reference diameter", units(sizes["pitch_diameter_mm"])
    yield "Tip diameter", units(sizes["tip_diameter_mm"])
    yield "Root diameter", units(sizes["root_diameter_mm"])
    yield "Face width", units(sizes["face_width_mm"])


def _modification_rows(units: Units, gear: Gear) -> Iterator[Row]:
    """Each amount comes off both flanks, along the transverse line of action."""
    removed = gear.form.modifications
    if removed.lead_correction:
        face = "back" if removed.lead_correction > 0 else "front"
        amount = _microns(abs(removed.lead_correction))
        yield "Lead correction, both flanks", f"{amount} off at the {face} face"
    if removed.crowning:
        yield "Crowning, both flanks", f"{_microns(removed.crowning)} off at each face"
    if removed.tip_relief:
        length = units(removed.tip_relief_length)
        yield "Tip relief, linear", f"{_microns(removed.tip_relief)} over {length} of roll"


def _thickness_rows(units: Units, gear: Gear, sizes: Results, grade: int | None) -> Iterator[Row]:
    """With both limits, if the teeth are cut to the ISO class `grade`."""
    form = gear.form
    if teeth := sizes.get("span_teeth"):
        span = units(sizes["span_mm"])
        if grade:
            span += f" {units.between(*thickness.span_limits(form, grade, teeth))}"
        yield f"Span over {teeth} teeth", span
    elif "span_teeth" in sizes:
        yield "Span", "face too narrow"
    pin = sizes["pin_mm"]
    if not pin:
        yield "Normal tooth thickness", units(form.thickness * math.cos(form.helix_angle))
        return
    over_pins = units(sizes["over_pins_mm"])
    if grade:
        over_pins += f" {units.between(*thickness.over_pins_limits(form, grade, pin))}"
    way = "Between" if form.internal else "Over"
    yield f"{way} two Ø{units(pin)} {'balls' if form.helix_angle else 'pins'}", over_pins


def _accuracy_rows(gear: Gear, grade: int) -> Iterator[Row]:
    """What the rating takes for granted, whichever standard names the quality."""
    limits = accuracy.gear_tolerances(gear, grade)
    yield "ISO 1328-1 class", str(grade)
    yield "Single, total pitch deviation", f"{limits.single_pitch:g}, {limits.total_pitch:g} µm"
    yield "Profile slope, form deviation", f"{limits.profile_slope:g}, {limits.profile_form:g} µm"
    yield "Helix slope, form deviation", f"{limits.helix_slope:g}, {limits.helix_form:g} µm"
    yield "Flanks", f"Ra {accuracy.flank_roughness(grade):g} µm"


def _treatment_rows(units: Units, treatment: HeatTreatment) -> Iterator[Row]:
    yield "Steel", f"{treatment.steel}, or SAE {treatment.sae}"
    yield "Steel quality", f"ISO 6336-5 MQ; AGMA grade {treatment.agma_grade}"
    yield "Treatment", treatment.treatment
    min_core, max_core = treatment.core_hardness
    if not (treatment.surface_hardness and treatment.case_depth):
        yield "Hardness", f"{min_core:g} to {max_core:g} HB"
        return
    min_surface, max_surface = treatment.surface_hardness
    min_depth, max_depth = treatment.case_depth
    yield "Flanks and roots", f"{min_surface} to {max_surface} HRC"
    depths = f"{units.number(min_depth)} to {units(max_depth)}"
    yield f"Finished case depth, to {treatment.limit_hardness} HV", depths
    yield "Core", f"at least {min_core:g} HB"


def _microns(length: float) -> str:
    return f"{1e3 * length:.3g} µm"
