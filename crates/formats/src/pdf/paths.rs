//! The operators that build a path.

use kurbo::{Affine, BezPath, PathEl, Point};

/// A path on the sheet, with the numbers exactly as the file has them.
#[derive(Default)]
pub struct PathBuilder {
    pub path: BezPath,
    start: Point,
    at: Option<Point>,
}

impl PathBuilder {
    /// Says whether it knew the operator with these operands.
    pub fn add(&mut self, operator: &[u8], numbers: &[f64], map: Affine) -> Result<bool, &'static str> {
        let point = |index: usize| map * Point::new(numbers[2 * index], numbers[2 * index + 1]);
        let at = self.at.ok_or("a path does not start with a move");
        match (operator, numbers) {
            (b"m", [_, _]) => self.move_to(point(0)),
            (b"l", [_, _]) => self.draw(at?, PathEl::LineTo(point(0))),
            (b"c", [_, _, _, _, _, _]) => self.draw(at?, PathEl::CurveTo(point(0), point(1), point(2))),
            (b"v", [_, _, _, _]) => self.draw(at?, PathEl::CurveTo(at?, point(0), point(1))),
            (b"y", [_, _, _, _]) => self.draw(at?, PathEl::CurveTo(point(0), point(1), point(1))),
            (b"h", []) => self.close(),
            (b"re", &[x, y, width, height]) => {
                self.move_to(point(0));
                for corner in [(x + width, y), (x + width, y + height), (x, y + height)] {
                    self.path.line_to(map * Point::from(corner));
                }
                self.close();
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn move_to(&mut self, point: Point) {
        self.path.move_to(point);
        self.start = point;
        self.at = Some(point);
    }

    fn draw(&mut self, at: Point, element: PathEl) {
        if self.path.elements().last() == Some(&PathEl::ClosePath) {
            self.move_to(at);
        }
        self.path.push(element);
        self.at = element.end_point();
    }

    pub fn close(&mut self) {
        if self.path.elements().last().is_some_and(|last| *last != PathEl::ClosePath) {
            self.path.close_path();
            self.at = Some(self.start);
        }
    }
}
