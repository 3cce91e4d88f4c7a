"""What the plugin does to the QGIS window: it brings results into view and offers the next step."""
import html
from typing import Any, Callable, Optional, Sequence

from qgis.core import (Qgis, QgsDateTimeRange, QgsInterval, QgsRectangle,
                       QgsTemporalNavigationObject, QgsUnitTypes, QgsVectorLayer)
from qgis.PyQt.QtWidgets import QPushButton

from .translation import in_own_direction

TITLE = "Rahyab"
INFO = Qgis.MessageLevel.Info
WARNING = Qgis.MessageLevel.Warning
ALARM = Qgis.MessageLevel.Critical
_FRAME_MINUTES = 5


def tell(iface: Any, text: str, level: Any = INFO, step: str = "",
         act: Optional[Callable[[], object]] = None) -> None:
    """Shows a message in place of our last one, with a button if there is a next step."""
    bar = iface.messageBar()
    for earlier in bar.items():
        if earlier.title() == TITLE:
            bar.popWidget(earlier)
    lines = html.escape(text, quote=False).splitlines()
    message = bar.createMessage(TITLE, "<br>".join(map(in_own_direction, lines)))
    if act is not None:
        button = QPushButton(step, message)
        button.clicked.connect(lambda: act())
        message.layout().addWidget(button)
    bar.pushWidget(message, level, 0)


def show_on_canvas(canvas: Any, layers: Sequence[QgsVectorLayer]) -> None:
    _zoom_if_unseen(canvas, layers)
    timed = [layer for layer in layers if layer.temporalProperties().isActive()]
    if timed and isinstance(canvas.temporalController(), QgsTemporalNavigationObject):
        _prepare_playing(canvas.temporalController(), timed)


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
    first = min(layer.minimumValue(layer.fields().lookupField("t_start")) for layer in layers)
    last = max(layer.maximumValue(layer.fields().lookupField("t_end")) for layer in layers)
    controller.setTemporalExtents(QgsDateTimeRange(first, last))
    controller.setFrameDuration(
        QgsInterval(_FRAME_MINUTES, QgsUnitTypes.TemporalUnit.TemporalMinutes))
