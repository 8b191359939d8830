//! Parsing a large record on another thread as soon as it has come, while the stage before is still at work.

use std::any::Any;
use std::sync::Mutex;
use std::thread::{Builder, JoinHandle};

use crate::records::Record;
use crate::records::spool::LARGE_BYTES;

/// None if the record is at fault. It is then parsed again in its turn, for the error.
type Parsed = Option<Box<dyn Any + Send>>;

/// A kind of record that a tool is sure to need.
#[derive(Clone, Copy)]
pub struct Needed {
    kind: &'static str,
    parse: fn(&str) -> Parsed,
}

impl Needed {
    pub const fn of<T: Record + Send + 'static>() -> Needed {
        Needed { kind: T::KIND, parse: |text| Some(Box::new(T::parse(text).ok()?)) }
    }
}

#[derive(Default)]
pub(super) struct Ahead {
    pub needed: Vec<Needed>,
    /// By their entries.
    started: Mutex<Vec<(usize, JoinHandle<Parsed>)>>,
}

impl Ahead {
    pub fn offer(&mut self, entry: usize, kind: &str, record: &[u8]) {
        let Some(&Needed { parse, .. }) =
            self.needed.iter().find(|own| own.kind == kind && record.len() > LARGE_BYTES)
        else {
            return;
        };
        let record = record.to_vec();
        let thread = Builder::new().spawn(move || parse(str::from_utf8(&record).ok()?));
        if let (Ok(thread), Ok(started)) = (thread, self.started.get_mut()) {
            started.push((entry, thread));
        }
    }

    /// Waits for it, if it was started.
    pub fn take<T: 'static>(&self, entry: usize) -> Option<T> {
        let thread = {
            let mut started = self.started.lock().ok()?;
            let position = started.iter().position(|own| own.0 == entry)?;
            started.swap_remove(position).1
        };
        thread.join().ok()??.downcast().ok().map(|own| *own)
    }
}
