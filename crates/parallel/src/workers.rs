//! Starting as many threads as the system has room for.

use std::sync::OnceLock;

use rayon::{ThreadPool, ThreadPoolBuilder};
use rustix::process::{Resource, getrlimit};

const HEAP_BYTES: usize = 4 << 20;
/// Of address space. glibc reserves up to half of this for a thread's heap, and the work needs the rest.
const THREAD_BYTES: u64 = 256 << 20;

/// The worker threads, unless there is one core or the system will not start them.
pub fn workers() -> Option<&'static ThreadPool> {
    static POOL: OnceLock<Option<ThreadPool>> = OnceLock::new();
    let start = || {
        widen_heap();
        let count = Some(count()).filter(|&own| own > 1)?;
        ThreadPoolBuilder::new().num_threads(count).start_handler(|_| widen_heap()).build().ok()
    };
    POOL.get_or_init(start).as_ref()
}

/// Under a limit on address space, as batch queues set, more threads would start and then leave no memory.
fn count() -> usize {
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|own| own.parse().ok());
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let room =
        getrlimit(Resource::As).current.map_or(usize::MAX, |own| (own / THREAD_BYTES) as usize);
    asked.filter(|&own| own > 0).unwrap_or_else(cores).min(room)
}

/// glibc grows and trims a thread's heap a few pages at a time, and each step halts the other threads. Once it has
/// had a large block back, it keeps as much in hand. The pages are not touched, and so cost nothing.
fn widen_heap() {
    for bytes in [HEAP_BYTES, HEAP_BYTES / 2] {
        let mut block = Vec::<u8>::new();
        block.try_reserve_exact(bytes).ok();
        drop(std::hint::black_box(block));
    }
}
