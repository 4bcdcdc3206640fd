//! One file for each distinct part.
//!
//! Each part is a job of its own, with its own kerf, order and lead-ins, as its neighbours on the sheet will be others.

use std::collections::{BTreeSet, HashMap};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use arcwise_drawing::{Drawing, DrawnContour, Error, Observation, Precision, StyleId, Trouble, counted};
use arcwise_geom::parallel;
use arcwise_geom::parallel::Grain;
use arcwise_job::{Cutout, Inventory, JobSettings, Made, Sheet};
use kurbo::Affine;

use super::output::Output;
use super::placing::{PlaceSettings, place};
use super::settings::Settings;
use super::stages::{Staged, job_of};
use crate::options::Format;

/// These depend on what lies beside a part, and on where it lies. So they are those of the files, not of the sheet.
fn is_found_anew(found: &Observation) -> bool {
    use Trouble::{BelowOrigin, BeyondReach, FewerTabs, Pierce, TooClose, TooNarrow};
    matches!(
        found.trouble,
        TooNarrow { .. } | TooClose { .. } | FewerTabs { .. } | Pierce { .. } | BelowOrigin | BeyondReach { .. }
    )
}

/// One distinct part of a split job.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartFile {
    /// Such as `plate-02-x4.dxf`: the input's name, the part's number in `part_list`, and how many are needed.
    pub name: PathBuf,
    /// The file.
    pub bytes: Vec<u8>,
}

/// In the order of the part list. Adds to the findings what is wrong in the files, and what none of them holds.
pub fn split(staged: &mut Staged, settings: &Settings, stem: &OsStr) -> Result<Vec<PartFile>, Error> {
    let Staged { drawing, sheet, inventory, precision, .. } = staged;
    let (Some(sheet), Some(job), Some(placing)) = (sheet, settings.job, settings.part_placing) else {
        return Ok(Vec::new());
    };
    if inventory.groups.is_empty() {
        return Err(Error::CannotCut("--split finds no part: nothing comes loose from the sheet".into()));
    }
    let author = Author { whole: drawing, job, placing, precision: *precision, settings };
    let write = |copies: &Vec<usize>| author.write(&inventory.cutout(sheet, copies[0]));
    // Collected first, so that the error is that of the same part on any number of threads.
    let written = parallel::map(Grain::Coarse, &inventory.groups, write);

    drawing.notes.found.retain(|found| !is_found_anew(found));
    let digits = inventory.groups.len().to_string().len().max(2);
    let mut files = Vec::new();
    for ((result, copies), number) in written.into_iter().zip(&inventory.groups).zip(1..) {
        let (bytes, findings) = result?;
        drawing.notes.found.extend(findings);
        let mut name = OsString::from(stem);
        name.push(format!("-{number:0digits$}-x{}.{}", copies.len(), settings.format.extension()));
        files.push(PartFile { name: name.into(), bytes });
    }
    tell_of_remainder(sheet, inventory, drawing, settings.program.is_some());
    Ok(files)
}

/// The files in `folder` that are named as parts of an input with this `stem`.
pub fn part_files_in(folder: &Path, stem: &OsStr, format: Format) -> Vec<PathBuf> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let start = format!("{}-", stem.to_string_lossy());
    let end = format!(".{}", format.extension());
    let is_part = |name: &str| {
        let numbers = name.strip_prefix(&start).and_then(|rest| rest.strip_suffix(&end)?.split_once("-x"));
        numbers.is_some_and(|(number, copies)| is_number(number) && is_number(copies))
    };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> =
        entries.filter(|entry| is_part(&entry.file_name().to_string_lossy())).map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

struct Author<'a> {
    whole: &'a Drawing,
    job: JobSettings,
    placing: PlaceSettings,
    precision: Precision,
    settings: &'a Settings,
}

impl Author<'_> {
    /// The file, and its findings at their places on the whole sheet.
    fn write(&self, part: &Cutout) -> Result<(Vec<u8>, Vec<Observation>), Error> {
        let mut drawing = self.drawing_of(part);
        let contours = std::mem::take(&mut drawing.contours);
        let Made { mut sheet, notes, .. } = job_of(contours, &drawing, &self.job, self.settings)?;
        drawing.notes = notes;
        let moved = place(&mut drawing, Some(&mut sheet), None, &self.placing)?;
        let output = Output::new(None, &mut drawing, Some(&mut sheet), self.precision, self.settings)?;
        let bytes = output.to_bytes(&sheet.plot(&drawing), self.precision);

        drawing.notes.move_places(Affine::translate(moved.unwrap_or_default().origin().to_vec2()));
        Ok((bytes, drawing.notes.found.into_iter().filter(is_found_anew).collect()))
    }

    /// With only the styles that the part uses, as a sheet may have as many as it has parts.
    fn drawing_of(&self, part: &Cutout) -> Drawing {
        let mut drawing = Drawing::new(self.whole.scale.clone());
        drawing.layers_are_groups = self.whole.layers_are_groups;
        let mut known: HashMap<StyleId, StyleId> = HashMap::new();
        let mut own =
            |id: StyleId| *known.entry(id).or_insert_with(|| drawing.styles.intern(self.whole.styles[id].clone()));
        let restyled =
            |path: DrawnContour| DrawnContour { style: own(path.style), mends_as: path.mends_as.map(&mut own), ..path };
        drawing.contours = part.paths().into_iter().map(restyled).collect();
        drawing
    }
}

/// Whatever the files do not hold as it was drawn.
fn tell_of_remainder(sheet: &Sheet, inventory: &Inventory, drawing: &mut Drawing, is_program: bool) {
    let Drawing { styles, notes, .. } = drawing;
    let remainder = &inventory.remainder;
    for (paths, trouble) in
        [(&remainder.strays, Trouble::OnNoPart), (&remainder.divided_fills, Trouble::FillOnSeveralParts)]
    {
        notes
            .found
            .extend(paths.iter().map(|path| trouble.clone().at(path.pieces[0].middle(), &styles[path.style].layer)));
    }
    notes.leave_out("path on no part", remainder.strays.len());
    // A program has counted them already.
    notes.leave_out("copy on another layer", if is_program { 0 } else { sheet.copies.len() });

    let layer_of = |&part: &usize| &styles[inventory.cutout(sheet, part).like.style].layer;
    let is_on_several = |copies: &&Vec<usize>| copies.iter().map(layer_of).collect::<BTreeSet<_>>().len() > 1;
    let mixed = inventory.groups.iter().filter(is_on_several).count();
    if mixed > 0 && !drawing.layers_are_groups {
        drawing.notes.take_as_usual(format!(
            "copies on different layers share one file, for {}; --layers splits each material by itself",
            counted(mixed, "part")
        ));
    }
}
