//! Seeded random space frames, and ways of writing the same one down.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::ALL;
use crate::random::Spelling;

pub type Vector = [f64; 3];

#[derive(Clone, Copy, Debug)]
enum Prop {
    Nothing,
    Seat,
    Bearing,
    Column,
    Strut,
}

/// A deck member, and what holds its far end.
#[derive(Clone, Debug)]
struct Bay {
    chord: Vector,
    roll: f64,
    drop: f64,
    varies: bool,
    prop: Prop,
    angle: [f64; 2],
    loads: [f64; 4],
}

/// A winding deck, clamped at its start, on every kind of prop. It is never a mechanism.
#[derive(Clone, Debug)]
pub struct SpaceFrame(Vec<Bay>);

pub fn space_frames() -> impl Strategy<Value = SpaceFrame> {
    let prop = prop::sample::select(vec![
        Prop::Nothing,
        Prop::Seat,
        Prop::Bearing,
        Prop::Column,
        Prop::Strut,
    ]);
    let maybe = |most: f64| prop_oneof![Just(0.0), -most..most];
    let parts = (
        (4.0..12.0, maybe(4.0), maybe(2.0)),
        maybe(180.0),
        maybe(0.8),
        any::<bool>(),
        prop,
        [maybe(90.0), maybe(20.0)],
        prop::array::uniform4(-9.0..9.0),
    );
    let bay = parts.prop_map(|(chord, roll, drop, varies, prop, angle, loads)| Bay {
        chord: chord.into(),
        roll,
        drop,
        varies,
        prop,
        angle,
        loads,
    });
    prop::collection::vec(bay, 2..6).prop_map(SpaceFrame)
}

/// About z, in degrees.
pub fn turned([x, y, z]: Vector, angle: f64) -> Vector {
    let (sin, cos) = angle.to_radians().sin_cos();
    [cos * x - sin * y, sin * x + cos * y, z]
}

impl SpaceFrame {
    /// All of it is turned about z by `turn`, its supports' axes too.
    pub fn model(&self, spelling: Spelling, turn: f64) -> Value {
        let metres = |own: Vector| turned(own, turn).map(|length| format!("{length} m"));
        let node = |id: &str, place: Vector| {
            let [x, y, z] = metres(place);
            json!({"id": id, "x": x, "y": y, "z": z})
        };
        let clamp = |id: &str| json!({"node": id, "fix": ALL, "angle": turn});
        let (mut nodes, mut supports) = (vec![node("n0", [0.0; 3])], vec![clamp("n0")]);
        let (mut members, mut links, mut place) = (Vec::new(), Vec::new(), [0.0; 3]);
        let is_turned = spelling.members_turned;
        let [start, end] = if is_turned { ["to", "from"] } else { ["from", "to"] };
        for (index, bay) in self.0.iter().enumerate() {
            place = std::array::from_fn(|axis| place[axis] + bay.chord[axis]);
            let [near, far, foot, prop] = [("n", 0), ("n", 1), ("f", 0), ("p", 0)]
                .map(|(kind, more)| format!("{kind}{}", index + more));
            nodes.push(node(&far, place));
            let (section, arm) =
                (if bay.varies { "haunched" } else { "plain" }, metres([0.0, 0.0, bay.drop]));
            members.push(json!({
                "id": format!("d{index}"), start: near, end: far, "section": section,
                "roll": if is_turned { -bay.roll } else { bay.roll }, "offsets": {"from": arm, "to": arm}
            }));
            let (angle, springs) =
                ([bay.angle[0] + turn, bay.angle[1]], json!({"ux": "9000 kN/m"}));
            match bay.prop {
                Prop::Nothing => continue,
                Prop::Seat => {
                    supports.push(json!({"node": far, "angle": angle, "fix": ["uz"], "springs": springs}));
                    continue;
                }
                Prop::Bearing => links.push(json!({"id": prop, "from": foot, "to": far, "angle": angle, "fix": ["uy", "uz"], "springs": springs})),
                Prop::Column => members.push(json!({
                    "id": prop, start: foot, end: far, "section": "plain",
                    "releases": {end: ["rx", "rz"]}, "offsets": {end: metres([0.3, 0.2, -0.5])}
                })),
                Prop::Strut => members.push(json!({"id": prop, start: foot, end: far, "section": "bar", "truss": true})),
            }
            nodes.push(node(&foot, [place[0] - 1.0, place[1] + 2.0, place[2] - 6.0]));
            supports.push(clamp(&foot));
        }
        if spelling.lists_backward {
            [&mut nodes, &mut members, &mut supports, &mut links]
                .into_iter()
                .for_each(|list| list.reverse());
        }
        let section = |bending: Value| {
            json!({
                "EA": "6e6 kN", "EI": bending, "EIh": "2e5 kN*m^2", "GJ": "1e5 kN*m^2", "GAs": "2e6 kN", "GAsh": "1e6 kN",
                "weight": "3 kN/m", "alpha": 1e-5
            })
        };
        let (length, force) = if spelling.inches_and_pounds { ("in", "lb") } else { ("m", "kN") };
        json!({
            "units": {"length": length, "force": force}, "type": "space",
            "sections": {
                "plain": section(json!("4e5 kN*m^2")), "haunched": section(json!(["9e5 kN*m^2", "4e5 kN*m^2", "9e5 kN*m^2"])),
                "bar": {"EA": "4e5 kN", "weight": "0.2 kN/m"}
            },
            "nodes": nodes, "members": members, "supports": supports, "links": links,
            "deck": [Vec::from_iter((0..self.0.len()).map(|index| format!("d{index}")))]
        })
    }

    /// `forces` has loads along z and on the joints; `others` has every other kind.
    pub fn cases(&self, spelling: Spelling, turn: f64) -> Value {
        let (mut forces, sign) = (Vec::new(), if spelling.members_turned { -1.0 } else { 1.0 });
        let mut others = vec![
            json!({"type": "self-weight"}),
            json!({"type": "settlement", "node": "n0", "uy": -0.002, "rx": 0.001}),
        ];
        for (index, Bay { chord, loads: [w, point, moment, push], .. }) in self.0.iter().enumerate()
        {
            let (member, [x, y, _]) = (format!("d{index}"), turned([*push, *point, 0.0], turn));
            forces.push(json!({"type": "uniform", "member": member, "w": w, "projected": true}));
            forces.push(json!({"type": "joint", "node": format!("n{}", index + 1), "Fx": x, "Fy": y, "Mz": moment}));
            let x = chord[0].hypot(chord[1]).hypot(chord[2]) * (0.5 - 0.13 * sign);
            others.extend([
                json!({"type": "point", "member": member, "x": x, "P": sign * point, "direction": "local-y"}),
                json!({"type": "moment", "member": member, "x": x, "M": sign * moment, "direction": "local-x"}),
                json!({"type": "moment", "member": member, "x": x, "M": w, "direction": "z"}),
                json!({"type": "temperature", "member": member, "change": push, "gradient": w, "gradient_h": sign * point}),
            ]);
        }
        json!({"units": {"length": "m", "force": "kN"}, "cases": [{"name": "forces", "loads": forces}, {"name": "others", "loads": others}]})
    }

    /// The case `forces` of the unturned frame: each load's place, force and moment.
    pub fn applied(&self) -> Vec<[Vector; 3]> {
        let (mut all, mut place) = (Vec::new(), [0.0; 3]);
        for Bay { chord, loads: [w, point, moment, push], .. } in &self.0 {
            let along = |share: f64| std::array::from_fn(|axis| place[axis] + share * chord[axis]);
            all.push([along(0.5), [0.0, 0.0, w * chord[0].hypot(chord[1])], [0.0; 3]]);
            all.push([along(1.0), [*push, *point, 0.0], [0.0, 0.0, *moment]]);
            place = along(1.0);
        }
        all
    }
}
