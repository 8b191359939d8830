//! Running every live load over every line, and writing what was asked for.

use anyhow::Result;
use spandrel::{Chunk, write_set};
use spandrel_stream::records::Stamp;
use spandrel_stream::{Format, Output, parallel};
use spandrel_traffic::envelope::{BeamLine, Bridge, Runner, Traces};

use crate::lines::{Group, Lines};
use crate::table::{EnvelopeTable, TraceTable};

/// A job is one live load at one group of places.
pub struct Work<'a> {
    pub lines: &'a Lines<'a>,
    pub runners: &'a [Runner<'a>],
}

impl<'a> Work<'a> {
    fn count(&self) -> usize {
        self.runners.len() * self.lines.count()
    }

    fn jobs(&self) -> usize {
        self.runners.len() * self.lines.groups()
    }

    /// Its load, the index of its first result, and its lines.
    fn job(&self, job: usize) -> Result<(&'a Runner<'a>, usize, Group<'a>)> {
        let (load, group) = (job / self.lines.groups(), job % self.lines.groups());
        let (first, lines) = self.lines.group(group)?;
        Ok((&self.runners[load], load * self.lines.count() + first, lines))
    }

    /// With the whole deck as a `beam`, and its line for each of ours, they get distribution factors.
    pub fn write_envelopes(
        &self,
        table: &EnvelopeTable,
        beam: Option<(&Bridge, &[Option<BeamLine>])>,
        target: (Format, &Stamp),
        output: Output,
    ) -> Result<()> {
        write_set(table, target, output, (table.header, self.count()), self.jobs(), |job| {
            let (runner, first, lines) = self.job(job)?;
            let mut items = runner.envelopes(&lines);
            if let Some((beam, beam_lines)) = beam {
                let runner = beam.runner(runner.load)?;
                for (envelope, line) in
                    items.iter_mut().zip(&beam_lines[first % self.lines.count()..])
                {
                    envelope.distribution =
                        line.as_ref().map(|line| line.distribution(&runner, envelope));
                }
            }
            Ok(Chunk { first, items })
        })
    }

    pub fn write_traces(&self, target: (Format, &Stamp), output: Output) -> Result<()> {
        let units = self.lines.header().units;
        write_set(
            &TraceTable(units),
            target,
            output,
            (&Traces { units }, 2 * self.count()),
            self.jobs(),
            |job| {
                let (runner, first, lines) = self.job(job)?;
                let envelopes = lines.iter().zip(runner.envelopes(&lines));
                let items =
                    envelopes.flat_map(|(line, envelope)| runner.traces(line, &envelope)).collect();
                Ok(Chunk { first: 2 * first, items })
            },
        )
    }

    pub fn write_cases(&self, mut output: Output) -> Result<()> {
        output.write(
            format!(
                "{{\"units\": {}, \"cases\": [",
                serde_json::to_string(&self.lines.header().units)?
            )
            .as_bytes(),
        )?;
        let cases = |job| {
            let (runner, _, lines) = self.job(job)?;
            let cases =
                runner.envelopes(&lines).into_iter().map(|envelope| runner.cases(&envelope));
            cases.collect::<Result<Vec<_>>>()
        };
        let mut separator = "\n";
        parallel::for_each("steps", self.jobs(), cases, |cases| {
            cases.iter().flatten().try_for_each(|case| {
                output.write(
                    format!("{}  {case}", std::mem::replace(&mut separator, ",\n")).as_bytes(),
                )
            })
        })?;
        output.finish_with("\n]}\n")
    }
}
