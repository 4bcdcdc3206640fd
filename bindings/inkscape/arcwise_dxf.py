"""Inkscape's "DXF with arcs": runs the arcwise command on the document.

Inkscape saves what comes on standard output, and shows what comes on standard error.
"""

from __future__ import annotations

import argparse
import json
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

NOT_FOUND = """the arcwise command was not found.
Put it in {folder}, or give its path in this format's options."""


def say(message: str) -> None:
    """Without its window, Inkscape drops standard error. So the terminal is told too, if there is one."""
    print(message, file=sys.stderr)
    with suppress(OSError), open("/dev/tty", "r+b", buffering=0) as terminal:
        terminal.write(f"{message}\n".encode())


def fail(cause: str) -> NoReturn:
    say(f"Nothing was saved: {cause}")
    sys.exit(1)


def find_command(given: str) -> str | None:
    if given.strip():
        return shutil.which(os.path.expanduser(given.strip().strip('"')))
    # A desktop starts Inkscape without the PATH of a shell.
    usual = [Path.home() / ".cargo/bin", Path.home() / ".local/bin", Path("/usr/local/bin"), Path("/opt/homebrew/bin")]
    folders = [Path(__file__).parent, os.environ.get("PATH", ""), *usual]
    return shutil.which("arcwise", path=os.pathsep.join(map(str, folders)))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("tolerance", "ready", "kerf", "layers", "units", "version"):
        parser.add_argument(f"--{name}", required=True)
    parser.add_argument("--command", default="")  # Inkscape leaves an empty one out
    parser.add_argument("document")
    return parser.parse_known_args()[0]


def main() -> None:
    args = parse_arguments()
    command = find_command(args.command)
    if command is None:
        fail(NOT_FOUND.format(folder=Path(__file__).resolve().parent))
    words = [command, "-", "--json", "--to", "dxf", "--tolerance", args.tolerance, "--layers-from", args.layers]
    words += ["--output-units", args.units, "--dxf-version", args.version]
    if args.ready.lower() == "true":
        words.append("--cut-ready")
    if float(args.kerf) > 0:
        words += ["--kerf", args.kerf]
    no_window = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    run = subprocess.run(words, input=Path(args.document).read_bytes(), capture_output=True, creationflags=no_window)
    said = run.stderr.decode(errors="replace")
    if run.returncode != 0:
        fail(said.splitlines()[0] if said else "arcwise stopped")
    sys.stdout.buffer.write(run.stdout)
    report = json.loads(said)
    for warning in report["warnings"]:
        say(f"warning: {warning}")
    for finding in [finding for finding in report.get("findings", []) if finding["severity"] != "note"][:20]:
        x, y = finding["at"]
        place = f"{x:.2f} mm from the left and {y:.2f} mm from the bottom"
        say(f"{finding['severity']}: {finding['kind']}, {place}: {finding['hint']}")


if __name__ == "__main__":
    main()
