"""A stated plug that misses its wall, or whose hole is blind, is found on the solids."""

import tomllib

import pytest
from support import SMALL_DUTY

import gearbox_cad
from gearbox_cad.assembly import assemble
from gearbox_cad.checks import machine_checks
from gearbox_cad.checks.body import bodies_of
from gearbox_cad.export.design_file import design_toml


def plug_failures(kind, **drain):
    solved = gearbox_cad.solve({"duty": SMALL_DUTY, "housing": {"kind": kind}})
    file = tomllib.loads(design_toml(solved))
    assert file["housing"]["plug"][0]["name"] == "drain_plug"
    file["housing"]["plug"][0] |= drain
    design = gearbox_cad.solve(file)
    model = assemble(design)
    checks = [check for check in machine_checks(model, bodies_of(model)) if "plug" in check.name]
    assert len(checks) == 2 * len(design.housing.ports)
    return [(check.name, *check.parts, check.value) for check in checks if not check.passed]


@pytest.mark.parametrize("kind", ["split", "box"])
def test_a_hole_that_ends_in_the_wall_is_blind(kind):
    assert plug_failures(kind, depth="3 mm") == [("plug's hole goes through", "drain_plug", 0)]


def test_a_plug_beside_the_box_has_no_wall_round_it():
    assert plug_failures("box", x="-400 mm") == [("open sides of a plug", "drain_plug", 8)]
