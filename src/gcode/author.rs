//! What a program says round its moves.
//!
//! The beam is off at the start, in every travel and at the end. The user's own lines may change any mode, so all the
//! modes that the moves rely on are stated again after each block of them.

use arcwise_drawing::{Digits, Error, Styles};
use arcwise_formats::SIGNATURE;
use arcwise_geom::ArcSeg;
use arcwise_job::{Cut, program_slack};
use kurbo::Point;

use super::moves::Moves;
use super::settings::{ProgramSettings, Work};
use super::timing;
use crate::options::{Controller, Unit};

/// The feed of QtPlasmaC's present material.
const MATERIAL_FEED: &str = "F#<_hal[plasmac.cut-feed-rate]>";

pub struct Author<'a> {
    settings: &'a ProgramSettings,
    pub moves: Moves,
    modes: String,
    /// Where the last cut ended.
    at: Option<Point>,
    has_scribe: bool,
    has_material_feed: bool,
    /// Whether QtPlasmaC has been told to slow down or to keep the torch off.
    has_restrained_torch: bool,
    /// None once a path has had a feed that only the controller knows.
    pub seconds: Option<f64>,
}

impl<'a> Author<'a> {
    pub fn new(settings: &'a ProgramSettings, unit: Unit) -> Self {
        let unit_word = if unit == Unit::In { "G20" } else { "G21" };
        let blending = Digits::decimals(9).text(settings.tolerance / unit.mm());
        Self {
            settings,
            moves: Moves::new(unit.mm(), program_slack(settings.tolerance)),
            modes: match settings.controller {
                Controller::Grbl => format!("G90 {unit_word} G17 G94"),
                _ => format!("G90 {unit_word} G17 G40 G91.1 G94 G64 P{blending}"),
            },
            at: None,
            has_scribe: false,
            has_material_feed: false,
            has_restrained_torch: false,
            seconds: Some(0.0),
        }
    }

    fn is_qt_plasmac(&self) -> bool {
        self.settings.controller == Controller::QtPlasmac
    }

    pub fn write(&mut self, cuts: &[Cut], styles: &Styles) -> Result<(), Error> {
        self.start();
        let mut layer = None;
        for cut in cuts {
            let name = &styles[cut.path.style].layer;
            if layer.replace(name) != Some(name) {
                self.moves.comment("layer", name);
            }
            self.take_scribe(cut.is_mark() && self.is_qt_plasmac());
            self.cut(cut)?;
        }
        self.take_scribe(false);
        self.end();
        Ok(())
    }

    fn own_lines(&mut self, lines: &str) {
        self.moves.lines(lines);
        self.moves.lines(&self.modes);
    }

    fn start(&mut self) {
        self.moves.comment(SIGNATURE, "");
        // Not the user's off lines: they may move, and nothing has set the modes yet.
        self.moves.lines("M5");
        self.moves.lines(&self.modes);
        if self.is_qt_plasmac() {
            // A program that was aborted may have left the scribe and its offset, a slow feed, or the torch disabled.
            self.moves.lines("T0 M6\nG49\nM68 E3 Q0\nM65 P3");
        }
        if let Some(start) = &self.settings.own_lines.start {
            self.own_lines(start);
            self.moves.lines("M5");
        }
        if self.is_qt_plasmac() {
            // This lets the operator go back along the cut while the program is paused.
            self.moves.lines("M52 P1");
        }
        if let Some(material) = self.settings.material {
            self.moves.lines(&format!("M190 P{material}\nM66 P3 L3 Q1"));
        }
    }

    fn end(&mut self) {
        if self.has_restrained_torch {
            // M63 and M67 wait for a move, and none follows the last cut.
            self.moves.lines("M65 P3\nM68 E3 Q0");
        }
        let own = self.settings.own_lines.end.as_deref().unwrap_or_default();
        let stops = |line: &&str| has_m_code(line, 2) || has_m_code(line, 30);
        let before_stop: Vec<&str> = own.lines().take_while(|line| !stops(line)).collect();
        if !before_stop.is_empty() {
            self.own_lines(&before_stop.join("\n"));
        }
        own.lines().skip(before_stop.len()).for_each(|line| self.moves.lines(line));
        if self.settings.controller != Controller::Grbl && !own.lines().any(|line| stops(&line)) {
            self.moves.lines("M2");
        }
    }

    /// The scribe is tool 1, whose offset from the torch is in the machine's tool table.
    fn take_scribe(&mut self, is_wanted: bool) {
        if std::mem::replace(&mut self.has_scribe, is_wanted) != is_wanted {
            self.moves.lines(&format!("T{} M6\nG43 H0", u8::from(is_wanted)));
        }
    }

    fn cut(&mut self, cut: &Cut) -> Result<(), Error> {
        let settings = self.settings;
        let work = settings.work(if cut.is_mark() { settings.marks } else { settings.cuts }, cut.path.operations);
        let needs_power = settings.own_lines.on.as_ref().map_or(!self.is_qt_plasmac(), |on| on.contains("{power}"));
        if needs_power && work.power.is_none() {
            let why = "a mark needs power= in its operation, or --mark-power; at the power of cuts it would go through";
            return Err(Error::InvalidOption(why.into()));
        }
        // A loop goes round again without a new pierce.
        let (pierces, rounds) = if cut.path.closed { (1, work.passes) } else { (work.passes, 1) };
        let round = cut.round(settings.tolerance);
        let path: Vec<ArcSeg> = cut.lead.into_iter().chain((0..rounds).flat_map(|_| round.iter().copied())).collect();
        for pierce in 0..pierces {
            self.travel(if pierce == 0 { &cut.via } else { &[] }, cut.ends()[0]);
            self.burn(cut, &path, work);
        }
        Ok(())
    }

    fn travel(&mut self, via: &[Point], to: Point) {
        via.iter().chain([&to]).for_each(|&point| self.moves.travel(point));
        let points: Vec<Point> = self.at.iter().chain(via).chain([&to]).copied().collect();
        let lines: Vec<ArcSeg> = points.windows(2).map(|pair| ArcSeg::line(pair[0], pair[1])).collect();
        self.count(&lines, Some(self.settings.motion.travel_feed), 0.0);
    }

    fn burn(&mut self, cut: &Cut, path: &[ArcSeg], work: Work) {
        let settings = self.settings;
        let percent = if cut.is_small_hole { settings.hole_feed } else { 100.0 };
        let true_feed = work.feed.map(|feed| feed * percent / 100.0);
        let waiting = if self.is_qt_plasmac() {
            self.burn_on_qt_plasmac(cut, path, work, percent);
            0.0
        } else {
            let delay = if cut.is_mark() { 0.0 } else { settings.pierce_delay };
            self.switch_on(work.power, true_feed, delay);
            self.moves.set_feed(true_feed);
            path.iter().chain(&cut.overcut).for_each(|segment| self.moves.burn(segment));
            match &settings.own_lines.off {
                Some(own) => self.own_lines(own),
                None => self.moves.lines("M5"),
            }
            delay
        };
        let pierce_time = if cut.is_mark() { 0.0 } else { settings.motion.pierce_time };
        self.count(&[path, &cut.overcut].concat(), true_feed, waiting + pierce_time);
        self.at = Some(cut.ends()[1]);
    }

    /// It has its own words for slowing down to some `percent`, and for going on with the torch off.
    fn burn_on_qt_plasmac(&mut self, cut: &Cut, path: &[ArcSeg], work: Work, percent: f64) {
        let goes_by_material = self.settings.material.is_some() && !work.has_own_feed;
        if !std::mem::replace(&mut self.has_material_feed, goes_by_material) && goes_by_material {
            self.moves.lines(MATERIAL_FEED);
        }
        let tool = u8::from(self.has_scribe);
        let mut afterward = format!("M5 ${tool}");
        self.moves.lines(&format!("M3 ${tool} S1"));
        if percent < 100.0 {
            self.moves.lines(&format!("M67 E3 Q{}", Digits::decimals(1).text(percent)));
            afterward += "\nM67 E3 Q0";
            self.has_restrained_torch = true;
        }
        self.moves.set_feed(work.feed.filter(|_| !goes_by_material));
        path.iter().for_each(|segment| self.moves.burn(segment));
        if !cut.overcut.is_empty() {
            self.moves.lines("M62 P3");
            afterward += "\nM63 P3";
            self.has_restrained_torch = true;
        }
        cut.overcut.iter().for_each(|segment| self.moves.burn(segment));
        self.moves.lines(&afterward);
    }

    fn switch_on(&mut self, power: Option<f64>, feed: Option<f64>, delay: f64) {
        let settings = self.settings;
        let power = Digits::decimals(3).text(power.unwrap_or(1.0));
        let own = settings.own_lines.on.as_ref().map(|own| own.replace("{power}", &power));
        match &own {
            Some(own) => self.own_lines(own),
            None => self.moves.lines(&format!("M4 S{power}")),
        }
        if delay == 0.0 {
            return;
        }
        let dwell = format!("G4 P{}", Digits::decimals(3).text(delay));
        if settings.controller != Controller::Grbl {
            self.moves.lines(&dwell);
            return;
        }
        // In laser mode the beam is dark while G0 is the motion, and with M4 also while the head stands still.
        let feed = feed.map(|feed| self.moves.feed_word(feed)).unwrap_or_default();
        if own.is_none_or(|own| own.lines().any(|line| has_m_code(line, 4))) {
            self.moves.lines(&format!("G1 M3 {feed}\n{dwell}\nM4"));
        } else {
            self.moves.lines(&format!("G1 {feed}\n{dwell}"));
        }
    }

    fn count(&mut self, path: &[ArcSeg], feed: Option<f64>, waiting: f64) {
        let moving = feed.map(|feed| timing::seconds(path, feed, self.settings.motion, self.settings.controller));
        self.seconds = self.seconds.zip(moving).map(|(so_far, moving)| so_far + moving + waiting);
    }
}

/// Controllers take words in any letter case, with leading zeros, and with spaces anywhere.
fn has_m_code(line: &str, code: u32) -> bool {
    let line = line.split(';').next().unwrap_or_default();
    let outside_comments = line.split('(').enumerate().map(|(index, part)| match part.split_once(')') {
        _ if index == 0 => part,
        Some((_, after)) => after,
        None => "",
    });
    let words: String = outside_comments.collect::<String>().to_ascii_uppercase().split_whitespace().collect();
    let number = |rest: &str| rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
    words.split('M').skip(1).any(|rest| number(rest) == Some(code))
}

#[cfg(test)]
mod tests {
    use super::has_m_code;

    #[test]
    fn a_code_is_found_however_it_is_written_but_not_in_a_comment() {
        assert!(["M2", "g0x0m02", "M 2 (end)", "(home) M2;"].iter().all(|line| has_m_code(line, 2)));
        assert!(!["M20", "G0 X2", "(M2)", "M9 ; M2", "M52 P1"].iter().any(|line| has_m_code(line, 2)));
    }
}
