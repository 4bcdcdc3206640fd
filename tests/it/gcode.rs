//! Programs are read back as a controller would, and compared with the job.

use arcwise::kurbo::Point;
use arcwise::{Format, Machine, Options, Segment, Unit};
use proptest::prelude::*;

use crate::cleanup::square_polyline;
use crate::controller::*;
use crate::jobs::on;
use crate::measure::{hausdorff, length, point_on, polylines};
use crate::support::*;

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
    // At their feeds the burns take 47.5 s, and 70 mm or so of travel come on top.
    assert!((48.5..50.0).contains(&report.job.unwrap().time_s.unwrap()));
    let (_, sluggish) = laser(&entities, |options| {
        with_everything(options);
        (options.passes, options.pierce_delay, options.acceleration) = (2, Some(0.5), 10.0);
    });
    assert!(sluggish.job.unwrap().time_s.unwrap() > 58.0);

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
    assert!(refusal(&plate, |options| options.pierce_delay = Some(500.0)).contains("to 30 seconds"));
    assert!(refusal(&plate, |options| options.feed = Some(2.5)).contains("mm a minute"));
    assert!(refusal(&plate, |options| options.material = Some(1)).contains("QtPlasmaC"));
    assert!(refusal(&plate, |options| options.margin_mm = Some(1.0)).contains("--to-origin"));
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
fn operations_choose_by_layer_place_and_order_and_burn_their_marks() {
    let shop = Shop::with(&[]);
    let entities = square_polyline(0.0, 0.0, 50.0) + &circle("0", (20.0, 20.0), 5.0) + &circle("ETCH", (9.0, 9.0), 2.0);
    shop.write("part.dxf", dxf("", &entities));
    shop.write("ops.toml", "operation = ['* feed=100', 'etch feed=900 power=20']");
    let flags = "part.dxf -o part.nc --machine grbl-laser --feed 600 --power 800";
    let done =
        shop.command(&format!("{flags} --config ops.toml --operation")).arg("at:25/20 passes=3").output().unwrap();
    assert!(done.status.success());
    let settings = |burn: &Burn| (burn.feed, burn.power, burn.moves.len());
    let burns: Vec<_> = run(&shop.read("part.nc")).iter().map(settings).collect();
    assert_eq!(burns, [(900.0, 20.0, 2), (100.0, 800.0, 6), (100.0, 800.0, 4)]);

    let with = |operation: &str| shop.command(&format!("{flags} --operation")).arg(operation).output().unwrap();
    assert!(String::from_utf8_lossy(&with("ETCH* feed=900").stderr).contains("would go through"));
    assert!(String::from_utf8_lossy(&with("ECTH power=9").stdout).contains("look before you cut"));
}

#[test]
fn only_what_is_burned_is_placed_and_keeps_its_margin() {
    let entities = square_polyline(100.0, 100.0, 50.0) + &on("BEND", &line((0.0, 120.0), (400.0, 120.0)));
    let placed = |bed: f64| {
        attempt(dxf("", &entities), Machine::GrblLaser, |options| {
            (options.to_origin, options.margin_mm, options.bed_mm) = (true, Some(5.0), Some([bed; 2]));
        })
    };
    let corners: Vec<Point> = all_moves(&placed(60.0).unwrap().0).iter().map(|side| point_on(side, 0.0)).collect();
    assert!(corners.contains(&Point::new(5.0, 5.0)) && corners.contains(&Point::new(55.0, 55.0)));
    assert!(placed(59.0).unwrap_err().to_string().contains("with its margin"));

    for (x, is_doubted) in [(-1.0, true), (1000.0, false), (1e6, true)] {
        let findings = laser(&square_polyline(x, 0.0, 50.0), |_| {}).1.findings.unwrap();
        assert_eq!(findings.iter().any(|finding| finding.kind == arcwise::FindingKind::Placement), is_doubted);
    }
}

#[test]
fn a_laser_is_lit_while_it_waits_whatever_lines_switch_it_on() {
    for on in [&[][..], &["M3 S{power}"], &["M4 S{power}"], &["M8", "M3 S{power}", "G0 Z1"]] {
        let (program, _) = laser(&square_polyline(0.0, 0.0, 50.0), |options| {
            options.pierce_delay = Some(0.5);
            options.gcode_on = on.iter().map(|&line| line.into()).collect();
            options.gcode_off = on.first().map(|_| "M5".into()).into_iter().collect();
        });
        assert_eq!(run(&program)[0].dwell, 0.5, "{program}");
    }
}

const OWN_LINES: [&str; 10] = ["G91", "G20", "G21", "G91 G0 Z5", "G18", "G93", "F7", "G90.1", "G41", "G61"];

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn own_lines_change_no_move(
        blocks in prop::array::uniform4(prop::collection::vec(0..OWN_LINES.len(), 0..3)),
        is_plasma: bool,
        is_in_inches: bool,
    ) {
        // GRBL has none of the last three modes.
        let known = if is_plasma { OWN_LINES.len() } else { OWN_LINES.len() - 3 };
        let burns = |blocks: [Vec<usize>; 4]| {
            let [start, end, on, off] = blocks.map(|block| block.iter().map(|line| OWN_LINES[line % known].to_string()).collect::<Vec<_>>());
            let entities = square_polyline(9.0, 9.0, 50.0) + &circle("0", (20.0, 20.0), 5.0);
            let machine = if is_plasma { Machine::LinuxcncPlasma } else { Machine::GrblLaser };
            let (program, _) = attempt(dxf("", &entities), machine, |options| {
                (options.gcode_start, options.gcode_end) = (start, end);
                options.gcode_on = [vec!["M3".into()], on].concat();
                options.gcode_off = [vec!["M5".into()], off].concat();
                options.output_units = is_in_inches.then_some(Unit::In);
            })
            .unwrap();
            assert!(program.lines().nth(1) == Some("M5") && program.ends_with("M2\n") == is_plasma, "{program}");
            run(&program).into_iter().map(|burn| (burn.moves, burn.feed)).collect::<Vec<_>>()
        };
        prop_assert_eq!(burns(blocks), burns(Default::default()));
    }
}

#[test]
fn folders_pipes_and_profiles_write_programs() {
    let shop = Shop::with(&[("in/bracket.svg", "bracket.svg")]);
    // The last two are the profiles of a release, as users have stored them.
    for profile in ["../profiles/grbl-laser", "../profiles/linuxcnc-plasma", "profile-0.1-laser", "profile-0.1-plasma"]
    {
        shop.write("machine.toml", fixture_bytes(&format!("{profile}.toml")));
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
        program.contains("M8\nG90 G21") && program.ends_with("M9\nG90 G21 G17 G94\nM30\n") && !program.contains("M4")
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
        let (call, arguments) = line.split_once("_FEED(").filter(|(call, _)| !call.ends_with("ADAPTIVE"))?;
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
