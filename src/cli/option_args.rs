//! The flags of a command that stand for options.

use clap::{ArgMatches, Args, Command, Error, FromArgMatches};

use crate::options::{Argument, CONVERT, Format, Method, Options, Role};

/// Those of the table that the `COMMAND` takes.
pub struct OptionArgs<const COMMAND: u8>(pub Options);

impl<const COMMAND: u8> Args for OptionArgs<COMMAND> {
    fn augment_args(command: Command) -> Command {
        let mut defaults = Options::default();
        let mut own = defaults.arguments();
        own.retain(|(flag, _)| flag.commands & COMMAND != 0);
        own.sort_by_key(|(flag, _)| flag.rank);
        command.args(own.into_iter().map(|(flag, field)| flag.to_arg(field)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const COMMAND: u8> FromArgMatches for OptionArgs<COMMAND> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let mut options = Options::default();
        for (flag, field) in options.arguments().into_iter().filter(|(flag, _)| flag.commands & COMMAND != 0) {
            field.take(matches, flag.name);
        }
        let is_given = |name: &str| matches.ids().any(|id| id == name);
        options.picks_page = is_given("page");
        options.format = options.format.or(options.dxf_version.map(|_| Format::Dxf));
        if options.joint.is_some() && !is_given("method") && COMMAND == CONVERT {
            options.method = Method::Biarc;
        }
        if ["cut", "mark", "skip"].into_iter().any(is_given) {
            put_roles_in_order(&mut options, matches);
        }
        Ok(Self(options))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

/// On a command line the later word wins, whichever of the three flags it belongs to.
fn put_roles_in_order(options: &mut Options, matches: &ArgMatches) {
    options.roles.take(matches, "");
    let is_none = |(role, word): &(Role, String)| *role == Role::Mark && word.eq_ignore_ascii_case("none");
    options.mark = options.roles.iter().any(is_none).then(Vec::new);
    options.roles.retain(|word| !is_none(word));
    options.cut.clear();
    options.skip.clear();
}
