//! What the tags of a file mean: its structure, and each kind of entity.
//!
//! `structure` makes one pass, and leaves a `record` for each entity, which is only a span of the file. The module of
//! each kind parses that span when it is needed. So an entity that is only copied is never parsed, and cannot fail.

pub mod common;
pub mod dimension;
pub mod frame;
pub mod hatch;
pub mod insert;
pub mod masks;
pub mod outline;
pub mod palette;
mod polyface;
pub mod polyline;
pub mod record;
pub mod references;
pub mod shape;
pub mod spline;
pub mod structure;
pub mod text;
pub mod text_codes;
pub mod text_style;
pub mod viewport;
