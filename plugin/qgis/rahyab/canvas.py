"""Brings new results into view, in space and in time."""
from typing import Any, Sequence

from qgis.core import (QgsDateTimeRange, QgsInterval, QgsRectangle, QgsTemporalNavigationObject,
                       QgsUnitTypes, QgsVectorLayer)

_FRAME_MINUTES = 5


def show_on_canvas(canvas: Any, layers: Sequence[QgsVectorLayer]) -> None:
    _zoom_if_unseen(canvas, layers)
    if any(layer.temporalProperties().isActive() for layer in layers):
        _prepare_playing(canvas.temporalController(), layers)


def _zoom_if_unseen(canvas: Any, layers: Sequence[QgsVectorLayer]) -> None:
    extent = QgsRectangle()
    for layer in layers:
        if layer.isSpatial():
            extent.combineExtentWith(
                canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()))
    if not extent.isEmpty() and not canvas.extent().intersects(extent):
        canvas.setExtent(extent.scaled(1.05))
        canvas.refresh()


def _prepare_playing(controller: Any, layers: Sequence[QgsVectorLayer]) -> None:
    """Sets the Temporal Controller to the plan's day, in steps that show the vehicles moving."""
    days = [layer.temporalProperties().calculateTemporalExtent(layer)
            for layer in layers if layer.temporalProperties().isActive()]
    if isinstance(controller, QgsTemporalNavigationObject):
        controller.setTemporalExtents(
            QgsDateTimeRange(min(day.begin() for day in days), max(day.end() for day in days)))
        controller.setFrameDuration(
            QgsInterval(_FRAME_MINUTES, QgsUnitTypes.TemporalUnit.TemporalMinutes))
