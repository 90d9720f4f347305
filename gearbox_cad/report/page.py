"""`report.html`: one offline page. Every rated value on it is the rating's own."""

from functools import cache
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from gearbox_cad.assembly import Model
from gearbox_cad.design import Design
from gearbox_cad.design.check import check_kind
from gearbox_cad.export.display import Display, check_groups, failures, lowest_margins
from gearbox_cad.export.results import Results
from gearbox_cad.export.scene import Skins, hex_colour
from gearbox_cad.rating import Rating
from gearbox_cad.rating.duty import application_factor, load_factor
from gearbox_cad.report.calculations import lines_of, stage_lines
from gearbox_cad.report.contact import contact_plots
from gearbox_cad.report.diagrams import shaft_diagrams
from gearbox_cad.report.orbit import packed_view
from gearbox_cad.report.pictures import section_picture, teeth_picture
from gearbox_cad.spec.model import Spec

_TABLES = (
    "duty",
    "safety",
    "gears",
    "shafts",
    "bearings",
    "fits",
    "housing",
    "lubrication",
    "make",
    "search",
)
# The other keys of [housing] are its parts.
_HOUSING_SETTINGS = {
    *("kind", "max_size", "wall", "clearance", "inside", "outside"),
    *("material", "fasteners", "mounting"),
}


class Setting(NamedTuple):
    """A key of the design file that is in force, such as "duty.life", and its value as text."""

    key: str
    value: str
    is_default: bool


class ModelPictures(NamedTuple):
    """The `section` through the shafts, and what the 3D `view` needs. Neither shows a check."""

    section: Markup
    view: dict[str, str]


def model_pictures(model: Model, skins: Skins) -> ModelPictures:
    """The pictures of `model`, from the `skins` of its parts."""
    show = Display({"units": model.design.spec.units})
    return ModelPictures(section_picture(model, skins, show), packed_view(model, skins))


@cache
def page_template() -> jinja2.Template:
    """The page's template. Those that it includes are compiled with it."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("gearbox_cad.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    names = (name for name in environment.list_templates() if name.startswith("report"))
    compiled = {name: environment.get_template(name) for name in names}
    return compiled["report.html"]


def report_html(model: Model, pictures: ModelPictures, rating: Rating, results: Results) -> str:
    """The text of the page.

    Args:
        model: The solids, with their design.
        pictures: Those of the model.
        rating: That of the design.
        results: The content of `results.json`.
    """
    design = model.design
    show = Display(results)
    heat = rating.heat
    return page_template().render(
        r=results,
        show=show,
        kind_of=check_kind,
        failures=failures(results),
        margins=lowest_margins(results),
        groups=check_groups(results),
        settings=_settings(design.spec),
        section=pictures.section,
        colours={part.kind: hex_colour(part) for part in model.parts},
        view=pictures.view,
        stages=[_stage(design, rating, index, show) for index in range(len(design.stages))],
        chapters=design.spec.machine_kind.cad.report_chapters(design, rating, results),
        lines_of=lines_of,
        heat_lines=lines_of(heat.calculation(design.spec.duty.ambient), show) if heat else [],
        shafts=[_shaft(design, rating, index, show) for index in range(len(design.shafts))],
    )


def _stage(design: Design, rating: Rating, index: int, show: Display) -> dict[str, Any]:
    rated = rating.stages[index]
    working = stage_lines(design.stages[index], rated, show)
    if rating.heat and rating.heat.flanks[index]:
        working["Scuffing and oil film"] = lines_of(rating.heat.flanks[index], show)
    contact = rating.face_loads[index] if rating.face_loads else None
    if contact:
        working["Load across the face"] = lines_of(contact.calculation, show)
    return {
        "picture": teeth_picture(rated.mesh),
        "plots": contact_plots(contact, show) if contact else [],
        "working": working,
    }


def _shaft(design: Design, rating: Rating, index: int, show: Display) -> dict[str, Any]:
    shaft = design.shafts[index]
    rated = rating.shafts[index]
    safeties = [station.safety for station in rated.stations]
    return {
        "material": shaft.material,
        "diagrams": shaft_diagrams(design, index, rated, show),
        "weakest": safeties.index(min(safeties)) if safeties else None,
        "stations": [lines_of(station.calculation, show) for station in rated.stations],
        "bearings": [lines_of(bearing.calculation, show) for bearing in rated.bearings],
        "key_lines": [lines_of(key.calculation, show) for key in rated.keys],
    }


def _settings(spec: Spec) -> list[Setting]:
    """Each key in force, its value, and whether it is a default."""
    # Keys whose default follows another key.
    derived_defaults = {
        "safety.key": spec.safety.key_factor,
        "shafts.reliability": spec.duty.reliability,
        "shafts.load_factor": load_factor(spec),
        "bearings.application_factor": application_factor(spec),
        "bearings.reliability": None if spec.bearings.set_reliability else spec.duty.reliability,
    }
    unused = spec.machine_kind.unused_settings
    rows = []
    for table in _TABLES:
        if table in unused:
            continue
        section = getattr(spec, table)
        stated = section.model_dump(exclude_unset=True, by_alias=True)
        shown = _HOUSING_SETTINGS if table == "housing" else None
        for key, value in section.model_dump(include=shown, by_alias=True).items():
            name = f"{table}.{key}"
            text = _text(derived_defaults.get(name) if value is None else value)
            is_default = value is None or key not in stated
            if text and name not in unused:
                rows.append(Setting(name, text, is_default))
    return rows


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        stated = {symbol: item for symbol, item in value.items() if item is not None}
        return ", ".join(f"{symbol} = {_text(item)}" for symbol, item in stated.items())
    if isinstance(value, tuple | list):
        is_same_for_both = len(value) == 2 and value[0] == value[1]
        return _text(value[0]) if is_same_for_both else ", ".join(map(_text, value))
    return str(value)
