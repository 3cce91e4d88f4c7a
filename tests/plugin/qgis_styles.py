"""Opens each layer named on the command line in QGIS, and prints as JSON how it would be drawn."""
import json
import sys

from qgis.core import (QgsApplication, QgsDateTimeRange, QgsFeatureRequest, QgsRenderContext,
                       QgsVectorLayer, QgsVectorLayerTemporalContext)
from qgis.PyQt.QtCore import QDateTime


def shown_at_half_time(layer):
    times = layer.temporalProperties()
    if not times.isActive():
        return None
    starts = [feature[times.startField()] for feature in layer.getFeatures()]
    if not isinstance(starts[0], QDateTime):
        return None
    noon = min(starts).addSecs(min(starts).secsTo(max(starts)) // 2)
    context = QgsVectorLayerTemporalContext()
    context.setLayer(layer)
    frame = QgsDateTimeRange(noon, noon.addSecs(60))
    request = QgsFeatureRequest().setFilterExpression(times.createFilterString(context, frame))
    return len(list(layer.getFeatures(request)))


def describe(source):
    layer = QgsVectorLayer(source, "layer", "ogr")
    assert layer.isValid() and layer.crs().authid() in ("EPSG:4326", "OGC:CRS84"), source
    # The QGIS window does this after making a layer, whose constructor resets its time settings.
    layer.loadDefaultStyle()
    renderer = layer.renderer().clone()
    context = QgsRenderContext()
    renderer.startRender(context, layer.fields())
    colours, kinds, undrawn = set(), set(), 0
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        symbol = renderer.symbolForFeature(feature, context)
        if symbol is None:
            undrawn += 1
            continue
        colours.add(symbol.color().name())
        kinds.update(part.layerType() for part in symbol.symbolLayers())
    renderer.stopRender(context)
    return {"colours": sorted(colours), "arrows": "MarkerLine" in kinds, "undrawn": undrawn,
            "labelled": layer.labelsEnabled(), "shown_at_half_time": shown_at_half_time(layer)}


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    print(json.dumps([describe(source) for source in sys.argv[1:]]))
    application.exitQgis()
