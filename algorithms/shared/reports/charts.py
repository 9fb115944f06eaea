"""Line charts, scatter plots and bar charts as SVG."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ....core.arrays import Array
from .axes import GRID, INK, Axis, frame, label, legend, line, shortened, svg, text_width
from .markup import Markup, joined, number, tag

# Sizes at which text keeps its size in a page's grid of one, two and three columns.
WIDE = (1040, 360)
HALF = (510, 310)
THIRD = (335, 210)

_LEFT, _RIGHT, _TOP, _BOTTOM = 66, 12, 8, 42
_BAR_STEP = 26


class Line(NamedTuple):
    """A curve, left open wherever x or y is NaN. One without a name stays out of the legend."""

    name: str
    x: ArrayLike
    y: ArrayLike
    colour: str
    dashed: bool = False
    markers: bool = False


class Marker(NamedTuple):
    """A named point."""

    name: str
    x: float
    y: float
    colour: str


class Bar(NamedTuple):
    """A value, with the ends of its whisker if it has a spread."""

    name: str
    value: float
    colour: str
    spread: tuple[float, float] | None = None


def line_chart(
    lines: Sequence[Line],
    x_label: str,
    y_label: str,
    *,
    size: tuple[int, int] = WIDE,
    log_y: bool = False,
    from_zero: bool = False,
) -> Markup:
    """Curves on common axes, above their legend."""
    width, height = size
    x = Axis.around([each.x for each in lines], _LEFT, width - _RIGHT)
    y = Axis.around([*(each.y for each in lines), [0] * from_zero], height - _BOTTOM, _TOP, log=log_y)
    whole = all(not np.nansum(np.asarray(each.x, dtype=np.float64) % 1) for each in lines)
    curves = [_curve(each, x(each.x), y(each.y)) for each in lines]
    samples = [(each.name, _curve(each._replace(markers=False), *np.array([[0, 20], [6, 6]]))) for each in lines]
    key, key_height = legend([sample for sample in samples if sample[0]], _LEFT, height + 2, width)
    parts = [*frame(x, y, x_label, y_label, whole_x=whole), *curves, key]
    return svg(width, height + key_height, f"{y_label} / {x_label}", parts)


def scatter_plot(
    points: Array, vertices: Sequence[Marker], x_label: str, y_label: str, *, size: tuple[int, int] = HALF
) -> Markup:
    """Points, (n_points, 2), under the simplex of the vertices, which are numbered as in the legend."""
    width, height = size
    x = Axis.around([points[:, 0], [each.x for each in vertices]], _LEFT, width - _RIGHT)
    y = Axis.around([points[:, 1], [each.y for each in vertices]], height - _BOTTOM, _TOP + 2)
    dots = "".join(
        f'<circle cx="{across:.1f}" cy="{down:.1f}" r="1.5"/>'
        for across, down in zip(x(points[:, 0]).tolist(), y(points[:, 1]).tolist())
    )
    corners = [(float(x(each.x)), float(y(each.y))) for each in vertices]
    edges = "".join(
        f"M{start[0]:.1f} {start[1]:.1f}L{end[0]:.1f} {end[1]:.1f}"
        for position, start in enumerate(corners)
        for end in corners[:position]
    )
    numbered = list(enumerate(vertices, start=1))
    key, key_height = legend(
        [(each.name, _badge(n, each, 12, 6)) for n, each in numbered], _LEFT, height + 4, width
    )
    parts = [
        *frame(x, y, x_label, y_label),
        tag("g", Markup(dots), fill_opacity=0.3),
        tag("path", d=edges, stroke="#1f2933", stroke_opacity=min(0.7, 3 / max(len(corners), 1))),
        *(_badge(n, each, *corner) for (n, each), corner in zip(numbered, corners)),
        key,
    ]
    return svg(width, height + key_height + 4, f"{y_label} / {x_label}", parts)


def bar_chart(bars: Sequence[Bar], value_label: str, *, width: int = HALF[0]) -> Markup:
    """Level bars from zero, each with its value written at the end."""
    names = [shortened(bar.name, width / 3) for bar in bars]
    left = 14 + max(map(text_width, names))
    ends = [max(bar.spread or (bar.value,)) for bar in bars]
    x = Axis.around([ends, [0]], left, width - 60)._replace(low=0)
    bottom = _TOP + _BAR_STEP * len(bars)
    parts = [label(value_label, (x.start + x.end) / 2, bottom + 34)]
    for place, text in x.ticks(75):
        parts += [line(place, _TOP, place, bottom, GRID), label(text, place, bottom + 15)]
    for row, (bar, end) in enumerate(zip(bars, ends)):
        middle = _TOP + _BAR_STEP * (row + 0.5)
        parts.append(label(names[row], left - 8, middle + 4, "end"))
        if np.isfinite(bar.value):
            length = float(x(bar.value)) - left
            parts.append(tag("rect", x=left, y=middle - 8, width=length, height=16, fill=bar.colour))
            parts.append(label(number(bar.value), float(x(end)) + 6, middle + 4, "start"))
        if bar.spread is not None and bar.spread[0] < bar.spread[1]:
            low, high = x(bar.spread)
            whisker = f"M{low:.1f} {middle - 4:g}v8m0-4H{high:.1f}m0-4v8"
            parts.append(tag("path", d=whisker, stroke="#1f2933", fill="none"))
    return svg(width, bottom + _BOTTOM, value_label, [*parts, line(left, _TOP, left, bottom, INK)])


def _curve(style: Line, across: Array, down: Array) -> Markup:
    shown = np.isfinite(across) & np.isfinite(down)
    starts = (shown & ~np.r_[False, shown[:-1]])[shown].tolist()
    places = [f"{x:.1f} {y:.1f}" for x, y in zip(across[shown].tolist(), down[shown].tolist())]
    # A step of no length makes a value between two gaps show as a dot.
    path = "".join(f"M{place}h0" if start else f"L{place}" for place, start in zip(places, starts))
    dashes = "5 4" if style.dashed else None
    return tag(
        "g",
        tag("title", style.name) if style.name else "",
        tag("path", d=path, stroke_width=1.3 if style.dashed else 1.8, stroke_dasharray=dashes),
        tag("path", d="".join(f"M{place}h0" for place in places), stroke_width=6) if style.markers else "",
        fill="none",
        stroke=style.colour,
        stroke_linecap="round",
        stroke_linejoin="round",
    )


def _badge(position: int, marker: Marker, x: float, y: float) -> Markup:
    """A numbered disc: the number tells vertices apart where colour cannot."""
    red, green, blue = bytes.fromhex(marker.colour[1:])
    ink = "#000" if 0.3 * red + 0.59 * green + 0.11 * blue > 140 else "#fff"
    return joined(
        tag("circle", tag("title", marker.name), cx=x, cy=y, r=8, fill=marker.colour, stroke="#fff"),
        label(str(position), x, y + 3.5, fill=ink, font_size=10, font_weight="bold"),
    )
