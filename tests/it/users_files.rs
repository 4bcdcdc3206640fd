//! The command never harms a file, and takes input as people type it.

use crate::support::*;

fn shop() -> Shop {
    Shop::with(&[("job/part.svg", "bracket.svg"), ("job/part.dxf", "plate.dxf"), ("job/cam.dxf", "cam.dxf")])
}

#[test]
fn a_drawing_in_the_way_is_kept_but_an_earlier_output_is_not() {
    let shop = shop();
    shop.write("job/part.dxf.bak", "older");
    let run = shop.run("job/part.svg -o job --to dxf");
    assert!(run.status == 0 && run.stdout.contains("part.dxf.2.bak"));
    assert_eq!(
        (shop.read("job/part.dxf.bak"), shop.read("job/part.dxf.2.bak").into_bytes()),
        ("older".into(), fixture_bytes("plate.dxf"))
    );
    shop.write("out/cam.dxf", "mine");
    shop.write("job/cam.arcs.dxf", "mine");
    for arguments in [
        "job/part.svg -o job --to dxf -t 0.1",
        "job/cam.dxf -o job/new.dxf",
        "job/cam.dxf -o job/new.dxf",
        "job/cam.dxf",
        "job/cam.dxf -o out",
    ] {
        assert_eq!(shop.run(arguments).status, 0);
    }
    assert_eq!(shop.files("").iter().filter(|name| name.ends_with(".bak")).count(), 2);
    // As a shell expands `-o *.dxf`.
    shop.run("-o job/cam.dxf job/part.dxf");
    assert_eq!(shop.read("job/cam.dxf.bak").into_bytes(), fixture_bytes("cam.dxf"));
}

#[test]
fn a_read_only_output_is_refused() {
    let shop = shop();
    let mut permissions = std::fs::metadata(shop.path("job/cam.dxf")).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(shop.path("job/cam.dxf"), permissions).unwrap();
    let run = shop.run("job/part.svg -o job/cam.dxf");
    assert!(run.status == 2 && run.stderr.contains("read-only") && shop.files("job").len() == 3);
    assert_eq!(shop.read("job/cam.dxf").into_bytes(), fixture_bytes("cam.dxf"));
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through() {
    let shop = shop();
    std::os::unix::fs::symlink("job/target.dxf", shop.path("link.dxf")).unwrap();
    for _ in 0..2 {
        assert_eq!(shop.run("job/part.svg -o link.dxf").status, 0);
        assert!(shop.path("link.dxf").is_symlink() && count(&shop.read("job/target.dxf"), "ARC") > 0);
    }
}

#[test]
fn a_misplaced_or_misspelt_command_writes_nothing() {
    let shop = shop();
    for arguments in ["-t 0.1 check job/cam.dxf", "chekc job/cam.dxf", "job/cam.dxf Compare", "verify job"] {
        let run = shop.run(arguments);
        assert!(run.status == 2 && run.stderr.contains("command") && shop.files("").len() == 3, "{arguments}");
    }
}

#[test]
fn a_failure_names_the_older_output_and_what_the_input_really_is() {
    let shop = shop();
    shop.run("job/cam.dxf");
    shop.write("job/cam.dxf", "\n<!DOCTYPE html>\n<html><body><br><svg></svg>");
    let run = shop.run("job/cam.dxf");
    assert!(run.stderr.contains("web page") && run.stderr.contains("cam.arcs.dxf is still there"));
    let endless = arcwise::Input::from_reader(std::io::repeat(b' '));
    assert!(matches!(endless, Err(arcwise::Error::Limit(cause)) if cause.contains("file size")));
}

#[test]
fn watching_tries_again_once_a_clash_is_gone() {
    let shop = shop();
    shop.write("job/part-svg.dxf", fixture_bytes("cam.dxf"));
    let mut command = shop.command("job -o out --to dxf --watch -q");
    let mut watcher = command.stderr(std::process::Stdio::null()).spawn().unwrap();
    let appears = |name: &str| {
        (0..600).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(50));
            shop.path(name).exists()
        })
    };
    let waited = appears("out/cam.dxf") && !shop.path("out/part-svg.dxf").exists();
    std::fs::remove_file(shop.path("job/part.svg")).unwrap();
    let retried = appears("out/part-svg.dxf");
    watcher.kill().unwrap();
    watcher.wait().unwrap();
    assert!(waited && retried);
}

#[test]
fn profiles_and_values_are_taken_as_people_write_them() {
    let shop = shop();
    let profile = "# Fräsen\ntolerance = \"0,05\"\nEffort = \"QUICK\"\ncut-ready = true\nskip-layers = [\"notes\"]\n";
    let wide: Vec<u8> = format!("\u{feff}{profile}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let narrow: Vec<u8> = profile.chars().map(|c| c as u8).collect();
    for bytes in [wide, narrow] {
        shop.write("shop.toml", bytes);
        let report = |more: &str| shop.run(&format!("job/part.dxf --config shop.toml --json {more}")).json().remove(0);
        assert!(report("--to DXF")["tolerance_mm"] == 0.05 && report("")["gaps_closed"] == 2);
        assert!(
            report("--no-cut-ready")["gaps_closed"] == 0 && report("--cut-ready=false -t 0,02")["tolerance_mm"] == 0.02
        );
        assert_eq!(report("--no-skip-layers --no-cut-ready")["left_out"], serde_json::json!({}));
    }
}

#[test]
fn a_profile_of_the_first_release_opens_whole() {
    let shop = Shop::with(&[("in/part.dxf", "plate.dxf"), ("first.toml", "profile-0.1.toml")]);
    let run = shop.run("in --config first.toml");
    assert_eq!((run.status, &run.json()[0]["tolerance_mm"]), (0, &0.02.into()));
    assert!(shop.read("cut/part.dxf").contains("AC1009") && shop.read("table.csv").contains("converted"));
}

#[test]
fn text_columns_are_passed_over_and_a_total_is_no_point() {
    let (_, report) = convert("Name;X;Y;Remark\nnose;0;0;to be checked\nb;10;1;ok\nc;20;0;ok\nTotal;30;1;\n", |_| {});
    assert!(report.read["point"] == 3 && warns(&report, "line 5") && report.size_mm[0] == 20.0);
    assert_eq!(convert("no,x,y\n1,0,0\n2,10,1\n3,20,0\nYhteensä,30,1\n", |_| {}).1.read["point"], 3);
}
