//! A job as a program. The beam is off at the start, in every travel and at the end.

use std::io::{self, Write};

use super::moves::Moves;
use crate::drawing::{Digits, Drawing, DrawnContour, Finding, Precision, Styles};
use crate::error::Error;
use crate::formats::dialect::{Beam, ProgramSettings};
use crate::formats::interface::{SIGNATURE, WriteSettings, Writer};
use crate::geometry::ArcSeg;
use crate::job::{Cut, Sheet, program_slack};
use crate::options::{FindingKind, Machine, Severity, Unit};

#[derive(Default)]
pub struct Program {
    text: Vec<u8>,
    seconds: f64,
}

struct Author<'a> {
    settings: &'a ProgramSettings,
    moves: Moves,
    /// With the beam on.
    seconds: f64,
}

impl Writer for Program {
    fn adapt(&mut self, _: &mut Drawing, _: Precision, _: &WriteSettings) -> Result<(), Error> {
        Ok(())
    }

    fn take_job(&mut self, sheet: &Sheet, drawing: &mut Drawing, settings: &WriteSettings) -> Result<(), Error> {
        let (Some(program), None | Some(Unit::Mm | Unit::In)) = (&settings.program, settings.unit) else {
            return Err(Error::InvalidOption("G-code needs a machine, and mm or inches as its unit".into()));
        };
        if program.machine == Machine::LinuxcncPlasma && sheet.cuts.iter().any(Cut::is_mark) {
            let finding =
                Finding::new(FindingKind::Engraving, Severity::Warning, "without --mark-feed, they are left out");
            let warning = "marks are made with the torch, and go through unless the controller acts on their S word";
            drawing.notes.warn_with(finding, warning);
        }
        let slack = program_slack(program.tolerance);
        if sheet.bounds().is_some_and(|bounds| bounds.x0.min(bounds.y0) < -slack) {
            let finding = Finding::new(FindingKind::Placement, Severity::Warning, "--to-origin moves it onto the bed");
            drawing.notes.warn_with(finding.fixed_by(&["--to-origin"]), "the job goes left of or below the origin");
        }
        let unit = settings.unit.unwrap_or(Unit::Mm);
        let mut author = Author { settings: program, moves: Moves::new(unit.mm(), slack), seconds: 0.0 };
        author.job(sheet, &drawing.styles, unit);
        let is_too_long =
            |line: &&[u8]| line.iter().filter(|&&byte| byte != b' ').count() > program.dialect.longest_line;
        if let Some(line) = author.moves.text.split(|&byte| byte == b'\n').find(is_too_long) {
            let line = String::from_utf8_lossy(line);
            return Err(Error::CannotCut(format!("the controller cannot read a line as long as \"{line:.100}\"")));
        }
        *self = Self { text: author.moves.text, seconds: author.seconds };
        Ok(())
    }

    fn running_time(&self) -> Option<f64> {
        Some(self.seconds)
    }

    fn write(&self, _: &Drawing, _: Precision, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.text)
    }
}

impl Author<'_> {
    fn job(&mut self, sheet: &Sheet, styles: &Styles, unit: Unit) {
        let ProgramSettings { dialect, cuts, marks, .. } = self.settings;
        // The start may have lengths in it, and may change the modes.
        let modes = if unit == Unit::In { "G20 G90" } else { "G21 G90" };
        self.moves.comment(SIGNATURE, "");
        for lines in [&dialect.off, modes, &dialect.start] {
            self.moves.lines(lines);
        }
        if dialect.is_start_replaced {
            self.moves.lines(modes);
            self.moves.lines(&dialect.off);
        }
        let mut layer = None;
        for cut @ &Cut { path: ref contour, lead, .. } in &sheet.cuts {
            let name = &styles[contour.style].layer;
            if layer.replace(name) != Some(name) {
                self.moves.comment("layer", name);
            }
            match marks.filter(|_| cut.is_mark()) {
                Some(beam) => self.burn(None, contour, beam, 0.0, 1),
                // A loop goes round again without a new pierce.
                None if contour.closed => {
                    self.burn(lead, contour, *cuts, self.settings.pierce_delay, self.settings.passes)
                }
                None => (0..self.settings.passes)
                    .for_each(|_| self.burn(lead, contour, *cuts, self.settings.pierce_delay, 1)),
            }
        }
        self.moves.lines(&dialect.end);
    }

    fn burn(&mut self, lead: Option<ArcSeg>, contour: &DrawnContour, beam: Beam, delay: f64, rounds: u32) {
        let (dialect, power) = (&self.settings.dialect, Digits::decimals(3).text(beam.power));
        let round = contour.pieces.iter().flat_map(|piece| piece.segments(self.settings.tolerance));
        let segments: Vec<ArcSeg> = lead.into_iter().chain((0..rounds).flat_map(|_| round.clone())).collect();
        let Some(first) = segments.first() else { return };
        let (on, dwell) = (dialect.on.replace("{power}", &power), format!("G4 P{}", Digits::decimals(3).text(delay)));
        self.moves.travel(first.start);
        self.moves.lines(&match dialect.pierce {
            _ if delay == 0.0 => on,
            Some(pierce) => {
                format!("{} {}\n{dwell}\n{on}", pierce.replace("{power}", &power), self.moves.feed_word(beam.feed))
            }
            None => format!("{on}\n{dwell}"),
        });
        self.moves.set_feed(beam.feed);
        segments.iter().for_each(|segment| self.moves.burn(segment));
        self.moves.lines(&dialect.off);
        self.seconds += delay + 60.0 * segments.iter().map(ArcSeg::length).sum::<f64>() / beam.feed;
    }
}
