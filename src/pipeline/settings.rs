//! Resolves the options, once, into what each stage needs.

use super::fitting::DrawingFit;
use crate::error::Error;
use crate::fit::{FitSettings, MachineLimits};
use crate::formats::{
    Beam, Dialect, InputFormat, ProgramSettings, Purpose, ReadSettings, WriteSettings, output_format,
};
use crate::job::{JobSettings, Joining, PlanSettings};
use crate::mend::{MendSettings, SLIP_MM, Selection, SharedEdges};
use crate::options::{Direction, DxfVersion, Effort, Entities, Format, Machine, Method, Options, Polylines, Unit};
use crate::report::{InspectSettings, ReportSettings};

const PLASMA_LEAD_MM: f64 = 4.0;

pub struct Settings {
    pub read: ReadSettings,
    pub selection: Selection,
    pub mend: MendSettings,
    pub fit: DrawingFit,
    pub plan: PlanSettings,
    pub format: Format,
    pub write: WriteSettings,
    pub report: ReportSettings,
    pub inspect: InspectSettings,
}

impl Settings {
    pub fn for_conversion(input: &dyn InputFormat, options: &Options) -> Result<Self, Error> {
        options.validate()?;
        let (tolerance, cut_ready) = (options.tolerance_mm, options.makes_job());
        let format =
            options.format.or(options.dxf_version.map(|_| Format::Dxf)).or(input.as_output()).unwrap_or(Format::Dxf);
        let (output, is_same_format) = (output_format(format), input.as_output() == Some(format));
        let selection = Selection {
            wanted: options.layers.clone(),
            skipped: options.skip_layers.clone(),
            marked: options.mark.clone(),
            is_for_cutting: cut_ready,
            width: options.width_mm,
            dashes: options.dashes,
            tolerance,
        };
        let is_minimal = cut_ready || (format == Format::Dxf && options.dxf_version.is_some());
        let closes_loops = cut_ready || options.weld || options.drop_loops_mm.is_some();
        let asks_for_new_file = is_minimal
            || closes_loops
            || options.to_origin
            || options.output_units.is_some()
            || !selection.changes_nothing()
            || (format == Format::Svg && options.stroke_width_mm.is_some())
            || (options.explode && !output.explodes_in_place());
        let purpose = if is_same_format && !asks_for_new_file { Purpose::Edit } else { Purpose::Extract };
        let entities = match options.entities {
            Entities::Auto if cut_ready => Entities::Polylines,
            asked => asked,
        };
        let joining = match output.joins_chains(purpose, entities) {
            _ if closes_loops => Joining::Loops,
            true => Joining::Chains,
            false => Joining::Nothing,
        };
        let mend = mend_settings(options, joining);
        let is_plasma = options.machine == Some(Machine::LinuxcncPlasma);
        let fit = fit_settings(options, input.default_polylines());
        Ok(Self {
            read: read_settings(options, purpose),
            selection,
            mend,
            fit,
            plan: PlanSettings {
                tolerance,
                joining,
                shortest_loop: options.drop_loops_mm,
                job: cut_ready.then(|| JobSettings {
                    mend,
                    cuts_shared_edges_once: options.common_line,
                    direction: options.direction.unwrap_or(if is_plasma { Direction::Cw } else { Direction::Ccw }),
                    kerf: options.kerf_mm,
                    lead_in: options.lead_in_mm.or(is_plasma.then_some(PLASMA_LEAD_MM)).filter(|&length| length > 0.0),
                    is_for_machine: options.machine.is_some(),
                }),
                moves_to_origin: options.to_origin,
                bed: options.bed_mm,
                keeps_labels: !is_minimal,
            },
            format,
            write: WriteSettings {
                program: program_settings(options).filter(|_| format == Format::Gcode),
                entities,
                dxf_version: options.dxf_version.unwrap_or(DxfVersion::R2000),
                unit: options.output_units,
                stroke_width: options.stroke_width_mm,
                is_same_format,
                has_ellipses: options.method == Method::Wang,
                keeps_order: cut_ready,
            },
            report: ReportSettings {
                input_format: input.name(),
                tolerance,
                min_length: options.min_length_mm,
                max_radius: options.max_radius_mm,
                is_smoothed: fit.paths.polylines == Polylines::Smooth,
                refits: options.refit,
                is_job: cut_ready,
                fail_on: options.fail_on,
            },
            inspect: InspectSettings {
                tolerance,
                shortest: options.min_length_mm.unwrap_or(tolerance),
                is_unit_given: options.units.is_some() || options.width_mm.is_some(),
                ignored: options.ignore.clone(),
                fail_on: options.fail_on,
            },
        })
    }

    /// Reads what `options` ask for, and then changes no more than it takes to see the drawing as a cutter would.
    pub fn for_check(input: &dyn InputFormat, options: &Options) -> Result<Self, Error> {
        let asked = Self::for_conversion(input, options)?;
        let tolerance = options.tolerance_mm;
        let quickly = Options { tolerance_mm: tolerance, effort: Effort::Quick, ..Options::default() };
        Ok(Self {
            read: ReadSettings { purpose: Purpose::Extract, is_for_cutting: true, ..asked.read },
            selection: Selection { is_for_cutting: true, ..asked.selection },
            mend: MendSettings {
                tolerance,
                is_for_cutting: true,
                welds: false,
                dedupe: Some(SharedEdges::Keep),
                widest_gap: None,
                snaps_ends: false,
            },
            fit: fit_settings(&quickly, Polylines::Keep),
            plan: PlanSettings {
                joining: Joining::Loops,
                shortest_loop: None,
                job: None,
                bed: None,
                moves_to_origin: false,
                ..asked.plan
            },
            ..asked
        })
    }
}

fn read_settings(options: &Options, purpose: Purpose) -> ReadSettings {
    ReadSettings {
        purpose,
        tolerance: options.tolerance_mm,
        corner_angle: options.corner_angle,
        units: options.units,
        dpi: options.dpi,
        page: options.page,
        text: options.text,
        clips: options.clips,
        is_size_given: options.width_mm.is_some(),
        layers_from: options.layers_from,
        project: options.project,
        skip_invalid: options.skip_invalid,
        is_for_cutting: options.makes_job() || options.weld,
        explode: options.explode || options.makes_job(),
        separates_copies: options.side.is_some(),
    }
}

fn program_settings(options: &Options) -> Option<ProgramSettings> {
    let (machine, tolerance) = (options.machine?, options.tolerance_mm);
    let own_lines = [&options.gcode_start, &options.gcode_end, &options.gcode_on, &options.gcode_off];
    Some(ProgramSettings {
        machine,
        dialect: Dialect::of(machine, tolerance / options.output_units.map_or(1.0, Unit::mm))
            .with_lines(own_lines.map(Vec::as_slice)),
        // A torch only takes its S word as a signal to fire.
        cuts: Beam { feed: options.feed?, power: options.power.unwrap_or(1.0) },
        marks: options.mark_feed.zip(options.mark_power).map(|(feed, power)| Beam { feed, power }),
        passes: options.passes,
        pierce_delay: options.pierce_delay.unwrap_or(0.0),
        tolerance,
    })
}

/// What applies to checking the output of a conversion with these options.
pub fn for_reading_back(options: &Options) -> Options {
    let Options { tolerance_mm, min_length_mm, mark, ignore, .. } = options.clone();
    Options { tolerance_mm, min_length_mm, mark, ignore, ..Options::default() }
}

fn mend_settings(options: &Options, joining: Joining) -> MendSettings {
    let is_job = options.makes_job();
    // A job needs its parts whole until it has worked them out.
    let dedupe = if options.common_line && !is_job {
        Some(SharedEdges::CutOnce)
    } else {
        (options.dedupe || is_job).then_some(SharedEdges::Keep)
    };
    MendSettings {
        tolerance: options.tolerance_mm,
        is_for_cutting: is_job,
        welds: options.weld,
        dedupe,
        widest_gap: options.close_gaps_mm.or(is_job.then_some(SLIP_MM)),
        snaps_ends: joining != Joining::Nothing,
    }
}

/// `polylines` applies unless the options say otherwise.
pub fn fit_settings(options: &Options, polylines: Polylines) -> DrawingFit {
    let paths = FitSettings {
        tolerance: options.tolerance_mm,
        corner_angle: options.corner_angle.to_radians(),
        effort: options.effort,
        keep_end_tangents: options.keep_end_tangents,
        polylines: options.polylines.unwrap_or(polylines),
        refit: options.refit,
        method: options.method,
        joint: options.joint,
        limits: MachineLimits {
            min_length: options.min_length_mm.unwrap_or(options.tolerance_mm),
            max_radius: options.max_radius_mm.unwrap_or(f64::INFINITY),
        },
    };
    DrawingFit { paths, side: options.side, keeps_apart: options.method == Method::Fewest }
}
