"""A print layout with a page for each trip. It is the user's to change, and follows the plan."""
from pathlib import Path
from typing import Any, List

from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsExpression,
                       QgsFillSymbol, QgsLayoutItemLabel, QgsLayoutItemMap, QgsLayoutItemScaleBar,
                       QgsLayoutObject, QgsPrintLayout, QgsProject, QgsProperty,
                       QgsRuleBasedRenderer, QgsScaleBarSettings, QgsUnitTypes, QgsVectorLayer,
                       QgsVectorLayerSimpleLabeling)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QFont

from ..loading import Result, is_result, mark_as_result, open_result, plan_layers, role_of
from ..plans import PLAN_FILE, weekdays
from ..translation import is_right_to_left, tr
from .plan import Plan

_OURS = "rahyab/atlas"
_MARGIN_M = 120
# Left, top, width and height in millimetres, on A4 across.
_BOXES = {"title": (10, 8, 277, 10), "work": (10, 20, 205, 178), "trip": (219, 20, 68, 68),
          "facts": (219, 92, 68, 106), "credit": (10, 199, 277, 6), "scale": (13, 184, 60, 10)}


def _ours(project: QgsProject) -> List[QgsPrintLayout]:
    return [layout for layout in project.layoutManager().printLayouts()
            if layout.customProperty(_OURS)]


def follow(project: QgsProject, plan: Plan) -> None:
    """Points the layouts that were made earlier at this plan."""
    for layout in _ours(project):
        _point_at(project, layout, plan)


def layout_of(project: QgsProject, plan: Plan) -> QgsPrintLayout:
    layout = next(iter(_ours(project)), None) or _new_layout(project)
    _point_at(project, layout, plan)
    return layout


def _add(layout: QgsPrintLayout, item: Any, name: str) -> Any:
    item.setId(name)
    layout.addLayoutItem(item)
    item.attemptSetSceneRect(QRectF(*_BOXES[name]))
    return item


def _add_label(layout: QgsPrintLayout, name: str, text: str, points: int) -> None:
    label = _add(layout, QgsLayoutItemLabel(layout), name)
    label.setText(text)
    label.setFont(QFont(QFont().family(), points))
    label.setHAlign(Qt.AlignmentFlag.AlignRight if is_right_to_left()
                    else Qt.AlignmentFlag.AlignLeft)


def _new_layout(project: QgsProject) -> QgsPrintLayout:
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    manager, name = project.layoutManager(), tr("Atlas of routes")
    layout.setName(manager.generateUniqueTitle() if manager.layoutByName(name) else name)
    layout.setCustomProperty(_OURS, True)
    work, trip = (_add(layout, QgsLayoutItemMap(layout), name) for name in ("work", "trip"))
    for item in (work, trip):
        item.setFrameEnabled(True)
    trip.setAtlasDriven(True)
    trip.setAtlasScalingMode(QgsLayoutItemMap.AtlasScalingMode.Auto)
    trip.overview().setLinkedMap(work)
    trip.overview().setFrameSymbol(QgsFillSymbol.createSimple({"color": "95,99,104,30"}))
    trip.overview().setEnabled(True)
    _add_label(layout, "title", "[% @atlas_pagename %]", 16)
    facts = [(tr("Stops"), '"tasks"'), (tr("km"), 'format_number("dist_m" / 1000, 1)'),
             (tr("Leaves"), 'left("depart", 5)'), (tr("Ends"), 'left("arrive", 5)'),
             (tr("Page"), "@atlas_featurenumber")]
    _add_label(layout, "facts", "\n".join(f"{title}: [% {value} %]" for title, value in facts), 12)
    _add_label(layout, "credit", tr("Streets © OpenStreetMap contributors"), 7)
    scale = _add(layout, QgsLayoutItemScaleBar(layout), "scale")
    scale.setLinkedMap(work)
    scale.setStyle("Line Ticks Up")
    scale.setUnits(QgsUnitTypes.DistanceUnit.DistanceMeters)
    scale.setUnitLabel(tr("m"))
    scale.setNumberOfSegmentsLeft(0)
    scale.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
    scale.setMinimumBarWidth(25)
    scale.setMaximumBarWidth(55)
    manager.addLayout(layout)
    return layout


def _page_layer(project: QgsProject, file: Path, name: str, on_page: str) -> QgsVectorLayer:
    """A second copy of a plan's layer, outside the legend, that draws only the page's trip."""
    layer = plan_layers(project).get(f"atlas {name}")
    if layer is not None:
        return layer
    layer = open_result(Result(file, f"{tr('Atlas')}: {name}", name))
    mark_as_result(layer, f"atlas {name}")
    renderer = QgsRuleBasedRenderer.convertFromRenderer(layer.renderer())
    for rule in renderer.rootRule().children():
        rule.setFilterExpression(f"({rule.filterExpression() or 'TRUE'}) AND {on_page}")
    layer.setRenderer(renderer)
    if layer.labeling() is not None:
        labels = layer.labeling().settings()
        labels.scaleVisibility = False
        layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    return project.addMapLayer(layer, False)


def _page_name(plan: Plan) -> str:
    words = QgsExpression.quotedString(tr("{vehicle}, trip {trip}"))
    name = f"replace({words}, array('{{vehicle}}', '{{trip}}'), array(\"vehicle\", \"trip\"))"
    days = ", ".join(QgsExpression.quotedString(text) for day in weekdays().items() for text in day)
    return f"map_get(map({days}), \"day\") || ' · ' || {name}" if plan.days else name


def _utm_zone(layer: QgsVectorLayer) -> QgsCoordinateReferenceSystem:
    middle = layer.extent().center()
    zone = int((middle.x() + 180) // 6) % 60 + 1
    return QgsCoordinateReferenceSystem(f"EPSG:{(32600 if middle.y() >= 0 else 32700) + zone}")


def _point_at(project: QgsProject, layout: QgsPrintLayout, plan: Plan) -> None:
    keys = ["vehicle", "trip", *(["day"] if plan.days else [])]
    on_page = " AND ".join(f"\"{key}\" = attribute(@atlas_feature, '{key}')" for key in keys)
    visits, routes = (_page_layer(project, plan.folder / PLAN_FILE, name, on_page)
                      for name in ("visits", "routes"))
    atlas = layout.atlas()
    atlas.setCoverageLayer(routes)
    atlas.setPageNameExpression(_page_name(plan))
    atlas.setEnabled(True)

    # Closures and the base map belong on the page; the user's other points would hide the stops.
    shown = [layer for layer in project.layerTreeRoot().checkedLayers()
             if layer.isSpatial() and not is_result(layer)]
    above = [layer for layer in shown if role_of(layer) == "CLOSURES"]
    below = [layer for layer in shown if not role_of(layer) and not (
        isinstance(layer, QgsVectorLayer) and layer.geometryType() == visits.geometryType())]
    crs = _utm_zone(routes)
    transform = QgsCoordinateTransform(routes.crs(), crs, project)
    for name, layers in (("work", [*above, visits, routes, *below]), ("trip", [routes, *below])):
        item = layout.itemById(name)
        if isinstance(item, QgsLayoutItemMap):
            item.setCrs(crs)
            item.setLayers(layers)
            item.setKeepLayerSet(True)
            item.zoomToExtent(transform.transformBoundingBox(routes.extent()))
    work = layout.itemById("work")
    if isinstance(work, QgsLayoutItemMap):
        _fit_to_stops(work, visits, on_page)
    atlas.updateFeatures()


def _fit_to_stops(item: QgsLayoutItemMap, visits: QgsVectorLayer, on_page: str) -> None:
    """To the trip's work without its haul, which would leave the stops in a corner."""
    stops = (f"aggregate('{visits.id()}', 'collect', $geometry, "
             f"\"kind\" IN ('stop', 'street') AND {on_page})")
    box = (f"buffer(bounds(transform(coalesce({stops}, @atlas_geometry), 'EPSG:4326', "
           f"'{item.crs().authid()}')), {_MARGIN_M})")
    sides = QgsLayoutObject.DataDefinedProperty
    for side, function in ((sides.MapXMin, "x_min"), (sides.MapXMax, "x_max"),
                           (sides.MapYMin, "y_min"), (sides.MapYMax, "y_max")):
        item.dataDefinedProperties().setProperty(side,
                                                 QgsProperty.fromExpression(f"{function}({box})"))
