"""Which of a plan's tasks the user has selected on the map, and which are shown there."""
from typing import Dict, Iterator, Optional

from osgeo import gdal
from qgis.core import (QgsCoordinateTransform, QgsExpression, QgsFeature, QgsFeatureRequest,
                       QgsProject, QgsVectorLayer)

from ..inputs.features import is_null, wgs84
from ..loading import plan_layers
from .plan import Task, task_of

_SAME_PLACE_DEGREES = 1e-6


def _at_selected(project: QgsProject, own: QgsVectorLayer,
                 layer: QgsVectorLayer) -> Iterator[QgsFeature]:
    """A visit lies just where the user put its stop."""
    transform = QgsCoordinateTransform(own.crs(), wgs84(), project)
    for stop in own.selectedFeatures():
        if stop.hasGeometry():
            box = transform.transformBoundingBox(stop.geometry().boundingBox())
            yield from layer.getFeatures(QgsFeatureRequest(box.buffered(_SAME_PLACE_DEGREES)))


def selected_tasks(project: QgsProject, own: Optional[QgsVectorLayer]) -> Dict[Task, Optional[str]]:
    """With the vehicle of each. They may be selected in the plan's layers, or in the user's own."""
    layers = [layer for name, layer in plan_layers(project).items()
              if name in ("visits", "unserved")]
    features = [feature for layer in layers for feature in layer.selectedFeatures()]
    if not features and own is not None and own.isSpatial():
        features = [feature for layer in layers for feature in _at_selected(project, own, layer)]
    rows = [{name: None if is_null(feature[name]) else feature[name]
             for name in feature.fields().names()} for feature in features]
    return {task_of(row): row.get("vehicle") for row in rows if row["kind"] in ("stop", "street")}


def show_only(project: QgsProject, vehicle: Optional[str], day: Optional[str]) -> None:
    """Filters the plan's layers; None stands for all."""
    for name, layer in plan_layers(project).items():
        if project.layerTreeRoot().findLayer(layer) is None:
            continue  # A print layout's.
        fields = layer.fields().names()
        owners = ["from_veh", "to_veh"] if name == "changes" else ["vehicle"]
        terms = []
        if vehicle is not None and owners[0] in fields:
            columns = ", ".join(map(QgsExpression.quotedColumnRef, owners))
            terms.append(f"{_quoted(vehicle)} IN ({columns})")
        if day is not None and "day" in fields:
            terms.append(f'"day" = {_quoted(day)}')
        if layer.subsetString() != " AND ".join(terms):
            layer.removeSelection()
            _set_filter(layer, " AND ".join(terms))


def _set_filter(layer: QgsVectorLayer, condition: str) -> None:
    """QGIS 3.22 would switch the file's journal to WAL, in which its other layers cannot read."""
    option = "OGR_SQLITE_JOURNAL"
    usual = gdal.GetConfigOption(option)
    gdal.SetConfigOption(option, usual or "DELETE")
    try:
        layer.setSubsetString(condition)
    finally:
        gdal.SetConfigOption(option, usual)


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
