"""Overall sizes are taken from a projection, so its bounds must be the solid's own."""

import cadquery as cq
import pytest
from pytest import approx

from gearbox_cad.drawings.paper.projection import Projection


@pytest.mark.parametrize("eye", ["front", "top"])
@pytest.mark.parametrize("seam", [0, 17, 45])
def test_a_round_flange_is_as_wide_as_its_diameter_wherever_its_seam_lies(eye, seam):
    flange = cq.Solid.makeCylinder(40, 8, (0, 0, 0), (0, 1, 0)).rotate((0, 0, 0), (0, 1, 0), seam)
    left, bottom, right, top = Projection.of([flange], eye).bounds
    assert (right - left, top - bottom) == approx((80, 80 if eye == "front" else 8), abs=1e-4)
