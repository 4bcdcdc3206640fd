//! Makes `Options`, and the views of it that all its fields share, of the table in `fields`.

use super::flag::Flag;

/// One option of one `Options`.
pub struct Row {
    pub flag: Flag,
    pub is_default: bool,
    /// Its value, if that is one number.
    pub number: Option<f64>,
}

/// A row is `field: Type = default, flag;`.
macro_rules! options {
    ($($(#[$doc:meta])+ $field:ident: $type:ty = $default:expr, $flag:expr;)+) => {
        /// The settings of a conversion. Start from [`Options::default`] and set the fields that you need.
        ///
        /// Lengths are millimetres on the finished sheet. The functions that fit bare geometry take them in its own unit.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct Options {
            $($(#[$doc])+ pub $field: $type,)+
            /// The words for layers and roles that only a profile gives.
            pub(crate) profile_words: Vec<String>,
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($field: $default,)+ profile_words: Vec::new() }
            }
        }

        impl Options {
            pub(super) fn rows(&self) -> Vec<$crate::options::table::Row> {
                let default = Self::default();
                vec![$($crate::options::table::Row {
                    flag: const { $flag },
                    is_default: self.$field == default.$field,
                    number: $crate::options::table::number(&self.$field),
                },)+]
            }

            /// Each field with its flag, for the command line to fill in.
            #[cfg(feature = "cli")]
            pub(crate) fn arguments(&mut self) -> Vec<($crate::options::Flag, &mut dyn $crate::options::Argument)> {
                vec![$((const { $flag }, &mut self.$field),)+]
            }
        }
    };
}
pub(super) use options;

pub fn number(field: &dyn std::any::Any) -> Option<f64> {
    let whole = field.downcast_ref::<u32>().copied().map(f64::from);
    field.downcast_ref::<f64>().copied().or(whole).or_else(|| *field.downcast_ref::<Option<f64>>()?)
}
