"""Ring gears and racks against published cases.

SDP/SI is its Elements of Metric Gear Technology. It and KHK give a ring's shift the other sign.
"""

import math
from dataclasses import replace

import pytest
from pytest import approx

from gearbox_cad.design import Cutter, ToothForm
from gearbox_cad.parts.lone import racks, sets
from gearbox_cad.rating.gears import internal
from gearbox_cad.rating.gears.internal import InternalMesh

ALPHA = math.radians(20)


def in_ring(teeth, ring_teeth, outward_shift=0.0, module=1, addendum=1.0):
    pinion = ToothForm(module, teeth, ALPHA, addendum=addendum)
    ring = internal.ring_form(ToothForm(module, ring_teeth, ALPHA, profile_shift=-outward_shift))
    return InternalMesh(pinion, ring, internal.tight_center_distance(pinion, ring))


def test_sdp_table_5_1():
    mesh = in_ring(16, 24, 0.5, module=3)
    forms = (mesh.pinion, mesh.ring)
    assert math.degrees(mesh.pressure_angle) == approx(31.0937, rel=2e-5)
    assert mesh.center_distance == approx(13.1683, rel=2e-5)
    assert [2 * form.base_radius for form in forms] == approx([45.105, 67.658], rel=2e-5)
    working = [2 * form.base_radius / math.cos(mesh.pressure_angle) for form in forms]
    assert working == approx([52.673, 79.01], rel=2e-5)
    assert [2 * form.tip_radius for form in forms] == approx([54, 69])
    assert [2 * form.root_radius for form in forms] == approx([40.5, 82.5])
    assert mesh.backlash == approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("teeth", "shift", "angle", "distance", "contact_ratio"),
    [
        (49, 1, 61.0605, 0.971, 1.105),
        (48, 0.6, 46.0324, 1.354, 1.512),
        (47, 0.4, 37.4155, 1.775, 1.726),
        (46, 0.3, 32.4521, 2.227, 1.835),
        (45, 0.2, 28.2019, 2.666, 1.933),
        (44, 0.11, 24.5356, 3.099, 2.014),
        (43, 0.06, 22.3755, 3.557, 2.053),
        (42, 0.01, 20.3854, 4.01, 2.088),
    ],
)
def test_sdp_table_5_4(teeth, shift, angle, distance, contact_ratio):
    mesh = in_ring(teeth, 50, shift)
    assert math.degrees(mesh.pressure_angle) == approx(angle, abs=1e-4)
    # The table takes the pinion's involute down to its base circle.
    between_tips = (mesh.last - mesh.first) / mesh.base_pitch
    assert (mesh.center_distance, between_tips) == approx((distance, contact_ratio), abs=6e-4)
    assert mesh.first > 0 and mesh.trochoid_margin > 0 > mesh.trimming_margin


def test_sdp_table_5_3a_the_least_ring_for_each_cutter():
    cutters = [16, 17, 18, 19, 20, 21, 22, 24, 25, 27, 28, 30, 31, 32, 33, 34, 35, 38, 40, 42, 44]
    for teeth in [*cutters, 48, 50, 56, 60, 64, 66, 80, 96, 100]:
        least = in_ring(teeth, teeth + 18, addendum=1.25)
        assert least.trimming_margin >= 0
        assert (least.first < 0) == (teeth <= 22)
        if teeth > 16:  # a ring of 33 teeth has its tips inside the base circle
            assert in_ring(teeth, teeth + 17, addendum=1.25).trimming_margin < 0
    smallest = in_ring(15, 34, addendum=1.25)
    assert smallest.trimming_margin >= 0 > smallest.first


@pytest.mark.parametrize(
    ("ring", "involute", "trochoid", "trimming"),
    [
        (60, 21, 51, 43),
        (80, 20, 72, 64),
        (100, 19, 92, 84),
        (120, 19, 112, 104),
        (160, 19, 152, 144),
        (200, 18, 192, 184),
    ],
)
def test_khk_allowable_pinions(ring, involute, trochoid, trimming):
    assert in_ring(involute - 1, ring).first < 0 <= in_ring(involute, ring).first
    assert (
        in_ring(trochoid + 1, ring).trochoid_margin < 0 <= in_ring(trochoid, ring).trochoid_margin
    )
    assert (
        in_ring(trimming + 1, ring).trimming_margin < 0 <= in_ring(trimming, ring).trimming_margin
    )


def test_kisssoft_report_on_the_nrel_5_mw_second_stage():
    gears = sets.planetary(
        {"teeth": (18, 36, 93), "module": 21, "face_width": 550, "center_distance": 584}
        | {"profile_shift": 0.389}
    )
    outer, inner = (mesh for _, mesh in gears.meshes)
    forms = (outer.pinion, outer.wheel, inner.ring)
    assert [form.profile_shift for form in forms] == approx([0.389, 0.5039, 0.1171], abs=1e-4)
    assert [2 * form.tip_radius for form in forms] == approx([432.838, 815.663, 1906.081], abs=2e-3)
    assert [2 * form.root_radius for form in forms] == approx(
        [341.838, 724.663, 2000.581], abs=2e-3
    )
    assert (outer.contact_ratio, inner.contact_ratio) == approx((1.37, 1.618), abs=6e-4)
    assert math.degrees(inner.pressure_angle) == approx(15.63, abs=1e-3)
    ring = replace(inner.ring, cutter=Cutter(30), tool_tip_radius=0.3)
    form_point = internal.flank_point(ring, internal.fillet_end(ring)[1])
    assert 2 * form_point[0] == approx(1987.879, rel=2e-6)
    assert internal.fillet_point(ring, internal.fillet_end(ring)[0]) == approx(form_point)
    assert internal.between_pins(ring, 35) == approx(1900.511, rel=2e-6)
    assert internal.span(ring, 11) == approx(676.615, rel=2e-6)
    assert ring.thickness == approx(34.777, abs=1e-3)
    assert 2 * math.hypot(ring.base_radius, inner.line + inner.last) == approx(1969.75, rel=2e-6)
    assert 2 * math.hypot(inner.pinion.base_radius, inner.first) == approx(738.082, rel=2e-6)


@pytest.mark.parametrize(
    ("module", "teeth", "planets", "distance", "shifts"),
    [
        (30, (26, 31, 89), 5, 877.033, (0.2702, 0.2093, -0.1591)),
        (20, (26, 41, 109), 3, 684.273, (0.2787, 0.1213, -0.0024)),
    ],
)
def test_the_helical_stages_of_wang_nejad_and_moans_10_mw_drivetrain(
    module, teeth, planets, distance, shifts
):
    gears = sets.planetary(
        {"teeth": teeth, "module": module, "face_width": 300, "helix_angle": 8, "planets": planets}
        | {"center_distance": distance, "profile_shift": shifts[0]}
    )
    found = [body.toothed_faces[0].form.profile_shift for body in gears.bodies]
    assert found == approx(shifts, abs=1e-4)


def test_standards_applied_ring_of_72_teeth():
    gears = sets.single({"teeth": 72, "diametral_pitch": 8, "face_width": 25, "internal": True})
    ring = gears.bodies[0].toothed_faces[0].form
    sizes = [2 * ring.base_radius, 2 * ring.tip_radius, 2 * ring.root_radius]
    sizes.append(internal.tip_thickness(ring))
    assert [size / 25.4 for size in sizes] == approx([8.45723, 8.75, 9.3125, 0.11281], abs=1e-5)
    chord = 2 * ring.pitch_radius * math.sin(ring.thickness / (2 * ring.pitch_radius))
    assert chord / 25.4 == approx(0.19633, abs=1e-5)


@pytest.mark.parametrize(
    ("module", "height", "over_pin"),
    [
        (1.5, 17, 18.149),
        (2, 24, 25.532),
        (3, 29, 31.298),
        (4, 39, 42.064),
        (5, 39, 42.83),
        (8, 79, 85.128),
        (10, 99, 106.659),
    ],
)
def test_yyc_racks_over_a_pin(module, height, over_pin):
    (rack,) = racks.rack({"module": module, "teeth": 5, "face_width": 20, "height": height}).bodies
    assert rack.over_pin(2 * module) == approx(over_pin, abs=6e-4)
