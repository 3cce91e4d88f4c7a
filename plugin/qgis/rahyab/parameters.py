"""Short ways to declare an algorithm's parameters."""
from pathlib import Path
from typing import Any, Dict, List, Optional, Sequence

from qgis.core import (QgsProcessing, QgsProcessingAlgorithm, QgsProcessingParameterBoolean,
                       QgsProcessingParameterCrs, QgsProcessingParameterDefinition,
                       QgsProcessingParameterEnum, QgsProcessingParameterFeatureSource,
                       QgsProcessingParameterField, QgsProcessingParameterFile,
                       QgsProcessingParameterFileDestination, QgsProcessingParameterNumber,
                       QgsProcessingParameterPoint, QgsProcessingParameterString, QgsSettings)

from .translation import tr

Parameter = Any  # A QgsProcessingParameterDefinition of any kind.

POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
TABLE = QgsProcessing.SourceType.TypeVector

_Flag = QgsProcessingParameterDefinition.Flag
_LAST_NETWORK = "rahyab/last_network"
_LAYER_FILES = "GeoPackage (*.gpkg);;GeoJSON (*.geojson);;Shapefile (*.shp)"
EXTRACTS = "*.pbf *.osm *.gz *.bz2"


def advanced(*parameters: Parameter) -> List[Parameter]:
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | _Flag.FlagAdvanced)
    return list(parameters)


def hidden(*parameters: Parameter) -> List[Parameter]:
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | _Flag.FlagHidden)
    return list(parameters)


def is_hidden(parameter: Parameter) -> bool:
    return bool(parameter.flags() & _Flag.FlagHidden)


def explained(parameter: Parameter, hint: str) -> Parameter:
    parameter.setHelp(hint)
    return parameter


def number(name: str, title: str, default: Optional[float] = None, least: float = 0,
           decimals: int = 1) -> Parameter:
    """Without a default it is optional."""
    kinds = QgsProcessingParameterNumber.Type
    parameter = QgsProcessingParameterNumber(
        name, title, kinds.Double if decimals else kinds.Integer, default, default is None, least)
    parameter.setMetadata({"widget_wrapper": {"decimals": decimals}})
    return parameter


def whole(name: str, title: str, default: Optional[int] = None, least: int = 0) -> Parameter:
    return number(name, title, default, least, decimals=0)


def text(name: str, title: str, default: Optional[str] = None) -> Parameter:
    return QgsProcessingParameterString(name, title, default, optional=default is None)


def switch(name: str, title: str, default: bool = False) -> Parameter:
    return QgsProcessingParameterBoolean(name, title, default)


class _Choice(QgsProcessingParameterEnum):
    """A script may give the program's word in place of an option's number."""

    def checkValueIsAcceptable(self, value: Any, context: Any = None) -> bool:
        is_word = isinstance(value, str) and value in self.metadata()["words"]
        return is_word or bool(super().checkValueIsAcceptable(value, context))


def choice(name: str, title: str, options: Dict[str, str], default: Optional[int] = 0) -> Parameter:
    """`options` maps the program's words to the user's. Without a default, any of them."""
    parameter = _Choice(name, title, list(options.values()), default is None, default,
                        optional=default is None)
    parameter.setMetadata({"words": list(options)})
    return parameter


def point(name: str, title: str, optional: bool = False) -> Parameter:
    return explained(QgsProcessingParameterPoint(name, title, optional=optional),
                     tr("Press the … button, then click on the map."))


def layer(name: str, title: str, kind: Any, optional: bool = False) -> Parameter:
    return QgsProcessingParameterFeatureSource(name, title, [kind], optional=optional)


def places(name: str, title: str, optional: bool = False) -> Parameter:
    """Any layer is listed, since QGIS has no filter for points and plain tables together."""
    parameter = layer(name, title, TABLE, optional)
    parameter.setMetadata({"holds_places": True})
    return explained(parameter, tr("A point layer, or an Excel or CSV table with coordinates."))


def replacing(parameter: Parameter, others: Sequence[str]) -> Parameter:
    """While it has a layer, the other parameters are not used, and the dialog greys them out."""
    parameter.setMetadata({**parameter.metadata(), "replaces": list(others)})
    return parameter


def field(name: str, title: str, source: str, column: str) -> Parameter:
    """A field of the layer `source`, read as `column`. Unless it is given, the program picks."""
    return QgsProcessingParameterField(name, title, column, source, optional=True)


def pickers_of(algorithm: QgsProcessingAlgorithm, source: str) -> List[Parameter]:
    return [picker for picker in algorithm.parameterDefinitions()
            if picker.type() == "field" and picker.parentLayerParameterName() == source]


def table_crs() -> Parameter:
    return QgsProcessingParameterCrs(
        "TABLE_CRS", tr("CRS of a table's coordinates, if they are not degrees"), optional=True)


def coordinates(source: str) -> List[Parameter]:
    return [field("X_FIELD", tr("Field with the longitude or x, in a table"), source, "lon"),
            field("Y_FIELD", tr("Field with the latitude or y, in a table"), source, "lat")]


def closures() -> Parameter:
    return explained(layer("CLOSURES", tr("Closed streets"), TABLE, optional=True),
                     tr("Lines along the streets, points on them, or polygons around them."))


def file(name: str, title: str, patterns: str, optional: bool = False) -> Parameter:
    return QgsProcessingParameterFile(name, title, optional=optional,
                                      fileFilter=f"{title} ({patterns});;{tr('All files')} (*)")


def folder(name: str, title: str) -> Parameter:
    return QgsProcessingParameterFile(name, title, QgsProcessingParameterFile.Behavior.Folder,
                                      optional=True)


def new_file(name: str, title: str, file_filter: str = _LAYER_FILES,
             optional: bool = False) -> Parameter:
    return QgsProcessingParameterFileDestination(name, title, file_filter, optional=optional)


def traffic() -> Parameter:
    return explained(file("TRAFFIC", tr("Traffic table"), "*.csv *.xls* *.ods", optional=True),
                     tr("Speeds and closures by zone and hour."))


def allow_no_position() -> Parameter:
    return switch("ALLOW_NO_POSITION", tr("List features without a position as unserved"))


def size_limits() -> List[Parameter]:
    return [number("WEIGHT_T", tr("Vehicle weight, for street limits (t)")),
            number("HEIGHT_M", tr("Vehicle height, for street limits (m)"))]


def remember_network(path: Path) -> None:
    """The next dialog offers it."""
    if path.is_file():
        QgsSettings().setValue(_LAST_NETWORK, str(path))


def network() -> Parameter:
    parameter = file("NETWORK", tr("Street network"), f"*.rahyab {EXTRACTS}")
    parameter.setGuiDefaultValueOverride(QgsSettings().value(_LAST_NETWORK))
    return explained(parameter, tr("A file made by Import a network, or an OpenStreetMap extract."))


def profile(default: str) -> Parameter:
    options = {"car": tr("Car or van"), "truck": tr("Truck"), "bus": tr("Bus"),
               "foot": tr("On foot")}
    return choice("PROFILE", tr("Kind of vehicle"), options, list(options).index(default))
