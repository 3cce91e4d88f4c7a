"""Keeps a dialog's settings in the project."""
import json
import os
from typing import Any, Dict, Optional

from qgis.core import (QgsCoordinateReferenceSystem, QgsMapLayer, QgsPointXY, QgsProcessing,
                       QgsProcessingAlgorithm, QgsProcessingFeatureSourceDefinition, QgsProject,
                       QgsReferencedPointXY)

from .inputs.features import is_null
from .loading import layer_with_role
from .parameters import is_hidden

Settings = Dict[str, Any]  # Plain values by parameter; a layer is its id.

_SCOPE = "rahyab"
_PATHS = ("file", "fileDestination", "folderDestination")


def _plain(value: Any) -> Any:
    if is_null(value):
        return None
    if isinstance(value, QgsMapLayer):
        return value.id()
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        return _plain(value.source.staticValue())
    if isinstance(value, QgsCoordinateReferenceSystem):
        return value.authid() or value.toWkt() or None
    if isinstance(value, QgsPointXY):
        crs = f" [{value.crs().authid()}]" if isinstance(value, QgsReferencedPointXY) else ""
        return f"{value.x()},{value.y()}{crs}"
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value if isinstance(value, (bool, int, float, str)) else None


def settings_of(algorithm: QgsProcessingAlgorithm, parameters: Dict[str, Any]) -> Settings:
    return {parameter.name(): _plain(parameters[parameter.name()])
            for parameter in algorithm.parameterDefinitions()
            if parameter.name() in parameters and not is_hidden(parameter)}


def selections_of(project: QgsProject, parameters: Dict[str, Any]) -> Dict[str, Any]:
    """The features that "Selected features only" stands for now, by parameter."""
    layers = {name: project.mapLayer(_plain(value)) for name, value in parameters.items()
              if isinstance(value, QgsProcessingFeatureSourceDefinition)
              and value.selectedFeaturesOnly}
    return {name: layer.selectedFeatureIds() for name, layer in layers.items() if layer}


def with_paths(algorithm: QgsProcessingAlgorithm, settings: Settings, convert: Any) -> Settings:
    """`convert` is the project's writePath or readPath, by which a project can be moved."""
    paths = {parameter.name() for parameter in algorithm.parameterDefinitions()
             if parameter.type() in _PATHS}
    return {name: convert(value) if name in paths and isinstance(value, str) and value
            and value != QgsProcessing.TEMPORARY_OUTPUT else value
            for name, value in settings.items()}


def store(project: QgsProject, key: str, value: Any) -> None:
    project.writeEntry(_SCOPE, key, json.dumps(value, ensure_ascii=False))


def stored(project: QgsProject, key: str) -> Optional[Any]:
    text, _ = project.readEntry(_SCOPE, key)
    return json.loads(text) if text else None


def remember(project: QgsProject, algorithm: QgsProcessingAlgorithm, settings: Settings) -> None:
    """That a layer was left out is kept only if there was one to take; a later one is offered."""
    def is_choice(name: str, value: Any) -> bool:
        offered = layer_with_role(project, name)
        return (value is not None or algorithm.parameterDefinition(name).type() != "source"
                or (offered is not None and offered.featureCount() > 0))

    choices = {name: value for name, value in settings.items() if is_choice(name, value)}
    store(project, f"dialogs/{algorithm.name()}", with_paths(algorithm, choices, project.writePath))


def recall(project: QgsProject, algorithm: QgsProcessingAlgorithm) -> Settings:
    """Without the layers that have left the project since, and the fields picked in them."""
    settings = with_paths(algorithm, stored(project, f"dialogs/{algorithm.name()}") or {},
                          project.readPath)
    for parameter in algorithm.parameterDefinitions():
        source = settings.get(parameter.name()) if parameter.type() == "source" else None
        if source and not (project.mapLayer(source) or os.path.isfile(source.partition("|")[0])):
            del settings[parameter.name()]
    for parameter in algorithm.parameterDefinitions():
        if parameter.type() == "field" and not settings.get(parameter.parentLayerParameterName()):
            settings.pop(parameter.name(), None)
    return settings
