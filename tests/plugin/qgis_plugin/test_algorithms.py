"""Runs every algorithm in QGIS, and holds the results against the inputs and the program."""
import csv
import json
import threading
from collections import Counter
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest
from pytest import approx
from qgis.core import (QgsGeometry, QgsPointXY, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsSettings,
                       QgsTemporalNavigationObject)
from qgis.gui import QgsMapCanvas, QgsMessageBar
from qgis.PyQt.QtCore import QVariant
from town_layers import (DEPOT, DISTRICT, PLACES, clicked, features, in_utm, loaded, memory_layer,
                         points)


def test_bin_collection_plans_a_utm_memory_layer_into_a_persian_folder(run, bins, project, heard):
    outputs = run("bincollection", **{**bins, "STOPS": points([*PLACES, (50.7, 28.9)]),
                                      "FORMATS": [4]})
    served = features(outputs["VISITS"], kind="stop")
    assert sorted(visit["id"] for visit in served) == [f"{index:03}" for index in range(18)]
    for visit in served:
        assert visit.geometry().asPoint().distance(QgsPointXY(*PLACES[int(visit["id"])])) < 1e-6
    loads = [route["kg"] for route in features(outputs["ROUTES"])]
    assert sum(loads) == 18 * 400 and max(loads) <= 3000
    assert len(features(outputs["VISITS"], kind="disposal")) == len(loads)
    assert [task["id"] for task in features(outputs["UNSERVED"])] == ["018"]
    assert (outputs["TOTAL_SERVED"], outputs["TOTAL_UNSERVED"]) == (18, 1) and heard.warnings
    assert Path(outputs["REPORT"]).is_file() and (bins["OUTPUT"] / "plan.gpx").is_file()

    assert project.layerTreeRoot().findGroups()[0].name().startswith("Bin collection: ")
    layers = loaded(project)
    assert list(layers) == ["Unserved work", "Visits", "Stops served from afar",
                            "Legs: serving and driving", "Routes", "Each vehicle's area"]
    assert layers["Routes"].renderer().type() == "categorizedSymbol"
    assert layers["Visits"].labelsEnabled() and layers["Visits"].temporalProperties().isActive()


@pytest.mark.parametrize("locale, setting, language", [
    ("fa_IR", 0, "fa"), ("de_DE", 0, "en"), ("en_GB", 2, "fa"), ("fa_IR", 1, "en")])
def test_results_are_in_the_language_of_qgis_or_of_the_setting(run, bins, heard, locale, setting,
                                                               language):
    from processing.core.ProcessingConfig import ProcessingConfig
    settings = QgsSettings()
    settings.setValue("locale/overrideFlag", True)
    settings.setValue("locale/userLocale", locale)
    ProcessingConfig.setSettingValue("RAHYAB_LANGUAGE", setting)
    try:
        outputs = run("bincollection", **{**bins, "STOPS": points([*PLACES, (50.7, 28.9)])})
    finally:
        settings.remove("locale")
        ProcessingConfig.setSettingValue("RAHYAB_LANGUAGE", 0)
    assert f'<html lang="{language}"' in Path(outputs["REPORT"]).read_text("utf-8")
    assert ("انجام نمی‌شود" in heard.warnings[-1]) == (language == "fa")


def test_the_scenario_that_is_left_repeats_the_run(run, bins, rahyab, tmp_path):
    first = run("bincollection", **bins, BREAK_MIN=20, KERB=True, HEIGHT_M=3.5, BALANCE=0.2)
    moved = bins["OUTPUT"].rename(tmp_path / "moved")
    rahyab("solve", moved / "scenario.toml", "--iterations", 100, "-o", tmp_path / "shell")
    assert json.loads((tmp_path / "shell/summary.json").read_text())["cost"] == first["TOTAL_COST"]
    again = run("runscenario", SCENARIO=moved / "scenario.toml", ITERATIONS=100,
                OUTPUT="TEMPORARY_OUTPUT")
    assert again["TOTAL_COST"] == first["TOTAL_COST"]


def test_a_feature_without_a_position_is_unserved_and_check_maps_the_doubts(run, bins, project):
    stops = points([*PLACES, PLACES[0]])
    stops.dataProvider().changeGeometryValues({3: QgsGeometry()})
    plan = run("bincollection", **{**bins, "STOPS": stops, "ALLOW_NO_POSITION": True})
    assert [(row["id"], row["code"]) for row in features(plan["UNSERVED"])] == [
        ("002", "no_position")]
    doubts = run("checkscenario", SCENARIO=plan["SCENARIO_FILE"], OUTPUT=bins["OUTPUT"])["DOUBTS"]
    assert "At the same place as '000'" in features(doubts, id="018")[0]["reason"]
    layers = loaded(project)
    assert list(layers) == ["Doubtful rows", "Other rows"]
    assert layers["Doubtful rows"].labelsEnabled()


def test_a_rerun_on_a_selection_replaces_the_group(run, bins, project):
    run("bincollection", **bins)
    bins["STOPS"].selectByIds([2, 5, 9])
    selection = QgsProcessingFeatureSourceDefinition(bins["STOPS"].id(), selectedFeaturesOnly=True)
    run("bincollection", **{**bins, "STOPS": selection, "KG_FIELD": None, "KG": 70})
    assert len(project.layerTreeRoot().findGroups()) == 1
    stops = [visit for visit in loaded(project)["Visits"].getFeatures() if visit["kind"] == "stop"]
    assert {(stop["id"], stop["kg"]) for stop in stops} == {("001", 70), ("004", 70), ("008", 70)}


def test_bad_rows_are_told_in_the_users_terms_and_the_last_run_stays(run, bins):
    run("bincollection", **bins)
    before = {file: file.read_bytes() for file in bins["OUTPUT"].rglob("*.[gt][eo]*")}
    with pytest.raises(QgsProcessingException, match="(?s)layer لایهٔ من has 18 bad.*negative"):
        run("bincollection", **{**bins, "STOPS": points(kg=-1), "VEHICLES": 2})
    assert len(before) == 2 and before == {file: file.read_bytes() for file in before}


def test_a_weight_is_needed_and_an_untouched_picker_leaves_it_to_the_program(run, fleet):
    bare = memory_layer("Point", [], [("POINT ({} {})".format(*place),) for place in PLACES])
    values = {**fleet, "STOPS": bare, "KG_FIELD": QVariant(QVariant.Type.String)}
    with pytest.raises(QgsProcessingException, match="Choose the weight field"):
        run("bincollection", **values)
    assert run("bincollection", **values, KG=50)["TOTAL_SERVED"] == 18
    visits = run("bincollection", **{**values, "STOPS": points()})["VISITS"]
    assert [visit["kg"] for visit in features(visits, kind="stop")] == [400] * 18


def test_a_window_is_shown_the_plan_its_day_and_its_report(run, bins, monkeypatch):
    canvas, bar, clock = QgsMapCanvas(), QgsMessageBar(), QgsTemporalNavigationObject()
    canvas.setTemporalController(clock)
    monkeypatch.setattr("qgis.utils.iface",
                        SimpleNamespace(mapCanvas=lambda: canvas, messageBar=lambda: bar))
    run("bincollection", **bins)
    visits = features(run("bincollection", **bins)["VISITS"])
    assert canvas.extent().contains(QgsPointXY(*DEPOT))
    assert clock.temporalExtents().end() == max(visit["t_end"] for visit in visits)
    assert [message.text() for message in bar.items()] == ["Vehicles: 1. Served: 18. Unserved: 0."]


def test_a_scenario_of_the_users_own_is_not_replaced(run, bins):
    bins["OUTPUT"].mkdir()
    (bins["OUTPUT"] / "scenario.toml").write_text("# mine")
    with pytest.raises(QgsProcessingException, match="scenario of your own"):
        run("bincollection", **bins)


def test_progress_moves_and_cancel_ends_a_long_search(run, bins, heard):
    heard.feedback.progressChanged.connect(
        lambda percent: 0 < percent < 50 and heard.feedback.cancel())
    with pytest.raises(QgsProcessingException):
        run("bincollection", **{**bins, "ITERATIONS": None, "TIME_LIMIT": 30})
    assert heard.feedback.isCanceled() and not (bins["OUTPUT"] / "summary.json").exists()


def test_a_plan_is_evaluated_as_it_was_planned(run, bins, project, tmp_path):
    planned = run("bincollection", **bins)
    scored = run("evaluateplan", SCENARIO=planned["SCENARIO_FILE"], PLAN=loaded(project)["Visits"],
                 VEHICLE_FIELD="vehicle", SEQ_FIELD="seq", ID_FIELD="id", ITERATIONS=100,
                 COMPARE=False, OUTPUT=tmp_path / "scored")
    assert scored["TOTAL_DIST_M"] == approx(planned["TOTAL_DIST_M"], abs=1)

    own = memory_layer("None", ["truck:string", "place:integer", "bin:string"],
                       [(None, "truck-1", index, f"{index * 7 % 18:03}") for index in range(18)])
    today = run("evaluateplan", SCENARIO=planned["SCENARIO_FILE"], PLAN=own, VEHICLE_FIELD="truck",
                SEQ_FIELD="place", ID_FIELD="bin", ITERATIONS=100, OUTPUT=tmp_path / "today")
    assert today["TOTAL_DIST_M"] > planned["TOTAL_DIST_M"]
    assert (tmp_path / "today" / "comparison.csv").is_file()


def test_street_collection_serves_a_district_or_the_users_lines(run, fleet):
    district = memory_layer("Polygon", [], [(DISTRICT,)])
    outputs = run("streetcollection", **fleet, AREA=district, KG_PER_KM=500)
    serving = features(outputs["LEGS"], serving=1)
    around = QgsGeometry.fromWkt(DISTRICT).buffer(0.002, 4)
    assert len(serving) > 20 and all(around.contains(leg.geometry()) for leg in serving)
    kg = sum(route["kg"] for route in features(outputs["ROUTES"]))
    assert kg == approx(sum(leg["dist_m"] for leg in serving) / 2, rel=0.01)

    lines = memory_layer("LineString", ["kg:double"],
                         [(leg.geometry().asWkt(), 100) for leg in serving[:5]])
    outputs = run("streetcollection", **fleet, STREETS=lines, LESS_PCT=20, MORE_PCT=30,
                  CREDIBILITY=0.8)
    assert len({visit["id"] for visit in features(outputs["VISITS"], kind="street")}) == 5
    assert (fleet["OUTPUT"] / "credibility.csv").is_file()


def test_delivery_follows_traffic_and_fits_the_floor(run, fleet, tmp_path):
    order = {**fleet, "STOPS": points(PLACES[:6], 50), "ID_FIELD": "code", "KG_FIELD": "وزن",
             "MINIMIZE": 3}
    free = run("delivery", **order)
    (tmp_path / "traffic.csv").write_text("from,to,kmh\n00:00,24:00,5\n")
    assert run("delivery", **order, TRAFFIC=tmp_path / "traffic.csv")["TOTAL_TIME_S"] > (
        1.5 * free["TOTAL_TIME_S"])

    items = memory_layer("None", ["stop:string", "w:integer", "length_cm:integer"],
                         [(None, f"{index:03}", 150, 190) for index in range(6)])
    loading = run("delivery", **order, ITEMS=items, WIDTH_FIELD="w")
    trips = Counter((stop["vehicle"], stop["trip"])
                    for stop in features(loading["VISITS"], kind="stop"))
    assert sum(trips.values()) == 6 and max(trips.values()) == 2


def test_school_buses_seat_every_student_within_the_walk(run, fleet, project):
    outputs = run("schoolbuses", **fleet, STUDENTS=points(), ID_FIELD="code", SEATS=10,
                  SCHOOL=clicked((50.845, 28.915)), MAX_WALK_M=300)
    students = list(loaded(project)["Students"].getFeatures())
    assert outputs["TOTAL_SERVED"] == len(students) == 18
    assert max(student["walk_m"] for student in students) <= 300
    assert max(Counter(student["vehicle"] for student in students).values()) <= 10
    assert {"Bus stops", "Walks"} < set(loaded(project))


def test_an_imported_network_shows_its_slopes_and_zones(run, town, project, tmp_path):
    zones = memory_layer("Polygon", ["نام:string"], [(DISTRICT, "مرکز")])
    imported = run("importnetwork", EXTRACT=town / "town.osm", ZONES=zones, ZONE_FIELD="نام",
                   DEM=[str(town / "town-elevation.asc")], OUTPUT=tmp_path / "شهر.rahyab",
                   STREETS="TEMPORARY_OUTPUT")
    assert list(loaded(project)) == ["Streets"]
    streets = run("networklayer", NETWORK=imported["OUTPUT"], STYLE=2, OUTPUT=tmp_path / "a.shp")
    assert len(features(streets["OUTPUT"], zone="مرکز")) > 20
    assert max(street["slope_pct"] or 0 for street in features(streets["OUTPUT"])) > 3
    assert loaded(project)["Streets"].renderer().classAttribute() == "zone"


def test_route_matrix_and_service_areas_agree(run, town_network, project, tmp_path):
    ends = points([PLACES[0], PLACES[9], PLACES[17]])
    table = run("distancematrix", NETWORK=town_network, FROM=ends, FROM_ID="code", MINIMIZE=1,
                OUTPUT=tmp_path / "matrix.csv")["OUTPUT"]
    with open(table) as stream:
        metres = {(row["from_id"], row["to_id"]): float(row["dist_m"])
                  for row in csv.DictReader(stream)}
    assert len(metres) == 9
    assert loaded(project)["Distance matrix"].fields().field("dist_m").isNumeric()

    route = run("route", NETWORK=town_network, FROM=clicked(PLACES[0]), TO=clicked(PLACES[9]),
                MINIMIZE=1, OUTPUT="TEMPORARY_OUTPUT", DIRECTIONS="TEMPORARY_OUTPUT")
    [line] = features(route["OUTPUT"])
    assert in_utm(line.geometry().asWkt()).length() == approx(metres["000", "001"], rel=0.005)
    assert list(loaded(project)) == ["Directions", "Route"]

    reach = round((metres["000", "001"] + metres["000", "002"]) / 2)
    areas = run("serviceareas", NETWORK=town_network, CENTRE=clicked(PLACES[0]), UNIT=1,
                LIMITS=str(reach), BUFFER_M=80, OUTPUT="TEMPORARY_OUTPUT")
    [area] = features(areas["OUTPUT"])
    assert [area.geometry().contains(QgsPointXY(*PLACES[i])) for i in (9, 17)] == [True, False]
    areas = run("serviceareas", NETWORK=town_network, CENTRES=ends, LIMITS="1,2",
                OUTPUT="TEMPORARY_OUTPUT")
    assert len(features(areas["OUTPUT"])) == 6


def test_the_sample_town_is_ready_to_plan(run, project, tmp_path):
    town = run("sampletown", OUTPUT=tmp_path / "town")
    assert list(loaded(project)) == ["Bins", "Streets", "Traffic zones"]
    outputs = run("bincollection", **{**town, "OUTPUT": tmp_path / "plan"}, ITERATIONS=10)
    assert outputs["TOTAL_SERVED"] >= len(features(town["STOPS"])) > 100


def test_download_asks_the_given_server_for_the_extent(run, town, tmp_path, monkeypatch):
    queries = []

    class Overpass(BaseHTTPRequestHandler):
        def do_POST(self):
            queries.append(self.rfile.read(int(self.headers["Content-Length"])).decode())
            self.send_response(200)
            self.end_headers()
            self.wfile.write((town / "town.osm").read_bytes())

    with HTTPServer(("127.0.0.1", 0), Overpass) as server:
        address = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.setenv("RAHYAB_OVERPASS_URL", f"{address}/default")
        monkeypatch.setenv("RAHYAB_DEM_URL", f"{address}/dem")
        threading.Thread(target=server.handle_request, daemon=True).start()
        outputs = run("download", EXTENT="50.83,50.87,28.91,28.93 [EPSG:4326]", SERVER=address,
                      OUTPUT=tmp_path / "city.osm")
    assert Path(outputs["OUTPUT"]).read_bytes() == (town / "town.osm").read_bytes()
    assert queries[0].index("28.91") < queries[0].index("50.83") < queries[0].index("28.93")
