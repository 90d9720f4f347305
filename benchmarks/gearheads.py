"""Seeded random duties for planetary gearheads, each solved and perhaps modelled and checked.

python benchmarks/gearheads.py 0 100            # solves the seeds 0 to 99
python benchmarks/gearheads.py 0 20 --model     # also checks their solids
python benchmarks/gearheads.py 0 5 --build      # builds each in full
"""

import math
import random
from typing import Any

from seeded import run_seeds

from gearbox_cad.catalog.tables import table

PRINTED_SHARE = 0.25
MAX_POWER = 22e3  # W; the input turns more slowly if the duty would pass it
MAX_PRINTED_POWER = 25.0  # W
STEPPERS = (("NEMA 17", 0.25), ("NEMA 23", 0.7), ("NEMA 34", 2.5))  # with their torque in N·m


def random_duty(seed: int) -> dict[str, Any]:
    """A design file for that `seed`. A machined one has from 2 to 3,000 N·m."""
    generator = random.Random(seed)

    def log_uniform(low: float, high: float) -> float:
        return float(f"{math.exp(generator.uniform(math.log(low), math.log(high))):.3g}")

    printed = generator.random() < PRINTED_SHARE
    torque = log_uniform(0.3, 12) if printed else log_uniform(2, 3000)
    ratio = log_uniform(3, 500)
    speed = log_uniform(100, 1200) if printed else log_uniform(300, 4000)
    power = MAX_PRINTED_POWER if printed else MAX_POWER
    speed = round(min(speed, power * ratio / torque * 30 / math.pi))
    duty = {
        "output_torque": f"{torque} N*m",
        "input_speed": speed,
        "ratio": ratio,
        "life": f"{log_uniform(50, 1000) if printed else log_uniform(2000, 20000)} h",
        "reversing": generator.random() < 0.2,
    }
    gears = {"kind": generator.choice(["spur", "spur", "helical", "herringbone"])}
    document = {"machine": "planetary", "duty": duty, "gears": gears}
    document["units"] = generator.choice(["metric", "metric", "inch"])
    if printed:
        document["make"] = {"process": "printed", "material": generator.choice(["PLA", "PETG"])}
    else:
        gears["finish"] = generator.choice(["cut", "ground"])
        gears["method"] = generator.choice(["agma", "iso6336"])
    if generator.random() < 0.6:
        document["motor"] = {"frame": _frame(torque / ratio, generator.choice(["B5", "B14"]))}
    if generator.random() < 0.3:
        force = round((10 if printed else 60) * math.sqrt(torque))
        document["shaft"] = [{"name": "output", "load": [{"kind": "force", "force": f"{force} N"}]}]
    return document


def _frame(torque: float, flange: str) -> str:
    """The smallest motor that gives `torque` in N·m."""
    for frame, limit in STEPPERS:
        if torque <= limit:
            return frame
    rows = table("motors_iec")
    strong = (
        own for own in rows if 9549 * float(own["power_kW"]) / float(own["speed_rpm"]) >= torque
    )
    row = next(strong, rows[-1])
    return f"IEC {row['frame']} {flange if row['B14_M'] else 'B5'}"


if __name__ == "__main__":
    run_seeds(random_duty, __doc__)
