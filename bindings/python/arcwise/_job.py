"""A job's parts and cuts, in mm on the sheet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ._contour import FINE, Contour, Point
from ._reports import Report


@dataclass(frozen=True)
class Part:
    """A piece that comes loose, as it is drawn: the kerf moves only the cuts."""

    outline: Contour
    """Counter-clockwise. It goes on across holding tabs."""
    holes: list[Contour]
    """Clockwise."""
    slits: list[Contour]
    marks: list[Contour]
    area_mm2: float
    """Without the holes."""
    entry: int
    """The position in the report's ``part_list`` of the entry that it is a copy of."""
    inside: int | None
    """The position among all parts of the one in whose hole it lies."""

    def points(self, tolerance: float = 0.01) -> list[list[Point]]:
        """The polygon of the outline, and then that of each hole."""
        return [ring.points(tolerance) for ring in (self.outline, *self.holes)]

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return {"type": "Polygon", "coordinates": self.points(FINE)}


@dataclass(frozen=True)
class Cut:
    """One path of the beam."""

    path: Contour
    """In the direction in which it is cut, and half a kerf into the waste."""
    lead: Contour | None
    """From the pierce to the path. Only a program has lead-ins."""
    role: str
    """``"cut"`` or ``"mark"``."""
    layer: str
    color: str

    def points(self, tolerance: float = 0.01) -> list[Point]:
        """Those of its path."""
        return self.path.points(tolerance)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.path.__geo_interface__


@dataclass(frozen=True)
class Job:
    """A drawing that was made ready to cut. Looping over it gives its parts."""

    parts: list[Part]
    """With every copy."""
    cuts: list[Cut]
    """In the order in which they are made."""
    report: Report
    """Look at its ``verdict`` before you rely on the parts."""

    def __iter__(self) -> Iterator[Part]:
        return iter(self.parts)
