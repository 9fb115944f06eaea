"""The frame, ticks and legend of a chart."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ....core.arrays import Array
from .markup import Markup, tag

INK = "#52606d"
GRID = "#e4e7eb"
LINE_HEIGHT = 18
_CHARACTER_WIDTH = 7.1


class Axis(NamedTuple):
    """How values are placed: from `low` at the screen position `start` to `high` at `end`.

    On a logarithmic axis, `low` and `high` are powers of ten.
    """

    low: float
    high: float
    start: float
    end: float
    log: bool = False

    @classmethod
    def around(cls, values: Sequence[ArrayLike], start: float, end: float, *, log: bool = False) -> Axis:
        """An axis with a little room around all the values that it can show."""
        shown = _scaled(np.concatenate([np.empty(0), *map(np.ravel, values)]), log)
        shown = shown[np.isfinite(shown)]
        low, high = (float(shown.min()), float(shown.max())) if len(shown) else (0.0, 1.0)
        flat = high - low <= 1e-9 * abs(high)
        room = (abs(high) / 10 or 1.0) if flat else 0.04 * (high - low)
        return cls(low - room, high + room, start, end, log)

    def __call__(self, values: ArrayLike) -> Array:
        """Screen positions; not finite for a value that cannot be shown."""
        share = (_scaled(values, self.log) - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)

    def ticks(self, spacing: float, *, whole: bool = False) -> list[tuple[float, str]]:
        """Position and label of round values, about `spacing` pixels apart; only integers if `whole`."""
        most = max(2.0, abs(self.end - self.start) / spacing)
        if not self.log:
            values = _round_values(self.low, self.high, most, 1 if whole else 0)
        elif self.high - self.low < 1:
            values = _round_values(10**self.low, 10**self.high, most)
        elif self.high - self.low < 2.2:
            values = np.kron(10.0 ** np.arange(math.floor(self.low), self.high), (1.0, 2.0, 5.0))
            values = values[(values >= 10**self.low) & (values <= 10**self.high)]
        else:
            values = np.array([10**power for power in _round_values(self.low, self.high, 1.5 * most, 1)])
        return [(float(self(value)), f"{value + 0:g}".replace("-", "−")) for value in values]


def frame(x: Axis, y: Axis, x_label: str, y_label: str, *, whole_x: bool = False) -> list[Markup]:
    """Grid lines, tick labels and titles around the area that two axes span."""
    parts = []
    for place, text in y.ticks(34):
        parts += [line(x.start, place, x.end, place, GRID), label(text, x.start - 6, place + 4, "end")]
    for place, text in x.ticks(60, whole=whole_x):
        parts += [line(place, y.start, place, y.start + 4, INK), label(text, place, y.start + 17)]
    turned = f"translate(13 {(y.start + y.end) / 2:g}) rotate(-90)"
    return [
        *parts,
        line(x.start, y.start, x.end, y.start, INK),
        label(x_label, (x.start + x.end) / 2, y.start + 34),
        tag("text", y_label, transform=turned, text_anchor="middle"),
    ]


def legend(entries: Sequence[tuple[str, Markup]], left: float, top: float, width: float) -> tuple[Markup, float]:
    """Names behind samples drawn in a box of 20 × 12, wrapped to the width; and the height that takes."""
    parts, across, down = [], left, top
    for name, sample in entries:
        text = shortened(name, width - left - 25)
        room = 42 + text_width(text)
        if across > left and across + room > width:
            across, down = left, down + LINE_HEIGHT
        parts.append(tag("g", sample, label(text, 25, 10, "start"), transform=f"translate({across:.0f} {down:g})"))
        across += room
    return tag("g", *parts), (down - top + LINE_HEIGHT if entries else 0)


def svg(width: float, height: float, description: str, parts: Sequence[Markup]) -> Markup:
    """A picture that also stands alone as a file."""
    return tag(
        "svg",
        tag("rect", width="100%", height="100%", fill="#fff"),
        *parts,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:g} {height:g}",
        width=width,
        height=height,
        role="img",
        aria_label=description,
        font_family="system-ui, Helvetica, Arial, sans-serif",
        font_size=12,
        fill=INK,
    )


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> Markup:
    return tag("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour)


def label(text: str, x: float, y: float, anchor: str = "middle", **style: object) -> Markup:
    return tag("text", text, x=x, y=y, text_anchor=anchor, **style)


def shortened(text: str, room: float) -> str:
    """As much of the text as fits into this many pixels."""
    width = text_width(text)
    return text if width <= room else text[: int(len(text) * room / width) - 1] + "…"


def text_width(text: str) -> float:
    """A generous guess, since the font is the reader's. East Asian characters are twice as wide."""
    return _CHARACTER_WIDTH * sum(2 if ord(character) >= 0x2E80 else 1 for character in text)


def _scaled(values: ArrayLike, log: bool) -> Array:
    array = np.asarray(values, dtype=np.float64)
    return np.log10(np.where(array > 0, array, np.nan)) if log else array


def _round_values(low: float, high: float, most: float, smallest_step: float = 0) -> Array:
    """Multiples of 1, 2 or 5 times a power of ten."""
    wanted = max((high - low) / most, smallest_step)
    power = 10.0 ** math.floor(math.log10(wanted))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= 0.8 * wanted)
    return step * np.arange(math.ceil(low / step), math.floor(high / step) + 1, dtype=np.float64)
