"""Planetary stages against published cases. Those of a ring alone are with the lone gears."""

import math
from dataclasses import replace

import pytest
from pytest import approx

import gearbox_cad
from gearbox_cad.design import ToothForm
from gearbox_cad.machines.planetary.kinematics import (
    MESH_LOAD_FACTORS,
    Layout,
    StageDuty,
    drivetrain_of,
)
from gearbox_cad.machines.planetary.layout.stage import plain_gears
from gearbox_cad.machines.planetary.rating.carrier import planet_forces
from gearbox_cad.machines.planetary.rating.losses import contact_of
from gearbox_cad.machines.planetary.rating.meshes import rate_meshes
from gearbox_cad.rating import polymers
from gearbox_cad.rating.gears.iso6336 import bending
from gearbox_cad.rating.gears.iso6336.root_section import root_section
from gearbox_cad.rating.gears.iso6336.stages import rated_pair
from gearbox_cad.rating.thermal.friction import gear_loss_factor
from gearbox_cad.rating.thermal.losses import power_of

NREL = Layout((18, 36, 93), 3)
LIFE = 175200


def nrel_stage(method="iso6336"):
    """Stage 2 of the NREL 5 MW gearbox, as KISSsoft 03/2017 reports it (NTNU, 2020)."""
    stage = {
        "teeth": NREL.teeth,
        "module": 21,
        "center_distance": 584,
        "profile_shift": [0.389, 0.5039, 0.1171],
        "addendum": [1 - 1.75 / 21, 1 - 1.75 / 21, 1],
        "cutter_teeth": 30,
        "cutter_shift": 0,
        "backlash": 0,
        "load_sharing": 1,
    }
    duty = {"power": "5000 kW", "output_speed": 47.763158, "ratio": NREL.ratio, "life": f"{LIFE} h"}
    gears = {"method": method, "finish": "ground"}
    spec = gearbox_cad.load(
        {"machine": "planetary", "duty": duty, "gears": gears, "stage": [stage]}
    )
    loads = StageDuty.of(NREL, spec.duty.speed_in, spec.duty.input_torque(NREL.ratio))
    teeth = replace(plain_gears(spec, 0, NREL, 21, loads, helix=0), face_width=550)
    rated = rate_meshes(spec, teeth, loads, teeth.pairs(400, 2400), pin_slope=0, viscosity_40=320)
    return teeth, loads, rated


def test_sdp_section_13_3_2_ratios():
    ring_fixed = drivetrain_of(((16, 16, 48),))
    sun_fixed = replace(ring_fixed, input=2, fixed=(0,))
    carrier_fixed = replace(ring_fixed, output=2, fixed=(1,))
    assert (ring_fixed.ratio, sun_fixed.ratio) == approx((4, 4 / 3))
    assert carrier_fixed.under(-3, 1).speeds[2] == approx(1)


def test_shigley_figure_13_30():
    assert StageDuty.of(Layout((20, 30, 80), 4), -100, 1).speeds[1] == approx(-20)


def test_drivetrain_hubs_phasing_of_four_planets():
    suns = (14, 15, 16, 17, 17, 50, 49, 51, 50, 52)
    rings = (42, 45, 48, 49, 51, 148, 149, 149, 150, 150)
    layouts = [Layout((sun, 0, ring), 4) for sun, ring in zip(suns, rings, strict=True)]
    assert [int(own.is_evenly_spaced) for own in layouts] == [1, 1, 1, 0, 1, 0, 0, 1, 1, 0]
    phasing = "counter sequential in mixed sequential mixed mixed sequential counter mixed"
    assert [own.phasing for own in layouts] == phasing.split()


def test_kisssofts_geometry():
    gears, _, rated = nrel_stage()
    assert gears.layout.ratio == approx(6.167, abs=6e-4)
    assert [2 * form.tip_radius for form in gears.forms] == approx(
        [432.838, 815.663, 1906.081], abs=0.002
    )
    meshes = [rating.mesh for rating in rated.ratings]
    angles = [math.degrees(mesh.pressure_angle) for mesh in meshes]
    assert angles == approx([24.169, 15.63], abs=0.001)
    assert [mesh.contact_ratio for mesh in meshes] == approx([1.37, 1.618], abs=6e-4)
    assert [mesh.backlash for mesh in meshes] == approx([0, 0], abs=0.002)


def test_nejad_guo_gao_and_moans_table_v():
    forms = nrel_stage()[0].forms
    assert [2 * own.tip_radius for own in forms] == approx([432.845, 815.655, 1906.074], abs=0.01)
    assert [2 * own.root_radius for own in forms] == approx([341.845, 724.655, 2000.574], abs=0.01)


def test_kisssofts_speeds_torques_and_cycles():
    _, duty, rated = nrel_stage()
    assert rated.ratings[0].factors.value("v") == approx(4.88, abs=0.006)
    assert (duty.speeds[0], duty.rolling[1]) == approx((294.5, 123.4), abs=0.06)
    assert [torque / 1e3 for torque in duty.torques] == approx([162105.5, 999650.881, 837545.3])
    cycles = [duty.cycles(role, LIFE) / 1e6 for role in range(3)]
    assert cycles == approx([7782.3, 1297.1, 1506.3], abs=0.06)


def test_kisssofts_forces():
    gears, duty, rated = nrel_stage()
    assert rated.ratings[0].factors.value("Ft") == approx(285900.438, rel=1e-4)
    working = [rating.tangential_force for rating in rated.ratings]
    assert working == approx([277577.994, 292998.993], rel=1e-4)
    on_pin = planet_forces(gears, duty, 400, 1)
    assert on_pin.tangential == approx(277577.994 + 292998.993, rel=1e-4)
    assert on_pin.separating == approx(124570.684 - 81969.432, rel=1e-4)


def test_kisssofts_losses():
    gears, duty, rated = nrel_stage()
    losses = []
    for pair, friction in zip(rated.pairs, (0.037, 0.029), strict=True):
        contact = contact_of(gears, pair, duty)
        mesh = contact.mesh
        power = power_of(contact.torque, contact.speed) / 1e3
        assert 3 * power == approx(4189.189, rel=1e-4)
        losses.append(
            power
            * friction
            * gear_loss_factor(mesh.pinion.teeth, mesh.ratio, contact.tip_ratios, 0)
        )
    assert losses == approx([7.667, 4.353], abs=0.12)
    assert 3 * sum(losses) == approx(36.06, abs=0.5)
    assert 1 - 3 * sum(losses) / 5000 == approx(0.993, abs=6e-4)


def test_kisssofts_contact_stresses_and_reversal():
    _, _, rated = nrel_stage()
    for symbol, published in (
        ("ZH", [2.25, 2.85]),
        ("Zε", [0.936, 0.891]),
        ("σH0", [573.4, 312.44]),
    ):
        assert [own.factors.value(symbol) for own in rated.ratings] == approx(published, rel=0.005)


def test_kisssofts_ring_root():
    """The report is to ISO 6336:2006, where a rack stands for the cutter."""
    _, _, rated = nrel_stage()
    pair = rated_pair(rated.pairs[1], thinnest=False)
    section = root_section(pair, 1, edition=2006)
    lengths = [21 * size for size in (section.arm, section.thickness, section.fillet_radius)]
    assert lengths == approx([30.32, 56.76, 8.78], rel=0.005)
    assert math.degrees(section.load_angle) == approx(18.63, rel=0.005)
    YF = bending.form_factor(section, pair.pressure_angle, sharing=1)
    YS = bending.stress_correction_factor(section)
    nominal = rated.ratings[1].factors.value("Ft") / (550 * 21) * YF * YS
    assert (YF, YS, nominal) == approx((1.2, 2.34, 69.12), rel=0.005)
    # We rate to the edition of 2019, whose true fillet is sharper.
    assert 69.12 < rated.ratings[1].gears[1].value("σF0") < 1.06 * 69.12


@pytest.mark.parametrize("method", ["agma", "iso6336"])
def test_only_the_planet_is_bent_both_ways(method):
    _, _, rated = nrel_stage(method)
    factors = [gear.value("YM") for rating in rated.ratings for gear in rating.gears]
    assert factors == approx([1, 0.7, 0.7, 1])


def test_agmas_i_of_a_ring_subtracts_the_curvatures():
    _, _, rated = nrel_stage("agma")
    rating = rated.ratings[1]
    base = 36 * 21 / 2 * math.cos(math.radians(20))
    angle = math.radians(15.63)
    on_planet = math.sqrt((815.663 / 2) ** 2 - base**2) - 2 * math.pi * base / 36
    on_ring = on_planet + 584 * math.sin(angle)
    diameter = 2 * base / math.cos(angle)
    expected = math.cos(angle) / ((1 / on_planet - 1 / on_ring) * diameter)
    assert rating.factors.value("I") == approx(expected, rel=1e-3)


def test_the_quoted_mesh_load_factors():
    assert list(MESH_LOAD_FACTORS.items()) == [(3, 1.1), (4, 1.25), (5, 1.35), (6, 1.44), (7, 1.47)]


def test_ezeh_and_susmels_curve_for_pla():
    assert 0.2 * polymers.life_factor(2e6, 0.2) == approx(0.1)
    assert polymers.life_factor(2e7, 0.2) / polymers.life_factor(2e6, 0.2) == approx(
        10 ** (-1 / 5.5)
    )


def test_sdp_table_10_2_thickness_of_a_rack():
    rack = ToothForm(3, 400, math.radians(20))
    assert (rack.thickness, rack.tip_radius - rack.pitch_radius) == approx((4.7124, 3), rel=2e-5)
