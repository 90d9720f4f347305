"""A stated size that leaves a gearhead's part short of what it holds fails a named check."""

import math
import tomllib
from functools import cache

import pytest
from pytest import approx
from support import failed

import gearbox_cad
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.export.results import results_of
from gearbox_cad.machines.planetary.rating.carrier import post_of

FILES = {
    "machined": {
        "duty": {"output_torque": "15 N*m", "input_speed": 1000, "ratio": 5, "life": "5000 h"},
        "motor": {"frame": "IEC 63 B14"},
    },
    "with a shaft": {
        "duty": {"output_torque": "15 N*m", "input_speed": 1000, "ratio": 5, "life": "5000 h"},
    },
    "flange motor": {
        "duty": {"output_torque": "15 N*m", "input_speed": 1000, "ratio": 5, "life": "5000 h"},
        "motor": {"frame": "IEC 63 B5"},
    },
    "printed": {
        "duty": {"output_torque": "0.5 N*m", "input_speed": 200, "ratio": 5, "life": "100 h"},
        "motor": {"frame": "NEMA 17"},
        "make": {"process": "printed"},
    },
}


@cache
def solved(kind):
    return gearbox_cad.solve({"machine": "planetary", **FILES[kind]})


def edited(kind, table, **sizes):
    file = tomllib.loads(design_toml(solved(kind)))
    tables = file["stage"][0] if table == "carrier" else file["gearhead"]
    tables[table] |= {key: f"{size} mm" for key, size in sizes.items()}
    return gearbox_cad.solve(file)


def rated(kind, table, **sizes):
    return gearbox_cad.rate(edited(kind, table, **sizes))


def failure(rating, name, where=""):
    (check,) = (own for own in rating.failures if (own.name, own.where) == (name, where))
    return check


@pytest.mark.parametrize(
    ("table", "key", "where"),
    [
        ("body", "screw_length", "ring screws"),
        ("adapter", "screw_length", "motor screws"),
        ("adapter", "set_screw_length", "set screw"),
        ("flange", "screw_length", "flange screws"),
        ("carrier", "pin_length", "planets' screws"),
    ],
)
def test_a_screw_that_is_cut_short_loses_as_much_of_its_thread(table, key, where):
    design = solved("printed")
    checks = gearbox_cad.rate(design).checks
    (sound,) = (own for own in checks if (own.name, own.where) == ("thread engaged", where))
    length = getattr(getattr(design.sets[0] if table == "carrier" else design, table), key)
    rating = rated("printed", table, **{key: length - sound.value + 1})
    assert failure(rating, "thread engaged", where).value == approx(1)


def test_a_pin_that_stops_before_the_back_cheek_fails_there():
    stage = solved("machined").sets[0]
    rating = rated("machined", "carrier", pin_length=stage.carrier.front_cheek + stage.span)
    assert failure(rating, "gearhead part strength", "pin holes").value < 0.1


def test_mounting_holes_must_lie_in_the_flange():
    body = solved("machined").body
    rating = rated("machined", "body", mount_circle=body.flange_diameter)
    check = failure(rating, "gearhead wall", "outside the mounting holes")
    assert check.value == approx(-body.mount_thread / 2)


@pytest.mark.parametrize(
    ("table", "sizes", "name"),
    [
        ("body", {"flange_thickness": 3.8}, "within the flange"),
        ("body", {"screw_hole": 7.5}, "hole under the head"),
        ("output", {"shoulder": 5.6}, "least bearing shoulder"),
    ],
)
def test_a_seat_that_is_too_small_fails(table, sizes, name):
    assert name in failed(rated("machined", table, **sizes))


@pytest.mark.parametrize("kind", FILES)
@pytest.mark.parametrize(
    ("size", "diameter", "name"),
    [
        ("shoulder", lambda bearing: bearing.bore - 0.1, "least bearing shoulder"),
        ("shoulder", lambda bearing: bearing.bore, "least bearing shoulder"),
        ("shoulder", lambda bearing: bearing.outside, "largest bearing shoulder"),
        ("ridge", lambda bearing: bearing.outside, "largest bore of the ridge"),
        ("ridge", lambda bearing: bearing.shoulder_min, "least bore of the ridge"),
    ],
)
def test_shaft_and_housing_each_bear_on_their_own_ring(kind, size, diameter, name):
    stated = diameter(solved(kind).output.bearing)
    check = failure(rated(kind, "output", **{size: stated}), name, "output")
    assert check.value == approx(stated)


def test_a_printed_ridge_stays_on_the_outer_ring_of_a_very_thin_bearing():
    file = {"machine": "planetary", **FILES["printed"], "gearhead": {"output": {"bearing": "6705"}}}
    design = gearbox_cad.solve(file)
    assert 28.5 < design.output.sizes.ridge < 32  # outside the balls' centres: it is 25 by 32 mm
    assert not {name for name in failed(gearbox_cad.rate(design)) if "ridge" in name}


@pytest.mark.parametrize(
    ("kind", "table", "size", "where", "change"),
    [
        ("machined", "body", "screw_circle", "inside the ring screws", -35),
        ("machined", "body", "screw_circle", "outside the ring screws", 20),
        ("machined", "body", "diameter", "outside the ring screws", -30),
        ("machined", "adapter", "flange_diameter", "outside the motor's screws", -20),
        ("with a shaft", "input", "nose", "round the input bearings", -10),
        ("printed", "output", "nose", "round the output bearings", -10),
        ("printed", "flange", "screw_circle", "outside the flange's screws", 10),
        ("printed", "flange", "bolt_circle", "outside the load's screws", 10),
    ],
)
def test_a_wall_loses_half_of_a_change_in_diameter(kind, table, size, where, change):
    design = solved(kind)
    (before,) = (own.value for own in gearbox_cad.rate(design).checks if own.where == where)
    sizes = getattr(design, table)
    stated = getattr(getattr(sizes, "sizes", sizes), size) + change
    check = failure(rated(kind, table, **{size: stated}), "gearhead wall", where)
    assert check.value == approx(before - abs(change) / 2)


@pytest.mark.parametrize(
    ("kind", "table", "size", "where"),
    [
        ("with a shaft", "body", "input_flange", "ring screws"),
        ("flange motor", "adapter", "flange_thickness", "motor screws"),
    ],
)
def test_a_thread_needs_a_flange_to_lie_in(kind, table, size, where):
    assert failure(rated(kind, table, **{size: 3}), "within the flange", where).limit == 3


def test_a_motors_screw_must_not_reach_the_bottom_of_the_adapters_hole():
    depth = solved("flange motor").adapter.screw_seat
    check = failure(rated("flange motor", "adapter", screw_length=80), "screws within their holes")
    assert check.limit == depth


def test_a_post_ends_where_the_windows_beside_it_meet():
    stages = [edited("machined", "carrier", post_bore=bore).sets[0] for bore in (1, 5)]
    assert post_of(stages[0]) == post_of(stages[1])


@pytest.mark.parametrize(("table", "where"), [("body", "ring screws"), ("adapter", "motor screws")])
def test_a_head_needs_material_under_it(table, where):
    check = failure(rated("machined", table, screw_seat=0.4), "seat under the head", where)
    thread = solved("machined").body.screw if table == "body" else 5  # IEC 60072-1, flange FT75
    assert (check.value, check.limit) == approx((0.4, thread / 2))


@pytest.mark.parametrize("table", ["body", "adapter"])
def test_a_short_screw_stated_alone_fails_and_its_design_opens_again(table):
    file = {"machine": "planetary", **FILES["machined"], "gearhead": {table: {"screw_length": 3}}}
    design = gearbox_cad.solve(file)
    assert "thread engaged" in failed(gearbox_cad.rate(design))
    assert gearbox_cad.solve(tomllib.loads(design_toml(design))) == design


def test_a_size_that_would_be_negative_is_named():
    body = {"flange_diameter": 2}
    with pytest.raises(gearbox_cad.InputError, match="no room for its mount_circle"):
        gearbox_cad.solve({"machine": "planetary", **FILES["machined"], "gearhead": {"body": body}})


def test_a_carrier_without_posts_fails_and_still_has_results():
    file = tomllib.loads(design_toml(solved("machined")))
    carrier = file["stage"][0]["carrier"]
    carrier["post_bore"] = f"{solved('machined').sets[0].carrier.diameter + 1} mm"
    design = gearbox_cad.solve(file)
    assert not results_of(design, gearbox_cad.rate(design))["ok"]


def test_teeth_without_backlash_jam_once_a_pin_is_off_its_place():
    stage = {"module": 1, "teeth": [21, 21, 63], "helix_angle": 0, "backlash": 0}
    duty = FILES["with a shaft"]["duty"] | {"ratio": 4}
    design = gearbox_cad.solve({"machine": "planetary", "duty": duty, "stage": [stage]})
    check = failure(gearbox_cad.rate(design), "least backlash", "stage 1 sun mesh")
    gears = design.sets[0].gears
    working = math.acos(21 * math.cos(math.radians(20)) / gears.center_distance)
    assert check.value == approx(-0.016 * math.tan(working))  # IT6 is 16 µm from 30 to 50 mm
