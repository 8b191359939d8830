//! The lowest eigenvalues of a pencil, by Lanczos's method, and the count that shows none is skipped.

use anyhow::{Context, Result, bail, ensure};
use ndarray::{Array1, Array2, ArrayView1};
use spandrel_frame::values::add;
use spandrel_parallel::Progress;

use crate::pencil::{Pencil, Shifted};

/// Of a mode's residual, as a share of the reciprocal of its eigenvalue.
const CONVERGED: f64 = 1e-8;
/// A share of the greatest reciprocal that is rounding error.
const NOISE: f64 = 1e-13;
/// A vector that keeps under this share of itself is nothing new.
const DEPENDENT: f64 = 1e-9;
/// The count is taken at one of these shares above the last mode: the one that is farthest from any.
const MARGINS: [f64; 3] = [3e-4, 6e-4, 9e-4];
/// An eigenvalue so many times the lowest is not looked for.
const OUT_OF_SIGHT: f64 = 1e8;
const ATTEMPTS: usize = 5;
const MOST_STARTS: usize = 32;

pub struct Eigenpair {
    pub value: f64,
    pub vector: Vec<f64>,
}

/// Vectors that are orthonormal in the shifted stiffness. Each is solved from its forces, so the two never drift apart.
struct Basis<'a> {
    shifted: Shifted<'a>,
    vectors: Vec<Vec<f64>>,
    forces: Vec<Vec<f64>>,
    /// For each vector that has been followed, W times it in terms of all.
    images: Vec<Vec<f64>>,
    seed: u64,
}

/// The basis's best guesses at the positive eigenvalues, rising.
struct Guesses {
    values: Vec<f64>,
    /// In terms of the basis.
    vectors: Vec<Array1<f64>>,
    /// How many of the first have converged.
    converged: usize,
    /// The least size of an eigenvalue of either sign.
    nearest: f64,
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    ArrayView1::from(one).dot(&ArrayView1::from(other))
}

impl Basis<'_> {
    /// Adds what is new in some forces, and gives them in terms of the basis.
    fn take(&mut self, mut forces: Vec<f64>) -> Vec<f64> {
        let mut terms = vec![0.0; self.vectors.len()];
        // The last few hold nearly all of it. With those gone, one pass leaves only rounding error.
        let recent = self.images.len().saturating_sub(1 + self.vectors.len() - self.images.len());
        for index in (recent..terms.len()).chain(0..terms.len()) {
            let term = dot(&self.vectors[index], &forces);
            add(&mut forces, &self.forces[index], -term);
            terms[index] += term;
        }
        let mut vector = self.shifted.solve(&forces);
        let (mut size, whole) = (dot(&vector, &forces).sqrt(), dot(&terms, &terms).sqrt());
        if size < 1e-2 * whole || self.images.len() == self.vectors.len() {
            self.vectors.iter().zip(&self.forces).for_each(|(own, known)| {
                let term = dot(own, &forces);
                add(&mut forces, known, -term);
            });
            vector = self.shifted.solve(&forces);
            size = dot(&vector, &forces).sqrt();
        }
        if size > DEPENDENT * whole && self.vectors.len() < forces.len() {
            vector.iter_mut().chain(&mut forces).for_each(|own| *own /= size);
            self.vectors.push(vector);
            self.forces.push(forces);
            terms.push(size);
        }
        terms
    }

    /// Adds a random vector, and says whether that was new. Each can lead to one more of a repeated mode.
    fn start(&mut self) -> bool {
        let (pencil, known) = (self.shifted.pencil, self.vectors.len());
        let random = |_| {
            self.seed = self
                .seed
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (self.seed >> 11) as f64 / (1u64 << 53) as f64 - 0.5
        };
        let forces = pencil.weigh(&Vec::from_iter((0..pencil.size()).map(random)));
        self.take(forces).len() > known
    }

    /// Says whether there was anything left to follow.
    fn step(&mut self) -> bool {
        if self.images.len() == self.vectors.len() && !self.start() {
            return false;
        }
        let image = self.take(self.shifted.pencil.weigh(&self.vectors[self.images.len()]));
        self.images.push(image);
        true
    }

    fn guesses(&self) -> Result<Guesses> {
        let size = self.images.len();
        let term = |row: usize, column: usize| self.images[column].get(row).copied().unwrap_or(0.0);
        let projected = Array2::from_shape_fn((size, size), |(row, column)| {
            term(row.min(column), row.max(column))
        });
        let rest = Array2::from_shape_fn((self.vectors.len() - size, size), |(row, column)| {
            term(size + row, column)
        });
        let (reciprocals, vectors) = spandrel_dense::eigen(projected.view())?;
        let greatest = reciprocals.iter().fold(0.0, |most, own| own.abs().max(most));
        let positive = (0..size).rev().take_while(|&own| reciprocals[own] > NOISE * greatest);
        let has_converged = |&own: &usize| {
            let residual = rest.dot(&vectors.column(own));
            residual.dot(&residual).sqrt() <= CONVERGED * reciprocals[own] + NOISE * greatest
        };
        Ok(Guesses {
            values: positive
                .clone()
                .map(|own| self.shifted.level + 1.0 / reciprocals[own])
                .collect(),
            vectors: positive.clone().map(|own| vectors.column(own).to_owned()).collect(),
            converged: positive.take_while(has_converged).count(),
            nearest: 1.0 / greatest,
        })
    }

    fn pairs(&self, guesses: &Guesses, count: usize) -> Vec<Eigenpair> {
        let pair = |(&value, terms): (&f64, &Array1<f64>)| {
            let mut vector = vec![0.0; self.shifted.pencil.size()];
            self.vectors.iter().zip(terms).for_each(|(own, &term)| add(&mut vector, own, term));
            Eigenpair { value, vector }
        };
        guesses.values.iter().zip(&guesses.vectors).take(count).map(pair).collect()
    }

    /// The lowest `count` pairs and any just above them; or the guesses so far, if that takes too many steps.
    fn search(&mut self, count: usize, steps: usize) -> Result<Result<Vec<Eigenpair>, Guesses>> {
        let (mut progress, mut is_whole, mut due) =
            (Progress::new("modes", count), false, count + 6);
        loop {
            while !is_whole && self.images.len() < due {
                is_whole = !self.step();
            }
            due += (due / 10).max(4);
            let guesses = self.guesses()?;
            progress.show(guesses.converged.min(count));
            let below = |level: f64| guesses.values.partition_point(|&own| own < level);
            let last = guesses.values.get(count - 1).or(guesses.values.last().filter(|_| is_whole));
            if let Some(last) = last.filter(|&last| guesses.converged >= below(last * 1.001)) {
                let room = |level: &f64| {
                    guesses.values.iter().map(|own| (own - level).abs()).fold(f64::MAX, f64::min)
                };
                let levels = MARGINS.map(|own| last * (1.0 + own));
                let level = levels
                    .into_iter()
                    .max_by(|one, other| room(one).total_cmp(&room(other)))
                    .unwrap_or(*last);
                let found = below(level);
                let counted = self
                    .shifted
                    .pencil
                    .count_below(level)
                    .context("the count of the modes broke down")?;
                if counted == found {
                    return Ok(Ok(self.pairs(&guesses, found)));
                }
                ensure!(
                    counted > found && !is_whole,
                    "{found} modes were found where a count shows {counted}; the stiffnesses differ too vastly to solve"
                );
                let starts = (0..MOST_STARTS.min(counted - found)).filter(|_| self.start()).count();
                due += 4 * starts;
            } else if is_whole {
                return Ok(Ok(Vec::new()));
            }
            if self.images.len() > steps + 4 * guesses.converged {
                return Ok(Err(guesses));
            }
        }
    }
}

/// The lowest `count` positive eigenvalues, or all that there are.
pub fn lowest(pencil: &Pencil, mut count: usize) -> Result<Vec<Eigenpair>> {
    let mut shifted = pencil.unshifted();
    for attempt in 0..ATTEMPTS {
        let mut basis =
            Basis { shifted, vectors: Vec::new(), forces: Vec::new(), images: Vec::new(), seed: 1 };
        let guesses = match basis.search(count, (60 + 4 * count) << attempt)? {
            Ok(pairs) => return Ok(pairs),
            Err(guesses) => guesses,
        };
        let first = guesses.values.first().copied();
        let horizon = OUT_OF_SIGHT * first.unwrap_or(1e4 * guesses.nearest);
        if guesses.values.len() < count {
            count = count.min(pencil.count_below(horizon).unwrap_or(count));
        }
        if count == 0 {
            return Ok(Vec::new());
        }
        shifted = just_under(basis.shifted, first.unwrap_or(horizon));
    }
    bail!("the modes did not converge; ask for fewer")
}

/// A shift just under the lowest eigenvalue, which is under `above`. That parts modes which crowd together, and
/// quiets the negative ones of members in tension.
fn just_under(known: Shifted, mut above: f64) -> Shifted {
    let (pencil, mut below) = (known.pencil, known.level.max(1e-14 * above));
    let mut trial = above / 1.001;
    while above > 1.002 * below {
        *(if pencil.shifted(trial).is_some() { &mut below } else { &mut above }) = trial;
        trial = (above * below).sqrt();
    }
    pencil.shifted(below / 1.0005).unwrap_or(known)
}
