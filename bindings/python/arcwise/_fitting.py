"""Fitting bare geometry. Lengths in the options are in the geometry's own unit."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _native
from ._contour import Contour
from ._options import Options, flags, warn_of_unused

if TYPE_CHECKING:
    from typing_extensions import Unpack

Points = Iterable[Iterable[float]]


@dataclass(frozen=True)
class Fit:
    """One contour for each connected part of the input."""

    contours: list[Contour]
    deviation: float
    """An upper bound on the distance between input and output, in both directions."""
    moved: float = 0.0
    """The same from the input as it was given, where it was smoothed, restored or denoised."""


def _fit(fitted: _native._Fitted) -> Fit:
    contours, deviation, moved, warnings = fitted
    warn_of_unused(warnings, depth=2)
    return Fit([Contour(*contour) for contour in contours], deviation, moved)


def _pairs(points: Points) -> list[tuple[float, float]]:
    rows = [[float(value) for value in point] for point in points]
    for index, row in enumerate(rows):
        # Heights may differ by the noise of a transform.
        is_flat = len(row) == 2 or (len(row) == len(rows[0]) == 3 and abs(row[2] - rows[0][2]) < 1e-9)
        if not is_flat:
            raise _native.Error(f"point {index}: expected x and y, or x, y and the z of all the others")
    return [(row[0], row[1]) for row in rows]


def fit_nurbs(
    degree: int,
    control_points: Points,
    weights: Iterable[float] | None = None,
    knots: Iterable[float] | None = None,
    **options: Unpack[Options],
) -> Fit:
    """Fits a NURBS curve. By default, the weights are 1 and the knots are uniform and clamped."""
    weights, knots = ([] if values is None else [float(value) for value in values] for values in (weights, knots))
    return _fit(_native.fit_nurbs(degree, _pairs(control_points), weights, knots, flags(options)))


def fit_points(points: Points, tangents: Points | None = None, **options: Unpack[Options]) -> Fit:
    """Fits samples of a curve. A last point equal to the first closes it."""
    return _fit(_native.fit_points(_pairs(points), [] if tangents is None else _pairs(tangents), flags(options)))


def fit_path(data: str, **options: Unpack[Options]) -> Fit:
    """Fits SVG path data, such as ``"M0 0C5 20 20 20 30 0"``, in its own coordinates."""
    return _fit(_native.fit_path(data, flags(options)))
