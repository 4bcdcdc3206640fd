//! The one error type, and a guard against other crates' panics.

use std::cell::Cell;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;

/// Why a conversion failed. Nothing has been written when one is returned.
///
/// Its text is whole. Where another error lies behind it, that is its `source` too.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option makes no sense, alone or for this input.
    #[error("{0}")]
    InvalidOption(String),

    /// The input is in none of the formats that are read.
    #[error("{0}")]
    UnknownFormat(String),

    /// The input is broken.
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    InvalidInput {
        /// Where: a line, a byte offset or an element.
        place: String,
        /// What is wrong there.
        cause: String,
        /// The error of the parser or unpacker that found it, if another crate did.
        source: Option<Box<dyn std::error::Error + Send + Sync>>,
    },

    /// The input goes past one of the limits on size, depth or expansion.
    #[error("{0}")]
    Limit(String),

    /// The job is not safe to send to a machine: it has an error among its findings, leaves the bed, or has an outline
    /// that the kerf cannot be applied to.
    #[error("{0}")]
    CannotCut(String),

    /// The output would replace the input.
    #[error("the output {} is the input itself, which is never overwritten", .0.display())]
    WouldOverwriteInput(PathBuf),

    /// The input could not be read.
    #[error("cannot read it: {0}")]
    Read(#[source] io::Error),

    /// The output could not be written.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file that was to be written.
        path: PathBuf,
        /// What the system reported.
        #[source]
        cause: io::Error,
    },
}

impl Error {
    #[doc(hidden)]
    pub fn invalid(place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self::InvalidInput { place: place.into(), cause: cause.into(), source: None }
    }

    #[doc(hidden)]
    pub fn unwritable(path: impl Into<PathBuf>, cause: io::Error) -> Self {
        Self::Write { path: path.into(), cause }
    }

    /// Keeps the error of another crate behind one about the input.
    #[doc(hidden)]
    pub fn caused_by(mut self, error: impl std::error::Error + Send + Sync + 'static) -> Self {
        if let Self::InvalidInput { source, .. } = &mut self {
            *source = Some(Box::new(error));
        }
        self
    }
}

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is inside [`unless_it_panics`], so that a panic now would be caught and answered.
pub fn is_guarded() -> bool {
    IS_GUARDED.get()
}

/// Runs code of another crate that may panic on odd input. The process's panic hook still sees such a panic.
pub fn unless_it_panics<T>(work: impl FnOnce() -> T) -> Option<T> {
    let was_guarded = IS_GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(was_guarded);
    result.ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guard_gives_none_for_a_panic_and_ends_with_its_work() {
        assert_eq!(unless_it_panics(|| (unless_it_panics(|| panic!()).is_none(), is_guarded())), Some((true, true)));
        assert!(!is_guarded());
    }
}
