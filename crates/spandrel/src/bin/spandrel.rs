//! `spandrel`: which tool does what.

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use spandrel::tool::{self, Tool};
use spandrel_stream::Output;

const GUIDE: &str = "\
Spandrel is a set of small tools. Each reads what the last one wrote.

Analyse a frame, a grillage or a space frame
  props       check a model file, and list its sections
  stiffness   assemble its matrices
  loads       read load cases
  displace    solve for the joints' displacements
  forces      find forces, stresses, deflections and reactions
  modes       find frequencies and buckling factors

Run traffic over it
  influence   trace influence lines or surfaces
  envelope    find the exact extremes of vehicles, and where they stand

Check and rate it
  combos      factor and add dead and live results
  resist      find the resistances of a steel or concrete girder
  rate        give rating factors, tons and posting

Design a part
  girder      continuous composite steel beams with cover plates
  bent        the loads on a bent's columns
  reinforce   the bars of a concrete column
  plates      box girders and folded plates
  prestress   a continuous prestressed box deck

Show the results
  report      write a calculation sheet, or one drawing

Start from an example
  props --example stringer > bridge.json
  loads --example stringer > dead.json

Forces under dead load
  props bridge.json | stiffness | loads --cases dead.json | displace | forces

The envelopes of a live load
  props bridge.json | stiffness | influence | envelope --live hl93

Every force of a whole deck
  props --example grillage | props | stiffness | influence --compact |
    envelope --live hl93 --format csv -o deck.csv

A rating, and its calculation sheet
  props bridge.json | stiffness | loads --cases dead.json | displace |
    forces --steps | influence --steps |
    envelope --live hl93 --live type3 --girder interior |
    resist | rate | report -o rating.html

A column, from its bent to its bars
  bent --example | bent | reinforce --summary

Each tool explains itself with --help.
";

/// List Spandrel's tools by their job, with the common pipelines.
///
/// Reads nothing. Each of the tools is a command of its own.
#[derive(Parser)]
#[command(name = "spandrel", after_help = "Example:\n  spandrel")]
struct Guide {}

impl Tool for Guide {
    fn run(self) -> Result<()> {
        Output::open(None, "table")?.finish_with(GUIDE)
    }
}

fn main() -> ExitCode {
    tool::main::<Guide>()
}
