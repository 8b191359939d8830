//! What tells one model from another. Saved streams hold it, so that of a given model must not change.

use serde::Serialize;
use serde_json::Value;
use spandrel_stream::fingerprint::Digest;

use super::parts::{Model, Support};
use crate::Interval;
use crate::section::{Action, Section};

impl Model {
    /// A digest of all that results depend on: not of the title, nor of how a section is named or spelled.
    pub fn fingerprint(&self) -> String {
        let sections: Vec<String> = self.sections.iter().map(|(_, own)| of_section(own)).collect();
        let mut digest = Digest::default();
        digest.text(self.units.length()).text(self.units.force()).text(self.structure.name());
        digest.count(self.nodes.len()).count(self.members.len()).count(self.supports.len());
        for node in &self.nodes {
            digest.text(&node.id).number(node.x).number(node.y);
            self.structure.is_spatial().then(|| digest.number(node.z));
        }
        for member in &self.members {
            let hinges = usize::from(member.hinges[0]) + 2 * usize::from(member.hinges[1]);
            digest
                .text(&member.id)
                .count(member.nodes[0])
                .count(member.nodes[1])
                .count(hinges)
                .text(&sections[member.section]);
            member.fittings.iter().for_each(|own| add_values(&mut digest, own));
        }
        add_supports(&mut digest, &self.supports);
        for link in &self.links {
            add_supports(
                digest.text(&link.id).count(link.nodes[0]),
                std::slice::from_ref(&link.bearing),
            );
        }
        (self.floor != Default::default()).then(|| add_values(&mut digest, &self.floor));
        for path in &self.deck {
            digest.json(&path.members);
        }
        for kerb in self.roadway.into_iter().flat_map(Interval::ends) {
            digest.number(kerb);
        }
        for &track in &self.tracks {
            digest.text("track").number(track);
        }
        for footway in &self.footways {
            digest.text("footway").number(footway.start).number(footway.end);
        }
        self.cross_section.iter().for_each(|own| add_values(&mut digest, own));
        for changes in self.phases.iter().map(|phase| &phase.changes) {
            let creep = match changes.action.unwrap_or_default() {
                Action::None => 0.0,
                Action::ShortTerm => 1.0,
                Action::LongTerm(creep) => creep,
            };
            digest.text(&changes.name).number(creep).json(&(&changes.hinges, &changes.added));
            add_supports(digest.count(changes.supports.len()), &changes.supports);
        }
        digest.finish()
    }
}

fn of_section(section: &Section) -> String {
    let mut digest = Digest::default();
    for run in section.knots().windows(2) {
        digest.number(run[1]);
        for cut in [0.125, 0.5, 0.75].map(|u| section.cut(run[0] + u * (run[1] - run[0]))) {
            let others = [cut.weight(), cut.alpha()].map(|value| value.unwrap_or(0.0));
            let lateral = section.lateral().map(|_| cut.lateral_rigidities());
            for value in
                cut.rigidities().into_iter().chain(others).chain(lateral.into_iter().flatten())
            {
                digest.number(value);
            }
        }
    }
    // Stresses and resistances depend on more than rigidities and weight.
    for run in
        section.runs().iter().filter(|run| run.properties.is_new() || section.runs().len() > 1)
    {
        add_values(&mut digest, &*run.properties);
    }
    digest.finish()
}

fn add_supports(digest: &mut Digest, supports: &[Support]) {
    for support in supports {
        support.axes().inspect(|_| {
            _ = digest.text("angle").number(support.angle[0]).number(support.angle[1])
        });
        digest.count(support.node);
        for (fixed, spring) in support.fixed.into_iter().zip(support.springs) {
            digest.count(fixed.into()).number(spring);
        }
    }
}

fn add_values(digest: &mut Digest, values: &impl Serialize) {
    fn add(digest: &mut Digest, value: &Value) {
        match value {
            Value::Number(number) => _ = digest.number(number.as_f64().unwrap_or(0.0)),
            Value::Array(items) => {
                items.iter().for_each(|item| add(digest.count(items.len()), item))
            }
            Value::Object(keys) => keys.iter().for_each(|(key, own)| add(digest.text(key), own)),
            other => _ = digest.json(other),
        }
    }
    add(digest, &serde_json::to_value(values).unwrap_or_default());
}
