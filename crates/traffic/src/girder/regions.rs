//! A line girder's distribution factors, and which of them each effect takes.

use anyhow::{Context, Result, bail, ensure};
use spandrel_frame::model::{LineGirder, Span};
use spandrel_frame::{Effect, Model, Place};
use spandrel_input::Id;

use super::layout::{Layout, OTHER_WAYS, Sizes};
use super::record::{Choice, Region, Shares};

pub struct GirderShares {
    pub choice: Choice,
    spans: Vec<Region>,
    /// Between each span and the next.
    piers: Vec<Region>,
    /// The ids of the supports, from left to right.
    nodes: Vec<Id>,
    deflection: Option<f64>,
    pub warnings: Vec<String>,
}

fn sizes_of(model: &Model, layout: &Layout, span: &Span) -> Result<Sizes> {
    let section = model.element(span.member).section;
    let middle = section.beside(0.5);
    let place = |at: f64| format!("section `{}`", section.run_at(at).name);
    for at in section.knots().windows(2).map(|pair| (pair[0] + pair[1]) / 2.0) {
        layout.check(section.cut(at)).with_context(|| place(at))?;
        let strips = layout.strip(section.cut(at)).zip(layout.strip(section.cut(middle)));
        let is_same = strips.is_none_or(|(own, other)| (own - other).abs() <= 1e-9 * own);
        ensure!(is_same, "{}: a slab's strip must have one `width` throughout", place(at));
    }
    layout.sizes(span.length, section.cut(middle)).with_context(|| place(middle))
}

impl GirderShares {
    pub fn of(model: &Model, choice: Choice) -> Result<Self> {
        let girder = LineGirder::of(model)?;
        let given = model.cross_section.as_ref().context("the model needs a `cross_section`")?;
        let layout = Layout::new(given, choice.position, model.units)?;
        let mut warnings: Vec<_> =
            layout.doubts(model.units).map(|doubt| format!("`cross_section`: {doubt}")).collect();
        let region = |member: Option<&Id>, node: Option<&Id>, sizes: Sizes| {
            let [moment, shear] = layout.shares(sizes);
            Region {
                member: member.cloned(),
                node: node.cloned(),
                length: sizes.length,
                stiffness: sizes.stiffness,
                moment,
                shear,
            }
        };
        let (mut spans, mut all_sizes) = (Vec::new(), Vec::new());
        for span in &girder.spans {
            let (id, sizes) = (&model.members[span.member].id, sizes_of(model, &layout, span)?);
            for outside in layout.outside_range(sizes) {
                if !choice.extrapolate {
                    bail!("member `{id}`: {outside}; {OTHER_WAYS}, or pass `--extrapolate`");
                }
                if warnings.iter().all(|own| !own.ends_with(&outside)) {
                    warnings.push(format!("member `{id}`: {outside}"));
                }
            }
            spans.push(region(Some(id), None, sizes));
            all_sizes.push(sizes);
        }
        if let Some(own) = spans.iter().find(|own| own.moment.factor.min(own.shear.factor) <= 0.0) {
            bail!(
                "member `{}`: the formulas leave the girder no load; {OTHER_WAYS}",
                own.member.clone().unwrap_or_default()
            );
        }
        let ends =
            |span: &Span| model.members[span.member].nodes.map(|node| model.nodes[node].id.clone());
        let mut nodes: Vec<Id> = girder.spans.iter().flat_map(ends).collect();
        nodes.dedup();
        let pairs = all_sizes.windows(2).zip(&nodes[1..]);
        let piers =
            pairs.map(|(pair, node)| region(None, Some(node), pair[0].mean(pair[1]))).collect();
        Ok(GirderShares {
            choice,
            spans,
            piers,
            nodes,
            deflection: layout.share_of_deflection(),
            warnings,
        })
    }

    /// The spans, and then the piers.
    pub fn regions(&self) -> Vec<Region> {
        [&self.spans[..], &self.piers].concat()
    }

    /// For an extreme that `hogs_at_pier` or does not, of a load that `is_alone` or is not.
    pub(crate) fn factor(
        &self,
        place: &Place,
        effect: Effect,
        hogs_at_pier: bool,
        is_alone: bool,
    ) -> f64 {
        let of = |shares: &Shares| if is_alone { shares.one_lane } else { shares.factor };
        if let Some(share) =
            self.deflection.filter(|_| matches!(effect, Effect::Deflection | Effect::Uy))
        {
            return share;
        }
        match place {
            // A line girder has no links.
            Place::Node { node } | Place::Link { member: node } => {
                let index = self.nodes.iter().position(|own| own == node).unwrap_or(0);
                let pier = index.checked_sub(1).and_then(|own| self.piers.get(own));
                let region = pier.unwrap_or(&self.spans[index.min(self.spans.len() - 1)]);
                of(if effect.is_force() && !effect.is_moment() {
                    &region.shear
                } else {
                    &region.moment
                })
            }
            Place::Section { member, at, .. } => {
                let index = self
                    .spans
                    .iter()
                    .position(|own| own.member.as_ref() == Some(member))
                    .unwrap_or(0);
                let span = &self.spans[index];
                if effect == Effect::V {
                    let skew = span.shear.skew.unwrap_or(1.0);
                    return of(&span.shear) / skew * (1.0 + (skew - 1.0) * (1.0 - 2.0 * at).abs());
                }
                let [left, right] =
                    [index.checked_sub(1), Some(index)].map(|own| self.piers.get(own?));
                let nearer = if *at <= 0.5 { left.or(right) } else { right.or(left) };
                of(&nearer.filter(|_| hogs_at_pier).unwrap_or(span).moment)
            }
        }
    }
}
