"""MeerK40t, which chooses its work by colour and layer, reads our jobs and keeps their marks apart from their cuts."""

import json
import subprocess
import sys

import pytest

import arcwise

# It keeps its settings in the home folder and starts threads, so it gets a process of its own.
READER = """
import json, sys
from meerk40t.core import core
from meerk40t.device import basedevice, dummydevice
from meerk40t.dxf import plugin as dxf
from meerk40t.image import imagetools
from meerk40t.kernel import Kernel

kernel = Kernel("MeerK40t", "0", "test", ansi=False, ignore_settings=True)
for module in (core, dxf, basedevice, dummydevice, imagetools):
    kernel.add_plugin(module.plugin)
kernel(partial=True)
kernel.console("service device start dummy 0\\n")
kernel.elements.load(sys.argv[1])
width = lambda node: round((node.bounds[2] - node.bounds[0]) / 65535 * 25.4)
print(json.dumps([[op.type, sorted(width(own.node) for own in op.children)] for op in kernel.elements.ops()]))
kernel()
"""

PAGE = """<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"
 width="100mm" height="100mm" viewBox="0 0 100 100">
<g inkscape:groupmode="layer" inkscape:label="CUT" fill="none" stroke="red" stroke-width="0.1">
<rect x="5" y="5" width="80" height="60"/><circle cx="20" cy="20" r="5"/>{}</g></svg>"""
MARKS = {
    "dashed": '<path d="M10 50h70" stroke-dasharray="3 1"/>',
    "filled": '<path d="M10 40h70l-9 9h-52z" fill="red" stroke="none"/>',
}


@pytest.mark.parametrize("layers", ["keep", "roles"])
@pytest.mark.parametrize("extension", ["dxf", "svg"])
@pytest.mark.parametrize("mark", MARKS)
def test_a_mark_in_the_colour_and_layer_of_the_cuts_is_not_cut(tmp_path, mark, extension, layers):
    drawing, job = tmp_path / "drawing.svg", tmp_path / f"job.{extension}"
    drawing.write_text(PAGE.format(MARKS[mark]))
    arcwise.convert(drawing, job, cut_ready=True, output_layers=layers)
    read = subprocess.run(
        [sys.executable, "-c", READER, job], env={"HOME": str(tmp_path)}, capture_output=True, timeout=120, check=True
    )
    operations = [own for own in json.loads(read.stdout.splitlines()[-1]) if own[1]]
    assert {width for kind, widths in operations if kind == "op cut" for width in widths} == {10, 80}
    assert {width for kind, widths in operations if kind != "op cut" for width in widths} == {70}
