//! A rough look at a drawing before it is mended: its figures, and which lie in which.

use std::sync::OnceLock;

use kurbo::{Point, Rect};
use rayon::prelude::*;

use crate::drawing::{ContourId, Drawing, Fill, Rgb, Style, StyleId};
use crate::geometry::{ArcSeg, Index, Region, Tolerances, innermost_above};
use crate::mend::Chains;

/// How closely curves are followed, in mm.
pub const ROUGHLY: f64 = 0.02;
/// A path whose ends are apart by no more than this share of its length goes round something.
const NEARLY_CLOSED: f64 = 0.05;

/// One outline or line as a person sees it: contours of one style, end to end.
pub struct Figure {
    pub members: Vec<ContourId>,
    pub style: StyleId,
    pub fill: Option<Fill>,
    pub stroke_width: f64,
    pub arcs: Vec<ArcSeg>,
    pub bounds: Rect,
    pub length: f64,
    /// What it encloses, if it is closed or nearly so.
    pub region: Option<Region>,
}

impl Figure {
    /// A point on it that is no vertex.
    pub fn point(&self) -> Point {
        self.arcs[self.arcs.len() / 2].midpoint()
    }

    pub fn size(&self) -> f64 {
        self.bounds.size().max_side()
    }

    pub fn area(&self) -> f64 {
        self.region.as_ref().map_or(0.0, |region| region.area.abs())
    }

    pub fn is_stroke(&self) -> bool {
        self.fill.is_none()
    }

    pub fn is_text(&self) -> bool {
        self.fill.is_some_and(|fill| fill.is_text)
    }

    /// Upright, with sharp corners.
    pub fn is_rectangle(&self) -> bool {
        let around = 2.0 * (self.bounds.width() + self.bounds.height());
        self.area() > 0.999 * self.bounds.area() && (self.length - around).abs() < 0.5 && self.arcs.len() <= 8
    }

    /// Or a polygon that stands for one. No other shape encloses as much for its length.
    pub fn is_circle(&self) -> bool {
        4.0 * std::f64::consts::PI * self.area() > 0.97 * self.length.powi(2)
    }

    pub fn is_straight(&self) -> bool {
        self.arcs[0].start.distance(self.arcs[self.arcs.len() - 1].end) > 0.999 * self.length
    }

    /// Whether both have the same box, as a fill and its own stroke do.
    pub fn coincides_with(&self, other: &Self) -> bool {
        let [own, other] = [self.bounds, other.bounds];
        own.inflate(0.1, 0.1).contains_rect(other) && other.inflate(0.1, 0.1).contains_rect(own)
    }
}

pub struct Survey<'a> {
    pub drawing: &'a Drawing,
    pub figures: Vec<Figure>,
    /// The segments of all strokes, each with its figure.
    strokes: OnceLock<(Index, Vec<usize>)>,
}

impl<'a> Survey<'a> {
    pub fn new(drawing: &'a Drawing, tolerances: Tolerances) -> Self {
        let chains = Chains::unbranched(drawing, tolerances);
        let figure = |index: usize| {
            let chain = chains.get(index);
            let first = chain.first(&drawing.contours);
            let pieces = chain.pieces(&drawing.contours);
            let spans = pieces.iter().flat_map(|piece| piece.spans(ROUGHLY));
            let mut arcs: Vec<ArcSeg> = spans.map(|span| span.arc).filter(|arc| arc.start != arc.end).collect();
            if arcs.is_empty() {
                arcs.push(ArcSeg::line(pieces[0].start(), pieces[0].start()));
            }
            let length: f64 = arcs.iter().map(ArcSeg::length).sum();
            let gap = arcs[0].start.distance(arcs[arcs.len() - 1].end);
            let is_closed = length > 0.0 && (first.fill.is_some() || gap <= NEARLY_CLOSED * length);
            Figure {
                members: chain.links.iter().map(|link| link.contour).collect(),
                style: first.style,
                fill: first.fill,
                stroke_width: first.stroke_width.into(),
                bounds: arcs.iter().map(ArcSeg::bounds).reduce(|a, b| a.union(b)).unwrap_or_default(),
                length,
                region: is_closed.then(|| Region::of_arcs([arcs.iter().copied()])),
                arcs,
            }
        };
        Self { drawing, figures: (0..chains.len()).into_par_iter().map(figure).collect(), strokes: OnceLock::new() }
    }

    pub fn style(&self, figure: usize) -> &'a Style {
        &self.drawing.styles[self.figures[figure].style]
    }

    pub fn color(&self, figure: usize) -> Rgb {
        self.style(figure).color.rgb
    }

    pub fn bounds_of(&self, figures: &[usize]) -> Rect {
        figures.iter().map(|&figure| self.figures[figure].bounds).reduce(|a, b| a.union(b)).unwrap_or_default()
    }

    /// For each of the `inner` figures, the smallest of the `outer` ones that goes round it.
    pub fn parents(&self, inner: &[usize], outer: &[usize]) -> Vec<Option<usize>> {
        let loops: Vec<(usize, &Region)> =
            outer.iter().filter_map(|&figure| Some((figure, self.figures[figure].region.as_ref()?))).collect();
        // A little larger, so that no figure goes round itself or its copy.
        let probe = |&figure: &usize| (self.figures[figure].point(), 1.01 * self.figures[figure].area());
        let probes: Vec<(Point, f64)> = inner.iter().map(probe).collect();
        let found = innermost_above(&probes, &loops.iter().map(|&(_, region)| region).collect::<Vec<_>>());
        found.into_iter().map(|position| Some(loops[position?].0)).collect()
    }

    /// For each of the `inner` figures, whether it lies within the strokes among the `outer` ones: in a closed one, or
    /// with some on all four sides, as in a part whose edges branch.
    pub fn enclosed(&self, inner: &[usize], outer: &[usize]) -> Vec<bool> {
        let mut is_outer = vec![false; self.figures.len()];
        outer.iter().for_each(|&figure| is_outer[figure] = true);
        let is_open = |figure: usize| self.figures[figure].region.is_none();
        let has_open = outer.iter().any(|&figure| is_open(figure));
        let all = self.bounds_of(outer);
        let is_hemmed_in = |figure: usize| {
            let Point { x, y } = self.figures[figure].point();
            let rays = [
                Rect::new(all.x0, y, x, y),
                Rect::new(x, y, all.x1, y),
                Rect::new(x, all.y0, x, y),
                Rect::new(x, y, x, all.y1),
            ];
            let (index, owners) = self.strokes();
            let meets = |ray: Rect, is_wanted: &dyn Fn(usize) -> bool| {
                index.any_touching(ray, |segment| {
                    owners[segment] != figure && is_outer[owners[segment]] && is_wanted(owners[segment])
                })
            };
            all.contains(Point { x, y })
                && rays.iter().all(|&ray| meets(ray, &|_| true))
                && rays.iter().any(|&ray| meets(ray, &is_open))
        };
        let parents = inner.iter().zip(self.parents(inner, outer));
        parents.map(|(&figure, parent)| parent.is_some() || (has_open && is_hemmed_in(figure))).collect()
    }

    /// Whether a stroke for which `holds` is true has a segment whose box touches `area`.
    pub fn any_stroke_in(&self, area: Rect, holds: impl Fn(usize) -> bool) -> bool {
        let (index, owners) = self.strokes();
        index.any_touching(area, |segment| holds(owners[segment]))
    }

    fn strokes(&self) -> &(Index, Vec<usize>) {
        self.strokes.get_or_init(|| {
            let strokes = self.figures.iter().enumerate().filter(|(_, figure)| figure.is_stroke());
            let (boxes, owners): (Vec<Rect>, Vec<usize>) =
                strokes.flat_map(|(index, figure)| figure.arcs.iter().map(move |arc| (arc.bounds(), index))).unzip();
            (Index::new(boxes.into_iter()), owners)
        })
    }

    pub fn nearest(&self, point: Point) -> Option<usize> {
        let distance =
            |figure: &Figure| figure.arcs.iter().map(|arc| arc.distance_to(point)).fold(f64::INFINITY, f64::min);
        self.figures.iter().map(distance).enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }
}
