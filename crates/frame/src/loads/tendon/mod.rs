//! From a tendon as it is given, to its pieces in each member.

mod friction;
mod profile;

use anyhow::{Context, Result, bail, ensure};
use spandrel_units::number::{brief, not_negative, positive, tidy};
use spandrel_units::{Scale, Units, plausible};

use super::file::LoadFile;
use crate::Model;
use crate::axes::minus;
use crate::member::{SAME_POINT, TendonPiece};
use friction::Jacking;

const OF_JACK: [&str; 6] = ["ends", "friction", "wobble", "set", "area", "E"];
/// Members within this angle, in radians, are in line. Rounded coordinates pass.
const IN_LINE: f64 = 1e-4;
/// An end this far past the members', as a share of their length, is on theirs.
const ON_THE_END: f64 = 1e-6;

pub struct Tendon {
    /// In distances along all its members.
    pieces: Vec<TendonPiece>,
    /// The fraction of its force that is lost in time.
    pub loss: f64,
}

impl Tendon {
    pub fn new(load: &LoadFile, scale: Scale) -> Result<Tendon> {
        let points = load.profile.as_ref().context("missing key `profile`")?;
        let profile =
            profile::pieces(points, load.datum.unwrap_or_default(), scale).context("`profile`")?;
        let pieces = match (load.constant_force, load.jack) {
            (Some(_), Some(_)) => bail!("give a tendon `force` or `jack`, not both"),
            (None, None) => bail!("a tendon needs `force` or `jack`"),
            (Some(force), None) => {
                if let Some(key) = load.keys_given().find(|key| OF_JACK.contains(key)) {
                    bail!("`{key}` goes with `jack`, and not with `force`");
                }
                let transfer =
                    not_negative("transfer", load.transfer.map_or(0.0, |own| scale.of(own)))?;
                bonded(&profile, positive("force", scale.of(force))?, transfer)
            }
            (None, Some(force)) => jacking(load, scale.of(force), scale)?.stress(&profile)?,
        };
        let loss = load.loss.map_or(0.0, |own| scale.of(own));
        ensure!(
            (0.0..1.0).contains(&loss),
            "`loss` is a fraction from 0 to under 1, such as 0.15, not {loss}"
        );
        ensure!(load.loss.is_some() || load.loss_phase.is_none(), "`loss_phase` needs a `loss`");
        Ok(Tendon { pieces, loss })
    }

    /// Each piece with its member, when it runs through these in order.
    pub fn within(&self, model: &Model, members: &[usize]) -> Result<Vec<(usize, TendonPiece)>> {
        self.check_path(model, members)?;
        let (mut found, mut origin) = (Vec::new(), 0.0);
        for &member in members {
            let length = model.element(member).length;
            for piece in &self.pieces {
                let (start, end) = (piece.start.max(origin), piece.end.min(origin + length));
                // An anchor that rounding leaves a hair from a joint is on it.
                let along = |x: f64| match (x - origin) / length {
                    ..SAME_POINT => 0.0,
                    share if share > 1.0 - SAME_POINT => length,
                    _ => x - origin,
                };
                if start < end && along(start) < along(end) {
                    found.push((
                        member,
                        TendonPiece {
                            start: along(start),
                            end: along(end),
                            ..piece.between(start, end)
                        },
                    ));
                }
            }
            origin = tidy(origin + length);
        }
        let (start, end) = (self.pieces[0].start, self.pieces[self.pieces.len() - 1].end);
        ensure!(
            start >= -ON_THE_END * origin && end <= (1.0 + ON_THE_END) * origin,
            "the tendon runs from {} to {}, past its members, which run from 0 to {} at the end of member `{}`",
            brief(start),
            brief(end),
            brief(origin),
            model.members[members[members.len() - 1]].id
        );
        Ok(found)
    }

    fn check_path(&self, model: &Model, members: &[usize]) -> Result<()> {
        let first = model.element(members[0]);
        for pair in members.windows(2) {
            let ([before, member], own) =
                ([pair[0], pair[1]].map(|own| &model.members[own]), model.element(pair[1]));
            ensure!(
                before.nodes[1] == member.nodes[0],
                "a tendon's members must follow on, but member `{}` does not start where member `{}` ends",
                member.id,
                before.id
            );
            ensure!(
                !self.pieces[0].friction
                    || own.axes.0.iter().zip(first.axes.0).all(|(own, first)| minus(*own, first)
                        .iter()
                        .all(|term| term.abs() <= IN_LINE)),
                "with `jack`, its members must be in line, for the friction at a bend is not known; member `{}` is not",
                member.id
            );
        }
        Ok(())
    }

    /// Warnings of values that look like slips of unit.
    pub fn doubts(load: &LoadFile, scale: Scale, units: Units) -> impl Iterator<Item = String> {
        let stress = load.jack.zip(load.area).map(|(force, area)| scale.of(force) / scale.of(area));
        let force = load.jack.or(load.constant_force).map(|own| scale.of(own));
        let values = [
            (plausible::TENDON_FORCE, "its force", force),
            (plausible::TENDON_STRESS, "`jack` over `area`", stress),
            (plausible::TENDON_MODULUS, "`E`", load.modulus.map(|own| scale.of(own))),
            (plausible::TENDON_FRICTION, "`friction`", load.friction.map(|own| scale.of(own))),
            (plausible::TENDON_WOBBLE, "`wobble`", load.wobble.map(|own| scale.of(own))),
            (plausible::ANCHOR_SET, "`set`", load.set.map(|own| scale.of(own))),
            (plausible::TRANSFER_LENGTH, "`transfer`", load.transfer.map(|own| scale.of(own))),
            (plausible::CABLE_LOSS, "`loss`", load.loss.map(|own| scale.of(own))),
        ];
        values.into_iter().filter_map(move |(range, what, value)| range.doubt(what, value?, units))
    }
}

/// Whether a piece leaves the depth of its member's girder and slab.
pub fn strays(model: &Model, member: usize, piece: &TendonPiece) -> bool {
    let element = model.element(member);
    let knots = element
        .section
        .knots()
        .iter()
        .flat_map(|t| [-1e-6, 1e-6].map(|off| (t + off) * element.length));
    let even = (0..=16)
        .map(|step| piece.start + (piece.end - piece.start) * (f64::from(step) + 1e-4) / 16.0002);
    even.chain(knots.filter(|x| (piece.start..piece.end).contains(x))).any(|x| {
        element.section.cut(x / element.length).whole().is_some_and(|makeup| {
            let share = (piece.datum.level(&makeup) + piece.height_at(x)) / makeup.top();
            !(-1e-6..=1.0 + 1e-6).contains(&share)
        })
    })
}

fn jacking(load: &LoadFile, force: f64, scale: Scale) -> Result<Jacking> {
    ensure!(load.transfer.is_none(), "`transfer` goes with `force`, and not with `jack`");
    let area = load.area.map(|own| positive("area", scale.of(own))).transpose()?;
    let modulus = load.modulus.map(|own| positive("E", scale.of(own))).transpose()?;
    let set = match (load.set, area.zip(modulus)) {
        (None, _) => 0.0,
        (Some(set), Some((area, modulus))) => not_negative("set", scale.of(set))? * area * modulus,
        (Some(_), None) => bail!("`set` needs the tendon's `area` and `E`"),
    };
    Ok(Jacking {
        force: positive("jack", force)?,
        ends: load.ends.unwrap_or_default(),
        friction: not_negative("friction", load.friction.map_or(0.0, |own| scale.of(own)))?,
        wobble: not_negative("wobble", load.wobble.map_or(0.0, |own| scale.of(own)))?,
        set,
    })
}

/// The `profile` with a force that builds up over the length `transfer` from each end.
fn bonded(profile: &[TendonPiece], force: f64, transfer: f64) -> Vec<TendonPiece> {
    let (first, last) = (profile[0].start, profile[profile.len() - 1].end);
    let reach = transfer.min((last - first) / 2.0);
    let force_at = |x: f64| {
        if transfer > 0.0 { force * ((x - first).min(last - x) / transfer).min(1.0) } else { force }
    };
    let mut pieces = Vec::new();
    for piece in profile {
        let corners = [first + reach, last - reach].map(|x| x.clamp(piece.start, piece.end));
        for ends in [piece.start, corners[0], corners[1], piece.end]
            .windows(2)
            .filter(|ends| ends[0] < ends[1])
        {
            pieces.push(TendonPiece {
                force: [force_at(ends[0]), force_at(ends[1])],
                ..piece.between(ends[0], ends[1])
            });
        }
    }
    pieces
}
