//! Running independent jobs on every core, with results in order and progress on a terminal.
//!
//! This crate is a part of the tools, not a library with a stable interface.

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Work expected to take less than this is not worth starting threads for.
const WORTH_THREADS: Duration = Duration::from_millis(1);
/// About how long one thread works before it hands over its results.
const BATCH_TIME: Duration = Duration::from_micros(300);
/// How long jobs run alone before their pace is judged.
const TRIAL: Duration = Duration::from_micros(100);
/// Batches under way for each thread. With their length, this bounds the results held in memory.
const BATCHES_AHEAD: usize = 3;
const PROGRESS_AFTER: Duration = Duration::from_secs(1);

/// The worker threads, unless the system will not start them.
fn workers() -> Option<&'static ThreadPool> {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    POOL.get_or_init(|| ThreadPoolBuilder::new().build().ok()).as_ref()
}

/// Runs `job` on `0..count` and gives each result to `sink`, in order. So nothing that `sink` makes
/// of them depends on the number of threads, which `RAYON_NUM_THREADS` sets.
pub fn for_each<T: Send>(
    things: &str,
    count: usize,
    job: impl Fn(usize) -> Result<T> + Sync,
    mut sink: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let finished = Mutex::new(Vec::new());
    let lock = || finished.lock().unwrap_or_else(PoisonError::into_inner);
    let work = |batch: Range<usize>| {
        let (start, results): (_, Vec<_>) = (batch.start, batch.map(&job).collect());
        lock().push((start, results));
    };
    let mut deliver = |start: usize| {
        let mut finished = lock();
        let place = finished.iter().position(|own| own.0 == start).context("a batch was lost")?;
        let (_, results) = finished.swap_remove(place);
        drop(finished);
        results.into_iter().try_for_each(|result| sink(result?))
    };
    schedule(Progress::new(things, count), &work, &mut deliver)
}

/// Has batches worked, and then delivered by their starts, in order. It knows nothing of their results,
/// so that it is compiled only once.
fn schedule(
    mut progress: Progress,
    work: &(dyn Fn(Range<usize>) + Sync),
    deliver: &mut dyn FnMut(usize) -> Result<()>,
) -> Result<()> {
    let (count, mut done, mut spent) = (progress.count, 0, Duration::ZERO);
    let worth_threads = |spent: Duration, done: usize| {
        spent > TRIAL
            && count - done > 1
            && spent.mul_f64((count - done) as f64 / done as f64) > WORTH_THREADS
            && workers().is_some()
    };
    while done < count && !worth_threads(spent, done) {
        let started = Instant::now();
        work(done..done + 1);
        spent += started.elapsed();
        deliver(done)?;
        done += 1;
        progress.show(done);
    }
    let Some(workers) = (done < count).then(workers).flatten() else { return Ok(()) };
    let length = (BATCH_TIME.div_duration_f64(spent) * done as f64).ceil() as usize;
    workers.in_place_scope_fifo(|scope| {
        let mut batches = (done..count).step_by(length).map(|own| own..count.min(own + length));
        let mut under_way = VecDeque::new();
        loop {
            let room = BATCHES_AHEAD * workers.current_num_threads() - under_way.len();
            for batch in batches.by_ref().take(room) {
                let (sender, receiver) = mpsc::sync_channel(1);
                under_way.push_back((batch.clone(), receiver));
                scope.spawn_fifo(move |_| {
                    work(batch);
                    // Nobody is listening if an earlier job has failed.
                    sender.send(()).ok();
                });
            }
            let Some((batch, receiver)) = under_way.pop_front() else { return Ok(()) };
            receiver.recv().context("a worker thread stopped")?;
            deliver(batch.start)?;
            progress.show(batch.end);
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

/// A bar on standard error, only if that is a terminal and the run is long.
pub struct Progress<'a> {
    things: &'a str,
    count: usize,
    started: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl<'a> Progress<'a> {
    pub fn new(things: &'a str, count: usize) -> Self {
        Progress {
            things,
            count,
            started: io::stderr().is_terminal().then(Instant::now),
            bar: None,
        }
    }

    pub fn show(&mut self, done: usize) {
        if self.started.is_none_or(|started| started.elapsed() < PROGRESS_AFTER) {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}, {eta} left");
            let bar = ProgressBar::new(self.count as u64).with_message(self.things.to_owned());
            bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        bar.set_position(done as u64);
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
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
