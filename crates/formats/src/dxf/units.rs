//! The units that a header can state.

/// The values of `$INSUNITS` and `$MEASUREMENT` for a unit of this length. The first is 0 if DXF has no such unit.
pub fn header_codes(mm_per_unit: f64) -> [i32; 2] {
    let (code, _, name) = UNITS.into_iter().find(|(_, mm, _)| *mm == mm_per_unit).unwrap_or_default();
    let is_imperial = matches!(name, "inches" | "feet" | "thou" | "yards");
    [code, i32::from(!is_imperial)]
}

/// The length in mm and the name of each value of `$INSUNITS`.
pub const UNITS: [(i32, f64, &str); 21] = [
    (1, 25.4, "inches"),
    (2, 304.8, "feet"),
    (3, 1_609_344.0, "miles"),
    (4, 1.0, "mm"),
    (5, 10.0, "cm"),
    (6, 1000.0, "metres"),
    (7, 1e6, "km"),
    (8, 25.4e-6, "microinches"),
    (9, 0.0254, "thou"),
    (10, 914.4, "yards"),
    (11, 1e-7, "ångströms"),
    (12, 1e-6, "nanometres"),
    (13, 1e-3, "micrometres"),
    (14, 100.0, "decimetres"),
    (15, 1e4, "decametres"),
    (16, 1e5, "hectometres"),
    (17, 1e12, "gigametres"),
    (21, 1_200_000.0 / 3937.0, "US survey feet"),
    (22, 100_000.0 / 3937.0, "US survey inches"),
    (23, 3_600_000.0 / 3937.0, "US survey yards"),
    (24, 6_336_000_000.0 / 3937.0, "US survey miles"),
];
