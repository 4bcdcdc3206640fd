//! AutoCAD's colour index.

use arcwise_drawing::{Color, Rgb};

/// Index 7 is white on a screen and black on paper. Drawings are taken to be on paper.
pub const FOREGROUND: u8 = 7;

pub const BY_BLOCK: i32 = 0;
const BY_LAYER: i32 = 256;

/// Groups 62 and 420.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Paint {
    pub index: i32,
    pub true_color: Option<i32>,
}

impl Paint {
    pub const DEFAULT: Self = Self { index: BY_LAYER, true_color: None };

    pub fn is_by_layer(self) -> bool {
        self.true_color.is_none() && self.index == BY_LAYER
    }
}

pub fn indexed(index: u8) -> Color {
    let rgb = match index {
        1..=6 => return Color { index: Some(index), ..indexed(10 + 40 * (index - 1)) },
        0 | FOREGROUND => [0; 3],
        8 => [128; 3],
        9 => [192; 3],
        250.. => [[51, 91, 132, 173, 214, 255][usize::from(index - 250)]; 3],
        // 24 hues, each in five shades, each of those full and pale.
        _ => {
            let hue = f64::from(index / 10 - 1) / 4.0;
            let shade = usize::from(index % 10);
            let value = [255.0, 165.0, 127.0, 76.0, 38.0][shade / 2];
            let saturation = if shade % 2 == 0 { 1.0 } else { 0.5 };
            [5.0, 3.0, 1.0].map(|offset: f64| {
                let sector = (offset + hue) % 6.0;
                (value * (1.0 - saturation * sector.min(4.0 - sector).clamp(0.0, 1.0))) as u8
            })
        }
    };
    Color { rgb: Rgb(rgb), index: Some(index) }
}

/// The colour of group 420.
pub fn true_color(value: i32) -> Color {
    let [_, red, green, blue] = value.to_be_bytes();
    Rgb([red, green, blue]).into()
}

/// The values of groups 62 and 420. The second is needed only where no index is exact.
pub type Groups = (u8, Option<i32>);

pub fn groups(color: Color) -> Groups {
    let distance = |index: &u8| -> u32 {
        indexed(*index).rgb.0.iter().zip(color.rgb.0).map(|(&a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    let index = color.index.or_else(|| (1..=255).min_by_key(distance)).unwrap_or(FOREGROUND);
    let [red, green, blue] = color.rgb.0;
    (index, (distance(&index) > 0).then_some(i32::from_be_bytes([0, red, green, blue])))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_the_published_palette() {
        for (index, hex) in [(2, "#ffff00"), (5, "#0000ff"), (13, "#a55252"), (30, "#ff7f00"), (141, "#7fdfff")] {
            assert_eq!(indexed(index).rgb.to_string(), hex);
        }
        assert_eq!(groups(Rgb([255, 0, 0]).into()), (1, None));
        assert_eq!(groups(Rgb([250, 0, 0]).into()), (1, Some(0xfa0000)));
    }
}
