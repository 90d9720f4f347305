"""Standard keys and their keyseats. Sizes are in mm."""

import math

from gearbox_cad.catalog.keys import KeySize, key_lengths, standard_key
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.sizes import Sizes
from gearbox_cad.design import Keyseat, Shaft
from gearbox_cad.errors import NoDesignError
from gearbox_cad.rating.joints.keys import min_key_safety, rate_key
from gearbox_cad.sizing.materials import key_material
from gearbox_cad.sizing.shaft_outline import hub_fillet, seat_shortfall
from gearbox_cad.spec.model import Spec

_MAX_KEY_LENGTH = 2.5  # shaft diameters; the far end of a longer key carries nothing
_STUB_LENGTH = 1.1  # key widths
_BESIDE_KEYSEAT = 1.0  # mm


def key_for(spec: Spec, diameter: float) -> KeySize:
    """The standard key for a shaft of `diameter`: in the file's units, or else a metric one."""
    size = standard_key(diameter, spec.sizes.inch) or standard_key(diameter, inch=False)
    if size is None:
        raise NoDesignError(f"no standard key fits a shaft of {diameter:.4g} mm")
    return size


def key_margin(sizes: Sizes, bore: float) -> float:
    """In `sizes`, from a hub's face to its keyseat in that `bore`: clear of fillet and edge."""
    return max(seat_shortfall(sizes, bore), hub_fillet(sizes, bore)) + _BESIDE_KEYSEAT


def longest_keyseat(spec: Spec, diameter: float, position: float, space: float) -> Keyseat:
    """The longest useful key that fits `space` at `position`; in too little space, a stub."""
    size = key_for(spec, diameter)
    max_length = min(space, _MAX_KEY_LENGTH * diameter)
    lengths = [
        length for length in key_lengths(size.width, spec.sizes.inch) if length <= max_length
    ]
    length = max(lengths, default=tidy(_STUB_LENGTH * size.width))
    return Keyseat(tidy(position), length, size, key_material(spec))


def require_room_for_keys(shaft: Shaft) -> None:
    """Refuses a laid out `shaft` if even a stub of a key would run off its seat."""
    for keyseat in shaft.keyseats:
        start = keyseat.position - keyseat.length / 2
        end = keyseat.position + keyseat.length / 2
        is_on_shaft = shaft.start <= start and end <= shaft.end
        if not is_on_shaft or len(shaft.steps_between(start, end)) > 1:
            raise NoDesignError(f"{shaft.name} would have a hub too short for any key")


def hub_length_for_key(spec: Spec, bore: float, torque: float, seat_yield: float) -> float:
    """The shortest hub whose standard key carries a torque; infinite if no key does.

    Args:
        spec: The safety factor and the key's steel.
        bore: In mm.
        torque: With the load factor, in N·mm.
        seat_yield: The lower of the shaft's and the hub's yield strength, in MPa.
    """
    size = key_for(spec, bore)
    key = rate_key("", torque, bore, size, 0, key_material(spec).yield_strength, seat_yield)
    needed = min_key_safety(spec) * max(key.shear_length, key.crushing_length) + size.width
    standard = key_lengths(size.width, spec.sizes.inch)
    lengths = (length for length in standard if needed <= length <= _MAX_KEY_LENGTH * bore)
    return next(lengths, math.inf) + 2 * key_margin(spec.sizes, bore)
