"""A quick estimate of a design's mass, from its dimensions."""

import math

from gearbox_cad.catalog.materials import STEEL_DENSITY
from gearbox_cad.design import Design, Gear

QUARTER_PI = 0.785  # near enough for an estimate
_BEARING_FILL = 0.7  # of a bearing's envelope is steel


def gear_mass(gear: Gear) -> float:
    """What `gear` adds to its shaft in kg, taken as solid to its pitch circle."""
    bore = gear.hub.bore if gear.hub else 2 * gear.form.root_radius
    volume = max(4 * gear.form.pitch_radius**2 - bore**2, 0) * gear.face_width
    if gear.hub:
        volume += max(gear.hub.diameter**2 - bore**2, 0) * (gear.hub.length - gear.face_width)
        if web := gear.web:
            volume -= (web.rim_bore**2 - gear.hub.diameter**2) * (gear.face_width - web.thickness)
            volume -= web.holes * web.hole_diameter**2 * web.thickness
    return math.pi / 4 * max(volume, 0) * gear.material.density


def estimated_mass(design: Design) -> float:
    """The mass of `design` in kg: gears, shafts, bearings and housing."""
    mass = sum(gear_mass(gear) for gear in design.gears)
    for shaft in (shaft for shaft in design.shafts if not shaft.of_motor):
        volume = sum(step.diameter**2 * step.length for step in shaft.steps)
        if shaft.hollow:
            volume -= shaft.hollow.bore**2 * (shaft.end - shaft.start)
        mass += QUARTER_PI * volume * shaft.material.density
        for bearing in (mount.bearing for mount in shaft.bearings):
            volume = _BEARING_FILL * (bearing.outside**2 - bearing.bore**2) * bearing.width
            mass += QUARTER_PI * volume * STEEL_DENSITY
    return mass + design.housing_kind.mass(design)
