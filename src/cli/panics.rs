//! Keeps the panics that the library catches off standard error.
//!
//! Some dependencies panic on odd input. The library turns that into an error or tries another way, so Rust's own
//! message would only alarm the user. The panic hook belongs to the whole process, so only the command sets it.

use std::panic;
use std::sync::Once;

use arcwise_drawing::is_guarded;

/// All other panics reach the hook that was set before.
pub fn hide_caught_panics() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !is_guarded() {
                usual(panic);
            }
        }));
    });
}
