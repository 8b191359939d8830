//! Seeded random frames, and ways of writing the same frame down.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

/// `PROPTEST_CASES` asks for a longer run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1984),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..ProptestConfig::default()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Prop {
    Nothing,
    Roller,
    Spring,
    Column,
}

/// A deck member, and what holds its far end.
#[derive(Clone, Debug)]
struct Bay {
    run: f64,
    rise: f64,
    reversed: bool,
    hinges: [bool; 2],
    prop: Prop,
    varies: bool,
    stiffness: f64,
    loads: [f64; 4],
}

/// A sloping deck, clamped at its start, on rollers, springs and raking columns. It is never a mechanism.
#[derive(Clone, Debug)]
pub struct Frame(Vec<Bay>);

/// Choices that must not change the results.
#[derive(Clone, Copy, Default)]
pub struct Spelling {
    pub inches_and_pounds: bool,
    pub lists_backward: bool,
    pub members_turned: bool,
}

pub fn frames() -> impl Strategy<Value = Frame> {
    let prop = prop::sample::select(vec![Prop::Nothing, Prop::Roller, Prop::Spring, Prop::Column]);
    let hinge = || prop::bool::weighted(0.25);
    // Whole lengths let axles meet joints and stations at once.
    let run = prop_oneof![3.0..25.0, (2..12).prop_map(|half| 2.0 * f64::from(half))];
    let parts = (
        run,
        prop_oneof![Just(0.0), -2.0..2.0],
        any::<bool>(),
        [hinge(), hinge()],
        prop,
        hinge(),
        0.3..3.0,
        prop::array::uniform4(-9.0..9.0),
    );
    let bay = parts.prop_map(|(run, rise, reversed, hinges, prop, varies, stiffness, loads)| Bay {
        run,
        rise,
        reversed,
        hinges,
        prop,
        varies,
        stiffness,
        loads,
    });
    prop::collection::vec(bay, 2..5).prop_map(Frame)
}

impl Frame {
    pub fn model(&self, spelling: Spelling) -> Value {
        let metres = |length: f64| format!("{length} m");
        let mut nodes = vec![json!({"id": "n0", "x": 0, "y": 0})];
        let mut supports = vec![json!({"node": "n0", "fix": ["ux", "uy", "rz"]})];
        let (mut members, mut sections, mut x, mut y) =
            (Vec::new(), serde_json::Map::new(), 0.0, 0.0);
        for (index, bay) in self.0.iter().enumerate() {
            (x, y) = (x + bay.run, y + bay.rise);
            let (near, far, foot) =
                (format!("n{index}"), format!("n{}", index + 1), format!("f{index}"));
            nodes.push(json!({"id": far, "x": metres(x), "y": metres(y)}));
            let mut member = |id: String,
                              mut ends: [&str; 2],
                              mut hinged: [bool; 2],
                              mut shape: Vec<f64>,
                              reversed: bool| {
                if reversed != spelling.members_turned {
                    ends.reverse();
                    hinged.reverse();
                    shape.reverse();
                }
                let along = |size: f64, unit: &str| {
                    shape
                        .iter()
                        .map(|share| format!("{} {unit}", share * size * bay.stiffness))
                        .collect::<Vec<_>>()
                };
                let section = json!({"EI": along(4e5, "kN*m^2"), "EA": along(6e6, "kN"), "GAs": "2e6 kN", "weight": along(3.0, "kN/m"), "alpha": 1e-5});
                sections.insert(id.clone(), section);
                let hinges: Vec<_> = ["from", "to"]
                    .into_iter()
                    .zip(hinged)
                    .filter_map(|(end, hinged)| hinged.then_some(end))
                    .collect();
                members.push(json!({"id": id, "from": ends[0], "to": ends[1], "section": id, "hinges": hinges}));
            };
            let is_propped = |bay: &Bay| bay.prop != Prop::Nothing;
            let hinges = [
                bay.hinges[0] && is_propped(bay),
                bay.hinges[1] && is_propped(bay) && self.0.get(index + 1).is_none_or(is_propped),
            ];
            let shape = if bay.varies { vec![3.0, 1.0, 1.4] } else { vec![1.0] };
            member(format!("d{index}"), [&near, &far], hinges, shape, bay.reversed);
            match bay.prop {
                Prop::Nothing => {}
                Prop::Roller => supports.push(json!({"node": far, "fix": ["uy"]})),
                Prop::Spring => supports.push(json!({"node": far, "springs": {"uy": "9000 kN/m"}})),
                Prop::Column => {
                    nodes
                        .push(json!({"id": foot, "x": metres(x + bay.rise), "y": metres(y - 6.0)}));
                    member(format!("c{index}"), [&far, &foot], [false; 2], vec![1.0], false);
                    supports.push(json!({"node": foot, "fix": ["ux", "uy"]}));
                }
            }
        }
        if spelling.lists_backward {
            [&mut nodes, &mut members, &mut supports].into_iter().for_each(|list| list.reverse());
        }
        let units = if spelling.inches_and_pounds {
            json!({"length": "in", "force": "lb"})
        } else {
            json!({"length": "m", "force": "kN"})
        };
        let deck: Vec<_> = (0..self.0.len()).map(|index| format!("d{index}")).collect();
        json!({"units": units, "sections": sections, "nodes": nodes, "members": members, "supports": supports, "deck": deck})
    }

    /// One case of forces, and one of movements that apply none.
    pub fn cases(&self, spelling: Spelling) -> Value {
        let mut forces = vec![];
        let mut movements =
            vec![json!({"type": "settlement", "node": "n0", "uy": -0.01, "rz": 0.001})];
        for (index, bay) in self.0.iter().enumerate() {
            let (member, [w, point, moment, push]) = (format!("d{index}"), bay.loads);
            let is_reversed = bay.reversed != spelling.members_turned;
            let x = bay.run.hypot(bay.rise) * if is_reversed { 1.0 - 0.37 } else { 0.37 };
            forces.extend([
                json!({"type": "uniform", "member": member, "w": w, "projected": true}),
                json!({"type": "point", "member": member, "x": x, "P": point}),
                json!({"type": "moment", "member": member, "x": x, "M": moment}),
                json!({"type": "joint", "node": format!("n{}", index + 1), "Fx": push}),
            ]);
            movements.push(json!({"type": "temperature", "member": member, "change": push, "gradient": if is_reversed { -w } else { w }}));
        }
        let cases = [
            ("forces", forces),
            ("movements", movements),
            ("weight", vec![json!({"type": "self-weight"})]),
        ];
        json!({"units": {"length": "m", "force": "kN"}, "cases": cases.map(|(name, loads)| json!({"name": name, "loads": loads}))})
    }

    /// The case `forces` summed by statics: Fx, Fy, and the moment about the origin.
    pub fn resultant(&self) -> [f64; 3] {
        let (mut x, mut y, mut total) = (0.0, 0.0, [0.0; 3]);
        for Bay { run, rise, loads: [w, point, moment, push], .. } in &self.0 {
            total[0] += push;
            total[1] += w * run + point;
            total[2] +=
                w * run * (x + run / 2.0) + point * (x + 0.37 * run) + moment - push * (y + rise);
            (x, y) = (x + run, y + rise);
        }
        total
    }
}

/// A vehicle in kN and m, perhaps with variable gaps, dropped axles and a lane load.
pub fn vehicles() -> impl Strategy<Value = Value> {
    let least = prop_oneof![1.0..6.0, (1..5).prop_map(|half| 2.0 * f64::from(half))];
    let gap = (least, prop::option::weighted(0.4, 1.0..9.0))
        .prop_map(|(least, more)| more.map_or(json!(least), |more| json!([least, least + more])));
    (prop::collection::vec((20.0..150.0, gap), 0..4), any::<bool>(), prop_oneof![Just(0.0), 1.0..9.0]).prop_map(|(rest, drops, lane)| {
        let (axles, gaps): (Vec<f64>, Vec<Value>) = rest.into_iter().unzip();
        let axles = [vec![60.0], axles].concat();
        let (units, relieving) = (json!({"length": "m", "force": "kN"}), if drops { "drop" } else { "keep" });
        json!({"name": "v", "units": units, "axles": axles, "gaps": gaps, "lane": lane, "impact": 0.2, "relieving": relieving})
    })
}
