//! The real binary, on one file at a time.

use crate::support::*;

fn shop() -> Shop {
    Shop::with(&[
        ("cam.dxf", "cam.dxf"),
        ("bracket.svg", "bracket.svg"),
        ("lobe.csv", "lobe.csv"),
        ("plate.dxf", "plate.dxf"),
    ])
}

#[test]
fn the_output_is_named_after_the_input_and_summarised() {
    let shop = shop();
    for (arguments, output) in [
        ("cam.dxf", "cam.arcs.dxf"),
        ("bracket.svg", "bracket.arcs.svg"),
        ("lobe.csv", "lobe.arcs.dxf"),
        ("cam.dxf --to svg", "cam.arcs.svg"),
    ] {
        let run = shop.run(arguments);
        assert!(run.status == 0 && shop.path(output).exists(), "{}", run.stderr);
        assert!([output, "arcs", "deviation", " mm ("].iter().all(|word| run.stdout.contains(word)), "{}", run.stdout);
    }
    assert_eq!(shop.read("cam.dxf").as_bytes(), fixture_bytes("cam.dxf"));
}

#[test]
fn json_has_the_keys_that_scripts_rely_on() {
    let shop = shop();
    let lines = shop.run("bracket.svg -o out/part.DXF -t 2thou --json").json();
    let [line] = &lines[..] else { panic!("{lines:?}") };
    assert_eq!([&line["input"], &line["output"], &line["status"]], ["bracket.svg", "out/part.DXF", "converted"]);
    assert_eq!((line["tolerance_mm"].as_f64(), &line["size_mm"]), (Some(0.0508), &serde_json::json!([130.0, 70.0])));
    assert!(
        line["deviation_mm"].as_f64().unwrap() <= 0.0508
            && line["error"].is_null()
            && line["warnings"].is_array()
            && line["left_out"].is_object()
    );
    let [segments, arcs, lines, circles] =
        ["segments", "arcs", "lines", "circles"].map(|key| line[key].as_u64().unwrap() as usize);
    assert_eq!(
        [segments, segments, circles],
        [arcs + lines + circles, dxf_segments(&shop.read("out/part.DXF")).len(), 2]
    );

    let failed = &shop.run("missing.dxf --json").json()[0];
    assert!(failed["status"] == "failed" && failed["error"].as_str().unwrap().contains("cannot read"));
}

#[test]
fn wrong_usage_exits_with_2_names_the_cause_and_writes_nothing() {
    let shop = shop();
    shop.write("notes.md", "hello");
    let before = shop.files("");
    let cases = [
        ("cam.dxf -t 0", "greater than 0"),
        ("cam.dxf -t -1", "greater than 0"),
        ("cam.dxf -t 1e-11", "64-bit"),
        ("cam.dxf -t 1parsec", "mm, um"),
        ("cam.dxf --corner-angle 200", "corner angle"),
        ("cam.dxf -o cam.dxf", "never overwritten"),
        ("cam.dxf -o ./cam.dxf", "never overwritten"),
        ("cam.dxf -o cam.png", "only .dxf, .svg"),
        ("cam.dxf -o a.dxf --to svg", "does not fit"),
        ("bracket.svg --preview bracket.svg", "would overwrite"),
        ("cam.dxf --method wang --cut-ready", "ellipses"),
        ("notes.md", "notes.md: unknown format"),
    ];
    for (arguments, cause) in cases {
        let run = shop.run(arguments);
        assert!(run.status == 2 && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }
    assert_eq!(shop.files(""), before);
}

#[test]
fn a_dash_is_standard_input_and_output() {
    let shop = shop();
    let run = shop.pipe("- --to dxf", &fixture_bytes("bracket.svg"));
    shop.run("bracket.svg -o file.dxf");
    assert!(run.status == 0 && run.stdout == shop.read("file.dxf") && run.stderr.contains("deviation"));
    assert!(shop.pipe("-", &fixture_bytes("bracket.svg")).stdout.starts_with("<?xml"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (shop, (reader, writer)) = (shop(), std::io::pipe().unwrap());
    drop(reader);
    let output = shop.command("cam.dxf -o -").stdout(writer).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_profile_sets_options_and_flags_win() {
    let shop = shop();
    shop.write(
        "laser.toml",
        "tolerance = \"0.1mm\"\nto = \"svg\"\ncut_ready = true\nskip-layers = [\"NOTES\"]\ncorner-angle = 15\n",
    );
    let line = &shop.run("plate.dxf --config laser.toml --json").json()[0];
    assert!(
        line["tolerance_mm"] == 0.1
            && line["output"] == "plate.arcs.svg"
            && line["gaps_closed"] == 2
            && line["circles"] == 1,
        "{line}"
    );
    assert_eq!(shop.run("plate.dxf --config laser.toml -t 0.02 -o a.dxf --json").json()[0]["tolerance_mm"], 0.02);
    assert_eq!(shop.run("check plate.dxf --config laser.toml").status, 1);
    for (text, cause) in
        [("tolerence = 1", "no option \"tolerence\""), ("\neffort = ", "line 2"), ("effort = \"huge\"", "huge")]
    {
        shop.write("bad.toml", text);
        let run = shop.run("cam.dxf --config bad.toml");
        assert!(run.status == 2 && run.stderr.contains("bad.toml") && run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn check_and_compare_write_nothing() {
    let shop = shop();
    shop.run("cam.dxf --cut-ready -o clean.dxf");
    let before = shop.files("");
    assert_eq!(
        ["check clean.dxf", "check plate.dxf", "check .", "check missing.dxf"]
            .map(|arguments| shop.run(arguments).status),
        [0, 1, 1, 2]
    );
    let findings = &shop.run("check plate.dxf --json").json()[0]["findings"];
    assert!(
        findings
            .as_array()
            .unwrap()
            .iter()
            .any(|finding| finding["kind"] == "crossing" && finding["at"] == serde_json::json!([67.0, 20.0]))
    );

    let methods = shop.run("compare lobe.csv --json").json()[0]["methods"].as_array().unwrap().clone();
    assert_eq!(
        methods.iter().map(|row| row["method"].as_str().unwrap()).collect::<Vec<_>>(),
        ["fewest", "biarc", "park", "yang", "ahn", "yong", "wang"]
    );
    assert!(methods.iter().all(|row| row["segments"].as_u64() > Some(0)
        && row["deviation_mm"].as_f64() <= Some(0.01)
        && row["time_ms"].is_number()));
    assert_eq!(shop.files(""), before);
}

#[test]
fn a_thousand_findings_fit_on_a_screen() {
    let shop = Shop::with(&[]);
    shop.write(
        "dashes.dxf",
        dxf("", &(0..1000).map(|i| line((f64::from(i), 0.0), (f64::from(i), 0.5))).collect::<String>()),
    );
    let run = shop.run("check dashes.dxf");
    assert!(run.stdout.contains("1000 × open-contour") && run.stdout.lines().count() < 12, "{}", run.stdout);
}

#[test]
fn help_man_page_and_completions_share_the_flags() {
    let shop = Shop::with(&[]);
    let brief = shop.run("-h").stdout;
    assert!(
        brief.starts_with("Turns the curves")
            && brief.lines().count() <= 24
            && brief.lines().all(|line| line.len() <= 80),
        "{brief}"
    );
    let manual = concat!(include_str!("../../docs/command-line.md"), include_str!("../../docs/gcode.md"));
    let [help, man, completions] =
        ["--help", "man", "completions bash"].map(|arguments| shop.run(arguments).stdout.replace("\\-", "-"));
    let flags: Vec<&str> = help
        .lines()
        .filter(|line| line.starts_with("  -") || line.starts_with("      --"))
        .filter_map(|line| line.split_whitespace().find(|word| word.starts_with("--")))
        .collect();
    assert!(flags.len() > 30);
    for flag in flags {
        assert!([&man, &completions, manual].iter().all(|text| text.contains(flag)), "{flag}");
    }
}
