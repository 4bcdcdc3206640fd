"""Results whose attributes are the keys of the command's JSON."""

from __future__ import annotations

import json
from types import SimpleNamespace
from typing import Any


class Finding(SimpleNamespace):
    """One trouble at one place."""

    kind: str
    severity: str
    at: list[float]
    layer: str
    hint: str
    fix: list[str] | None
    detail: str | None = None
    gap_mm: float | None = None
    word: str | None = None
    assumed: bool = False
    assumption: str | None = None
    job_mends: bool = False
    ignored: bool = False


class Layer(SimpleNamespace):
    """The work on one layer."""

    name: str
    contours: int
    cut_length_mm: float


class RoleUse(SimpleNamespace):
    """The outlines of one layer and colour that have one role."""

    layer: str
    color: str
    role: str
    count: int
    length_mm: float


class PartEntry(SimpleNamespace):
    """A part and its copies. The figures are those of one copy."""

    size_mm: list[float]
    area_mm2: float
    holes: int
    cut_length_mm: float
    pierces: int
    mark_length_mm: float
    copies: int
    at: list[float]
    output: str | None = None


class _Result:
    input: str | None = None
    output: str | None = None
    status: str
    error: None = None
    size_mm: list[float]
    units: str
    warnings: list[str]

    def __init__(self, told: tuple[str, str, bool], **paths: str | None) -> None:
        keys = {**json.loads(told[0]), **paths}
        for key, kind in (("findings", Finding), ("layers", Layer), ("roles", RoleUse), ("part_list", PartEntry)):
            if key in keys:
                keys[key] = [kind(**entry) for entry in keys[key]]
        vars(self).update(keys)
        self._json = told[0]
        self._summary = told[1]
        self.fails = told[2]
        """Whether the command would exit with 1."""

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints, in plain lists and dictionaries."""
        start = {"input": self.input, "output": self.output, "status": self.status, "error": None}
        return {**start, **json.loads(self._json)}

    def __str__(self) -> str:
        return self._summary

    def __repr__(self) -> str:
        return f"<{type(self).__name__}\n{self}>"


class Inspection(_Result):
    """What a check has found."""

    status = "checked"
    parts: int
    part_list: list[PartEntry]
    contours: int
    marks: int
    layers: list[Layer]
    roles: list[RoleUse]
    mark_layers: list[str]
    findings: list[Finding]
    unlisted_findings: int
    verdict: str
    assumes: list[str]


class Report(_Result):
    """What a conversion did. A key that the JSON would lack is None."""

    status = "converted"
    input_format: str
    read: dict[str, int]
    left_out: dict[str, int]
    tolerance_mm: float
    deviation_mm: float
    input_segments: int
    converted: dict[str, int]
    kept: dict[str, int]
    segments: int
    arcs: int
    lines: int
    circles: int
    ellipses: int
    gaps_closed: int
    largest_move_mm: float
    duplicates_removed: int
    zero_length_removed: int
    shared_edges_kept: int
    outlines_welded: int
    fills_made_lines: int
    loops_dropped: int
    specks_dropped: int
    polygon_deviation_mm: float | None = None
    rounding_mm: float | None = None
    denoised_mm: float | None = None
    too_short: list[list[float]] | None = None
    too_flat: list[list[float]] | None = None
    findings: list[Finding] | None = None
    unlisted_findings: int | None = None
    verdict: str | None = None
    assumes: list[str] | None = None
    roles: list[RoleUse] | None = None
    kerf_mm: float | None = None
    tabs: int | None = None
    bridges: int | None = None
    mark_layers: list[str] | None = None
    parts: int | None = None
    part_list: list[PartEntry] | None = None
    contours: int | None = None
    marks: int | None = None
    cut_length_mm: float | None = None
    mark_length_mm: float | None = None
    travel_mm: float | None = None
    time_s: float | None = None
