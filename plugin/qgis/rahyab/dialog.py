"""The dialog of an algorithm: it recalls its settings, and has the program pick the fields."""
import json
import tempfile
from functools import partial
from pathlib import Path
from typing import Any, Dict, List, Optional, Set

from processing.gui.AlgorithmDialog import AlgorithmDialog
from qgis.core import (QgsCoordinateTransform, QgsFeatureRequest, QgsProcessingAlgorithm,
                       QgsProcessingException, QgsProcessingUtils, QgsProject, QgsVectorLayer,
                       QgsWkbTypes)
from qgis.PyQt.QtCore import QProcess
from qgis.PyQt.QtWidgets import QWidget

from . import memory
from .engine import locate_program
from .inputs import features
from .loading import is_result, layer_with_role, role_of
from .parameters import pickers_of

_SAMPLE_ROWS = 500


def _sample(layer: QgsVectorLayer, stem: Path) -> features.TableFile:
    """Enough of the layer for the program to tell its columns by."""
    original = features.file_behind(layer)
    if original is not None:
        return original
    rows = layer.getFeatures(QgsFeatureRequest().setLimit(_SAMPLE_ROWS))
    if not layer.isSpatial() and features.lacks_headings(layer.fields()):
        features.write_cells(stem.with_suffix(".csv"), rows)
        return features.TableFile(stem.with_suffix(".csv"))
    names, unchanged = layer.fields().names(), QgsCoordinateTransform()
    features.write_geojson(stem.with_suffix(".geojson"),
                           (features.as_geojson(row, names, unchanged) for row in rows))
    return features.TableFile(stem.with_suffix(".geojson"))


def _may_hold_work(layer: Any) -> bool:
    kinds = QgsWkbTypes.GeometryType
    return (isinstance(layer, QgsVectorLayer) and not is_result(layer) and not role_of(layer)
            and layer.geometryType() in (kinds.PointGeometry, kinds.NullGeometry))


class Dialog(AlgorithmDialog):
    def __init__(self, algorithm: QgsProcessingAlgorithm, parent: Optional[QWidget]) -> None:
        super().__init__(algorithm.create(), parent=parent)
        self._project = QgsProject.instance()
        self._wrappers = self.mainWidget().wrappers
        self._samples = tempfile.TemporaryDirectory(prefix="rahyab-")
        self._layers: Dict[str, Optional[str]] = {}  # Whose fields each source's pickers show.
        # A picker that shows nobody's choice is not passed on, and the program then picks.
        self._settled: Set[str] = set()
        self._questions: Dict[str, QProcess] = {}
        self._sources = [parameter for parameter in self.algorithm().parameterDefinitions()
                         if parameter.type() == "source"]
        for source in self._sources:
            name = source.name()
            self._wrappers[name].widgetValueHasChanged.connect(partial(self._follow_layer, name))
            for picker in pickers_of(self.algorithm(), name):
                self._wrappers[picker.name()].widgetValueHasChanged.connect(
                    partial(self._settle, picker.name()))
        self.setParameters({**self._likely_layers(),
                            **memory.recall(self._project, self.algorithm())})

    @property
    def is_picking(self) -> bool:
        return bool(self._questions)

    def setParameters(self, parameters: Dict[str, Any]) -> None:
        super().setParameters(parameters)
        for source in self._sources:
            self._follow_layer(source.name())
        self._settled.update(parameters)

    def createProcessingParameters(self, *arguments: Any, **options: Any) -> Dict[str, Any]:
        parameters = super().createProcessingParameters(*arguments, **options)
        return {name: value for name, value in parameters.items() if name in self._settled
                or self.algorithm().parameterDefinition(name).type() != "field"}

    def blockAdditionalControlsWhileRunning(self) -> None:
        """Called once the values are accepted, so that a run that fails loses none of them."""
        super().blockAdditionalControlsWhileRunning()
        memory.remember(self._project, self.algorithm(),
                        memory.settings_of(self.algorithm(), self.createProcessingParameters()))

    def finish(self, successful: bool, result: Dict[str, Any], *arguments: Any,
               **options: Any) -> None:
        """The message bar offers the report, so the Results Viewer need not crowd the map."""
        shown = {name: value for name, value in result.items()
                 if name != "REPORT" or not self._wrappers["LOAD"].parameterValue()}
        super().finish(successful, shown, *arguments, **options)
        self.setResults(result)

    def _layer(self, name: str) -> Optional[QgsVectorLayer]:
        value = self._wrappers[name].parameterValue()
        source = memory.settings_of(self.algorithm(), {name: value})[name]
        context = self.mainWidget().processing_context
        return QgsProcessingUtils.mapLayerFromString(source, context) if source else None

    def _likely_layers(self) -> Dict[str, str]:
        """The layers that were made for a parameter, and the user's own in place of results."""
        likely = {}
        own = list(filter(_may_hold_work, self._project.layerTreeRoot().layerOrder()))
        own += filter(_may_hold_work, self._project.mapLayers().values())
        for source in self._sources:
            made = layer_with_role(self._project, source.name())
            if made is not None and (made.featureCount() or not source.metadata().get("replaces")):
                likely[source.name()] = made.id()
            elif (own and source.metadata().get("holds_places")
                  and not source.checkValueIsAcceptable(None)
                  and not _may_hold_work(self._layer(source.name()))):
                likely[source.name()] = own[0].id()
        return likely

    def _settle(self, picker: str, *_: Any) -> None:
        widget = self._wrappers[picker].wrappedWidget()
        if widget.hasFocus() or not features.is_null(self._wrappers[picker].parameterValue()):
            self._settled.add(picker)

    def _follow_layer(self, name: str, *_: Any) -> None:
        layer = self._layer(name)
        key = layer.id() if layer else None
        if name in self._layers and self._layers[name] == key:
            return
        self._layers[name] = key
        for replaced in self.algorithm().parameterDefinition(name).metadata().get("replaces", []):
            if replaced in self._wrappers:
                self._wrappers[replaced].wrappedWidget().setEnabled(layer is None)
        pickers = pickers_of(self.algorithm(), name)
        self._settled.difference_update(picker.name() for picker in pickers)
        self._questions.pop(name, None)
        if layer is not None and pickers:
            self._ask_for_fields(name, layer, [picker.defaultValue() for picker in pickers])

    def _ask_for_fields(self, name: str, layer: QgsVectorLayer, columns: List[str]) -> None:
        try:
            program = locate_program()
        except QgsProcessingException:
            return  # Run will say so.
        table = _sample(layer, Path(self._samples.name) / name)
        process = self._questions[name] = QProcess(self)
        answer = partial(self._pick_fields, name, process, layer.fields().names())
        process.finished.connect(answer)
        process.errorOccurred.connect(answer)
        process.start(program, ["table", str(table.path), *(f"--find={one}" for one in columns),
                                *([f"--layer={table.sheet}"] if table.sheet else [])])

    def _pick_fields(self, name: str, process: QProcess, fields: List[str], *_: Any) -> None:
        if self._questions.get(name) is not process:
            return
        del self._questions[name]
        answer = bytes(process.readAllStandardOutput())
        if process.exitCode() != 0 or not answer:
            return  # Run will say what is wrong with the table.
        reading = json.loads(answer)
        for picker in pickers_of(self.algorithm(), name):
            heading = reading["columns"].get(picker.defaultValue())
            field = heading and features.counterpart(heading, reading["headings"], fields)
            if field and picker.name() not in self._settled:
                self._wrappers[picker.name()].setParameterValue(
                    field, self.mainWidget().processing_context)
                self._settled.add(picker.name())
