//! The peaks of axles on several lines of few pieces, from a running cubic that changes as each axle meets a knot.

use pulp::{Arch, Simd, WithSimd};

use super::{Cubic, Line, Peak, Polynomial, SAME_VALUE, Side};
use crate::abreast::Abreast;
use crate::{Extreme, Extremes};

/// The lines of one sweep. It is the same on every processor.
pub const ABREAST: usize = 4;

/// A number for each line.
type Each = [f64; ABREAST];

/// Of axles, and of knots: a `Meeting` has four bits for each.
const MOST: usize = 16;
/// Rounding in the cubic term grows with the cube of the distance run. It may come to so many times the line's own.
const MOST_GROWTH: f64 = 2e4;

/// What changes at a knot, for a unit load.
#[derive(Clone, Copy, Default)]
struct Step {
    x: f64,
    change: [Each; 4],
    /// The value on it, less that just after.
    apart: Each,
}

/// An axle on a knot. The numbers of both replace the last bits of the distance run, which are far under the
/// tolerance, so that meetings sort as whole numbers do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Meeting(u64);

impl Meeting {
    fn new(distance: f64, knot: usize, axle: usize) -> Meeting {
        Meeting(distance.to_bits() & !0xff | (knot * MOST + axle) as u64)
    }

    #[inline(always)]
    fn knot_and_axle(self) -> (usize, usize) {
        (self.0 as usize / MOST % MOST, self.0 as usize % MOST)
    }
}

/// The axles' effect from one meeting to the next.
#[derive(Clone, Copy, Default)]
struct Piece {
    x: f64,
    width: f64,
    before: Each,
    on: Each,
    curve: [Each; 4],
    /// Its values lie within these and the next piece's.
    bounds: Extremes<Each>,
}

/// It keeps its room from one set of lines to the next.
#[derive(Default)]
pub struct Sweep {
    steps: Vec<Step>,
    tolerance: f64,
    /// For each line, the most that rounding adds to the effect of a unit load.
    rounding: Each,
    meetings: Vec<Meeting>,
    /// Only the first `count` are of the last run.
    pieces: Vec<Piece>,
    count: usize,
}

impl Sweep {
    /// Takes up to `ABREAST` lines, for a train of so many `axles` and of this `length`. It says whether they suit.
    pub fn take(&mut self, lines: &[&Line], axles: usize, length: f64) -> bool {
        if axles > MOST || lines.iter().any(|own| own.knots.len() > MOST) {
            return false;
        }
        let steps = &mut self.steps;
        steps.clear();
        steps.reserve(MOST);
        let mut cubes = Each::default();
        for (line, own) in lines.iter().enumerate() {
            let (mut before, mut at) = (Cubic::ZERO, 0);
            for (index, knot) in own.knots.iter().enumerate() {
                at += steps[at..].iter().take_while(|step| step.x < knot.x).count();
                if steps.get(at).is_none_or(|step| step.x > knot.x) {
                    steps.insert(at, Step { x: knot.x, ..Step::default() });
                }
                for (power, change) in steps[at].change.iter_mut().enumerate() {
                    change[line] = knot.curve.0[power] - before.0[power];
                }
                steps[at].apart[line] = knot.on - knot.curve.0[0];
                cubes[line] = cubes[line].max(knot.curve.0[3].abs());
                before =
                    knot.curve.from(own.knots.get(index + 1).map_or(0.0, |next| next.x - knot.x));
            }
        }
        let Some((first, last)) = steps.first().zip(steps.last()) else { return false };
        let growth = cubes.map(|own| own * (last.x - first.x + length).powi(3));
        self.rounding = growth.map(|own| 4.0 * f64::EPSILON * own);
        self.tolerance = lines.iter().map(|own| own.tolerance(length)).fold(0.0, f64::max);
        steps.len() <= MOST
            && lines.iter().zip(growth).all(|(own, growth)| growth <= MOST_GROWTH * own.size())
    }

    /// For each line, the `Line::peaks` of its `Line::sum` under `axles`, each a distance behind the first and a weight.
    pub fn peaks(&mut self, axles: &[(f64, f64)]) -> [Extremes<Peak>; ABREAST] {
        self.order(axles);
        Arch::new().dispatch(Pass { sweep: self, axles })
    }

    fn order(&mut self, axles: &[(f64, f64)]) {
        self.meetings.clear();
        self.meetings.reserve(MOST * axles.len());
        for (knot, step) in self.steps.iter().enumerate() {
            let distance = step.x - self.steps[0].x;
            self.meetings.extend(
                (0..).zip(axles).map(|(axle, own)| Meeting::new(distance + own.0, knot, axle)),
            );
        }
        self.meetings.sort_unstable();
    }

    /// Makes the pieces, and gives the extremes at their starts.
    #[inline(always)]
    fn run<S: Simd>(
        &mut self,
        axles: &[(f64, f64)],
        simd: S,
    ) -> Extremes<Abreast<S, f64, ABREAST>> {
        let zero = Abreast::all(0.0, simd);
        let (mut reached, [mut a, mut b, mut c, mut d]) = (Extremes::both(zero), [zero; 4]);
        let (mut x, mut before, mut apart) = (self.steps[0].x, zero, zero);
        let Sweep { steps, meetings, pieces, tolerance, .. } = self;
        let (steps, tolerance, mut count) = (&steps[..], *tolerance, 0);
        pieces.reserve((MOST * axles.len()).saturating_sub(pieces.len()));
        pieces.resize(pieces.len().max(meetings.len()), Piece::default());
        let pieces = &mut pieces[..];
        for (index, meeting) in meetings.iter().enumerate() {
            let (knot, axle) = meeting.knot_and_axle();
            let (step, weight) = (&steps[knot], Abreast::all(axles[axle].1, simd));
            a = a + Abreast(step.change[0], simd) * weight;
            b = b + Abreast(step.change[1], simd) * weight;
            c = c + Abreast(step.change[2], simd) * weight;
            d = d + Abreast(step.change[3], simd) * weight;
            apart = apart + Abreast(step.apart, simd) * weight;
            let next = match meetings.get(index + 1).map(|own| own.knot_and_axle()) {
                Some((knot, axle)) if steps[knot].x + axles[axle].0 <= x + tolerance => continue,
                Some((knot, axle)) => steps[knot].x + axles[axle].0,
                None => x,
            };
            let (on, width) = (a + apart, Abreast::all(next - x, simd));
            let (cubed, third) = (d * width, width * Abreast::all(1.0 / 3.0, simd));
            let (chord, half) = (b + (c + cubed) * width, c + cubed + cubed);
            let (end, slope) = (a + chord * width, chord + half * width);
            let (max, min) = (before.greater(on).greater(a), before.lesser(on).lesser(a));
            // A cubic lies within its Bézier control points.
            let (one, other) = (a + b * third, end - slope * third);
            let bounds = Extremes {
                max: max.greater(one.greater(other)).0,
                min: min.lesser(one.lesser(other)).0,
            };
            pieces[count] = Piece {
                x,
                width: next - x,
                before: before.0,
                on: on.0,
                curve: [a.0, b.0, c.0, d.0],
                bounds,
            };
            reached = Extremes { max: reached.max.greater(max), min: reached.min.lesser(min) };
            (x, before, apart, count) = (next, end, zero, count + 1);
            (a, b, c) = (end, slope, half + cubed);
        }
        self.count = count;
        reached
    }
}

struct Pass<'a> {
    sweep: &'a mut Sweep,
    axles: &'a [(f64, f64)],
}

impl WithSimd for Pass<'_> {
    type Output = [Extremes<Peak>; ABREAST];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let (Pass { sweep, axles }, zero) = (self, Abreast::all(0.0, simd));
        let (Extremes { max, min }, weight) =
            (sweep.run(axles, simd), axles.iter().map(|own| own.1.abs()).sum());
        let floor = (max.greater(zero - min) * Abreast::all(SAME_VALUE, simd))
            .greater(Abreast(sweep.rounding, simd) * Abreast::all(weight, simd));
        let (top, bottom) = ((max - floor).greater(floor), (min + floor).lesser(zero - floor));
        let [mut at_knots, mut at_turns] = [[Extremes::both(Peak::NONE); ABREAST]; 2];
        for piece in &sweep.pieces[..sweep.count] {
            let excess = (Abreast(piece.bounds.max, simd) - top)
                .greater(bottom - Abreast(piece.bounds.min, simd));
            let mut lines =
                (0..ABREAST).fold(0u32, |set, line| set | u32::from(excess.0[line] > 0.0) << line);
            while lines != 0 {
                let line = lines.trailing_zeros() as usize % ABREAST;
                piece.offer(line, &mut at_knots[line], &mut at_turns[line]);
                lines &= lines - 1;
            }
        }
        for ((peaks, turns), floor) in at_knots.iter_mut().zip(&at_turns).zip(floor.0) {
            for extreme in Extreme::BOTH {
                let (peak, turn) = (&mut peaks[extreme], turns[extreme]);
                peak.raise(turn.value, turn.x, Side::On);
                *peak = if peak.value > floor {
                    Peak { value: extreme.sign() * peak.value, ..*peak }
                } else {
                    Peak::NONE
                };
            }
        }
        at_knots
    }
}

impl Piece {
    /// The peaks are of one line, and of its negative.
    #[inline(never)]
    fn offer(&self, line: usize, at_knots: &mut Extremes<Peak>, at_turns: &mut Extremes<Peak>) {
        let curve = Polynomial(self.curve.map(|own| own[line]));
        let values = [self.before[line], self.on[line], curve.0[0]];
        at_knots.max.raise_at(self.x, values);
        at_knots.min.raise_at(self.x, values.map(|own| -own));
        for turn in curve.monotone_runs(self.width).filter(|&own| own < self.width) {
            at_turns.max.raise(curve.at(turn), self.x + turn, Side::On);
            at_turns.min.raise(-curve.at(turn), self.x + turn, Side::On);
        }
    }
}
