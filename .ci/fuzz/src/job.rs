//! Shapes on a coarse grid, where edges coincide, touch and cross, made into jobs with welding, kerf, tabs, bridges
//! and G-code.

#![no_main]

use std::fmt::Write;

use arcwise::{Entities, Error, Format, Machine, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, more_flags, scale, rest @ ..] = bytes else { return };
    let has = |bit: u8| u16::from_le_bytes([*flags, *more_flags]) & (1 << bit) != 0;
    let step = [0.004, 0.1, 1.0, 5.0][usize::from(scale % 4)];
    let angle = [0.0, 30.0, 17.3, 45.0][usize::from(scale / 4 % 4)];
    let mut body = String::new();
    for &[kind, numbers @ ..] in rest.as_chunks::<4>().0.iter().take(12) {
        let [[x, y], [a, b], [c, d]] = numbers.map(|byte| [byte % 16, byte / 16].map(|at| f64::from(at) * step));
        let data = match kind % 8 {
            0 => format!("M{x} {y}h{a}v{b}H{x}Z"),
            1 => format!("M{x} {y}a{a} {a} 0 0 0 {b} 0a{a} {a} 0 0 0 -{b} 0Z"),
            2 => format!("M{x} {y}L{a} {b}L{c} {d}Z"),
            3 => format!("M{x} {y}L{a} {b}"),
            4 => format!("M{x} {y}H{a}V{b}H{c}V{d}"),
            5 => format!("M{x} {y}Q{a} {b} {c} {d}"),
            6 => format!("M{x} {y}C{a} {b} {c} {d} {y} {x}Z"),
            _ => format!("M{x} {y}A{c} {c} 0 0 1 {a} {b}"),
        };
        let paint = [r#"fill="none" stroke="red""#, r#"fill="none" stroke="blue""#, "", r#"fill="white""#];
        let _ = write!(body, r#"<path {} d="{data}"/>"#, paint[usize::from(kind / 8 % 4)]);
    }
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="200mm" viewBox="-60 -30 200 200"><g transform="rotate({angle})">{body}</g></svg>"#
    );

    let mut options = Options::default();
    options.cut_ready = true;
    options.format = Some(Format::Dxf);
    options.weld = has(0);
    options.kerf_mm = has(1).then_some(if has(2) { 1.0 } else { 0.2 });
    options.common_line = !has(1) && has(2);
    options.close_gaps_mm = has(3).then_some(1.0);
    options.tolerance_mm = if has(4) { 0.2 } else { 0.01 };
    options.to_origin = has(5);
    options.polylines = (has(3) && has(4)).then_some(arcwise::Polylines::Restore);
    options.centre_lines_mm = (has(3) && has(5)).then_some(6.0);
    options.tabs_mm = has(8).then_some(0.5);
    options.bridges_mm = has(9).then_some(1.0);
    options.drop_specks_mm = has(10).then_some(1.0);
    options.denoise_mm = has(11).then_some(0.25);
    options.restore = has(12);
    options.min_web_mm = has(13).then_some(1.0);
    options.entities = if has(14) { Entities::Lines } else { Entities::Auto };
    options.width_mm = has(15).then_some(50.0);
    if has(6) {
        options.format = Some(Format::Gcode);
        options.machine = Some(if has(7) { Machine::LinuxcncPlasma } else { Machine::GrblLaser });
        options.feed = Some(600.0);
        options.overcut_mm = has(1).then_some(2.0);
        options.power = Some(800.0);
        options.ignore = vec![arcwise::FindingKind::Crossing, arcwise::FindingKind::OpenContour];
    }
    match arcwise::convert_bytes(svg.as_bytes(), &options) {
        Ok((output, report)) => {
            let bound = options.tolerance_mm + report.rounding_mm.unwrap_or(0.0);
            assert!(report.deviation_mm <= bound, "{} in {svg}", report.deviation_mm);
            let text = String::from_utf8_lossy(&output);
            assert!(!text.contains("NaN") && !text.contains("inf"), "{svg}");
        }
        Err(Error::CannotCut(_)) => {}
        // There may be nothing to scale.
        Err(Error::InvalidOption(_)) if options.width_mm.is_some() => {}
        Err(other) => panic!("{other} in {svg}"),
    }
});
