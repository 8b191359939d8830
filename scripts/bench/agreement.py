"""Checking that a peer's answers are ours."""

import csv
import math
from pathlib import Path

Key = tuple[str, str, float, str]


def rows(path: Path, live: str | None = None) -> dict[Key, dict[str, str]]:
    with path.open(newline="") as file:
        return {
            (row["member"], row["node"], round(float(row["at"] or 0), 6), row["effect"]): row
            for row in csv.DictReader(file)
            if live is None or row["live"] == live
        }


def difference(ours: Path, theirs: Path, columns: list[str], live: str | None = None) -> float:
    """The worst difference over the peer's rows, as a share of the largest value of that effect."""
    own, other = rows(ours, live), rows(theirs)
    if not other:
        raise SystemExit(f"{theirs} has no results")
    largest: dict[str, float] = {}
    worst: dict[str, float] = {}
    for key, row in other.items():
        for column in columns:
            value, effect = float(own[key][column]), key[3]
            if not math.isfinite(float(row[column])):
                raise SystemExit(f"{theirs} has no number for {key}")
            largest[effect] = max(largest.get(effect, 0.0), abs(value))
            worst[effect] = max(worst.get(effect, 0.0), abs(value - float(row[column])))
    return max(worst[effect] / largest[effect] for effect in worst if largest[effect] > 0)
