"""Gearheads as the solver gives them, without CAD."""

import math
import re
import tomllib
from dataclasses import replace
from functools import cache

import pytest
from pytest import approx
from support import ASSEMBLIES, command, document, failed, solved

import gearbox_cad
from gearbox_cad.batch.columns import column_of
from gearbox_cad.errors import InputError, NoDesignError
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.export.results import results_of
from gearbox_cad.machines.planetary.parts.blank import Blank, Stock, tube
from gearbox_cad.machines.planetary.results import output_backlash

PRINTED = {"make": {"process": "printed"}, "motor": {"frame": "NEMA 17"}}
FLAT_FROM_9_TO_24 = {"frame": "NEMA 17", "shaft_length": 24, "flat_length": 15}


def gearhead(torque, ratio, speed=1400, life=10000, duty=None, **tables):
    own = {
        "output_torque": f"{torque} N*m",
        "input_speed": speed,
        "ratio": ratio,
        "life": f"{life} h",
    }
    return {"machine": "planetary", "duty": own | (duty or {}), **tables}


@cache
def example(name):
    return solved(ASSEMBLIES / f"{name}.toml")


def saved(name):
    return tomllib.loads(design_toml(example(name)[0]))


@pytest.mark.parametrize(
    ("torque", "ratio", "bonfiglioli"), [(50, 5, 4.0), (170, 25, 8.5), (700, 25, 21)]
)
def test_a_ground_gearhead_weighs_about_as_much_as_bonfigliolis_mp(torque, ratio, bonfiglioli):
    source = gearhead(torque, ratio, 3000, duty={"reliability": 0.9}, gears={"finish": "ground"})
    results = results_of(*solved(source))
    assert results["ok"] and results["mass_kg"] <= 1.25 * bonfiglioli


def test_printed_gearheads_are_small():
    design, rating = solved(gearhead(1, 5, 600, 200, **PRINTED))
    assert rating.ok and design.housing.diameter <= 80
    design, rating = example("planetary-printed")
    assert rating.ok and math.prod(design.housing.size) <= 1.9e6


@pytest.mark.parametrize("name", ["planetary", "planetary-printed"])
def test_a_saved_design_comes_back(name):
    design, rating = example(name)
    again = gearbox_cad.solve(saved(name))
    assert rating.ok and again == design and design_toml(again) == design_toml(design)


def test_stated_teeth_are_kept_and_reported():
    source = gearhead(40, 1 + 67 / 17, stage=[{"teeth": [17, 25, 67], "planets": 3}])
    results = results_of(*solved(source))
    stage = results["stages"][0]
    assert results["ok"] and (stage["teeth"], stage["planets"]) == ([17, 25, 67], 3)
    assert results["ratio"] == approx(1 + 67 / 17)
    assert stage["torques_Nm"] == approx({"sun": 40 * 17 / 84, "carrier": 40, "ring": 40 * 67 / 84})


def test_the_counts_that_are_offered_can_be_assembled():
    with pytest.raises(InputError, match="85 teeth do not divide by 3") as error:
        gearbox_cad.load(gearhead(40, 5, stage=[{"teeth": [17, 25, 68], "planets": 3}]))
    offered = re.findall(r"teeth = \[(\d+), (\d+), (\d+)\] with 3", str(error.value))
    assert len(offered) == 3
    for sun, planet, ring in (map(int, own) for own in offered):
        assert (sun + ring) % 3 == 0 and 0 <= ring - sun - 2 * planet <= 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"stage": [{"teeth": [12, 48, 108], "planets": 5}]}, "run into each other"),
        ({"stage": [{"teeth": [18, 40, 72]}]}, "has about 98 teeth"),
        ({"stage": [{"teeth": [18, 72]}]}, "the sun's, the planets' and the ring's"),
        ({"duty": {"power": "1 kW", "input_speed": 1000, "ratio": 2}}, "from 3 to 500"),
        ({"housing": {"kind": "box"}}, "housing is round"),
        ({"lubrication": {"method": "forced"}}, "no oil jets"),
        (PRINTED | {"motor": {"frame": "IEC 80 B5"}}, "M10 screws need inserts.*B14"),
        ({"gearhead": {"body": {"diamter": 80}}}, "Did you mean diameter"),
    ],
)
def test_a_file_that_makes_no_gearhead_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        gearbox_cad.load(gearhead(40, 5) | changes)


def test_a_duty_that_nothing_meets_is_given_its_reason():
    with pytest.raises(NoDesignError, match="housing"):
        gearbox_cad.solve(gearhead(300, 5, 300, housing={"max_size": [50, "any", 50]}))


@pytest.mark.parametrize(
    ("path", "value", "check"),
    [
        (("stage", 1, "joint", "across_flats"), 5, "gearhead part strength"),
        (("stage", 1, "joint", "length"), 1.6, "joint holding"),
        (("stage", 1, "carrier", "diameter"), 200, "carrier through the ring"),
        (("stage", 1, "carrier", "front_cheek"), 0.8, "carrier wind-up"),
        (("stage", 1, "bearing"), "K 4x7x7 TN", "bearing life"),
        (("stage", 1, "load_sharing"), 3, "tooth bending"),
        (("gearhead", "body", "mount_thread"), "M3", "joint holding at peak"),
        (("shaft", 0, "load", 0, "force"), "9 kN", "bearing life"),
        (("duty", "peak_factor"), 12, "tooth yield at peak"),
    ],
)
def test_a_weakened_part_fails_its_check(path, value, check):
    source = saved("planetary")
    table = source
    for key in path[:-1]:
        table = table[key]
    table[path[-1]] = value
    assert check in failed(solved(source)[1])


def test_the_permissible_side_load_is_at_the_limit():
    design, rating = example("planetary")
    (end,) = results_of(design, rating)["permissible_loads"]
    for share, passes in ((0.98, True), (1.1, False)):
        source = saved("planetary")
        source["shaft"][0]["load"].append(
            {"kind": "force", "force": f"{share * end['radial_N']} N"}
        )
        assert solved(source)[1].ok == passes


def test_a_light_spectrum_raises_the_safety():
    source = saved("planetary")
    source["duty"]["spectrum"] = [
        {"load": "100 %", "time": "1 %"},
        {"load": "30 %", "time": "99 %"},
    ]
    light = solved(source)[1]
    steady = example("planetary")[1]
    assert light.meshes[1].safeties(0)[1] > steady.meshes[1].safeties(0)[1]
    assert light.carriers[1].bearing.life > 10 * steady.carriers[1].bearing.life


def test_it_says_when_the_motor_would_break_it():
    results = results_of(*solved(gearhead(1, 100, 300, 200, **PRINTED)))
    assert any("0.45 N·m would break the gearbox" in notice for notice in results["notices"])


def test_stages_with_the_same_teeth_share_a_ring():
    stage = {"teeth": [18, 26, 72], "planets": 3, "module": 1}
    design, rating = solved(gearhead(40, 25, 500, stage=[stage, stage]))
    assert rating.ok and [ring.name for ring in design.rings] == ["stage1_2_ring"]


def test_the_backlash_of_one_stage_is_that_of_a_planet_between_two_racks():
    design = gearbox_cad.solve(
        gearhead(40, 5, stage=[{"backlash": 0.1, "joint": {"clearance": 0}}])
    )
    radius = design.sets[0].gears.center_distance
    assert output_backlash(design) == approx(60 * math.degrees(0.1 / radius))


def test_the_mass_and_inertia_of_a_tube():
    part = Blank("tube", "spacer", Stock("", 1.0), tube(10, 30, 7))
    assert part.moment(0) == approx(math.pi * (15**2 - 5**2) * 7)
    assert part.moment(2) == approx(math.pi / 2 * (15**4 - 5**4) * 7)
    assert replace(part, profile=tube(0, 30, 7)).moment(0) == approx(math.pi * 15**2 * 7)


def test_alternatives_differ_and_pass():
    spec = gearbox_cad.load(document("planetary-printed"))
    designs = spec.machine_kind.solve(spec, 3)
    assert len(set(designs)) == 4 and all(gearbox_cad.rate(own).ok for own in designs)


def test_a_table_of_duties_can_name_a_gearheads_keys():
    assert column_of("stage2.planets").key == ("stage", 1, "planets")
    assert column_of("motor.frame").key == ("motor", "frame")


@pytest.mark.parametrize("flags", [["--planetary"], ["--planetary", "--printed"], ["--printed"]])
def test_each_starter_solves(flags, tmp_path):
    assert command("init", tmp_path / "new.toml", *flags).returncode == 0
    design, rating = solved(tmp_path / "new.toml")
    assert rating.ok and design.spec.make.printed == ("--printed" in flags)
    assert (design.spec.machine == "planetary") == ("--planetary" in flags)


def test_remarks_name_only_stages_that_it_has():
    remarks = " ".join(results_of(*example("planetary"))["remarks"])
    assert "oil film of stage 2" in remarks and "stage 3" not in remarks


def test_a_small_pressure_angle_gets_a_sun_with_teeth_enough():
    file = gearhead(0.622, 20.58, 155, life=200, duty={"speed_tolerance": "0.3 %"}, **PRINTED)
    gears = {"pressure_angle": 14.5, "stages": 2}
    design, rating = solved(file | {"gears": gears, "search": {"objective": "size"}})
    assert not failed(rating)
    for stage in design.sets:
        for form in stage.gears.forms[:2]:  # neither is undercut by a rack of addendum 1
            assert form.profile_shift >= 1 - form.teeth * math.sin(math.radians(14.5)) ** 2 / 2


@pytest.mark.parametrize(("position", "to_an_end"), [(12, 12 - 9), (9, 0), (23, 1), (30, -6)])
def test_a_couplings_set_screw_must_lie_on_the_motors_flat(position, to_an_end):
    design, _ = solved(
        gearhead(0.2, 5, 100, life=50, make=PRINTED["make"], motor=FLAT_FROM_9_TO_24)
    )
    moved = design.adapter.model_copy(update={"set_screw_position": position})
    checks = gearbox_cad.rate(replace(design, adapter=moved)).checks
    (check,) = (own for own in checks if own.name == "coupling's set screw on the shaft")
    assert check.value == approx(to_an_end)
    assert check.passed == (position == 12)


def test_a_coupling_over_a_keyed_motors_screws_fails():
    file = gearhead(0.2, 5, 100, life=50, make=PRINTED["make"], motor={"frame": "IEC 56 B14"})
    design, _ = solved(file)
    wider = design.adapter.model_copy(update={"coupling_diameter": 56})
    checks = gearbox_cad.rate(replace(design, adapter=wider)).checks
    (check,) = (own for own in checks if own.name == "coupling clear of the motor's screws")
    assert check.value == approx((65 - 8.5 - 56) / 2)  # its bolt circle, and the head of an M5
    assert not check.passed
