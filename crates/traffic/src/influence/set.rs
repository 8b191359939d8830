//! A stream's set of lines: read from its records, or traced anew if its header is `compact`.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use spandrel_frame::selection::Selection;
use spandrel_frame::stiffness::Stiffness;
use spandrel_frame::{Analysis, Effect, Model, Place};
use spandrel_stream::records::{Set, Stream};

use super::{Batch, Influence, InfluenceLine, Responses, Tracer};

/// About the text of one piece of a line.
const PIECE_BYTES: usize = 100;

pub struct LineSet<'a> {
    pub records: Set<'a, Influence>,
    traced: Option<Traced>,
}

struct Traced {
    model: &'static Model,
    tracer: Tracer<'static>,
    batches: Vec<Batch<'static>>,
    /// The index of each one's first line, and then the count of all.
    firsts: Vec<usize>,
}

/// What a line is of.
#[derive(serde::Deserialize)]
pub struct Subject {
    pub place: Place,
    pub effect: Effect,
}

/// For what is borrowed until the tool ends.
fn kept<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

impl Traced {
    fn new(stream: &Stream, header: &Influence, selection: &Selection) -> Result<Traced> {
        let (whole, _, stiffness) = Stiffness::with_model(stream)?;
        let phase = whole.phase_index(header.phase.as_deref())?;
        let model = kept(whole).structures()[phase];
        let analysis = kept(Analysis::checked(model, stiffness.into_phase(phase))?);
        ensure!(
            Influence::of(model, Some(analysis)).is_of_same_deck(header),
            "its deck is not the model's"
        );
        let batches = Batch::all(model, kept(selection.find(model)?));
        let tracer = Tracer::new(model, Responses::muller_breslau(analysis))?;
        Ok(Traced { model, tracer, firsts: Batch::firsts(&batches), batches })
    }

    fn batch_of(&self, index: usize) -> usize {
        self.firsts.partition_point(|&first| first <= index) - 1
    }
}

impl<'a> LineSet<'a> {
    pub fn all(stream: &'a Stream) -> Result<Vec<LineSet<'a>>> {
        let open = |records: Set<'a, Influence>| {
            let traced = records
                .header
                .compact
                .as_ref()
                .map(|own| Traced::new(stream, &records.header, own))
                .transpose();
            Ok(LineSet {
                traced: traced.with_context(|| {
                    format!("{}: the compact `influence` record", records.header_place())
                })?,
                records,
            })
        };
        stream.sets()?.into_iter().map(open).collect()
    }

    pub fn line_count(&self) -> usize {
        self.traced.as_ref().map_or(self.records.len(), |own| own.firsts[own.batches.len()])
    }

    /// About the size of all its lines as text.
    pub fn bytes(&self) -> usize {
        match &self.traced {
            Some(own) => self.line_count() * own.tracer.pieces() * PIECE_BYTES,
            None => (0..self.records.len()).map(|own| self.records.bytes(own)).sum(),
        }
    }

    /// Its lines, in runs that are best got together.
    pub fn runs(&self) -> Vec<Range<usize>> {
        match &self.traced {
            Some(own) => own.firsts.windows(2).map(|pair| pair[0]..pair[1]).collect(),
            None => (0..self.records.len()).map(|own| own..own + 1).collect(),
        }
    }

    pub fn subject(&self, index: usize) -> Result<Subject> {
        let Some(traced) = &self.traced else { return self.records.peek(index) };
        let batch = traced.batch_of(index);
        let (place, effect) =
            traced.batches[batch].subject(traced.model, index - traced.firsts[batch]);
        Ok(Subject { place, effect })
    }

    /// The file and line of its record.
    pub fn place(&self, index: usize) -> String {
        if self.traced.is_some() { self.records.header_place() } else { self.records.place(index) }
    }

    /// Those at some `indexes`. Unless they are wanted `as_recorded`, they have only what a search needs.
    pub fn get(&self, indexes: &[usize], as_recorded: bool) -> Result<Vec<InfluenceLine>> {
        let Some(traced) = &self.traced else {
            let read = |&index: &usize| {
                let line = self.records.get(index)?;
                self.records.header.check(&line).with_context(|| self.place(index))?;
                Ok(if as_recorded { line } else { InfluenceLine { surface: Vec::new(), ..line } })
            };
            return indexes.iter().map(read).collect();
        };
        let of_batch = |own: &[usize]| {
            let batch = traced.batch_of(own[0]);
            traced.tracer.some_lines(
                traced.batches[batch],
                own.iter().map(|index| index - traced.firsts[batch]),
                as_recorded,
            )
        };
        Ok(indexes
            .chunk_by(|&one, &next| traced.batch_of(one) == traced.batch_of(next))
            .flat_map(of_batch)
            .collect())
    }
}
