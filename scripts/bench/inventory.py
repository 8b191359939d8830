"""Seeded girder bridges for the inventory study: inventory.py FOLDER COUNT."""

import json
import random
import sys
from pathlib import Path

from inputs import beam


def write_bridges(folder: Path, count: int) -> None:
    dice = random.Random(2)
    for number in range(count):
        spans = [dice.randint(40, 140) for _ in range(dice.randint(1, 5))]
        weight = round(dice.uniform(1.0, 2.0), 2)
        load = {"type": "uniform", "member": "deck", "w": -weight}
        dead = {"cases": [{"name": "deck", "class": "DC", "loads": [load]}]}
        longest = max(spans)
        moment = round((weight * longest**2 / 8 + 25 * longest) * dice.uniform(1.3, 2.0))
        shear = round((weight * longest / 2 + 110) * dice.uniform(1.5, 2.2))
        rows = [
            f"{span},,{effect},{-limit},{limit}\n"
            for span in range(1, len(spans) + 1)
            for effect, limit in [("M", moment), ("V", shear)]
        ]
        bridge = folder / f"bridge-{number:06}"
        bridge.mkdir(parents=True)
        (bridge / "model.json").write_text(json.dumps(beam(spans)))
        (bridge / "dead.json").write_text(json.dumps(dead))
        (bridge / "capacity.csv").write_text("member,at,effect,min,max\n" + "".join(rows))


if __name__ == "__main__":
    write_bridges(Path(sys.argv[1]), int(sys.argv[2]))
