//! Sizing batches of jobs by the time that the earlier ones took.

use std::ops::Range;
use std::time::Duration;

/// Work expected to take less than this is not worth starting threads for.
const WORTH_THREADS: Duration = Duration::from_millis(2);
/// The least and the most that one thread works before it hands over its results. A thread that runs out of
/// batches sleeps, and on a virtual machine takes long to wake.
const BATCH_TIMES: [Duration; 2] = [Duration::from_micros(200), Duration::from_millis(4)];
/// Into so many batches for each thread is the work that is left cut, so that all finish together.
const BATCHES_LEFT: u32 = 8;
/// How long jobs run alone before their pace is judged.
const TRIAL: Duration = Duration::from_micros(100);

/// How long the first jobs of a `count` have taken.
pub struct Pace {
    pub count: usize,
    pub done: usize,
    pub spent: Duration,
}

impl Pace {
    fn time_from(&self, job: usize) -> Duration {
        self.spent.mul_f64((self.count - job) as f64 / self.done as f64)
    }

    fn jobs_in(&self, time: Duration) -> usize {
        (time.div_duration_f64(self.spent) * self.done as f64).ceil() as usize
    }

    /// The next jobs for a thread that works alone. Light ones take less time than reading the clock does.
    pub fn batch_alone(&self) -> Range<usize> {
        self.done..self.count.min(self.done + 1 + self.done.min(self.jobs_in(TRIAL)) / 2)
    }

    pub fn is_worth_threads(&self) -> bool {
        self.spent > TRIAL
            && self.count - self.done > 1
            && self.time_from(self.done) > WORTH_THREADS
    }

    /// No batch is over twice as long as all that has been timed, since later jobs may be far heavier.
    pub fn batch(&self, start: usize, threads: usize) -> Range<usize> {
        let time = (self.time_from(start) / (BATCHES_LEFT * threads as u32))
            .clamp(BATCH_TIMES[0], BATCH_TIMES[1]);
        start..self.count.min(start + self.jobs_in(time).clamp(1, 2 * self.done))
    }
}
