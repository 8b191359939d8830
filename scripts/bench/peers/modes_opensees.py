"""A grillage of 12 girders and 20 spans of 40 divisions in OpenSeesPy: 20 modes, and the time of `eigen`."""

import math
import time

import openseespy.opensees as ops

GIRDERS, SPANS, DIVISIONS = 12, 20, 40
LAST = SPANS * DIVISIONS
GRAVITY = 9.80665 / 0.3048


def node(girder: int, step: int) -> int:
    """Numbered across the deck, for the least bandwidth."""
    return step * GIRDERS + girder


def main() -> None:
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    count = 0
    for step in range(LAST + 1):
        for girder in range(1, GIRDERS + 1):
            here = node(girder, step)
            ops.node(here, 2.0 * step, 8.0 * (girder - 1), 0.0)
            # `fix` takes time in proportion to the calls before it, so only supports get one.
            if step % DIVISIONS == 0:
                ops.fix(here, 1, 1, 1, 0, 0, 0)
            along = [(node(girder, step - 1), 6e6, 1.2)] if step else []
            across = [(here - 1, 1.2e5, 0.1)] if girder > 1 else []
            for start, inertia, weight in along + across:
                count += 1
                # Stiff in plan, so that the lowest modes are a grid's. The mass is lumped at the
                # joints: a consistent one is closer, but takes thirty times as long.
                properties = (1e9, 1.0, 1e5, 1.0, inertia, 1e10, 1)
                mass = ("-mass", weight / GRAVITY)
                ops.element("elasticBeamColumn", count, start, here, *properties, *mass)
    ops.numberer("Plain")
    ops.constraints("Plain")
    # `eigen` takes twice as long without an analysis.
    ops.system("BandSPD")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    started = time.perf_counter()
    squares = ops.eigen(20)
    seconds = time.perf_counter() - started
    print("frequency,seconds")
    for square in squares:
        print(f"{math.sqrt(square) / math.tau},{seconds}")


if __name__ == "__main__":
    main()
