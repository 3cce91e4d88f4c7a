"""Layers of synthetic work on the sample town, in UTM, and the reading of results."""
from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsFeature,
                       QgsGeometry, QgsProject, QgsVectorLayer)
from qgis.PyQt.QtCore import QTime

UTM = "EPSG:32639"
DEPOT, DISPOSAL = (50.8385, 28.9234), (50.8700, 28.9000)
PLACES = [(50.840 + 0.0037 * (index % 6), 28.908 + 0.0046 * (index // 6)) for index in range(18)]
DISTRICT = "POLYGON ((50.838 28.914, 50.846 28.914, 50.846 28.921, 50.838 28.921, 50.838 28.914))"


def in_utm(wkt):
    geometry = QgsGeometry.fromWkt(wkt)
    geometry.transform(QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"),
                                              QgsCoordinateReferenceSystem(UTM),
                                              QgsProject.instance()))
    return geometry


def clicked(place):
    point = in_utm("POINT ({} {})".format(*place)).asPoint()
    return f"{point.x()},{point.y()} [{UTM}]"


def memory_layer(shape, fields, rows):
    """Each row is WKT in degrees, or None, and then its values. The layer is in UTM."""
    layer = QgsVectorLayer(f"{shape}?crs={UTM}" + "".join(f"&field={field}" for field in fields),
                           "لایهٔ من", "memory")
    for wkt, *values in rows:
        feature = QgsFeature(layer.fields())
        feature.setAttributes(values)
        if wkt:
            feature.setGeometry(in_utm(wkt))
        assert layer.dataProvider().addFeature(feature)
    QgsProject.instance().addMapLayer(layer)
    return layer


def points(places=PLACES, kg=400):
    return memory_layer("Point", ["code:string", "وزن:double", "until:time"], [
        ("POINT ({} {})".format(*place), f"{index:03}", kg, QTime(13, 0))
        for index, place in enumerate(places)])


def features(source, **wanted):
    layer = QgsVectorLayer(source, "", "ogr")
    assert layer.isValid()
    return [feature for feature in layer.getFeatures()
            if all(feature[name] == value for name, value in wanted.items())]


def loaded(project):
    """The newest group's layers by name."""
    group = project.layerTreeRoot().findGroups()[0]
    return {node.name(): node.layer() for node in group.findLayers()}
