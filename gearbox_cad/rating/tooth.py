"""The transverse profile of one tooth: an involute flank, and the root that a round-tipped rack cuts.

A profile point is a radius and its angle from the tooth's centre line. The involute is followed by its roll angle.
The root fillet is followed by the angle on the tool's round, from 0 at the tool's tip to 90° - α at its flank.
The round is a circle in the normal section, so a helical gear is cut by an ellipse in the transverse one.
"""

import math
from functools import lru_cache

from gearbox_cad.design import ToothForm
from gearbox_cad.errors import InputError
from gearbox_cad.rating.numeric import root

_LEAST_LAND = 0.001  # modules: a narrower tip or root land would be a sliver face


def involute(angle: float) -> float:
    return math.tan(angle) - angle


def inverse_involute(value: float) -> float:
    angle = min((3 * value) ** (1 / 3), 1.4)
    for _ in range(30):
        step = (involute(angle) - value) / math.tan(angle) ** 2
        angle -= step
        if abs(step) < 1e-14:
            break
    return angle


def roll_at(form: ToothForm, radius: float) -> float:
    """The involute's roll angle at a radius; zero inside the base circle."""
    return math.sqrt(max((radius / form.base_radius) ** 2 - 1, 0))


def flank_point(form: ToothForm, roll: float) -> tuple[float, float]:
    at_base = form.thickness / (2 * form.pitch_radius) + involute(form.transverse_pressure_angle)
    return form.base_radius * math.hypot(1, roll), at_base - roll + math.atan(roll)


def fillet_point(form: ToothForm, angle: float) -> tuple[float, float]:
    """The point that the tool's round cuts when its normal there passes through the pitch point."""
    cos_helix, radius, round_radius = math.cos(form.helix_angle), form.pitch_radius, form.tool_tip_radius * form.module
    depth = radius - form.root_radius - round_radius * (1 - math.cos(angle))
    across = (_tool_half_land(form) + round_radius * math.sin(angle)) / cos_helix
    lead = depth * math.tan(angle) * cos_helix
    from_gap_center = (across - lead) / radius + math.atan2(lead, radius - depth)
    return math.hypot(radius - depth, lead), math.pi / form.teeth - from_gap_center


def _tool_half_land(form: ToothForm) -> float:
    """Half the flat on the tool's tip, in the normal section."""
    alpha, round_radius = form.pressure_angle, form.tool_tip_radius * form.module
    half_gap = (math.pi * form.transverse_module - form.thickness) / 2 * math.cos(form.helix_angle)
    center_depth = form.pitch_radius - form.root_radius - round_radius
    return half_gap - center_depth * math.tan(alpha) - round_radius / math.cos(alpha)


def largest_tool_tip_radius(pressure_angle: float, dedendum: float = 1.25) -> float:
    """In modules: the round that leaves the tool just a land (ISO 53)."""
    half_land = math.pi / 4 - dedendum * math.tan(pressure_angle) - _LEAST_LAND
    return half_land * math.cos(pressure_angle) / (1 - math.sin(pressure_angle))


def usual_tool_tip_radius(pressure_angle: float) -> float:
    """0.38 (ISO 53 profile A), or less where that would not fit the tool or would rise above the clearance."""
    limit = min(0.38, 0.2501 / (1 - math.sin(pressure_angle)), largest_tool_tip_radius(pressure_angle))
    return math.floor(limit * 100 + 1e-9) / 100


def least_shift(form: ToothForm) -> float:
    """The least profile shift without undercut: the tool's straight flank just reaches the base circle."""
    straight_depth = form.dedendum - form.tool_tip_radius * (1 - math.sin(form.pressure_angle))
    return straight_depth - form.pitch_radius / form.module * math.sin(form.transverse_pressure_angle) ** 2


def is_undercut(form: ToothForm) -> bool:
    return form.profile_shift < least_shift(form) - 1e-9


@lru_cache(maxsize=512)
def fillet_end(form: ToothForm) -> tuple[float, float]:
    """Where the fillet meets the flank: the angle on the tool's round, and the involute's roll angle.

    They meet at a tangent, unless the gear is undercut: then the fillet crosses the involute.
    """
    last = math.pi / 2 - form.pressure_angle
    if not is_undercut(form):
        spare = (form.profile_shift - least_shift(form)) * form.module
        return last, max(spare, 0) / math.sin(form.transverse_pressure_angle) / form.base_radius

    def outside_the_flank(angle: float) -> float:
        radius, half_angle = fillet_point(form, angle)
        return half_angle - flank_point(form, roll_at(form, radius))[1] if radius > form.base_radius else -1

    angle = root(outside_the_flank, 0, last)
    return angle, roll_at(form, fillet_point(form, angle)[0])


def tip_thickness(form: ToothForm) -> float:
    """The normal arc thickness at the tip; negative if the flanks cross below it."""
    radius, half_angle = flank_point(form, roll_at(form, form.tip_radius))
    return 2 * radius * half_angle * math.cos(math.atan(form.twist * radius))


def require_cuttable(form: ToothForm) -> None:
    """Raises `InputError` unless the rack leaves a whole tooth with a flank and a tip."""
    teeth = f"{form.teeth} teeth with profile_shift = {form.profile_shift:g}"
    most = largest_tool_tip_radius(form.pressure_angle, form.dedendum)
    if form.tool_tip_radius > most:
        raise InputError(
            f"tool_tip_radius = {form.tool_tip_radius:g} does not fit on the tool at this pressure angle. "
            f"Use at most {math.floor(most * 1000) / 1000:g}."
        )
    if tip_thickness(form) < 2 * _LEAST_LAND * form.module:
        raise InputError(f"{teeth} come to a point below the tip. Use less shift, less backlash or more teeth.")
    end, roll = fillet_end(form)
    neck = min(fillet_point(form, end * step / 24)[1] for step in range(25)) if is_undercut(form) else 1.0
    if neck * form.root_radius < 0.05 * form.module or roll > roll_at(form, form.tip_radius) - 0.02:
        raise InputError(f"{teeth} are cut away by the tool. Use more shift or more teeth.")


def span_teeth(form: ToothForm, in_one_plane: bool = False) -> int:
    """The number of teeth to measure over so that the anvils touch near the middle of the flank (ISO 21771).

    A micrometer lies across the helix. `in_one_plane` is for a measurement on a transverse section.
    """
    roll = roll_at(form, form.pitch_radius + form.profile_shift * form.module)
    wanted = roll / (1 if in_one_plane else math.cos(base_helix_angle(form)) ** 2) - flank_point(form, 0)[1]
    return max(round(wanted * form.teeth / math.pi + 1), 2)


def span(form: ToothForm, teeth: int) -> float:
    """The base tangent length over that many teeth, backlash included (ISO 21771)."""
    arc = (teeth - 1) * math.pi / form.teeth + flank_point(form, 0)[1]
    return 2 * form.base_radius * arc * math.cos(base_helix_angle(form))


def over_pins(form: ToothForm, pin: float) -> float:
    """The dimension over two pins, or two balls in one transverse plane of a helical gear (ISO 21771)."""
    pin_angle = pin / (2 * form.base_radius * math.cos(base_helix_angle(form)))
    at_pin = inverse_involute(flank_point(form, 0)[1] + pin_angle - math.pi / form.teeth)
    across = math.cos(math.pi / (2 * form.teeth)) if form.teeth % 2 else 1.0
    return 2 * form.base_radius / math.cos(at_pin) * across + pin


def measuring_pin(form: ToothForm, step: float) -> float:
    """The usual pin of 1.728 modules, or a larger one if the anvils would rest on the tips; in whole steps."""
    pins = [round((1.728 + n / 10) * form.module / step) * step for n in range(20)]
    return next((pin for pin in pins if over_pins(form, pin) > 2 * form.tip_radius + form.module / 50), pins[-1])


def base_helix_angle(form: ToothForm) -> float:
    return math.atan(abs(form.twist) * form.base_radius)
