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
from typing import Any, NoReturn

NOT_FOUND = """the arcwise command was not found.
Put it in {folder}, or give its path in this format's options."""
MOST_FINDINGS = 20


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
    # Inkscape's own installer of extensions unpacks the program without its permission to run.
    beside = Path(__file__).with_name("arcwise")
    if beside.is_file() and not os.access(beside, os.X_OK):
        with suppress(OSError):
            beside.chmod(0o755)
    # A desktop starts Inkscape without the PATH of a shell.
    usual = [Path.home() / ".cargo/bin", Path.home() / ".local/bin", Path("/usr/local/bin"), Path("/opt/homebrew/bin")]
    folders = [Path(__file__).parent, os.environ.get("PATH", ""), *usual]
    return shutil.which("arcwise", path=os.pathsep.join(map(str, folders)))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("tolerance", "ready", "weld", "guess", "kerf", "layers", "units", "version"):
        parser.add_argument(f"--{name}", required=True)
    for name in ("marks", "command"):
        parser.add_argument(f"--{name}", default="")  # Inkscape leaves an empty one out
    parser.add_argument("document")
    return parser.parse_known_args()[0]


def flags(args: argparse.Namespace) -> list[str]:
    words = ["--to", "dxf", "--tolerance", args.tolerance, "--layers-from", args.layers]
    words += ["--output-units", args.units, "--dxf-version", args.version]
    colors = [f"color:{color.strip()}" for color in args.marks.split(",") if color.strip()]
    # Only a job has marks. Anything else gets its findings by being able to fail on them.
    words += ["--cut-ready"] if args.ready.lower() == "true" or colors else ["--fail-on", "error"]
    if args.weld.lower() == "true":
        words.append("--weld")
    if args.guess.lower() != "true":
        words += ["--mark", "none"]
    if colors:
        words += ["--mark", ",".join(colors)]
    if float(args.kerf) > 0:
        words += ["--kerf", args.kerf]
    return words


def remarks(report: dict[str, Any]) -> list[str]:
    """What the user has to know before cutting. With nothing to say, Inkscape shows no window."""
    findings = [finding for finding in report["findings"] if finding["severity"] != "note"]
    findings.sort(key=lambda finding: finding["severity"] != "error")
    lines = []
    for finding in findings[:MOST_FINDINGS]:
        x, y = finding["at"]
        place = f", {x:.2f} mm from the left and {y:.2f} mm from the bottom" if finding["layer"] else ""
        detail = f"{finding['detail']}; " if "detail" in finding else ""
        lines.append(f"{finding['severity']}: {finding['kind']}{place}: {detail}{finding['hint']}")
    if len(findings) > MOST_FINDINGS:
        lines.append(f"and {len(findings) - MOST_FINDINGS} more")
    if report["left_out"]:
        lines.append("left out: " + ", ".join(f"{count} {name}" for name, count in report["left_out"].items()))
    details = tuple(finding["detail"] for finding in findings if "detail" in finding)
    return lines + [f"note: {warning}" for warning in report["warnings"] if not warning.startswith(details)]


def main() -> None:
    args = parse_arguments()
    command = find_command(args.command)
    if command is None:
        fail(NOT_FOUND.format(folder=Path(__file__).resolve().parent))
    words = [command, "-", "--json", *flags(args)]
    no_window = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    run = subprocess.run(words, input=Path(args.document).read_bytes(), capture_output=True, creationflags=no_window)
    said = run.stderr.decode(errors="replace")
    # With 1, there are findings, but the file is whole.
    if run.returncode not in (0, 1):
        fail(said.splitlines()[0] if said else "arcwise stopped")
    sys.stdout.buffer.write(run.stdout)
    for line in remarks(json.loads(said)):
        say(line)


if __name__ == "__main__":
    main()
