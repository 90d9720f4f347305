"""A shaft's sheet, compared with the Design, the solid and the ISO tables."""

from collections import Counter

import cadquery as cq
import pytest
import shapely
from dxf_reading import it6
from pytest import approx
from support import IN

from gearbox_cad.assembly import assemble


@pytest.fixture
def shafts(gearbox, line_shaft):
    pairs = ((gearbox[0].design, gearbox[1]), line_shaft[:2])
    return [
        (d, index, sheets[shaft.name])
        for d, sheets in pairs
        for index, shaft in enumerate(d.shafts)
    ]


def test_a_shaft_can_be_turned_from_its_dimensions_alone(shafts):
    for design, index, sheet in shafts:
        shaft = design.shafts[index]
        # The sections lie elsewhere on the sheet, so keep to the lengths that chain from the
        # overall one.
        front, _ = sheet.one(shaft.end - shaft.start, "horizontal").span
        spans = [
            s.span
            for s in sheet.sizes
            if s.kind == "horizontal" and not s.in_detail and s.text[0] != "("
        ]
        located = {round(front, 4)}
        for _ in spans:
            located |= {
                round(y, 4) for span in spans if {round(y, 4) for y in span} & located for y in span
            }
        wanted = [*shaft.edges, shaft.start + shaft.chamfer, shaft.end - shaft.chamfer]
        wanted += [y for cut in (*shaft.keyseats, *shaft.grooves) for y in (cut.start, cut.end)]
        assert sorted(y - front + shaft.start for y in located) == approx(
            sorted({round(y, 6) for y in wanted}), abs=1e-3
        )

        diameters = [
            (s.span[0] - front + shaft.start, s.value) for s in sheet.sizes if s.text[0] == "Ø"
        ]
        tips = {g.position: g.form.module
                * (g.form.teeth + 2 * (g.form.addendum + g.form.profile_shift))
                for g in design.gears_on(index) if not g.hub}  # fmt: skip
        grooves = [(g.position, shaft.diameter_at(g.position) - 2 * g.depth) for g in shaft.grooves]
        for groove in grooves:
            diameters.remove(approx(groove))
        for step, start, end in zip(shaft.steps, shaft.edges, shaft.edges[1:], strict=False):
            turned = next((tip for y, tip in tips.items() if start < y < end), step.diameter)
            assert [value for y, value in diameters if start < y < end] == approx([turned])

        fillets = [step.fillet for step in shaft.steps[1:]] + [
            seat.size.fillet for seat in shaft.keyseats
        ]
        assert sheet.values("radius") == approx(
            sorted(fillets + [g.fillet for g in shaft.grooves] * 2)
        )
        for seat in shaft.keyseats:
            across = shaft.diameter_at(seat.position) - seat.size.shaft_depth
            assert approx(across) in [
                s.value for s in sheet.sizes if s.kind == "horizontal" and s.limits
            ]
            assert approx(seat.size.width) in [s.value for s in sheet.sizes if " N9 " in s.text]


def test_the_drawn_outline_and_fillet_arrows_lie_on_the_solid(line_shaft):
    design, sheets = line_shaft[:2]
    sheet, shaft = sheets["line_shaft"], design.shafts[0]
    outline = max(sheet.lines("OUTLINE"), key=lambda line: line.envelope.area)
    left, bottom, _, top = outline.bounds
    tips = [d.dxf.defpoint4 for d in sheet.space.query("DIMENSION") if d.dimtype == 4]
    tips = [
        (tip.x, tip.y)
        for tip in tips
        if outline.envelope.buffer(0.01).contains(shapely.Point(tip.x, tip.y))
    ]
    assert len(tips) == len(shaft.steps) - 1 + 2
    skin = assemble(design).parts[0].solid.Shells()[0]
    for y, radius in [*outline.coords[::7], *tips]:
        assert (
            skin.distance(
                cq.Vertex.makeVertex(0, (radius - (top + bottom) / 2) * IN, (y - left) * IN)
            )
            < 1e-4
        )


def test_limits_are_those_of_iso_286_rounded_inwards(line_shaft, gearbox):
    # 25 k6 is +15/+2 µm: 0.98433 to 0.98484 in. A 1/4 in keyseat in N9 is 0/-36 µm: from 0.24858
    # in.
    texts = [size.text for size in line_shaft[1]["line_shaft"].sizes]
    assert texts.count("Ø0.9843 k6 (0.9848/0.9844)") == 2
    assert "0.25 N9 (0.2500/0.2486)" in texts
    model, sheets = gearbox
    it7 = {30: 0.021, 50: 0.025, 80: 0.030, 120: 0.035, 180: 0.040}
    hub = model.design.stages[0].wheel.hub
    bores = [
        size
        for name in ("housing_bores", "stage1_wheel")
        for size in sheets[name].sizes
        if " H7 " in size.text
    ]
    assert sorted(size.value for size in bores) == approx(
        sorted([hub.bore, *(s.bore for s in model.design.housing.seats)])
    )
    for size in bores:
        assert size.limits == approx(
            (size.value, size.value + it7[min(n for n in it7 if n > size.value - 1e-6)])
        )
    for seat in (seat for seat in model.design.housing.seats if seat.cover.seal):
        assert " h11 " in sheets[seat.shaft].one(seat.cover.seal.shaft, "vertical").text


def test_a_shafts_seats_and_shoulders_run_true_to_its_bearing_seats(shafts):
    for design, index, sheet in shafts:
        shaft = design.shafts[index]
        front, _ = sheet.one(shaft.end - shaft.start, "horizontal").span
        outline = max(sheet.lines("OUTLINE"), key=lambda line: line.envelope.area)
        axis = outline.envelope.centroid.y * sheet.unit
        fitted = [size for size in sheet.sizes if size.text[0] == "Ø" and size.limits]
        for (letter, (x, _)), mount in zip(
            sorted(sheet.signs("DATUM")), shaft.bearings, strict=True
        ):
            # In line with the diameter's dimension, and so its axis.
            (size,) = (size for size in fitted if size.span[0] == approx(x))
            assert size.value == approx(mount.bearing.bore), letter
            assert not [
                y for y in shaft.edges if (y - mount.position) * (y - (x - front + shaft.start)) < 0
            ]
        runout = it6(min(mount.bearing.bore for mount in shaft.bearings))
        on_seats = []
        on_shoulders = []
        for frame in sheet.frames():
            assert (frame.characteristic, frame.datum) == ("RUNOUT", "A-B")
            assert runout - 0.0001 * IN < frame.tolerance <= runout + 1e-9
            y = frame.tip[0] - front + shaft.start
            if any(abs(y - edge) < 1e-6 for edge in shaft.edges):
                on_shoulders.append(y)
            else:
                assert 2 * (frame.tip[1] - axis) == approx(shaft.diameter_at(y))
                on_seats.append(shaft.diameter_at(y))
        assert sorted(on_seats) == approx(sorted(size.value for size in fitted))
        inner_faces = (shaft.bearings[0].end, shaft.bearings[1].start)
        sleeved = [y for spacer in shaft.spacers for y in (spacer.start, spacer.end)]
        for y in inner_faces:
            assert approx(y) in on_shoulders + sleeved
        finishes = Counter(text for text, _ in sheet.signs("FINISH"))
        assert finishes["Ra 0.8"] >= len(fitted) and finishes.total() == len(fitted) + 1
