//! Programs are read back as a controller would, and compared with the job.

use std::collections::HashMap;
use std::f64::consts::TAU;

use arcwise::kurbo::{Point, Vec2};
use arcwise::{Error, Format, Machine, Options, Report, Segment, Unit};

use crate::cleanup::square_polyline;
use crate::jobs::on;
use crate::measure::{hausdorff, length, point_on, polylines, signed_distance, turn_between};
use crate::support::*;
use crate::table::paths;

/// The moves from one pierce to the next switching off.
#[derive(Default)]
struct Burn {
    moves: Vec<Segment>,
    power: f64,
    feed: f64,
    dwell: f64,
}

fn arc(start: Point, end: Point, center: Point, sign: f64) -> Segment {
    let (from, to) = (start - center, end - center);
    let sweep = (sign * from.cross(to).atan2(from.dot(to))).rem_euclid(TAU);
    assert!(
        (from.hypot() - to.hypot()).abs() < 1e-3 && from.hypot() > 0.00127 && (5e-7..0.7 * TAU).contains(&sweep),
        "{start} {end}"
    );
    Segment::Arc { start, end, bulge: sign * (sweep / 4.0).tan() }
}

/// Fails on what GRBL or LinuxCNC would refuse, and on a beam that is on when it should not be.
fn run(program: &str) -> Vec<Burn> {
    let (mut burns, mut at, mut scale, mut is_on) = (Vec::<Burn>::new(), Point::ZERO, f64::NAN, None);
    for line in program.lines() {
        assert!(line.is_ascii() && line.len() < 80 && !line.contains(['!', '?', '~', '%', ';']), "{line}");
        if let Some(comment) = line.strip_prefix('(') {
            assert_eq!(comment.find(['(', ')']), Some(comment.len() - 1));
            continue;
        }
        let values: HashMap<&str, f64> = line.split(' ').map(|word| (&word[..1], word[1..].parse().unwrap())).collect();
        let has = |code: &str| line.split(' ').any(|word| word == code);
        if has("G20") || has("G21") {
            scale = if has("G20") { 25.4 } else { 1.0 };
        }
        if (has("M3") || has("M4")) && is_on.replace(true) == Some(false) {
            burns.push(Burn { power: values["S"], ..Burn::default() });
        } else if has("M5") {
            is_on = Some(false);
        } else if has("G4") {
            burns.last_mut().unwrap().dwell = values["P"];
        }
        let Some(x) = values.get("X") else { continue };
        let end = Point::new(x * scale, values["Y"] * scale);
        assert_eq!(is_on, Some(!has("G0")), "{line}");
        if let (false, Some(burn)) = (has("G0"), burns.last_mut()) {
            burn.feed = values.get("F").map_or(burn.feed, |feed| feed * scale);
            assert!(burn.feed > 0.0);
            burn.moves.push(match values.get("I") {
                Some(i) => arc(at, end, at + Vec2::new(*i, values["J"]) * scale, if has("G3") { 1.0 } else { -1.0 }),
                None => Segment::Line { start: at, end },
            });
        }
        at = end;
    }
    assert_eq!(is_on, Some(false));
    burns
}

fn all_moves(program: &str) -> Vec<Segment> {
    run(program).into_iter().flat_map(|burn| burn.moves).collect()
}

fn attempt(
    input: impl AsRef<[u8]>,
    machine: Machine,
    change: impl FnOnce(&mut Options),
) -> Result<(String, Report), Error> {
    let options = options(|options| {
        (options.format, options.machine, options.feed, options.power) =
            (Some(Format::Gcode), Some(machine), Some(600.0), Some(800.0));
        change(options);
    });
    arcwise::convert_bytes(input.as_ref(), &options).map(|(bytes, report)| (String::from_utf8(bytes).unwrap(), report))
}

fn laser(entities: &str, change: impl FnOnce(&mut Options)) -> (String, Report) {
    attempt(dxf("", entities), Machine::GrblLaser, change).unwrap()
}

fn with_everything(options: &mut Options) {
    use arcwise::FindingKind::*;
    (options.mark_feed, options.mark_power) = (Some(900.0), Some(200.0));
    options.ignore = vec![OpenContour, Duplicate, Crossing, Empty, TooNarrow, TooClose];
}

#[test]
fn a_program_holds_the_segments_of_its_dxf_in_mm_and_in_inches() {
    let awkward = [(0.00001, 9.0), (0.0003, 900.0), (1.0, 0.002), (0.4, 0.0001), (30.0, 2.0), (-1.0, 7.0)];
    let arcs = awkward.iter().zip(1..).map(|((bulge, chord), row)| {
        format!(" 0 LWPOLYLINE 8 0 90 3 70 0 10 -5 20 {0} 10 0 20 {0} 42 {bulge} 10 {chord} 20 {0} ", 50 * row)
    });
    let awkward = dxf("", &(arcs.collect::<String>() + &circle("0", (3.0, 3.0), 0.001))).into_bytes();
    for input in [fixture_bytes("bracket.svg"), fixture_bytes("cam.dxf"), awkward] {
        for unit in [Unit::Mm, Unit::In] {
            let written = |format: Format, unit: Unit| {
                attempt(&input, Machine::GrblLaser, |options| {
                    with_everything(options);
                    (options.format, options.output_units, options.kerf_mm) = (Some(format), Some(unit), Some(0.2));
                })
                .unwrap()
            };
            let ((program, report), (drawing, twin)) = (written(Format::Gcode, unit), written(Format::Dxf, Unit::Mm));
            assert!(
                hausdorff(&polylines(&all_moves(&program), 1e-4), &polylines(&dxf_segments(&drawing), 1e-4)) < 5e-4
            );
            assert!(report.segments == twin.segments && report.deviation_mm <= 0.01);
        }
    }
}

#[test]
fn passes_delays_and_marks_have_their_own_settings_and_add_up_to_the_time() {
    let entities =
        square_polyline(0.0, 0.0, 50.0) + &line((5.0, 5.0), (25.0, 5.0)) + &on("ETCH", &line((5.0, 9.0), (35.0, 9.0)));
    let (program, report) = laser(&entities, |options| {
        with_everything(options);
        (options.passes, options.pierce_delay) = (2, Some(0.5));
    });
    let summary = |burn: &Burn| [burn.moves.iter().map(length).sum(), burn.power, burn.feed, burn.dwell];
    let slit = [20.0, 800.0, 600.0, 0.5];
    assert_eq!(
        run(&program).iter().map(summary).collect::<Vec<_>>(),
        [[30.0, 200.0, 900.0, 0.0], slit, slit, [400.0, 800.0, 600.0, 0.5]]
    );
    assert!(report.to_string().contains("0 min 48 s; travel") && report.job.unwrap().time_s == Some(47.5));

    let (program, report) = laser(&entities, |_| {});
    assert!(run(&program).len() == 2 && report.left_out["mark"] == 1 && warns(&report, "--mark-feed"));
}

#[test]
fn what_is_unsafe_is_refused() {
    let plate = square_polyline(-5.0, 0.0, 50.0);
    let refusal = |entities: &str, change: fn(&mut Options)| {
        attempt(dxf("", entities), Machine::GrblLaser, change).unwrap_err().to_string()
    };
    assert!(refusal(&plate, |options| options.feed = None).contains("--feed"));
    assert!(refusal(&plate, |options| options.power = None).contains("--power"));
    assert!(refusal(&plate, |options| options.machine = None).contains("--machine"));
    assert!(refusal(&plate, |options| options.mark_feed = Some(9.0)).contains("--mark-power"));
    assert!(refusal(&plate, |options| options.gcode_on = vec!["M3".into()]).contains("--gcode-off"));
    assert!(refusal(&plate, |options| options.bed_mm = Some([60.0, 60.0])).contains("--to-origin"));
    assert!(
        refusal(&plate, |options| (options.bed_mm, options.to_origin, options.kerf_mm) =
            (Some([50.0, 60.0]), true, Some(0.1)))
        .contains("bed")
    );
    let crossing = plate.clone() + &square_polyline(20.0, 20.0, 50.0);
    assert!(refusal(&crossing, |_| {}).contains("first at (20.000, 50.000)"));
    assert_eq!(run(&laser(&crossing, with_everything).0).len(), 2);
    let (program, _) = laser(&plate, |options| {
        (options.bed_mm, options.to_origin, options.kerf_mm) = (Some([51.0; 2]), true, Some(1.0))
    });
    assert!(!program.contains("X-") && !program.contains("Y-"));
}

#[test]
fn a_name_stays_a_comment() {
    let name = "x)&#10;M3 S1000 (MSG,;%!~?é";
    let input = svg(&format!(r#"<g id="{}"><circle cx="9" cy="9" r="5"/></g><g id="b"/>"#, name.repeat(9)));
    let (program, _) = attempt(input, Machine::GrblLaser, |_| {}).unwrap();
    assert!(run(&program).len() == 1 && program.contains("(layer x_"));
}

#[test]
fn no_lead_in_touches_a_part() {
    let cell = |i: u32| square_polyline(22.0 * f64::from(i % 3), 22.0 * f64::from(i / 3), 20.0);
    let holes = circle("0", (10.0, 10.0), 1.2) + &square_polyline(25.0, 25.0, 12.0) + &circle("0", (31.0, 31.0), 4.0);
    let input = dxf("", &((0..9).map(cell).collect::<String>() + &holes));
    let edges = paths(&job(&input, |_| {}).0);
    for direction in [None, Some(arcwise::Direction::Ccw)] {
        let (program, report) = attempt(&input, Machine::LinuxcncPlasma, |options| {
            (options.kerf_mm, options.direction) = (Some(1.0), direction)
        })
        .unwrap();
        let burns = run(&program);
        assert!(burns.len() == edges.len() && !warns(&report, "lead-in") && program.ends_with("M5 $0\nM2\n"));
        for Burn { moves, .. } in &burns {
            assert!(turn_between(&moves[0], &moves[1]).abs() < 0.01);
            assert!(point_on(&moves[1], 0.0).distance(point_on(moves.last().unwrap(), 1.0)) < 1e-6);
            for (step, point) in (0..=20).map(|step| (step, point_on(&moves[0], f64::from(step) / 20.0))) {
                let clearance =
                    edges.iter().map(|edge| signed_distance(point, &edge.points).abs()).fold(f64::INFINITY, f64::min);
                assert!(clearance > if step == 0 { 0.7 } else { 0.499 }, "{clearance} at {point}");
                assert_eq!(edges.iter().filter(|edge| edge.surrounds(point)).count() % 2, 0);
            }
        }
        let lengths = burns.iter().map(|burn| length(&burn.moves[0]));
        assert!(lengths.clone().any(|lead| lead < 1.0) && lengths.clone().any(|lead| (lead - 4.0).abs() < 1e-3));
    }
}

#[test]
fn folders_pipes_and_profiles_write_programs() {
    let shop = Shop::with(&[("in/bracket.svg", "bracket.svg")]);
    for machine in ["grbl-laser", "linuxcnc-plasma"] {
        shop.write("machine.toml", std::fs::read(fixture(&format!("../profiles/{machine}.toml"))).unwrap());
        let done = shop.run("in -o out --to gcode --config machine.toml --kerf 0.2");
        assert_eq!((done.status, shop.files("out")), (0, vec!["bracket.nc".to_string()]), "{}", done.stderr);
        let piped = shop.pipe("- --to gcode --config machine.toml --kerf 0.2", &fixture_bytes("bracket.svg")).stdout;
        assert!(piped == shop.read("out/bracket.nc") && !run(&piped).is_empty());
    }
    shop.write(
        "own.toml",
        "gcode-start = ['M8']\ngcode-end = ['M9', 'M30']\ngcode-on = 'M3 S{power}'\ngcode-off = 'M5 S0'",
    );
    let flags = "--machine grbl-laser --feed 100in --power 50 --bed 24x12in --config own.toml --preview a.html";
    assert_eq!(shop.run(&format!("in/bracket.svg -o a.gcode {flags}")).status, 0);
    let program = shop.read("a.gcode");
    assert!(
        program.contains("M8\nG21 G90\nM5 S0\n") && program.ends_with("M5 S0\nM9\nM30\n") && !program.contains("M4")
    );
    assert!(run(&program).iter().all(|burn| (burn.power, burn.feed) == (50.0, 2540.0)));
    assert!(shop.run("in/bracket.svg -o b.nc").stderr.contains("--machine") && !shop.path("b.nc").exists());
}

/// The feed moves that LinuxCNC's interpreter makes of a program: each one's end, and an arc's centre and direction.
fn interpreted(shop: &Shop, program: &str) -> Vec<Vec<f64>> {
    shop.write("job.ngc", program);
    let interpreter = std::env::var("RS274").expect("RS274 names the interpreter");
    let output = std::process::Command::new(interpreter).arg("job.ngc").current_dir(shop.path("")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let numbers = |line: &str| {
        let (call, arguments) = line.split_once("_FEED(")?;
        let count = if call.ends_with("ARC") { 5 } else { 2 };
        Some(arguments.split(", ").take(count).map(|number| number.parse().unwrap()).collect())
    };
    String::from_utf8_lossy(&output.stdout).lines().filter_map(numbers).collect()
}

#[test]
#[ignore = "needs LinuxCNC's interpreter: RS274=$(bash .ci/rs274)"]
fn linuxcnc_makes_the_moves_of_the_job() {
    let (shop, folder) = (Shop::with(&[]), std::env::var("DRAWINGS").map_or(fixture(""), Into::into));
    let files = walkdir::WalkDir::new(folder).into_iter().flatten().map(walkdir::DirEntry::into_path);
    let files: Vec<_> = files.filter(|file| Format::of_path(file).is_some()).collect();
    assert!(!files.is_empty());
    for file in files {
        let (program, _) = attempt(std::fs::read(&file).unwrap(), Machine::LinuxcncPlasma, |options| {
            with_everything(options);
            options.pierce_delay = Some(0.3);
        })
        .unwrap();
        let (made, meant) = (interpreted(&shop, &program), all_moves(&program));
        assert_eq!(made.len(), meant.len(), "{}", file.display());
        for (made, meant) in made.iter().zip(&meant) {
            let (start, end) = (point_on(meant, 0.0), Point::new(made[0], made[1]));
            let made = match made[..] {
                [_, _, x, y, sign] => arc(start, end, Point::new(x, y), sign),
                _ => Segment::Line { start, end },
            };
            assert!(
                [0.5, 1.0].iter().all(|&t| point_on(&made, t).distance(point_on(meant, t)) < 5e-4),
                "{}",
                file.display()
            );
        }
    }
}
