//! Which options a task uses, so that none is passed over without a word.

use super::choices::Format;
use super::fields::Options;

/// What is done with the options.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Task {
    /// Fitting geometry that has no file around it.
    BareFit,
    Check,
    Conversion(Format),
}

/// What an option acts on.
#[derive(Clone, Copy)]
enum Scope {
    Everything,
    Fitting,
    /// Reading, mending and judging a drawing.
    Drawing,
    Output,
    Dxf,
    Svg,
    Colors,
    Machine,
}

/// Lists each field with its flag and scope, and gives those that differ from their defaults.
/// A field that is missing from the list does not compile.
macro_rules! changed {
    ($options:expr; $($scope:ident: $($field:ident $flag:literal),+;)+) => {{
        let Options { $($($field,)+)+ } = $options;
        let default = Options::default();
        [$($((*$field != default.$field).then_some(($flag, Scope::$scope)),)+)+].into_iter().flatten()
    }};
}

impl Options {
    /// A warning that names the options which are set, but which the `task` has no use for.
    pub(crate) fn passed_over_by(&self, task: Task) -> Option<String> {
        let changed = changed! { self;
            Everything: tolerance_mm "tolerance", min_length_mm "min-length";
            Fitting: corner_angle "corner-angle", effort "effort", keep_end_tangents "keep-end-tangents",
                polylines "polylines", refit "refit", method "method", joint "joint", max_radius_mm "max-radius",
                side "side";
            Drawing: units "units", dpi "dpi", page "page", picks_page "page", text "text", clips "clips",
                dashes "dashes", width_mm "width", scale "scale", mirror "mirror", layers_from "layers-from",
                project "project", skip_invalid "skip-invalid", close_gaps_mm "close-gaps", dedupe "dedupe",
                common_line "common-line", explode "explode", layers "layers", skip_layers "skip-layers",
                cut_ready "cut-ready", mark "mark", cut "cut", skip "skip", roles "cut, --mark or --skip", weld "weld",
                drop_loops_mm "drop-loops", centre_lines_mm "centre-lines", kerf_mm "kerf", min_hole_mm "min-hole",
                min_web_mm "min-web", fail_on "fail-on", ignore "ignore";
            Output: format "to", direction "direction", output_units "output-units", to_origin "to-origin",
                split "split", keep_document "keep-document", machine "machine", bed_mm "bed", margin_mm "margin",
                lead_in_mm "lead-in", hole_size_mm "hole-size";
            Dxf: entities "entities", dxf_version "dxf-version";
            Svg: stroke_width_mm "stroke-width";
            Colors: cut_color "cut-color", hole_color "hole-color", mark_color "mark-color";
            Machine: feed "feed", power "power", passes "passes", pierce_delay "pierce-delay", overcut_mm "overcut",
                hole_feed "hole-feed", material "material", operations "operation", acceleration "acceleration",
                junction_deviation_mm "junction-deviation", travel_feed "travel-feed", pierce_time "pierce-time",
                mark_feed "mark-feed", mark_power "mark-power", gcode_start "gcode-start", gcode_end "gcode-end",
                gcode_on "gcode-on", gcode_off "gcode-off";
        };
        let is_used = |scope: Scope| match (task, scope) {
            (Task::BareFit, _) => matches!(scope, Scope::Everything | Scope::Fitting),
            (Task::Check, _) => matches!(scope, Scope::Everything | Scope::Drawing),
            (Task::Conversion(format), Scope::Dxf) => format == Format::Dxf,
            (Task::Conversion(format), Scope::Svg) => format == Format::Svg,
            (Task::Conversion(format), Scope::Colors) => format != Format::Gcode,
            // A machine's profile serves for a drawing of its job too.
            (Task::Conversion(_), Scope::Machine) => self.machine.is_some(),
            (Task::Conversion(_), _) => true,
        };
        let mut flags: Vec<String> =
            changed.filter(|&(_, scope)| !is_used(scope)).map(|(flag, _)| format!("--{flag}")).collect();
        flags.dedup();
        let whose = match task {
            Task::BareFit => "a fit of bare geometry".into(),
            Task::Check => "a check".into(),
            Task::Conversion(format) => format!("a conversion to .{}", format.extension()),
        };
        (!flags.is_empty()).then(|| format!("{whose} has no use for {}", flags.join(", ")))
    }
}
