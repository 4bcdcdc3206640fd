"""Converting and checking whole drawings."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from . import _native
from ._contour import Contour
from ._job import Cut, Job, Part
from ._options import Options, flags, warn_of_unused
from ._reports import Inspection, Report

if TYPE_CHECKING:
    from typing_extensions import Unpack


@contextmanager
def _naming(path: str | None) -> Iterator[None]:
    """Puts the file's name into an error about it, as the command does."""
    try:
        yield
    except (_native.Error, OSError) as error:
        if isinstance(error, OSError):
            # An error in writing has the output's name already.
            error.filename = error.filename or path
        elif path and not isinstance(error, _native.OptionError):
            error.args = (f"{path}: {error}",)
        raise


def _path_or_data(source: str | os.PathLike[str] | bytes) -> tuple[str | None, bytes]:
    return (None, bytes(source)) if isinstance(source, (bytes, bytearray, memoryview)) else (os.fspath(source), b"")


def convert(source: str | os.PathLike[str], output: str | os.PathLike[str], **options: Unpack[Options]) -> Report:
    """Converts one file into another, in the format of its extension. The output is whole or absent.

    With ``split``, the output is a folder.
    """
    source, output = os.fspath(source), os.fspath(output)
    with _naming(source):
        report = Report(_native.convert(source, output, flags(options)), input=source, output=output)
    warn_of_unused(report.warnings)
    return report


def convert_bytes(data: bytes | bytearray | memoryview, **options: Unpack[Options]) -> tuple[bytes, Report]:
    """Converts the bytes of a file, and returns those of the new one."""
    converted, told = _native.convert_bytes(bytes(data), flags(options))
    report = Report(told)
    warn_of_unused(report.warnings)
    return converted, report


def check(source: str | os.PathLike[str] | bytes, **options: Unpack[Options]) -> Inspection:
    """Finds what would trouble a cutter, in a file or in its bytes."""
    path, data = _path_or_data(source)
    with _naming(path):
        inspection = Inspection(_native.check(path, data, flags(options)), input=path)
    warn_of_unused(inspection.warnings)
    return inspection


def read(source: str | os.PathLike[str] | bytes, **options: Unpack[Options]) -> Job:
    """Makes the job of a file or of its bytes, as ``cut_ready`` does, and gives its parts and cuts."""
    path, data = _path_or_data(source)
    with _naming(path):
        told, parts, cuts = _native.read(path, data, flags(options))
    report = Report(told, input=path)
    warn_of_unused(report.warnings)
    return Job([_part(*part) for part in parts], [_cut(*cut) for cut in cuts], report)


def _part(
    outline: _native._Rows,
    holes: list[_native._Rows],
    slits: list[_native._Rows],
    marks: list[_native._Rows],
    area: float,
    entry: int,
    inside: int | None,
) -> Part:
    def contours(all_rows: list[_native._Rows]) -> list[Contour]:
        return [Contour(*rows) for rows in all_rows]

    return Part(Contour(*outline), contours(holes), contours(slits), contours(marks), area, entry, inside)


def _cut(path: _native._Rows, lead: _native._Rows | None, is_mark: bool, layer: str, color: str) -> Cut:
    return Cut(Contour(*path), Contour(*lead) if lead else None, "mark" if is_mark else "cut", layer, color)
