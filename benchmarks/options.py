"""Seeded everyday duties with the options that the sweep leaves alone: motors, mountings, loads.

python benchmarks/options.py 0 100            # solves the seeds 0 to 99
python benchmarks/options.py 0 20 --model     # also checks their solids
python benchmarks/options.py 0 5 --build      # builds each in full
"""

import math

from duties import Chance
from seeded import Document, run_seeds

from gearbox_cad.catalog.motors import motors

KIND_WEIGHTS = {"planetary": 2, "box": 3, "split": 1}
TOOTH_WEIGHTS = {"spur": 2, "helical": 1, "herringbone": 1}
PRINTED_SHARE = 0.4
MOTOR_SHARE = 0.7
OPTION_SHARE = 0.2  # of files that have each of the other options
PRINTED_SHAFTS = {"box": ["rod", "turned", "screws"], "split": ["rod", "turned", "printed"]}
NEAREST_FRAMES = 6  # of those that are strong enough
MAX_PRINTED_MOTOR_SHAFT = 14  # mm
MOTOR_THREADS = (
    (7, "M3"),
    (11, "M4"),
    (16, "M5"),
    (math.inf, "M8"),
)  # by the shaft, in mm


def random_document(seed: int) -> Document:
    """A design file for that `seed`."""
    chance = Chance(seed)
    kind = chance.word(KIND_WEIGHTS)
    printed = chance.happens(PRINTED_SHARE)
    torque = chance.between(0.3, 6) if printed else chance.between(5, 600)  # N·m
    ratio = chance.between(3, 40) if kind == "planetary" else chance.between(2, 25)
    duty = {
        "output_torque": f"{torque:.3g} N*m",
        "input_speed": round(chance.between(100, 800) if printed else chance.between(600, 3000)),
        "ratio": round(ratio, 2),
        "life": "200 h" if printed else "10000 h",
    }
    document = {"duty": duty, "gears": {"kind": chance.word(TOOTH_WEIGHTS)}}
    document["units"] = chance.choice(["metric", "metric", "inch"])
    if chance.happens(OPTION_SHARE):
        document["search"] = {"objective": "size"}
    if printed:
        document["make"] = _printing(chance, kind)
    elif chance.happens(OPTION_SHARE):
        document["gears"]["finish"] = "ground"
    if kind != "split" and chance.happens(MOTOR_SHARE):
        document["motor"] = _motor(chance, torque / ratio, printed=printed)
    if kind == "planetary":
        document["machine"] = kind
    else:
        document["housing"] = _housing(chance, kind, printed=printed)
    hangs_on_its_shaft = document.get("housing", {}).get("mounting") == "torque_arm"
    if chance.happens(OPTION_SHARE) and not hangs_on_its_shaft:
        pulley = {"kind": "pulley", "diameter": f"{40 * torque ** (1 / 3) + 30:.0f} mm"}
        document["shaft"] = [{"name": "output", "load": [pulley]}]
    return document


def _printing(chance: Chance, kind: str) -> Document:
    make = {"process": "printed"}
    for key, values in (
        ("nozzle", ["0.3 mm", "0.6 mm"]),
        ("bore_allowance", ["0 mm", "0.4 mm"]),
        ("bearing_allowance", ["0 mm", "0.3 mm"]),
    ):
        if chance.happens(OPTION_SHARE):
            make[key] = chance.choice(values)
    if kind in PRINTED_SHAFTS:
        make["shafts"] = chance.choice(PRINTED_SHAFTS[kind])
    return make


def _housing(chance: Chance, kind: str, *, printed: bool) -> Document:
    housing = {"kind": kind}
    if kind == "split":
        return housing
    housing["mounting"] = chance.choice(["feet", "base", "flange"])
    if chance.happens(OPTION_SHARE):
        housing["mounting"] = "feet" if printed else "torque_arm"
    if printed and housing["mounting"] != "base":
        housing["fasteners"] = chance.choice(["inserts", "nuts"])
    if not printed and chance.happens(OPTION_SHARE):
        housing["material"] = "steel"
    return housing


def _motor(chance: Chance, torque: float, *, printed: bool) -> Document:
    """A listed frame or a motor of the user's own, for that `torque` in N·m."""
    frames = [
        frame
        for frame, motor in motors().items()
        if motor.stall_torque > 1500 * torque
        and not (printed and motor.shaft_diameter > MAX_PRINTED_MOTOR_SHAFT)
    ]
    if frames and chance.happens(0.5):
        return {"frame": chance.choice(frames[:NEAREST_FRAMES])}
    shaft = max(chance.choice([4, 5, 6, 8, 10, 12, 14]), math.ceil(6 * torque ** (1 / 3)))
    pilot = chance.choice([3, 4, 5]) * shaft + 2
    motor = {
        "shaft_diameter": f"{shaft} mm",
        "shaft_length": f"{chance.between(2.2, 4) * shaft + 3:.0f} mm",
        "pilot_diameter": f"{pilot} mm",
        "bolt_circle": f"{chance.between(1.3, 1.6) * pilot + 5:.0f} mm",
        "thread": next(thread for limit, thread in MOTOR_THREADS if shaft < limit),
        "tapped": chance.happens(0.5),
    }
    if shaft >= 8 and chance.happens(0.7):
        motor["keyed"] = True
    elif chance.happens(0.7):
        motor["flat"] = f"{shaft - 0.5} mm"
    if chance.happens(OPTION_SHARE):
        motor["bolt_count"] = chance.choice([2, 3, 6])
    if chance.happens(OPTION_SHARE):
        motor["bolt_angle"] = chance.choice([0, 30, 90])
    return motor


if __name__ == "__main__":
    run_seeds(random_document, __doc__)
