"""Converting and checking whole drawings."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from . import _native
from ._options import Options, flags
from ._reports import Inspection, Report

if TYPE_CHECKING:
    from typing_extensions import Unpack


@contextmanager
def _naming(path: str | None) -> Iterator[None]:
    """Puts the file's name into an error about it, as the command does."""
    try:
        yield
    except (_native.Error, OSError) as error:
        if path and isinstance(error, OSError):
            error.filename = path
        elif path and not isinstance(error, _native.OptionError):
            error.args = (f"{path}: {error}",)
        raise


def convert(source: str | os.PathLike[str], output: str | os.PathLike[str], **options: Unpack[Options]) -> Report:
    """Converts one file into another, in the format of its extension. The output is whole or absent."""
    source, output = os.fspath(source), os.fspath(output)
    with _naming(source):
        return Report(_native.convert(source, output, flags(options)), input=source, output=output)


def convert_bytes(data: bytes | bytearray | memoryview, **options: Unpack[Options]) -> tuple[bytes, Report]:
    """Converts the bytes of a file, and returns those of the new one."""
    converted, told = _native.convert_bytes(bytes(data), flags(options))
    return converted, Report(told)


def check(source: str | os.PathLike[str] | bytes, **options: Unpack[Options]) -> Inspection:
    """Finds what would trouble a cutter, in a file or in its bytes."""
    path, data = (None, source) if isinstance(source, bytes) else (os.fspath(source), b"")
    with _naming(path):
        return Inspection(_native.check(path, data, flags(options)), input=path)
