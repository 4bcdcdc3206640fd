//! A job's DXF as it would be cut, measured without the library.

use arcwise::kurbo::{BezPath, Point, Shape};

use crate::measure::polylines;
use crate::support::{entity_segments, load};

pub struct Path {
    pub points: Vec<Point>,
    pub layer: String,
}

impl Path {
    pub fn is_closed(&self) -> bool {
        self.points[0].distance(self.points[self.points.len() - 1]) < 1e-6
    }

    /// With its ends joined.
    fn outline(&self) -> BezPath {
        let mut path = BezPath::new();
        path.move_to(self.points[0]);
        self.points[1..].iter().for_each(|&point| path.line_to(point));
        path.close_path();
        path
    }

    /// Counter-clockwise is positive.
    pub fn area(&self) -> f64 {
        self.outline().area()
    }

    pub fn surrounds(&self, point: Point) -> bool {
        self.outline().winding(point) != 0
    }

    /// A point of it that is no vertex.
    pub fn probe(&self) -> Point {
        let middle = (self.points.len() - 1) / 2;
        self.points[middle].lerp(self.points[middle + 1], 0.47)
    }
}

/// In the order of the file.
pub fn paths(text: &str) -> Vec<Path> {
    let path = |entity: &dxf::entities::Entity| Path {
        points: polylines(&entity_segments(&entity.specific), 1e-4).concat(),
        layer: entity.common.layer.clone(),
    };
    let mut paths: Vec<Path> = load(text).entities().map(path).collect();
    for path in &mut paths {
        path.points.dedup_by(|a, b| a.distance(*b) < 1e-9);
    }
    paths
}

/// Of each closed path, rounded; negative for one that runs clockwise, which a CIRCLE never does.
pub fn areas(text: &str) -> Vec<f64> {
    paths(text).iter().filter(|path| path.is_closed()).map(|path| path.area().round()).collect()
}

/// No closed path comes before a path that lies inside it.
#[track_caller]
pub fn assert_safe_order(paths: &[Path]) {
    for (index, outer) in paths.iter().enumerate().filter(|(_, path)| path.is_closed()) {
        let late = paths[index + 1..].iter().position(|inner| outer.surrounds(inner.probe()));
        assert_eq!(late, None, "path {index} frees a later one");
    }
}
