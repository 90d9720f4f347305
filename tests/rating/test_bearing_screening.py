"""The solver's quick screening of bearings never passes over one that the full rating accepts."""

from itertools import product

import pytest

import gearbox_cad
from gearbox_cad.design import Mount
from gearbox_cad.rating.bearings import life
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.sizing.bearings import on_offer

DUTY = {"power": "5 kW", "input_speed": 1000, "ratio": 3, "life": "20000 h"}
SPECTRUM = [{"load": 1.3, "time": 0.1}, {"load": 0.2, "time": 0.9}]
SERVICE = life.Service(speed=1000, reliability=0.98, viscosities=Viscosities(30, 30))


@pytest.mark.parametrize("duty", [DUTY, DUTY | {"spectrum": SPECTRUM}], ids=["steady", "spectrum"])
def test_an_overloaded_bearing_fails_its_rating(duty):
    spec = gearbox_cad.load({"duty": duty})
    verdicts = set()
    for bearing, radial, axial in product(on_offer(spec), (800, 6000), (0, 500, 4000)):
        bins = [life.Forces(row.load * radial, row.load * axial) for row in spec.duty.load_bins]
        forces = life.Forces(radial, axial)
        driven = [life.DrivenOneWay(forces, bins)]
        rating = life.rate_bearing(spec, Mount(bearing, 0.0), driven, SERVICE)
        checks = life.checks_of(spec, "shaft", "front", rating, SERVICE.speed)
        passes = all(check.passed for check in checks)
        verdicts.add((life.is_overloaded(spec, bearing, forces, SERVICE), passes))
    assert verdicts == {(True, False), (False, False), (False, True)}
