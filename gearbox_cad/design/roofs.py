"""The steep roofs that let a level hole or a slot print without support. Lengths are in mm."""

import math

ROOF_ANGLE = math.radians(30)  # from the upright; PrusaSlicer may support 32°


def gable_height(span: float) -> float:
    """How far the ridge of a roof over that `span` stands above its eaves."""
    return span / 2 / math.tan(ROOF_ANGLE)


def ridge_height(diameter: float) -> float:
    """How far the ridge of a pointed hole of that `diameter` stands above its axis."""
    return diameter / 2 / math.sin(ROOF_ANGLE)
