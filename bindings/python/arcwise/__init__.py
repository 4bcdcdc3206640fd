"""Turns the curves in drawings into tangent arcs and lines, within a proven tolerance.

Keywords are the long flags of the ``arcwise`` command, with ``_`` for ``-``.
"""

from ._files import check, convert, convert_bytes
from ._fitting import Contour, Fit, fit_nurbs, fit_path, fit_points
from ._native import Error, OptionError
from ._reports import Finding, Inspection, Layer, Report, RoleUse

__all__ = [
    "Contour",
    "Error",
    "Finding",
    "Fit",
    "Inspection",
    "Layer",
    "OptionError",
    "Report",
    "RoleUse",
    "check",
    "convert",
    "convert_bytes",
    "fit_nurbs",
    "fit_path",
    "fit_points",
]
