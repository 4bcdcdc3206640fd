"""The extension in the real Inkscape, installed as the manual says. The command is the one beside this Python."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import ezdxf
import pytest

HERE = Path(__file__).parent
COMMANDS = Path(sys.executable).parent


@pytest.fixture
def save(tmp_path):
    extensions = tmp_path / "profile/extensions"
    extensions.mkdir(parents=True)
    for name in ("arcwise_dxf.inx", "arcwise_dxf.py"):
        shutil.copy(HERE / name, extensions)

    def run(drawing, path, **parameters):
        shutil.copy(HERE.parents[1] / "fixtures/bracket.svg", tmp_path / "in.svg")
        text = (tmp_path / "in.svg").read_text()
        (tmp_path / "in.svg").write_text(text.replace("</svg>", f"{drawing}</svg>"))
        values = " ".join(f'org.arcwise.output.dxf.{name}="{value}"' for name, value in parameters.items())
        (tmp_path / "profile/preferences.xml").write_text(f'<inkscape><group id="extensions" {values}/></inkscape>')
        words = [shutil.which("inkscape"), "in.svg", "--export-extension=org.arcwise.output.dxf", "-o", "out.dxf"]
        environment = {"INKSCAPE_PROFILE_DIR": str(extensions.parent), "HOME": str(tmp_path), "PATH": path}
        in_terminal = [sys.executable, "-c", "import pty, sys; pty.spawn(sys.argv[1:])", *words]
        done = subprocess.run(in_terminal, cwd=tmp_path, env=environment, input=b"", capture_output=True, timeout=120)
        return done.stdout.decode(), tmp_path / "out.dxf"

    return run


def test_save_as_writes_arcs_with_the_chosen_options(save):
    _, output = save("", f"{COMMANDS}{os.pathsep}{os.defpath}", kerf=1, units="in")
    document = ezdxf.readfile(output)
    assert {entity.dxftype() for entity in document.modelspace()} == {"LWPOLYLINE", "CIRCLE"}
    assert document.units == ezdxf.units.IN
    assert (document.header["$EXTMAX"][0] - document.header["$EXTMIN"][0]) * 25.4 == pytest.approx(131, abs=0.02)


def test_a_finding_is_shown_and_the_file_is_still_saved(save):
    crossing = '<path d="M200 0l9 9v-9l-9 9Z" fill="none" stroke="red"/>'
    said, output = save(crossing, os.defpath, command=COMMANDS / "arcwise")
    assert "error: crossing" in said and len(ezdxf.readfile(output).modelspace()) > 5


def test_a_missing_command_is_named(save):
    said, output = save("", os.defpath, command="/no/such/arcwise")
    assert "the arcwise command was not found" in said
    assert not output.exists() or output.stat().st_size == 0


def test_a_colour_only_marks_and_overlaps_are_welded(save):
    discs = "".join(f'<circle cx="{x}" cy="0" r="9" fill="none" stroke="red"/>' for x in (200, 210))
    ring = '<circle cx="200" cy="0" r="3" fill="none" stroke="#123456"/>'
    said, output = save(discs + ring, os.defpath, command=COMMANDS / "arcwise", weld="true", marks=" #123456")
    [marked] = ezdxf.readfile(output).modelspace().query("*[true_color==1193046]")
    assert marked.dxf.layer.endswith("_marks") and "crossing" not in said


@pytest.mark.parametrize("ready", ["true", "false"])
def test_what_is_left_out_is_shown(save, ready):
    flowed = '<flowRoot><flowRegion><rect width="80" height="30"/></flowRegion><flowPara>HELLO</flowPara></flowRoot>'
    said, _ = save(flowed + '<image width="9" height="9"/>', os.defpath, command=COMMANDS / "arcwise", ready=ready)
    assert "warning: text" in said and "1 image" in said
