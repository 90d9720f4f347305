"""Shafts cut from screws. ISO 4762 gives the plain shank as ls = l - b - 5 P."""

import tomllib

import pytest
from pytest import approx
from support import document, failed, solved

from gearbox_cad.assembly.model import Store
from gearbox_cad.assembly.rotor import rotor
from gearbox_cad.catalog.shanks import shank_for
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.processes.screw_shafts import shank_remarks


def on_screws(**tables):
    file = document("printed")
    return file | {"make": file["make"] | {"shafts": "screws"}} | tables


@pytest.fixture(scope="module")
def example():
    return solved(on_screws())


@pytest.mark.parametrize(
    ("thread", "whole", "plain"),
    [(5, 50, 50 - 22 - 4), (8, 80, 80 - 28 - 6.25), (12, 120, 120 - 36 - 8.75)],
)
def test_the_shortest_screw_that_has_the_plain_length_is_taken(thread, whole, plain):
    usable = plain - shank_for(thread, 1).start
    assert shank_for(thread, usable).screw_length == whole
    assert not shank_for(thread, usable).is_extra_long
    assert shank_for(thread, usable + 0.1).is_extra_long


def test_shafts_are_rated_as_screws_and_come_back_from_their_file(example):
    design, rating = example
    assert not failed(rating)
    strengths = {(own.material.tensile, own.material.yield_strength) for own in design.shafts}
    assert strengths == {(800, 640)}
    again, _ = solved(tomllib.loads(design_toml(design)))
    assert again.shafts == design.shafts
    assert list(shank_remarks(again)) == list(shank_remarks(design))


def test_the_parts_list_says_which_screw_to_buy_and_where_to_cut_it(example):
    design, _ = example
    shaft = design.shafts[0]
    length = shaft.end - shaft.start
    assert shaft.steps[0].diameter == 8
    whole = next(own for own in range(80, 161, 10) if own - 28 - 6.25 >= 2 + length)
    part = rotor(design, 0, 0.0, Store({}))[0].part
    assert part.bought and part.material == "screw class 8.8"
    assert f"M8 x {whole}, partly threaded, cut 2 and {2 + length:g} mm" in part.designation


def test_a_shaft_that_no_screw_serves_stays_rod_and_says_so():
    design, rating = solved(on_screws(shaft=[{"name": "output", "end_diameter": 15}]))
    assert not failed(rating)
    assert [own.material.name for own in design.shafts] == ["screw class 8.8", "1018 CD"]
    assert "output_shaft is cut from rod, since no listed" in list(shank_remarks(design))[-1]


def test_a_shaft_that_would_reach_the_thread_fails(example):
    saved = tomllib.loads(design_toml(example[0]))
    saved["shaft"][1]["steps"][0]["length"] = 280
    design, rating = solved(saved)
    (check,) = (own for own in rating.checks if "shank" in own.name and not own.passed)
    thread = design.shafts[1].steps[0].diameter
    assert (check.value, check.limit) == approx((300 - {8: 34.25, 10: 39.5}[thread] - 2, 280))
