//! The options of a conversion, and their defaults.

use super::choices::{
    Clips, Dashes, Direction, DxfVersion, Effort, Entities, Format, Joint, LayersFrom, Machine, Method, Polylines,
    Role, Side, Text, Unit,
};
use super::findings::{FindingKind, Severity};
use super::operation::{Controller, Operation};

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
    /// The page of a PDF. Default 1. Any other also picks that page of an Inkscape document.
    pub page: u32,
    /// Whether page 1 too is picked from an Inkscape document, which is otherwise read whole.
    pub picks_page: bool,
    /// What becomes of text in a new file. Outlining that of a DXF writes a new file.
    pub text: Text,
    /// What becomes of clip paths and nested viewports in a new file.
    pub clips: Clips,
    /// What becomes of dashed outlines. Cutting them writes a new file.
    pub dashes: Dashes,
    /// Scale the input so that its outlines are this wide, before the tolerance applies. Writes a new file.
    pub width_mm: Option<f64>,
    /// Scale the input by this factor, before the tolerance applies. Writes a new file.
    pub scale: Option<f64>,
    /// Turn the drawing over from left to right, within its own box, for cutting from the back. Writes a new file.
    pub mirror: bool,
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
    /// What is engraved, scored or bent, and not cut through. Each word chooses layers by a name or a glob, a colour
    /// such as `color:blue`, a kind such as `:text`, or a place such as `at:12.5/40`. A word for layers turns off the
    /// guess from layers' names, and an empty list all guesses at marks. Dashed outlines stay marks.
    pub mark: Option<Vec<String>>,
    /// What is cut through, whatever arcwise guesses, in the same words. It wins over `mark`.
    pub cut: Vec<String>,
    /// What is left out, in the same words. It wins over `cut`, and writes a new file.
    pub skip: Vec<String>,
    /// More such words, for when their order matters: each wins over all before it, and over the three lists.
    pub roles: Vec<(Role, String)>,
    /// Take fills literally, and unite drawn outlines that cross. Writes a new file.
    pub weld: bool,
    /// Cut off loops shorter than this, where a path crosses itself. Writes a new file.
    pub drop_loops_mm: Option<f64>,
    /// A fill that is nowhere wider than this becomes the line along its middle. Writes a new file.
    pub centre_lines_mm: Option<f64>,
    /// Of outlines; counter-clockwise by default. Implies `cut_ready`.
    pub direction: Option<Direction>,
    /// The width of the cut. Outlines grow and holes shrink by half of it. Implies `cut_ready`.
    pub kerf_mm: Option<f64>,
    /// A hole that a disc of this diameter does not fit through is an error. Implies `cut_ready`.
    pub min_hole_mm: Option<f64>,
    /// Material that is narrower between two cuts is an error. Implies `cut_ready`.
    pub min_web_mm: Option<f64>,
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
    /// Write one file for each distinct part, at the origin. The output is a folder. Implies `cut_ready`.
    pub split: bool,
    /// The red, green and blue of a job's cuts. Implies `cut_ready`.
    pub cut_color: Option<[u8; 3]>,
    /// The colour of its holes and slits, if that is not `cut_color`. Implies `cut_ready`.
    pub hole_color: Option<[u8; 3]>,
    /// The colour of its marks. Implies `cut_ready`.
    pub mark_color: Option<[u8; 3]>,
    /// Let `units`, `layers`, `skip_layers` and `skip` edit a DXF, and refuse whatever needs a new file.
    pub keep_document: bool,

    /// G-code needs one. With any format, it implies `cut_ready` and gives the segments that its program would have.
    pub machine: Option<Machine>,
    /// The speed of cuts, in mm a minute. G-code needs it, or `material`.
    pub feed: Option<f64>,
    /// The `S` word of cuts. G-code for a laser needs it.
    pub power: Option<f64>,
    /// How often each cut is made. Default 1.
    pub passes: u32,
    /// The seconds to wait at the start of each cut, with the beam on. QtPlasmaC waits by itself, and gets none.
    pub pierce_delay: Option<f64>,
    /// The length of lead-ins, or 0 for none. `None` means 4 for plasma, and none for a laser. Only G-code holds them.
    pub lead_in_mm: Option<f64>,
    /// The width and height of the bed, which starts at the origin. A drawing that leaves it is refused.
    pub bed_mm: Option<[f64; 2]>,
    /// The room that `to_origin` leaves between the job and the origin, and that it has to leave at the bed's far sides.
    pub margin_mm: Option<f64>,
    /// How far a loop goes on past its start. `None` means 4 for small holes on QtPlasmaC, and else none.
    pub overcut_mm: Option<f64>,
    /// Smaller holes are pierced at their centre and cut slowly. `None` means 32 for plasma, and 0 for a laser.
    pub hole_size_mm: Option<f64>,
    /// The feed of those holes, in percent. Default 60.
    pub hole_feed: f64,
    /// The number of a material in QtPlasmaC's material file, which then gives the feed.
    pub material: Option<u32>,
    /// Feed, power and passes for some of the outlines. Each wins over those before it.
    pub operations: Vec<Operation>,
    /// For the time that is reported, in mm/s². Default 500.
    pub acceleration: f64,
    /// For the time: a corner is taken as fast as an arc that passes this near to it. Default 0.01.
    pub junction_deviation_mm: f64,
    /// For the time: the speed of travel, in mm a minute. Default 6000.
    pub travel_feed: f64,
    /// For the time: the seconds that the controller itself takes for a pierce. `None` means 3 for plasma, and else 0.
    pub pierce_time: Option<f64>,
    /// The speed of marks. Without it or an operation, G-code leaves marks out. A laser needs `mark_power` too.
    pub mark_feed: Option<f64>,
    /// The `S` word of marks.
    pub mark_power: Option<f64>,
    /// Lines at the start. The modes that the moves rely on are stated again after these, and after the three below.
    pub gcode_start: Vec<String>,
    /// Lines at the end. A plasma program gets `M2` after them, unless they stop it.
    pub gcode_end: Vec<String>,
    /// Lines that switch the beam on, in which `{power}` stands for the power.
    pub gcode_on: Vec<String>,
    /// Lines that switch the beam off.
    pub gcode_off: Vec<String>,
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
            page: 1,
            picks_page: false,
            text: Text::Auto,
            clips: Clips::Apply,
            dashes: Dashes::Keep,
            width_mm: None,
            scale: None,
            mirror: false,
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
            cut: Vec::new(),
            skip: Vec::new(),
            roles: Vec::new(),
            weld: false,
            drop_loops_mm: None,
            centre_lines_mm: None,
            direction: None,
            min_hole_mm: None,
            min_web_mm: None,
            fail_on: None,
            ignore: Vec::new(),
            format: None,
            entities: Entities::Auto,
            dxf_version: None,
            output_units: None,
            to_origin: false,
            stroke_width_mm: None,
            split: false,
            cut_color: None,
            hole_color: None,
            mark_color: None,
            keep_document: false,
            kerf_mm: None,
            machine: None,
            feed: None,
            power: None,
            passes: 1,
            pierce_delay: None,
            lead_in_mm: None,
            bed_mm: None,
            margin_mm: None,
            overcut_mm: None,
            hole_size_mm: None,
            hole_feed: 60.0,
            material: None,
            operations: Vec::new(),
            acceleration: 500.0,
            junction_deviation_mm: 0.01,
            travel_feed: 6000.0,
            pierce_time: None,
            mark_feed: None,
            mark_power: None,
            gcode_start: Vec::new(),
            gcode_end: Vec::new(),
            gcode_on: Vec::new(),
            gcode_off: Vec::new(),
        }
    }
}

impl Options {
    /// The words for roles, each of which wins over those before it.
    pub(crate) fn role_words(&self) -> impl Iterator<Item = (Role, &str)> {
        let lists =
            [(Role::Mark, self.mark.as_deref().unwrap_or_default()), (Role::Cut, &self.cut), (Role::Skip, &self.skip)];
        let listed = lists.into_iter().flat_map(|(role, words)| words.iter().map(move |word| (role, word.as_str())));
        listed.chain(self.roles.iter().map(|(role, word)| (*role, word.as_str())))
    }

    pub(crate) fn controller(&self) -> Option<Controller> {
        Some(match self.machine? {
            Machine::GrblLaser => Controller::Grbl,
            Machine::LinuxcncPlasma if has_any(&self.gcode_on) => Controller::PlainLinuxcnc,
            Machine::LinuxcncPlasma => Controller::QtPlasmac,
        })
    }

    /// Whether `cut_ready` is set or implied.
    pub(crate) fn makes_job(&self) -> bool {
        self.cut_ready
            || self.split
            || self.direction.is_some()
            || self.machine.is_some()
            || [self.kerf_mm, self.min_hole_mm, self.min_web_mm].iter().any(Option::is_some)
            || [self.cut_color, self.hole_color, self.mark_color].iter().any(Option::is_some)
    }
}

/// Whether lines of G-code are more than blank.
pub fn has_any(lines: &[String]) -> bool {
    lines.iter().any(|line| !line.trim().is_empty())
}
