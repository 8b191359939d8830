//! The exact search against brute force, on lines with jumps that no structure need have.

use proptest::prelude::*;
use spandrel_search::line::{ABREAST, Cubic, Knot, Line, Polynomial, Side, Sweep};
use spandrel_search::train::{Direction, Gap, Stand, Train};
use spandrel_search::{Cells, Extreme};

use crate::random::seeded;

/// Every length is a multiple of this, so that the brute force meets each coincidence exactly.
pub const STEP: f64 = 1.0 / 16.0;

pub fn lines() -> impl Strategy<Value = Line> {
    let piece = (
        1..12u8,
        prop::array::uniform4(prop_oneof![3 => -1.0..1.0, 1 => Just(0.0)]),
        any::<bool>(),
        0..4,
    );
    prop::collection::vec(piece, 1..7).prop_map(|pieces| {
        let (mut x, mut reached, mut found) = (0.0, 0.0, Vec::new());
        for (width, mut values, jumps, form) in pieces {
            values[0] = if jumps { values[0] } else { reached };
            let width = f64::from(width);
            let cubic = match form {
                0 => Cubic::straight(values[0], 0.0),
                1 => Cubic::straight(values[0], (values[3] - values[0]) / width),
                _ => Cubic::through(values, width),
            };
            found.push((x, cubic));
            (x, reached) = (x + width, cubic.at(width));
        }
        Line::from_pieces(found, x)
    })
}

/// Of few wide pieces, as a girder's are. Some start late, and some have a third value on a jump.
fn broad_lines() -> impl Strategy<Value = Line> {
    let piece = (2..5u8, prop::array::uniform4(-1.0..1.0), prop::option::of(-2.0..2.0));
    (0..3u8, prop::collection::vec(piece, 0..4)).prop_map(|(start, pieces)| {
        let (mut x, mut knots) = (10.0 * f64::from(start), Vec::new());
        for (width, values, on) in pieces {
            let width = 10.0 * f64::from(width);
            knots.push(Knot {
                x,
                on: on.unwrap_or(values[0]),
                curve: Cubic::through(values, width),
            });
            x += width;
        }
        knots.extend((!knots.is_empty()).then_some(Knot { x, on: 0.0, curve: Cubic::ZERO }));
        Line { knots }
    })
}

fn trains() -> impl Strategy<Value = Train> {
    let gap = (0..9u8, prop_oneof![Just(0.0), (1..12).prop_map(f64::from), Just(f64::INFINITY)]);
    (prop::collection::vec((0.0..40.0, gap), 0..6), any::<bool>()).prop_map(|(rest, drops)| {
        let (axles, gaps): (Vec<f64>, Vec<_>) = rest
            .into_iter()
            .map(|(load, (least, more))| {
                (load, Gap { least: f64::from(least), most: f64::from(least) + more })
            })
            .unzip();
        Train::new([vec![20.0], axles].concat(), gaps, drops)
    })
}

fn ordinate(line: &Line, train: &Train, sign: f64, position: f64, side: Side) -> f64 {
    let value = sign * line.value(position, side);
    if train.drops_relieving { value.max(0.0) } else { value }
}

/// What the train does where it stands, times the `sign`.
fn effect_at(stand: Option<&Stand>, line: &Line, train: &Train, sign: f64) -> f64 {
    let placed = stand.iter().flat_map(|own| &own.axles).zip(&train.axles);
    placed.map(|(&(position, side), load)| load * ordinate(line, train, sign, position, side)).sum()
}

/// The best of every placement on the lattice, all just before, on or just after its points.
fn brute_force(line: &Line, train: &Train, sign: f64, direction: Direction) -> f64 {
    let margin = train.gaps.iter().map(|gap| gap.least).sum::<f64>() + 1.0;
    let points = ((line.extent().end + 2.0 * margin) / STEP) as usize;
    let position = |point: usize| {
        STEP * if direction == Direction::Forward { point } else { points - point } as f64 - margin
    };
    let best_on = |side| {
        let ordinates: Vec<f64> =
            (0..=points).map(|point| ordinate(line, train, sign, position(point), side)).collect();
        let mut ahead: Vec<f64> = ordinates.iter().map(|value| value * train.axles[0]).collect();
        for (load, gap) in train.axles[1..].iter().zip(&train.gaps) {
            let reach =
                |point: usize, gap: f64| points.min(point.saturating_add((gap / STEP) as usize));
            let best_ahead = |point| {
                ahead[reach(point, gap.least)..=reach(point, gap.most)]
                    .iter()
                    .copied()
                    .fold(f64::MIN, f64::max)
            };
            ahead = (0..=points).map(|point| load * ordinates[point] + best_ahead(point)).collect();
        }
        ahead.into_iter().fold(0.0, f64::max)
    };
    [Side::Before, Side::On, Side::After].map(best_on).into_iter().fold(0.0, f64::max)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn brute_force_never_beats_the_search_and_comes_within_its_step(line in lines(), train in trains()) {
        let steepest = line.pieces().map(|(_, width, Polynomial([_, b, c, d]))| b.abs() + width * (2.0 * c.abs() + 3.0 * width * d.abs())).fold(0.0, f64::max);
        let step_error = steepest * STEP * train.axles.iter().sum::<f64>();
        for direction in Direction::BOTH {
            for (stand, sign) in train.extremes(&line, &[direction]).each().into_iter().zip([1.0, -1.0]) {
                let (exact, stepped) = (stand.as_ref().map_or(0.0, |stand| sign * stand.value), brute_force(&line, &train, sign, direction));
                prop_assert!(stepped <= exact + 1e-7 && exact <= stepped + step_error + 1e-7, "{stepped} stepped, {exact} exact");
                // The placement keeps its gaps, and gives the value.
                let Some(stand) = stand else { continue };
                let effect = effect_at(Some(&stand), &line, &train, sign);
                prop_assert!((effect - exact).abs() < 1e-7, "{stand:?} gives {effect}");
                for (pair, Gap { least, most }) in stand.axles.windows(2).zip(&train.gaps) {
                    let [front, back] = [0, 1].map(|axle| pair[axle].0 + 1e-6 * pair[axle].1 as u8 as f64);
                    let gap = if direction == Direction::Forward { front - back } else { back - front };
                    prop_assert!(gap > least - 1e-7 && gap < most + 1e-7, "{stand:?}");
                }
            }
        }
    }

    /// The line is that of an overhang's shear, with rounding on its jump.
    #[test]
    fn a_sign_that_is_only_rounding_gives_no_placement_of_the_other(length in 1.0..90.0, rounding in 2e-17..2e-16, train in trains()) {
        let jump = Knot { x: 0.0, on: rounding, curve: Cubic::straight(-1.0, 0.0) };
        let line = Line { knots: vec![jump, Knot { x: length, on: -1.0, curve: Cubic::ZERO }] };
        let stand = train.extreme(&line, 1.0, &Direction::BOTH);
        let effect = effect_at(stand.as_ref(), &line, &train, 1.0);
        prop_assert!(effect.abs() < 1e-7, "{stand:?} gives {effect}");
    }

    /// The plain search is held against brute force above.
    #[test]
    fn lines_swept_together_have_the_extremes_that_each_has_alone(
        lines in prop::collection::vec((broad_lines(), -6..6), 1..7),
        rest in prop::collection::vec((-5.0..40.0, 0..4u8), 0..15),
    ) {
        let (axles, gaps): (Vec<f64>, Vec<_>) = rest.into_iter().map(|(load, gap)| (load, Gap::fixed(2.0 * f64::from(gap)))).unzip();
        let train = Train::new([vec![20.0], axles].concat(), gaps, false);
        // A neighbour's size must not matter.
        let lines = Vec::from_iter(lines.iter().map(|(line, power)| line.times(10f64.powi(*power))));
        let (rigid, lines) = (train.as_rigid().unwrap(), Vec::from_iter(&lines));
        prop_assume!(Sweep::default().take(&lines[..lines.len().min(ABREAST)], train.axles.len(), train.least_length));
        for (line, found) in lines.iter().zip(rigid.on_each(&lines, &Direction::BOTH)) {
            for extreme in Extreme::BOTH {
                let (stand, alone) = (rigid.stand(found[extreme]), train.extremes(line, &Direction::BOTH));
                let effect = effect_at(stand.as_ref(), line, &train, 1.0);
                let [swept, summed] = [&stand, &alone[extreme]].map(|own| own.as_ref().map_or(0.0, |own| own.value));
                let near = |own: f64| (own - summed).abs() <= 1e-7 * line.size();
                prop_assert!(near(swept) && near(effect), "{swept} and {effect}, against {summed}");
            }
        }
    }

    #[test]
    fn a_ceiling_hides_no_extreme(line in lines(), train in trains(), count in 8..200usize, share in prop_oneof![Just(0.0), 0.0..0.99]) {
        let ceilings = Cells::over(line.extent(), count, line.size().max(1e-9), train.gaps.iter().map(|own| own.least)).ceilings(&line);
        for extreme in Extreme::BOTH {
            let (ceiling, sign) = (&ceilings[extreme], extreme.sign());
            prop_assert!(ceiling.area() >= line.signed_areas()[extreme].abs());
            let exact = train.extreme(&line, sign, &Direction::BOTH).map_or(0.0, |own| sign * own.value);
            prop_assert!(train.most(ceiling, &Direction::BOTH) >= exact);
            let stand = train.extreme_under((&line, ceiling), sign, &Direction::BOTH, share * exact);
            let effect = effect_at(stand.as_ref(), &line, &train, sign);
            let found = stand.map_or(0.0, |own| sign * own.value);
            prop_assert!((found - exact).abs() < 1e-7 && (effect - exact).abs() < 1e-7, "{found} and {effect}, against {exact}");
        }
    }

    #[test]
    fn signed_areas_match_the_midpoint_rule(line in lines()) {
        let width = STEP / 16.0;
        let values = (0..(line.extent().end / width) as usize).map(|slice| line.value((slice as f64 + 0.5) * width, Side::On));
        let sums = values.fold([0.0; 2], |[above, below], value: f64| [above + width * value.max(0.0), below + width * value.min(0.0)]);
        for ((area, sum), sign) in line.signed_areas().each().into_iter().zip(sums).zip([1.0, -1.0]) {
            let loaded: f64 = line.lengths_of_sign(sign).iter().map(|own| line.area(own.start, own.end)).sum();
            prop_assert!((area - sum).abs() < 1e-3 && (area - loaded).abs() < 1e-9, "{area}, {sum}, {loaded}");
        }
    }
}

/// With a product over the gaps, this would be 3 to the power 199 searches.
#[test]
fn two_hundred_variable_gaps_find_their_own_peaks() {
    let teeth = (0..200).flat_map(|tooth| {
        [
            (10.0 * f64::from(tooth), Cubic::straight(0.0, 0.2)),
            (10.0 * f64::from(tooth) + 5.0, Cubic::straight(1.0, -0.2)),
        ]
    });
    let train = Train::new(vec![1.0; 200], vec![Gap { least: 7.3, most: 12.9 }; 199], false);
    let stand = train.extreme(&Line::from_pieces(teeth, 2000.0), 1.0, &Direction::BOTH).unwrap();
    assert!((stand.value - 200.0).abs() < 1e-7);
}
