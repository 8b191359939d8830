"""Three spans of six girders in ospgrillage: one truck, on one line, one way, in 106 steps."""

from typing import Any

import ospgrillage as og

SPANS = [30.5, 36.5, 30.5]
# The area, torsion constant and inertia of each group of members, in metres.
GROUPS = {
    (1.0, 0.02, 0.3): [
        "interior_main_beam",
        "exterior_main_beam_1",
        "exterior_main_beam_2",
        "edge_beam",
    ],
    (0.5, 0.01, 0.01): ["transverse_slab", "start_edge", "end_edge"],
}
# Each axle's position, and the load on each of its wheels.
AXLES = {0.0: 17.5e3, -4.3: 72.5e3, -8.6: 72.5e3}
GAUGE, OFFSET, STEPS = 1.8, 2, 106


def grillage() -> Any:
    model = og.create_grillage(
        bridge_name="deck",
        mesh_type="Oblique",
        long_dim=sum(SPANS),
        width=12.2,
        edge_beam_dist=2.44,
        skew=20,
        num_long_grid=6,
        num_trans_grid=11,
        multi_span_dist_list=SPANS,
        multi_span_num_points=[11] * len(SPANS),
        continuous=True,
    )
    concrete = og.create_material(E=30e9, G=12e9, v=0.2, rho=2400)
    for (area, torsion, inertia), names in GROUPS.items():
        sizes = {"A": area, "Ay": 0.8 * area, "Az": 0.8 * area, "Iy": 0.05}
        for name in names:
            section = og.create_section(J=torsion, Iz=inertia, **sizes)
            model.set_member(og.create_member(section=section, material=concrete), member=name)
    model.create_osp_model(pyfile=False)
    return model


def crossing() -> Any:
    wheels = og.create_compound_load(name="truck")
    for place in (
        og.create_load_vertex(x=x, z=z, p=load) for x, load in AXLES.items() for z in (0, GAUGE)
    ):
        wheels.add_load(og.create_load(name="wheel", loadtype="point", point1=place))
    start, end = (og.Point(x, 0, OFFSET) for x in (0, STEPS))
    moving = og.create_moving_load(name="crossing")
    moving.set_path(og.create_moving_path(start_point=start, end_point=end, increments=STEPS))
    moving.add_load(wheels)
    return moving


def main() -> None:
    model = grillage()
    model.add_load_case(crossing())
    model.analyze()
    print(model.get_results().forces.shape)


if __name__ == "__main__":
    main()
