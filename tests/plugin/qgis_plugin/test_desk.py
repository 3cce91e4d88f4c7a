"""The panel beyond the day in test_window.py: refusals, failures, and other kinds of plan."""
import time
from types import SimpleNamespace

import pytest
from qgis.core import (Qgis, QgsApplication, QgsLayoutItemMap, QgsProcessingFeatureSourceDefinition,
                       QgsProject)
from qgis.gui import QgsMapCanvas, QgsMessageBar
from qgis.PyQt.QtWidgets import QAction, QComboBox, QMainWindow, QTableWidget
from town_layers import (DISPOSAL, DISTRICT, PLACES, clicked, features, in_utm, loaded,
                         memory_layer, points)


@pytest.fixture
def window(project, monkeypatch):
    from rahyab.desk.panel import Panel
    main, canvas, bar = QMainWindow(), QgsMapCanvas(), QgsMessageBar()
    iface = SimpleNamespace(mainWindow=lambda: main, mapCanvas=lambda: canvas,
                            messageBar=lambda: bar, removeDockWidget=main.removeDockWidget)
    monkeypatch.setattr("qgis.utils.iface", iface)
    panel = Panel(iface)
    yield SimpleNamespace(panel=panel, desk=panel.desk, message=bar.currentItem)
    panel.remove()


def settle(desk):
    while desk.job is not None:
        QgsApplication.processEvents()
        time.sleep(0.01)
    QgsApplication.processEvents()


def shown(name):
    from rahyab.loading import plan_layers
    return plan_layers(QgsProject.instance())[name]


def owners():
    return {visit["id"]: visit["vehicle"] for visit in shown("visits").getFeatures()
            if visit["kind"] in ("stop", "street")}


def move(desk, ids, vehicle, layer="visits"):
    shown(layer).selectByIds([row.id() for row in shown(layer).getFeatures() if row["id"] in ids])
    desk.move_selected(vehicle)
    settle(desk)


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*")
            if file.is_file() and ".gpkg" not in file.name}


def test_bins_selected_in_ones_own_layer_go_to_an_idle_truck(run, bins, window):
    run("bincollection", **bins)
    settle(window.desk)
    before, files = owners(), contents(bins["OUTPUT"])
    bins["STOPS"].selectByIds([1, 2])
    targets = window.panel.findChild(QAction, "rahyab_move").menu().actions()
    assert [target.text() for target in targets] == ["truck-1", "truck-2 (idle)"]
    targets[1].trigger()
    settle(window.desk)
    assert owners() == {**before, "000": "truck-2", "001": "truck-2"}
    window.desk.undo()
    assert owners() == before and contents(bins["OUTPUT"]) == files


def test_on_windows_a_file_that_excel_holds_stops_undo_and_replan(run, bins, window, monkeypatch):
    def hold(pattern):
        def rename(file, _):
            if file.match(pattern):
                raise PermissionError()
        monkeypatch.setattr("pathlib.Path.rename", rename)

    monkeypatch.setattr("rahyab.held_files.OPEN_FILES_ARE_LOCKED", True)
    run("bincollection", **bins)
    before = owners()
    move(window.desk, ["000"], "truck-2")
    after, files = owners(), contents(bins["OUTPUT"])
    hold("lists.xlsx")
    window.desk.undo()
    assert "lists.xlsx is open in another program" in window.message().text()
    assert owners() == after != before and contents(bins["OUTPUT"]) == files

    hold("scenario-inputs/*")
    window.desk.undo()
    assert owners() == before, "the copy of the bins is the same, and so is left alone"
    files = contents(bins["OUTPUT"])
    bins["STOPS"].dataProvider().changeAttributeValues({1: {1: 5}})
    window.desk.replan("most")
    settle(window.desk)
    assert "is open in another program" in window.message().text()
    assert owners() == before and contents(bins["OUTPUT"]) == files


def test_a_move_that_is_locked_or_does_not_fit_is_told(run, bins, window):
    run("bincollection", **{**bins, "CAPACITY_KG": 3600, "MAX_TRIPS": 1})
    before = owners()
    others = [code for code, vehicle in before.items() if vehicle == "truck-2"]
    window.desk.lock("truck-2", True)
    move(window.desk, others[:2], "truck-1")
    assert "truck-2 is locked" in window.message().text() and window.desk.earlier is None
    window.desk.lock("truck-2", False)
    move(window.desk, others[:2], "truck-1")
    assert window.message().level() == Qgis.MessageLevel.Warning
    assert "capacity" in window.message().text()
    assert all(trip["kg"] <= 3600 for trip in shown("routes").getFeatures())


def test_a_failed_or_cancelled_step_leaves_the_plan_and_opens_the_street(run, bins, window, project,
                                                                         town_network):
    from rahyab.loading import layer_with_role
    streets = run("networklayer", NETWORK=town_network, OUTPUT="TEMPORARY_OUTPUT")["OUTPUT"]
    run("bincollection", **bins)
    before = contents(bins["OUTPUT"])
    window.desk.replan("most")
    window.desk.cancel()
    settle(window.desk)
    bins["STOPS"].dataProvider().changeAttributeValues({1: {1: -5}})
    window.desk.close_street(features(streets)[50], "vehicle")
    settle(window.desk)
    assert window.message().level() == Qgis.MessageLevel.Critical
    assert "وزن is '-5'" in window.message().text()
    assert layer_with_role(project, "CLOSURES").featureCount() == 0
    assert window.desk.earlier is None and contents(bins["OUTPUT"]) == before


def test_a_plan_of_a_selection_keeps_to_it(run, bins, window):
    bins["STOPS"].selectByIds([2, 5, 9])
    run("bincollection", **{**bins, "STOPS": QgsProcessingFeatureSourceDefinition(
        bins["STOPS"].id(), selectedFeaturesOnly=True)})
    bins["STOPS"].selectAll()
    window.desk.replan("most")
    settle(window.desk)
    assert window.desk.earlier and set(owners()) == {"001", "004", "008"}


def test_a_scenario_files_plan_and_streets_are_changed_too(run, fleet, window, tmp_path):
    first = run("streetcollection", **fleet, AREA=memory_layer("Polygon", [], [(DISTRICT,)]))
    run("runscenario", SCENARIO=first["SCENARIO_FILE"], ITERATIONS=50, OUTPUT=tmp_path / "file")
    before = owners()
    some = list(before)[:3]
    move(window.desk, some, "truck-2")
    assert owners() == {**before, **dict.fromkeys(some, "truck-2")}


def test_the_plans_own_territories_can_be_given_back(run, bins, window, project):
    given = {**bins, "CAPACITY_KG": 3600, "MAX_TRIPS": 1}
    run("bincollection", **given)
    before = owners()
    run("bincollection", **given, SEED=7, TERRITORIES=shown("territories"))
    window.desk.replan("most")
    settle(window.desk)
    assert window.message().level() == Qgis.MessageLevel.Info and owners() == before


def test_a_week_is_shown_day_by_day(run, fleet, window):
    stops = memory_layer("Point", ["id:string", "kg:double", "days:string"], [
        ("POINT ({} {})".format(*place), name, 10, due)
        for place, name, due in zip(PLACES, "abc", ["saturday", "sunday", "saturday; monday"])])
    run("bincollection", **fleet, STOPS=stops, DAY="week")
    window.desk.replan("most")
    settle(window.desk)
    assert window.desk.earlier and set(owners()) == {"a", "c"}
    days = window.panel.findChild(QComboBox, "day")
    days.setCurrentIndex(days.findData("sunday"))
    days.activated.emit(days.currentIndex())
    settle(window.desk)
    assert set(owners()) == {"b"}
    assert window.panel.findChild(QTableWidget, "trucks").item(1, 2).text() == "1"


def test_a_schools_buses_are_shown_and_planned_afresh(run, fleet, window, project):
    homes = points()
    run("schoolbuses", **fleet, STUDENTS=homes, SEATS=10, SCHOOL=clicked((50.845, 28.915)))
    homes.dataProvider().deleteFeatures([1, 2])
    window.desk.replan("most")
    settle(window.desk)
    trucks = window.panel.findChild(QTableWidget, "trucks")
    seated = sum(int(trucks.item(row, 5).text().split()[0]) for row in range(1, trucks.rowCount()))
    statuses = [student["status"] for student in loaded(project)["Students"].getFeatures()]
    assert seated == statuses.count("rides") > 0
    assert seated + statuses.count("walks") == len(statuses) == 16


def test_each_page_of_the_atlas_frames_its_trip_and_follows_the_plan(run, bins, window, project):
    from rahyab.desk import atlas
    run("bincollection", **bins)
    layout = atlas.layout_of(project, window.desk.plan)
    outputs = run("bincollection", **{**bins, "CAPACITY_KG": 1200})
    trips = features(outputs["ROUTES"])
    assert layout.atlas().count() == len(trips) == 6
    [page] = [item for item in layout.items()
              if isinstance(item, QgsLayoutItemMap) and item.id() == "work"]
    layout.atlas().beginRender()
    for number, trip in enumerate(trips):
        layout.atlas().seekTo(number)
        stops = features(outputs["VISITS"], kind="stop", vehicle=trip["vehicle"], trip=trip["trip"])
        frame = page.extent()
        assert all(frame.contains(in_utm(stop.geometry().asWkt()).asPoint()) for stop in stops)
        assert not frame.contains(in_utm("POINT ({} {})".format(*DISPOSAL)).asPoint())
    layout.atlas().endRender()


def test_an_edit_to_the_visits_is_kept_and_one_truck_alone_leaves_the_file_be(run, bins, window):
    run("bincollection", **bins)
    file = bins["OUTPUT"] / "plan.gpkg"
    before = file.read_bytes()
    window.desk.show("truck-1", None)
    assert file.read_bytes() == before and not shown("routes").extent().isEmpty()
    window.desk.show(None, None)
    visits = shown("visits")
    visit = next(row for row in visits.getFeatures() if row["id"] == "007")
    visit["vehicle"], visit["seq"] = "truck-2", None
    visits.startEditing()
    visits.updateFeature(visit)
    window.desk.replan("vehicle")
    settle(window.desk)
    assert [code for code, vehicle in owners().items() if vehicle == "truck-2"] == ["007"]
