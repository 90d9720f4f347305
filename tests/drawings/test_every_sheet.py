"""What holds on every sheet: true dimensions, clear lettering, datums, and the verdict."""

import re

import pytest
import shapely
from pytest import approx
from support import IN


@pytest.fixture
def every_sheet(gearbox, line_shaft, gearhead):
    return [*gearbox[1].values(), *line_shaft[1].values(), *gearhead[1].values()]


def test_each_dimension_shows_what_its_entity_measures(every_sheet):
    assert sum(len(sheet.sizes) for sheet in every_sheet) > 90
    for sheet in every_sheet:
        assert not sheet.document.audit().has_errors
        for size in sheet.sizes:
            shown = float(re.search(r"(?:\d+ x )?\D*([\d.]+)", size.text)[1]) * sheet.unit
            assert shown == approx(
                size.value, abs=0.000051 * IN if sheet.unit == IN else 0.00051
            ), size.text


def test_no_text_touches_another_or_a_line_and_all_are_inside_the_frame(every_sheet):
    for sheet in every_sheet:
        words, boxes = zip(*sheet.lettering(), strict=True)
        pairs = shapely.STRtree(boxes).query(boxes, "intersects")
        assert [(words[one], words[other]) for one, other in pairs.T if one < other] == []
        assert [
            words[n] for n in shapely.STRtree(sheet.lines()).query(boxes, "intersects")[0]
        ] == []
        frame = max(sheet.lines("FRAME"), key=lambda line: line.length).envelope
        assert frame.contains([*boxes, *sheet.lines("OUTLINE")]).all()


def test_every_made_part_is_on_a_sheet(gearbox):
    model, sheets = gearbox
    tabled = {text for name in ("covers", "shims", "spacers") for text in sheets[name].texts}
    made = {part.name for part in model.parts if not part.bought and part.kind != "key"}
    assert made - set(sheets) - tabled == set()


def test_every_frame_refers_to_datums_on_its_own_sheet(every_sheet):
    assert sum(len(sheet.frames()) for sheet in every_sheet) > 25
    for sheet in every_sheet:
        letters = [letter for letter, _ in sheet.signs("DATUM")]
        assert len(set(letters)) == len(letters)
        referred = {letter for frame in sheet.frames() for letter in frame.datum.split("-")}
        referred.update(re.findall(r"refer to datum (\w)", " ".join(sheet.texts)))
        assert referred == set(letters)
        assert not {f"{letter}–" for letter in letters} & {text[:2] for text in sheet.texts}


def test_a_failing_design_says_so_on_every_sheet_and_exits_1(line_shaft, gearbox):
    _, sheets, run, _ = line_shaft
    assert run.exit_code == 1 and set(sheets) == {"assembly", "line_shaft"}
    for sheet in sheets.values():
        assert "DO NOT MAKE" in sheet.after("Checks")
        assert any(text.startswith("shaft fatigue") for text in sheet.texts)
    assert {sheet.after("Checks") for sheet in gearbox[1].values()} == {"All pass"}
