"""Escaped text, and numbers as people read them."""

from __future__ import annotations

import html
import math
from numbers import Integral, Real
from typing import NamedTuple


class Markup(str):
    """HTML that is safe as it stands. Any other string is text, and is escaped on its way into a page."""


class Spread(NamedTuple):
    """A mean and a standard deviation."""

    mean: float
    deviation: float

    def __str__(self) -> str:
        varies = self.deviation > 1e-4 * abs(self.mean)
        return f"{number(self.mean)} ± {number(self.deviation, 2)}" if varies else number(self.mean)


def escape(value: object) -> Markup:
    """Markup as it is, numbers formatted, and anything else as literal text."""
    if isinstance(value, Markup):
        return value
    return Markup(html.escape(number(value) if value is None or isinstance(value, Real) else str(value)))


def tag(name: str, *children: object, **attributes: object) -> Markup:
    """An element. ``class_`` becomes ``class``, ``font_size`` ``font-size``, and None leaves an attribute out."""
    listed = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{html.escape(_attribute(value))}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Markup(f"<{name}{listed}>{''.join(map(escape, children))}" + ("" if name == "img" else f"</{name}>"))


def joined(*parts: object) -> Markup:
    return Markup("".join(map(escape, parts)))


def swatch(colour: str, name: str) -> Markup:
    """A name behind a patch of its colour."""
    return joined(tag("span", class_="swatch", style=f"background:{colour}"), name)


def number(value: Real | float | None, digits: int = 3) -> str:
    """A few significant digits, whole numbers in full, and a dash for what is missing."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        text = "∞" if float(value) > 0 else "-∞"
    elif isinstance(value, Integral) or value == 0 or 10 ** (digits - 1) - 0.05 <= abs(float(value)) < 1e7:
        text = f"{value:,.0f}"
    else:
        text = f"{value:#.{digits}g}"
    return text.replace("-", "−")


def _attribute(value: object) -> str:
    return f"{round(value, 2):g}" if isinstance(value, float) else str(value)
