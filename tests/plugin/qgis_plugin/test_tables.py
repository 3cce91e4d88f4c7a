"""The dialogs with the tables and layers that an office has, and what they say of bad ones."""
import json
import shutil

import pytest
from persian_bins import HEADINGS, sample_bins, write_workbook
from qgis.core import (QgsFeature, QgsGeometry, QgsPointXY, QgsProcessingException, QgsSettings,
                       QgsVectorLayer, QgsVectorLayerUtils)
from town_layers import (DEPOT, DISPOSAL, DISTRICT, PLACES, UTM, clicked, features, in_utm, loaded,
                         memory_layer, points)


@pytest.fixture(scope="module")
def rows(rahyab, tmp_path_factory):
    return sample_bins(rahyab, tmp_path_factory.mktemp("bins"))[:12]


def opened(project, file):
    return project.addMapLayer(QgsVectorLayer(str(file), "مخازن", "ogr"))


def served(outputs):
    return {(visit["id"], visit["name"], visit["kg"])
            for visit in features(outputs["VISITS"], kind="stop")}


def expected(rows):
    return {(code, name, int(kg)) for _, code, name, _, _, kg in rows}


def old_csv(file, rows):
    lines = [HEADINGS, *rows]
    text = "".join(";".join(map(str, line)) + "\r\n" for line in lines)
    file.write_bytes(text.translate(str.maketrans("۰۱۲۳۴۵۶۷۸۹ی", "0123456789ي")).encode("cp1256"))
    return file


@pytest.mark.parametrize("title", [None, "مخازن منطقهٔ ۲"])
def test_a_persian_workbook_is_planned_as_it_is_and_as_it_is_edited(run, fleet, project, rows,
                                                                    title, tmp_path):
    table = opened(project, write_workbook(tmp_path / "مخازن.xlsx", rows, title=title))
    assert served(run("bincollection", **fleet, STOPS=table)) == expected(rows)
    picked = run("bincollection", **fleet, STOPS=table, ID_FIELD=table.fields().names()[0])
    assert {code for code, *_ in served(picked)} == {str(row[0]) for row in rows}

    table.startEditing()
    table.deleteFeature(max(table.allFeatureIds()))
    assert served(run("bincollection", **fleet, STOPS=table)) == expected(rows[:-1])
    table.rollBack()


def test_a_csv_file_that_qgis_misreads_is_planned_and_put_on_the_map(run, fleet, project, rows,
                                                                     tmp_path):
    table = opened(project, old_csv(tmp_path / "bins.csv", rows))
    outputs = run("bincollection", **fleet, STOPS=table, KG_FIELD=table.fields().names()[5])
    assert {(code, kg) for code, _, kg in served(outputs)} == {(r[1], int(r[5])) for r in rows}
    layer = run("tablepoints", TABLE=table, OUTPUT=tmp_path / "points.gpkg")["OUTPUT"]
    for point, row in zip(features(layer), rows, strict=True):
        assert point["کد"] == row[1]
        assert point.geometry().asPoint().distance(QgsPointXY(float(row[3]), float(row[4]))) < 1e-7


def test_projected_columns_take_the_dialogs_crs(run, fleet, tmp_path):
    places = [in_utm("POINT ({} {})".format(*place)).asPoint() for place in PLACES[:3]]
    table = memory_layer("None", ["a:double", "b:double", "Weight (t):double"],
                         [(None, place.x(), place.y(), 0.25) for place in places])
    given = {**fleet, "STOPS": table, "X_FIELD": "a", "Y_FIELD": "b"}
    with pytest.raises(QgsProcessingException, match="“CRS of a table's coordinates"):
        run("bincollection", **given)
    visits = features(run("bincollection", **given, TABLE_CRS=UTM)["VISITS"], kind="stop")
    assert [visit["kg"] for visit in visits] == [250] * 3
    for visit in visits:
        assert visit.geometry().asPoint().distance(QgsPointXY(*PLACES[int(visit["id"]) - 1])) < 1e-6


def test_an_emptied_picker_turns_its_column_off(run, fleet):
    stops = memory_layer("Point", ["وزن:double", "ساعت شروع:string"],
                         [("POINT ({} {})".format(*PLACES[0]), 5, "11:00")])
    starts = [features(run("bincollection", **fleet, STOPS=stops, **picks)["VISITS"],
                       kind="stop")[0]["depart"][:2] for picks in ({}, {"OPEN_FIELD": None})]
    assert starts == ["11", "06"]


@pytest.mark.parametrize("language", ["en", "fa"])
@pytest.mark.parametrize("given, fields", [
    ({"SHIFT_START": "morning"}, ["SHIFT_START"]),
    ({"BREAK_MIN": 20, "BREAK_FROM": "15:00", "BREAK_TO": "16:00"}, ["BREAK_FROM", "BREAK_TO"]),
    ({"DEPOT": "51.5,29.5 [EPSG:4326]"}, ["DEPOT"]), ({"HEIGHT_M": 50}, ["HEIGHT_M"]),
    ({"DATE": "soon"}, ["DATE"]), ({"DAY": "friday", "DAYS_OFF": [6]}, ["DAY"])])
def test_an_error_names_the_dialogs_field(run, bins, qgis_application, given, fields, language):
    QgsSettings().setValue("locale/overrideFlag", True)
    QgsSettings().setValue("locale/userLocale", language)
    try:
        qgis_application.processingRegistry().providerById("rahyab").refreshAlgorithms()
        algorithm = qgis_application.processingRegistry().algorithmById("rahyab:bincollection")
        titles = [algorithm.parameterDefinition(name).description() for name in fields]
        with pytest.raises(QgsProcessingException) as refusal:
            run("bincollection", **{**bins, **given})
    finally:
        QgsSettings().remove("locale")
        qgis_application.processingRegistry().providerById("rahyab").refreshAlgorithms()
    assert all(title in str(refusal.value) for title in titles), refusal.value
    assert not any(part in str(refusal.value) for part in (".toml", "[", "line ", " = "))


def add_rows(layer, *rows):
    layer.startEditing()
    for wkt, values in rows:
        feature = QgsFeature(QgsVectorLayerUtils.createFeature(layer, QgsGeometry.fromWkt(wkt)))
        for name, value in values.items():
            feature[name] = value
        layer.addFeature(feature)
    assert layer.commitChanges()


@pytest.fixture
def forms(run, project, tmp_path):
    run("createlayers", OUTPUT=tmp_path / "fleet.gpkg")
    layers = dict(zip(["SITES", "FLEET", "CLOSURES", "TERRITORIES"], loaded(project).values()))
    add_rows(layers["SITES"], ("POINT ({} {})".format(*DEPOT), {"id": "yard"}),
             ("POINT ({} {})".format(*DISPOSAL), {"id": "tip", "kind": "disposal"}))
    add_rows(layers["FLEET"], ("", {"id": "big", "capacity_kg": 8000, "plate": "۱۲ب۳۴۵"}),
             ("", {"id": "small", "capacity_kg": 500, "shift": "08:00-16:00"}))
    return layers


def test_the_blank_layers_have_forms_and_are_never_made_twice(run, forms, project, tmp_path):
    fleet = forms["FLEET"]
    row = next(fleet.getFeatures())
    shift = fleet.fields().lookupField("shift")
    verdicts = []
    for text in ("6:00 - 14:00", "۶:۰۰-۱۴:۰۰", None, "mornings"):
        row["shift"] = text
        verdicts.append(QgsVectorLayerUtils.validateAttribute(fleet, row, shift)[0])
    assert verdicts == [True, True, True, False]

    project.clear()
    run("createlayers", OUTPUT=tmp_path / "fleet.gpkg")
    sites, fleet, *_ = loaded(project).values()
    assert (sites.featureCount(), fleet.featureCount()) == (2, 2)
    kind = sites.fields().field("kind")
    assert (kind.alias(), kind.editorWidgetSetup().type()) == ("Kind", "ValueMap")
    assert fleet.fields().field("depot").editorWidgetSetup().type() == "ValueRelation"


def test_a_territory_ties_its_bins_to_a_truck_of_the_table(run, forms, bins):
    given = {**bins, **forms, "DEPOT": None, "DISPOSAL": None}
    free = run("bincollection", **given)
    assert {route["vehicle"] for route in features(free["ROUTES"])} == {"big"}
    area = QgsGeometry.fromWkt(DISTRICT)
    area.convertToMultiType()
    add_rows(forms["TERRITORIES"], (area.asWkt(), {"vehicle": "small"}))
    visits = features(run("bincollection", **given)["VISITS"])
    inside = [visit for visit in visits if area.contains(visit.geometry())]
    assert {(visit["vehicle"], visit["arrive"] > "08") for visit in inside} == {("small", True)}
    assert {visit["id"] for visit in visits if visit["kind"] != "stop"} == {"yard", "tip"}

    add_rows(forms["FLEET"], ("", {"id": "third", "capacity_kg": 500, "depot": "nowhere"}))
    with pytest.raises(QgsProcessingException, match="The layer Fleet, feature 3.*nowhere"):
        run("bincollection", **given)


def test_any_line_closes_its_street_also_for_a_scenario_file(run, bins, town_network, tmp_path):
    before = run("bincollection", **bins)
    streets = features(
        run("networklayer", NETWORK=town_network, OUTPUT="TEMPORARY_OUTPUT")["OUTPUT"])

    def drives(outputs, street):
        middle = street.geometry().interpolate(street.geometry().length() / 2)
        return any(trip.geometry().distance(middle) < 1e-6 for trip in features(outputs["ROUTES"]))

    street = next(one for one in streets if one["class"] == "residential" and drives(before, one))
    lines = memory_layer("LineString", [], [(street.geometry().asWkt(),)])
    assert not drives(run("runscenario", SCENARIO=before["SCENARIO_FILE"], CLOSURES=lines,
                          ITERATIONS=100, OUTPUT=tmp_path / "file"), street)
    assert not drives(run("bincollection", **bins, CLOSURES=lines), street)


def test_a_day_or_the_week_is_planned(run, fleet):
    days = ["saturday", "sunday", "saturday; monday"]
    stops = memory_layer("Point", ["id:string", "kg:double", "days:string"], [
        ("POINT ({} {})".format(*place), name, 10, due)
        for place, name, due in zip(PLACES, "abc", days)])
    for day in (1, "saturday"):
        visits = run("bincollection", **fleet, STOPS=stops, DAY=day)["VISITS"]
        assert sorted(visit["id"] for visit in features(visits, kind="stop")) == ["a", "c"]
    visits = features(run("bincollection", **fleet, STOPS=stops, DAY="week")["VISITS"], kind="stop")
    assert sorted((visit["id"], visit["day"]) for visit in visits) == [
        ("a", "saturday"), ("b", "sunday"), ("c", "monday"), ("c", "saturday")]


def test_replan_fits_new_bins_into_the_visits_layer(run, bins, project, tmp_path):
    yesterday = run("bincollection", **{**bins, "STOPS": points(PLACES[:15])})
    order = [visit["id"] for visit in features(yesterday["VISITS"], kind="stop")]
    kept = shutil.copyfile(bins["OUTPUT"] / "plan.gpkg", tmp_path / "yesterday.gpkg")
    today = run("bincollection", **bins)
    outputs = run("replan", SCENARIO=today["SCENARIO_FILE"], PLAN=f"{kept}|layername=visits",
                  KEEP="order", ITERATIONS=100, OUTPUT=tmp_path / "again")
    now = [visit["id"] for visit in features(outputs["VISITS"], kind="stop")]
    assert len(now) == 18 and [code for code in now if code in order] == order
    assert json.loads((tmp_path / "again/summary.json").read_text())["changes"]["added"] == 3
    assert len(project.layerTreeRoot().findGroups()) == 1


def test_buses_come_from_a_table_and_homes_from_a_workbook(run, fleet, project, rows, tmp_path):
    buses = memory_layer("None", ["id:string", "seats:integer"], [(None, "A", 7), (None, "B", 7)])
    homes = opened(project, write_workbook(tmp_path / "homes.xlsx", rows))
    run("schoolbuses", **fleet, STUDENTS=homes, FLEET=buses, SCHOOL=clicked((50.845, 28.915)))
    students = list(loaded(project)["Students"].getFeatures())
    assert {student["id"] for student in students} == {row[1] for row in rows}
    assert {student["vehicle"] for student in students if student["status"] != "walks"} == {
        "A", "B"}


def test_a_truck_has_its_colour_whichever_others_work(run, bins):
    def colours(*costs):
        table = memory_layer("None", ["id:string", "kg:double", "max_trips:integer",
                                      "fixed_cost:double"],
                             [(None, name, 3600, 1, cost) for name, cost in zip("ABC", costs)])
        routes = features(run("bincollection", **bins, FLEET=table)["ROUTES"])
        return {route["vehicle"]: route["colour"] for route in routes}

    first, second = colours(10, 20, 900), colours(900, 20, 10)
    assert (set(first), set(second)) == ({"A", "B"}, {"B", "C"})
    assert first["B"] == second["B"] and second["C"] not in first.values()
