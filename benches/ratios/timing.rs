//! Times processes in turns, and prints the table.

use std::io::Read;
use std::ops::Add;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// What a process took. Times are in seconds.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub wall: f64,
    pub user: f64,
    pub peak_bytes: u64,
}

impl Cost {
    pub fn peak_megabytes(&self) -> f64 {
        self.peak_bytes as f64 / 1e6
    }
}

impl Add for Cost {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            wall: self.wall + other.wall,
            user: self.user + other.user,
            peak_bytes: self.peak_bytes.max(other.peak_bytes),
        }
    }
}

pub fn run(command: &mut Command) -> Result<Cost> {
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    let (started, mut complaints) = (Instant::now(), String::new());
    let mut child = command.spawn().with_context(|| format!("cannot run {command:?}"))?;
    child.stderr.take().context("no pipe")?.read_to_string(&mut complaints)?;
    let ended = child.wait4()?;
    let wall = started.elapsed().as_secs_f64();
    ensure!(ended.status.success(), "{command:?} failed: {complaints}");
    Ok(Cost { wall, user: ended.rusage.utime.as_secs_f64(), peak_bytes: ended.rusage.maxrss })
}

/// Runs the two sides in turns, so that both see the same machine.
pub fn in_turns<T>(
    rounds: usize,
    mut first: impl FnMut() -> Result<T>,
    mut second: impl FnMut() -> Result<T>,
) -> Result<Vec<[T; 2]>> {
    (0..rounds).map(|_| Ok([first()?, second()?])).collect()
}

pub fn wall(rounds: &[[Cost; 2]]) -> Vec<[f64; 2]> {
    rounds.iter().map(|round| round.map(|cost| cost.wall)).collect()
}

pub fn user(rounds: &[[Cost; 2]]) -> Vec<[f64; 2]> {
    rounds.iter().map(|round| round.map(|cost| cost.user)).collect()
}

#[derive(Clone, Copy)]
pub enum Goal {
    AtLeast(f64),
    AtMost(f64),
    /// The row has a bound, but not for these drawings.
    NeedsCorpus,
    None,
}

pub struct Table {
    pub all_hold: bool,
}

impl Table {
    pub fn new() -> Self {
        println!("| Work | Medians | Ratio | Spread | Must |\n|---|---|--:|--:|---|");
        Self { all_hold: true }
    }

    pub fn times(&mut self, work: &str, seconds: &[[f64; 2]], goal: Goal) {
        self.row(work, seconds, (1e3, "ms"), goal);
    }

    /// Time and memory, of `work` against a tenth of it.
    pub fn growth(&mut self, work: &str, rounds: &[[Cost; 2]]) {
        self.times(&format!("{work} : a tenth"), &wall(rounds), Goal::AtMost(15.0));
        let peaks: Vec<_> = rounds.iter().map(|costs| costs.each_ref().map(Cost::peak_megabytes)).collect();
        self.row("The same in peak memory", &peaks, (1.0, "MB"), Goal::AtMost(15.0));
    }

    /// The ratio is that of the medians. The spread holds the middle half of the rounds' own ratios.
    pub fn row(&mut self, work: &str, rounds: &[[f64; 2]], (scale, unit): (f64, &str), goal: Goal) {
        let medians = [0, 1].map(|side| quantile(rounds.iter().map(|round| round[side]), 0.5));
        let [low, high] = [0.25, 0.75].map(|share| quantile(rounds.iter().map(|[a, b]| a / b), share));
        let ratio = medians[0] / medians[1];
        let (holds, must) = match goal {
            Goal::AtLeast(least) => (ratio >= least, format!("at least {least}")),
            Goal::AtMost(most) => (ratio <= most, format!("at most {most}")),
            Goal::NeedsCorpus => (true, "needs the corpus".into()),
            Goal::None => (true, String::new()),
        };
        self.all_hold &= holds;
        let [first, second] = medians.map(|median| three_digits(median * scale));
        let [ratio, low, high] = [ratio, low, high].map(three_digits);
        let missed = if holds { "" } else { ": MISSED" };
        println!("| {work} | {first} : {second} {unit} | {ratio} | {low}–{high} | {must}{missed} |");
    }
}

fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    let place = (values.len() - 1) as f64 * share;
    let (below, above) = (values[place.floor() as usize], values[place.ceil() as usize]);
    below + (above - below) * place.fract()
}

fn three_digits(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 2.0) as usize)
}
