//! Sums of lines, each moved along and scaled: the effect of several loads against the place of one.

use spandrel_frame::Interval;

use super::{Knot, Line, Polynomial};

/// `weight` times `line`, moved forward by `shift`.
#[derive(Clone, Copy)]
pub struct Term<'a, const N: usize = 4> {
    pub line: &'a Line<N>,
    pub shift: f64,
    pub weight: f64,
}

impl<'a, const N: usize> Term<'a, N> {
    pub fn whole(line: &'a Line<N>) -> Self {
        Term { line, shift: 0.0, weight: 1.0 }
    }
}

/// Walks along one term.
struct Cursor<'a, const N: usize> {
    term: Term<'a, N>,
    ahead: &'a [Knot<N>],
    /// The next knot's position, and the last one's.
    next: f64,
    start: f64,
    curve: Polynomial<N>,
}

impl<'a, const N: usize> Cursor<'a, N> {
    #[inline]
    fn new(term: Term<'a, N>) -> Self {
        let ahead = &term.line.knots[..];
        let next = ahead.first().map_or(f64::INFINITY, |knot| knot.x + term.shift);
        Cursor { term, ahead, next, start: 0.0, curve: Polynomial::ZERO }
    }

    /// Leaps past the knots before `x`.
    #[inline]
    fn skip_to(&mut self, x: f64) {
        let Term { shift, weight, .. } = self.term;
        let (passed, rest) =
            self.ahead.split_at(self.ahead.partition_point(|knot| knot.x + shift < x));
        if let Some(knot) = passed.last() {
            (self.ahead, self.start, self.curve) = (rest, knot.x + shift, knot.curve * weight);
            self.next = rest.first().map_or(f64::INFINITY, |knot| knot.x + shift);
        }
    }

    /// Adds the knots of the sum for as long as both have the same ones, as the girders of a deck do, but for the last.
    #[inline]
    fn keep_step(&mut self, other: &mut Self, tolerance: f64, knots: &mut Vec<Knot<N>>) {
        if (self.next - other.next).abs() > tolerance {
            return;
        }
        let (first, second) = (self.term, other.term);
        let places =
            |(one, other): (&Knot<N>, &Knot<N>)| [one.x + first.shift, other.x + second.shift];
        let pairs = self.ahead.iter().zip(other.ahead);
        let shared =
            pairs.clone().map(places).take_while(|[one, other]| (one - other).abs() <= tolerance);
        let count = shared.count().saturating_sub(1);
        knots.extend(pairs.take(count).map(|(one, other)| {
            let [near, far] = places((one, other));
            Knot {
                x: if near < far { near } else { far },
                on: one.on * first.weight + other.on * second.weight,
                curve: one.curve * first.weight + other.curve * second.weight,
            }
        }));
        for own in [self, other].into_iter().filter(|_| count > 0) {
            own.ahead = &own.ahead[count..];
            own.next = own.ahead[0].x + own.term.shift;
        }
    }

    /// Moves to `x`. Gives the curve from there, and how far the value on `x` is from its start.
    #[inline]
    fn step(&mut self, x: f64, tolerance: f64) -> (Polynomial<N>, f64) {
        let Some((knot, rest)) = self.ahead.split_first().filter(|_| self.next <= x + tolerance)
        else {
            return (self.curve.from(x - self.start), 0.0);
        };
        (self.ahead, self.start, self.curve) = (rest, x, knot.curve * self.term.weight);
        self.next = rest.first().map_or(f64::INFINITY, |knot| knot.x + self.term.shift);
        (self.curve, knot.on * self.term.weight - self.curve.0[0])
    }
}

impl<const N: usize> Line<N> {
    /// Halving the terms costs n log n, and unlike a running total lets no rounding build up.
    /// Knots within `tolerance` of each other become one.
    pub fn sum(terms: &[Term<N>], tolerance: f64) -> Self {
        let nothing = Line::default();
        match *terms {
            [] => nothing,
            [only] => Line::pair(only, Term::whole(&nothing), tolerance),
            [one, other] => Line::pair(one, other, tolerance),
            [one, other, third] => {
                Line::pair(Term::whole(&Line::pair(one, other, tolerance)), third, tolerance)
            }
            _ => {
                let (first, second) = terms.split_at(terms.len() / 2);
                Line::pair(
                    Term::whole(&Line::sum(first, tolerance)),
                    Term::whole(&Line::sum(second, tolerance)),
                    tolerance,
                )
            }
        }
    }

    /// The weighted sum of lines that have the same knots.
    pub fn blend<'a>(mut terms: impl Iterator<Item = (&'a Self, f64)>) -> Self {
        let mut total = terms.next().map(|(line, weight)| line.times(weight)).unwrap_or_default();
        for (line, weight) in terms {
            for (total, own) in total.knots.iter_mut().zip(&line.knots) {
                (total.on, total.curve) =
                    (total.on + weight * own.on, total.curve + own.curve * weight);
            }
        }
        total
    }

    /// Puts another line in place of the pieces between two of its knots.
    pub fn splice(&mut self, mut other: Self) {
        let Interval { start, end } = other.extent();
        let [first, last] = [start, end].map(|x| self.knots.partition_point(|knot| knot.x < x));
        other.knots.truncate(other.knots.len() - usize::from(last < self.knots.len()));
        self.knots.splice(first..last, other.knots);
    }

    /// A `sum` within some rising `stretches`, and zero between them. It takes every term at each knot, and so suits few knots.
    pub fn sum_within<'a>(
        terms: impl Iterator<Item = Term<'a, N>>,
        stretches: &[Interval],
        tolerance: f64,
    ) -> Self {
        let (mut cursors, mut knots) =
            (Vec::from_iter(terms.map(Cursor::new)), Vec::with_capacity(16));
        for &Interval { start: mut x, end } in stretches {
            cursors.iter_mut().for_each(|own| own.skip_to(x));
            while x < end {
                let (mut curve, mut offset, mut next) = (Polynomial::ZERO, 0.0, end);
                for cursor in &mut cursors {
                    let (own, apart) = cursor.step(x, tolerance);
                    (curve, offset) = (curve + own, offset + apart);
                    next = if cursor.next < next { cursor.next } else { next };
                }
                knots.push(Knot { x, on: curve.0[0] + offset, curve });
                x = next;
            }
            knots.push(Knot { x: end, on: 0.0, curve: Polynomial::ZERO });
        }
        Line { knots }
    }

    fn pair(one: Term<N>, other: Term<N>, tolerance: f64) -> Self {
        let mut knots = Vec::with_capacity(one.line.knots.len() + other.line.knots.len());
        let (mut one, mut other) = (Cursor::new(one), Cursor::new(other));
        loop {
            one.keep_step(&mut other, tolerance, &mut knots);
            let x = if one.next < other.next { one.next } else { other.next };
            if !x.is_finite() {
                return Line { knots };
            }
            let ((first, first_offset), (second, second_offset)) =
                (one.step(x, tolerance), other.step(x, tolerance));
            let curve = first + second;
            knots.push(Knot { x, on: curve.0[0] + (first_offset + second_offset), curve });
        }
    }
}
