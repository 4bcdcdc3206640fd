//! The drawing that every stage works on.

use std::borrow::{Borrow, Cow};
use std::collections::HashMap;

use arcwise_geom::parallel::Grain;
use arcwise_geom::{Piece, parallel};
use kurbo::{Affine, Rect, Vec2};

use crate::contour::{DrawnContour, Visibility};
use crate::error::Error;
use crate::label::{Label, Unread, Wording};
use crate::notes::Notes;
use crate::sketch::Sketch;
use crate::space::{Placement, Space, SpaceId};
use crate::stamp::Stamp;
use crate::style::{Rgb, Style, StyleId, Styles};
use crate::units::Scale;

pub struct Drawing {
    pub contours: Vec<DrawnContour>,
    /// What has the role of being left out. A preview shows it faintly.
    pub skipped: Vec<DrawnContour>,
    /// Empty, unless the roles were asked to keep it.
    pub sketch: Sketch,
    pub styles: Styles,
    /// The first is the sheet.
    pub spaces: Vec<Space>,
    pub labels: Vec<Label>,
    pub unread: Vec<Unread>,
    pub wording: Wording,
    /// Whether its layers are mere groups, which say nothing of how their contents are to be worked.
    pub layers_are_groups: bool,
    /// For each style, the first entity that could not be read. It is an error unless its layer is left out.
    pub broken: Vec<(StyleId, Error)>,
    /// How far clipping may have moved an outline.
    pub spent: f64,
    /// The page, in a format that has one.
    pub page: Option<Rect>,
    pub scale: Scale,
    /// From the coordinates of the user's words for places to where the drawing is now.
    pub from_places: Affine,
    /// Present if the file is a job that arcwise wrote.
    pub stamp: Option<Stamp>,
    pub notes: Notes,
}

impl Drawing {
    pub fn new(scale: Scale) -> Self {
        Self {
            contours: Vec::new(),
            skipped: Vec::new(),
            sketch: Sketch::default(),
            styles: Styles::default(),
            spaces: vec![Space::sheet()],
            labels: Vec::new(),
            unread: Vec::new(),
            wording: Wording::default(),
            layers_are_groups: false,
            broken: Vec::new(),
            spent: 0.0,
            page: None,
            scale,
            from_places: Affine::IDENTITY,
            stamp: None,
            notes: Notes::default(),
        }
    }

    /// Black paths on layer 0. One that ends where it starts is closed.
    pub fn of_paths(paths: impl IntoIterator<Item = Vec<Piece>>, scale: Scale) -> Self {
        let mut drawing = Self::new(scale);
        let style = drawing.styles.intern(Style::solid("0", Rgb::BLACK.into()));
        for pieces in paths {
            let contour = DrawnContour::new(pieces, false, style);
            let closed = !contour.is_dot() && contour.ends().is_some_and(|[start, end]| start == end);
            drawing.contours.push(DrawnContour { closed, ..contour });
        }
        drawing
    }

    /// The same drawing, as it was read. The errors of its broken entities stay with this one.
    pub fn twin(&self) -> Self {
        Self {
            contours: self.contours.clone(),
            styles: self.styles.clone(),
            spaces: self.spaces.clone(),
            labels: self.labels.clone(),
            unread: self.unread.clone(),
            wording: self.wording.clone(),
            layers_are_groups: self.layers_are_groups,
            spent: self.spent,
            page: self.page,
            notes: self.notes.clone(),
            ..Self::new(self.scale.clone())
        }
    }

    /// A drawing of all that is seen, with every copy on the sheet.
    pub fn outlines_only(&self) -> Self {
        let drawn = self.contours.iter().filter(|contour| !contour.is_removed());
        let on_sheet = |contour: &DrawnContour, pieces: Cow<[Piece]>| DrawnContour {
            space: SpaceId::SHEET,
            class: contour.style.index() as u64,
            visibility: Visibility::Shown,
            lock: None,
            ..contour.with_pieces(pieces.into_owned())
        };
        let contours = drawn.flat_map(|contour| self.placed(contour).map(move |pieces| on_sheet(contour, pieces)));
        Self {
            contours: contours.collect(),
            styles: self.styles.clone(),
            layers_are_groups: self.layers_are_groups,
            page: self.page,
            ..Self::new(self.scale.clone())
        }
    }

    /// Lets contours be mended together that only a group keeps apart. Call it once the marks are known.
    pub fn look_through_groups(&mut self) {
        if !self.layers_are_groups {
            return;
        }
        let mut firsts = HashMap::new();
        for contour in &mut self.contours {
            let style = &self.styles[contour.style];
            let first = *firsts.entry((style.color, &style.dashes, style.is_mark())).or_insert(contour.style);
            contour.mends_as = Some(first);
            contour.class = first.index() as u64;
        }
    }

    /// Takes contours out of the list, for a drawing that will not be written back into its document.
    pub fn drop_contours(&mut self, indices: impl IntoIterator<Item = usize>) {
        indices.into_iter().for_each(|index| self.contours[index].remove());
        self.contours.retain(|contour| !contour.is_removed());
    }

    /// A number for a filled shape that none has yet, nor any after it.
    pub fn unused_shape(&self) -> u32 {
        self.contours.iter().filter_map(|contour| Some(contour.fill?.shape + 1)).max().unwrap_or(0)
    }

    pub fn layer_of(&self, contour: &DrawnContour) -> &str {
        &self.styles[contour.style].layer
    }

    pub fn is_mark(&self, contour: &DrawnContour) -> bool {
        self.styles[contour.style].is_mark()
    }

    pub fn space_of(&self, contour: &DrawnContour) -> &Space {
        &self.spaces[contour.space]
    }

    /// The maps from the contour's space to the sheet, one for each time that it is seen there.
    pub fn placements(&self, contour: &DrawnContour) -> impl Iterator<Item = Affine> {
        let visibility = contour.visibility;
        let is_seen = move |placement: &&Placement| match visibility {
            Visibility::Shown => true,
            Visibility::Hidden => false,
            Visibility::AsPlaced => placement.is_layer_shown,
        };
        self.space_of(contour).placements.iter().filter(is_seen).map(|placement| placement.map)
    }

    /// The contour's pieces on the sheet, once for each time that it is seen.
    pub fn placed<'a>(&self, contour: &'a DrawnContour) -> impl Iterator<Item = Cow<'a, [Piece]>> {
        self.placements(contour).map(|map| {
            if map == Affine::IDENTITY {
                return Cow::Borrowed(&contour.pieces[..]);
            }
            let mut pieces = Vec::with_capacity(contour.pieces.len());
            contour.pieces.iter().for_each(|piece| piece.push_transformed(map, &mut pieces));
            Cow::Owned(pieces)
        })
    }

    /// Moves everything so that the bottom left corner of `bounds` is at the origin, and makes that box the page.
    pub fn move_to_origin(&mut self, bounds: Option<Rect>) {
        self.transform(Affine::translate(bounds.map_or(Vec2::ZERO, |bounds| -bounds.origin().to_vec2())));
        self.page = bounds.map(|bounds| bounds.size().to_rect()).filter(|page| !page.is_zero_area());
    }

    /// Scales everything about the origin.
    pub fn scale_by(&mut self, factor: f64) {
        self.transform(Affine::scale(factor));
        for contour in &mut self.contours {
            contour.stroke_width *= factor as f32;
        }
        self.styles.change_all(|_, style| {
            if let Some(dashes) = &mut style.dashes {
                dashes.scale(factor);
            }
        });
        self.spent *= factor;
    }

    /// Turns everything over from left to right, within the box of the outlines. The page stays.
    pub fn mirror(&mut self) {
        let axis = self.bounds().map_or(0.0, |bounds| bounds.center().x);
        let page = self.page;
        self.transform(Affine::new([-1.0, 0.0, 0.0, 1.0, 2.0 * axis, 0.0]));
        self.page = page;
    }

    /// For a drawing that lies all on the sheet, and a `map` that keeps the axes.
    fn transform(&mut self, map: Affine) {
        for contour in self.contours.iter_mut().chain(&mut self.skipped) {
            for piece in std::mem::take(&mut contour.pieces) {
                piece.push_transformed(map, &mut contour.pieces);
            }
        }
        for label in &mut self.labels {
            label.map = map * label.map;
        }
        for unread in &mut self.unread {
            unread.at = map * unread.at;
        }
        self.from_places = map * self.from_places;
        self.notes.move_places(map);
        self.page = self.page.map(|page| map.transform_rect_bbox(page));
    }

    /// The box around everything that is seen.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds_of(&self.contours)
    }

    pub fn bounds_of<C: Borrow<DrawnContour> + Sync>(&self, contours: &[C]) -> Option<Rect> {
        /// The same on any number of threads, as a curve's box depends on the one that it is added to.
        const BATCH: usize = 4096;
        // With the starts in the box first, few curves have to be searched for their extremes.
        let starts = contours
            .iter()
            .map(C::borrow)
            .flat_map(|contour| self.placements(contour).filter_map(|map| Some(map * contour.pieces.first()?.start())));
        let rough = starts.map(|start| Rect::from_points(start, start)).reduce(|a, b| a.union(b))?;
        let of_batch = |contours: &[C]| {
            let paths = contours.iter().flat_map(|contour| self.placed(contour.borrow()));
            paths.fold(rough, |bounds, pieces| {
                pieces.iter().fold(bounds, |bounds, piece| piece.include_in(Some(bounds)))
            })
        };
        parallel::map(Grain::Coarse, contours.chunks(BATCH), of_batch).into_iter().reduce(|a, b| a.union(b))
    }
}
