"""Builds the downloads into dist/, with their licences and checksums.

The program, the wheel and the Inkscape extension are for this system. On Linux, the program and the extension are also
cross-built for Windows. The program and the wheel have to convert a drawing before they count as built.
"""

from __future__ import annotations

import argparse
import base64
import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

from licences import licences

ROOT = Path(__file__).resolve().parents[2]
DIST = ROOT / "dist"
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
SYSTEM = {"Darwin": "macos"}.get(platform.system(), platform.system().lower())
EXE = ".exe" if SYSTEM == "windows" else ""
# Zig links against this version of the C library, which is that of CentOS 7, whatever the builder's own is.
OLDEST_GLIBC = "2.17"
TOOLS = TARGET / "download-tools"
FIXTURE = ROOT / "fixtures/bracket.svg"


def run(*words: str | Path) -> None:
    subprocess.run(words, cwd=ROOT, check=True)


def host() -> str:
    return subprocess.run(["rustc", "--print", "host-tuple"], check=True, capture_output=True, text=True).stdout.strip()


def programs_of(environment: Path) -> Path:
    return environment / ("Scripts" if EXE else "bin")


def install_tools() -> None:
    venv.create(TOOLS, with_pip=True)
    for_linux = ["cargo-zigbuild", "ziglang"] if SYSTEM == "linux" else []
    run(programs_of(TOOLS) / "pip", "install", "--quiet", "maturin>=1.9.4,<2", *for_linux)
    os.environ["PATH"] = f"{programs_of(TOOLS)}{os.pathsep}{os.environ['PATH']}"
    # Without it, the program needs VCRUNTIME140.dll, which a clean Windows lacks.
    os.environ["CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS"] = "-C target-feature=+crt-static"


def try_out(program: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        job = Path(folder) / "job.dxf"
        run(program, FIXTURE, "--kerf", "0.2", "--fail-on", "warning", "--quiet", "--output", job)
        if b"LWPOLYLINE" not in job.read_bytes():
            sys.exit(f"{program} has written no outlines")


def write_zip(name: str, files: dict[str, bytes]) -> None:
    """Without times, so that the same files give the same archive."""
    with zipfile.ZipFile(DIST / name, "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.create_system = 3  # Unix, whose permissions these are
            entry.external_attr = (0o100755 if Path(path).stem == "arcwise" else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def pack_program(program: Path, system: str, target: str) -> None:
    """Alone, and with the extension, which then needs nothing else."""
    files = {program.name: program.read_bytes(), "LICENCES.txt": licences(ROOT, "arcwise", target).encode()}
    tag = f"{system}-{target.split('-')[0]}"
    write_zip(f"arcwise-{tag}.zip", files)
    for name in ("arcwise_dxf.inx", "arcwise_dxf.py"):
        files[name] = (ROOT / "bindings/inkscape" / name).read_bytes()
    write_zip(f"arcwise-inkscape-{tag}.zip", {f"arcwise/{name}": content for name, content in files.items()})


def build_program() -> None:
    install_tools()
    how = ["zigbuild", "--target", f"{host()}.{OLDEST_GLIBC}"] if SYSTEM == "linux" else ["build", "--target", host()]
    run("cargo", *how, "--locked", "--profile", "dist")
    program = TARGET / host() / "dist" / f"arcwise{EXE}"
    try_out(program)
    pack_program(program, SYSTEM, host())


def build_windows() -> None:
    run("bash", "bindings/windows/build")
    pack_program(ROOT / "bindings/windows/dist/arcwise.exe", "windows", "x86_64-pc-windows-gnu")


def build_page() -> None:
    run("bash", "bindings/web/build")
    # The page is passed on as one file, so its licences go into it. A comment cannot hold its own start or end.
    text = re.sub(r"<!--|--!?>", "", licences(ROOT, "arcwise-web", "wasm32-unknown-unknown"))
    page = (ROOT / "bindings/web/dist/arcwise.html").read_bytes()
    (DIST / "arcwise.html").write_bytes(page + f"<!--\n{text}\n-->\n".encode())


def build_wheel() -> None:
    install_tools()
    for_linux = ["--zig", "--compatibility", f"manylinux_{OLDEST_GLIBC.replace('.', '_')}"] if SYSTEM == "linux" else []
    with tempfile.TemporaryDirectory() as folder:
        run(programs_of(TOOLS) / "maturin", "build", "--profile", "dist", "--out", folder, *for_linux)
        [built] = Path(folder).glob("*.whl")
        with zipfile.ZipFile(built) as wheel:
            files = {name: wheel.read(name) for name in wheel.namelist()}
    # A wheel lists every file that it has, with its hash.
    [record] = [name for name in files if name.endswith(".dist-info/RECORD")]
    path = record.replace("RECORD", "licenses/LICENCES.txt")
    files[path] = licences(ROOT, "arcwise-python", host()).encode()
    digest = base64.urlsafe_b64encode(hashlib.sha256(files[path]).digest()).rstrip(b"=").decode()
    files[record] = files.pop(record) + f"{path},sha256={digest},{len(files[path])}\n".encode()
    write_zip(built.name, files)
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        run(programs_of(Path(folder)) / "pip", "install", "--quiet", DIST / built.name)
        try_out(programs_of(Path(folder)) / f"arcwise{EXE}")


def write_checksums() -> None:
    downloads = [path for path in sorted(DIST.iterdir()) if path.name != "SHA256SUMS"]
    lines = [f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in downloads]
    (DIST / "SHA256SUMS").write_bytes("".join(lines).encode())
    sys.stdout.writelines(lines)


def main() -> None:
    builders = {"page": build_page, "program": build_program, "wheel": build_wheel, "windows": build_windows}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=builders, help="build these, and keep the others that are there")
    wanted = parser.parse_args().only
    if not wanted:
        wanted = [name for name in builders if SYSTEM == "linux" or name in ("program", "wheel")]
        shutil.rmtree(DIST, ignore_errors=True)
    DIST.mkdir(exist_ok=True)
    for name in wanted:
        try:
            builders[name]()
        except subprocess.CalledProcessError as failure:
            sys.exit(f"{name} could not be built: {failure}")
    write_checksums()


if __name__ == "__main__":
    main()
