//! Every option, declared once: its field, its default, its flag and its limits.
//!
//! The parser, the help, the man page, the completions, a profile's keys, the checks of values and the warning about
//! options that a task has no use for all come from this table.

use super::flag::{
    CHECK, CLEAN_UP, COMPARE, CONVERT, FITTING, GENERAL, JOB, MACHINE, READING, Scope, Spelling, VERDICT, WRITING,
};
use super::limits::{FEEDS, LENGTHS, PASSES, POWERS, Range, SECONDS};
use super::table::options;
use super::{
    Clips, Dashes, Direction, DxfVersion, Effort, Entities, FindingKind, Format, Joint, LayersFrom, Machine, Method,
    Operation, OutputLayers, Polylines, Role, Severity, Side, Text, Unit,
};

options! {
    /// `None` means the format that the output's name asks for, or else the input's; DXF for points.
    format: Option<Format> = None,
        GENERAL.value("to", "FORMAT").acts_on(Scope::Output).of(CONVERT).help("Output format")
            .more("By default the output's extension, or else the input's format.");

    /// The farthest that output and input may be apart. Default 0.01.
    tolerance_mm: f64 = 0.01,
        GENERAL.length("tolerance").short('t').positive("the tolerance").help("Largest deviation [default: 0.01mm]");

    /// Avoid shorter segments where the tolerance allows, and report the rest.
    min_length_mm: Option<f64> = None,
        FITTING.length("min-length").acts_on(Scope::Everything).of(CONVERT | CHECK | COMPARE)
            .positive("the minimum length")
            .help("Avoid shorter segments, and report the rest");

    /// How hard the default method searches.
    effort: Effort = Effort::Normal,
        FITTING.value("effort", "LEVEL").help("Search effort");

    /// A sharper break, in degrees, is a corner and keeps its position. Default 20.
    corner_angle: f64 = 20.0,
        FITTING.value("corner-angle", "DEG").spelled(Spelling::Decimal)
            .help("A sharper break is a corner, and keeps its position");

    /// Match the input's direction at corners and open ends too.
    keep_end_tangents: bool = false,
        FITTING.switch("keep-end-tangents").help("Match the direction at corners and open ends too");

    /// `None` means [`Polylines::Fit`] for drawings and [`Polylines::Smooth`] for lists of points.
    polylines: Option<Polylines> = None,
        FITTING.value("polylines", "MODE")
            .help("What becomes of curves drawn as short lines [default: fit; smooth for points]");

    /// Facets and cubics become the arcs that they stand for, even if those lie beyond the tolerance. The report's
    /// `polygon_deviation_mm` says how far. It makes [`Polylines::Restore`] the default.
    restore: bool = false,
        FITTING.switch("restore").help("Make arcs of the facets and cubics that stand for them, even beyond the tolerance");

    /// The drawing is a trace or a scan, whose noisy outlines are only good to this length. Those become clean lines
    /// and arcs that stay within it. Clean outlines keep the tolerance.
    denoise_mm: Option<f64> = None,
        FITTING.length("denoise").positive("the length to denoise")
            .help("Make clean lines and arcs of noisy outlines that are only good to this length");

    /// Drawn arcs and lines may be replaced too: for files that another tool has chopped into short arcs.
    refit: bool = false,
        FITTING.switch("refit").help("Replace drawn arcs and lines too, where fewer will do");

    /// The joint rule of [`Method::Biarc`], or a fixed rule in place of the search of [`Method::Park`].
    joint: Option<Joint> = None,
        FITTING.value("joint", "RULE")
            .help("Where the arcs of a biarc meet, for the methods biarc [default: midpoint] and park");

    /// Avoid flatter arcs where the tolerance allows, and report the rest.
    max_radius_mm: Option<f64> = None,
        FITTING.length("max-radius").positive("the maximum radius").help("Avoid flatter arcs, and report the rest");

    /// The fitting method.
    method: Method = Method::Fewest,
        FITTING.value("method", "METHOD").of(CONVERT)
            .help("How curves are fitted [default: fewest, or biarc with --joint]");

    /// Keep the deviation of closed contours on one side of the material.
    side: Option<Side> = None,
        FITTING.value("side", "SIDE").of(CONVERT)
            .help("Keep the whole deviation of closed contours on one side of the material");

    /// The size of one drawing unit, overriding what the file says.
    units: Option<Unit> = None,
        READING.value("units", "UNIT").spelled(Spelling::InputUnit).help("Override the input's unit")
            .more("The size of one drawing unit, whatever the file says: um, mm, cm, m, thou, in or ft.");

    /// The px per inch of an SVG, overriding the guess.
    dpi: Option<f64> = None,
        READING.value("dpi", "N").spelled(Spelling::Decimal).positive("the resolution")
            .help("Px to an inch in an SVG, instead of the guess");

    /// The page of a PDF. Default 1. Any other also picks that page of an Inkscape document.
    page: u32 = 1,
        READING.value("page", "N").positive("the page")
            .help("The page of a PDF [default: 1] or of an Inkscape document [default: all]");

    /// Whether page 1 too is picked from an Inkscape document, which is otherwise read whole.
    picks_page: bool = false,
        READING.set_by("page");

    /// Where an SVG's layers come from.
    layers_from: LayersFrom = LayersFrom::Groups,
        READING.value("layers-from", "SOURCE").help("Where an SVG's layers come from");

    /// Keep only layers that match one of these names or globs. Empty keeps all.
    layers: Vec<String> = Vec::new(),
        READING.value("layers", "LIST").spelled(Spelling::List).help("Only these layers, by name or glob");

    /// Leave out layers that match one of these names or globs.
    skip_layers: Vec<String> = Vec::new(),
        READING.value("skip-layers", "LIST").spelled(Spelling::List).help("All but these layers, by name or glob");

    /// Pass over entities that cannot be read and list them, instead of failing.
    skip_invalid: bool = false,
        READING.switch("skip-invalid").help("Pass over broken entities and list them, instead of failing");

    /// What becomes of text in a new file. Outlining that of a DXF writes a new file.
    text: Text = Text::Auto,
        READING.value("text", "MODE").help("What becomes of text in a new file");

    /// What becomes of clip paths and nested viewports in a new file.
    clips: Clips = Clips::Apply,
        READING.value("clips", "MODE").help("What becomes of clip paths and nested viewports in a new file");

    /// What becomes of dashed outlines. Cutting them writes a new file.
    dashes: Dashes = Dashes::Keep,
        READING.value("dashes", "MODE").help("What becomes of dashed outlines");

    /// Scale the input so that its outlines are this wide, before the tolerance applies. Writes a new file.
    width_mm: Option<f64> = None,
        READING.length("width").positive("the width").help("Scale the input so that its outlines are this wide");

    /// Scale the input by this factor, before the tolerance applies. Writes a new file.
    scale: Option<f64> = None,
        READING.value("scale", "FACTOR").spelled(Spelling::Decimal).positive("the scale")
            .help("Scale the input by this factor");

    /// Turn the drawing over from left to right, within its own box, for cutting from the back. Writes a new file.
    mirror: bool = false,
        READING.switch("mirror").help("Turn the drawing over from left to right, for cutting from the back");

    /// Project DXF curves that are not flat onto the XY plane, instead of leaving them alone.
    project: bool = false,
        READING.switch("project").help("Flatten DXF curves that do not lie parallel to the XY plane");

    /// The preset for cutting: a minimal file of closed, ordered contours.
    cut_ready: bool = false,
        JOB.switch("cut-ready").of(CONVERT).makes_job().help("Mend, join and order contours for a cutter")
            .more("Welds fills, drops duplicates, closes gaps up to 0.05 mm and leaves out annotation. Writes a \
                   minimal file with marks first and then the cuts in a safe order, and says what is still wrong.");

    /// Of outlines; counter-clockwise by default. Implies `cut_ready`.
    direction: Option<Direction> = None,
        JOB.value("direction", "DIRECTION").acts_on(Scope::Output).of(CONVERT).makes_job()
            .help("The direction of outlines; implies --cut-ready [default: ccw]");

    /// Take fills literally, and unite drawn outlines that cross. Writes a new file.
    weld: bool = false,
        JOB.switch("weld").help("Take fills literally, and unite drawn outlines that cross");

    /// Cut off loops shorter than this, where a path crosses itself. Writes a new file.
    drop_loops_mm: Option<f64> = None,
        JOB.length("drop-loops").positive("the loop to drop").help("Cut off shorter loops where a path crosses itself");

    /// Drop parts, holes and islands that fit into a circle of this diameter, at the final size. Writes a new file.
    drop_specks_mm: Option<f64> = None,
        JOB.length("drop-specks").positive("the speck to drop")
            .help("Drop parts, holes and islands that fit into a circle of this diameter");

    /// A fill that is nowhere wider than this becomes the line along its middle. Writes a new file.
    centre_lines_mm: Option<f64> = None,
        JOB.value("centre-lines", "WIDTH").spelled(Spelling::Length).positive("the width for centre lines")
            .help("Replace fills that are nowhere wider by the line along their middle");

    /// The width of the cut. Outlines grow and holes shrink by half of it. Implies `cut_ready`.
    kerf_mm: Option<f64> = None,
        JOB.length("kerf").positive("the kerf").makes_job().help("Width of the cut, to keep parts at their size")
            .more("Outlines grow and holes shrink by half of it. Implies --cut-ready.");

    /// The width of the tabs that keep each part in the sheet, after the kerf. Implies `cut_ready`.
    tabs_mm: Option<f64> = None,
        JOB.value("tabs", "WIDTH").spelled(Spelling::Length).positive("the width of tabs").makes_job()
            .help("Leave tabs this wide, which keep each part in the sheet; implies --cut-ready");

    /// How many tabs each outline gets. Default 2.
    tab_count: u32 = 2,
        JOB.value("tab-count", "N").within(Range(1.0, 100.0, "")).help("How many tabs each outline gets");

    /// Only parts whose longer side is shorter than this get tabs.
    tab_below_mm: Option<f64> = None,
        JOB.length("tab-below").positive("the size below which parts get tabs")
            .help("Give tabs only to parts whose longer side is shorter");

    /// The width of the bridges that join each island to the part round it, after the kerf. Implies `cut_ready`.
    bridges_mm: Option<f64> = None,
        JOB.value("bridges", "WIDTH").spelled(Spelling::Length).positive("the width of bridges").makes_job()
            .help("Hold the middles of letters by bridges this wide; implies --cut-ready");

    /// Join ends that are at most this far apart.
    close_gaps_mm: Option<f64> = None,
        CLEAN_UP.length("close-gaps").positive("the gap to close").help("Join ends that are at most this far apart");

    /// Drop zero-length, doubled and overlapping pieces.
    dedupe: bool = false,
        CLEAN_UP.switch("dedupe").help("Drop zero-length, doubled and overlapping pieces");

    /// Dedupe, and also cut an edge that two closed parts share only once.
    common_line: bool = false,
        CLEAN_UP.switch("common-line").help("Dedupe, and cut an edge that two parts share only once");

    /// Expand blocks, and turn all extrusions to +Z.
    explode: bool = false,
        CLEAN_UP.switch("explode").help("Expand blocks, and turn all extrusions to +Z");

    /// What is cut through, whatever arcwise guesses, in the same words. It wins over `mark`.
    cut: Vec<String> = Vec::new(),
        VERDICT.value("cut", "LIST").spelled(Spelling::List).help("Cut these through, whatever arcwise guesses")
            .more("A list holds layers by name or glob, colours such as color:blue or #0000ff, the kinds :fills, \
                   :text, :frame, :annotation, :off-page, :open and :pictures, and places such as at:12.5/40. Of --cut, --mark and \
                   --skip, the later wins.");

    /// What is engraved, scored or bent, and not cut through. Each word chooses layers by a name or a glob, a colour
    /// such as `color:blue`, a kind such as `:text`, or a place such as `at:12.5/40`. A word for layers turns off the
    /// guess from layers' names, and an empty list all guesses at marks. Dashed outlines stay marks.
    mark: Option<Vec<String>> = None,
        VERDICT.value("mark", "LIST").spelled(Spelling::List)
            .help("Engrave, score or bend these, and do not cut them through; or none")
            .more("By default dashed lines, fills and text on a stroked part, colours that look like scores, and \
                   layers with a word such as bend, engrave, etch, mark or score in their name.");

    /// What is left out, in the same words. It wins over `cut`, and writes a new file.
    skip: Vec<String> = Vec::new(),
        VERDICT.value("skip", "LIST").spelled(Spelling::List).help("Leave these out");

    /// More such words, for when their order matters: each wins over all before it, and over the three lists.
    roles: Vec<(Role, String)> = Vec::new(),
        VERDICT.set_by("cut, --mark or --skip");

    /// A hole that a disc of this diameter does not fit through is an error. Implies `cut_ready`.
    min_hole_mm: Option<f64> = None,
        VERDICT.length("min-hole").positive("the least hole").makes_job()
            .help("A smaller hole is an error; implies --cut-ready");

    /// Material that is narrower between two cuts is an error. Implies `cut_ready`.
    min_web_mm: Option<f64> = None,
        VERDICT.length("min-web").positive("the least web").makes_job()
            .help("Narrower material between two cuts is an error; implies --cut-ready");

    /// The least severity that fails. `None` means any for a check, and none for a conversion.
    fail_on: Option<Severity> = None,
        VERDICT.value("fail-on", "SEVERITY")
            .help("Exit with 1 on a finding of this severity or a worse one [default: note for check; else never]");

    /// Findings of these kinds are listed, but never fail.
    ignore: Vec<FindingKind> = Vec::new(),
        VERDICT.value("ignore", "KINDS").spelled(Spelling::List)
            .help("List these kinds of finding, but never fail on them");

    /// The DXF entities to write. [`Entities::Lines`] applies to every format.
    entities: Entities = Entities::Auto,
        WRITING.value("entities", "KIND").acts_on(Scope::Dxf).help("The DXF entities to write, or lines alone in any format");

    /// Write a new, minimal DXF of this version instead of editing the input.
    dxf_version: Option<DxfVersion> = None,
        WRITING.value("dxf-version", "VERSION").acts_on(Scope::Dxf).help("Write a new, minimal DXF of this version");

    /// Write a new file in this unit.
    output_units: Option<Unit> = None,
        WRITING.value("output-units", "UNIT").spelled(Spelling::OutputUnit).help("Write a new file in this unit");

    /// Write a new file with the drawing's bottom left corner at the origin.
    to_origin: bool = false,
        WRITING.switch("to-origin").help("Write a new file with the drawing's bottom left corner at the origin");

    /// Write a new SVG with strokes this wide, instead of 0.1.
    stroke_width_mm: Option<f64> = None,
        WRITING.length("stroke-width").acts_on(Scope::Svg).positive("the stroke width")
            .help("Write a new SVG with strokes this wide [default: 0.1mm]");

    /// Write one file for each distinct part, at the origin. The output is a folder. Implies `cut_ready`.
    split: bool = false,
        WRITING.switch("split").makes_job()
            .help("Write one file for each distinct part, into a folder; implies --cut-ready");

    /// The layers of a job's file. Any but the input's implies `cut_ready`.
    output_layers: OutputLayers = OutputLayers::Keep,
        WRITING.value("output-layers", "LAYERS").acts_on(Scope::Colors).makes_job()
            .help("Keep a job's layers, or use just CUT and ENGRAVE, which implies --cut-ready");

    /// The red, green and blue of a job's cuts. Implies `cut_ready`.
    cut_color: Option<[u8; 3]> = None,
        WRITING.value("cut-color", "COLOR").acts_on(Scope::Colors).makes_job()
            .help("Give a job's cuts this colour, such as red or \"#ff0000\"; implies --cut-ready");

    /// The colour of its holes and slits, if that is not `cut_color`. Implies `cut_ready`.
    hole_color: Option<[u8; 3]> = None,
        WRITING.value("hole-color", "COLOR").acts_on(Scope::Colors).makes_job()
            .help("Give its holes and slits this colour [default: that of --cut-color]");

    /// The colour of its marks. Implies `cut_ready`.
    mark_color: Option<[u8; 3]> = None,
        WRITING.value("mark-color", "COLOR").acts_on(Scope::Colors).makes_job().help("Give its marks this colour");

    /// Let `units`, `layers`, `skip_layers` and `skip` edit a DXF, and refuse whatever needs a new file.
    keep_document: bool = false,
        WRITING.switch("keep-document")
            .help("State --units and drop layers in the DXF itself, and keep its dimensions, hatches and all else");

    /// G-code needs one. With any format, it implies `cut_ready` and gives the segments that its program would have.
    machine: Option<Machine> = None,
        MACHINE.value("machine", "NAME").acts_on(Scope::Output).makes_job()
            .help("The machine, which G-code needs; implies --cut-ready");

    /// The speed of cuts, in mm a minute. G-code needs it, or `material`.
    feed: Option<f64> = None,
        MACHINE.value("feed", "LENGTH").spelled(Spelling::Feed).within(FEEDS)
            .help("Speed of cuts, as a length a minute, or such as 100ipm or 20mm/s");

    /// The `S` word of cuts. G-code for a laser needs it.
    power: Option<f64> = None,
        MACHINE.value("power", "S").spelled(Spelling::Decimal).within(POWERS)
            .help("The S word of cuts, which a laser needs; in GRBL, full power is the setting $30");

    /// How often each cut is made. Default 1.
    passes: u32 = 1,
        MACHINE.value("passes", "N").within(PASSES).help("How often each cut is made");

    /// The seconds to wait at the start of each cut, with the beam on. QtPlasmaC waits by itself, and gets none.
    pierce_delay: Option<f64> = None,
        MACHINE.value("pierce-delay", "SECONDS").spelled(Spelling::Decimal).within(SECONDS)
            .help("Wait this long at the start of each cut, with the beam on");

    /// The length of lead-ins, or 0 for none. `None` means 4 for plasma, and none for a laser. Only G-code holds them.
    lead_in_mm: Option<f64> = None,
        MACHINE.length("lead-in").acts_on(Scope::Output)
            .help("Pierce in the waste, and come in on an arc this long [default: 4mm for plasma, else 0]");

    /// The width and height of the bed, which starts at the origin. A drawing that leaves it is refused.
    bed_mm: Option<[f64; 2]> = None,
        MACHINE.value("bed", "WxH").acts_on(Scope::Output).help("Refuse a job that leaves this bed, such as 400x300");

    /// The room that `to_origin` leaves between the job and the origin, and that it has to leave at the bed's far sides.
    margin_mm: Option<f64> = None,
        MACHINE.length("margin").acts_on(Scope::Output).within(LENGTHS)
            .help("Room between the job and the edges of the bed; needs --to-origin");

    /// How far a loop goes on past its start. `None` means 4 for small holes on QtPlasmaC, and else none.
    overcut_mm: Option<f64> = None,
        MACHINE.length("overcut").within(LENGTHS)
            .help("Go on this far past the start of each loop [default: 4mm for small holes on QtPlasmaC, else 0]");

    /// Smaller holes are pierced at their centre and cut slowly. `None` means 32 for plasma, and 0 for a laser.
    hole_size_mm: Option<f64> = None,
        MACHINE.length("hole-size").acts_on(Scope::Output).within(LENGTHS)
            .help("Pierce smaller holes at their centre, and cut them slowly [default: 32mm for plasma, else 0]");

    /// The feed of those holes, in percent. Default 60.
    hole_feed: f64 = 60.0,
        MACHINE.value("hole-feed", "PERCENT").spelled(Spelling::Percent).within(Range(10.0, 100.0, " percent"))
            .help("Speed of those holes");

    /// The number of a material in QtPlasmaC's material file, which then gives the feed.
    material: Option<u32> = None,
        MACHINE.value("material", "N").help("Take the feed from this material in QtPlasmaC's file");

    /// Feed, power and passes for some of the outlines. Each wins over those before it.
    operations: Vec<Operation> = Vec::new(),
        MACHINE.value("operation", "LIST SETTINGS")
            .help("Settings for some outlines, such as \"blue feed=3000 power=200 passes=1\"; may be repeated")
            .more("The list is that of --cut. A mark that an operation chooses is burned. The later operation wins.");

    /// For the time that is reported, in mm/s². Default 500.
    acceleration: f64 = 500.0,
        MACHINE.value("acceleration", "N").spelled(Spelling::Decimal).within(Range(1.0, 100_000.0, " mm/s²"))
            .help("For the time: acceleration in mm/s²");

    /// For the time: a corner is taken as fast as an arc that passes this near to it. Default 0.01.
    junction_deviation_mm: f64 = 0.01,
        MACHINE.length("junction-deviation").within(Range(0.0, 10.0, " mm"))
            .help("For the time: how far the controller may cut a corner in choosing its speed");

    /// For the time: the speed of travel, in mm a minute. Default 6000.
    travel_feed: f64 = 6000.0,
        MACHINE.value("travel-feed", "LENGTH").spelled(Spelling::Feed).within(FEEDS)
            .help("For the time: speed of travel, as a length a minute");

    /// For the time: the seconds that the controller itself takes for a pierce. `None` means 3 for plasma, and else 0.
    pierce_time: Option<f64> = None,
        MACHINE.value("pierce-time", "SECONDS").spelled(Spelling::Decimal).within(SECONDS)
            .help("For the time: what the controller itself takes for each pierce [default: 3 for plasma, else 0]");

    /// The speed of marks. Without it or an operation, G-code leaves marks out. A laser needs `mark_power` too.
    mark_feed: Option<f64> = None,
        MACHINE.value("mark-feed", "LENGTH").spelled(Spelling::Feed).within(FEEDS)
            .help("Speed of marks; without it or an operation, G-code leaves them out");

    /// The `S` word of marks.
    mark_power: Option<f64> = None,
        MACHINE.value("mark-power", "S").spelled(Spelling::Decimal).within(POWERS).help("The S word of marks");

    /// Lines at the start. The modes that the moves rely on are stated again after these, and after the three below.
    gcode_start: Vec<String> = Vec::new(),
        MACHINE.value("gcode-start", "LINE").help("A line at the start; may be repeated");

    /// Lines at the end. A plasma program gets `M2` after them, unless they stop it.
    gcode_end: Vec<String> = Vec::new(),
        MACHINE.value("gcode-end", "LINE").help("A line at the end; may be repeated");

    /// Lines that switch the beam on, in which `{power}` stands for the power.
    gcode_on: Vec<String> = Vec::new(),
        MACHINE.value("gcode-on", "LINE")
            .help("A line that switches the beam on, with {power} for the power; may be repeated");

    /// Lines that switch the beam off.
    gcode_off: Vec<String> = Vec::new(),
        MACHINE.value("gcode-off", "LINE").help("A line that switches the beam off; may be repeated");
}
