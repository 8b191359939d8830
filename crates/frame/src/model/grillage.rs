//! The `grillage` template: girders and cross members, straight or on a curve.

use anyhow::{Context, Result, bail, ensure};
use schemars::JsonSchema;
use serde::Deserialize;
use spandrel_input::{Id, NameOr, OneOrMany, limits};
use spandrel_units::number::tidy;
use spandrel_units::{Angle, Length, Scale};

use super::deck::in_plan;
use super::lists::Layout;
use super::runs::{RunFile, stretches};
use super::templates::{Along, MIXED, named, support_positions};
use crate::Effect::Uz;

/// Parallel girders along x, joined by cross members, on support lines that may be skew.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a grillage")]
pub struct Grillage {
    spans: Vec<Length>,
    /// Their y, rising.
    girders: Vec<Length>,
    /// One for all support lines, or one for each.
    skew: Option<OneOrMany<Angle>>,
    /// Of the reference line, which curves to the left if it is positive.
    radius: Option<Length>,
    /// Members of a girder in each span.
    divisions: usize,
    sections: GrillageSections,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "the sections of the girders and cross members")]
struct GrillageSections {
    /// One name, runs, or either for each girder.
    girder: OneOrMany<NameOr<OneOrMany<RunFile>>>,
    cross: Option<Id>,
    /// For cross members on support lines; by default `cross`.
    support: Option<Id>,
}

impl Grillage {
    /// For each girder, given its length.
    fn girder_sections(&self, lengths: &[f64], scale: Scale) -> Result<Vec<Along>> {
        let (given, count) = (&self.sections.girder, self.girders.len());
        let lone_run = |entry: &NameOr<OneOrMany<RunFile>>| match entry {
            NameOr::Other(OneOrMany::One(run)) => Some(run.clone()),
            _ => None,
        };
        let runs: Vec<_> = given.as_slice().iter().filter_map(lone_run).collect();
        if !runs.is_empty() {
            ensure!(
                runs.len() == given.as_slice().len(),
                "{MIXED}; one girder's runs are a list of their own"
            );
            return lengths
                .iter()
                .map(|&length| stretches(&runs, length, scale).map(Along::Runs))
                .collect();
        }
        let along = |(number, entry): (usize, &NameOr<OneOrMany<RunFile>>)| match entry {
            NameOr::Name(name) => Ok(Along::One(name.clone())),
            NameOr::Other(runs) => stretches(runs.as_slice(), lengths[number - 1], scale)
                .map(Along::Runs)
                .with_context(|| format!("girder {number}")),
        };
        (1..).zip(given.each(count, "girders")?).map(along).collect()
    }

    pub(super) fn expand(&self, scale: Scale) -> Result<Layout> {
        let supports = support_positions(&self.spans, scale)?;
        let girders: Vec<f64> = self.girders.iter().map(|&y| scale.of(y)).collect();
        ensure!(!girders.is_empty(), "`girders` is empty");
        if let Some(pair) = girders.windows(2).find(|pair| pair[0] >= pair[1]) {
            bail!(
                "`girders` are out of order: {} follows {}, but they must rise",
                pair[1],
                pair[0]
            );
        }
        let skews = self
            .skew
            .as_ref()
            .map(|own| own.each(supports.len(), "support lines"))
            .transpose()
            .context("`skew`")?;
        let skews: Vec<f64> = skews.map_or(vec![0.0; supports.len()], |all| {
            all.into_iter().map(|own| own.degrees()).collect()
        });
        if let Some(skew) = skews.iter().find(|own| own.abs() >= 90.0) {
            bail!("`skew` must be under 90 degrees either way, not {skew}");
        }
        let radius = self.radius.map(|own| scale.of(own));
        ensure!(radius != Some(0.0), "`radius` may not be 0; leave it out for a straight deck");
        let is_parallel = radius.is_none() && skews.iter().all(|&own| own == skews[0]);
        let divisions = self.divisions;
        ensure!(divisions > 0, "`divisions` must be 1 or more");
        limits::check("`divisions`", divisions, limits::DIVISIONS)?;
        let last = self.spans.len() * divisions;
        limits::check("nodes", (last + 1).saturating_mul(girders.len()), limits::NODES)?;
        let between = |ends: &[f64], k: usize| match (k / divisions, k % divisions) {
            (span, 0) => ends[span],
            (span, part) => {
                ends[span] + (ends[span + 1] - ends[span]) * part as f64 / divisions as f64
            }
        };
        // For each girder, the place of each node and its distance along the girder.
        let mut lines = Vec::new();
        for (g, &y) in (1..).zip(&girders) {
            let shifts = skews
                .iter()
                .map(|&skew| shift(radius, skew, y))
                .collect::<Result<Vec<_>>>()
                .with_context(|| format!("girder {g}"))?;
            let stations: Vec<f64> =
                supports.iter().zip(&shifts).map(|(own, shift)| own + shift).collect();
            ensure!(
                stations.is_sorted_by(|one, next| one < next),
                "two support lines cross before they reach girder {g}"
            );
            let mut line: Vec<([f64; 2], f64)> = Vec::with_capacity(last + 1);
            for k in 0..=last {
                let place = in_plan(radius, [between(&stations, k), y]);
                line.push(match line.last() {
                    _ if is_parallel => {
                        ([between(&supports, k) + shifts[0], y], between(&supports, k))
                    }
                    Some((before, distance)) => {
                        (place, distance + (place[0] - before[0]).hypot(place[1] - before[1]))
                    }
                    None => (place, 0.0),
                });
            }
            lines.push(line);
        }
        let node = |g: usize, k: usize| Id::from(format!("G{g}-{k}"));
        let mut layout = Layout { radius: self.radius, ..Layout::default() };
        let lengths: Vec<f64> = lines.iter().map(|line| line[last].1).collect();
        let sections = self.girder_sections(&lengths, scale).context("`sections.girder`")?;
        for (g, (line, section)) in (1..).zip(lines.iter().zip(sections)) {
            for (k, &([x, y], distance)) in line.iter().enumerate() {
                layout.node(node(g, k), x, y);
                if k > 0 {
                    layout.member(
                        node(g, k),
                        node(g, k - 1),
                        node(g, k),
                        section.within(line[k - 1].1, distance),
                    );
                }
                if k % divisions == 0 {
                    layout.support(node(g, k), &[Uz]);
                }
            }
            layout.deck.push((1..=last).map(|k| node(g, k)).collect());
        }
        let across = |k: usize| (1..=girders.len()).map(|g| node(g, k)).collect();
        layout.support_lines =
            (!is_parallel).then(|| (0..=last).step_by(divisions).map(across).collect());
        for k in 0..=last {
            for g in 1..girders.len() {
                let on_supports = self.sections.support.as_ref().filter(|_| k % divisions == 0);
                let section = on_supports
                    .or(self.sections.cross.as_ref())
                    .context("`sections`: missing key `cross`")?;
                layout.member(
                    Id::from(format!("X{k}-{g}")),
                    node(g, k),
                    node(g + 1, k),
                    named(section),
                );
            }
        }
        Ok(layout)
    }
}

/// How much further along than on the reference line a straight support line meets the girder at offset `y`.
fn shift(radius: Option<f64>, skew: f64, y: f64) -> Result<f64> {
    let angle = skew.to_radians();
    let Some(radius) = radius else { return Ok(y * tidy(angle.tan())) };
    ensure!(y / radius < 1.0, "it is at or past the centre of the curve");
    let sine = radius * angle.sin() / (radius - y);
    ensure!(sine.abs() < 1.0, "the support line with a `skew` of {skew} misses it");
    Ok(radius * (sine.asin() - angle))
}
