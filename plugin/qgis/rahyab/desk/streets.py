"""The map tool that picks a street, and the closing of one in a layer of closures."""
from pathlib import Path
from typing import Any, List, Optional

from qgis.core import (QgsCoordinateTransform, QgsFeature, QgsFeatureRequest, QgsGeometry,
                       QgsProject, QgsRectangle, QgsVectorLayer, QgsVectorLayerUtils, QgsWkbTypes)
from qgis.gui import QgsMapCanvas, QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor

from ..inputs import forms
from ..inputs.features import wgs84
from ..loading import Result, layer_names, layer_with_role, load_group
from ..translation import tr

_REACH_PIXELS = 12
_HALF_A_METRE_DEGREES = 5e-6


def street_layers(project: QgsProject) -> List[QgsVectorLayer]:
    """Those that the program has exported from a network."""
    return [layer for layer in project.mapLayers().values() if isinstance(layer, QgsVectorLayer)
            and {"way_id", "direction", "reachable"} <= set(layer.fields().names())]


class StreetPicker(QgsMapTool):
    """Lights up the stretch of street under the pointer."""
    picked = pyqtSignal(QgsFeature)

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._light: Optional[QgsRubberBand] = None

    def activate(self) -> None:
        super().activate()
        self._light = QgsRubberBand(self.canvas(), QgsWkbTypes.GeometryType.LineGeometry)
        self._light.setColor(QColor(215, 25, 28, 150))
        self._light.setWidth(7)

    def deactivate(self) -> None:
        if self._light is not None:
            self.canvas().scene().removeItem(self._light)
            self._light = None
        super().deactivate()

    def canvasMoveEvent(self, event: Any) -> None:
        street = self._street_at(event)
        if self._light is not None:
            self._light.setToGeometry(street.geometry() if street else QgsGeometry(), wgs84())

    def canvasReleaseEvent(self, event: Any) -> None:
        street = self._street_at(event) if event.button() == Qt.MouseButton.LeftButton else None
        if street is not None:
            self.picked.emit(street)

    def _street_at(self, event: Any) -> Optional[QgsFeature]:
        project, click = QgsProject.instance(), event.mapPoint()
        reach = _REACH_PIXELS * self.canvas().mapUnitsPerPixel()
        crs = self.canvas().mapSettings().destinationCrs()
        around = QgsRectangle(click, click).buffered(reach)
        request = QgsFeatureRequest(around).setDestinationCrs(crs, project.transformContext())
        near = [street for layer in street_layers(project) for street in layer.getFeatures(request)]
        if not near:
            return None
        point = QgsGeometry.fromPointXY(click)
        street = min(near, key=lambda one: float(one.geometry().distance(point)))
        line = street.geometry()
        line.transform(QgsCoordinateTransform(crs, wgs84(), project))
        street.setGeometry(line)
        return street


def closures_layer(project: QgsProject, folder: Path) -> QgsVectorLayer:
    """The one that was made for the purpose, or else one in the folder."""
    layer = layer_with_role(project, "CLOSURES")
    if layer is not None:
        return layer
    form, file = forms.closures(), folder / "closures.gpkg"
    if not file.exists() or form.layer not in layer_names(file):
        forms.create(form, file)
    result = Result(file, form.title, form.layer, role=form.role,
                    prepare=lambda new: forms.dress(form, new))
    return load_group(project, form.title, [result])[0]


def _closure_shape(street: QgsFeature, closures: QgsVectorLayer) -> QgsGeometry:
    """The street as the kind of shape that the layer holds."""
    line = QgsGeometry(street.geometry())
    middle = line.interpolate(line.length() / 2)
    kinds = QgsWkbTypes.GeometryType
    shape = {kinds.PointGeometry: middle, kinds.LineGeometry: line,
             kinds.PolygonGeometry: middle.buffer(4 * _HALF_A_METRE_DEGREES, 4)}
    return shape[closures.geometryType()]


def toggle_closure(project: QgsProject, closures: QgsVectorLayer, street: QgsFeature) -> bool:
    """Closes the street, or opens it if an earlier click closed it. Says whether that worked."""
    if not closures.isSpatial():
        return False
    shape = _closure_shape(street, closures)
    request = QgsFeatureRequest(shape.boundingBox().buffered(_HALF_A_METRE_DEGREES))
    request.setDestinationCrs(wgs84(), project.transformContext())
    same = [closure.id() for closure in closures.getFeatures(request)
            if 0 <= closure.geometry().hausdorffDistance(shape) < _HALF_A_METRE_DEGREES]
    is_being_edited = closures.isEditable()
    if not (is_being_edited or closures.startEditing()):
        return False
    closures.beginEditCommand(tr("Close a street"))
    if same:
        closures.deleteFeatures(same)
    else:
        shape.transform(QgsCoordinateTransform(wgs84(), closures.crs(), project))
        closure = QgsVectorLayerUtils.createFeature(closures, shape)
        if "name" in closures.fields().names():
            closure["name"] = street["name"]
        closures.addFeatures(QgsVectorLayerUtils.makeFeatureCompatible(closure, closures))
    closures.endEditCommand()
    is_saved = is_being_edited or closures.commitChanges()
    if not is_saved:
        closures.rollBack()
    closures.triggerRepaint()
    return bool(is_saved)
