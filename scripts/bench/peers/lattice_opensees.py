"""A space frame of 4 by 3 by 1,401 nodes in OpenSeesPy. An argument names another solver."""

import sys

import openseespy.opensees as ops

BAYS = 1400
# The fastest here of BandSPD, ProfileSPD, SparseSYM, SuperLU and UmfPack.
SOLVER = sys.argv[1] if len(sys.argv) > 1 else "BandSPD"
# Each effect, with its place among a member's local forces and its sign at the member's start.
EFFECTS = [("N", 0, -1), ("T", 3, -1), ("V", 2, 1), ("M", 4, 1), ("Vh", 1, 1), ("Mh", 5, -1)]


def node(i: int, j: int, k: int) -> int:
    """Numbered across the deck, for the least bandwidth."""
    return 12 * i + 3 * j + k + 1


def main() -> None:
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    ops.geomTransf("Linear", 2, -1.0, 0.0, 0.0)
    names = []
    for i, j, k in ((i, j, k) for i in range(BAYS + 1) for j in range(4) for k in range(3)):
        ops.node(node(i, j, k), 6.0 * i, 8.0 * j, 5.0 * k)
        if i % 20 == 0 and k == 0:
            ops.fix(node(i, j, k), 1, 1, 1, 0, 0, 0)
        for axis, start in (("x", (i - 1, j, k)), ("y", (i, j - 1, k)), ("z", (i, j, k - 1))):
            if min(start) >= 0:
                names.append(f"{axis}{i}-{j}-{k}")
                properties = (2e6, 1.0, 1.0, 1e5, 6e5, 3e5, 2 if axis == "z" else 1)
                ends = (node(*start), node(i, j, k))
                ops.element("elasticBeamColumn", len(names), *ends, *properties)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for i in range(10, BAYS, 20):
        ops.load(node(i, 1, 2), 0.0, 10.0, -100.0, 0.0, 0.0, 0.0)
    ops.system(SOLVER)
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    rows = ["member,node,at,effect,value\n"]
    for member, name in enumerate(names, start=1):
        f = ops.eleResponse(member, "localForce")
        for effect, slot, sign in EFFECTS:
            rows.append(f"{name},,0,{effect},{sign * f[slot]}\n")
            rows.append(f"{name},,1,{effect},{-sign * f[slot + 6]}\n")
    sys.stdout.writelines(rows)


if __name__ == "__main__":
    main()
