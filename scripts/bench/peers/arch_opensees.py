"""Koontz's arch in OpenSeesPy: unit loads at tenth points, then the HS20 truck at 1 ft steps."""

import numpy as np
import openseespy.opensees as ops
from numpy.typing import NDArray

DECK = [0.0, 60.0, 95.0, 130.0, 165.0, 200.0, 260.0]
RIB = [(20, -60), (60, -35), (95, -20), (130, -16), (165, -20), (200, -35), (240, -60)]
# EA and EI, in kip and ft.
SECTIONS = [(1.659e6, 3.51e8 / 144), (8.439e5, 3.219e7 / 144), (2.192e6, 9.86e7 / 144)]
TENTHS = np.linspace(0, 1, 11)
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
    """N, V and M at each member's tenth points, for each position of a unit load.

    The shear lacks its jump under the load, which could not be interpolated.
    """
    loads = [(span, at) for span in range(6) for at in np.linspace(1e-9, 1 - 1e-9, 11)]
    ends = []
    for span, at in loads:
        ops.pattern("Plain", 1, 1)
        ops.eleLoad("-ele", span + 1, "-type", "-beamPoint", -1.0, float(at))
        ops.analyze(1)
        ends.append([ops.eleResponse(m + 1, "localForce") for m in range(len(MEMBERS))])
        ops.remove("loadPattern", 1)
    f = np.array(ends)[..., None]
    moment = f[:, :, 5] * TENTHS - f[:, :, 2] * (1 - TENTHS)
    forces = np.stack(np.broadcast_arrays(-f[:, :, 0], f[:, :, 1], moment), axis=-1)
    for index, (span, at) in enumerate(loads):
        simple = np.minimum(TENTHS * (1 - at), at * (1 - TENTHS))
        forces[index, span, :, 2] += (DECK[span + 1] - DECK[span]) * simple
    positions = [DECK[span] + at * (DECK[span + 1] - DECK[span]) for span, at in loads]
    return positions, forces.reshape(len(loads), -1)


def sampled(feet: NDArray[np.float64]) -> NDArray[np.float64]:
    """The lines just before and just after each foot, so that an axle meets both sides of a jump."""
    positions, ordinates = influence()
    sides = np.clip([feet - 1e-6, feet + 1e-6], 1e-6, DECK[-1] - 1e-6)
    lines = np.array([np.interp(sides, positions, line) for line in ordinates.T])
    for span in range(6):
        stations = DECK[span] + TENTHS * (DECK[span + 1] - DECK[span])
        passed = (sides > DECK[span]) & (sides < stations[:, None, None])
        lines[span * 33 + 1 : span * 33 + 33 : 3] -= passed
    return lines * ((feet >= 0) & (feet <= DECK[-1]))


def main() -> None:
    build()
    lines = sampled(np.arange(-44.0, 305.0))
    most, least = np.zeros(len(lines)), np.zeros(len(lines))
    for line in (lines, lines[..., ::-1]):
        front = 8 * line[..., 44:] + 32 * line[..., 30:-14]
        for gap in range(14, 31):
            effect = front + 32 * line[..., 30 - gap : -14 - gap]
            most = np.maximum(most, effect.max(axis=(1, 2)))
            least = np.minimum(least, effect.min(axis=(1, 2)))
    print("member,node,at,effect,max,min")
    for index, (high, low) in enumerate(zip(most, least, strict=True)):
        print(f"{index // 33 + 1},,{index % 33 // 3 / 10},{'NVM'[index % 3]},{high},{low}")


if __name__ == "__main__":
    main()
