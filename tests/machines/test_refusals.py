"""A duty with no design is refused soon and with its reason; one with a design is not."""

import pytest
from support import SMALL_DUTY, solved

import gearbox_cad
from gearbox_cad import NoDesignError
from gearbox_cad.machines.parallel.search.designer import Designer
from gearbox_cad.machines.planetary import search as gearhead_search
from gearbox_cad.rating.caveats import notices


def calls_of(owner, name, monkeypatch):
    """A list that grows with each call of that function."""
    calls = []
    function = getattr(owner, name)

    def counted(*arguments):
        calls.append(arguments)
        return function(*arguments)

    monkeypatch.setattr(owner, name, counted)
    return calls


def test_when_nothing_fits_the_message_says_what_binds_and_how_far():
    file = {
        "duty": SMALL_DUTY,
        "gears": {"material": "through-hardened grade 1 300 HB"},
        "shafts": {"material": "1045 HR"},
    }
    with pytest.raises(
        NoDesignError, match=r"housing size \(.*X\): [\d.]+ mm, must be at most 120 mm"
    ) as error:
        gearbox_cad.solve(file | {"housing": {"max_size": [120, "any", "any"]}})
    needed = float(str(error.value).split("): ")[1].split(" mm")[0])
    assert solved(file | {"housing": {"max_size": [needed + 0.1, "any", "any"]}})[1].ok
    with pytest.raises(NoDesignError, match="output torque"):
        gearbox_cad.solve({"duty": {"power": "500 kW", "input_speed": 50, "ratio": 100}})


@pytest.mark.parametrize(
    ("duty", "tables", "words"),
    [
        ({"power": "2 MW", "input_speed": 20000, "ratio": 3}, {}, "no bearing on offer"),
        ({"power": "50 W", "input_speed": 60000, "ratio": 5}, {}, "no bearing on offer"),
        ({"power": "100 kW", "input_speed": 1000, "output_speed": 20}, {}, "key yield at peak"),
        (
            {"power": "69 kW", "input_speed": 50, "ratio": 4.8},
            {"gears": {"kind": "helical", "finish": "ground"}},
            "more than the largest size",
        ),
        (
            {"power": "11 kW", "input_speed": 150, "ratio": 54},
            {"housing": {"kind": "box"}},
            "cavity shallow enough to mill",
        ),
    ],
)
def test_a_duty_that_no_gears_can_meet_is_refused_after_few_trains(
    duty, tables, words, monkeypatch
):
    designed = calls_of(Designer, "attempt", monkeypatch)
    with pytest.raises(NoDesignError, match=words):
        gearbox_cad.solve({"duty": duty} | tables)
    assert len(designed) <= 20


def test_a_gearhead_beyond_every_output_shaft_is_refused_after_few_trains(monkeypatch):
    designed = calls_of(gearhead_search, "gearhead_of", monkeypatch)
    duty = {"output_torque": "100 kN*m", "input_speed": 900, "ratio": 60}
    with pytest.raises(NoDesignError, match="key crushing"):
        gearbox_cad.solve({"machine": "planetary", "duty": duty})
    assert len(designed) <= 4


def test_a_size_that_a_middle_steel_meets_does_not_get_the_hardest():
    duty = {"power": "5 kW", "input_speed": 1450, "ratio": 5}
    hardened = {"material": "induction-hardened grade 1"}
    length = solved({"duty": duty, "gears": hardened})[0].housing.size[0]
    design, rating = solved({"duty": duty, "housing": {"max_size": [1.05 * length, "any", "any"]}})
    assert rating.ok
    assert "carburi" not in design.stages[0].pinion.material.name


@pytest.mark.parametrize("units", ["metric", "inch"])
def test_a_light_printed_duty_on_turned_shafts_gets_pinions_that_clear_their_keys(units):
    duty = {"output_torque": "0.36 N*m", "input_speed": 46, "ratio": 22.6}
    make = {"process": "printed", "shafts": "turned"}
    assert solved({"units": units, "duty": duty, "make": make})[1].ok


def test_pinions_that_are_all_too_small_for_their_shaft_are_no_reason_to_refuse():
    duty = {"power": "173 W", "input_speed": 2938, "ratio": 33.1}
    assert solved({"units": "inch", "duty": duty, "housing": {"kind": "box"}})[1].ok


def test_a_very_uneven_load_is_named_as_what_makes_the_teeth_large():
    stage = [{"teeth": [20, 61], "module": 2, "face_width": 30}]

    def remarks(power):
        duty = {"power": power, "input_speed": 1450, "ratio": 3.05}
        file = {"duty": duty, "stage": stage, "gears": {"method": "iso6336"}}
        return " ".join(notices(*solved(file)))

    # ISO's factor is sqrt(2 Fβy cγ / w): the line load w is 1 N/mm, and then 110.
    assert "face load factor" in remarks("100 W")
    assert "face load factor" not in remarks("10 kW")
