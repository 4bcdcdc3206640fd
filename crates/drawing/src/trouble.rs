//! All that a stage can find, as typed values. Their kinds, severities and words are made where they are reported.

use kurbo::Point;

use crate::guess::Guess;
use crate::kinds::Severity;
use crate::label::Omitted;
use crate::style::Rgb;
use crate::units::{Reading, Unit};

/// A trouble, and where it is.
#[derive(Clone, Debug, PartialEq)]
pub struct Observation {
    pub trouble: Trouble,
    /// None for one about the whole file.
    pub place: Option<Site>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    pub at: Point,
    pub layer: String,
    /// If it is about one outline, a point of that as it is drawn.
    pub on: Option<Point>,
}

/// Lengths are in mm. A `String` without a name is a reader's own account, which is only ever shown.
#[derive(Clone, Debug, PartialEq)]
pub enum Trouble {
    // In reading.
    /// The outlines may not be what a viewer shows.
    PictureDiffers(String),
    /// Something could be read in two ways, and nearly everyone means the one that was taken.
    UsualReading(String),
    TextMissing(String),
    OtherFont {
        account: String,
        is_cut: bool,
    },
    PaperSpace,
    OtherPages {
        count: usize,
    },
    LaidFlat {
        seen_from: String,
    },
    NotFlat,
    Clipped(Overrun),
    /// It can be seen, but is no outline.
    LeftOut {
        what: Omitted,
        is_on_part: bool,
    },
    TextLeftOut {
        is_on_part: bool,
        can_be_outlined: bool,
    },
    /// Text in a file that is to keep it.
    KeptText {
        is_outlined: bool,
    },
    Curve,
    TinySegment {
        is_dot: bool,
    },

    // Of the size.
    UnitAssumed {
        size: [f64; 2],
        other: Reading,
        is_doubtful: bool,
    },
    /// With the longest side in the likelier unit, and how the unit that was taken is known.
    UnlikelySize {
        size: [f64; 2],
        likelier: Option<(Unit, f64)>,
        reason: String,
    },
    /// So many units on the paper stand for so many of the part.
    DrawnToScale {
        ratios: Vec<[f64; 2]>,
        by_dimensions: bool,
    },

    // Of roles.
    Guessed(Guess),
    NeverPrinted {
        word: Option<String>,
    },
    /// A word of the user's that chooses nothing, with the layers and colours that there are.
    Unmatched {
        flag: String,
        word: String,
        is_meant: bool,
        present: Vec<String>,
    },
    OpenCuts {
        divide: bool,
        cross: bool,
        words: String,
    },
    ColorIsCut {
        color: Rgb,
        words: String,
    },
    /// An outline that is to be cut, and of which the job has no trace.
    Lost,
    PaintedOver,

    // In mending.
    Covered {
        is_stroke: bool,
    },
    OutlinedLine {
        width: f64,
    },
    NoCentreLine,
    Doubled {
        is_exact: bool,
    },

    // In fitting.
    Facets,
    NearArcs,
    Jagged {
        length: f64,
    },
    Restored {
        moved: f64,
    },
    ArcsCross {
        at: Point,
    },

    // Of the sheet.
    Empty {
        has_marks: bool,
    },
    /// Cuts meet so often that not all meetings were found.
    Tangle,
    Crossing(Crossing),
    /// `widest` is that of all gaps like it.
    Gap {
        width: f64,
        widest: f64,
        may_be_meant: bool,
    },
    /// One of many narrow gaps that have one width.
    DrawnTab {
        width: f64,
        widest: f64,
    },
    /// A gap that is too fine to hold, and is cut through.
    FineTab {
        width: f64,
    },
    OpenPath {
        path: OpenPath,
        nearest_end: f64,
    },
    SplitOutline,
    /// With the word for its layer, if that has nothing else.
    Copy {
        layer_word: Option<String>,
        has_kerf: bool,
    },
    SharedEdge {
        has_kerf: bool,
    },
    /// With a width for its bridges.
    Island {
        bridge: f64,
    },
    NoBridge,
    /// A piece in a hole that may be a part or an island.
    Nested {
        is_bridged: bool,
    },
    SmallHole {
        diameter: Option<f64>,
    },
    ThinWeb {
        width: f64,
    },

    // Of the cuts.
    /// With a diameter that takes it in, if it may be dust.
    TooNarrow {
        speck: Option<f64>,
    },
    TooClose {
        is_divider: bool,
    },
    FewerTabs {
        placed: usize,
    },
    SecondKerf {
        first: f64,
    },
    Pierce {
        has_lead: bool,
    },
    MarkLikeCut {
        spare: Option<Rgb>,
    },
    NestedInOtherColor,

    // Of programs and the files of parts.
    MarksLeftOut {
        advice: &'static str,
        is_asked_for: bool,
    },
    MarksAtFullPower,
    BelowOrigin,
    BeyondReach {
        fits: bool,
    },
    FeedInInches {
        feed: f64,
    },
    KerfInInches {
        kerf: f64,
    },
    OnNoPart,
    FillOnSeveralParts,
}

/// What a clip does to a shape, from the mildest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Overrun {
    /// It lies wholly beside the page.
    Beside,
    /// The page's edge cuts it.
    Line,
    Fill,
    Loop,
    /// A CAD program's clip hides all of it.
    Hidden,
    /// Another clip cuts it open.
    OpenedLoop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Crossing {
    /// A path crosses itself round a tiny loop.
    CornerLoop,
    /// A tiny closed path lies on an edge.
    Relief,
    OpenCuts,
    Overshoot,
    RunsThrough,
    /// A small loop lies across the edge of a large one.
    Notch,
    LoopsOfTwoLayers,
    LoopsOfOneLayer,
    LoopsOfOneStyle,
}

impl Crossing {
    pub fn severity(self) -> Severity {
        match self {
            Self::CornerLoop | Self::Relief | Self::OpenCuts | Self::Overshoot => Severity::Note,
            Self::RunsThrough | Self::Notch | Self::LoopsOfTwoLayers => Severity::Warning,
            Self::LoopsOfOneLayer | Self::LoopsOfOneStyle => Severity::Error,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OpenPath {
    /// An outline that lacks a side.
    Unfinished,
    Divider,
    Slit,
    /// Other cuts close it.
    Edge,
}

impl Trouble {
    pub fn at(self, at: Point, layer: &str) -> Observation {
        Observation { trouble: self, place: Some(Site { at, layer: layer.into(), on: None }) }
    }

    pub fn is_of_fit(&self) -> bool {
        matches!(
            self,
            Self::Facets | Self::NearArcs | Self::Jagged { .. } | Self::Restored { .. } | Self::ArcsCross { .. }
        )
    }

    pub fn in_file(self) -> Observation {
        Observation { trouble: self, place: None }
    }
}

impl Observation {
    /// Says that it is about the one outline that has this point.
    pub fn about(mut self, on: Point) -> Self {
        self.place.iter_mut().for_each(|site| site.on = Some(on));
        self
    }
}
