"""A gear never weighs less than nothing, even while the solver tries a bore beyond its hub."""

import math
from dataclasses import replace

from pytest import approx
from support import solved

from gearbox_cad.catalog.materials import steels
from gearbox_cad.design import Gear, Hub, ToothForm
from gearbox_cad.rating.mass import gear_mass


def test_a_hub_that_is_bored_away_adds_nothing():
    gear = Gear("pinion", ToothForm(2, 20, math.radians(20)), 10, 0.0, steels()[0])
    hub = Hub(bore=38, start=-5, end=45, diameter=20, chamfer=0, key=None)
    ring = math.pi / 4 * (40**2 - 38**2) * 10 * gear.material.density
    assert gear_mass(replace(gear, hub=hub)) == approx(ring)


def test_teeth_that_are_bored_away_weigh_nothing_though_the_hubs_length_is_rounded_down():
    gear = Gear("pinion", ToothForm(1, 12, math.radians(20)), 30.1625, 0.0, steels()[0])
    hub = Hub(bore=14, start=3.175, end=33.3375, diameter=15, chamfer=0, key=None)
    assert hub.length < gear.face_width
    assert gear_mass(replace(gear, hub=hub)) == 0


def test_stock_gears_on_shafts_that_outgrow_their_hubs_are_solved():
    """A negative mass has no critical speed: the eigenvalue problem then has no solution."""
    duty = {"power": "2.25 kW", "input_speed": 300, "ratio": 102.03, "life": "50000 h"}
    design, rating = solved({"duty": duty, "gears": {"stock": True}})
    assert rating.ok
    assert all(gear_mass(gear) > 0 for gear in design.gears)
