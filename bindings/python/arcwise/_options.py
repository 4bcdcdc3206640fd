"""Keywords as the command's flags."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TypedDict, Union

from ._native import OptionError

Length = Union[float, str]  # mm, or a string with a unit such as "0.002in"
Words = Union[str, Sequence[str]]


class Options(TypedDict, total=False):
    """The long flags that decide a result. None leaves the default."""

    config: str | os.PathLike[str] | None
    bed: str | tuple[float, float] | None
    tolerance: Length | None
    min_length: Length | None
    max_radius: Length | None
    width: Length | None
    close_gaps: Length | None
    drop_loops: Length | None
    drop_specks: Length | None
    denoise: Length | None
    centre_lines: Length | None
    kerf: Length | None
    tabs: Length | None
    tab_below: Length | None
    bridges: Length | None
    min_hole: Length | None
    min_web: Length | None
    stroke_width: Length | None
    feed: Length | None
    lead_in: Length | None
    mark_feed: Length | None
    margin: Length | None
    overcut: Length | None
    hole_size: Length | None
    junction_deviation: Length | None
    travel_feed: Length | None
    hole_feed: float | None
    acceleration: float | None
    pierce_time: float | None
    dpi: float | None
    scale: float | None
    corner_angle: float | None
    power: float | None
    pierce_delay: float | None
    mark_power: float | None
    page: int | None
    tab_count: int | None
    passes: int | None
    material: int | None
    skip_invalid: bool | None
    project: bool | None
    keep_end_tangents: bool | None
    refit: bool | None
    restore: bool | None
    cut_ready: bool | None
    dedupe: bool | None
    common_line: bool | None
    explode: bool | None
    weld: bool | None
    to_origin: bool | None
    mirror: bool | None
    split: bool | None
    keep_document: bool | None
    to: str | None
    units: str | None
    layers_from: str | None
    text: str | None
    clips: str | None
    dashes: str | None
    effort: str | None
    polylines: str | None
    joint: str | None
    method: str | None
    side: str | None
    direction: str | None
    fail_on: str | None
    entities: str | None
    dxf_version: str | None
    output_units: str | None
    output_layers: str | None
    machine: str | None
    cut_color: str | None
    hole_color: str | None
    mark_color: str | None
    layers: Words | None
    skip_layers: Words | None
    cut: Words | None
    mark: Words | None
    skip: Words | None
    ignore: Words | None
    operation: Words | None
    gcode_start: Words | None
    gcode_end: Words | None
    gcode_on: Words | None
    gcode_off: Words | None


def flags(options: Mapping[str, object]) -> list[str]:
    words = []
    for typed, value in options.items():
        name = typed.replace("colour", "color").replace("center", "centre")
        if name not in Options.__annotations__:
            raise OptionError(f"there is no option {typed!r}")
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        elif name == "bed" and isinstance(value, (tuple, list)):
            words.append(f"--bed={'x'.join(map(str, value))}")
        elif isinstance(value, (tuple, list, set)):
            words += [f"--{flag}={item}" for item in value or (["none"] if name == "mark" else [])]
        elif value is not None:
            words.append(f"--{flag}={value}")
    return words


def warn_of_unused(told: Iterable[str], depth: int = 1) -> None:
    """Raises what is said of options that were passed over as warnings, ``depth`` calls up from the caller."""
    for sentence in told:
        if " has no use for --" in sentence:
            warnings.warn(sentence, stacklevel=2 + depth)
