//! What hides outlines: a WIPEOUT, and the SPATIAL_FILTER that clips an insert.

use std::collections::HashMap;

use kurbo::{Affine, Point};

use super::common::{Common, Numbers};
use super::frame::Frame;
use super::record::Record;
use super::structure::Structure;
use crate::dxf::tags::{Fault, File};

/// From a filter, through the dictionary of filters and the insert's own dictionary, to the insert.
const OWNERS: usize = 3;

/// The corners of a polygon in the groups `code` and `code + 10`. Two are those of a rectangle.
fn corners(file: File, record: &Record, code: i32) -> Result<Vec<Point>, Fault> {
    let all = |code: i32| file.tags(record.span()).filter(move |tag| tag.code == code).map(|tag| tag.number());
    let points =
        all(code).zip(all(code + 10)).map(|(x, y)| Ok(Point::new(x?, y?))).collect::<Result<Vec<_>, Fault>>()?;
    Ok(match points[..] {
        [a, b] => vec![a, Point::new(b.x, a.y), b, Point::new(a.x, b.y)],
        _ => points,
    })
}

/// Its corners in its surroundings, which `frame` takes to the sheet.
pub fn wipeout(file: File, record: &Record, frame: &Frame) -> Result<Vec<Point>, Fault> {
    let mut numbers = Numbers::new();
    Common::read(file, record, |tag| numbers.take(tag))?;
    // As in an image, the corners are in pixels from the middle of the top left one.
    let pixels = Affine::new([1.0, 0.0, 0.0, -1.0, 0.5, numbers.or(23, 1.0) - 0.5]);
    let map = frame.after(&Frame::plane(numbers.point(10), numbers.point(11), numbers.point(12))).projected() * pixels;
    Ok(corners(file, record, 14)?.into_iter().map(|corner| map * corner).collect())
}

/// For the handle of each clipped insert, the corners of its clip in the coordinates of its block.
pub fn block_clips(file: File, structure: &Structure) -> Result<HashMap<u64, Vec<Point>>, Fault> {
    let is_on =
        |filter: &&Record| file.tags(filter.span()).any(|tag| tag.code == 71 && tag.integer().is_ok_and(|on| on != 0));
    let filters: Vec<&Record> =
        structure.objects.iter().filter(|own| own.name(file) == "SPATIAL_FILTER").filter(is_on).collect();
    let handle = |record: &Record, code: i32| file.tags(record.span()).filter(|tag| tag.code == code).last()?.handle();
    let owned = structure.objects.iter().filter(|_| !filters.is_empty());
    let owners: HashMap<u64, u64> = owned.filter_map(|own| Some((handle(own, 5)?, handle(own, 330)?))).collect();
    let mut clips = HashMap::new();
    for filter in filters {
        let insert = (0..OWNERS).fold(handle(filter, 5), |own, _| owners.get(&own?).copied());
        let numbers = file.tags(filter.span()).filter(|tag| tag.code == 40).map(|tag| tag.number());
        let numbers = numbers.collect::<Result<Vec<f64>, Fault>>()?;
        // The first of its two matrices undoes the insert as it stood when it was clipped. A distance may come before.
        let to_block =
            numbers.last_chunk::<24>().map_or(Affine::IDENTITY, |m| Affine::new([m[0], m[4], m[1], m[5], m[3], m[7]]));
        let corners = corners(file, filter, 10)?.into_iter().map(|corner| to_block * corner).collect();
        clips.extend(insert.map(|insert| (insert, corners)));
    }
    Ok(clips)
}
