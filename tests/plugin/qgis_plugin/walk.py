"""A dispatcher's day, run inside QGIS by test_window.py. It writes what it saw to seen.json.

With $RAHYAB_PICTURES it also saves a picture of each step into that folder.
"""
import json
import math
import os
import sys
import traceback
from pathlib import Path

import hands
from qgis import utils
from qgis.core import QgsApplication, QgsLayoutExporter, QgsProject
from qgis.PyQt.QtCore import QObject, Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import (QAction, QComboBox, QDockWidget, QLabel, QTableWidget, QTextEdit,
                                 QToolBar)
from qgis.utils import iface

FOLDER = Path(os.environ["RAHYAB_WALK"])
PICTURES = os.environ.get("RAHYAB_PICTURES")
GIVEN = json.loads((FOLDER / "given.json").read_text("utf-8"))
DIALOG = "QgsProcessingAlgorithmDialogBase"
project = QgsProject.instance()
seen = {"errors": [], "opened": []}


class Browser(QObject):
    @pyqtSlot(QUrl)
    def open(self, address):
        seen["opened"].append(address.toLocalFile())


def panel():
    return iface.mainWindow().findChild(QDockWidget, "RahyabPanel")


def trucks_table():
    return panel().findChild(QTableWidget, "trucks")


def layer(name):
    """By its name in its file, which is the same in every language."""
    shown = (node.layer() for node in project.layerTreeRoot().findLayers())
    return next((one for one in shown if f"layername={name}" in one.source().split("|")), None)


def rows(name):
    found = layer(name)
    return [{**{field: value if value == value and str(value) != "NULL" else None
                for field, value in zip(row.fields().names(), row.attributes())
                if not field.startswith("t_")},
             "shape": row.geometry().asWkt()} for row in found.getFeatures()] if found else []


def cells(table):
    return [[item.text() if (item := table.item(row, column)) else ""
             for column in range(table.columnCount())] for row in range(table.rowCount())]


def is_done():
    return hands.at_rest() and trucks_table().isEnabled()


def picture(name, widget=None):
    if PICTURES:
        iface.mapCanvas().refresh()
        for _ in range(25):
            yield hands.at_rest
        (widget or iface.mainWindow()).grab().save(f"{PICTURES}/{name}.png")


def note(step):
    for _ in range(3):
        yield is_done
    # Without a desktop to notify, QGIS says in the bar that a long task has ended.
    for other in iface.messageBar().items():
        if other.title() != "Rahyab":
            iface.messageBar().popWidget(other)
    message = iface.messageBar().currentItem()
    summary = json.loads((FOLDER / "plan" / "summary.json").read_text("utf-8"))
    seen[step] = {
        **{name: rows(name) for name in ("visits", "routes", "closures")}, "summary": summary,
        "tables": [cells(panel().findChild(QTableWidget, name)) for name in ("trucks", "figures")],
        "status": panel().findChild(QLabel, "status").text(),
        "message": message and message.text(),
        "colours": {one.value(): one.symbol().color().name()
                    for one in layer("routes").renderer().categories()},
        "plans": sum("layername=visits" in node.layer().source()
                     for node in project.layerTreeRoot().findLayers())}
    yield from picture(step)


def change(act):
    """The window must go on living while the program runs, or this would never see it busy."""
    act()
    yield lambda: not trucks_table().isEnabled()
    yield is_done


def open_the_town():
    window = iface.mainWindow()
    window.resize(1280, 860)
    for bar in window.findChildren(QToolBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
        bar.setVisible(bar.objectName() in ("mMapNavToolBar", "mDigitizeToolBar"))
    window.findChild(QDockWidget, "Browser").hide()
    hands.press("sampletown")
    yield lambda: project.mapLayers() and hands.at_rest()
    project.removeMapLayers([key for key, one in project.mapLayers().items()
                             if "bins.gpkg" in one.source()])
    iface.addVectorLayer(str(FOLDER / "مخازن.xlsx"), "", "ogr")
    assert project.write(str(FOLDER / "city.qgz"))


def describe_the_fleet():
    hands.press("createlayers")
    yield lambda: layer("fleet") and hands.at_rest()
    for name in ("sites", "fleet"):
        iface.setActiveLayer(layer(name))
        iface.actionToggleEditing().trigger()
        for row in GIVEN[name]:
            if name == "sites":
                at = row.pop("at")
                hands.look_at(*at, 8000)
                iface.actionAddFeature().trigger()
                hands.soon(lambda: hands.click_map(*at))
            else:
                hands.soon(iface.actionAddFeature().trigger)
            yield from hands.fill_form(row, lambda form: picture(f"{name}-form", form))
        assert layer(name).commitChanges()
    iface.mapCanvas().zoomToFullExtent()


def open_dialog():
    hands.press("bincollection")
    yield lambda: not hands.window_of(DIALOG).is_picking
    dialog = hands.window_of(DIALOG)
    shown = {name: project.mapLayer(value).name() if project.mapLayer(str(value)) else str(value)
             for name, value in dialog.createProcessingParameters().items()}
    return dialog, shown


def plan():
    dialog, seen["dialog"] = yield from open_dialog()
    dialog.resize(900, 760)
    seen["listed"] = [box.currentText() for box in dialog.findChildren(QComboBox)]
    dialog.setParameters({"OUTPUT": str(FOLDER / "plan"), "ITERATIONS": GIVEN["iterations"]})
    yield from picture("dialog", dialog)
    dialog.runButton().click()
    yield dialog.wasExecuted
    seen["log"] = dialog.findChild(QTextEdit, "txtLog").toPlainText()
    dialog.close()
    assert layer("visits"), seen["log"]
    iface.mainWindow().resizeDocks([panel()], [245], Qt.Orientation.Vertical)
    yield hands.at_rest
    iface.mapCanvas().setExtent(layer("routes").extent().scaled(1.2))
    yield from note("planned")


def place_of(row):
    return tuple(map(float, row["shape"].partition("(")[2].strip(")").split()))


def stops_of(vehicle):
    return [row for row in rows("visits") if row["vehicle"] == vehicle and row["kind"] == "stop"]


def move_five_bins():
    """From the busiest truck to the one with the shortest day, where the two meet."""
    fleet = seen["planned"]["summary"]["fleet"]
    target = min(fleet, key=lambda row: row["time_s"])["vehicle"]
    source = max((row for row in fleet if row["vehicle"] != target),
                 key=lambda row: row["tasks"])["vehicle"]
    nearby = [place_of(row) for row in stops_of(target)]
    hands.click_cell(trucks_table(), 1 + [row["vehicle"] for row in fleet].index(source), 1)
    yield from note("alone")

    def gap(row):
        return min(math.dist(place_of(row), place) for place in nearby)

    own = stops_of(source)
    five = min((own[first:first + 5] for first in range(len(own) - 5)),
               key=lambda five: math.dist(place_of(five[0]), place_of(five[-1])) + gap(five[2]))
    hands.press("select")
    for row in five:
        hands.look_at(*place_of(row), 300)
        hands.click_map(*place_of(row), Qt.KeyboardModifier.ShiftModifier)
    hands.look_at(*place_of(five[2]), 6000)
    seen["move"] = {"from": source, "to": target,
                    "ids": [row["id"] for row in layer("visits").selectedFeatures()]}
    yield from picture("selected")
    targets = panel().findChild(QAction, "rahyab_move").menu().actions()
    yield from change(next(one for one in targets if one.text() == target).trigger)
    hands.click_cell(trucks_table(), 0, 1)
    yield from note("moved")


def lock_and_close():
    names = [row[1] for row in cells(trucks_table())]
    locked = seen["move"]["to"]
    hands.click_cell(trucks_table(), names.index(locked), 0)
    yield is_done
    # A street without bins that others drive through, and the locked truck does not.
    streets = next(one for one in project.mapLayers().values() if "streets.gpkg" in one.source())
    trips = list(layer("routes").getFeatures())
    served = {row["way_id"] for row in rows("visits")}

    def drivers(street):
        middle = street.geometry().interpolate(street.geometry().length() / 2)
        return {trip["vehicle"] for trip in trips if trip.geometry().distance(middle) < 1e-6}

    street = min((one for one in streets.getFeatures() if one["dist_m"] > 80 and one["name"]
                  and one["direction"] == "both" and one["class"] == "residential"
                  and drivers(one) and locked not in drivers(one)),
                 key=lambda one: (one["way_id"] in served, -len(drivers(one))))
    middle = street.geometry().interpolate(street.geometry().length() / 2).asPoint()
    seen["closing"] = {"locked": locked, "middle": [middle.x(), middle.y()], "name": street["name"]}
    hands.look_at(middle.x(), middle.y(), 4000)
    hands.press("close")
    yield from change(lambda: hands.click_map(middle.x(), middle.y()))
    yield from note("closed")
    hands.press("undo")
    yield from note("undone")
    yield from change(lambda: hands.click_map(middle.x(), middle.y()))


def add_ten_bins():
    yield from change(lambda: hands.press("add"))
    for row in GIVEN["new_bins"]:
        at = row.pop("at")
        hands.look_at(*at, 3000)
        hands.soon(lambda: hands.click_map(*at))
        yield from hands.fill_form(row)
    iface.mapCanvas().setExtent(iface.activeLayer().extent().scaled(1.2))
    yield from note("added")
    assert iface.activeLayer().commitChanges()
    yield from change(lambda: hands.press("replan"))
    yield from note("replanned")


def print_it():
    hands.press("report")
    hands.click_cell(trucks_table(), 1, 1)
    yield is_done
    hands.press("print")
    hands.press("atlas")
    [designer] = iface.openLayoutDesigners()
    yield from picture("designer", designer.window())
    atlas = project.layoutManager().printLayouts()[0].atlas()
    seen["atlas"] = [atlas.nameForPage(page) for page in range(atlas.count())]
    if PICTURES:
        atlas.seekTo(0)
        QgsLayoutExporter(designer.layout()).renderPageToImage(0, dpi=85).save(
            f"{PICTURES}/atlas.png")
    designer.close()
    hands.click_cell(trucks_table(), 0, 1)


def come_back_tomorrow():
    assert project.write()
    project.clear()
    yield lambda: not trucks_table().rowCount()
    assert project.read(str(FOLDER / "city.qgz"))
    yield is_done
    dialog, seen["dialog again"] = yield from open_dialog()
    dialog.close()
    seen["locks"] = [trucks_table().item(row, 1).text()
                     for row in range(1, trucks_table().rowCount())
                     if trucks_table().item(row, 0).checkState() == Qt.CheckState.Checked]
    yield from change(lambda: hands.press("replan"))
    yield from note("reopened")


def day():
    yield lambda: "rahyab" in utils.active_plugins
    for step in (open_the_town, describe_the_fleet, plan, move_five_bins, lock_and_close,
                 add_ten_bins, print_it, come_back_tomorrow):
        yield from step()
    assert utils.unloadPlugin("rahyab")
    yield hands.at_rest


def note_error(*error):
    seen["errors"].append("".join(traceback.format_exception(*error)))


def finish(error):
    if error is not None:
        note_error(type(error), error, error.__traceback__)
        message = iface.messageBar().currentItem()
        seen["errors"].append(message.text() if message else "")
        iface.mainWindow().grab().save(str(FOLDER / "failure.png"))
    (FOLDER / "seen.json").write_text(json.dumps(seen, default=str), "utf-8")
    QgsApplication.taskManager().cancelAll()
    os._exit(0)  # QGIS would ask whether to save.


sys.excepthook = note_error
browser = Browser()
QDesktopServices.setUrlHandler("file", browser, "open")
hands.perform(day(), finish)
