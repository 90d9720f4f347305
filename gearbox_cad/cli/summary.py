"""The short account of a design that the terminal shows."""

import math
from collections.abc import Iterator, Sequence

from gearbox_cad.catalog.rows import INCH
from gearbox_cad.design.check import check_kind
from gearbox_cad.export.display import Display, failures, lowest_margins
from gearbox_cad.export.results import Results

_METHODS = {"splash": "Splash oil", "forced": "FORCED OIL", "grease": "Grease, base oil"}
_COOLINGS = {"natural": "in still air", "fan": "UNDER A FAN", "cooler": "WITH AN OIL COOLER"}
_EQUIPMENT = ("fan", "oil_cooler", "oil_unit", "oil_riser")


def summary(results: Results) -> str:
    """The text for those `results`."""
    return "\n".join(_lines(results))


def alternatives_table(results: Results) -> str:
    """The text for the alternatives among `results`."""
    show = Display(results)
    rows = [["", "stages", "centre distances", "housing", "mass, about"]]
    for rank, other in enumerate(results["alternatives"], 1):
        stages = "; ".join(
            f"{_teeth(show, stage)}, face {show(stage['face_width_mm'], 'mm')}"
            for stage in other["stages"]
        )
        distances = show.sizes((stage["center_distance_mm"] for stage in other["stages"]), " + ")
        box = _box(show, other["housing_size_mm"])
        rows.append([str(rank), stages, distances, box, show(other["estimated_mass_kg"], "kg", 3)])
    return "\n".join(["The chosen design, then the runners-up", *_table(rows)])


def _lines(results: Results) -> Iterator[str]:
    show = Display(results)
    yield _heading(show, results)
    if results["stages"]:
        yield "\nGears"
    for number, stage in enumerate(results["stages"], 1):
        yield from _stage(show, number, stage)
    yield "\nShafts and bearings"
    yield from _table([_shaft(show, shaft) for shaft in results["shafts"]])
    if results["stages"]:
        yield "\nRunning"
        yield from _running(show, results)
    if bed := results["bed_needed_mm"]:
        sides = " x ".join(str(math.ceil(side)) for side in bed)
        yield f"\nThe printer's bed must hold {sides} mm."
    for remark in results["notices"]:
        yield f"\n{remark}."
    yield "\nLowest margins"
    yield from _checks(show, lowest_margins(results))
    yield from _verdict(show, results)


def _heading(show: Display, results: Results) -> str:
    name = "".join(letter for letter in results["name"] if letter.isprintable())
    first = results["shafts"][0]["speed_rpm"]
    if not results["stages"]:
        return f"{name}: line shaft at {show(first, 'rpm', 5)}"
    speeds = f"{show.number(first, '', 5)} to {show(results['shafts'][-1]['speed_rpm'], 'rpm', 5)}"
    size = f"housing {_box(show, results['housing_size_mm'])}, {show(results['mass_kg'], 'kg', 3)}"
    ratio = results["ratio"]
    proportion = f"{ratio:.4g}:1" if ratio >= 1 else f"1:{1 / ratio:.4g}"
    return f"{name}: ratio {proportion}, {speeds}, {size}"


def _box(show: Display, size: Sequence[float]) -> str:
    sides = (f"{side / INCH:.1f}" if show.inch else f"{side:.0f}" for side in size)
    return f"{' x '.join(sides)} {show.unit('mm')}"


def _teeth(show: Display, stage: Results) -> str:
    module = stage["module_mm"]
    size = f"pitch {INCH / module:.4g}" if show.inch else f"module {module:g}"
    planets = f", {stage['planets']} planets" if "planets" in stage else ""
    return f"{'/'.join(map(str, stage['teeth']))} teeth{planets}, {size}"


def _stage(show: Display, number: int, stage: Results) -> Iterator[str]:
    kind = "spur"
    if helix := stage["helix_angle_deg"]:
        kind = f"{'herringbone' if stage['herringbone'] else 'helical'} {helix:.4g} deg"
    face = show(min(gear["face_width_mm"] for gear in stage["gears"]), "mm")
    distance = show(stage["center_distance_mm"], "mm")
    yield f"  stage {number}  {_teeth(show, stage)}, {kind}, face {face}, centres {distance}"
    if bearing := stage.get("planet_bearing"):
        made_of = "; ".join(f"{gear['role']} {gear['material']}" for gear in stage["gears"])
        yield f"           {made_of}"
        yield f"           each planet on {bearing['rows']} x {bearing['designation']}"
        return
    pinion, wheel = stage["gears"]
    mounting = "" if pinion["bore_mm"] else ", cut on its shaft"
    yield f"           pinion {pinion['material']}{mounting}; wheel {wheel['material']}"


def _shaft(show: Display, shaft: Results) -> list[str]:
    diameters = [step["diameter_mm"] for step in shaft["steps"]]
    return [
        shaft["name"],
        show(shaft["speed_rpm"], "rpm"),
        show(shaft["torque_Nm"], "N*m"),
        show.sizes(sorted({min(diameters), max(diameters)}), " to "),
        " and ".join(dict.fromkeys(bearing["designation"] for bearing in shaft["bearings"])),
    ]


def _running(show: Display, results: Results) -> Iterator[str]:
    powers = f"{_power(results['input_power_W'])} in, {_power(results['output_power_W'])} out"
    yield f"  Efficiency {100 * results['efficiency']:.1f}%: {powers}"
    if backlash := results.get("backlash_arcmin"):
        inertia = f"{results['input_inertia_kg_mm2']:.3g} kg·mm²"
        yield f"  Backlash {backlash:.3g} arcmin at the output; inertia {inertia} at the input"
    used = results["lubrication"]
    warmth = f"about {used['oil_temperature_C']:.0f} °C {_COOLINGS[used['cooling']]}"
    yield f"  {_METHODS[used['method']]} {used['oil']}, at {warmth} (an estimate)"
    for supply in results["supplies"]:
        if supply["name"] in _EQUIPMENT:
            yield f"  It needs this {supply['name'].replace('_', ' ')}: {supply['designation']}"
    for end in results["permissible_loads"] if results["ok"] else ():
        loads = f"{show(end['radial_N'], 'N', 3)} from the side, or {show(end['axial_N'], 'N', 3)}"
        yield f"  The {end['side']} end of {end['shaft']} may take a further {loads} along it"


def _power(watts: float) -> str:
    return f"{watts / 1e3:.4g} kW" if watts >= 1e3 else f"{watts:.4g} W"


def _verdict(show: Display, results: Results) -> Iterator[str]:
    count = len(results["checks"])
    if failed := failures(results):
        yield f"\nFAILED: {len(failed)} of {count} checks"
        yield from _checks(show, failed)
        yield "\nWhat usually helps (the manual's page Checks explains each name in brackets)"
        for kind in map(check_kind, dict.fromkeys(check["name"] for check in failed)):
            yield f"  {kind.title} [{kind.name}]: {kind.remedy}"
    else:
        yield f"\nAll {count} checks pass."
    yield f"Not rated: {', '.join(results['not_rated_in_short'])}."


def _checks(show: Display, checks: list[Results]) -> Iterator[str]:
    rows = []
    for check in checks:
        value = show(check["value"], check["unit"])
        rows.append([check_kind(check["name"]).title, value, show.limit(check), show.place(check)])
    return _table(rows)


def _table(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        yield f"  {'  '.join(cells)}".rstrip()
