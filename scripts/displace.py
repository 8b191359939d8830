#!/usr/bin/env python3
"""A stand-in for `displace`, to show how a stage is swapped. It follows docs/records.md.

    props m.json | stiffness | loads --cases c.json | scripts/displace.py | forces

Its solver is dense and needs no packages, so it suits small models only.
"""

import json
import sys
from typing import Any

Record = dict[str, Any]


def solve(matrix: list[list[float]], loads: list[float]) -> list[float]:
    """Gaussian elimination. A stiffness matrix needs no pivoting."""
    rows = [row + [load] for row, load in zip(matrix, loads, strict=True)]
    for i, pivot in enumerate(rows):
        pivot[:] = [term / pivot[i] for term in pivot]
        for row in rows[:i] + rows[i + 1 :]:
            row[:] = [term - row[i] * other for term, other in zip(row, pivot, strict=True)]
    return [row[-1] for row in rows]


def terms(entries: Record) -> list[tuple[int, int, float]]:
    return list(zip(entries["row"], entries["column"], entries["value"], strict=True))


def displacements(stiffness: Record, case: Record) -> list[list[float]]:
    size, equations = stiffness["size"], stiffness["equations"]
    matrix = [[0.0] * size for _ in range(size)]
    for row, column, value in terms(stiffness["matrix"]):
        matrix[row - 1][column - 1] = matrix[column - 1][row - 1] = value

    known: dict[int, float] = {}
    for settlement in case["settlements"]:
        known.update(zip(equations[settlement["node"]], settlement["values"], strict=True))

    forces = [(joint["node"], joint["values"]) for joint in case["joints"]]
    for member in case["members"]:
        for node, fixed_end in zip(member["nodes"], member["fixed_end"], strict=True):
            forces.append((node, [-force for force in fixed_end]))
    loads = [0.0] * size
    for node, values in forces:
        for equation, force in zip(equations[node], values, strict=True):
            if equation > 0:
                loads[equation - 1] += force
    for row, column, value in terms(stiffness["coupling"]):
        loads[row - 1] -= value * known.get(column, 0.0)

    known.update(enumerate(solve(matrix, loads), start=1))
    return [[known.get(equation, 0.0) for equation in node] for node in equations]


def main() -> None:
    records = [json.loads(line) for line in sys.stdin if line.strip()]
    stiffness = next(record for record in records if record["kind"] == "stiffness")
    headers = [r | {"kind": "displacements"} for r in records if r["kind"] == "loads"]
    results = [
        {key: case[key] for key in ("version", "set", "index", "name")}
        | {"kind": "displacement-case", "displacements": displacements(stiffness, case)}
        for case in records
        if case["kind"] == "load-case"
    ]
    for record in records + headers + results:
        print(json.dumps(record))


if __name__ == "__main__":
    main()
