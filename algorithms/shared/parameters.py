"""Declares parameters and outputs. Each takes its public name, its label and its help."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMapLayer,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from ...core.limits import MAX_ENDMEMBERS
from .translation import tr

_Number = QgsProcessingParameterNumber
_Source = QgsProcessing.SourceType
POINTS, POLYGONS = _Source.TypeVectorPoint, _Source.TypeVectorPolygon


def _finish(parameter: Any, help: str, advanced: bool = False) -> Any:
    parameter.setHelp(help)
    if advanced:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter


def raster(name: str, label: str, help: str, *, optional: bool = False, advanced: bool = False) -> Any:
    return _finish(QgsProcessingParameterRasterLayer(name, label, optional=optional), help, advanced)


def spectra(name: str, label: str, help: str, *, optional: bool = False, advanced: bool = False) -> Any:
    """An endmember table, a library layer or a library file. Read it with `spectra_input.read_spectra`."""
    accepted = tr(
        "An endmember table, a spectral library layer, or a library file (ENVI, CSV, xlsx, USGS, ECOSTRESS)."
    )
    return features(name, label, f"{help} {accepted}", [_Source.TypeVector], optional=optional, advanced=advanced)


def features(
    name: str, label: str, help: str, types: Sequence[Any], *, optional: bool = False, advanced: bool = False
) -> Any:
    """A vector layer of `POINTS` or `POLYGONS`. Read it with `vector_input.features_on`."""
    return _finish(QgsProcessingParameterFeatureSource(name, label, list(types), optional=optional), help, advanced)


def field(name: str, label: str, help: str, parent: str, *, optional: bool = True, advanced: bool = False) -> Any:
    """A column of the layer parameter `parent`."""
    parameter = QgsProcessingParameterField(name, label, parentLayerParameterName=parent, optional=optional)
    return _finish(parameter, help, advanced)


def choice(
    name: str,
    label: str,
    help: str,
    options: Sequence[str],
    default: str | Sequence[str] | None = None,
    *,
    advanced: bool = False,
) -> Any:
    """One of the options, by default the first; or several, where the default is a list."""
    several = default is not None and not isinstance(default, str)
    initial = list(default or ()) if several else default or options[0]
    parameter = QgsProcessingParameterEnum(name, label, list(options), several, initial, usesStaticStrings=True)
    return _finish(parameter, help, advanced)


def number(
    name: str,
    label: str,
    help: str,
    default: float | None = None,
    *,
    minimum: float | None = None,
    maximum: float | None = None,
    decimals: int | None = None,
    optional: bool = False,
    advanced: bool = False,
) -> Any:
    """A real number. Without a default it is optional. The dialog rounds to six `decimals` unless told."""
    parameter = _Number(name, label, _Number.Type.Double, default, optional or default is None)
    if minimum is not None:
        parameter.setMinimum(minimum)
    if maximum is not None:
        parameter.setMaximum(maximum)
    if decimals is not None:
        parameter.setMetadata({"widget_wrapper": {"decimals": decimals}})
    return _finish(parameter, help, advanced)


def integer(name: str, label: str, help: str, default: int | None = None, **options: Any) -> Any:
    """A whole number, with the options of `number`."""
    parameter = number(name, label, help, default, **options)
    parameter.setDataType(_Number.Type.Integer)
    return parameter


def flag(name: str, label: str, help: str, default: bool = False, *, advanced: bool = False) -> Any:
    return _finish(QgsProcessingParameterBoolean(name, label, default), help, advanced)


def text(name: str, label: str, help: str, *, advanced: bool = False) -> Any:
    """An optional line of text."""
    return _finish(QgsProcessingParameterString(name, label, optional=True), help, advanced)


def file(name: str, label: str, help: str, *, folder: bool = False, advanced: bool = False) -> Any:
    """An optional file or folder to read."""
    kinds = QgsProcessingParameterFile.Behavior
    parameter = QgsProcessingParameterFile(name, label, kinds.Folder if folder else kinds.File, optional=True)
    return _finish(parameter, help, advanced)


def cube() -> Any:
    """INPUT. Declare `cube_options` too, and read both with `cube_input.read_scene`."""
    help = tr("A hyperspectral or multispectral raster. Its wavelengths, bad bands, scale and nodata are honoured.")
    return raster("INPUT", tr("Raster"), help)


def cube_options() -> list[Any]:
    """What every algorithm that reads a cube takes."""
    mask = QgsProcessingParameterMapLayer("MASK", tr("Mask"), optional=True, types=[_Source.TypeRaster, POLYGONS])
    mask_help = tr(
        "Use only the pixels in these polygons, or where this raster is not zero. Any CRS or grid will do."
    )
    return [
        _finish(mask, mask_help, advanced=True),
        flag(
            "INVERT_MASK", tr("Invert the mask"), tr("Leave the masked pixels out, as for clouds."), advanced=True
        ),
        text("EXCLUDE_BANDS", tr("Bands to exclude"), tr("Band numbers, such as 1-2,104-113."), advanced=True),
        text(
            "EXCLUDE_WAVELENGTHS",
            tr("Wavelengths to exclude"),
            tr("Ranges in nm, such as 1340-1460,1790-1960."),
            advanced=True,
        ),
    ]


def count() -> Any:
    help = tr("How many materials to find. If empty, it is estimated, and the log says how.")
    return integer("COUNT", tr("Number of endmembers"), help, minimum=2, maximum=MAX_ENDMEMBERS)


def seed() -> Any:
    help = tr("The same seed gives the same result.")
    return integer("SEED", tr("Random seed"), help, 0, minimum=0, maximum=2**31 - 1, advanced=True)


def raster_output(name: str, label: str, help: str, *, optional: bool = False, by_default: bool = False) -> Any:
    """An optional output is skipped in the dialog, unless `by_default`."""
    create = by_default or not optional
    return _finish(QgsProcessingParameterRasterDestination(name, label, None, optional, create), help)


def table_output(name: str, label: str, help: str, *, optional: bool = False, by_default: bool = False) -> Any:
    """Rows without geometry. Write them with `table_output.write_table`."""
    create = by_default or not optional
    return _finish(QgsProcessingParameterFeatureSink(name, label, _Source.TypeVector, None, optional, create), help)


def spectra_output(name: str, label: str, help: str, **options: bool) -> Any:
    """An endmember table. Write it with `table_output.write_spectra`."""
    parameter = table_output(name, label, help, **options)
    parameter.setDataType(POINTS)
    return parameter


def file_output(name: str, label: str, help: str, file_filter: str, *, optional: bool = False) -> Any:
    """A file to write at ``job.outputs.path(name)``."""
    return _finish(QgsProcessingParameterFileDestination(name, label, file_filter, None, optional, True), help)


def report_output(help: str, *, optional: bool = True) -> Any:
    return file_output("REPORT", tr("Report"), help, tr("HTML files (*.html)"), optional=optional)


def number_output(name: str, label: str) -> Any:
    return QgsProcessingOutputNumber(name, label)


def text_output(name: str, label: str) -> Any:
    return QgsProcessingOutputString(name, label)
