//! Running independent jobs on every core, with results in order and progress on a terminal.
//!
//! This crate is a part of the tools, not a library with a stable interface.

mod pace;
mod progress;
mod workers;

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use pace::Pace;
pub use progress::Progress;
use workers::workers;

/// Batches under way for each thread. With their length, this bounds the results held in memory.
const BATCHES_AHEAD: usize = 4;
const FIRST_TEXT_BYTES: usize = 1 << 16;

/// Runs `job` on `0..count` and gives each result to `sink`, in order. So nothing that `sink` makes
/// of them depends on the number of threads, which `RAYON_NUM_THREADS` sets.
pub fn for_each<T: Send>(
    things: &str,
    count: usize,
    job: impl Fn(usize) -> Result<T> + Sync,
    mut sink: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let work = |batch: Range<usize>| Vec::from_iter(batch.map(&job));
    in_batches(things, count, work, |results| {
        results.into_iter().try_for_each(|result| sink(result?))
    })
}

/// Like `for_each`, for jobs that append text. A batch shares one buffer, which is used again: to free what
/// another thread allocated is to wait on that thread's heap.
pub fn write_each(
    things: &str,
    count: usize,
    job: impl Fn(usize, &mut Vec<u8>) -> Result<()> + Sync,
    mut sink: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let spare = Mutex::new(Vec::new());
    let work = |mut batch: Range<usize>| {
        let mut bytes = lock(&spare).pop().unwrap_or_else(|| Vec::with_capacity(FIRST_TEXT_BYTES));
        batch.try_for_each(|index| job(index, &mut bytes)).map(|()| bytes)
    };
    in_batches(things, count, work, |bytes| {
        let mut bytes = bytes?;
        sink(&bytes)?;
        bytes.clear();
        lock(&spare).push(bytes);
        Ok(())
    })
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn in_batches<T: Send>(
    things: &str,
    count: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
    mut sink: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let finished = Mutex::new(Vec::with_capacity(count.min(64)));
    let work = |batch: Range<usize>| {
        let own = (batch.start, work(batch));
        lock(&finished).push(own);
    };
    let mut deliver = |start: usize| {
        let mut finished = lock(&finished);
        let place = finished.iter().position(|own| own.0 == start).context("a batch was lost")?;
        let (_, result) = finished.swap_remove(place);
        drop(finished);
        sink(result)
    };
    schedule(things, count, &work, &mut deliver)
}

/// Has batches worked, and then delivered by their starts, in order. It knows nothing of their results,
/// so that it is compiled only once.
fn schedule(
    things: &str,
    count: usize,
    work: &(dyn Fn(Range<usize>) + Sync),
    deliver: &mut dyn FnMut(usize) -> Result<()>,
) -> Result<()> {
    let mut progress = Progress::new(things, count);
    let mut pace = Pace { count, done: 0, spent: Duration::ZERO };
    let timed = |batch: Range<usize>| {
        let started = Instant::now();
        work(batch);
        started.elapsed()
    };
    let mut finish = |pace: &mut Pace, batch: Range<usize>, spent: Duration| {
        (pace.done, pace.spent) = (batch.end, pace.spent + spent);
        deliver(batch.start).inspect(|()| progress.show(batch.end))
    };
    while pace.done < pace.count && !(pace.is_worth_threads() && workers().is_some()) {
        let batch = pace.batch_alone();
        finish(&mut pace, batch.clone(), timed(batch))?;
    }
    let Some(workers) = (pace.done < pace.count).then(workers).flatten() else { return Ok(()) };
    let (timed, threads) = (&timed, workers.current_num_threads());
    workers.in_place_scope_fifo(|scope| {
        let (mut under_way, mut next) = (VecDeque::new(), pace.done);
        loop {
            while next < pace.count && under_way.len() < BATCHES_AHEAD * threads {
                let (batch, (sender, receiver)) =
                    (pace.batch(next, threads), mpsc::sync_channel(1));
                next = batch.end;
                under_way.push_back((batch.clone(), receiver));
                // Nobody is listening if an earlier job has failed.
                scope.spawn_fifo(move |_| sender.send(timed(batch)).unwrap_or(()));
            }
            let Some((batch, receiver)) = under_way.pop_front() else { return Ok(()) };
            let spent = receiver.recv().context("a worker thread stopped")?;
            finish(&mut pace, batch, spent)?;
        }
    })
}

/// Runs two jobs, at once if they `are_long`.
pub fn join<A: Send, B>(
    are_long: bool,
    one: impl FnOnce() -> A + Send,
    other: impl FnOnce() -> B,
) -> (A, B) {
    if !are_long {
        return (one(), other());
    }
    // A thread that cannot start takes its closure with it, so the job waits here for whoever can run it.
    let waiting = Mutex::new(Some(one));
    let run = || waiting.lock().ok().and_then(|mut job| job.take()).map(|job| job());
    std::thread::scope(|scope| {
        let (thread, second) = (std::thread::Builder::new().spawn_scoped(scope, run), other());
        let first = match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => run(),
        };
        (first.expect("the job is taken once"), second)
    })
}

/// The results of `job` on `0..count`.
pub fn map<T: Send>(
    things: &str,
    count: usize,
    job: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let mut results = Vec::with_capacity(count);
    for_each(things, count, job, |result| {
        results.push(result);
        Ok(())
    })?;
    Ok(results)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slow_jobs_come_back_in_order_and_the_first_failure_is_reported() {
        let slow = |index: usize| {
            std::thread::sleep(Duration::from_micros(300 * (index as u64 % 3)));
            anyhow::ensure!(index < 70, "job {index}");
            Ok(index)
        };
        assert_eq!(map("jobs", 70, slow).unwrap(), (0..70).collect::<Vec<_>>());
        assert_eq!(map("jobs", 90, slow).unwrap_err().to_string(), "job 70");
    }
}
