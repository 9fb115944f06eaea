"""Every extractor by its id. One line here puts a method into every comparison."""

from __future__ import annotations

from typing import Callable, NamedTuple

from .fca import fca
from .result import Extraction


class Extractor(NamedTuple):
    """A method, called as ``function(scene, n_endmembers)``.

    Attributes
    ----------
    random : whether, with its default options, the result depends on its keyword ``seed``.
    """

    function: Callable[..., Extraction]
    title: str
    random: bool = False


EXTRACTORS = {
    "fca": Extractor(fca, "FCA"),
}
