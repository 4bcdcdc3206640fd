//! Lets a program that embeds the library give up work that is under way.
//!
//! The program runs the work on threads of its own, and hands each of them a flag. Once that is set, a thread unwinds
//! from its next checkpoint, so that no stage has to know how to end early, and no output is left behind.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static FLAG: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// From now on, work on this thread unwinds once `flag` is set. No panic hook is called for that.
pub fn stop_this_thread_on(flag: Arc<AtomicBool>) {
    FLAG.with(|own| drop(own.set(flag)));
}

pub fn checkpoint() {
    if FLAG.with(|own| own.get().is_some_and(|flag| flag.load(Ordering::Relaxed))) {
        std::panic::resume_unwind(Box::new("stopped"));
    }
}
