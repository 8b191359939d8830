#!/usr/bin/env python3
"""A stand-in for `displace`, to show how a stage is swapped. It follows docs/records.md.

    props m.json | stiffness | loads --cases c.json | scripts/displace.py | forces

Its solver is dense and needs no packages, so it suits small models only.
"""

import json
import sys
from collections import defaultdict
from typing import Any

Record = dict[str, Any]
# A value for each freedom of each node.
Field = list[list[float]]
# Nodes, each with a value for each freedom.
Forces = list[tuple[int, list[float]]]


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


def applied(part: Record) -> Forces:
    forces = [(joint["node"], joint["values"]) for joint in part["joints"]]
    for member in part["members"]:
        for node, fixed_end in zip(member["nodes"], member["fixed_end"], strict=True):
            forces.append((node, [-force for force in fixed_end]))
    return forces


def dot(one: list[float], other: list[float]) -> float:
    return sum(a * b for a, b in zip(one, other, strict=True))


def turned(stiffness: Record, node: int, values: list[float], back: bool = False) -> list[float]:
    """A node's values in the axes of its equations, or back in the global ones."""
    for own in stiffness.get("turned", []):
        if own["node"] == node:
            rows = zip(*own["matrix"], strict=True) if back else own["matrix"]
            return [dot(list(row), values) for row in rows]
    return values


def shares(stiffness: Record, node: int, slot: int) -> list[tuple[int, float]]:
    """The equations that a freedom moves with: its own, unless a link ties it to others."""
    for tie in stiffness.get("ties", []):
        if (tie["node"], tie["freedom"]) == (node, slot):
            return [(equation, share) for equation, share in tie["terms"]]
    return [(stiffness["equations"][node][slot], 1.0)]


def by_equation(stiffness: Record, nodes: Forces) -> dict[int, float]:
    totals: dict[int, float] = defaultdict(float)
    for node, values in nodes:
        for equation, value in zip(stiffness["equations"][node], values, strict=True):
            totals[equation] += value
    return totals


def loads_by_equation(stiffness: Record, forces: Forces) -> dict[int, float]:
    totals: dict[int, float] = defaultdict(float)
    for node, values in forces:
        for slot, value in enumerate(turned(stiffness, node, values)):
            for equation, share in shares(stiffness, node, slot):
                totals[equation] += share * value
    return totals


def displacements(stiffness: Record, forces: Forces, settlements: list[Record]) -> Field:
    size = stiffness["size"]
    matrix = [[0.0] * size for _ in range(size)]
    for row, column, value in terms(stiffness["matrix"]):
        matrix[row - 1][column - 1] = matrix[column - 1][row - 1] = value
    known = by_equation(stiffness, [(own["node"], own["values"]) for own in settlements])
    loads = loads_by_equation(stiffness, forces)
    for row, column, value in terms(stiffness["coupling"]):
        loads[row] -= value * known[column]
    known.update(enumerate(solve(matrix, [loads[row + 1] for row in range(size)]), start=1))
    moved = []
    for node, equations in enumerate(stiffness["equations"]):
        slots = (shares(stiffness, node, slot) for slot in range(len(equations)))
        own = [sum(share * known[equation] for equation, share in slot) for slot in slots]
        moved.append(turned(stiffness, node, own, back=True))
    return moved


def reactions(stiffness: Record, forces: Forces, moved: Field) -> Field:
    in_own_axes = [(node, turned(stiffness, node, values)) for node, values in enumerate(moved)]
    known, loads = by_equation(stiffness, in_own_axes), loads_by_equation(stiffness, forces)
    among_fixed = terms(stiffness["held"]) if "held" in stiffness else []
    for row, column, value in terms(stiffness["coupling"]) + among_fixed:
        loads[row] -= value * known[column]
        if row != column:
            loads[column] -= value * known[row]
    found = [[-loads[own] if own < 0 else 0.0 for own in node] for node in stiffness["equations"]]
    for spring in stiffness["springs"]:
        node = spring["node"]
        pushes = [dot(row, moved[node]) for row in spring["matrix"]]
        for slot, push in enumerate(turned(stiffness, node, pushes)):
            found[node][slot] -= push
    return found


def added(one: Field, other: Field) -> Field:
    return [[a + b for a, b in zip(*nodes, strict=True)] for nodes in zip(one, other, strict=True)]


def solve_case(last: Record, case: Record) -> Record:
    """A part in the case's own phase, and in each later one that loads it or frees a support."""
    phases = [*last.get("earlier", []), last]
    first = [own.get("phase") for own in phases].index(case.get("phase"))
    given = {part.get("phase"): part for part in [case, *case.get("later", [])]}
    total = [[0.0] * len(node) for node in last["equations"]]
    held, parts = [list(node) for node in total], []
    for stiffness in phases[first:]:
        part = given.get(stiffness.get("phase"), {"joints": [], "members": [], "settlements": []})
        forces = applied(part)
        for node, slot in stiffness.get("freed", []):
            values = [0.0] * len(held[node])
            values[slot], held[node][slot] = -held[node][slot], 0.0
            before = phases[phases.index(stiffness) - 1]
            forces.append((node, turned(before, node, values, back=True)))
        if part is case or forces or part["settlements"]:
            moved = displacements(stiffness, forces, part["settlements"])
            total, held = added(total, moved), added(held, reactions(stiffness, forces, moved))
            parts.append({"phase": stiffness.get("phase"), "displacements": moved})
    solved = {"kind": "displacement-case", "version": 1, "displacements": total}
    return solved | {"version": 2, "parts": parts} if len(parts) > 1 else solved


def main() -> None:
    records = [json.loads(line) for line in sys.stdin if line.strip()]
    stiffness = next(record for record in records if record["kind"] == "stiffness")
    headers = [r | {"kind": "displacements"} for r in records if r["kind"] == "loads"]
    state = {"version": 2, "state": stiffness["state"]} if "state" in stiffness else {}
    results = [
        {key: case[key] for key in ("set", "index", "name")} | solve_case(stiffness, case) | state
        for case in records
        if case["kind"] == "load-case"
    ]
    for record in records + headers + results:
        print(json.dumps(record))


if __name__ == "__main__":
    main()
