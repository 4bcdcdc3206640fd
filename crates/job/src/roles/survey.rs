//! A rough look at a drawing before it is mended: its figures, and which lie in which.
//!
//! Roles have to be known before mending, since a mark must not be painted or joined with a cut. So the survey cannot
//! wait for clean loops. It links contours across small gaps, and follows curves only roughly.

use std::sync::OnceLock;

use arcwise_drawing::mend::Chains;
use arcwise_drawing::{Drawing, DrawnContour, Rgb, Style};
use arcwise_geom::parallel::Grain;
use arcwise_geom::{Index, Piece, Region, Spot, Tolerances, each_cluster, innermost_above, parallel};
use kurbo::{Point, Rect};

use super::figure::Figure;

/// How closely curves are followed, in mm.
const ROUGHLY: f64 = 0.02;
/// Ends this many mm apart belong to one figure.
const GAP: f64 = 0.1;

pub struct Survey<'a> {
    pub drawing: &'a Drawing,
    pub figures: Vec<Figure>,
    /// The segments of all strokes, each with its figure.
    strokes: OnceLock<(Index, Vec<usize>)>,
}

impl<'a> Survey<'a> {
    pub fn new(drawing: &'a Drawing, tolerances: Tolerances) -> Self {
        let exact = Chains::unbranched(&drawing.contours, tolerances.meets, tolerances.meets);
        let rough = |index: usize| {
            let chain = exact.get(index);
            let pieces = chain.pieces(&drawing.contours);
            let mut arcs: Vec<Piece> =
                pieces.iter().flat_map(|piece| piece.spans(ROUGHLY)).map(|span| span.arc.into()).collect();
            arcs.retain(|arc| arc.length() > 0.0);
            if arcs.is_empty() {
                arcs.push(Piece::line(pieces[0].start(), pieces[0].start()));
            }
            let first = chain.first(&drawing.contours);
            DrawnContour { closed: chain.closed || first.fill.is_some(), ..first.with_pieces(arcs) }
        };
        // Gaps are bridged in a second step, as the short lines of a curve would all be near each other.
        let paths = parallel::map(Grain::Fine, 0..exact.count(), rough);
        let bridged = Chains::unbranched(&paths, GAP, GAP);
        let figure = |index: usize| {
            let chain = bridged.get(index);
            let members = chain.links.iter().flat_map(|link| exact.get(link.contour.index()).links);
            let arcs = chain.pieces(&paths).iter().flat_map(|piece| piece.segments(ROUGHLY)).collect();
            Figure::new(chain.first(&paths), members.map(|link| link.contour).collect(), arcs)
        };
        let mut figures = parallel::map(Grain::Fine, 0..bridged.count(), figure);
        let open = figures.iter().enumerate().filter(|(_, figure)| figure.region.is_none());
        let ends = open
            .flat_map(|(id, figure)| figure.ends().map(|point| Spot { point, group: figure.style.index() as u64, id }));
        each_cluster(&mut ends.collect::<Vec<_>>(), GAP, &mut |cluster| {
            if let [only] = cluster {
                figures[only.id].loose_ends += 1;
            }
        });
        Self { drawing, figures, strokes: OnceLock::new() }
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
        let probe = |&figure: &usize| (self.figures[figure].inner_point(), 1.01 * self.figures[figure].area());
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
            let Point { x, y } = self.figures[figure].inner_point();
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
