"""The `[motor]` table, the listed frames, and the envelope."""

import math
from dataclasses import replace

import pytest

import gearbox_cad
from gearbox_cad.catalog.bearings import metric_bearings, small_bearings
from gearbox_cad.catalog.motors import motors
from gearbox_cad.catalog.tables import table
from gearbox_cad.errors import InputError
from gearbox_cad.rating.motors import motor_weight, stall_notices
from gearbox_cad.spec.motor import MotorSpec
from gearbox_cad.spec.reader import validated

OWN = {"shaft_diameter": 8, "shaft_length": 25, "pilot_diameter": 30, "bolt_circle": 46}


def motor_of(**keys):
    return validated(MotorSpec, keys).motor


def test_a_nema_17_has_its_holes_on_a_31_mm_square():
    places = motor_of(frame="nema17").bolt_places
    assert [abs(value) for place in places for value in place] == pytest.approx(
        [15.5] * 8, abs=1e-3
    )


def test_the_iec_keys_are_those_of_din_6885():
    for row in table("motors_iec"):
        motor = motors()[f"IEC {row['frame']} B5"]
        assert motor.key.width == float(row["key_width_mm"])
        under_key = motor.shaft_diameter - motor.key.shaft_depth
        assert under_key == pytest.approx(float(row["under_key_mm"]))


@pytest.mark.parametrize("frame", motors())
def test_a_saved_motor_comes_back(frame):
    saved = MotorSpec.of(motors()[frame]).model_dump(exclude_none=True)
    assert motor_of(**saved) == motors()[frame]


def test_a_thicker_shaft_keeps_the_depth_of_its_flat():
    assert motor_of(frame="NEMA 17", shaft_diameter=8).flat == 7.5


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"frame": "NEMA 18"}, "not listed"),
        ({"frame": "IEC 90"}, '"IEC 90 B5" or "IEC 90 B14"'),
        (OWN, "add thread"),
        (OWN | {"thread": "M4", "bolt_circle": 31}, "diagonal"),
        ({"frame": "NEMA 17", "flat": 0.5}, "across the flat"),
    ],
)
def test_an_impossible_motor_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        motor_of(**keys)


def test_a_machine_without_a_flange_refuses_a_motor():
    duty = {"power": "100 W", "input_speed": 1450, "ratio": 3}
    with pytest.raises(InputError, match="no flange for a motor"):
        gearbox_cad.load({"duty": duty, "motor": {"frame": "NEMA 17"}})


def test_a_stall_torque_above_the_peak_is_pointed_out():
    design = gearbox_cad.solve("assemblies/as-drawn/compressor.toml")
    running = design.spec.duty.input_torque(design.ratio)

    def notice(times, capacity=None):
        motor = replace(motors()["NEMA 17"], stall_torque=times * running)
        return " ".join(stall_notices(replace(design, motor=motor), capacity))

    assert notice(1.0) == ""
    assert "may break" in notice(10)
    assert "would break" in notice(10, capacity=9 * running)
    assert "is less than" in notice(0.5)


def test_the_envelope_has_the_volume_of_its_dimensions():
    from gearbox_cad.parts.motors import motor_solid

    flat_angle = 2 * math.acos(2 / 2.5)
    flat = 2.5**2 / 2 * (flat_angle - math.sin(flat_angle)) * 20
    round_parts = math.pi / 4 * (22**2 * 2 + 5**2 * 22 - 4 * 3**2 * 4)
    volume = motor_solid(motors()["NEMA 17"]).Volume()
    assert volume == pytest.approx(42.3**2 * 48 + round_parts - flat)
    for frame in ("NEMA 23", "IEC 71 B14", "IEC 200 B5"):
        assert motor_solid(motors()[frame]).isValid()


def test_small_bearings_are_apart_from_the_usual_range():
    shielded = next(row for row in small_bearings() if row.designation == "688").closed("shielded")
    assert (shielded.bore, shielded.outside, shielded.width) == (8, 16, 5)
    assert "688" not in [row.designation for row in metric_bearings()]


# StepperOnline's 17HS08-1004S and 23HS22-2804S, and the 17HS4401: face and length in mm, and kg.
@pytest.mark.parametrize(
    ("face", "length", "mass"), [(42.3, 20.5, 0.14), (57.3, 56, 0.7), (42.3, 40, 0.3)]
)
def test_a_steppers_weight_is_estimated_on_the_heavy_side(face, length, mass):
    motor = replace(motors()["NEMA 17"], flange_size=face, body_length=length)
    assert 1 <= motor_weight(motor) / (9.81 * mass) < 1.25
