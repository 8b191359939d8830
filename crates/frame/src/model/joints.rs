//! Tables of how a model's parts are joined, beyond its hinges.

use spandrel_stream::row;
use spandrel_stream::table::Table;
use spandrel_units::number::digits;

use super::{Model, Support};
use crate::values::is_zero;

fn spaced<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|own| own.to_string()).collect::<Vec<_>>().join(" ")
}

impl Support {
    /// Its one angle or two, if it is turned.
    pub fn angle_in_words(&self) -> Option<String> {
        let count = if self.angle[1] == 0.0 { 1 } else { 2 };
        self.axes().map(|_| spaced(self.angle[..count].iter().map(|&own| digits(own, 9))))
    }
}

impl Model {
    pub const FITTINGS: [&str; 6] =
        ["releases_from", "releases_to", "offset_from", "offset_to", "roll", "truss"];

    /// Each of `FITTINGS` that a member has.
    pub fn fittings_in_words(&self, member: usize) -> [Option<String>; 6] {
        let Some(own) = &self.members[member].fittings else { return Default::default() };
        let count = self.structure.dimensions();
        let [from, to] = own.releases.each_ref().map(|end| (!end.is_empty()).then(|| spaced(end)));
        let [first, last] = own.offsets.map(|arm| {
            (!is_zero(&arm)).then(|| spaced(arm[..count].iter().map(|&own| digits(own, 9))))
        });
        [
            from,
            to,
            first,
            last,
            (own.roll != 0.0).then(|| digits(own.roll, 9)),
            own.is_truss.then(|| "yes".into()),
        ]
    }

    pub fn fitting_table(&self) -> Table {
        let fitted = (0..self.members.len()).filter(|&own| self.members[own].fittings.is_some());
        let row = |own: usize| {
            row![&self.members[own].id]
                .into_iter()
                .chain(self.fittings_in_words(own).map(Into::into))
                .collect()
        };
        let title =
            format!("Members' ends, with offsets in {} and roll in degrees", self.units.length());
        Table::new(title, ["member"].into_iter().chain(Model::FITTINGS)).with(fitted.map(row))
    }

    pub fn link_table(&self) -> Table {
        let (freedoms, units) = (self.structure.freedoms(), self.units);
        let rows = self.links.iter().map(|link| {
            let ([from, to], own) = (link.nodes.map(|node| &self.nodes[node].id), &link.bearing);
            let tied =
                spaced(own.held().filter(|&slot| own.fixed[slot]).map(|slot| freedoms[slot]));
            let spring =
                |slot: usize| format!("{}={}", freedoms[slot], digits(own.springs[slot], 6));
            row![
                &link.id,
                from,
                to,
                tied,
                spaced(own.held().filter(|&slot| !own.fixed[slot]).map(spring)),
                own.angle_in_words()
            ]
        });
        let title = format!(
            "Links, with springs in {} and {}, and angles in degrees",
            units.force(),
            units.length()
        );
        Table::new(title, ["link", "from", "to", "tied", "springs", "angle"]).with(rows)
    }
}
