//! The depth of members, where it is known or where it varies.

use spandrel_draw::{Canvas, distance, step, towards, turned};
use spandrel_frame::Model;
use spandrel_frame::section::Section;

use super::Stage;
use super::projection::Projection;

/// The pixels across the stiffest member, where depths are not given.
const NOMINAL_DEPTH: f64 = 14.0;
const MOST_MEMBERS: usize = 600;

/// Even steps, and both sides of each knot.
fn fractions(section: &Section) -> Vec<f64> {
    let knots = section.knots().iter().take(100).flat_map(|&knot| [(knot - 1e-9).max(0.0), knot]);
    let mut fractions: Vec<f64> =
        (0..=20).map(|index| f64::from(index) / 20.0).chain(knots).collect();
    fractions.sort_by(f64::total_cmp);
    fractions
}

fn depth(section: &Section, at: f64) -> Option<f64> {
    let cut = section.cut(at);
    cut.properties.shape.map(|_| cut.outline().top())
}

/// The greatest depth that is drawn to scale.
pub fn deepest(model: &Model) -> f64 {
    let sections = model.sections.iter().filter(|_| !Projection::of(model.structure).is_plan);
    let depths =
        sections.flat_map(|(_, own)| fractions(own).into_iter().filter_map(|at| depth(own, at)));
    depths.fold(0.0, f64::max)
}

pub fn draw(canvas: &mut Canvas, stage: &Stage, model: &Model) {
    let bending = |section: &Section| -> Vec<f64> {
        fractions(section).into_iter().map(|at| section.rigidities(at)[1]).collect()
    };
    let rigidities: Vec<Vec<f64>> = model.sections.iter().map(|(_, own)| bending(own)).collect();
    let stiffest = rigidities.iter().flatten().copied().fold(0.0, f64::max);
    for (index, member) in
        model.members.iter().enumerate().filter(|_| model.members.len() <= MOST_MEMBERS)
    {
        let (section, own) = (&model.sections[member.section].1, &rigidities[member.section]);
        let [from, to] = stage.ends(index);
        let is_to_scale = stage.outline.has_line_deck() && depth(section, 0.0).is_some();
        if member.is_absent
            || distance(from, to) < 4.0
            || (!is_to_scale && own.iter().all(|&rigidity| rigidity == own[0]))
        {
            continue;
        }
        canvas.note(match is_to_scale {
            true => "Depths are to scale, about the members' axes.",
            false => "A member whose stiffness varies is as wide as the cube root of its EI.",
        });
        let edge = |side: f64| {
            fractions(section).into_iter().zip(own).map(move |(at, rigidity)| {
                let width = match depth(section, at).filter(|_| is_to_scale) {
                    Some(depth) => depth * stage.view.x.factor,
                    None => NOMINAL_DEPTH * (rigidity / stiffest).cbrt(),
                };
                step(stage.along(index, at), turned(towards(from, to)), side * width / 2.0)
            })
        };
        canvas.polygon("solid", &edge(1.0).chain(edge(-1.0).rev()).collect::<Vec<_>>());
    }
}
