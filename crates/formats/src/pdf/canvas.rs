//! Collects what a page paints, within the limits.

use std::cell::OnceCell;
use std::rc::Rc;

use arcwise_drawing::{Error, Notes, Rgb, limits};
use arcwise_geom::FillRule;
use kurbo::{BezPath, Point, Shape};

use super::colors::ColorSpace;
use super::layers::Layer;
use super::state::{ClipPath, Ink, Kind, Painted, State};
use super::transcript::Transcript;
use crate::painted::dash_pattern;

pub const MOST_PIECES: usize = 2_000_000;
const MOST_CLIPS: usize = 256;

pub enum Fault {
    /// One operation makes no sense.
    Malformed(String),
    Fatal(Error),
}

impl From<&str> for Fault {
    fn from(cause: &str) -> Self {
        Self::Malformed(cause.into())
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

#[derive(Default)]
pub struct Canvas {
    pub painted: Vec<Painted>,
    pub notes: Notes,
    pub transcript: Transcript,
    pieces: usize,
}

impl Canvas {
    pub fn count_pieces(&mut self, count: usize) -> Result<(), Error> {
        self.pieces += count;
        if self.pieces > MOST_PIECES {
            Err(limits::exceeded("the number of pieces on the page", MOST_PIECES))
        } else {
            Ok(())
        }
    }

    /// `path` is on the sheet. One that is both filled and stroked is its stroke.
    pub fn paint(
        &mut self,
        path: BezPath,
        fill: Option<Kind>,
        is_stroked: bool,
        state: &State,
        layer: &Layer,
    ) -> Result<(), Fault> {
        refuse_huge(&path)?;
        let scale = state.map.determinant().abs().sqrt();
        let stroke = || {
            // Under a map that squashes, dashes stretch as the path does.
            let stretch = if state.dashes.0.is_empty() { scale } else { stretch_of(&path, state).unwrap_or(scale) };
            Kind::Stroke(state.line_width * scale, dash_pattern(&state.dashes.0, state.dashes.1, stretch).map(Box::new))
        };
        match fill {
            _ if is_stroked && state.stroke.shows() => self.add(stroke(), path, &state.stroke, state, layer),
            Some(kind) if state.fill.shows() => self.add(kind, path, &state.fill, state, layer),
            _ => self.notes.leave_out("unpainted", 1),
        }
        Ok(())
    }

    /// A shape with a gradient is written as a shading inside a clip. A shading that only the page clips has no shape.
    pub fn shade(&mut self, state: &State, layer: &Layer) -> Result<(), Fault> {
        let ink = Ink { space: ColorSpace::Device, color: Rgb::BLACK, opacity: state.fill.opacity };
        match state.clip.as_deref() {
            Some(ClipPath { path, rule, outer: Some(outer), .. }) => {
                self.count_pieces(path.elements().len())?;
                let state = State { fill: ink, clip: Some(outer.clone()), ..state.clone() };
                self.paint(path.clone(), Some(Kind::Fill(*rule)), false, &state, layer)
            }
            page => {
                self.count_pieces(1)?;
                let at = page.map_or(Point::ZERO, |page| page.path.control_box().center());
                self.add(Kind::Shading(at), BezPath::new(), &ink, state, layer);
                Ok(())
            }
        }
    }

    /// An image fills the unit square.
    pub fn add_image(&mut self, state: &State, layer: &Layer) -> Result<(), Fault> {
        self.count_pieces(1)?;
        let ink = Ink { space: ColorSpace::Device, color: Rgb::BLACK, opacity: state.fill.opacity };
        self.add(Kind::Image(state.map * Point::new(0.5, 0.5)), BezPath::new(), &ink, state, layer);
        Ok(())
    }

    pub fn add(&mut self, kind: Kind, path: BezPath, ink: &Ink, state: &State, layer: &Layer) {
        if layer.is_hidden || state.is_unseen {
            return self.notes.leave_out("hidden", 1);
        }
        self.painted.push(Painted { kind, path, ink: ink.clone(), layer: layer.clone(), clip: state.clip.clone() });
    }
}

/// `path` is on the sheet.
pub fn clip(state: &mut State, path: BezPath, rule: FillRule) -> Result<(), Fault> {
    refuse_huge(&path)?;
    // The page's own edge does not count.
    let depth = state.clip.as_ref().map_or(0, |outer| outer.depth + 1);
    if depth > MOST_CLIPS {
        return Err(limits::exceeded("the nesting of clip paths", MOST_CLIPS).into());
    }
    state.clip = Some(Rc::new(ClipPath { path, rule, outer: state.clip.take(), depth, clip: OnceCell::new() }));
    Ok(())
}

/// The length of a path on the sheet, over that in the user's units.
fn stretch_of(path: &BezPath, state: &State) -> Option<f64> {
    const ACCURACY: f64 = 1e-3;
    let drawn = Some(state.map.inverse() * path).filter(|drawn| refuse_huge(drawn).is_ok())?;
    Some(path.perimeter(ACCURACY) / drawn.perimeter(ACCURACY)).filter(|stretch| stretch.is_finite() && *stretch > 0.0)
}

fn refuse_huge(path: &BezPath) -> Result<(), Fault> {
    let bounds = path.control_box();
    if path.is_finite()
        && [bounds.x0, bounds.y0, bounds.x1, bounds.y1].iter().all(|side| side.abs() <= limits::MAGNITUDE)
    {
        return Ok(());
    }
    Err(Fault::Malformed(format!("a coordinate is past the limit of {:e} mm", limits::MAGNITUDE)))
}
