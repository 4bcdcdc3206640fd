//! Stopping early without leaving a temporary file behind.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread;
use std::time::{Duration, Instant};

/// How long files that are being written get to finish.
const GRACE: Duration = Duration::from_secs(3);

static IS_STOPPING: AtomicBool = AtomicBool::new(false);
static WRITERS: AtomicUsize = AtomicUsize::new(0);

/// From now on, Ctrl-C and a polite kill end the process with `status`.
pub fn catch_signals(status: i32) {
    // Without the handler, outputs are still whole or absent.
    #[cfg(not(target_family = "wasm"))]
    let _ = ctrlc::set_handler(move || exit(status));
    #[cfg(target_family = "wasm")]
    let _ = status;
}

pub fn exit(status: i32) -> ! {
    IS_STOPPING.store(true, SeqCst);
    let started = Instant::now();
    while WRITERS.load(SeqCst) > 0 && started.elapsed() < GRACE {
        thread::sleep(Duration::from_millis(2));
    }
    std::process::exit(status)
}

/// Runs `write`, unless the process is already ending.
pub fn uninterrupted<T>(write: impl FnOnce() -> T) -> T {
    WRITERS.fetch_add(1, SeqCst);
    let result = (!IS_STOPPING.load(SeqCst)).then(write);
    WRITERS.fetch_sub(1, SeqCst);
    result.unwrap_or_else(|| {
        loop {
            thread::park();
        }
    })
}
