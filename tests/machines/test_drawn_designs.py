"""Designs whose sizes are stated: they are kept, and a fault in them fails the right check."""

import tomllib
from dataclasses import replace

import pytest
from support import SMALL_DUTY, document, failed, solved

import gearbox_cad
from gearbox_cad import InputError
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.rating.caveats import notices


@pytest.mark.parametrize("name", ["two-stage", "compressor", "helical", "fan-shaft"])
def test_a_drawn_design_rebuilds_from_its_file(name):
    design, rating = solved(document(f"as-drawn/{name}"))
    again, again_rating = solved(tomllib.loads(design_toml(design)))
    assert again == design
    assert again_rating.checks == rating.checks


def test_open_steels_are_made_as_strong_as_the_drawing_needs():
    file = document("as-drawn/two-stage")
    del (
        file["shafts"]["material"],
        file["gears"]["pinion_material"],
        file["gears"]["wheel_material"],
    )
    design, rating = solved(file)
    assert [shaft.material.name for shaft in design.shafts] == ["1045 HR", "1045 HR", "4140 QT"]
    assert design.stages[0].wheel.material.name.startswith("induction-hardened")
    assert not {"shaft fatigue", "tooth contact"} & failed(rating)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"keyseats": [{"position": -0.3, "length": 1}]}, "crosses a shoulder"),
        ({"keyseats": [{"position": 20, "length": 1}]}, "off the shaft"),
        (
            {"bearings": [{"position": 2}, {"position": 6}]},
            "no bearing on offer has a bore of 31.75",
        ),
    ],
)
def test_a_drawing_that_makes_no_sense_is_bad_input(change, words):
    file = document("as-drawn/fan-shaft")
    file["shaft"][0] |= change
    with pytest.raises(InputError, match=words):
        gearbox_cad.solve(file)


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        (lambda shaft: shaft["steps"][2].update(fillet="1 mm"), "fillet at bearing"),
        (lambda shaft: shaft["steps"][2].update(diameter="26 mm"), "least bearing shoulder"),
        (lambda shaft: shaft["steps"][2].update(diameter="42 mm"), "largest bearing shoulder"),
        (
            lambda shaft: shaft.update(grooves=[{"position": 7.2, "width": 0.04, "depth": 0.1}]),
            None,
        ),
        (
            lambda shaft: shaft.update(grooves=[{"position": 6.5, "width": 0.04, "depth": 0.07}]),
            "shaft fatigue",
        ),
        (
            lambda shaft: shaft["load"][0].update(thrust="-90 lbf", set_screw="#3"),
            "set screw holding",
        ),
        (lambda shaft: shaft["bearings"][0].update(designation="NU 1005"), "bearing thrust"),
        (lambda shaft: shaft["keyseats"][1].update(length=0.25), "key crushing"),
    ],
)
def test_a_fault_in_a_drawing_fails_the_right_check(edit, fault):
    file = document("as-drawn/fan-shaft")
    edit(file["shaft"][0])
    faults = failed(solved(file)[1])
    assert fault in faults if fault else not faults


def test_a_standard_groove_has_its_ring_and_is_rated_on_its_floor():
    file = document("as-drawn/two-stage")
    file["shaft"][0]["grooves"] = [{"position": -14}]
    design, rating = solved(file)
    assert design.shafts[0].grooves[0].ring.designation == "DIN 471 45 x 1.75"
    assert [
        station.site.diameter
        for station in rating.shafts[0].stations
        if station.site.name == "groove"
    ] == [42.5]
    assert gearbox_cad.solve(tomllib.loads(design_toml(design))) == design


@pytest.mark.parametrize(
    ("tables", "fault"),
    [
        ({"stage": [{"teeth": [20, 60], "module": 2, "backlash": 0.02}]}, "least backlash"),
        ({"fits": {"bearing_seat": "f6"}}, "loosest bearing seat"),
        ({"fits": {"housing_bore": "N7"}}, "tightest housing bore"),
        ({"fits": {"hub_seat": "e8"}}, "loosest hub"),
    ],
)
def test_a_design_must_work_at_the_limits_of_its_tolerances(tables, fault):
    file = {"duty": SMALL_DUTY, "stage": [{"teeth": [20, 60], "module": 2}]}
    assert failed(solved(file | tables)[1]) == {fault}


@pytest.mark.parametrize(("along", "over_roots"), [(-1, 0.0), (1, 0.0), (0, 2.0)])
def test_a_shaft_that_leaves_its_pinions_cutter_no_room_fails(along, over_roots):
    design = gearbox_cad.solve({"duty": SMALL_DUTY})
    shaft = design.shafts[0]
    pinion = design.stages[0].pinion
    assert pinion.hub is None
    under = next(n for n, edge in enumerate(shaft.edges) if edge > pinion.position) - 1
    steps = list(shaft.steps)
    diameter = 2 * pinion.form.root_radius + over_roots
    steps[under + along] = replace(steps[under + along], diameter=diameter)
    thick = replace(design, shafts=(replace(shaft, steps=tuple(steps)), *design.shafts[1:]))
    assert "shaft beside the teeth" in failed(gearbox_cad.rate(thick))


@pytest.mark.parametrize(("web", "is_thin"), [(11.5, True), (12, False)])
def test_a_web_under_three_tenths_of_its_face_is_said_to_be_unrated(web, is_thin):
    stage = {"teeth": [20, 80], "module": 3, "face_width": 40, "wheel": {"web_thickness": web}}
    design, rating = solved({"duty": SMALL_DUTY | {"ratio": 4}, "stage": [stage]})
    said = [notice for notice in notices(design, rating) if "The web of stage1_wheel" in notice]
    assert len(said) == is_thin
