//! What shows when fills are painted one over another.
//!
//! Shapes of one layer and colour that overlap make one body. A shape hides the other colours below it, and white
//! that lies over a colour only erases. What is left of each body is its area.

use std::collections::{BTreeMap, HashMap, HashSet};

use arcwise_geom::{Area, Fault, Filled, Labels, Outline, Overlay, Sets};

use super::seams::{touching_distance, union_fineness};
use crate::{Drawing, Fill, Rgb};

/// Only so many shapes from the top are looked at in any one place, so that a deep pile costs no more than a flat
/// picture. One that lies deeper is hidden there.
const DEEPEST: usize = 16;

/// One filled element.
pub struct Shape {
    pub fill: Fill,
    /// Its loops, as indices of the drawing's contours.
    pub contours: Vec<usize>,
    pub group: u64,
    color: Rgb,
}

/// The fills that are painted over each other.
pub struct Picture {
    /// From the bottom up.
    pub shapes: Vec<Shape>,
    pub is_marks: bool,
    /// Whether strokes lie among the fills.
    has_strokes: bool,
}

/// What a shape turns out to be.
#[derive(Clone, Copy, PartialEq)]
pub enum ShapeUse {
    /// A part of the body whose lowest shape this is.
    Body(usize),
    Eraser,
    /// White on the white page, in a picture that is taken literally.
    Unseen,
}

/// What became of a loop.
#[derive(Clone, Copy, Default)]
pub struct LoopFate {
    /// Whether it meets no loop.
    pub is_alone: bool,
    /// Whether it is a lone loop of a letter, with that letter on both sides.
    pub is_within_letter: bool,
    /// Whether some of it bounds its own body.
    pub shows: bool,
    pub meets_an_outline: bool,
    /// For a loop that meets no outline, whether its own body lies round it, as against another colour.
    pub is_within_body: bool,
}

/// What is seen of a shape, not counting hairs.
#[derive(Clone, Copy, Default)]
pub struct Sight {
    /// Whether some of it has no other colour over it.
    pub is_seen: bool,
    /// Whether some of it has.
    pub is_overlaid: bool,
}

pub struct Painted {
    /// For each shape, its use and what is seen of it.
    pub uses: Vec<ShapeUse>,
    pub sights: Vec<Sight>,
    /// Each has its body as its label.
    pub outlines: Vec<Outline>,
    /// For each loop, numbered through all shapes in turn: its shape, its contour and its fate.
    pub shape_of: Vec<usize>,
    pub contour_of: Vec<usize>,
    pub fates: Vec<LoopFate>,
}

impl Picture {
    /// The drawing's marks are one picture and its cuts another. All fills have to be closed.
    pub fn all_of(drawing: &Drawing) -> Vec<Self> {
        let mut pictures: BTreeMap<(usize, bool), BTreeMap<u32, Shape>> = BTreeMap::new();
        let mut stroked = HashSet::new();
        for (index, contour) in drawing.contours.iter().enumerate().filter(|(_, contour)| !contour.is_dot()) {
            let key = (contour.space.index(), drawing.is_mark(contour));
            let Some(fill) = contour.fill else {
                stroked.insert(key);
                continue;
            };
            let color = drawing.styles[contour.style].color.rgb;
            let new = Shape { fill, contours: Vec::new(), group: contour.mending_group(), color };
            pictures.entry(key).or_default().entry(fill.shape).or_insert(new).contours.push(index);
        }
        let picture = |(key, shapes): ((usize, bool), BTreeMap<u32, Shape>)| Self {
            shapes: shapes.into_values().collect(),
            is_marks: key.1,
            has_strokes: stroked.contains(&key),
        };
        pictures.into_iter().map(picture).collect()
    }

    /// `covers` are the white shapes that hide a stroke. With `is_literal`, each layer and colour is one body.
    pub fn paint(
        &self,
        drawing: &Drawing,
        covers: &HashSet<u32>,
        is_literal: bool,
        tolerance: f64,
    ) -> Result<Painted, Fault> {
        let areas: Vec<Area> = self.shapes.iter().map(|shape| shape.area(drawing)).collect();
        let loops = self.shapes.iter().enumerate();
        let (shape_of, contour_of): (Vec<usize>, Vec<usize>) =
            loops.flat_map(|(index, shape)| shape.contours.iter().map(move |&contour| (index, contour))).unzip();
        Overlay::solve(&areas, union_fineness(tolerance), |overlay| {
            let mut piles = Piles::new(self, covers);
            // Shapes that only touch may overlap by a hair. Half, as the mean width of a corner is half its side.
            overlay.each_wide_face(touching_distance(tolerance) / 2.0, |filled| piles.note(filled));
            let uses = piles.uses(is_literal);
            let sights = piles.sights;
            let outlines = overlay.outlines(|filled| self.bodies_seen(filled, &uses, &sights))?;

            let fate = |(path, is_alone): (usize, bool)| {
                let is_letter = self.shapes[shape_of[path]].fill.is_text;
                LoopFate {
                    is_alone,
                    is_within_letter: is_alone && is_letter && overlay.is_solid_round(path),
                    ..LoopFate::default()
                }
            };
            let mut fates: Vec<LoopFate> = overlay.lone_loops().into_iter().enumerate().map(fate).collect();
            overlay.beside_each_loop(|path, filled| {
                let is_own = |&body: &usize| uses[shape_of[path]] == ShapeUse::Body(body);
                fates[path].is_within_body = self.bodies_seen(filled, &uses, &sights).iter().any(is_own);
            });
            for outline in &outlines {
                for &path in &outline.follows {
                    fates[path].shows |= uses[shape_of[path]] == ShapeUse::Body(outline.label);
                }
                for &path in &outline.meets {
                    fates[path].meets_an_outline = true;
                }
            }
            let shape_of = shape_of.clone();
            Ok(Painted { uses, sights, outlines, shape_of, contour_of: contour_of.clone(), fates })
        })
    }

    /// There are several where one colour is on several layers, and where neighbours overlap by a hair.
    fn bodies_seen(&self, filled: &Filled, uses: &[ShapeUse], sights: &[Sight]) -> Labels {
        let mut bodies = Labels::new();
        for (shape, is_under_another_color) in self.downward(filled) {
            if let ShapeUse::Body(body) = uses[shape]
                && !(is_under_another_color && sights[shape].is_overlaid)
                && !bodies.contains(&body)
            {
                bodies.push(body);
            }
        }
        bodies
    }

    /// The shapes at a place from the top down, each with whether another colour lies over it there.
    fn downward(&self, filled: &Filled) -> impl Iterator<Item = (usize, bool)> {
        let top = filled.last().map(|&shape| self.shapes[shape].color);
        filled.iter().rev().take(DEEPEST).scan(false, move |is_hidden, &shape| {
            *is_hidden |= Some(self.shapes[shape].color) != top;
            Some((shape, *is_hidden))
        })
    }
}

impl Shape {
    pub fn area<'a>(&self, drawing: &'a Drawing) -> Area<'a> {
        let loops = self.contours.iter().map(|&index| &drawing.contours[index].pieces[..]).collect();
        Area { loops, rule: self.fill.rule }
    }

    pub fn is_white(&self) -> bool {
        self.color == Rgb::WHITE
    }
}

/// What is learned from the shapes that lie over each other.
struct Piles<'a> {
    picture: &'a Picture,
    bodies: Sets,
    sights: Vec<Sight>,
    /// Whether a colour lies below a white shape.
    erases: Vec<bool>,
}

impl<'a> Piles<'a> {
    fn new(picture: &'a Picture, covers: &HashSet<u32>) -> Self {
        let count = picture.shapes.len();
        let erases = picture.shapes.iter().map(|shape| covers.contains(&shape.fill.shape)).collect();
        Self { picture, bodies: Sets::new(count), sights: vec![Sight::default(); count], erases }
    }

    fn note(&mut self, filled: &Filled) {
        let shapes = &self.picture.shapes;
        for (depth, (lower, is_under_another_color)) in self.picture.downward(filled).enumerate() {
            self.sights[lower].is_seen |= !is_under_another_color;
            self.sights[lower].is_overlaid |= is_under_another_color;
            for &upper in filled.iter().rev().take(depth) {
                self.erases[upper] |= shapes[upper].is_white() && !shapes[lower].is_white();
                if shapes[upper].group == shapes[lower].group {
                    self.bodies.unite(upper, lower);
                }
            }
        }
    }

    fn uses(&mut self, is_literal: bool) -> Vec<ShapeUse> {
        let shapes = &self.picture.shapes;
        // White shapes that overlap are one mask, even if only one of them reaches a colour.
        for shape in 0..shapes.len() {
            let body = self.bodies.root(shape);
            self.erases[body] |= self.erases[shape];
        }
        // White over nothing may be the part, or a hole in a stroked part. Among coloured fills alone it is the page.
        let is_white_unseen = is_literal && !self.picture.has_strokes && !shapes.iter().all(Shape::is_white);
        let mut lowest_of_group = HashMap::new();
        let shape_use = |(index, shape): (usize, &Shape)| match self.bodies.root(index) {
            body if self.erases[body] => ShapeUse::Eraser,
            _ if shape.is_white() && is_white_unseen => ShapeUse::Unseen,
            _ if is_literal => ShapeUse::Body(*lowest_of_group.entry(shape.group).or_insert(index)),
            body => ShapeUse::Body(body),
        };
        shapes.iter().enumerate().map(shape_use).collect()
    }
}
