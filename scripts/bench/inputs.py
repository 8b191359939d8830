"""The models and fleets of the benchmarks."""

import json
import random
from pathlib import Path
from typing import Any

UNITS = {"length": "ft", "force": "kip"}


def beam(spans: list[int]) -> dict[str, Any]:
    return {
        "units": UNITS,
        "sections": {"g": {"EI": 4e6}},
        "beam": {"spans": spans, "section": "g"},
    }


def grillage(girders: int, spans: list[int], divisions: int, skew: int = 0) -> dict[str, Any]:
    return {
        "units": UNITS,
        "sections": {"g": {"EI": 6e6, "GJ": 1e5}, "x": {"EI": 1.2e5, "GJ": 1e5}},
        "roadway": [-2, 8 * girders - 6],
        "grillage": {
            "spans": spans,
            "girders": [8 * girder for girder in range(girders)],
            "skew": skew,
            "divisions": divisions,
            "sections": {"girder": "g", "cross": "x"},
        },
    }


def weighed(model: dict[str, Any]) -> dict[str, Any]:
    sections = model["sections"]
    weights = {"g": sections["g"] | {"weight": 1.2}, "x": sections["x"] | {"weight": 0.1}}
    return model | {"sections": weights}


def whole_deck(girders: int, spans: list[int], divisions: int) -> dict[str, Any]:
    sections = {"g": {"EI": 6e6, "GJ": 1e5}, "x": {"EI": 2e5, "GJ": 5e4}}
    return grillage(girders, spans, divisions, skew=20) | {"sections": sections}


def point_loads(spans: int, divisions: int) -> dict[str, Any]:
    """One case, of 100 kip in the middle of each span of the third girder."""
    nodes = [f"G3-{span * divisions + divisions // 2}" for span in range(spans)]
    loads = [{"type": "joint", "node": node, "Fz": -100} for node in nodes]
    return {"cases": [{"name": "points", "loads": loads}]}


def lattice(bays: int) -> dict[str, Any]:
    """A space frame 4 nodes wide and 3 high, on piers at every 20th bay, with a load between each."""
    places = [(i, j, k) for i in range(bays + 1) for j in range(4) for k in range(3)]

    def name(i: int, j: int, k: int) -> str:
        return f"{i}-{j}-{k}"

    members = [
        {"id": axis + name(i, j, k), "from": name(*start), "to": name(i, j, k), "section": "s"}
        for i, j, k in places
        for axis, start in (("x", (i - 1, j, k)), ("y", (i, j - 1, k)), ("z", (i, j, k - 1)))
        if min(start) >= 0
    ]
    return {
        "units": UNITS,
        "type": "space",
        "sections": {"s": {"EA": 2e6, "EI": 6e5, "EIh": 3e5, "GJ": 1e5}},
        "nodes": [{"id": name(i, j, k), "x": 6 * i, "y": 8 * j, "z": 5 * k} for i, j, k in places],
        "members": members,
        "supports": [
            {"node": name(i, j, k), "fix": ["ux", "uy", "uz"]}
            for i, j, k in places
            if i % 20 == 0 and k == 0
        ],
    }


def lattice_loads(bays: int) -> dict[str, Any]:
    nodes = [f"{i}-1-2" for i in range(10, bays, 20)]
    loads = [{"type": "joint", "node": node, "Fy": 10, "Fz": -100} for node in nodes]
    return {"cases": [{"name": "points", "loads": loads}]}


def fleet(trucks: int) -> str:
    """The peer's truck, then seeded ones of 5 to 13 axles."""
    dice, rows = random.Random(1), ["name,axles,gaps", "peer,8 32 32,14 14"]
    for truck in range(trucks):
        count = dice.randint(5, 13)
        axles = " ".join(f"{dice.uniform(8, 26):.1f}" for _ in range(count))
        gaps = " ".join(f"{dice.uniform(4, 20):.2f}" for _ in range(count - 1))
        rows.append(f"truck-{truck},{axles},{gaps}")
    return "\n".join(rows) + "\n"


def write_all(folder: Path) -> None:
    files = {
        "beam": beam([110, 140, 110]),
        "viaduct-100": beam([100] * 100),
        "viaduct-1000": beam([100] * 1000),
        "grillage": grillage(12, [80] * 20, 40),
        "grillage-case": point_loads(20, 40),
        "weighed": weighed(grillage(12, [80] * 20, 40)),
        "large": grillage(42, [80] * 20, 40),
        "lattice": lattice(1400),
        "lattice-case": lattice_loads(1400),
        "skew": grillage(6, [70, 90, 70], 10, skew=30),
        "five-span": whole_deck(8, [100, 120, 120, 120, 100], 20),
        "three-span": whole_deck(6, [100, 120, 100], 10),
    }
    for name, contents in files.items():
        (folder / f"{name}.json").write_text(json.dumps(contents))
    (folder / "fleet.csv").write_text(fleet(1000))
