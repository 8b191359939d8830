//! The cross-section of `plates`, and results across it at one station.

use anyhow::{Context, Result, ensure};
use spandrel_draw::{Canvas, DOWN, Label, bounds, step, towards, turned};
use spandrel_frame::Structure;
use spandrel_frame::model::{Member, Node};
use spandrel_input::{Id, IdIndex};
use spandrel_plates::records::{Plates, PlatesCase, StationResults};
use spandrel_stream::table::heading;
use spandrel_traffic::deck::Deck;
use spandrel_units::{Readable, Units};

use crate::structure::{Field, Outline, Sample, Stage, Trail, ordinates, shape};
use crate::{echo, text};

const MARGIN: f64 = 34.0;

#[derive(Clone, Copy)]
pub enum Quantity {
    /// Along the span, at a plate's middle surface.
    Stress,
    /// Across the span.
    Moment,
}

impl Quantity {
    pub fn heading(self, units: Units) -> String {
        match self {
            Quantity::Stress => heading("stress Nx/t", Readable::new(units).stress_unit()),
            Quantity::Moment => format!("My ({0}·{1}/{1})", units.force(), units.length()),
        }
    }
}

/// The joints and plates, as the nodes and members of a frame.
pub struct CrossSection {
    pub outline: Outline,
    thicknesses: Vec<f64>,
}

impl CrossSection {
    pub fn of(plates: &Plates) -> Result<CrossSection> {
        ensure!(plates.span > 0.0 && !plates.plates.is_empty(), "it needs a span and some plates");
        let joints = IdIndex::new("joint", plates.joints.iter().map(|joint| &joint.id))?;
        let nodes =
            plates.joints.iter().map(|own| Node { id: own.id.clone(), x: own.y, y: own.z, z: 0.0 });
        let mut members = Vec::new();
        for plate in &plates.plates {
            ensure!(plate.thickness > 0.0, "plate `{}` has no thickness", plate.id);
            let nodes = [joints.find(&plate.from)?, joints.find(&plate.to)?];
            members.push(Member {
                id: plate.id.clone(),
                nodes,
                section: 0,
                hinges: [false; 2],
                is_absent: false,
                fittings: None,
            });
        }
        let mut outline = Outline::new(
            (Structure::Frame, plates.units),
            nodes.collect(),
            members,
            Deck::default(),
        );
        outline.axes = ["y", "z", "x"];
        Ok(CrossSection {
            outline,
            thicknesses: plates.plates.iter().map(|own| own.thickness).collect(),
        })
    }

    pub fn check(&self, case: &PlatesCase) -> Result<()> {
        let ids = || self.outline.members.iter().map(|member| &member.id);
        let girders = |station: &StationResults| {
            station.girders.iter().map(|own| own.girder.clone()).collect::<Vec<Id>>()
        };
        let fits = |station: &StationResults| {
            station.plates.iter().map(|own| &own.plate).eq(ids())
                && station.plates.iter().all(|own| {
                    own.nx.len() >= 2 && own.effects().iter().all(|list| list.len() == own.nx.len())
                })
                && girders(station) == girders(&case.stations[0])
        };
        let misfit = case.stations.iter().all(fits).then_some(());
        misfit.with_context(|| format!("case `{}` has lists that do not fit its header", case.name))
    }

    pub fn draw(&self, plates: &Plates) -> Canvas {
        let (mut canvas, half) =
            (Canvas::new("The cross-section"), bounds(self.thicknesses.iter().copied())[1] / 2.0);
        let window = self.outline.extent().map(|[least, most]| [least - half, most + half]);
        let stage = Stage::new(&mut canvas, &self.outline, window, MARGIN);
        stage.axes(&mut canvas, MARGIN - 2.0);
        let body = |(member, thickness): (usize, &f64)| {
            let ([from, to], reach) = (stage.ends(member), thickness * stage.view.x.factor / 2.0);
            let side = turned(towards(from, to));
            [
                step(from, side, reach),
                step(to, side, reach),
                step(to, side, -reach),
                step(from, side, -reach),
            ]
        };
        self.thicknesses.iter().enumerate().for_each(|plate| canvas.polygon("solid", &body(plate)));
        stage.members(&mut canvas, "ghost", |_| true);
        let [bottom, top] = window[1].map(|z| stage.view.y.at(z));
        let cuts = plates.girders.cuts.iter().map(|&y| stage.view.x.at(y));
        canvas.lines("water", cuts.map(|x| [[x, top - 4.0], [x, bottom + 4.0]]));
        stage.name_nodes(&mut canvas);
        stage.name_members(&mut canvas);
        for restraint in &plates.restraints {
            if let Some(point) = self.outline.node(&restraint.joint).map(|joint| stage.node(joint))
            {
                canvas.circle("fails", point, 4.5);
                canvas.label(Label::optional(
                    point,
                    DOWN,
                    format!("fixed: {}", echo::inline(&restraint.fix)),
                ));
            }
        }
        canvas.note(
            "Plates' ids are boxed, and an arrow points along local y. Thicknesses are to scale.",
        );
        if !plates.girders.cuts.is_empty() {
            let axis = text::number(plates.girders.axis);
            canvas.note(format!("Dashes part the girders, which count from the left; their moments are about z = {axis}."));
        }
        canvas
    }

    pub fn field(&self, station: &StationResults, quantity: Quantity) -> Field {
        let readable = Readable::new(self.outline.units);
        let trails = station.plates.iter().zip(&self.thicknesses).map(|(plate, thickness)| {
            let sample = |index: usize| {
                let value = match quantity {
                    Quantity::Stress => readable.stress(plate.nx[index] / thickness),
                    Quantity::Moment => plate.my[index],
                };
                Sample {
                    at: index as f64 / (plate.nx.len() - 1) as f64,
                    values: [value; 2],
                    record: 0,
                }
            };
            Trail {
                member: plate.plate.clone(),
                samples: (0..plate.nx.len()).map(sample).collect(),
            }
        });
        let mut field = Field { trails: trails.collect(), spots: Vec::new() };
        field.zero_under(1e-10 * field.size());
        field
    }

    pub fn across(&self, title: &str, station: &StationResults, quantity: Quantity) -> Canvas {
        let (name, signs) = match quantity {
            Quantity::Stress => (
                "longitudinal",
                "It is the stress at each plate's middle surface. Tension is positive, and is drawn towards the plate's normal.",
            ),
            Quantity::Moment => (
                "transverse moment",
                "It is drawn on the compressed face, and is positive towards the plate's normal.",
            ),
        };
        let mut canvas =
            Canvas::new(format!("{title}: {name} {}", quantity.heading(self.outline.units)));
        ordinates::draw(&mut canvas, &self.outline, &self.field(station, quantity), false);
        canvas.note(signs);
        canvas
    }

    pub fn shape(&self, title: &str, station: &StationResults) -> Canvas {
        let mut canvas = Canvas::new(format!("{title}: the section's displacement"));
        let members = station.plates.iter().enumerate().map(|(index, plate)| {
            let [from, to] = self.outline.ends(index);
            let ([cos, sin], last) = (towards(from, to), (plate.v.len() - 1) as f64);
            let points = plate.v.iter().zip(&plate.w).enumerate();
            (
                index,
                points
                    .map(|(point, (v, w))| {
                        (point as f64 / last, [cos * v - sin * w, sin * v + cos * w, 0.0])
                    })
                    .collect(),
            )
        });
        shape::draw(&mut canvas, &self.outline, members.collect());
        canvas
    }
}
