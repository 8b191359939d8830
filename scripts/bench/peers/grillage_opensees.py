"""A grillage of 12 girders and 20 spans of 40 divisions in OpenSeesPy, with its banded solver."""

import sys

import openseespy.opensees as ops

GIRDERS, SPANS, DIVISIONS = 12, 20, 40
LAST = SPANS * DIVISIONS


def node(girder: int, step: int) -> int:
    """Numbered across the deck, for the least bandwidth."""
    return step * GIRDERS + girder


def main() -> None:
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    names = []
    for step in range(LAST + 1):
        for girder in range(1, GIRDERS + 1):
            here = node(girder, step)
            ops.node(here, 2.0 * step, 8.0 * (girder - 1), 0.0)
            # `fix` takes time in proportion to the calls before it, so only supports get one.
            if step % DIVISIONS == 0:
                ops.fix(here, 1, 1, 1, 0, 0, 0)
            along = [(f"G{girder}-{step}", node(girder, step - 1), 6e6)] if step else []
            across = [(f"X{step}-{girder - 1}", here - 1, 1.2e5)] if girder > 1 else []
            for name, start, inertia in along + across:
                names.append(name)
                properties = (1e6, 1.0, 1.0, 1e5, inertia, inertia)
                ops.element("elasticBeamColumn", len(names), start, here, *properties, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for span in range(SPANS):
        ops.load(node(3, span * DIVISIONS + DIVISIONS // 2), 0.0, 0.0, -100.0, 0.0, 0.0, 0.0)
    ops.system("BandSPD")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    rows = ["member,node,at,effect,value\n"]
    for member, name in enumerate(names, start=1):
        f = ops.eleResponse(member, "localForce")
        rows.append(f"{name},,0,T,{-f[3]}\n{name},,0,V,{f[2]}\n{name},,0,M,{f[4]}\n")
        rows.append(f"{name},,1,T,{f[9]}\n{name},,1,V,{-f[8]}\n{name},,1,M,{-f[10]}\n")
    sys.stdout.writelines(rows)


if __name__ == "__main__":
    main()
