//! What a caller can ask for.

mod choices;
mod findings;

pub use choices::{
    Clips, Dashes, Direction, DxfVersion, Effort, Entities, Format, Joint, LayersFrom, Method, Polylines, Side, Text,
    Unit,
};

pub use findings::{FindingKind, Severity};

use crate::error::Error;

/// The settings of a conversion. Start from [`Options::default`] and set the fields that you need.
///
/// Lengths are millimetres on the finished sheet. The functions that fit bare geometry take them in its own unit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The farthest that output and input may be apart. Default 0.01.
    pub tolerance_mm: f64,
    /// A sharper break, in degrees, is a corner and keeps its position. Default 20.
    pub corner_angle: f64,
    /// How hard the default method searches.
    pub effort: Effort,
    /// Match the input's direction at corners and open ends too.
    pub keep_end_tangents: bool,
    /// `None` means [`Polylines::Fit`] for drawings and [`Polylines::Smooth`] for lists of points.
    pub polylines: Option<Polylines>,
    /// Drawn arcs and lines may be replaced too: for files that another tool has chopped into short arcs.
    pub refit: bool,
    /// The fitting method.
    pub method: Method,
    /// The joint rule of [`Method::Biarc`], or a fixed rule in place of the search of [`Method::Park`].
    pub joint: Option<Joint>,
    /// Avoid shorter segments where the tolerance allows, and report the rest.
    pub min_length_mm: Option<f64>,
    /// Avoid flatter arcs where the tolerance allows, and report the rest.
    pub max_radius_mm: Option<f64>,
    /// Keep the deviation of closed contours on one side of the material.
    pub side: Option<Side>,

    /// The size of one drawing unit, overriding what the file says.
    pub units: Option<Unit>,
    /// The px per inch of an SVG, overriding the guess.
    pub dpi: Option<f64>,
    /// What becomes of SVG text in a new file.
    pub text: Text,
    /// What becomes of clip paths and nested viewports in a new file.
    pub clips: Clips,
    /// What becomes of dashed outlines. Cutting them writes a new file.
    pub dashes: Dashes,
    /// Scale the input so that its outlines are this wide, before the tolerance applies. Writes a new file.
    pub width_mm: Option<f64>,
    /// Where an SVG's layers come from.
    pub layers_from: LayersFrom,
    /// Project DXF curves that are not flat onto the XY plane, instead of leaving them alone.
    pub project: bool,
    /// Pass over entities that cannot be read and list them, instead of failing.
    pub skip_invalid: bool,

    /// Join ends that are at most this far apart.
    pub close_gaps_mm: Option<f64>,
    /// Drop zero-length, doubled and overlapping pieces.
    pub dedupe: bool,
    /// Dedupe, and also cut an edge that two closed parts share only once.
    pub common_line: bool,
    /// Expand blocks, and turn all extrusions to +Z.
    pub explode: bool,
    /// Keep only layers that match one of these names or globs. Empty keeps all.
    pub layers: Vec<String>,
    /// Leave out layers that match one of these names or globs.
    pub skip_layers: Vec<String>,
    /// The preset for cutting: a minimal file of closed, ordered contours.
    pub cut_ready: bool,
    /// The names or globs of the layers that are engraved, scored or bent, and not cut through. `None` means those with
    /// such a word in their name. Dashed outlines are marks in any case.
    pub mark: Option<Vec<String>>,
    /// Take fills literally, and unite drawn outlines that cross. Writes a new file.
    pub weld: bool,
    /// Cut off loops shorter than this, where a path crosses itself. Writes a new file.
    pub drop_loops_mm: Option<f64>,
    /// Of outlines; counter-clockwise by default. Implies `cut_ready`.
    pub direction: Option<Direction>,
    /// The least severity that fails. `None` means any for a check, and none for a conversion.
    pub fail_on: Option<Severity>,
    /// Findings of these kinds are listed, but never fail.
    pub ignore: Vec<FindingKind>,

    /// `None` means the format that the output's name asks for, or else the input's; DXF for points.
    pub format: Option<Format>,
    /// The DXF entities to write.
    pub entities: Entities,
    /// Write a new, minimal DXF of this version instead of editing the input.
    pub dxf_version: Option<DxfVersion>,
    /// Write a new file in this unit.
    pub output_units: Option<Unit>,
    /// Write a new file with the drawing's bottom left corner at the origin.
    pub to_origin: bool,
    /// Write a new SVG with strokes this wide, instead of 0.1.
    pub stroke_width_mm: Option<f64>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            tolerance_mm: 0.01,
            corner_angle: 20.0,
            effort: Effort::Normal,
            keep_end_tangents: false,
            polylines: None,
            refit: false,
            method: Method::Fewest,
            joint: None,
            min_length_mm: None,
            max_radius_mm: None,
            side: None,
            units: None,
            dpi: None,
            text: Text::Outline,
            clips: Clips::Apply,
            dashes: Dashes::Keep,
            width_mm: None,
            layers_from: LayersFrom::Groups,
            project: false,
            skip_invalid: false,
            close_gaps_mm: None,
            dedupe: false,
            common_line: false,
            explode: false,
            layers: Vec::new(),
            skip_layers: Vec::new(),
            cut_ready: false,
            mark: None,
            weld: false,
            drop_loops_mm: None,
            direction: None,
            fail_on: None,
            ignore: Vec::new(),
            format: None,
            entities: Entities::Auto,
            dxf_version: None,
            output_units: None,
            to_origin: false,
            stroke_width_mm: None,
        }
    }
}

impl Options {
    /// Whether `cut_ready` is set or implied.
    pub(crate) fn makes_job(&self) -> bool {
        self.cut_ready || self.direction.is_some()
    }

    /// Finds values that make no sense, alone or together. Every conversion does this first.
    pub fn validate(&self) -> Result<(), Error> {
        let refuse = |why: String| Err(Error::InvalidOption(why));
        let positives = [
            ("the tolerance", Some(self.tolerance_mm)),
            ("the minimum length", self.min_length_mm),
            ("the maximum radius", self.max_radius_mm),
            ("the gap to close", self.close_gaps_mm),
            ("the loop to drop", self.drop_loops_mm),
            ("the resolution", self.dpi),
            ("the width", self.width_mm),
            ("the stroke width", self.stroke_width_mm),
        ];
        for (name, value) in positives {
            match value {
                Some(value) if value.is_nan() || value <= 0.0 => {
                    return refuse(format!("{name} must be greater than 0, but it is {value}"));
                }
                Some(value) if !(1e-12..=1e12).contains(&value) => {
                    return refuse(format!(
                        "{name} is {value:e}, outside what 64-bit numbers can honour (1e-12 to 1e12)"
                    ));
                }
                _ => {}
            }
        }
        if !(0.0..180.0).contains(&self.corner_angle) {
            return refuse(format!("the corner angle must be from 0 to below 180, but it is {}", self.corner_angle));
        }
        if self.joint.is_some() && !matches!(self.method, Method::Biarc | Method::Park) {
            return refuse("--joint applies only to the methods biarc and park".into());
        }
        if self.side.is_some() && self.method != Method::Fewest {
            return refuse("--side needs the method fewest; the published methods deviate to both sides".into());
        }
        if self.method == Method::Wang {
            let obstacles = [
                (self.entities != Entities::Auto, "--entities arcs or polylines"),
                (self.dxf_version == Some(DxfVersion::R12), "DXF R12"),
                (self.makes_job(), "--cut-ready"),
            ];
            if let Some((_, output)) = obstacles.iter().find(|(applies, _)| *applies) {
                return refuse(format!("the method wang writes ellipses, which {output} cannot hold"));
            }
        }
        Ok(())
    }
}
