"""Reads a drawing back from its DXF file, with ezdxf alone."""

import re
from typing import NamedTuple

import ezdxf
import shapely
from ezdxf.enums import TextEntityAlignment
from ezdxf.fonts import fonts
from shapely import affinity

MM = {ezdxf.units.MM: 1.0, ezdxf.units.IN: 25.4}
CHARACTERISTICS = ("RUNOUT", "POSITION", "PARALLELISM")
IT6 = {10: 0.009, 18: 0.011, 30: 0.013, 50: 0.016, 80: 0.019, 120: 0.022, 180: 0.025}


def it6(size):
    return IT6[min(largest for largest in IT6 if size <= largest)]


def figures(cell):
    """A table's nominal size, and its upper and lower limit if it has them."""
    return [float(figure) for figure in re.findall(r"(?<![A-Za-z\d])[\d.]+", cell)]


class Size(NamedTuple):
    """`value` is what the entity's points measure, and `limits` are from its text, in mm."""

    kind: str
    value: float
    text: str
    limits: tuple[float, float] | None
    span: tuple[float, float] | None
    in_detail: bool


class Frame(NamedTuple):
    """A tolerance frame, in mm. `tip` is where the arrow of its own leader ends, if it has one."""

    characteristic: str
    tolerance: float
    datum: str
    tip: tuple[float, float] | None


class Sheet:
    def __init__(self, path):
        self.document = ezdxf.readfile(path)
        self.space, self.unit = self.document.modelspace(), MM[self.document.units]
        self.texts = [text.plain_text() for text in self.space.query("TEXT")]
        self.sizes = [self._size(entity) for entity in self.space.query("DIMENSION")]

    def _size(self, entity):
        (text,) = (text.plain_text() for text in entity.get_geometry_block().query("TEXT"))
        factor, span = entity.override().get("dimlfac"), None
        kind = {0: "vertical" if entity.dxf.angle else "horizontal", 3: "diameter", 4: "radius"}[
            entity.dimtype
        ]
        if kind == "horizontal":
            span = tuple(
                sorted(
                    point.x * self.unit for point in (entity.dxf.defpoint2, entity.dxf.defpoint3)
                )
            )
        if kind == "vertical":
            span = (entity.dxf.defpoint.x * self.unit,) * 2
        limits = re.search(r"\(([\d.]+)/([\d.]+)\)", text)
        limits = limits and (float(limits[2]) * self.unit, float(limits[1]) * self.unit)
        return Size(
            kind, entity.get_measurement() * factor * self.unit, text, limits, span, factor != 1
        )

    def values(self, *kinds):
        return sorted(size.value for size in self.sizes if size.kind in kinds)

    def one(self, value, *kinds):
        (size,) = (
            size for size in self.sizes if size.kind in kinds and abs(size.value - value) < 1e-6
        )
        return size

    def after(self, caption, count=1):
        """The cells that follow one in its table."""
        start = self.texts.index(caption) + 1
        return self.texts[start] if count == 1 else self.texts[start : start + count]

    def signs(self, name):
        """The text in each datum's box or on each finish's tick, with the sign's place in mm."""
        entities = list(self.space)
        return [
            (entities[n + 1].dxf.text, tuple(entity.dxf.insert.vec2 * self.unit))
            for n, entity in enumerate(entities)
            if entity.dxftype() == "INSERT" and entity.dxf.name == name
        ]

    def frames(self):
        """Each frame is written as its outline, its sign, and a line and a text for each cell."""
        entities = list(self.space)
        frames = []
        for n, entity in enumerate(entities):
            if entity.dxftype() == "INSERT" and entity.dxf.name in CHARACTERISTICS:
                tolerance = float(re.search(r"[\d.]+", entities[n + 2].dxf.text)[0]) * self.unit
                arrow = entities[n - 3]
                tip = tuple(arrow.dxf.vtx0.vec2 * self.unit) if arrow.dxftype() == "SOLID" else None
                frames.append(Frame(entity.dxf.name, tolerance, entities[n + 4].dxf.text, tip))
        return frames

    def lettering(self):
        """Every text with the box that it fills, those of the dimensions too."""
        pictures = [entity.get_geometry_block() for entity in self.space.query("DIMENSION")]
        for text in (text for layout in (self.space, *pictures) for text in layout.query("TEXT")):
            (alignment, at, _), height = text.get_placement(), text.dxf.height
            width = fonts.make_font("DejaVuSans.ttf", 1).text_width(text.plain_text()) * height
            left = 0 if alignment == TextEntityAlignment.MIDDLE_LEFT else -width / 2
            box = affinity.rotate(
                shapely.box(left, -height / 2, left + width, height / 2), text.dxf.rotation, (0, 0)
            )
            yield text.plain_text(), affinity.translate(box, at.x, at.y)

    def lines(self, layer=None):
        pictures = [entity.get_geometry_block() for entity in self.space.query("DIMENSION")]
        return [
            shapely.LineString([*line.vertices(), *list(line.vertices())[: line.closed]])
            for layout in (self.space, *pictures)
            for line in layout.query("LWPOLYLINE")
            if layer in (None, line.dxf.layer)
        ]
