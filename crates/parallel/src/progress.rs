//! Showing how far a long run has come.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const PROGRESS_AFTER: Duration = Duration::from_secs(1);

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
