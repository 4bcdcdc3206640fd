//! One pass over a path: it is cut into runs first, and fitted once it is known which of those have copies.

use arcwise_geom::parallel::Grain;
use arcwise_geom::stop::checkpoint;
use arcwise_geom::{Piece, parallel};

use super::fitted::{Fitted, Undersize};
use super::methods::{Found, fit_samples, search, where_it_saves};
use super::path::Path;
use super::run::{Run, Shape};
use super::runs::{Classified, Portion, Treatment, portions, run_of, simplify};
use super::settings::FitSettings;
use super::spline::{Spline, Step};
use crate::choices::Method;

/// A path with fewer pieces is not worth sharing between threads.
const PARALLEL_PIECES: usize = 16;
/// A circle that is smaller than drawn by this share of the tolerance gets a warning.
const NOTICEABLE: f64 = 0.1;

/// A path that has been cut into runs.
pub struct Draft<'a> {
    classified: Classified<'a>,
    tasks: Vec<Task>,
    /// With what is left of the tolerance.
    settings: FitSettings,
    /// What simplifying has moved all of the path by, on top of each piece's own error.
    pub spent: f64,
}

struct Task {
    portion: Portion,
    /// None for a portion that stays as it is.
    work: Option<Box<Work>>,
}

struct Work {
    run: Run,
    /// For each curve of the run, the index of its piece.
    owners: Vec<usize>,
    /// What was found for the run together with its copies.
    found: Option<Found>,
}

impl<'a> Draft<'a> {
    pub fn new(path: Path<'a>, settings: &FitSettings) -> Self {
        let (pieces, spent) = simplify(path, settings);
        let settings = FitSettings { tolerance: settings.tolerance - spent, ..*settings };
        let classified = Classified::new(pieces, path, &settings);
        let task = |portion: Portion| {
            let run = run_of(&classified, &portion, path, &settings);
            Task { portion, work: run.map(|(run, owners)| Box::new(Work { run, owners, found: None })) }
        };
        let tasks = portions(&classified, path, &settings).into_iter().map(task).collect();
        Self { classified, tasks, settings, spent }
    }

    /// The runs that can share arcs with their copies, each with its settings and the place for those arcs.
    /// The published methods keep to their own joints, and samples are not bounded along the run's own track.
    pub fn sharing_runs(&mut self) -> impl Iterator<Item = ((&Run, &FitSettings), &mut Option<Found>)> {
        let settings = &self.settings;
        let works = self.tasks.iter_mut().filter_map(|task| task.work.as_deref_mut());
        works
            .filter(|work| {
                settings.method == Method::Fewest && !settings.lines_only && work.run.shape != Shape::Samples
            })
            .map(move |Work { run, found, .. }| ((&*run, settings), found))
    }

    pub fn fit(mut self) -> Fitted {
        let tasks = std::mem::take(&mut self.tasks);
        let fit_one = |task: Task| self.fit_portion(task);
        let parts = if self.classified.len() < PARALLEL_PIECES {
            tasks.into_iter().map(fit_one).collect()
        } else {
            parallel::map(Grain::Coarse, tasks, fit_one)
        };
        Fitted::joined(parts).with_first_source_first()
    }

    fn fit_portion(&self, Task { portion, work }: Task) -> Fitted {
        checkpoint();
        let Some(work) = work else { return self.as_drawn(&portion) };
        let Work { run, owners, found } = *work;
        let mut fitted = Fitted::default();
        let spline = if run.shape == Shape::Samples {
            let (spline, to_polygon) = fit_samples(&run, &self.settings);
            fitted.deviation.to_polygon = to_polygon + run.spent;
            Some(spline)
        } else if run.shape == Shape::Facets {
            let drawn = |edge: usize| {
                let ends_line = owners.get(edge + 1) != Some(&owners[edge]);
                ends_line.then(|| self.classified.piece(owners[edge]).shape.clone().into_owned())
            };
            let arcs = found.unwrap_or_else(|| search(&run, &self.settings)).into_spline();
            let spline = arcs.map(|arcs| where_it_saves(arcs, &run, drawn));
            fitted.remarks.undersize = spline.as_ref().and_then(|spline| undersize(spline, &run));
            spline
        } else if self.classified.treatment(portion.first) == Treatment::Chopped {
            let settings = FitSettings { method: Method::Fewest, ..self.settings };
            let arcs = found.unwrap_or_else(|| search(&run, &settings)).into_spline();
            let drawn_cost = self.cost(self.as_drawn(&portion).pieces.iter());
            arcs.filter(|arcs| self.cost(arcs.steps().iter().map(|step| &step.piece)) < drawn_cost)
        } else {
            found.unwrap_or_else(|| search(&run, &self.settings)).into_spline()
        };
        let Some(spline) = spline else { return self.as_drawn(&portion) };
        fitted.reserve(spline.len());
        for (from, step) in spline.into_steps() {
            let middle = ((from + step.to) / 2.0) as usize;
            let curve = if run.closed { middle % owners.len() } else { middle.min(owners.len() - 1) };
            let owner = self.classified.piece(owners[curve]);
            let is_as_drawn = step.error == 0.0 && step.piece == *owner.shape;
            fitted.push(step.piece, owner.source, if is_as_drawn { owner.error } else { step.error + run.spent });
        }
        fitted
    }

    fn as_drawn(&self, portion: &Portion) -> Fitted {
        let mut fitted = Fitted::default();
        fitted.reserve(portion.count);
        for piece in (portion.first..portion.first + portion.count).map(|index| self.classified.piece(index)) {
            fitted.push(piece.shape.clone().into_owned(), piece.source, piece.error);
        }
        fitted
    }

    /// A piece that is too short for the machine counts twice.
    fn cost<'p>(&self, pieces: impl Iterator<Item = &'p Piece>) -> usize {
        pieces.map(|piece| if piece.length() < self.settings.limits.min_length { 2 } else { 1 }).sum()
    }
}

fn undersize(spline: &Spline, polygon: &Run) -> Option<Undersize> {
    let [Step { piece: Piece::Circle(circle), .. }] = spline.steps() else { return None };
    let vertices = &polygon.vertices()[1..];
    let drawn = vertices.iter().map(|vertex| vertex.distance(circle.center)).sum::<f64>() / vertices.len() as f64;
    let by = 2.0 * (drawn - circle.radius);
    (by > NOTICEABLE * polygon.band.limit()).then_some(Undersize { center: circle.center, by })
}
