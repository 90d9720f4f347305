"""Heat, oil and their checks on whole designs."""

import math
import tomllib
from dataclasses import replace

import pytest
from support import SMALL_DUTY, data, document, failed, solved

import gearbox_cad
from gearbox_cad import InputError, NoDesignError
from gearbox_cad.catalog.oils import oil
from gearbox_cad.cli.summary import summary
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.export.results import results_of
from gearbox_cad.rating.thermal.balance import STILL_AIR, heat_balance, loss_models
from gearbox_cad.sizing.lubrication import usual_oil

FAST = {"duty": {"power": "200 kW", "input_speed": 2980, "ratio": 2}, "gears": {"kind": "helical"}}
TINY = {"duty": {"power": "0.25 kW", "input_speed": 2800, "ratio": 1.2}}
SLOW = {"duty": {"output_torque": "5000 N*m", "input_speed": 1, "ratio": 5}}


def saved(file):
    return tomllib.loads(design_toml(gearbox_cad.solve(file)))


@pytest.fixture(scope="module")
def fast():
    return saved(FAST)


def test_a_fast_gearbox_gets_jets_and_cooling_and_says_so(fast):
    design, rating = solved(fast)
    results = results_of(design, rating)
    used = results["lubrication"]
    assert rating.ok and used["method"] == "forced" and used["cooling"] != "natural"
    assert used["oil_temperature_C"] <= 95 and used["heat_to_remove_W"] > 500
    assert {"oil_jet_1", "oil_outlet"} <= {port.name for port in design.housing.ports}
    assert {"oil", "oil_unit", "foot_bolt"} < {supply["name"] for supply in results["supplies"]}
    text = summary(results)
    assert "FORCED OIL" in text and "It needs this" in text
    assert text.splitlines()[-1].startswith("Not rated: wear")


@pytest.mark.parametrize(
    ("table", "changes", "fault"),
    [
        ("lubrication", {"cooling": "natural"}, "oil temperature"),
        ("lubrication", {"cooling": "natural", "seals": "NBR"}, "seal lip temperature"),
        ("lubrication", {"method": "splash"}, "speed for dipping"),
        ("lubrication", {"method": "splash"}, "teeth in the oil"),
        ("housing", {"plug": []}, "oil jets on the mesh"),
        ("duty", {"ambient": "-30 degC"}, "oil at a cold start"),
        ("duty", {"input_speed": 9000, "speed_tolerance": "25 %"}, "seal lip speed"),
        ("safety", {"scuffing": 20}, "scuffing"),
    ],
)
def test_a_fault_fails_the_check_that_names_it(fast, table, changes, fault):
    file = fast | {"lubrication": fast["lubrication"] | {"seals": "NBR"}}
    assert fault in failed(solved(file | {table: file[table] | changes})[1])


def test_oil_needs_a_seal(fast):
    covers = [cover | {"seal": "none"} for cover in fast["housing"]["cover"]]
    file = fast | {"housing": fast["housing"] | {"cover": covers}}
    assert "seals on the shaft" in failed(solved(file)[1])


def test_small_gears_reach_their_oil():
    design, rating = solved(TINY)
    assert rating.ok and -design.housing.oil_level < design.stages[0].wheel.form.root_radius
    file = saved(TINY)
    file["housing"]["oil_level"] = -design.stages[0].wheel.form.tip_radius - 1
    assert {"teeth in the oil", "bearing in the oil"} <= failed(solved(file)[1])


def test_the_oil_of_a_slow_gearbox_reaches_every_bearing():
    design, rating = solved(SLOW)
    bearings = [mount.bearing for shaft in design.shafts for mount in shaft.bearings]
    assert rating.ok and design.lubrication.method == "splash"
    assert all(-design.housing.oil_level <= (own.bore + own.outside) / 4 for own in bearings)
    file = saved(SLOW)
    file["housing"]["oil_level"] = 20 - design.stages[0].wheel.form.root_radius
    assert failed(solved(file)[1]) == {"bearing in the oil"}
    del file["lubrication"]
    design, rating = solved(file)
    assert rating.ok and design.lubrication.method == "grease"


def port_named(file, name):
    return next(port for port in file["housing"]["plug"] if port["name"] == name)


@pytest.mark.parametrize("kind", ["split", "box"])
@pytest.mark.parametrize("shift", [-3, 3])
def test_a_level_plug_sets_the_level(kind, shift):
    file = saved(
        {"duty": {"power": "2 kW", "input_speed": 1450, "ratio": 4}, "housing": {"kind": kind}}
    )
    level = solved(file)[0].housing.oil_level
    plug = port_named(file, "level_plug")
    plug["z"] = float(plug["z"].removesuffix(" mm")) + shift
    (check,) = [own for own in solved(file)[1].failures if own.name == "oil level at its plug"]
    assert check.value == pytest.approx(3)
    del file["housing"]["oil_level"]
    design, rating = solved(file)
    assert design.housing.oil_level == pytest.approx(level + shift)
    assert "oil level at its plug" not in failed(rating)


def test_bearings_stand_only_in_oil_that_the_outlet_leaves():
    duty = {"power": "200 W", "input_speed": 300, "ratio": 3}
    file = saved({"duty": duty, "lubrication": {"method": "forced"}})
    design, rating = solved(file)
    (outlet,) = [port for port in design.housing.ports if port.name == "oil_outlet"]
    edge = outlet.point[2] - outlet.plug.body.thread / 2
    assert rating.ok and "stands in the oil" in {feed.way for feed in rating.heat.feeds}
    supplies = {supply["name"]: supply for supply in results_of(design, rating)["supplies"]}
    rise = design.housing.oil_level - edge
    assert rise > 0 and f"overflows {rise:.1f} mm above" in supplies["oil_riser"]["designation"]
    file["housing"]["oil_level"] = edge - 2
    assert solved(file)[1].heat.enclosure.oil_level == pytest.approx(edge)


def test_forced_oil_is_enough_to_fill_the_housing_and_then_the_tank():
    duty = {"power": "2 kW", "input_speed": 100, "ratio": 4}
    design, rating = solved({"duty": duty, "lubrication": {"method": "forced"}})
    housing = design.housing
    length = housing.cavity_x[1] - housing.cavity_x[0]
    width = housing.inside[1] - housing.inside[0]
    sump = length * width * (housing.oil_level - housing.floor) / 1e6
    wheel = design.stages[0].wheel
    half_wheel = math.pi / 2 * wheel.form.tip_radius**2 * wheel.face_width / 1e6
    tank = 4  # minutes of the least flow, a litre a minute
    (listed,) = [own for own in results_of(design, rating)["supplies"] if own["name"] == "oil"]
    litres = float(listed["designation"].split()[0])
    assert tank < tank + sump - half_wheel < litres < tank + sump + 1


def test_the_housing_gives_off_what_is_lost():
    design, rating = solved({"duty": SMALL_DUTY | {"ambient": "50 °F"}})
    results = results_of(design, rating)
    used = results["lubrication"]
    lost = sum(results["losses_W"].values())
    assert min(results["losses_W"].values()) > 0
    given_off = STILL_AIR * used["housing_area_m2"] * (used["oil_temperature_C"] - 10)
    assert given_off == pytest.approx(lost, rel=0.005)
    assert results["efficiency"] == pytest.approx(1 - lost / 1000)
    x, y, z = design.housing.size
    assert 0.4 < 1e6 * used["housing_area_m2"] / (x * y + 2 * (x + y) * z) < 1


def test_a_stated_output_needs_its_losses_on_top():
    duty = {"output_torque": "60 N*m", "input_speed": 1500, "ratio": 3, "speed_tolerance": 0}
    results = results_of(*solved({"duty": duty}))
    assert results["output_power_W"] == pytest.approx(60 * 500 * math.pi / 30)
    lost = sum(results["losses_W"].values())
    assert results["input_power_W"] == pytest.approx(results["output_power_W"] + lost)


def test_a_power_that_the_seals_would_take_is_refused():
    with pytest.raises(NoDesignError, match="losses within the power"):
        gearbox_cad.solve({"duty": {"power": "0.5 W", "input_speed": 3000, "ratio": 2}})


def test_the_oil_is_agmas_at_its_one_published_point():
    design = gearbox_cad.solve({"duty": SMALL_DUTY, "stage": [{"teeth": [22, 66], "module": 3}]})
    assert math.pi * 66 * 1450 / 60e3 == pytest.approx(5, rel=0.01)
    assert usual_oil(design, "splash", 50).name == "VG 150"


def test_a_thin_film_shortens_a_slow_bearings_life():
    design = gearbox_cad.solve({"duty": SMALL_DUTY | {"input_speed": 150}})
    thin = replace(design, lubrication=replace(design.lubrication, oil=oil(32)))
    rating = gearbox_cad.rate(thin)
    assert gearbox_cad.rate(design).ok
    assert "modified bearing life" in failed(rating) and "bearing life" not in failed(rating)


def test_thermal_ratings_are_on_the_hot_side_of_a_makers():
    """Rossi's size 400, taken as the last centre distance, in 40 °C air that moves at 1.25 m/s.

    Its area, gears and oil are not published, so it gives only the order of magnitude.
    """
    rossi = next(case for case in data("heat_cases.json") if case["id"].startswith("rossi"))
    published = rossi["published_outputs"]
    stages = [
        {"teeth": [23, 80], "module": 5, "face_width": 100},
        {"teeth": [21, 76], "module": 8, "face_width": 160},
    ]
    duty = {"power": "236 kW", "input_speed": 1120, "ratio": 12.6, "ambient": "40 degC"}
    gears = {"kind": "helical", "quality": 11, "material": "carburised grade 2"}
    design = gearbox_cad.solve({"duty": duty, "gears": gears, "stage": stages})

    def rating_kW(cooling):
        used = replace(design.lubrication, cooling=cooling)
        enclosure = design.housing_kind.enclosure(design)
        for power in range(10, 1000, 5):
            spec = gearbox_cad.load({"duty": duty | {"power": f"{power} kW"}, "gears": gears})
            (model,) = loss_models(replace(design, spec=spec))
            if heat_balance(model, used, enclosure).temperature > 95:
                return power
        return math.inf

    in_moving_air = published["two_stage_kW"][0]
    assert 0.1 < rating_kW("natural") / in_moving_air < 1
    assert 0.1 < rating_kW("fan") / (in_moving_air * published["two_fan_factor"][2]) < 1


@pytest.mark.parametrize(
    ("kinds", "play", "fault"),
    [
        (["tapered"], 2, "largest end play"),
        (["tapered"], 0.02, "least end play"),
        (["NJ"], 0, "least end play"),
    ],
)
def test_end_play_must_suit_its_bearings(kinds, play, fault):
    duty = SMALL_DUTY | {"power": "15 kW"}
    file = {"duty": duty, "bearings": {"kinds": kinds}, "shaft": [{"end_play": play}]}
    assert fault in failed(solved(file | {"gears": {"stages": 1}})[1])


def test_a_long_warm_tapered_pair_gets_the_play_that_its_growth_takes():
    duty = {"power": "75 kW", "input_speed": 1480, "ratio": 10}
    design, rating = solved(
        {"duty": duty, "gears": {"kind": "helical"}, "bearings": {"kinds": "tapered"}}
    )
    assert rating.ok
    for shaft in design.shafts:
        span = shaft.bearings[1].end - shaft.bearings[0].start
        assert shaft.end_play > 11.7e-6 * span * 15  # a shaft 15 K warmer than its housing


def test_a_polymer_has_its_own_life_curve_and_temperature_limit():
    file = document("printed")
    design, rating = solved(file)
    for gear in rating.stages[0].gears:
        allowed = 0.1 * 51 * (2e6 / gear.value("N")) ** (1 / 5.5)
        assert gear.value("St") * gear.value("YN") == pytest.approx(allowed)
    assert "is what makes it this large" in summary(results_of(design, rating))
    warm = tomllib.loads(design_toml(design))
    warm["duty"]["ambient"] = "45 degC"
    assert {"polymer temperature", "tooth bending"} <= failed(solved(warm)[1])


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"lubrication": {"oil": "SAE 90"}}, 'lubrication.oil = "SAE 90".*"VG 220"'),
        ({"lubrication": {"method": "mist"}}, "lubrication.method.*splash"),
        ({"lubrication": {"method": "grease", "cooling": "cooler"}}, "cannot be pumped"),
        ({"lubrication": {"method": "splash"}, "make": {"process": "printed"}}, "holds no oil"),
    ],
)
def test_bad_lubrication(tables, words):
    with pytest.raises(InputError, match=words):
        gearbox_cad.load({"duty": SMALL_DUTY} | tables)


@pytest.mark.parametrize("text", ["VG 220", "ISO VG 220", "vg220", "CLP 220", 220])
def test_an_oil_as_it_is_written(text):
    assert (
        gearbox_cad.load({"duty": SMALL_DUTY, "lubrication": {"oil": text}}).lubrication.oil == 220
    )
