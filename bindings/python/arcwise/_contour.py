"""Lines and arcs end to end."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ._native import OptionError

Point = tuple[float, float]

FINE = 0.001
"""How far the polygons of ``__geo_interface__`` may be from the arcs."""


@dataclass(frozen=True)
class Contour:
    """An arc spline, as a DXF polyline has it. A closed one does not repeat its first row."""

    rows: list[tuple[float, float, float]]
    """``(x, y, bulge)``: each vertex, and the tangent of a quarter of the sweep of the arc that leaves it."""
    closed: bool

    def points(self, tolerance: float = 0.01) -> list[Point]:
        """Points on the contour whose polygon is within ``tolerance`` of it. A closed one repeats its first point."""
        if not tolerance > 0:
            raise OptionError(f"the tolerance must be greater than 0, but it is {tolerance}")
        rows = self.rows + self.rows[:1] if self.closed else self.rows
        points = [row[:2] for row in rows[:1]]
        for (x, y, bulge), following in zip(rows, rows[1:]):
            points += _between(complex(x, y), complex(*following[:2]), bulge, tolerance)
            points.append(following[:2])
        return points

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return {"type": "LineString", "coordinates": self.points(FINE)}


def _between(start: complex, end: complex, bulge: float, tolerance: float) -> list[Point]:
    """The points within an arc. They are found from its chord, as the centre of a flat arc has no digits left."""
    if bulge == 0:
        return []
    half = 2 * math.atan(bulge)
    length = abs(end - start) * half / math.sin(half)
    # A chord over the angle a is at most r·a²/8 from its arc. A circle keeps four sides at least.
    steps = math.ceil(max(math.sqrt(length * abs(half) / (4 * tolerance)), abs(half) / (math.pi / 4)))
    points = []
    for step in range(1, steps):
        angle = half * step / steps
        turn = complex(math.cos(angle - half), math.sin(angle - half))
        point = start + (end - start) * turn * math.sin(angle) / math.sin(half)
        points.append((point.real, point.imag))
    return points
