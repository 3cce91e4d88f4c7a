"""Works a real QGIS window as a person does: menus, buttons, forms and clicks on the map.

A step is a generator. It yields what it waits for, and QGIS's own event loop runs meanwhile.
"""
import time

from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform,
                       QgsPointXY, QgsProject)
from qgis.PyQt.QtCore import QEvent, QPoint, Qt, QTimer
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (QAbstractSpinBox, QAction, QApplication, QComboBox,
                                 QDialogButtonBox, QLineEdit)
from qgis.utils import iface

PATIENCE_S = 180
FORM = "QgsAttributeDialog"
LEFT = Qt.MouseButton.LeftButton


def perform(steps, finish):
    """Calls `finish` with None, or with what went wrong."""
    def go_on(is_ready, deadline):
        try:
            if is_ready():
                is_ready, deadline = next(steps), time.monotonic() + PATIENCE_S
            elif time.monotonic() > deadline:
                steps.throw(TimeoutError("what this step waits for did not come"))
        except StopIteration:
            finish(None)
        except Exception as error:
            finish(error)
        else:
            QTimer.singleShot(20, lambda: go_on(is_ready, deadline))
    QTimer.singleShot(0, lambda: go_on(lambda: True, 0))


def soon(act):
    """For what opens a modal dialog, and so returns only when that is closed."""
    QTimer.singleShot(0, act)


def at_rest():
    return not (QgsApplication.taskManager().countActiveTasks() or iface.mapCanvas().isDrawing())


def window_of(kind):
    return next((widget for widget in QApplication.topLevelWidgets()
                 if widget.inherits(kind) and widget.isVisible()), None)


def press(name):
    action = iface.mainWindow().findChild(QAction, f"rahyab_{name}")
    assert action.isEnabled(), name
    action.trigger()


def press_ok(dialog):
    button = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)
    assert button.isEnabled()
    QTest.mouseClick(button, LEFT)


def click_cell(table, row, column):
    box = table.visualRect(table.model().index(row, column))
    is_mirrored = table.layoutDirection() == Qt.LayoutDirection.RightToLeft
    at = QPoint(box.right() - 10 if is_mirrored else box.left() + 10, box.center().y())
    QTest.mouseClick(table.viewport(), LEFT, pos=at)


def pixel_of(lon, lat):
    canvas = iface.mapCanvas()
    transform = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"),
                                       canvas.mapSettings().destinationCrs(), QgsProject.instance())
    at = canvas.getCoordinateTransform().transform(transform.transform(QgsPointXY(lon, lat)))
    return QPoint(round(at.x()), round(at.y()))


def look_at(lon, lat, scale):
    iface.mapCanvas().setCenter(QgsPointXY(lon, lat))
    iface.mapCanvas().zoomScale(scale)


def click_map(lon, lat, keys=Qt.KeyboardModifier.NoModifier):
    viewport, at = iface.mapCanvas().viewport(), pixel_of(lon, lat)
    none = Qt.MouseButton.NoButton
    QApplication.sendEvent(viewport, QMouseEvent(QEvent.Type.MouseMove, at, none, none, keys))
    QTest.mouseClick(viewport, LEFT, keys, at)


def fill_form(values, before_ok=None):
    """Types into the feature form that is about to open, and accepts it."""
    yield lambda: window_of(FORM)
    dialog = window_of(FORM)
    for name, value in values.items():
        widget = dialog.findChild((QComboBox, QLineEdit, QAbstractSpinBox), name)
        if isinstance(widget, QComboBox):
            assert widget.findData(value) >= 0, (name, value)
            widget.setCurrentIndex(widget.findData(value))
        else:
            box = widget if isinstance(widget, QLineEdit) else widget.findChild(QLineEdit)
            box.setFocus()
            box.selectAll()
            box.insert(str(value))
    if before_ok:
        yield from before_ok(dialog)
    press_ok(dialog)
    yield lambda: not window_of(FORM) and not QApplication.activeModalWidget()
