"""Adds result files to the project as a named group of styled layers."""
from dataclasses import dataclass
from pathlib import Path
from typing import List, Sequence

from qgis.core import (QgsLineSymbol, QgsMarkerSymbol, QgsProject, QgsProviderRegistry,
                       QgsSingleSymbolRenderer, QgsSymbol, QgsVectorLayer, QgsWkbTypes)

_OUR_GROUP = "rahyab/results"


@dataclass
class Result:
    """One layer of a file. The file carries its own style."""
    file: Path
    title: str
    layer: str = ""
    visible: bool = True
    backdrop: bool = False  # Drawn in grey, to leave the colours to the vehicles.

    @property
    def uri(self) -> str:
        return f"{self.file}|layername={self.layer}" if self.layer else str(self.file)


def layer_names(file: Path) -> List[str]:
    parts = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(file))
    return [part.name() for part in parts if part.name() != "layer_styles"]


def unload(project: QgsProject, files: Sequence[Path]) -> None:
    """Removes the layers of these files, and any group of results that this empties."""
    targets = {file.resolve() for file in files}
    root = project.layerTreeRoot()
    for layer in list(project.mapLayers().values()):
        source = Path(layer.source().partition("|")[0])
        if layer.providerType() == "ogr" and source.resolve() in targets:
            project.removeMapLayer(layer)
    for group in root.findGroups():
        if group.customProperty(_OUR_GROUP) and not any(n.layer() for n in group.findLayers()):
            root.removeChildNode(group)


def _grey_symbol(layer: QgsVectorLayer) -> QgsSymbol:
    if layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry:
        return QgsMarkerSymbol.createSimple({"color": "#707070", "size": "1.4",
                                             "outline_style": "no"})
    return QgsLineSymbol.createSimple({"color": "#c8c8c8", "width": "0.3"})


def load_group(project: QgsProject, name: str, results: Sequence[Result]) -> List[QgsVectorLayer]:
    """The first result is drawn on top. Layers of a file that was replaced are removed first."""
    unload(project, [result.file for result in results])
    group = project.layerTreeRoot().insertGroup(0, name)
    group.setCustomProperty(_OUR_GROUP, True)
    layers = []
    for result in results:
        layer = QgsVectorLayer(result.uri, result.title, "ogr")
        if layer.featureCount() == 0:
            continue
        if result.backdrop:
            layer.setRenderer(QgsSingleSymbolRenderer(_grey_symbol(layer)))
        else:
            layer.loadDefaultStyle()  # The constructor reads it too, but then resets the times.
        project.addMapLayer(layer, False)
        node = group.addLayer(layer)
        node.setItemVisibilityChecked(result.visible)
        node.setExpanded(result.visible and not result.backdrop)
        layers.append(layer)
    group.setExpanded(False)  # The panel shows a group that began empty only after a change.
    group.setExpanded(True)
    return layers
