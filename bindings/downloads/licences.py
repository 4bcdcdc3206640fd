"""The licences of the crates that a download holds, as one text."""

from __future__ import annotations

import json
import subprocess
from pathlib import Path

NAMES = ("licen", "copying", "copyright", "notice", "unlicense")
INTRODUCTION = """\
arcwise is licensed under MIT or Apache-2.0, at your option. So is the standard library of Rust, which it holds.
It also holds the crates below, unchanged. The source of each is at its address, and on crates.io under its name and version.
"""


def _cargo(root: Path, *words: str) -> str:
    return subprocess.run(["cargo", *words, "--locked"], cwd=root, check=True, stdout=subprocess.PIPE).stdout.decode()


def licences(root: Path, package: str, target: str) -> str:
    """For a package of the workspace, as it is built for a target. Each distinct text stands once."""
    tree = ["tree", "--package", package, "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none"]
    linked = {tuple(line.split()[:2]) for line in _cargo(root, *tree).splitlines()}
    known = json.loads(_cargo(root, "metadata", "--format-version", "1"))["packages"]
    listing = []
    holders: dict[str, list[str]] = {}
    for crate in sorted(known, key=lambda crate: (crate["name"] != "arcwise", crate["name"], crate["version"])):
        if (crate["name"], f"v{crate['version']}") not in linked:
            continue
        name = f"{crate['name']} {crate['version']}"
        if crate["source"]:
            listing.append(f"{name}: {crate['license']}; {', '.join(crate['authors'])} {crate['repository'] or ''}")
        for file in sorted(Path(crate["manifest_path"]).parent.iterdir()):
            if file.is_file() and file.name.lower().startswith(NAMES):
                holders.setdefault(file.read_text("utf-8", "replace").strip(), []).append(name)
    texts = [f"{'=' * 80}\n{', '.join(names)}\n\n{text}\n" for text, names in holders.items()]
    return "\n".join([INTRODUCTION, *listing, "", *texts])
