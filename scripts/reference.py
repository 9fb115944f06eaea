"""Prints the algorithm reference as Markdown."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsApplication

from unmixkit import classFactory
from unmixkit.algorithms.shared import parameters
from unmixkit.algorithms.shared.algorithm import GROUPS, Algorithm

KINDS = {
    "source": "layer or file",
    "layer": "raster or polygons",
    "field": "column",
    "string": "text",
    "boolean": "true or false",
    "rasterDestination": "raster",
    "sink": "table",
    "fileDestination": "file",
    "outputNumber": "number",
    "outputString": "text",
}
INTRODUCTION = """# Algorithm reference

This page is generated from the provider by `scripts/reference`. Run an algorithm as `unmixkit:<id>`.
A parameter is optional if it shows a default or the word "optional".
"""


def reference(provider: Any) -> str:
    return "\n".join(_lines(provider))


def _lines(provider: Any) -> Iterator[str]:
    by_group = {group: [each for each in provider.algorithms() if each.groupId() == group] for group in GROUPS}
    yield INTRODUCTION
    yield "| Group | Algorithms |\n|---|---|"
    for group, members in by_group.items():
        links = ", ".join(f"[`{each.name()}`](#{each.name()})" for each in members)
        yield f"| {GROUPS[group].partition(' ')[2]} | {links} |"
    yield "\n## Cube options\n\nEvery algorithm that reads a cube takes these.\n"
    yield from _table("Parameter", [_parameter(each) for each in parameters.cube_options()])
    for members in by_group.values():
        for algorithm in members:
            yield from _algorithm(algorithm)


def _algorithm(algorithm: Any) -> Iterator[str]:
    is_model = not isinstance(algorithm, Algorithm)
    paragraphs = [algorithm.helpContent()["ALG_DESC"]] if is_model else algorithm.paragraphs()
    yield f"## {algorithm.name()}\n\n**{algorithm.displayName()}.** " + "\n\n".join(paragraphs) + "\n"
    common = {each.name() for each in parameters.cube_options()}
    inputs = [each for each in algorithm.parameterDefinitions() if not each.isDestination()]
    yield from _table("Parameter", [_parameter(each) for each in inputs if each.name() not in common])
    if any(each.name() in common for each in inputs):
        yield "It also takes the [cube options](#cube-options).\n"
    destinations = sorted(algorithm.destinationParameterDefinitions(), key=lambda each: is_model and each.name())
    written = {each.name() for each in destinations}
    values = [each for each in algorithm.outputDefinitions() if each.name() not in written]
    rows = [_parameter(each) for each in destinations]
    yield from _table(
        "Output", rows + [(each.name(), KINDS[each.type()], f"{each.description()}.") for each in values]
    )


def _parameter(definition: Any) -> tuple[str, str, str]:
    kind, default = KINDS.get(definition.type(), definition.type()), definition.defaultValue()
    if kind == "enum":
        kind = ("any of " if definition.allowMultiple() else "") + " ".join(
            f"`{each}`" for each in definition.options()
        )
    if default not in (None, "") and not definition.isDestination():
        shown = ",".join(default) if isinstance(default, list) else str(default).lower().removesuffix(".0")
        kind += f"; default `{shown}`"
    elif definition.flags() & definition.Flag.FlagOptional:
        kind += "; optional"
    return definition.name(), kind, f"{definition.description()}. {definition.help()}"


def _table(heading: str, rows: list[tuple[str, str, str]]) -> Iterator[str]:
    yield f"| {heading} | Value | Meaning |\n|---|---|---|"
    yield from (f"| `{name}` | {kind} | {meaning.strip().replace('|', '&#124;')} |" for name, kind, meaning in rows)
    yield ""


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    plugin = classFactory(None)
    plugin.initProcessing()
    print(reference(QgsApplication.processingRegistry().providerById("unmixkit")), end="")
    plugin.unload()
