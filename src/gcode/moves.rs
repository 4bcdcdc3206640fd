//! Segments as G0 to G3, with numbers that no controller can misread.

use arcwise_drawing::Digits;
use arcwise_geom::ArcSeg;
use kurbo::{Point, Vec2};

/// The last digit is worth at most this share of the slack. Rounding an arc's ends and centre moves it by 2.4 digits.
const DIGIT_SHARE: f64 = 0.25;

/// A program's text so far, and the state in which that leaves the machine.
pub struct Moves {
    pub text: Vec<u8>,
    mm_per_unit: f64,
    digits: Digits,
    /// As written.
    at: Option<Point>,
    /// A feed that the next move has to state.
    feed: Option<f64>,
}

impl Moves {
    pub fn new(mm_per_unit: f64, slack: f64) -> Self {
        let decimals = (-(DIGIT_SHARE * slack / mm_per_unit).log10()).ceil().clamp(3.0, 15.0) as usize;
        Self { text: Vec::new(), mm_per_unit, digits: Digits::decimals(decimals), at: None, feed: None }
    }

    pub fn lines(&mut self, lines: &str) {
        for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
            self.text.extend_from_slice(line.as_bytes());
            self.text.push(b'\n');
        }
    }

    /// Brackets and semicolons end a comment, GRBL acts on `!`, `?`, `~` and all bytes past ASCII even inside one, and
    /// LinuxCNC takes some first words for commands. So `label` must be a plain word of our own.
    pub fn comment(&mut self, label: &str, text: &str) {
        const LONGEST: usize = 50;
        let plain = |c: char| if c.is_ascii_alphanumeric() || matches!(c, ' ' | '.' | '-' | '+') { c } else { '_' };
        let text: String = text.chars().take(LONGEST).map(plain).collect();
        self.lines(&format!("({})", format!("{label} {text}").trim_end()));
    }

    pub fn feed_word(&self, feed: f64) -> String {
        format!("F{}", Digits::decimals(4).text(feed / self.mm_per_unit))
    }

    /// None leaves the feed that is in force.
    pub fn set_feed(&mut self, feed: Option<f64>) {
        self.feed = feed;
    }

    fn rounded(&self, point: Point) -> Point {
        Point::new(self.digits.round(point.x / self.mm_per_unit), self.digits.round(point.y / self.mm_per_unit))
    }

    fn words(&mut self, letters: [u8; 2], Vec2 { x, y }: Vec2) {
        for (letter, value) in letters.into_iter().zip([x, y]) {
            self.text.extend([b' ', letter]);
            self.digits.write(value, &mut self.text);
        }
    }

    pub fn travel(&mut self, to: Point) {
        let to = self.rounded(to);
        self.text.extend_from_slice(b"G0");
        self.words(*b"XY", to.to_vec2());
        self.text.push(b'\n');
        self.at = Some(to);
    }

    /// For a line, or an arc of up to half a turn that is plainly bent. The centre is that of the rounded ends.
    pub fn burn(&mut self, segment: &ArcSeg) {
        let end = self.rounded(segment.end);
        let Some(start) = self.at.replace(end).filter(|&start| start != end) else { return };
        self.text.extend_from_slice(match segment.bulge {
            0.0 => b"G1",
            ..0.0 => b"G2",
            _ => b"G3",
        });
        self.words(*b"XY", end.to_vec2());
        if !segment.is_line() {
            self.words(*b"IJ", ArcSeg { start, end, ..*segment }.center() - start);
        }
        if let Some(feed) = self.feed.take() {
            self.text.extend_from_slice(format!(" {}", self.feed_word(feed)).as_bytes());
        }
        self.text.push(b'\n');
    }
}
