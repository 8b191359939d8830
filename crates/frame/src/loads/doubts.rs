//! Dead loads that look like slips of sign or unit.

use spandrel_units::plausible;

use super::LoadCase;
use crate::Model;
use crate::member::SpanLoad;
use crate::values::Parts;

impl LoadCase {
    /// Whether its class, or else its name, says that it is weight.
    fn is_dead(&self) -> bool {
        let label = self.class.as_ref().unwrap_or(&self.name).to_lowercase();
        let mut words = label.split(|c: char| !c.is_alphabetic());
        words.any(|word| ["dc", "dw", "dl", "sdl", "dead", "weight", "selfweight"].contains(&word))
    }

    /// Each member that has a load spread along it, with that load's mean upward intensity.
    fn spread_loads<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = (usize, f64)> + 'a {
        self.members.iter().flat_map(move |loaded| {
            let upward = model.element(loaded.member).upward();
            let mean = |terms: &[f64]| {
                (1..).zip(terms).map(|(order, term)| term / f64::from(order)).sum::<f64>()
            };
            let rise = move |load: &SpanLoad| match (load, load.lateral()) {
                (SpanLoad::Distributed { along, across, .. }, _) => Some(upward.dot(Parts {
                    along: mean(along),
                    across: mean(across),
                    lateral: 0.0,
                })),
                (_, Some(SpanLoad::Distributed { across, .. })) => {
                    Some(upward.lateral * mean(across))
                }
                _ => None,
            };
            // A load's part in the second plane follows its part in the first.
            let whole = loaded.loads.chunk_by(|_, next| next.lateral().is_some());
            whole.filter_map(move |parts| {
                Some((
                    loaded.member,
                    parts.iter().filter_map(rise).reduce(|one, other| one + other)?,
                ))
            })
        })
    }

    fn doubt_of_sign(&self, model: &Model) -> Option<String> {
        let vertical = model.structure.vertical();
        let on_members =
            self.members.iter().map(|own| -own.fixed_end[0][vertical] - own.fixed_end[1][vertical]);
        let upward: Vec<f64> =
            self.joints.iter().map(|joint| joint.values[vertical]).chain(on_members).collect();
        let (net, gross) =
            (upward.iter().sum::<f64>(), upward.iter().map(|own| own.abs()).sum::<f64>());
        let spread: Vec<_> = self.spread_loads(model).collect();
        let heaviest = spread.iter().fold(0.0, |most: f64, (_, load)| most.max(load.abs()));
        // Loads that balance each other, as a tendon's do, are no weight.
        if net.abs() <= 1e-6 * gross.max(heaviest * model.extent()) {
            return None;
        }
        let lifted = spread.iter().find(|(_, load)| *load > 1e-9 * heaviest);
        let what = match lifted {
            _ if net > 0.0 => "acts upward".to_owned(),
            Some((member, _)) => {
                format!("has an upward load on member `{}`", model.members[*member].id)
            }
            None => return None,
        };
        Some(format!("case `{}` is dead load, but {what}; gravity is negative", self.name))
    }

    fn doubt_of_class(&self) -> Option<String> {
        let (name, class) = (&self.name, self.class.as_deref());
        let mut loads = self.members.iter().flat_map(|loaded| &loaded.loads);
        loads.find_map(|load| match (load, class?) {
            (SpanLoad::Tendon(_), "DC" | "DW") => Some(format!(
                "case `{name}` has a tendon, which its class would factor as weight; that of prestress is `PS`"
            )),
            (SpanLoad::Strain { strain, .. }, "SH") if *strain > 0.0 => {
                Some(format!("case `{name}` is shrinkage, but its `strain` is positive; shrinkage is negative"))
            }
            _ => None,
        })
    }
}

/// A warning for each.
pub fn doubts(cases: &[LoadCase], model: &Model) -> Vec<String> {
    let dead = || cases.iter().filter(|case| case.is_dead());
    let spread = dead().flat_map(|case| case.spread_loads(model));
    let heaviest = spread.fold(0.0, |most: f64, (_, load)| most.max(load.abs()));
    let far = plausible::DEAD_LOAD.doubt("the heaviest dead load", heaviest, model.units);
    dead()
        .filter_map(|case| case.doubt_of_sign(model))
        .chain(far)
        .chain(cases.iter().filter_map(LoadCase::doubt_of_class))
        .collect()
}
