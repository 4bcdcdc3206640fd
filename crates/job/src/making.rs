//! The steps from a drawing to its job, and their settings.

use arcwise_drawing::{Drawing, Error, Notes, Trouble};
use arcwise_geom::{Tolerances, reverse_path};

use crate::direction::Direction;
use crate::gaps::TOO_FINE_TO_HOLD;
use crate::hold::{TabSettings, add_bridges, add_tabs};
use crate::leads::LeadSettings;
use crate::machine::program_slack;
use crate::parts::sheet_of;
use crate::sheet::{Cut, CutKind, Path, Sheet};
use crate::tracing::Tidied;
use crate::{common_line, crossings, faults, kerf, leads, machine, order};

#[derive(Clone, Copy, Debug)]
pub struct JobSettings {
    pub tolerances: Tolerances,
    /// A gap in a boundary up to this wide is cut through.
    pub bridged: f64,
    /// Whether a wider one is too, if it is too narrow to hold a part.
    pub bridges_fine_tabs: bool,
    pub cuts_shared_edges_once: bool,
    pub kerf: Option<f64>,
    pub tabs: Option<TabSettings>,
    /// The width of the bridges to islands.
    pub bridges: Option<f64>,
    /// None for a check, which needs no order.
    pub route: Option<RouteSettings>,
}

#[derive(Clone, Copy, Debug)]
pub struct RouteSettings {
    pub direction: Direction,
    /// None if no cut gets one, and 0 if only small holes do.
    pub lead_in: Option<f64>,
    /// Smaller holes are pierced at their centre, and cut slowly.
    pub hole_size: f64,
    /// Whether the segments have to suit a controller.
    pub is_for_machine: bool,
}

impl JobSettings {
    /// How much of the tolerance the job needs after the fit.
    pub fn reserve(&self) -> f64 {
        let tolerance = self.tolerances.fit;
        let for_kerf = self.kerf.map_or(0.0, |_| kerf::KERF_SHARE * tolerance);
        for_kerf + if self.route.is_some_and(|route| route.is_for_machine) { program_slack(tolerance) } else { 0.0 }
    }
}

pub struct Made {
    pub sheet: Sheet,
    pub tidied: Tidied,
    pub notes: Notes,
}

/// `contours` are those that were taken from the `drawing`.
///
/// All but the faults of the kerf and the lead-ins are found in the sheet as drawn, so no output can change them.
pub fn make_job(contours: Vec<Path>, drawing: &Drawing, settings: &JobSettings) -> Result<Made, Error> {
    let tolerances = settings.tolerances;
    let styles = &drawing.styles;
    let mut notes = Notes::default();
    notes.found.extend(crossings::crossings(&contours, styles, drawing.layers_are_groups, tolerances));
    let bridged = if settings.bridges_fine_tabs { settings.bridged.max(TOO_FINE_TO_HOLD) } else { settings.bridged };
    let (mut sheet, mut tidied) = sheet_of(contours, styles, tolerances, bridged);
    for (gap, style) in tidied.fine_tabs.iter().filter(|(gap, _)| gap.width() > settings.bridged) {
        notes.found.push(Trouble::FineTab { width: gap.width() }.at(gap.line.midpoint(), &styles[*style].layer));
    }
    match settings.bridges {
        Some(width) => sheet = add_bridges(sheet, width, styles, tolerances, &mut notes),
        None => notes.found.extend(faults::falling_islands(&sheet, styles)),
    }
    notes.found.extend(faults::faults(&sheet, styles));

    let mut cuts = cuts_as_drawn(&sheet);
    if settings.cuts_shared_edges_once {
        cuts = common_line::cut_once(cuts, tolerances, &mut tidied);
    } else {
        let shared = common_line::shared_edges(&cuts, styles, tolerances, settings.kerf.is_some());
        tidied.shared_edges_kept = shared.len();
        notes.found.extend(shared);
        notes.found.extend(faults::copies(&sheet, styles, settings.kerf.is_some()));
    }
    if let Some(kerf) = settings.kerf {
        cuts = kerf::compensate(&sheet, cuts, kerf, tolerances, styles, &mut notes)?;
        let first = drawing.stamp.as_ref().and_then(|stamp| stamp.kerf);
        notes.found.extend(first.map(|first| Trouble::SecondKerf { first }.in_file()));
    }
    if let Some(tabs) = settings.tabs {
        notes.found.extend(add_tabs(&mut sheet, &mut cuts, tabs, styles, tolerances));
    }
    if let Some(route) = settings.route {
        if route.direction == Direction::Cw {
            cuts.iter_mut().filter(|cut| !cut.is_mark()).for_each(|cut| reverse_path(&mut cut.path.pieces));
        }
        cuts = order::order(cuts, tolerances);
        for cut in cuts.iter_mut().filter(|cut| cut.path.closed) {
            let hole = cut.boundary().map(|id| &sheet.boundaries[id]).filter(|boundary| boundary.is_hole);
            cut.is_small_hole = hole.is_some_and(|hole| hole.region.bounds.size().max_side() < route.hole_size);
        }
        if let Some(length) = route.lead_in {
            let leads = LeadSettings { length, direction: route.direction, kerf: settings.kerf };
            notes.found.extend(leads::add_leads(&mut cuts, &sheet, leads, styles, tolerances));
        }
        if route.is_for_machine {
            machine::straighten(&mut cuts, tolerances.fit);
        }
    }
    sheet.cuts = cuts;
    sheet.assert_sound();
    Ok(Made { sheet, tidied, notes })
}

fn cuts_as_drawn(sheet: &Sheet) -> Vec<Cut> {
    let mut cuts: Vec<Cut> = sheet.marks.iter().map(|path| Cut::new(path.clone(), CutKind::Mark)).collect();
    for (id, boundary) in sheet.boundaries.iter().enumerate() {
        cuts.extend(boundary.paths().map(|path| Cut::new(path.clone(), CutKind::Boundary(id))));
    }
    cuts.extend(sheet.slits.iter().map(|slit| Cut::new(slit.path.clone(), CutKind::Slit(slit.kind))));
    cuts.extend(sheet.copies.iter().map(|path| Cut::new(path.clone(), CutKind::Copy)));
    cuts
}
