"""The installed wheel, used from outside the checkout."""

import json
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import ezdxf
import numpy as np
import pytest

import arcwise

ROOT = Path(__file__).parents[3]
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
    [example] = re.findall(r"```python\n(for spline.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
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
