//! How a field of each type is declared to the parser, and filled in from it.

use clap::builder::ValueParser;
use clap::{Arg, ArgAction, ArgMatches, ValueEnum, value_parser};

use super::flag::{Flag, Spelling};
use super::spellings::{color, decimal, feed, length, operation, output_unit, percent, size};
use super::{
    Clips, Dashes, Direction, DxfVersion, Effort, Entities, FindingKind, Format, Joint, LayersFrom, Machine, Method,
    Operation, OutputLayers, Polylines, Role, Severity, Side, Text, Unit,
};

/// The type of a field.
pub trait Argument {
    /// `arg` with the action, the parser and the default of this field.
    fn declare(&self, arg: Arg) -> Arg;

    /// Takes the value of the flag `name`, if that was given.
    fn take(&mut self, matches: &ArgMatches, name: &str);
}

impl Flag {
    /// `field` has its default.
    pub fn to_arg(self, field: &dyn Argument) -> Arg {
        let mut arg = Arg::new(self.name).long(self.name).short(self.short).help(self.help).help_heading(self.heading);
        if let Some(more) = self.more {
            arg = arg.long_help(format!("{}\n\n{more}", self.help));
        }
        arg = field.declare(self.value_name.iter().fold(arg, Arg::value_name));
        if self.help.contains("[default") {
            arg = arg.default_value(None);
        }
        // A negative number has to reach the check that says what is wrong with it.
        let number =
            |arg: Arg, parser: fn(&str) -> Result<f64, String>| arg.value_parser(parser).allow_hyphen_values(true);
        match self.spelling {
            Spelling::OfItsType => arg,
            Spelling::Length => number(arg, length),
            Spelling::Decimal => number(arg, decimal),
            Spelling::Feed => number(arg, feed),
            Spelling::Percent => number(arg, percent),
            Spelling::List => arg.value_delimiter(','),
            Spelling::InputUnit => arg.hide_possible_values(true),
            Spelling::OutputUnit => arg.value_parser(output_unit()),
        }
    }
}

/// What one word on the command line stands for.
trait Value: Clone + Send + Sync + 'static {
    fn parser() -> ValueParser;

    /// As the help shows a default. Types that never have one need none.
    fn word(&self) -> Option<String> {
        None
    }
}

macro_rules! named_values {
    ($($type:ty),+) => {$(
        impl Value for $type {
            fn parser() -> ValueParser {
                value_parser!($type).into()
            }

            fn word(&self) -> Option<String> {
                self.to_possible_value().map(|value| value.get_name().into())
            }
        }
    )+};
}

named_values!(
    Clips,
    Dashes,
    Direction,
    DxfVersion,
    Effort,
    Entities,
    FindingKind,
    Format,
    Joint,
    LayersFrom,
    Machine,
    Method,
    OutputLayers,
    Polylines,
    Severity,
    Side,
    Text,
    Unit
);

impl Value for f64 {
    fn parser() -> ValueParser {
        decimal.into()
    }

    fn word(&self) -> Option<String> {
        Some(self.to_string())
    }
}

impl Value for u32 {
    fn parser() -> ValueParser {
        value_parser!(u32).into()
    }

    fn word(&self) -> Option<String> {
        Some(self.to_string())
    }
}

impl Value for String {
    fn parser() -> ValueParser {
        ValueParser::string()
    }
}

impl Value for [f64; 2] {
    fn parser() -> ValueParser {
        size.into()
    }
}

impl Value for [u8; 3] {
    fn parser() -> ValueParser {
        color.into()
    }
}

impl Value for Operation {
    fn parser() -> ValueParser {
        operation.into()
    }
}

impl<T: Value> Argument for T {
    fn declare(&self, arg: Arg) -> Arg {
        arg.action(ArgAction::Set).value_parser(T::parser()).default_values(self.word())
    }

    fn take(&mut self, matches: &ArgMatches, name: &str) {
        if let Some(value) = matches.get_one::<T>(name) {
            self.clone_from(value);
        }
    }
}

impl<T: Value> Argument for Option<T> {
    fn declare(&self, arg: Arg) -> Arg {
        arg.action(ArgAction::Set).value_parser(T::parser())
    }

    fn take(&mut self, matches: &ArgMatches, name: &str) {
        *self = matches.get_one(name).cloned();
    }
}

impl<T: Value> Argument for Vec<T> {
    fn declare(&self, arg: Arg) -> Arg {
        arg.action(ArgAction::Append).value_parser(T::parser())
    }

    fn take(&mut self, matches: &ArgMatches, name: &str) {
        *self = matches.get_many(name).into_iter().flatten().cloned().collect();
    }
}

impl Argument for Option<Vec<String>> {
    fn declare(&self, arg: Arg) -> Arg {
        Vec::<String>::new().declare(arg)
    }

    fn take(&mut self, matches: &ArgMatches, name: &str) {
        *self = matches.get_many(name).map(|words| words.cloned().collect());
    }
}

impl Argument for bool {
    fn declare(&self, arg: Arg) -> Arg {
        arg.action(ArgAction::SetTrue)
    }

    fn take(&mut self, matches: &ArgMatches, name: &str) {
        *self = matches.get_flag(name);
    }
}

/// The words of the flags `--cut`, `--mark` and `--skip`, in the order in which they were given.
impl Argument for Vec<(Role, String)> {
    fn declare(&self, arg: Arg) -> Arg {
        arg
    }

    fn take(&mut self, matches: &ArgMatches, _: &str) {
        let mut words = Vec::new();
        for (role, name) in [(Role::Cut, "cut"), (Role::Mark, "mark"), (Role::Skip, "skip")] {
            let given = matches
                .indices_of(name)
                .into_iter()
                .flatten()
                .zip(matches.get_many::<String>(name).into_iter().flatten());
            words.extend(given.map(|(index, word)| (index, role, word)));
        }
        words.sort();
        *self = words.into_iter().map(|(_, role, word)| (role, word.clone())).collect();
    }
}
