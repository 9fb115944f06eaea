"""What models and scripts depend on. public_interface.json may gain entries, but never lose or change one."""

import inspect
import json
import os
import runpy
from pathlib import Path

import pytest
from qgis.core import QgsRasterLayer, QgsVectorLayer

import unmixkit.core
import unmixkit.formats
from support.rasters import write_raster
from support.scenes import Truth

ROOT = Path(__file__).parents[1]
PINNED = json.loads(Path(__file__).with_name("public_interface.json").read_text())
TRUTH = Truth((30, 30), 3, 20, snr=40, patch_size=8)


def describe(definition):
    """A parameter as one line: its type, its options and its default or whether it may be left out."""
    words = [definition.type(), *(definition.options() if definition.type() == "enum" else [])]
    default = definition.defaultValue()
    if default not in (None, "") and not definition.isDestination():
        words.append(f"={','.join(default) if isinstance(default, list) else str(default).removesuffix('.0')}")
    elif definition.flags() & definition.FlagOptional:
        words.append("optional")
    return " ".join(words)


def signature(algorithm):
    parameters = {each.name(): describe(each) for each in algorithm.parameterDefinitions()}
    return {"parameters": parameters, "outputs": sorted(each.name() for each in algorithm.outputDefinitions())}


def python_signatures():
    found = {f"{m.__name__}.{n}": getattr(m, n) for m in (unmixkit.core, unmixkit.formats) for n in m.__all__}
    found["unmixkit.core.Scene"] = unmixkit.core.Scene.from_array
    return {
        name: " ".join(
            str(each.replace(annotation=each.empty)) for each in inspect.signature(item).parameters.values()
        )
        for name, item in found.items()
        if not (isinstance(item, type) and issubclass(item, Exception))
    }


def run_with_temporary_outputs(run, provider, name, folder):
    """Any algorithm, on what it needs of one small scene."""
    cube = write_raster(folder / "cube.tif", TRUTH.cube, wavelengths=TRUTH.wavelengths)
    first = run("unmixscene", INPUT=cube, COUNT=3, OUTPUT_ENDMEMBERS=folder / "endmembers.gpkg")
    table, abundances = first["OUTPUT_ENDMEMBERS"], first["OUTPUT"]
    given = dict.fromkeys(["ENDMEMBERS", "LIBRARY", "REFERENCE", "REGIONS"], table)
    given |= {"INPUT": cube, "COUNT": 3, "ABUNDANCES": abundances, "REFERENCE_ABUNDANCES": abundances}
    given |= {
        "importlibrary": {"INPUT": table},
        "summarizeabundances": {"INPUT": abundances},
        "endmembersfromregions": {"CLASS_FIELD": "name"},
        "unmix": {"METHOD": "scaled"},
    }.get(name, {})
    algorithm = provider.algorithm(name)
    outputs = {each.name(): "TEMPORARY_OUTPUT" for each in algorithm.destinationParameterDefinitions()}
    return run(
        name, **{key: value for key, value in given.items() if algorithm.parameterDefinition(key)}, **outputs
    )


def table_columns(results):
    """The columns of each table, up to its first band."""
    tables = {key: value.fields().names() for key, value in results.items() if isinstance(value, QgsVectorLayer)}
    return {
        key: " ".join(n for n in names if not n[1:4].isdigit() or n[1:4] == "001") for key, names in tables.items()
    }


def test_ids_parameters_and_outputs(provider):
    assert {each.name(): signature(each) for each in provider.algorithms()} == PINNED["algorithms"]


def test_python_functions_and_their_arguments():
    assert python_signatures() == PINNED["python"]


@pytest.mark.parametrize("name", PINNED["columns"])
def test_every_algorithm_runs_and_returns_every_output(run, provider, tmp_path, name):
    results = run_with_temporary_outputs(run, provider, name, tmp_path)
    assert sorted(results) == PINNED["algorithms"][name]["outputs"]
    assert table_columns(results) == PINNED["columns"][name]
    for output in provider.algorithm(name).destinationParameterDefinitions():
        value = results[output.name()]
        if output.type() == "rasterDestination":
            assert QgsRasterLayer(value).isValid() and Path(value).with_suffix(".qml").exists()
        else:
            assert value.featureCount() if output.type() == "sink" else os.path.getsize(value)


def test_no_algorithm_is_left_out_of_that(provider):
    assert set(PINNED["columns"]) == {each.name() for each in provider.algorithms() if not hasattr(each, "path")}


def test_everything_has_help_and_an_icon(provider):
    for algorithm in provider.algorithms():
        assert algorithm.shortHelpString() and not algorithm.icon().isNull()
        assert all(each.help() and each.description() for each in algorithm.parameterDefinitions()), (
            algorithm.name()
        )


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("ATGP", "osp"),
        ("PPI", "ppi"),
        ("VD", "countendmembers"),
        ("FCLS", "unmix"),
        ("spectral mixture", "unmixscene"),
    ],
)
def test_the_toolbox_search_finds_us(provider, words, name):
    from qgis.gui import QgsProcessingToolboxProxyModel

    def names(parent):
        for index in (toolbox.index(row, 0, parent) for row in range(toolbox.rowCount(parent))):
            algorithm = toolbox.toolboxModel().algorithmForIndex(toolbox.mapToSource(index))
            yield from [algorithm.id()] if algorithm else names(index)

    toolbox = QgsProcessingToolboxProxyModel()
    toolbox.setFilterString(words)
    assert f"unmixkit:{name}" in list(names(toolbox.index(-1, -1)))


def test_the_reference_page_is_current(provider):
    reference = runpy.run_path(str(ROOT / "scripts" / "reference.py"))["reference"]
    assert (ROOT / "docs" / "algorithms.md").read_text() == reference(provider), "run scripts/reference"
