"""Turns the curves in drawings into tangent arcs and lines, within a proven tolerance.

Keywords are the long flags of the ``arcwise`` command, with ``_`` for ``-``.
"""

from ._contour import Contour
from ._files import check, convert, convert_bytes, read
from ._fitting import Fit, fit_nurbs, fit_path, fit_points
from ._job import Cut, Job, Part
from ._native import VERSION as _VERSION
from ._native import Error, OptionError
from ._reports import Finding, Inspection, Layer, PartEntry, Report, RoleUse

__version__ = _VERSION

__all__ = [
    "Contour",
    "Cut",
    "Error",
    "Finding",
    "Fit",
    "Inspection",
    "Job",
    "Layer",
    "OptionError",
    "Part",
    "PartEntry",
    "Report",
    "RoleUse",
    "check",
    "convert",
    "convert_bytes",
    "fit_nurbs",
    "fit_path",
    "fit_points",
    "read",
]
