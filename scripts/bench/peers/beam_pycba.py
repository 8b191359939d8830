"""A 110-140-110 ft beam in PyCBA: one truck, one direction, 1 ft steps."""

import pycba

# PyCBA gives each span's hundredth points, and repeats the first and the last.
POINTS = 103


def main() -> None:
    beam = pycba.BeamAnalysis([110, 140, 110], 4e6, [-1, 0] * 4)
    truck = pycba.Vehicle([14, 14], [8, 32, 32])
    found = pycba.BridgeAnalysis(beam, truck).run_vehicle(1.0)
    print("member,node,at,effect,max,min")
    for span in range(3):
        for tenth in range(11):
            point = span * POINTS + 1 + 10 * tenth
            print(f"{span + 1},,{tenth / 10},M,{found.Mmax[point]},{found.Mmin[point]}")
            print(f"{span + 1},,{tenth / 10},V,{found.Vmax[point]},{found.Vmin[point]}")
    for node, (most, least) in enumerate(zip(found.Rmaxval, found.Rminval, strict=True), start=1):
        print(f",{node},,Fy,{most},{least}")


if __name__ == "__main__":
    main()
