//! The real binary, on folders.

use std::process::{Child, Stdio};
use std::time::{Duration, Instant, SystemTime};

use crate::support::*;

fn tree() -> Shop {
    Shop::with(&[
        ("in/cam.dxf", "cam.dxf"),
        ("in/sub dir/Träger 図.SVG", "bracket.svg"),
        ("in/sub dir/plate.DXF", "plate.dxf"),
        ("in/lobe.csv", "lobe.csv"),
    ])
}

const CONVERTED: [&str; 3] = ["cam.dxf", "sub dir/Träger 図.SVG", "sub dir/plate.DXF"];

/// Waits for something that another process does. The deadline only keeps a failure from hanging.
#[track_caller]
fn wait_until(is_done: impl Fn() -> bool) {
    let started = Instant::now();
    while !is_done() {
        assert!(started.elapsed() < Duration::from_secs(60), "it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}

struct Running(Child);

impl Running {
    fn start(shop: &Shop, arguments: &str) -> Self {
        Self(shop.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn a_tree_is_mirrored_and_a_bad_file_does_not_stop_the_rest() {
    let shop = tree();
    shop.write("in/cut short.dxf", &fixture_bytes("cam.dxf")[..3000]);
    let run = shop.run("in -j 1");
    assert!(
        run.status == 2 && run.stderr.lines().count() == 1 && run.stderr.contains("cut short.dxf: line"),
        "{}",
        run.stderr
    );
    assert!(run.stdout.contains("3 converted") && run.stdout.trim_end().ends_with("truncated"), "{}", run.stdout);
    assert_eq!(shop.files("in-arcs"), CONVERTED);

    assert_eq!(shop.run("in -o two -j 2 --json").json().len(), 4);
    assert!(CONVERTED.iter().all(|name| shop.read(&format!("in-arcs/{name}")) == shop.read(&format!("two/{name}"))));
    assert_eq!(shop.run("in -o quiet --quiet").stdout, "");
}

#[test]
fn a_large_file_gives_the_same_bytes_on_any_number_of_threads() {
    let shop = Shop::with(&[]);
    shop.write(
        "many.dxf",
        dxf(
            "",
            &(0..1500)
                .map(|i| {
                    ARCH.replace("10 0 20 0", &format!("10 -{} 20 1", 1 + i))
                        .replace("10 30", &format!("10 {}", 30 + i))
                })
                .collect::<String>(),
        ),
    );
    let outputs = [1, 3].map(|threads| shop.run(&format!("many.dxf -o - -j {threads}")).stdout);
    assert!(count(&outputs[0], "ARC") > 5000 && outputs[0] == outputs[1]);
}

#[test]
fn update_converts_only_what_changed() {
    let shop = tree();
    let set_age = |name: &str, seconds: i64| {
        let time = SystemTime::now() - Duration::from_secs(100) + Duration::from_secs((100 - seconds) as u64);
        std::fs::File::options().write(true).open(shop.path("in").join(name)).unwrap().set_modified(time).unwrap();
    };
    CONVERTED.iter().for_each(|name| set_age(name, 60));
    let converted =
        || shop.run("in -o out --update --json").json().iter().filter(|line| line["status"] == "converted").count();
    assert_eq!([converted(), converted()], [3, 0]);
    set_age("cam.dxf", -60);
    assert_eq!(converted(), 1);
}

#[test]
fn globs_lists_and_dry_runs_choose_the_files() {
    let shop = tree();
    shop.run("in -o a --include *.csv --include *.dxf --exclude sub*");
    assert_eq!(shop.files("a"), ["cam.dxf", "lobe.dxf"]);
    shop.pipe("--files-from - -o b --to svg", "in/cam.dxf\r\nin/sub dir/plate.DXF\r\n".as_bytes());
    assert_eq!(shop.files("b"), ["cam.svg", "plate.svg"]);
    let run = shop.run("in -o c --dry-run");
    assert!(run.stdout.matches("would be converted").count() == 3 && !shop.path("c").exists());
}

#[test]
fn a_walk_accounts_for_every_file() {
    let shop = tree();
    ["in/a.pdf", "in/b.PDF", "in/notes.doc", "in/cam.arcs.dxf", "in/old/c.dxf"]
        .iter()
        .for_each(|name| shop.write(name, ""));
    let told = [
        "2 PDF files; --include \"*.{dxf,svg,svgz,pdf}\" takes them too",
        "1 CSV file",
        "1 other file",
        "1 result",
        "1 folder",
    ];
    for text in [shop.run("in -o out --exclude old").stdout, shop.run("in -o out --exclude old --json").stderr] {
        assert!(told.iter().all(|words| text.contains(words)), "{text}");
    }
    assert!(shop.run("check in --exclude old").stdout.contains(told[0]));
    assert!(shop.run("in -o out --exclude old").stdout.starts_with("3 files"));
}

#[test]
fn the_rows_of_files_that_are_up_to_date_stay_true() {
    let shop = tree();
    let long_ago = SystemTime::now() - Duration::from_secs(60);
    for name in CONVERTED {
        std::fs::File::options().write(true).open(shop.path("in").join(name)).unwrap().set_modified(long_ago).unwrap();
    }
    let report = |more: &str| {
        shop.run(&format!("in -o out --cut-ready --update --report night.csv {more}"));
        shop.read("night.csv")
    };
    let first = report("");
    assert_eq!(report(""), first.replace("converted", "skipped"));
    // The outputs have not been scaled, so neither are their rows.
    let rescaled = report("--scale 2");
    assert!(
        rescaled.matches("is not what these options give").count() == 3 && rescaled.contains(",130,70,"),
        "{rescaled}"
    );
}

#[test]
fn namesakes_get_distinct_outputs_and_a_clash_fails_only_its_two_files() {
    let shop = tree();
    shop.write("in/cam.svg", fixture_bytes("bracket.svg"));
    assert_eq!(shop.run("in -o both --to dxf").status, 0);
    assert_eq!(shop.files("both")[..2], ["cam-svg.dxf", "cam.dxf"]);
    shop.write("in/cam-svg.dxf", fixture_bytes("cam.dxf"));
    let run = shop.run("in -o out --to dxf");
    assert!(run.status == 2 && run.stderr.contains("cam.svg") && run.stderr.contains("cam-svg.dxf"), "{}", run.stderr);
    assert_eq!(shop.files("out"), ["cam.dxf", "sub dir/Träger 図.dxf", "sub dir/plate.DXF"]);
    assert_eq!(shop.run("in -o in").status, 2);
    assert_eq!(shop.read("in/cam.dxf").as_bytes(), fixture_bytes("cam.dxf"));
}

#[test]
fn its_own_results_are_never_inputs() {
    let shop = tree();
    shop.run("in/cam.dxf");
    for _ in 0..2 {
        assert_eq!(shop.run("in -o in/out --json").json().len(), 3);
    }
    assert_eq!(shop.files("in/out"), CONVERTED);
    assert_eq!(shop.run("in/cam.dxf in/cam.arcs.dxf --json").json().len(), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn odd_names_and_looping_links_work() {
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::symlink;
    let shop = tree();
    let name = std::ffi::OsStr::from_bytes(b"\xff\x1b[2J\n.dxf");
    shop.write(std::path::Path::new("in").join(name), fixture_bytes("cam.dxf"));
    symlink("..", shop.path("in/sub dir/up")).unwrap();
    symlink("../out", shop.path("in/results")).unwrap();
    for _ in 0..2 {
        let run = shop.run("in -o out");
        assert!(
            run.status == 0 && !run.stdout.contains('\x1b') && shop.path("out").join(name).exists(),
            "{}",
            run.stderr
        );
        assert_eq!(shop.files("out").len(), 4);
    }
}

#[test]
fn wildcards_that_the_shell_left_are_expanded() {
    let shop = Shop::with(&[("in [1]/a.dxf", "cam.dxf"), ("in [1]/b.dxf", "cam.dxf"), ("in [1]/c.svg", "bracket.svg")]);
    assert!(shop.command("-o out").arg("in [1]/*.dx?").output().unwrap().status.success());
    assert_eq!(shop.files("out"), ["a.dxf", "b.dxf"]);
    assert!(shop.run("*.none").stderr.starts_with("*.none: cannot read it"));
}

#[test]
fn reports_keep_names_as_text() {
    let shop = Shop::with(&[("=1+1.dxf", "cam.dxf"), ("a&b.svg", "bracket.svg")]);
    shop.run("=1+1.dxf a&b.svg missing.dxf -o out --report table.csv");
    let rows: Vec<csv::StringRecord> =
        csv::Reader::from_path(shop.path("table.csv")).unwrap().records().map(Result::unwrap).collect();
    assert_eq!(
        rows.iter().map(|row| [&row[0], &row[2]]).collect::<Vec<_>>(),
        [["missing.dxf", "failed"], ["'=1+1.dxf", "converted"], ["a&b.svg", "converted"]]
    );
    shop.run("=1+1.dxf a&b.svg -o out --report table.html");
    assert!(shop.read("table.html").matches("<svg").count() == 2 && shop.read("table.html").contains("a&amp;b.svg"));
}

/// Stops a long batch once its first output is there, and checks what it leaves.
fn stop_and_resume(stop: impl Fn(&mut Child), is_polite: bool) {
    let shop = Shop::with(&[]);
    (0..300).for_each(|i| shop.write(format!("in/{i}.dxf"), fixture_bytes("cam.dxf")));
    let mut running = Running::start(&shop, "in -o out -t 0.0001");
    wait_until(|| shop.files("out").iter().any(|name| name.ends_with(".dxf")));
    stop(&mut running.0);
    assert!(!running.0.wait().unwrap().success());
    let (outputs, others): (Vec<String>, Vec<String>) =
        shop.files("out").into_iter().partition(|name| name.ends_with(".dxf"));
    assert!(outputs.len() < 300 && outputs.iter().all(|name| shop.read(&format!("out/{name}")).ends_with("EOF\n")));
    assert!(!is_polite || others.is_empty(), "{others:?}");
    let resumed = shop.run("in -o out -t 0.1 --update --json").json();
    assert!(resumed.len() == 300 && resumed.iter().filter(|line| line["status"] == "skipped").count() == outputs.len());
}

#[test]
fn after_a_kill_every_output_is_whole_and_the_run_resumes() {
    stop_and_resume(|child| child.kill().unwrap(), false);
}

#[test]
#[cfg(unix)]
fn ctrl_c_leaves_no_temporary_file() {
    stop_and_resume(
        |child| {
            assert!(
                std::process::Command::new("sh")
                    .args(["-c", &format!("kill -INT {}", child.id())])
                    .status()
                    .unwrap()
                    .success()
            )
        },
        true,
    );
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_leaves_the_old_output() {
    let shop = Shop::with(&[("cam.dxf", "cam.dxf")]);
    shop.write("out.dxf", "old");
    let script = format!("trap '' XFSZ; ulimit -f 2; exec '{}' cam.dxf -o out.dxf", env!("CARGO_BIN_EXE_arcwise"));
    let output = std::process::Command::new("sh").args(["-c", &script]).current_dir(shop.path("")).output().unwrap();
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("cannot write"));
    assert_eq!((shop.read("out.dxf"), shop.files("").len()), ("old".into(), 2));
}

#[test]
fn watch_converts_files_once_they_are_whole_and_again_when_they_change() {
    let shop = Shop::with(&[("hot/first.dxf", "plate.dxf")]);
    let whole = fixture_bytes("cam.dxf");
    shop.write("hot/slow.dxf", &whole[..3000]);
    let _running = Running::start(&shop, "hot -o hot/done --watch");
    wait_until(|| shop.path("hot/done/first.dxf").exists());
    assert!(!shop.path("hot/done/slow.dxf").exists());
    shop.write("hot/slow.dxf", &whole);
    shop.write("hot/first.dxf", &whole);
    wait_until(|| {
        shop.path("hot/done/slow.dxf").exists() && shop.read("hot/done/first.dxf") == shop.read("hot/done/slow.dxf")
    });
    assert_eq!(shop.files("hot/done"), ["first.dxf", "slow.dxf"]);
}
