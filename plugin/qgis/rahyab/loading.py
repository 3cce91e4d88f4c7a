"""Adds result files to the project as a named group of styled layers."""
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Dict, List, Optional, Sequence

from qgis.core import (QgsLineSymbol, QgsMapLayer, QgsMarkerSymbol, QgsProject,
                       QgsProviderRegistry, QgsSingleSymbolRenderer, QgsSymbol, QgsVectorLayer,
                       QgsWkbTypes)

_OUR_GROUP = "rahyab/results"
_PLAN_LAYER = "rahyab/plan"
_ROLE = "rahyab/role"


@dataclass
class Result:
    """One layer of a file. The file carries its own style."""
    file: Path
    title: str
    layer: str = ""
    visible: bool = True
    backdrop: bool = False  # Drawn in grey, to leave the colours to the vehicles.
    of_plan: bool = False  # A project shows one plan at a time.
    role: str = ""  # The parameter that it is to be filled in for; it loads even when empty.
    prepare: Optional[Callable[[QgsVectorLayer], None]] = None  # Called once it is in the project.

    @property
    def uri(self) -> str:
        return f"{self.file}|layername={self.layer}" if self.layer else str(self.file)


def layer_names(file: Path) -> List[str]:
    parts = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(file))
    return [part.name() for part in parts if part.name() != "layer_styles"]


def plan_layers(project: QgsProject) -> Dict[str, QgsVectorLayer]:
    """Those of the current plan, by their names in its file."""
    return {layer.customProperty(_PLAN_LAYER): layer for layer in project.mapLayers().values()
            if is_result(layer)}


def plan_place(project: QgsProject) -> int:
    """Where the plan stands in the list of layers, and the next one will; or else the top."""
    root = project.layerTreeRoot()
    groups = [node.parent() for node in map(root.findLayer, plan_layers(project).values()) if node]
    return next((index for index, node in enumerate(root.children()) if node in groups), 0)


def is_result(layer: QgsMapLayer) -> bool:
    return bool(layer.customProperty(_PLAN_LAYER))


def mark_as_result(layer: QgsMapLayer, name: str) -> None:
    """It then goes when another plan comes."""
    layer.setCustomProperty(_PLAN_LAYER, name)


def role_of(layer: QgsMapLayer) -> str:
    return str(layer.customProperty(_ROLE, ""))


def layer_with_role(project: QgsProject, role: str) -> Optional[QgsVectorLayer]:
    return next((layer for layer in project.mapLayers().values() if role_of(layer) == role), None)


def unload(project: QgsProject, files: Sequence[Path], plan_too: bool = False) -> None:
    """Removes the layers of these files, and any group of results that this empties."""
    targets = {file.resolve() for file in files}
    root = project.layerTreeRoot()
    for layer in list(project.mapLayers().values()):
        source = Path(layer.source().partition("|")[0])
        if ((plan_too and is_result(layer))
                or (layer.providerType() == "ogr" and source.resolve() in targets)):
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
    is_plan = any(result.of_plan for result in results)
    root = project.layerTreeRoot()
    earlier = {key: root.findLayer(layer) for key, layer in plan_layers(project).items() if is_plan}
    ticked = {key: node.itemVisibilityChecked() for key, node in earlier.items() if node}
    place = plan_place(project) if is_plan else 0
    unload(project, [result.file for result in results], is_plan)
    group = root.insertGroup(min(place, len(root.children())), name)
    group.setCustomProperty(_OUR_GROUP, True)
    layers = []
    for result in results:
        layer = open_result(result)
        if layer.featureCount() == 0 and not result.role:
            continue
        project.addMapLayer(layer, False)
        if result.prepare is not None:
            result.prepare(layer)
        node = group.addLayer(layer)
        node.setItemVisibilityChecked(ticked.get(result.layer, result.visible))
        node.setExpanded(result.visible and not (result.backdrop or is_plan))
        layers.append(layer)
    group.setExpanded(False)  # The panel shows a group that began empty only after a change.
    group.setExpanded(True)
    return layers


def add_below_plan(project: QgsProject, file: Path, title: str) -> QgsVectorLayer:
    """In grey."""
    layer = project.addMapLayer(open_result(Result(file, title, backdrop=True)), False)
    root = project.layerTreeRoot()
    root.insertLayer(min(plan_place(project) + 1, len(root.children())), layer)
    return layer


def open_result(result: Result) -> QgsVectorLayer:
    layer = QgsVectorLayer(result.uri, result.title, "ogr")
    if result.backdrop:
        layer.setRenderer(QgsSingleSymbolRenderer(_grey_symbol(layer)))
    else:
        layer.loadDefaultStyle()  # The constructor reads it too, but then resets the times.
    if result.of_plan:
        mark_as_result(layer, result.layer)
    if result.role:
        layer.setCustomProperty(_ROLE, result.role)
    return layer
