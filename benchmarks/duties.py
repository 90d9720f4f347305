"""Seeded random duties as rows for `gearbox-cad batch`. A seed always gives the same row.

They cover every machine, housing, process, method of rating and finish.
"""

import csv
import math
import random
from pathlib import Path

from gearbox_cad.kinds.registry import GEAR_METHODS, HOUSINGS

Row = dict[str, str]

# Each range is even on a log scale, and each table of words gives their weights.
POWERS = (10, 500e3)  # W
INPUT_SPEEDS = (50, 6000)  # rpm
RATIOS = {"gearbox": (1.2, 120), "planetary": (3, 100)}
INCREASES = (1.2, 20)
PRINTED_TORQUES = (0.05, 10)  # N·m, at the output
PRINTED_SPEEDS = (30, 1500)  # rpm
PRINTED_RATIO = 40  # at most
LINE_SHAFT_POWERS = (50, 50e3)  # W
LINE_SHAFT_SPEEDS = (100, 3000)  # rpm
MACHINE_WEIGHTS = {"gearbox": 6, "planetary": 3, "line_shaft": 1}
TOOTH_WEIGHTS = {"spur": 2, "helical": 2, "herringbone": 1}
PRINTED_SHAFTS = {"split": ["printed", "rod", "turned"], "box": ["rod", "turned"]}
PRINTED_SHARE = 0.2
INCREASER_SHARE = 0.06
GROUND_SHARE = 0.3
SHOCK_SHARE = 0.25
REVERSING_SHARE = 0.15

_LINE_SHAFT_SPAN = 60  # mm, times the cube root of its torque in N·m
_MIN_LINE_SHAFT_SPAN = 200  # mm


class Chance(random.Random):
    """Draws on a log scale, words by their weights, and events by their share."""

    def between(self, low: float, high: float) -> float:
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def word(self, weights: dict[str, int]) -> str:
        return self.choices(list(weights), list(weights.values()))[0]

    def happens(self, share: float) -> bool:
        return self.random() < share


def random_duty(seed: int) -> Row:
    """The row for that `seed`."""
    chance = Chance(seed)
    machine = chance.word(MACHINE_WEIGHTS)
    row = {"name": f"duty-{seed:04}", "machine": machine}
    if machine == "line_shaft":
        row |= _line_shaft(chance)
    elif chance.happens(PRINTED_SHARE):
        row |= _printed(chance, machine)
    else:
        row |= _machined(chance, machine)
    row["units"] = chance.choice(["metric", "inch"])
    if chance.happens(SHOCK_SHARE):
        row["driven_shock"] = chance.choice(["moderate", "heavy"])
    if chance.happens(REVERSING_SHARE):
        row["reversing"] = "true"
    return row


def _machined(chance: Chance, machine: str) -> Row:
    speed = chance.between(*INPUT_SPEEDS)
    ratio = chance.between(*RATIOS[machine])
    if machine == "gearbox" and chance.happens(INCREASER_SHARE):
        ratio = 1 / chance.between(*INCREASES)
        speed *= ratio
    row = _load(chance.between(*POWERS), speed) | {
        "ratio": f"{ratio:.3g}",
        "process": "machined",
        "gears.kind": chance.word(TOOTH_WEIGHTS),
        "gears.method": chance.choice(list(GEAR_METHODS)),
        "finish": "ground" if chance.happens(GROUND_SHARE) else "cut",
    }
    if machine == "gearbox":
        row["housing.kind"] = chance.choice(list(HOUSINGS))
    return row


def _printed(chance: Chance, machine: str) -> Row:
    row = {
        "output_torque": f"{chance.between(*PRINTED_TORQUES):.3g} N*m",
        "input_speed": f"{chance.between(*PRINTED_SPEEDS):.0f}",
        "ratio": f"{chance.between(RATIOS[machine][0], PRINTED_RATIO):.3g}",
        "process": "printed",
        "gears.kind": chance.word(TOOTH_WEIGHTS),
    }
    if machine == "gearbox":
        row["housing.kind"] = chance.choice(list(HOUSINGS))
        row["make.shafts"] = chance.choice(PRINTED_SHAFTS[row["housing.kind"]])
    return row


def _line_shaft(chance: Chance) -> Row:
    """A gear between the bearings, driven by a pulley outside them."""
    row = _load(chance.between(*LINE_SHAFT_POWERS), chance.between(*LINE_SHAFT_SPEEDS))
    span = max(_LINE_SHAFT_SPAN * output_torque(row) ** (1 / 3), _MIN_LINE_SHAFT_SPAN)

    def length(share: float) -> str:
        return f"{share * span:.0f} mm"

    shaft = {
        "bearings.1.position": length(0),
        "bearings.2.position": length(1),
        "load.1.kind": "gear",
        "load.1.drive": "out",
        "load.1.position": length(chance.uniform(0.35, 0.65)),
        "load.1.diameter": length(chance.uniform(0.6, 1)),
        "load.2.kind": "pulley",
        "load.2.drive": "in",
        "load.2.position": length(chance.uniform(1.3, 1.4)),
        "load.2.diameter": length(chance.uniform(0.7, 1.2)),
        "load.2.direction": str(chance.randrange(0, 360, 45)),
    }
    return row | {"process": "machined"} | {f"shaft.1.{key}": cell for key, cell in shaft.items()}


def _load(power: float, speed: float) -> Row:
    return {"power": f"{power:.0f} W", "input_speed": f"{speed:.4g}"}


def output_torque(row: Row) -> float:
    """That of a `row` from `random_duty`, in N·m."""
    if "output_torque" in row:
        return float(row["output_torque"].removesuffix(" N*m"))
    power = float(row["power"].removesuffix(" W"))
    angular_speed = float(row["input_speed"]) * math.pi / 30
    return power * float(row.get("ratio", 1)) / angular_speed


def write_table(rows: list[Row], path: Path) -> Path:
    """Writes the `rows` as CSV to `path`, and returns that."""
    path.parent.mkdir(parents=True, exist_ok=True)
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, headings)
        writer.writeheader()
        writer.writerows(rows)
    return path
