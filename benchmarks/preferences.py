"""The seeded files of `options.py`, each with a few more keys that overrule a default.

python benchmarks/preferences.py 0 100            # solves the seeds 0 to 99
python benchmarks/preferences.py 0 20 --model     # also checks their solids
python benchmarks/preferences.py 0 5 --build      # builds each in full
"""

import options
from duties import Chance
from seeded import Document, run_seeds

KEYS_A_FILE = 4
END_LOAD_SHARE = 0.3  # of files with parallel shafts
SPECTRUM = [{"load": "120 %", "time": "10 %"}, {"load": "50 %", "speed": "60 %", "time": "90 %"}]

# The values to draw from, by table and key.
FOR_ALL = {
    ("duty", "rotation"): ["cw", "ccw"],
    ("duty", "reversing"): [True],
    ("duty", "on_off"): [True],
    ("duty", "peak_factor"): [1, 3.5],
    ("duty", "spectrum"): [SPECTRUM],
    ("duty", "ambient"): ["-10 degC", "35 degC"],
    ("duty", "speed_tolerance"): ["0.3 %", "10 %"],
    ("duty", "reliability"): [0.9, 0.999],
    ("safety", "bending"): [1.0, 2.2],
    ("safety", "shaft"): [1.1, 2.5],
    ("gears", "pressure_angle"): [14.5, 25],
    ("gears", "stages"): [2, 3],
    ("gears", "face_width_step"): ["5 mm"],
}
FOR_METAL = {
    ("gears", "method"): ["iso6336"],
    ("gears", "crowned"): [True],
    ("gears", "quality"): [6, 10],
    ("lubrication", "method"): ["splash", "grease", "forced"],
    ("lubrication", "cooling"): ["natural", "fan"],
    ("lubrication", "oil"): ["VG 68", "VG 460"],
}
FOR_PARALLEL_SHAFTS = {
    ("bearings", "kinds"): [["ball"], ["tapered"], ["NJ"], ["tapered", "ball"]],
    ("bearings", "series"): ["inch", "any"],
    ("bearings", "sealed"): [True],
    ("bearings", "shielded"): [True],
    ("duty", "input_ends"): [2],
    ("gears", "stock"): [True],
    ("housing", "wall"): ["6 mm", "14 mm"],
    ("housing", "clearance"): ["2 mm", "12 mm"],
    ("housing", "screw_class"): ["10.9"],
    ("shafts", "method"): ["hamrock"],
}
FOR_PRINTS = {
    ("make", "material"): ["PETG", "nylon", "ABS"],
    ("make", "shrinkage"): ["1 %"],
    ("make", "bed"): [["180 mm"] * 3, ["300 mm", "400 mm", "300 mm"]],
    ("make", "backlash_allowance"): ["0 mm", "0.4 mm"],
}
FOR_GEARHEADS = {("stage", "planets"): [4, 5]}
FOR_A_MOTOR_ON_A_BOX = {("housing", "motor_drive"): ["direct", "coupling"]}
FOR_HELICES = {("gears", "helix_angle"): [8, 25, 35]}


def random_document(seed: int) -> Document:
    """A design file for that `seed`."""
    document = options.random_document(seed)
    chance = Chance(f"preferences {seed}")
    offered = _offered(document)
    for table, key in chance.sample(sorted(offered), KEYS_A_FILE):
        value = chance.choice(offered[table, key])
        if table == "stage":
            document[table] = [{key: value}]
        else:
            document.setdefault(table, {})[key] = value
    if "housing" in document and "motor" not in document and chance.happens(END_LOAD_SHARE):
        document["shaft"] = [_loaded_end(chance, printed="make" in document)]
    return document


def _offered(document: Document) -> dict[tuple[str, str], list]:
    offered = FOR_ALL | (FOR_PRINTS if "make" in document else FOR_METAL)
    offered |= FOR_PARALLEL_SHAFTS if "housing" in document else FOR_GEARHEADS
    if "housing" in document and "motor" in document:
        offered |= FOR_A_MOTOR_ON_A_BOX
    if document["gears"]["kind"] != "spur":
        offered |= FOR_HELICES
    return offered


def _loaded_end(chance: Chance, *, printed: bool) -> Document:
    force = f"{chance.between(5, 30) if printed else chance.between(50, 1500):.0f} N"
    load = chance.choice(
        [
            {"kind": "coupling"},
            {"kind": "gear", "diameter": "110 mm", "direction": 45},
            {"kind": "pulley", "diameter": "125 mm", "direction": 180},
            {"kind": "fan", "diameter": "150 mm", "thrust": force, "drive": "out"},
            {"kind": "force", "force": force, "thrust": force},
        ]
    )
    name = chance.choice(["input", "output"])
    return {"name": "output" if load["kind"] == "fan" else name, "load": [load]}


if __name__ == "__main__":
    run_seeds(random_document, __doc__)
