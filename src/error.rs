//! The one error type.

use std::io;
use std::path::PathBuf;

/// Why a conversion failed. Nothing has been written when one is returned.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option makes no sense, alone or for this input.
    #[error("{0}")]
    InvalidOption(String),

    /// The input is not a DXF, an SVG or a list of points.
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
    Read(io::Error),

    /// The output could not be written.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file that was to be written.
        path: PathBuf,
        /// What the system reported.
        cause: io::Error,
    },
}

impl Error {
    pub(crate) fn invalid(place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self::InvalidInput { place: place.into(), cause: cause.into() }
    }
}
