"""What the map and the message bar show, and what reaches the program from QGIS's settings."""
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest
from osgeo import gdal
from qgis.core import (Qgis, QgsMapRendererSequentialJob, QgsMapSettings, QgsRasterLayer,
                       QgsRectangle, QgsSettings)
from qgis.gui import QgsMapCanvas, QgsMessageBar
from qgis.PyQt.QtCore import QSize
from town_layers import PLACES, features, loaded, memory_layer, points


def labels_of(layer, around, degrees):
    """Those that QGIS draws on a map of this width."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(900, 900))
    settings.setExtent(QgsRectangle(*around, *around).buffered(degrees / 2))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return [label.labelText
            for label in job.takeLabelingResults().labelsWithinRect(settings.visibleExtent())]


def test_a_broken_rule_is_red_in_the_bar_and_marked_on_the_map(run, bins, project, monkeypatch,
                                                               tmp_path):
    scenario = run("bincollection", **bins)["SCENARIO_FILE"]
    canvas, bar = QgsMapCanvas(), QgsMessageBar()
    monkeypatch.setattr("qgis.utils.iface",
                        SimpleNamespace(mapCanvas=lambda: canvas, messageBar=lambda: bar))
    own = memory_layer("None", ["خودرو:string", "trip:integer", "کد:string"],
                       [(None, "truck-1", 1, f"{index:03}") for index in range(9)])
    run("evaluateplan", SCENARIO=scenario, PLAN=own, COMPARE=False, OUTPUT=tmp_path / "own")
    [message] = bar.items()
    assert message.level() == Qgis.MessageLevel.Critical and "600 kg over" in message.text()
    broken = loaded(project)["Broken rules"]
    [mark] = broken.getFeatures()
    at = mark.geometry().asPoint()
    assert labels_of(broken, (at.x(), at.y()), 0.1) == [
        "truck-1: The trip is 600 kg over capacity"]


def test_unserved_work_has_short_labels_and_only_from_near(run, bins, project):
    run("bincollection", **{**bins, "STOPS": points(kg=900), "VEHICLES": 1, "MAX_TRIPS": 1})
    unserved = loaded(project)["Unserved work"]
    assert set(labels_of(unserved, PLACES[8], 0.012)) == {"no room"}
    assert labels_of(unserved, PLACES[8], 0.05) == []


def test_imported_streets_have_names_and_heights_from_a_loaded_zip(run, town, project, tmp_path):
    gdal.Translate(str(tmp_path / "tile.tif"), str(town / "town-elevation.asc"))
    with zipfile.ZipFile(tmp_path / "tile.zip", "w") as archive:
        archive.write(tmp_path / "tile.tif", "tile.tif")
    for source in (tmp_path / "tile.zip", f"/vsizip/{tmp_path}/tile.zip/tile.tif"):
        tile = project.addMapLayer(QgsRasterLayer(str(source), "tile"))
        assert tile.isValid()
        streets = features(run("importnetwork", EXTRACT=town / "town.osm", DEM=[tile.id()],
                               OUTPUT="TEMPORARY_OUTPUT", STREETS="TEMPORARY_OUTPUT")["STREETS"])
        assert max(street["slope_pct"] or 0 for street in streets) > 3
    drawn = set(labels_of(loaded(project)["Streets"], PLACES[8], 0.01))
    assert len(drawn) > 3 and drawn <= {street["name"] for street in streets if street["name"]}


@pytest.mark.parametrize("is_exempt", [False, True])
def test_download_goes_through_the_proxy_of_qgis(run, town, tmp_path, monkeypatch, is_exempt):
    """One local server plays both: a request to a proxy names the whole address."""
    requests = []

    class Server(BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            requests.append((self.path, self.headers["Proxy-Authorization"]))
            self.send_response(200)
            self.end_headers()
            self.wfile.write((town / "town.osm").read_bytes())

    with HTTPServer(("127.0.0.1", 0), Server) as server:
        address = f"http://127.0.0.1:{server.server_port}/api"
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.setenv("RAHYAB_OVERPASS_URL", address)
        monkeypatch.setenv("RAHYAB_DEM_URL", address)
        threading.Thread(target=server.handle_request, daemon=True).start()
        for key, value in {"proxyEnabled": True, "proxyType": "HttpProxy", "proxyHost": "127.0.0.1",
                           "proxyPort": server.server_port, "proxyUser": "gis",
                           "proxyPassword": "a@b",
                           "noProxyUrls": [address] if is_exempt else []}.items():
            QgsSettings().setValue(f"proxy/{key}", value)
        try:
            outputs = run("download", EXTENT="50.83,50.87,28.91,28.93 [EPSG:4326]", SERVER=address,
                          OUTPUT=tmp_path / "city.osm")
        finally:
            QgsSettings().remove("proxy")
    assert requests == [("/api", None) if is_exempt else (address, "Basic Z2lzOmFAYg==")]
    assert Path(outputs["OUTPUT"]).stat().st_size > 0
