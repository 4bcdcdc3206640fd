//! Resolves the options, once, into what each stage needs.
//!
//! No stage sees `Options`. So what one option implies for another is decided only here, such as that a kerf needs a
//! job, and that a job needs a new file.

use arcwise_drawing::mend::{Joining, MendSettings, SharedEdges};
use arcwise_drawing::{Error, Rgb, Trouble};
use arcwise_fit::internal::{FitSettings, MachineLimits};
use arcwise_formats::{Dxf, InputFormat, OutputFormat, Purpose, ReadSettings, Svg, WriteSettings};
use arcwise_geom::Tolerances;
use arcwise_job::roles::{LayerChoice, RoleSettings, Sizing, Use, Word};
use arcwise_job::{JobColors, JobSettings, TabSettings};

use super::machine::{figures_in_inches, program_route, program_settings, route_settings};
use super::placing::PlaceSettings;
use crate::gcode::ProgramSettings;
use crate::options::{
    Dashes, DxfVersion, Effort, Entities, Format, Method, Options, OutputLayers, Polylines, Side, Text, Unit,
};
use crate::report::{InspectSettings, ReportSettings, Speech, Subject};

pub struct Settings {
    pub read: ReadSettings,
    pub roles: RoleSettings,
    pub mend: MendSettings,
    /// With the whole tolerance.
    pub fit: FitSettings,
    pub side: Option<Side>,
    /// Whether the user asks for outlines to be replaced, dropped or moved by more than the tolerance.
    pub replaces_outlines: bool,
    /// Present if a job is to have no arcs.
    pub lines_of_job: Option<FitSettings>,
    /// Present for a job, and for a check.
    pub job: Option<JobSettings>,
    pub placing: PlaceSettings,
    /// How each part is placed in a file of its own, if the job is split.
    pub part_placing: Option<PlaceSettings>,
    /// Whether the document has to be pruned before it is edited.
    pub prunes: bool,
    pub format: Format,
    pub write: WriteSettings,
    /// Present for G-code.
    pub program: Option<ProgramSettings>,
    pub report: ReportSettings,
    pub inspect: InspectSettings,
    /// What is doubtful in the options themselves.
    pub doubts: Vec<Trouble>,
    /// A remark on an option that this input has no use for.
    pub passed_over: Option<String>,
}

impl Settings {
    pub fn for_conversion(input: &dyn InputFormat, options: &Options) -> Result<Self, Error> {
        options.validate()?;
        let tolerance = options.tolerance_mm;
        let cut_ready = options.makes_job();
        let format =
            options.format.or(options.dxf_version.map(|_| Format::Dxf)).or(input.as_output()).unwrap_or(Format::Dxf);
        let is_same_format = input.as_output() == Some(format);
        let mut roles = role_settings(options, format)?;
        let purpose = purpose(options, format, is_same_format, &roles)?;
        if purpose == Purpose::Edit {
            roles.of = Use::Edit;
        }
        let entities = match options.entities {
            Entities::Auto | Entities::Lines if cut_ready => Entities::Polylines,
            Entities::Lines => Entities::Auto,
            asked => asked,
        };
        let joining = match output_format(format).is_none_or(|output| output.joins_chains(purpose, entities)) {
            _ if closes_loops(options) => Joining::Loops,
            true => Joining::Chains,
            false => Joining::Nothing,
        };
        let mend = mend_settings(options, joining);
        let asks_for_inches = options.output_units.or(options.units) == Some(Unit::In);
        let mut fit = fit_settings(options, Polylines::unless_given(options.restore, input.holds_samples()));
        let lines_of_job = (cut_ready && options.entities == Entities::Lines).then(|| lines_of_job(options));
        fit.lines_only = options.entities == Entities::Lines && !cut_ready;
        let placing = place_settings(options, format);
        Ok(Self {
            read: read_settings(options, purpose),
            prunes: options.keep_document && (roles.drops_any() || options.units.is_some()),
            roles,
            side: options.side,
            replaces_outlines: replaces_outlines(options) || fit.smooths(),
            mend,
            fit,
            lines_of_job,
            job: cut_ready.then(|| job_settings(options)),
            // Only the parts of a split job have to fit on the bed.
            placing: PlaceSettings { bed: placing.bed.filter(|_| !options.split), ..placing },
            part_placing: options.split.then_some(PlaceSettings { moves_to_origin: true, ..placing }),
            doubts: figures_in_inches(options),
            passed_over: (options.dpi.is_some() && input.as_output() != Some(Format::Svg))
                .then(|| format!("--dpi has no effect on {}, which has no px; --units sets its size", input.name())),
            format,
            program: program_settings(options).filter(|_| format == Format::Gcode),
            write: WriteSettings {
                entities,
                dxf_version: options.dxf_version.unwrap_or(DxfVersion::R2000),
                unit: options.output_units,
                stroke_width: options.stroke_width_mm,
                is_same_format,
                has_ellipses: options.method == Method::Wang,
                is_job: cut_ready,
                kerf: options.kerf_mm,
            },
            report: ReportSettings {
                input_format: input.name(),
                tolerance,
                min_length: options.min_length_mm,
                max_radius: options.max_radius_mm,
                is_smoothed: fit.smooths() || options.restore,
                refits: options.refit,
                speech: if asks_for_inches { Speech::Inches } else { Speech::Mm },
                fail_on: options.fail_on,
                names_flags: true,
            },
            inspect: InspectSettings {
                subject: Subject::Job,
                shortest: options.min_length_mm.unwrap_or(tolerance.min(Tolerances::new(tolerance).slip)),
                is_unit_given: options.units.is_some() || options.width_mm.is_some(),
                text: options.text,
                dedupes: options.dedupe || options.common_line,
                ignored: options.ignore.clone(),
                least_hole: options.min_hole_mm,
                least_web: options.min_web_mm,
            },
        })
    }

    /// Reads and cleans up what `options` ask for, and then changes no more than it takes to see the drawing as a
    /// cutter would.
    pub fn for_check(input: &dyn InputFormat, options: &Options, subject: Subject) -> Result<Self, Error> {
        let asked = Self::for_conversion(input, &Options { keep_document: false, split: false, ..options.clone() })?;
        let quickly = Options { tolerance_mm: options.tolerance_mm, effort: Effort::Quick, ..Options::default() };
        let as_job = Options { cut_ready: true, ..options.clone() };
        // Only a job cuts through the gaps that mending cannot close.
        let bridged = options.close_gaps_mm.filter(|_| subject == Subject::Input).unwrap_or(0.0);
        Ok(Self {
            read: ReadSettings { purpose: Purpose::Extract, is_for_cutting: true, is_judged: false, ..asked.read },
            roles: RoleSettings { of: Use::Cutting, ..asked.roles },
            side: None,
            mend: MendSettings { widest_gap: options.close_gaps_mm, ..mend_settings(&as_job, Joining::Loops) },
            fit: fit_settings(&quickly, Polylines::Keep),
            lines_of_job: None,
            job: Some(JobSettings {
                bridged: bridged.max(cut_by_kerf(options)),
                bridges_fine_tabs: false,
                route: None,
                ..job_settings(options)
            }),
            placing: PlaceSettings { moves_to_origin: false, bed: None, program: None, colors: None, ..asked.placing },
            inspect: InspectSettings { subject, ..asked.inspect },
            ..asked
        })
    }
}

/// None for G-code, which is written from a job's sheet and not from a drawing.
pub fn output_format(format: Format) -> Option<&'static dyn OutputFormat> {
    match format {
        Format::Dxf => Some(&Dxf),
        Format::Svg => Some(&Svg),
        _ => None,
    }
}

fn role_settings(options: &Options, format: Format) -> Result<RoleSettings, Error> {
    fn sourced<R>(word: Word<R>, options: &Options) -> Word<R> {
        Word { is_of_profile: options.profile_words.contains(&word.text), ..word }
    }
    let layers =
        |flag, texts: &[String]| texts.iter().map(|text| sourced(Word::for_layers(flag, text), options)).collect();
    let words = options.role_words().map(|(role, text)| Ok(sourced(Word::parse(role, text)?, options)));
    let operations = options.operations.iter().filter(|_| format == Format::Gcode);
    let of_operation = |text: &String| Ok(sourced(Word::parse("operation", text)?, options));
    Ok(RoleSettings {
        layers: LayerChoice {
            wanted: layers("layers", &options.layers),
            skipped: layers("skip-layers", &options.skip_layers),
        },
        sizing: Sizing {
            scale: options.scale,
            width: options.width_mm,
            largest_speck: options.drop_specks_mm,
            mirrors: options.mirror,
        },
        words: words.collect::<Result<_, Error>>()?,
        operations: operations.map(|own| own.list.iter().map(of_operation).collect()).collect::<Result<_, Error>>()?,
        guesses_marks: options.mark.as_ref().is_none_or(|words| !words.is_empty()),
        dashes_are_marks: options.dashes == Dashes::Keep,
        tolerances: Tolerances::new(options.tolerance_mm),
        of: if options.makes_job() { Use::Cutting } else { Use::Conversion },
        sketches: false,
    })
}

fn replaces_outlines(options: &Options) -> bool {
    let lengths = [options.centre_lines_mm, options.drop_loops_mm, options.drop_specks_mm, options.denoise_mm];
    options.weld || options.restore || options.dashes == Dashes::Cut || lengths.iter().any(Option::is_some)
}

/// A file is edited in place, unless an option needs a new one.
fn purpose(options: &Options, format: Format, is_same_format: bool, roles: &RoleSettings) -> Result<Purpose, Error> {
    let is_converted_unit = |unit: Unit| !options.keep_document || options.units != Some(unit);
    let reasons_for_new_file = [
        (!is_same_format, "another format"),
        (options.makes_job(), "a job"),
        (is_minimal(options, format), "--dxf-version"),
        (options.drop_specks_mm.is_some(), "--drop-specks"),
        (closes_loops(options), "--weld or --drop-loops"),
        (options.centre_lines_mm.is_some(), "--centre-lines"),
        (options.to_origin, "--to-origin"),
        (format == Format::Dxf && options.text == Text::Outline, "--text outline"),
        (format == Format::Svg && (options.picks_page || options.page > 1), "--page"),
        (options.output_units.is_some_and(is_converted_unit), "--output-units"),
        (roles.drops_any() && !options.keep_document, "a choice of layers"),
        (options.scale.is_some() || options.width_mm.is_some(), "--scale or --width"),
        (options.mirror, "--mirror"),
        (options.dashes == Dashes::Cut, "--dashes cut"),
        (format == Format::Svg && options.stroke_width_mm.is_some(), "--stroke-width"),
        (options.explode && !output_format(format).is_some_and(|output| output.explodes_in_place()), "--explode"),
    ];
    match reasons_for_new_file.into_iter().find(|&(applies, _)| applies) {
        None => Ok(Purpose::Edit),
        Some((_, reason)) if options.keep_document => {
            let cause = format!("--keep-document cannot go with {reason}, which needs a new file");
            Err(Error::InvalidOption(cause))
        }
        Some(_) => Ok(Purpose::Extract),
    }
}

/// Whether the file is to hold nothing but outlines.
fn is_minimal(options: &Options, format: Format) -> bool {
    options.makes_job() || (format == Format::Dxf && options.dxf_version.is_some())
}

fn closes_loops(options: &Options) -> bool {
    options.makes_job() || options.weld || options.drop_loops_mm.is_some() || options.drop_specks_mm.is_some()
}

fn place_settings(options: &Options, format: Format) -> PlaceSettings {
    let color = |asked: Option<[u8; 3]>| asked.map(Rgb);
    PlaceSettings {
        tolerance: options.tolerance_mm,
        moves_to_origin: options.to_origin,
        margin: options.margin_mm.unwrap_or(0.0),
        bed: options.bed_mm,
        keeps_labels: !is_minimal(options, format),
        colors: (format != Format::Gcode).then_some(JobColors {
            outlines: color(options.cut_color),
            holes: color(options.hole_color.or(options.cut_color)),
            marks: color(options.mark_color),
            has_layers_by_role: options.output_layers == OutputLayers::Roles,
        }),
        program: program_route(options).filter(|_| format == Format::Gcode),
    }
}

/// The widest gap that the beam closes by itself.
fn cut_by_kerf(options: &Options) -> f64 {
    options.kerf_mm.unwrap_or(0.0) * (1.0 - 1e-6)
}

fn job_settings(options: &Options) -> JobSettings {
    let tolerances = Tolerances::new(options.tolerance_mm);
    let route = route_settings(options);
    let tabs = |width: f64| TabSettings {
        width,
        count: options.tab_count as usize,
        below: options.tab_below_mm.unwrap_or(f64::INFINITY),
        kerf: options.kerf_mm.unwrap_or(0.0),
        has_leads: route.lead_in.is_some_and(|length| length > 0.0),
    };
    JobSettings {
        tolerances,
        tabs: options.tabs_mm.map(tabs),
        bridges: options.bridges_mm,
        bridged: options.close_gaps_mm.unwrap_or(tolerances.slip).max(cut_by_kerf(options)),
        bridges_fine_tabs: options.close_gaps_mm.is_none(),
        cuts_shared_edges_once: options.common_line,
        kerf: options.kerf_mm,
        route: Some(route),
    }
}

fn read_settings(options: &Options, purpose: Purpose) -> ReadSettings {
    ReadSettings {
        purpose,
        tolerance: options.tolerance_mm / options.scale.unwrap_or(1.0),
        // The turns of noisy points are no corners.
        corner_angle: if options.denoise_mm.is_some() { 180.0 } else { options.corner_angle },
        units: options.units,
        dpi: options.dpi,
        page: options.page,
        picks_page: options.picks_page || options.page > 1,
        text: options.text,
        clips: options.clips,
        is_size_given: options.width_mm.is_some(),
        layers_from: options.layers_from,
        project: options.project,
        skip_invalid: options.skip_invalid,
        is_for_cutting: options.makes_job() || options.weld,
        centre_lines: options.centre_lines_mm.map(|width| width / options.scale.unwrap_or(1.0)),
        explode: options.explode || options.makes_job(),
        separates_copies: options.side.is_some(),
        is_judged: options.fail_on.is_some() && !options.makes_job(),
    }
}

fn mend_settings(options: &Options, joining: Joining) -> MendSettings {
    let is_job = options.makes_job();
    // A job needs its parts whole until it has worked them out.
    let dedupe = if options.common_line && !is_job {
        Some(SharedEdges::CutOnce)
    } else {
        (options.dedupe || is_job).then_some(SharedEdges::Keep)
    };
    let tolerances = Tolerances::new(options.tolerance_mm);
    // A coarse tolerance does not make one line of a thin wall, unless the user says so.
    let is_asked = options.dedupe || !is_job;
    MendSettings {
        tolerances,
        is_for_cutting: is_job,
        welds: options.weld,
        centre_lines: options.centre_lines_mm,
        dedupe,
        duplicate_distance: if is_asked { tolerances.fit } else { tolerances.fit.min(tolerances.slip) },
        widest_gap: options.close_gaps_mm.or(is_job.then_some(tolerances.slip)),
        joining,
        shortest_loop: options.drop_loops_mm,
        largest_speck: options.drop_specks_mm,
    }
}

/// A job is worked out in arcs, which get a little of the tolerance. Its lines get the rest.
fn lines_of_job(options: &Options) -> FitSettings {
    const SHARE: f64 = 0.8;
    let plain = Options { tolerance_mm: SHARE * options.tolerance_mm, ..Options::default() };
    FitSettings { lines_only: true, ..fit_settings(&plain, Polylines::Keep) }
}

/// `polylines` applies unless the options say otherwise.
fn fit_settings(options: &Options, polylines: Polylines) -> FitSettings {
    FitSettings {
        tolerance: options.tolerance_mm,
        corner_angle: options.corner_angle.to_radians(),
        effort: options.effort,
        keep_end_tangents: options.keep_end_tangents,
        polylines: options.polylines.unwrap_or(polylines),
        lines_only: false,
        restores: options.restore,
        denoise: options.denoise_mm,
        export: None,
        refit: options.refit,
        method: options.method,
        joint: options.joint,
        limits: MachineLimits {
            min_length: options.min_length_mm.unwrap_or(options.tolerance_mm),
            max_radius: options.max_radius_mm.unwrap_or(f64::INFINITY),
        },
    }
}
