//! Replaces thin fills by the lines along their middle, which undoes the outlining of a stroke.
//!
//! ```text
//!   +-----------------+
//!   +------+   +------+       -------+-------
//!          |   |         ->          |
//!          +---+                     |
//! ```
//!
//! `body` finds the connected pieces of the fills. For each, `rim` cuts the edges into steps, and `skeleton`
//! triangulates those to learn what leads where. `layout` tells the stretches, whose middle is the line, from the
//! ends, corners and junctions, which `knots` rebuilds by carrying the stretches on. `paths`, `pieces` and `landings`
//! make lines of that, `trace` checks them against the fill, and `replace` puts them into the drawing.

mod arm;
mod body;
mod hatches;
mod knots;
mod landings;
mod layout;
mod outlined;
mod paths;
mod pieces;
mod replace;
mod rim;
mod site;
mod skeleton;
mod station;
mod trace;
mod unpainted;

pub use hatches::keep_thin_hatches;
pub use outlined::find_outlined_lines;
pub use replace::replace_thin_fills;
pub use unpainted::without_replaced;
