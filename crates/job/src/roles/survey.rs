//! A rough look at a drawing before it is mended: its figures, and which lie in which.
//!
//! Roles have to be known before mending, since a mark must not be painted or joined with a cut. So the survey cannot
//! wait for clean loops. It links contours across small gaps, and follows curves only roughly.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use arcwise_drawing::mend::Chains;
use arcwise_drawing::{Drawing, DrawnContour, Rgb, Stamp, Style, Styles, Wording};
use arcwise_geom::parallel::Grain;
use arcwise_geom::{ArcSeg, Index, Piece, Region, Spot, Tolerances, each_cluster, innermost_above, parallel};
use kurbo::{Point, Rect};

use super::figure::Figure;
use super::thresholds::{ALIKE, GAP, ROUGHLY};
use crate::parts::sheet_of;
use crate::sheet::SlitKind;

/// Each with its figure.
type Segments = (Index, Vec<(usize, ArcSeg)>);

pub struct Survey {
    pub styles: Styles,
    pub page: Option<Rect>,
    pub wording: Wording,
    pub stamp: Option<Stamp>,
    pub contour_count: usize,
    pub figures: Vec<Figure>,
    of_strokes: OnceLock<Segments>,
    of_fills: OnceLock<Segments>,
}

impl Survey {
    pub fn new(drawing: &Drawing, tolerances: Tolerances) -> Self {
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
        let ends = open.flat_map(|(id, figure)| figure.ends().map(|point| Spot { point, group: 0, id }));
        each_cluster(&mut ends.collect::<Vec<_>>(), GAP, &mut |cluster| {
            if let [only] = cluster {
                figures[only.id].loose_ends += 1;
            }
        });
        Self {
            styles: drawing.styles.clone(),
            page: drawing.page,
            wording: drawing.wording.clone(),
            stamp: drawing.stamp.clone(),
            contour_count: drawing.contours.len(),
            figures,
            of_strokes: OnceLock::new(),
            of_fills: OnceLock::new(),
        }
    }

    pub fn style(&self, figure: usize) -> &Style {
        &self.styles[self.figures[figure].style]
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
        let found = innermost_above(&self.probes(inner), &loops.iter().map(|&(_, region)| region).collect::<Vec<_>>());
        found.into_iter().map(|position| Some(loops[position?].0)).collect()
    }

    /// A point in each figure, and the area that another needs to go round it. That keeps out itself and its copies.
    fn probes(&self, figures: &[usize]) -> Vec<(Point, f64)> {
        let probe = |figure: &Figure| {
            (figure.inner_point(), if figure.is_closed() { figure.area() + ROUGHLY * figure.length } else { 0.0 })
        };
        figures.iter().map(|&figure| probe(&self.figures[figure])).collect()
    }

    /// For each of the `inner` figures, whether it lies within the `outer` ones: in a closed one, or in a part whose
    /// edges branch, have tabs or lack a side.
    pub fn enclosed(&self, inner: &[usize], outer: &[usize]) -> Vec<bool> {
        let mut enclosed: Vec<bool> = self.parents(inner, outer).iter().map(Option::is_some).collect();
        if enclosed.contains(&false) && outer.iter().any(|&figure| !self.figures[figure].is_closed()) {
            let outlines = self.outlines_of(outer);
            let around = innermost_above(&self.probes(inner), &outlines.iter().collect::<Vec<_>>());
            enclosed.iter_mut().zip(around).for_each(|(is_enclosed, around)| *is_enclosed |= around.is_some());
        }
        enclosed
    }

    /// What would come loose by the open ones of these figures, if all were cut.
    fn outlines_of(&self, figures: &[usize]) -> Vec<Region> {
        let mut styles = Styles::default();
        let style = styles.intern(Style::solid("", Rgb::BLACK.into()));
        let path = |figure: &Figure| {
            DrawnContour::new(figure.arcs.iter().map(|&arc| arc.into()).collect(), figure.is_closed(), style)
        };
        let strokes: Vec<usize> = figures.iter().copied().filter(|&figure| self.figures[figure].is_stroke()).collect();
        let paths = self.free_lines_and_neighbours(&strokes).into_iter().map(path).collect();
        let (sheet, _) = sheet_of(paths, &styles, Tolerances::new(ROUGHLY), GAP);
        let unfinished = sheet.slits.iter().filter(|slit| slit.kind == SlitKind::Unfinished);
        let unfinished: Vec<Region> = unfinished.map(|slit| Region::new([&slit.path.pieces[..]], ROUGHLY)).collect();
        sheet.boundaries.into_iter().map(|boundary| boundary.region).chain(unfinished).collect()
    }

    /// Those of `strokes` that may enclose more together than the closed ones do alone: the open ones that lie in no
    /// closed one, and whatever may touch them.
    fn free_lines_and_neighbours(&self, strokes: &[usize]) -> Vec<&Figure> {
        let open: Vec<usize> = strokes.iter().copied().filter(|&figure| !self.figures[figure].is_closed()).collect();
        let is_free = |&(&figure, around): &(&usize, Option<usize>)| {
            around.is_none_or(|around| !self.figures[around].bounds.contains_rect(self.figures[figure].bounds))
        };
        let free = open.iter().zip(self.parents(&open, strokes)).filter(is_free);
        let reaches = free.map(|(&figure, _)| self.figures[figure].bounds.inflate(GAP, GAP));
        let index = Index::new(reaches.collect::<Vec<_>>().into_iter());
        let strokes = strokes.iter().map(|&figure| &self.figures[figure]);
        strokes.filter(|figure| index.any_touching(figure.bounds, |_| true)).collect()
    }

    /// The figures of each colour. Shades that look alike are one.
    pub fn by_color(&self, figures: &[usize]) -> Vec<Vec<usize>> {
        let mut shades: BTreeMap<[u8; 3], Vec<usize>> = BTreeMap::new();
        figures.iter().for_each(|&figure| shades.entry(self.color(figure).0).or_default().push(figure));
        let mut colors: Vec<([u8; 3], Vec<usize>)> = Vec::new();
        for (shade, own) in shades {
            match colors.iter_mut().find(|(other, _)| other.iter().zip(shade).all(|(a, b)| a.abs_diff(b) <= ALIKE)) {
                Some((_, known)) => known.extend(own),
                None => colors.push((shade, own)),
            }
        }
        colors.iter_mut().for_each(|(_, own)| own.sort_unstable());
        colors.into_iter().map(|(_, own)| own).collect()
    }

    /// Whether a stroke for which `holds` is true has a segment whose box touches `area`.
    pub fn any_stroke_in(&self, area: Rect, holds: impl Fn(usize) -> bool) -> bool {
        let (index, segments) = self.stroke_segments();
        index.any_touching(area, |found| holds(segments[found].0))
    }

    /// Whether a stroke draws the same outline as a fill, which makes it that stroke's.
    pub fn is_stroked(&self, fill: usize) -> bool {
        self.any_stroke_in(self.figures[fill].bounds, |stroke| self.figures[stroke].coincides_with(&self.figures[fill]))
    }

    /// Whether a stroke for which `holds` is true comes within `reach` of a point.
    pub fn any_stroke_near(&self, point: Point, reach: f64, holds: impl Fn(usize) -> bool) -> bool {
        let (index, segments) = self.stroke_segments();
        index.any_touching(Rect::from_points(point, point).inflate(reach, reach), |found| {
            let (figure, arc) = segments[found];
            holds(figure) && arc.distance_to(point) <= reach
        })
    }

    /// The stroked figures within `reach`, some of them more than once.
    pub fn strokes_near(&self, point: Point, reach: f64) -> Vec<usize> {
        let (index, segments) = self.stroke_segments();
        let mut near = Vec::new();
        index.near(point, reach, |found| {
            let (figure, arc) = segments[found];
            near.extend((arc.distance_to(point) <= reach).then_some(figure));
        });
        near
    }

    fn stroke_segments(&self) -> &Segments {
        self.of_strokes.get_or_init(|| self.segments_where(Figure::is_stroke))
    }

    fn segments_where(&self, is_wanted: impl Fn(&Figure) -> bool) -> Segments {
        let wanted = self.figures.iter().enumerate().filter(|(_, figure)| is_wanted(figure));
        let all: Vec<_> = wanted.flat_map(|(index, figure)| figure.arcs.iter().map(move |&arc| (index, arc))).collect();
        (Index::new(all.iter().map(|(_, arc)| arc.bounds())), all)
    }

    /// The nearest figure within `reach` of a point.
    pub fn nearest(&self, point: Point, reach: f64) -> Option<usize> {
        let of_fills = self.of_fills.get_or_init(|| self.segments_where(|figure| !figure.is_stroke()));
        let mut best = None::<(f64, usize)>;
        for (index, segments) in [self.stroke_segments(), of_fills] {
            index.near(point, reach, |found| {
                let own = (segments[found].1.distance_to(point), segments[found].0);
                best = Some(own).filter(|own| own.0 <= reach && best.is_none_or(|best| *own < best)).or(best);
            });
        }
        best.map(|(_, figure)| figure)
    }
}
