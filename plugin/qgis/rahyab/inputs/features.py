"""A layer of the project in a form that the program reads."""
import csv
import json
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Dict, Iterable, List, Optional, Sequence

from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException,
                       QgsFeature, QgsFields, QgsProviderRegistry, QgsVectorLayer)
from qgis.PyQt.QtCore import QDate, QDateTime, QTime, QVariant

from ..loading import layer_names

Feature = Dict[str, Any]  # As in GeoJSON.

DECIMALS = 7
_WORKBOOKS = {".xlsx", ".xlsm", ".xls", ".ods"}
_TEXTS = {".csv", ".tsv", ".txt"}


class OutsideCrs(Exception):
    """A feature's coordinates cannot be those of its layer's CRS."""


@dataclass
class TableFile:
    path: Path
    sheet: Optional[str] = None


def wgs84() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:4326")


def is_null(value: Any) -> bool:
    """Under Qt 5, empty attributes and untouched widgets give a null QVariant."""
    return value is None or (isinstance(value, QVariant) and bool(value.isNull()))


def int_if_whole(value: Any) -> Any:
    """QGIS gives 4.0 where the program wants the count 4, or the id 4."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _plain(value: Any) -> Any:
    """An attribute as JSON can hold it."""
    if is_null(value):
        return None
    if isinstance(value, QDateTime):
        value = value.time()
    if isinstance(value, QTime):
        return value.toString("HH:mm:ss")
    if isinstance(value, QDate):
        return value.toString("yyyy-MM-dd")
    if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return str(value)


def file_behind(layer: Optional[QgsVectorLayer]) -> Optional[TableFile]:
    """The workbook or text table that a layer without shapes shows whole and unchanged.

    The program reads such a file better than QGIS does: title rows, units and old encodings.
    """
    if (layer is None or layer.isSpatial() or layer.isModified() or layer.subsetString()
            or layer.fields().count() != layer.dataProvider().fields().count()):
        return None
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = Path(parts.get("path") or "")
    if path.suffix.lower() not in _WORKBOOKS | _TEXTS or not path.is_file():
        return None
    if path.suffix.lower() in _TEXTS:
        return TableFile(path)
    if parts.get("layerName"):
        return TableFile(path, parts["layerName"])
    sheets = layer_names(path)
    place = parts.get("layerId")
    return TableFile(path, sheets[0 if is_null(place) else place] if len(sheets) > 1 else None)


def lacks_headings(fields: QgsFields) -> bool:
    """QGIS numbers the fields of a table whose headings it did not find."""
    return all(re.fullmatch(r"field_?\d+", name, re.IGNORECASE) for name in fields.names())


def as_geojson(feature: QgsFeature, names: Sequence[str],
               transform: QgsCoordinateTransform) -> Feature:
    """Its number goes along as `fid`, which the program takes for an id only as a last resort."""
    cells = {name: _plain(value) for name, value in zip(names, feature.attributes())}
    key = next((name for name in names if name.lower() == "fid"), "fid")
    own = cells.pop(key, None)
    cells["fid"] = own if isinstance(own, (int, float)) else feature.id()
    geometry = feature.geometry()
    try:
        geometry.convertToStraightSegment()
        geometry.transform(transform)
    except QgsCsException:
        raise OutsideCrs from None
    return {"type": "Feature", "properties": cells,
            "geometry": json.loads(geometry.asJson(DECIMALS))}


def write_geojson(file: Path, features: Iterable[Feature]) -> None:
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    file.write_text(f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n', "utf-8")


def read_geojson(file: Path) -> List[Feature]:
    return list(json.loads(file.read_text("utf-8"))["features"])


def write_cells(file: Path, features: Iterable[QgsFeature]) -> None:
    """As CSV without a line of its own for headings, which are then among the rows."""
    with file.open("w", encoding="utf-8-sig", newline="") as stream:
        csv.writer(stream).writerows(map(_plain, feature.attributes()) for feature in features)


def counterpart(name: str, own: Sequence[str], others: Sequence[str]) -> Optional[str]:
    """QGIS and the program may call a column differently; then its place tells which it is."""
    if name in others:
        return name
    place = own.index(name) if name in own else len(others)
    return others[place] if place < len(others) else None
