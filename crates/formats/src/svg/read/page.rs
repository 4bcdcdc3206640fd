//! The physical size of the page.

use arcwise_drawing::{Notes, Reading, Scale};
use kurbo::{Affine, Size};
use svgtypes::LengthUnit;

use super::makers::Resolution;
use super::ruler::{Axis, CSS_DPI, DEFAULT_FONT_SIZE, Ruler, fit_view_box, length, view_box};
use crate::interface::ReadSettings;
use crate::svg::css::Properties;
use crate::svg::xml::attribute;

pub struct Page {
    /// From the root's user units to mm, y up, with the page's bottom left corner at the origin.
    pub map: Affine,
    /// In mm; zero where the file gives none.
    pub size: Size,
    pub ruler: Ruler,
    pub scale: Scale,
}

impl Page {
    pub fn new(element: &Properties, settings: &ReadSettings, notes: &mut Notes) -> Result<Self, String> {
        let root = element.node;
        let Resolution { dpi, why, other, is_doubtful } = Resolution::of(root, settings.dpi);
        let view_box = view_box(root)?;
        // Pages on the web stretch a picture with `width: 100%`, which says nothing of its size.
        let side = |name: &str| {
            let drawn = attribute(root, name).and_then(|text| text.trim().parse::<svgtypes::Length>().ok());
            length(element, name).map(|side| side.filter(|side| side.unit != LengthUnit::Percent).or(drawn).or(side))
        };
        let sides = [side("width")?, side("height")?];
        let is_physical = sides.iter().flatten().any(|side| {
            matches!(side.unit, LengthUnit::In | LengthUnit::Cm | LengthUnit::Mm | LengthUnit::Pt | LengthUnit::Pc)
        });
        let px = Ruler { viewport: Size::ZERO, font_size: DEFAULT_FONT_SIZE, dpi };
        let in_px = sides.map(|side| {
            side.filter(|side| side.unit != LengthUnit::Percent && side.number > 0.0)
                .map(|side| px.resolve(side, Axis::X))
        });
        let size = match (in_px, view_box) {
            ([Some(width), Some(height)], _) => Size::new(width, height),
            ([Some(width), None], Some(view_box)) => view_box.size() * (width / view_box.width()),
            ([None, Some(height)], Some(view_box)) => view_box.size() * (height / view_box.height()),
            ([None, None], Some(view_box)) => view_box.size(),
            ([width, height], None) => Size::new(width.unwrap_or(0.0), height.unwrap_or(0.0)),
        };
        let viewport = view_box.map_or(size, |view_box| view_box.size());
        let (size, scale) = match settings.units {
            Some(unit) => (viewport * unit.mm(), Scale::given(unit)),
            None if is_physical && view_box.is_some() => {
                (size * (25.4 / dpi), Scale::known(1.0, "from the page's size and viewBox"))
            }
            None => {
                let is_percent = sides.iter().flatten().any(|side| side.unit == LengthUnit::Percent);
                if is_percent && settings.dpi.is_none() && !settings.is_size_given {
                    notes.remark(format!("the page's size is in percent, so its viewBox is taken as px at {dpi} dpi; check the size, or give --dpi"));
                }
                let scale = Scale::known(25.4 / dpi, format!("px at {dpi} dpi, {why}"));
                (size * (25.4 / dpi), Scale { other: other.map(Reading::Dpi), is_doubtful, ..scale })
            }
        };
        let to_mm = view_box.map_or(Affine::scale(scale.mm_per_unit), |view_box| fit_view_box(root, view_box, size));
        let ruler = Ruler { viewport, dpi: if view_box.is_some() { CSS_DPI } else { dpi }, ..px };
        // The root's own transform acts on the page, in px.
        let page = Ruler { viewport: size * (dpi / 25.4), ..px };
        let mut map = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, size.height]);
        let transform = page.transform(element, || Ok(page.viewport.to_rect()))?;
        if transform != Affine::IDENTITY {
            map *= Affine::scale(25.4 / dpi) * transform * Affine::scale(dpi / 25.4);
        }
        let scale = Scale { mm_per_number: to_mm.determinant().abs().sqrt(), ..scale };
        Ok(Self { map: map * to_mm, size, ruler, scale })
    }
}
