"""Koontz's arch in OpenSeesPy: unit loads at tenth points, then the HS20 truck at 1 ft steps."""

import numpy as np
import openseespy.opensees as ops
from numpy.typing import NDArray

DECK = [0.0, 60.0, 95.0, 130.0, 165.0, 200.0, 260.0]
RIB = [(20, -60), (60, -35), (95, -20), (130, -16), (165, -20), (200, -35), (240, -60)]
# EA and EI, in kip and ft.
SECTIONS = [(1.659e6, 3.51e8 / 144), (8.439e5, 3.219e7 / 144), (2.192e6, 9.86e7 / 144)]
MEMBERS = (
    [(node, node + 1, 0) for node in range(1, 7)]
    + [(node, node + 7, 1) for node in range(2, 7)]
    + [(node, node + 1, 2) for node in range(8, 14)]
)


def build() -> None:
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, (x, y) in enumerate([(x, 0) for x in DECK] + RIB, start=1):
        ops.node(node, float(x), float(y))
    for node, fixity in [(1, (0, 1, 0)), (7, (0, 1, 0)), (8, (1, 1, 1)), (14, (1, 1, 1))]:
        ops.fix(node, *fixity)
    ops.geomTransf("Linear", 1)
    for member, (start, end, section) in enumerate(MEMBERS, start=1):
        area, inertia = SECTIONS[section]
        ops.element("elasticBeamColumn", member, start, end, area, 1.0, inertia, 1)
    ops.timeSeries("Constant", 1)
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")


def influence() -> tuple[list[float], NDArray[np.float64]]:
    """The members' end forces for each position of a unit load, in Spandrel's signs."""
    positions, ordinates = [], []
    for span in range(6):
        for at in np.linspace(1e-9, 1 - 1e-9, 11):
            ops.pattern("Plain", 1, 1)
            ops.eleLoad("-ele", span + 1, "-type", "-beamPoint", -1.0, float(at))
            ops.analyze(1)
            positions.append(DECK[span] + at * (DECK[span + 1] - DECK[span]))
            ordinates.append([ops.eleResponse(m + 1, "localForce") for m in range(len(MEMBERS))])
            ops.remove("loadPattern", 1)
    signed = np.array(ordinates) * [-1, 1, -1, 1, -1, 1]
    return positions, signed.reshape(len(positions), -1)


def main() -> None:
    build()
    positions, ordinates = influence()
    feet = np.arange(-44.0, 305.0)
    inside = np.clip(feet, 1e-6, DECK[-1] - 1e-6)
    # Just before and just after each foot, so that an axle meets both sides of a jump.
    sides = [[np.interp(inside + e, positions, o) for o in ordinates.T] for e in (-1e-6, 1e-6)]
    lines = np.array(sides) * ((feet >= 0) & (feet <= DECK[-1]))
    most, least = np.zeros(lines.shape[1]), np.zeros(lines.shape[1])
    for line in (lines, lines[..., ::-1]):
        front = 8 * line[..., 44:] + 32 * line[..., 30:-14]
        for gap in range(14, 31):
            effect = front + 32 * line[..., 30 - gap : -14 - gap]
            most = np.maximum(most, effect.max(axis=(0, 2)))
            least = np.minimum(least, effect.min(axis=(0, 2)))
    print("member,node,at,effect,max,min")
    for index, (high, low) in enumerate(zip(most, least, strict=True)):
        print(f"{index // 6 + 1},,{index % 6 // 3},{'NVM'[index % 3]},{high},{low}")


if __name__ == "__main__":
    main()
