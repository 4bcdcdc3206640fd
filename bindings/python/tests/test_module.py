"""The installed wheel, used from outside the checkout."""

import importlib.metadata
import json
import math
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import shapely.geometry

import arcwise

ROOT = Path(__file__).parents[3]
MANUAL = (ROOT / "docs/python.md").read_text()
COMMAND = Path(sys.executable).with_name("arcwise")


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "fixtures", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def test_a_report_has_the_keys_and_the_output_of_the_command():
    flags = "bracket.svg -o out.dxf --tolerance 0.02 --cut-ready --kerf 0.2 --skip-layers Engrave --json"
    keys = json.loads(subprocess.run([COMMAND, *flags.split()], capture_output=True, check=True).stdout)
    written = Path("out.dxf").read_bytes()
    options = {"tolerance": 0.02, "cut_ready": True, "kerf": "0.2mm", "skip_layers": ["Engrave"]}
    report = arcwise.convert(Path("bracket.svg"), "out.dxf", **options)
    assert json.loads(json.dumps({key: getattr(report, key) for key in keys}, default=vars)) == keys
    assert report.to_dict() == keys
    assert set(keys) <= {key for kind in arcwise.Report.__mro__[:-1] for key in kind.__annotations__}
    assert Path("out.dxf").read_bytes() == written and "ready to cut" in str(report)
    assert arcwise.convert_bytes(Path("bracket.svg").read_bytes(), to="dxf", **options)[0] == written


def test_every_flag_that_decides_a_result_is_a_keyword():
    text = subprocess.run([COMMAND, "--help"], capture_output=True, text=True, check=True).stdout
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ +(?:-\w, )?--([\w-]+)", text, re.MULTILINE)}
    for_runs = "output preview json quiet jobs update dry_run watch report include exclude files_from help version"
    assert flags - set(for_runs.split()) == set(arcwise._options.Options.__annotations__)


def test_a_check_gives_findings():
    inspection = arcwise.check("plate.dxf")
    assert inspection.fails and inspection.layers[0].name == "CUT"
    assert [finding.at for finding in inspection.findings if finding.kind == "crossing"] == [[67, 20]]
    ignored = ["crossing", "duplicate", "open-contour"]
    assert not arcwise.check(Path("plate.dxf").read_bytes(), fail_on="error", ignore=ignored).fails


def test_errors_are_exceptions():
    Path("bad.svg").write_text("<svg")
    with pytest.raises(arcwise.Error, match="^bad.svg: "):
        arcwise.convert("bad.svg", "out.dxf")
    with pytest.raises(FileNotFoundError, match="missing.dxf"):
        arcwise.convert("missing.dxf", "out.dxf")
    for wrong in [{"tolerance": -1}, {"effort": "hard"}, {"tolerence": 1}]:
        with pytest.raises(arcwise.OptionError):
            arcwise.convert("cam.dxf", "out.dxf", **wrong)
    with pytest.raises(arcwise.Error, match="point 1"):
        arcwise.fit_points([(0, 0, 0), (1, 1, 1)])
    assert not Path("out.dxf").exists()


def test_arrays_and_paths_become_rows():
    angles = np.linspace(0, np.pi, 40)
    [half] = arcwise.fit_points(10 * np.column_stack([np.cos(angles), np.sin(angles)])).contours
    assert not half.closed and np.allclose([half.rows[0][:2], half.rows[-1][:2]], [(10, 0), (-10, 0)])
    assert np.isclose(4 * np.arctan([row[2] for row in half.rows]).sum(), np.pi, atol=0.01)
    [shape] = arcwise.fit_path("M0 0H9A4 4 0 0 1 9 8Z").contours
    assert shape.closed and np.allclose(sorted(shape.rows), [(0, 0, 0), (9, 0, 1), (9, 8, 0)])


def test_the_manual_replaces_a_spline_in_ezdxf():
    [example] = re.findall(r"```python\n(for spline.*?)```", MANUAL, re.DOTALL)
    space = ezdxf.new().modelspace()
    spline = space.add_open_spline([(0, 0), (5, 20), (20, 20), (30, 0), (40, 9)])
    drawn = np.array(list(spline.construction_tool().approximate(20000)))
    exec(example, {"arcwise": arcwise, "space": space})
    [polyline] = space
    points = [point for arc in polyline.virtual_entities() for point in arc.flattening(0.0005)]
    assert 3 < len(polyline) < 30
    assert max(np.linalg.norm(drawn - point, axis=1).min() for point in np.array(points)) < 0.0105


def test_other_threads_go_on_during_a_fit():
    done, turns = threading.Event(), 0
    before = sys.getswitchinterval()
    # Without a forced switch, this thread runs only while the other has let go of the interpreter.
    sys.setswitchinterval(1000)
    worker = threading.Thread(target=lambda: (arcwise.fit_path("M0 0" + "c5 20 20-20 30 0" * 3000), done.set()))
    worker.start()
    while not done.is_set():
        turns += 1
        done.wait(0.001)
    sys.setswitchinterval(before)
    assert turns > 0


def test_the_manual_reads_parts_into_shapely():
    [example] = re.findall(r"```python\n(import arcwise\nimport shapely.*?)```", MANUAL, re.DOTALL)
    shutil.copytree(ROOT / "fixtures", "fixtures")
    names = {}
    exec(example, names)
    job = names["job"]
    assert [entry.copies for entry in job.report.part_list] == [1, 3] and len(list(job)) == 4
    for part in job.parts:
        shape = shapely.geometry.shape(part)
        assert shape.is_valid and shape.exterior.is_ccw and len(shape.interiors) == len(part.holes)
        assert shape.area == pytest.approx(part.area_mm2, abs=0.001 * shape.length)
        assert part.area_mm2 == pytest.approx(job.report.part_list[part.entry].area_mm2, abs=0.05)
    assert [cut.role for cut in job.cuts[:2]] == ["mark", "cut"]


@pytest.mark.parametrize("tolerance", [0.5, 0.001])
@pytest.mark.parametrize("sweep", [0, 1])
def test_a_circle_keeps_its_direction_and_its_points_keep_the_tolerance(tolerance, sweep):
    [circle] = arcwise.fit_path(f"M10 0A10 10 0 0 {sweep} -10 0A10 10 0 0 {sweep} 10 0Z").contours
    points = np.array(circle.points(tolerance))
    assert shapely.LinearRing(points).is_ccw == bool(sweep)
    assert np.allclose(np.hypot(*points.T), 10) and np.array_equal(points[0], points[-1])
    assert tolerance / 4 < 10 - np.hypot(*((points[1:] + points[:-1]) / 2).T).min() <= tolerance


def test_an_option_is_applied_or_named():
    assert "too-narrow" in [finding.kind for finding in arcwise.check("bracket.svg", kerf="1in").findings]
    with pytest.warns(UserWarning, match="no use for --kerf") as caught:
        arcwise.fit_path("M0 0H9", kerf=0.2)
    with pytest.warns(UserWarning, match="no use for --to, --effort") as more:
        arcwise.check("bracket.svg", effort="max", to="dxf")
    assert caught[0].filename == more[0].filename == __file__


def test_a_write_error_names_the_output_and_the_version_is_known():
    with pytest.raises(OSError) as caught:
        arcwise.convert("cam.dxf", "plate.dxf/out.dxf")
    assert caught.value.filename == "plate.dxf/out.dxf"
    assert arcwise.__version__ == importlib.metadata.version("arcwise")


def test_splitting_fills_a_folder():
    report = arcwise.convert("kit.dxf", "parts", split=True)
    assert sorted(map(str, Path("parts").iterdir())) == [entry.output for entry in report.part_list]


def test_ctrl_c_ends_a_conversion_without_an_output():
    waves = "".join(f'<path d="M0 {row}c5 {20 + row / 100} 20-20 30 0"/>' for row in range(3000))
    Path("slow.svg").write_text(f'<svg xmlns="http://www.w3.org/2000/svg" fill="none" stroke="red">{waves}</svg>')
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        arcwise.convert("slow.svg", "out/slow.dxf", tolerance=1e-5, effort="max")
    assert arcwise.convert("cam.dxf", "cam.arcs.dxf").arcs > 0
    # Work that went on would write its output before the processor came to rest.
    while True:
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.02:
            break
    assert not Path("out").exists()


def test_a_circle_in_pixels_is_denoised():
    turns = [step * math.tau / 360 for step in range(360)]
    pixels = [(round(40 * math.cos(turn)), round(40 * math.sin(turn))) for turn in [*turns, 0]]
    fit = arcwise.fit_points(pixels, denoise=1.25)
    assert len(fit.contours[0].rows) == 2 and 0.3 < fit.moved <= 1.25
