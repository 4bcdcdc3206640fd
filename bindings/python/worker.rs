//! Runs the library's work on other threads, so that the calling one can watch for Ctrl-C.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);
/// How long stopped work is given to delete its temporary files. It writes nothing after that either.
const GRACE: Duration = Duration::from_millis(500);
/// The same as the command's threads have.
const STACK_BYTES: usize = 8 << 20;

struct Pool {
    threads: rayon::ThreadPool,
    stop: Arc<AtomicBool>,
    /// A forked process has none of its parent's threads.
    process: u32,
}

thread_local! {
    /// Each Python thread has its own, so that stopping one conversion does not stop another.
    static POOL: RefCell<Option<Pool>> = const { RefCell::new(None) };
}

impl Pool {
    fn take_or_start() -> PyResult<Self> {
        match POOL.take() {
            Some(pool) if pool.process == std::process::id() => return Ok(pool),
            // Ending it would wait for threads that do not exist here.
            inherited => std::mem::forget(inherited),
        }
        let stop = Arc::new(AtomicBool::new(false));
        let flag = stop.clone();
        let builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
        let threads = builder.start_handler(move |_| arcwise::stop_this_thread_on(flag.clone())).build();
        let threads = threads.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
        Ok(Self { threads, stop, process: std::process::id() })
    }
}

/// Runs `work` while other Python threads go on. A signal whose handler raises an exception ends it.
pub fn interruptibly<T: Send + 'static>(python: Python, work: impl FnOnce() -> T + Send + 'static) -> PyResult<T> {
    let pool = Pool::take_or_start()?;
    let stop = &pool.stop;
    let (sender, receiver) = mpsc::channel();
    pool.threads.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(work)))));
    let outcome = python.detach(move || {
        loop {
            if let Ok(outcome) = receiver.recv_timeout(BETWEEN_LOOKS) {
                return Ok(outcome);
            }
            if let Err(interruption) = Python::attach(|python| python.check_signals()) {
                stop.store(true, Ordering::Relaxed);
                let _ = receiver.recv_timeout(GRACE);
                return Err(interruption);
            }
        }
    })?;
    POOL.set(Some(pool));
    Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic)))
}
