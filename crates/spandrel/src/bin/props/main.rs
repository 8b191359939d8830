//! `props`: a model file, expanded and checked.

mod rows;
mod text;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use spandrel::tool::{self, Example, Tool};
use spandrel::{Format, OutputArgs, example};
use spandrel_frame::Model;
use spandrel_frame::model::ModelFile;
use spandrel_input::Source;
use spandrel_stream::records::{Stream, encode_with_input};

/// Expand and check a model of a plane frame, a grid or a space frame.
///
/// Reads a model file. Adds a `model` record: templates expanded, every quantity in the file's own
/// units, and a fingerprint that the later stages carry.
#[derive(Parser)]
#[command(
    name = "props",
    after_help = "Example:\n  props --example arch | props | stiffness | influence | envelope --live hs20"
)]
struct Props {
    /// The model
    #[arg(default_value = "-")]
    file: PathBuf,
    #[command(flatten)]
    output: OutputArgs,
}

impl Tool for Props {
    const EXAMPLES: &[Example] = &[
        example!("arch", "models/arch.json"),
        example!("beam", "models/beam.json"),
        example!("portal", "models/portal.json"),
        example!("haunched", "models/haunched.json"),
        example!("grillage", "models/grillage.json"),
        example!("composite", "models/composite.json"),
        example!("post-tensioned", "models/post-tensioned.json"),
        example!("stringer", "models/stringer.json"),
        example!("eurocode", "models/eurocode.json"),
        example!("railway", "models/railway.json"),
        example!("curved", "models/curved.json"),
        example!("truss", "models/truss.json"),
        example!("tied-arch", "models/tied-arch.json"),
    ];
    const SCHEMA: Option<fn() -> schemars::Schema> = Some(|| schemars::schema_for!(ModelFile));

    fn run(self) -> Result<()> {
        let source = Source::read(&self.file)?;
        let (model, typed) = if source.opens_with_a_record() {
            // An edited record keeps its old fingerprint, so none is checked here.
            let stream = Stream::from_reader(&source.name, source.text.as_bytes())?;
            let model: Model = stream.one()?;
            let typed = model.typed_in(&stream);
            (model, typed)
        } else {
            (Model::read(&source)?, source.typed())
        };
        model.doubts().iter().for_each(|doubt| tool::warn(format!("{}: {doubt}", source.name)));
        let mut output = self.output.open()?;
        match self.output.format() {
            Format::Json => {
                let record = encode_with_input(&model, Some(&model.fingerprint()), &typed);
                output.write(&record.context(source.name)?)?
            }
            Format::Csv => output.write(&rows::csv(&*self.output.shown(&model, model.units)?)?)?,
            Format::Table => {
                output.write(text::tables(&*self.output.shown(&model, model.units)?)?.as_bytes())?
            }
        }
        output.finish()
    }
}

fn main() -> ExitCode {
    tool::main::<Props>()
}
