//! Running every live load over every line, and writing what was asked for.

use anyhow::Result;
use spandrel::InUnits;
use spandrel::{Chunk, Format, write_set};
use spandrel_convert::Converter;
use spandrel_frame::Place;
use spandrel_parallel as parallel;
use spandrel_stream::Output;
use spandrel_stream::records::Stamp;
use spandrel_traffic::envelope::{BeamLine, Bridge, Cause, Envelope, Runner, Traces};

use crate::lines::{Group, Lines};
use crate::table::{EnvelopeTable, TraceTable};

/// A job is one live load at one group of places.
pub struct Work<'a> {
    lines: &'a Lines<'a>,
    runners: &'a [Runner<'a>],
    /// For each job, the envelopes that it has beside those of its lines.
    peaks: Vec<Vec<Envelope>>,
    converter: Converter,
    pub keeps_placements: bool,
}

impl<'a> Work<'a> {
    pub fn new(lines: &'a Lines<'a>, runners: &'a [Runner<'a>], converter: Converter) -> Self {
        Work {
            lines,
            runners,
            peaks: vec![Vec::new(); runners.len() * lines.groups()],
            converter,
            keeps_placements: true,
        }
    }

    /// They are found before any result is written, since the header must count them.
    pub fn find_peaks(&mut self) -> Result<()> {
        let (lines, runners, members) = (self.lines, self.runners, self.lines.deck_members());
        let find = |job: usize| {
            let (load, (member, groups)) = (job / members.len(), &members[job % members.len()]);
            let held = groups
                .iter()
                .map(|&group| Ok(lines.group(group)?.1))
                .collect::<Result<Vec<_>>>()?;
            let is_own = |place: &Place| matches!(place, Place::Section { member: own, .. } if own == *member);
            let own: Vec<_> = held
                .iter()
                .flat_map(|group| group.iter())
                .filter(|line| is_own(&line.place))
                .collect();
            let job_of = |peak: &Envelope| {
                let before = held.iter().rposition(|group| {
                    group.iter().any(|line| is_before(&line.place, &peak.place))
                });
                load * lines.groups() + groups[before.unwrap_or(0)]
            };
            Ok(runners[load]
                .peaks(&own)?
                .into_iter()
                .map(|peak| (job_of(&peak), peak))
                .collect::<Vec<_>>())
        };
        for (job, peak) in parallel::map("peaks", runners.len() * members.len(), find)?.concat() {
            self.peaks[job].push(peak);
        }
        Ok(())
    }

    fn jobs(&self) -> usize {
        self.peaks.len()
    }

    /// Its load, the number of its first line, and its lines.
    fn job(&self, job: usize) -> Result<(&'a Runner<'a>, usize, Group<'a>)> {
        let (first, lines) = self.lines.group(job % self.lines.groups())?;
        Ok((&self.runners[job / self.lines.groups()], first, lines))
    }

    /// The index of each job's first result, and then the count of all.
    fn firsts(&self) -> Vec<usize> {
        let mut firsts = vec![0];
        for (job, peaks) in self.peaks.iter().enumerate() {
            firsts.push(firsts[job] + self.lines.size(job % self.lines.groups()) + peaks.len());
        }
        firsts
    }

    fn with_peaks(&self, job: usize, mut envelopes: Vec<Envelope>) -> Vec<Envelope> {
        for peak in &self.peaks[job] {
            let before = envelopes.iter().rposition(|own| is_before(&own.place, &peak.place));
            envelopes.insert(before.map_or(0, |index| index + 1), peak.clone());
        }
        envelopes
    }

    /// With the whole deck as a `beam`, and its line for each of ours, they get distribution factors.
    pub fn write_envelopes(
        &self,
        table: &EnvelopeTable,
        beam: Option<(&Bridge, &[Option<BeamLine>])>,
        target: (Format, &Stamp),
        output: Output,
    ) -> Result<()> {
        let firsts = self.firsts();
        write_set(
            &InUnits(*table, self.converter),
            target,
            output,
            (table.header, firsts[self.jobs()]),
            self.jobs(),
            |job| {
                let (runner, first_line, lines) = self.job(job)?;
                let mut items = runner.envelopes(&lines)?;
                if let Some((beam, beam_lines)) = beam {
                    for (envelope, line) in items.iter_mut().zip(&beam_lines[first_line..]) {
                        envelope.distribution = line
                            .as_ref()
                            .map(|line| {
                                line.distribution(&runner.at(&envelope.place).on(beam), envelope)
                            })
                            .transpose()?;
                    }
                }
                let mut items = self.with_peaks(job, items);
                for own in items.iter_mut().filter(|_| !self.keeps_placements) {
                    (own.at_max, own.at_min) = (Cause::left_out(), Cause::left_out());
                }
                Ok(Chunk { first: firsts[job], items })
            },
        )
    }

    pub fn write_traces(&self, target: (Format, &Stamp), output: Output) -> Result<()> {
        let (units, firsts) = (self.converter.to, self.firsts());
        write_set(
            &InUnits(TraceTable(units), self.converter),
            target,
            output,
            (&Traces { units }, 2 * firsts[self.jobs()]),
            self.jobs(),
            |job| {
                let (runner, _, lines) = self.job(job)?;
                let envelopes = lines.iter().zip(runner.envelopes(&lines)?);
                let items = envelopes
                    .flat_map(|(line, envelope)| runner.at(&line.place).traces(line, &envelope))
                    .collect();
                Ok(Chunk { first: 2 * firsts[job], items })
            },
        )
    }

    pub fn write_cases(&self, mut output: Output) -> Result<()> {
        output.write(
            format!(
                "{{\"units\": {}, \"cases\": [",
                serde_json::to_string(&self.lines.header.units)?
            )
            .as_bytes(),
        )?;
        let cases = |job| {
            let (runner, _, lines) = self.job(job)?;
            let envelopes = self.with_peaks(job, runner.envelopes(&lines)?);
            envelopes
                .iter()
                .map(|envelope| runner.at(&envelope.place).cases(envelope))
                .collect::<Result<Vec<_>>>()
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

/// Whether both are on one member, and `one` nearer its start.
fn is_before(one: &Place, other: &Place) -> bool {
    match (one, other) {
        (Place::Section { member, at, .. }, Place::Section { member: same, at: later, .. }) => {
            member == same && at < later
        }
        _ => false,
    }
}
