//! Parses the command line, and fills in what it leaves open from `--config`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use arcwise_drawing::Error;
use arcwise_formats::decode_text;
use clap::error::ContextKind;
use clap::parser::ValueSource;
use clap::{ArgMatches, Command, CommandFactory, FromArgMatches};

use super::args;
use super::args::Cli;
use super::console::shown;
use crate::options::{Format, Operation, Options};

/// Wrong usage and a request for help give a [`clap::Error`].
pub fn parse(mut words: Vec<OsString>) -> Result<Cli> {
    take_help_command(&mut words);
    words.iter_mut().skip(1).take_while(|word| **word != "--").for_each(respell_flag);
    let wants_brief_help = words.len() == 1 || (words.len() == 2 && words[1] == "-h");
    let mut command =
        if wants_brief_help { Cli::brief(Cli::command()) } else { Cli::full(in_any_case(Cli::command())) };
    let switched_off = take_negations(&mut words, &command);
    let mut matches = command.try_get_matches_from_mut(&words).map_err(without_far_suggestion)?;
    let (subcommand, given) = matches.subcommand().map_or((None, &matches), |(name, given)| (Some(name), given));
    let mut profile_words = Vec::new();
    if let Ok(Some(path)) = given.try_get_one::<PathBuf>("config") {
        let own = subcommand.and_then(|name| command.find_subcommand(name)).unwrap_or(&command);
        let name = shown(path);
        let flags = flags(path, &command, own, given, &switched_off).context(name.clone())?;
        let typed = list_words(given);
        let after_subcommand = 1 + usize::from(subcommand.is_some());
        words.splice(after_subcommand..after_subcommand, flags);
        matches = command.try_get_matches_from(&words).map_err(|error| anyhow!(first_line(&error))).context(name)?;
        profile_words = list_words(matches.subcommand().map_or(&matches, |(_, all)| all));
        profile_words.retain(|word| !typed.contains(word));
    }
    let mut cli = Cli::from_arg_matches(&matches)?;
    let options = match &mut cli.command {
        Some(args::Command::Check(args)) => &mut args.options.0,
        _ => &mut cli.convert.options.0,
    };
    options.profile_words = profile_words;
    Ok(cli)
}

/// The parser always finds some flag to suggest, however unlike the one that was typed.
fn without_far_suggestion(mut error: clap::Error) -> clap::Error {
    let word = |kind| error.get(kind).map(ToString::to_string);
    let is_near = |(typed, known): (String, String)| {
        strsim::damerau_levenshtein(&typed, &known) <= 1 + typed.len() / 8
            || known.starts_with(&typed)
            || typed.starts_with(&known)
    };
    if word(ContextKind::InvalidArg).zip(word(ContextKind::SuggestedArg)).is_some_and(|pair| !is_near(pair)) {
        error.remove(ContextKind::SuggestedArg);
        error.remove(ContextKind::Usage);
    }
    error
}

/// All that choose layers or outlines.
fn list_words(matches: &ArgMatches) -> Vec<String> {
    let lists = ["layers", "skip-layers", "cut", "mark", "skip"].map(|id| matches.try_get_many::<String>(id));
    let operations = matches.try_get_many::<Operation>("operation").into_iter().flatten().flatten();
    lists.into_iter().flatten().flatten().flatten().chain(operations.flat_map(|own| &own.list)).cloned().collect()
}

/// The options that these long flags of a conversion stand for, with those of `--config`.
pub fn options_of_flags(flags: Vec<OsString>) -> Result<Options, Error> {
    let words = ["arcwise".into()].into_iter().chain(flags).chain(["-".into()]).collect();
    let cli = parse(words)
        .map_err(|error| Error::InvalidOption(error.downcast_ref().map_or_else(|| format!("{error:#}"), first_line)))?;
    Ok(cli.convert.options.0)
}

fn first_line(error: &clap::Error) -> String {
    error.to_string().split("\n\n").next().unwrap_or_default().replacen("error: ", "", 1).replace("\n ", "")
}

/// `arcwise help` and `arcwise help check`, unless there is a file of that name.
fn take_help_command(words: &mut Vec<OsString>) {
    if words.get(1).is_some_and(|word| word == "help") && !Path::new("help").exists() {
        words.remove(1);
        words.push("--help".into());
    }
}

/// An option's name, whichever side of the Atlantic it was typed on.
fn respelled(name: &str) -> String {
    name.replace("colour", "color").replace("center", "centre")
}

fn respell_flag(word: &mut OsString) {
    if let Some(text) = word.to_str().filter(|text| text.starts_with("--")) {
        let (name, value) = text.split_at(text.find('=').unwrap_or(text.len()));
        *word = (respelled(name) + value).into();
    }
}

fn in_any_case(command: Command) -> Command {
    command
        .mut_args(|arg| if arg.get_action().takes_values() { arg.ignore_case(true) } else { arg })
        .mut_subcommands(in_any_case)
}

/// Takes each `--no-OPTION` and `--FLAG=false` out of `words`, and returns those options.
fn take_negations(words: &mut Vec<OsString>, command: &Command) -> Vec<String> {
    let option = |long: &str| command.get_arguments().find(|arg| arg.get_long() == Some(long));
    let is_flag = |long: &&str| option(long).is_some_and(|arg| !arg.get_action().takes_values());
    let mut negated = Vec::new();
    let mut kept = Vec::<OsString>::new();
    let mut is_past_options = false;
    for word in words.drain(..) {
        is_past_options |= word == "--";
        let text =
            word.to_str().and_then(|text| text.strip_prefix("--")).filter(|_| !is_past_options).unwrap_or_default();
        let by_prefix = text.strip_prefix("no-").filter(|long| option(long).is_some());
        if let Some(long) = by_prefix.or(text.strip_suffix("=false").filter(is_flag)) {
            if is_flag(&long) {
                kept.retain(|earlier| *earlier != *format!("--{long}"));
            }
            negated.push(long.to_string());
        } else {
            kept.push(
                text.strip_suffix("=true").filter(is_flag).map_or(word.clone(), |long| format!("--{long}").into()),
            );
        }
    }
    *words = kept;
    negated
}

/// The file's settings as flags of the command `own`. One profile serves all subcommands, so a setting that only
/// `convert` has is passed over.
fn flags(
    path: &Path,
    convert: &Command,
    own: &Command,
    given: &ArgMatches,
    switched_off: &[String],
) -> Result<Vec<OsString>> {
    let bytes = std::fs::read(path).context("cannot read it")?;
    let text = decode_text(&bytes);
    let table: toml::Table = text.parse().map_err(|error: toml::de::Error| {
        let line = 1 + text.as_bytes()[..error.span().map_or(0, |span| span.start).min(text.len())]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
        anyhow!("line {line}: {}", error.message())
    })?;
    let mut flags = Vec::new();
    for (key, value) in table {
        let long = respelled(&key.to_lowercase().replace('_', "-"));
        let find = |command: &Command| {
            command.get_arguments().find(|arg| arg.get_long() == Some(&long)).map(|arg| arg.get_id().to_string())
        };
        if find(convert).is_none() || matches!(long.as_str(), "config" | "help" | "version") {
            bail!("there is no option \"{key}\"");
        }
        let is_given = |id: &str| given.value_source(id) == Some(ValueSource::CommandLine);
        // Words for roles and operations add to a profile's, and win by coming later. But a list of layers to mark is
        // the whole list.
        let names_layers =
            || given.get_many::<String>("mark").into_iter().flatten().any(|word| !word.contains([':', '#']));
        let is_replaced =
            |id: &str| is_given(id) && !matches!(id, "cut" | "skip" | "operation") && (id != "mark" || names_layers());
        // A format named by -o on the command line is a flag too.
        let output_names_format = || {
            is_given("output") && given.get_one::<PathBuf>("output").is_some_and(|path| Format::of_path(path).is_some())
        };
        if switched_off.contains(&long)
            || find(own).is_none_or(|id| is_replaced(&id) || (id == "to" && output_names_format()))
        {
            continue;
        }
        let values = if let toml::Value::Array(values) = value { values } else { vec![value] };
        for value in values {
            match value {
                toml::Value::Boolean(false) => {}
                toml::Value::Boolean(true) => flags.push(format!("--{long}").into()),
                toml::Value::String(text) => flags.push(format!("--{long}={text}").into()),
                toml::Value::Integer(number) => flags.push(format!("--{long}={number}").into()),
                toml::Value::Float(number) => flags.push(format!("--{long}={number}").into()),
                _ => bail!("\"{key}\" must be a string, a number, true, false or a list of those"),
            }
        }
    }
    Ok(flags)
}
