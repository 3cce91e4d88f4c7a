"""The dock that shows the current plan, and its buttons."""
from functools import partial
from typing import Any, Callable, List, Optional

from qgis.core import QgsApplication, QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import (QAction, QActionGroup, QComboBox, QHBoxLayout, QLabel, QMenu,
                                 QMessageBox, QProgressBar, QPushButton, QToolBar, QToolButton,
                                 QVBoxLayout, QWidget)

from ..algorithms.planning import keep_options
from ..loading import plan_layers
from ..plans import open_in_browser, weekdays
from ..translation import digits, is_right_to_left, tr
from ..window import TITLE
from . import atlas
from .desk import Desk
from .plan import Plan
from .sheets import sheets_page
from .streets import StreetPicker
from .tables import FigureTable, TruckTable

_Popup = QToolButton.ToolButtonPopupMode


def _toolbar() -> QToolBar:
    bar = QToolBar()
    bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    bar.setIconSize(QSize(16, 16))
    return bar


def _add_tool(bar: QToolBar, name: str, icon: str, title: str, hint: str,
              act: Optional[Callable[[], object]] = None) -> QAction:
    action = bar.addAction(QgsApplication.getThemeIcon(f"/{icon}.svg"), title)
    action.setObjectName(f"rahyab_{name}")
    action.setToolTip(hint)
    if act is not None:
        action.triggered.connect(lambda: act())
    return action


class Panel(QgsDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__(TITLE, iface.mainWindow())
        self.setObjectName("RahyabPanel")
        self.desk = Desk(iface)
        self._iface = iface
        self._picker = StreetPicker(iface.mapCanvas())
        self._trucks, self._figures = TruckTable(), FigureTable()
        self._days, self._keeping = QComboBox(), QActionGroup(self)
        self._status, self._progress = QLabel(), QProgressBar()
        self._notes, self._cancel = QPushButton(), QPushButton(tr("Cancel"))
        self._targets = QMenu(self)
        self._tools, self._printing = _toolbar(), _toolbar()
        self._add_editing_tools()
        self._add_printing_tools()
        self._lay_out()

        self._trucks.currentCellChanged.connect(
            lambda row, *_: self.desk.show(self._trucks.vehicle_at(row), self.desk.day))
        # Queued, since the table is filled anew in answer, and its cell is still in use.
        self._trucks.lock_toggled.connect(self.desk.lock, Qt.ConnectionType.QueuedConnection)
        self._days.activated.connect(
            lambda _: self.desk.show(self.desk.alone, self._days.currentData()))
        self._picker.picked.connect(lambda street: self.desk.close_street(street, self._keep()))
        self._cancel.clicked.connect(self.desk.cancel)
        self._notes.clicked.connect(self._show_notes)
        self.desk.changed.connect(self._refresh, Qt.ConnectionType.QueuedConnection)
        self.desk.plan_replaced.connect(self._follow_plan)
        self._refresh()

    def remove(self) -> None:
        self._iface.mapCanvas().unsetMapTool(self._picker)
        self.desk.changed.disconnect(self._refresh)
        self.desk.close()
        self._iface.removeDockWidget(self)
        self.deleteLater()

    def _add_editing_tools(self) -> None:
        add = partial(_add_tool, self._tools)
        self._days.setObjectName("day")
        self._day_tool = self._tools.addWidget(self._days)
        select = add("select", "mActionSelectRectangle", tr("Select stops"),
                     tr("Drag a box around stops on the map."), self._select_stops)
        move = add("move", "mActionMoveFeaturePoint", tr("Move to"),
                   tr("Gives the selected stops to another vehicle."))
        move.setMenu(self._targets)
        self._tools.widgetForAction(move).setPopupMode(_Popup.InstantPopup)
        self._closing = add("close", "mIconDelete", tr("Close a street"),
                            tr("Click a street on the map to close it, or to open it again."),
                            self._pick_streets)
        self._closing.setCheckable(True)
        self._picker.setAction(self._closing)
        self._adding = add("add", "mActionCapturePoint", tr("Add stops"),
                           tr("Click the map to add points to the plan's layer."),
                           self._add_stops)
        self._tools.addSeparator()
        replan = add("replan", "mActionRefresh", tr("Replan"),
                     tr("Fits the plan to the layers as they are now."),
                     lambda: self.desk.replan(self._keep()))
        replan.setMenu(QMenu(self))
        self._tools.widgetForAction(replan).setPopupMode(_Popup.MenuButtonPopup)
        for word, title in keep_options().items():
            option = self._keeping.addAction(replan.menu().addAction(title))
            option.setData(word)
            option.setCheckable(True)
            option.setChecked(word == "order")
        self._keeping_tools = [select, move, self._keeping]
        self._undo = add("undo", "mActionUndo", tr("Undo"), tr("Goes back to the plan before."),
                         self.desk.undo)

    def _add_printing_tools(self) -> None:
        add = partial(_add_tool, self._printing)
        add("report", "mIconHtml", tr("Report"), tr("Open the report"), self._open_report)
        add("print", "mActionFilePrint", tr("Print sheets"),
            tr("Prints the sheets of the chosen vehicle, or of all."), self._print_sheets)
        add("atlas", "mActionAtlasSettings", tr("Atlas"),
            tr("Opens a print layout with a page for each trip."), self._open_atlas)

    def _keep(self) -> str:
        return str(self._keeping.checkedAction().data())

    def _lay_out(self) -> None:
        tables = QHBoxLayout()
        tables.addWidget(self._trucks, 1)
        tables.addWidget(self._figures)
        self._status.setObjectName("status")
        self._status.setWordWrap(True)
        self._status.setTextFormat(Qt.TextFormat.PlainText)
        self._progress.setRange(0, 0)
        self._notes.setFlat(True)
        foot = QHBoxLayout()
        foot.addWidget(self._status, 1)
        for widget in (self._progress, self._cancel, self._notes, self._printing):
            foot.addWidget(widget)
        body = QWidget()
        if is_right_to_left():
            body.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        rows = QVBoxLayout(body)
        rows.setContentsMargins(4, 0, 4, 2)
        rows.setSpacing(2)
        rows.addWidget(self._tools)
        rows.addLayout(tables, 1)
        rows.addLayout(foot)
        self.setWidget(body)

    def _follow_plan(self) -> None:
        assert self.desk.plan is not None
        self.setUserVisible(True)
        atlas.follow(QgsProject.instance(), self.desk.plan)

    def _refresh(self) -> None:
        desk, plan = self.desk, self.desk.plan
        is_busy = desk.job is not None
        for widget in (self._tools, self._printing, self._trucks):
            widget.setEnabled(plan is not None and not is_busy)
        for widget in (self._progress, self._cancel):
            widget.setVisible(is_busy)
        self._undo.setEnabled(desk.earlier is not None)
        self._adding.setEnabled(desk.layer("STOPS", "STUDENTS") is not None)
        self._day_tool.setVisible(bool(plan and plan.days))
        self._notes.setVisible(bool(self._warnings()) and not is_busy)
        self._notes.setText(tr("Warnings: {count}").format(count=digits(len(self._warnings()))))
        self._status.setText(self._status_text())
        if plan is None:
            self._trucks.setRowCount(0)
            self._figures.setRowCount(0)
            return
        for tool in self._keeping_tools:
            tool.setEnabled(plan.can_be_kept)
        self._trucks.setColumnHidden(0, not plan.can_be_kept)
        earlier = desk.earlier if desk.earlier and desk.earlier.days == plan.days else None
        self._trucks.fill(plan.trucks(desk.day), earlier.trucks(desk.day) if earlier else None,
                          desk.locked, desk.alone)
        self._figures.fill(plan.totals(desk.day), earlier.totals(desk.day) if earlier else None)
        self._days.clear()
        for day in plan.days:
            self._days.addItem(weekdays().get(day, day), day)
        self._days.setCurrentIndex(self._days.findData(desk.day))
        self._list_targets(plan)

    def _list_targets(self, plan: Plan) -> None:
        self._targets.clear()
        for name in [*plan.vehicles, *(row["vehicle"] for row in plan.summary.get("idle", []))]:
            title = name if name in plan.vehicles else tr("{vehicle} (idle)").format(
                vehicle=name)
            action = self._targets.addAction(title.replace("&", "&&"))
            action.setEnabled(name not in self.desk.locked)
            action.triggered.connect(partial(lambda to, *_: self.desk.move_selected(to), name))

    def _status_text(self) -> str:
        plan = self.desk.plan
        if plan is None:
            return tr("There is no plan yet. Make one from the menu Plugins > Rahyab.")
        if self.desk.job is not None:
            return tr("Working…")
        if self.desk.is_stale:
            return tr("The layers have changed since this plan was made. Press Replan.")
        if not plan.can_be_kept:
            return tr("Replan makes a week, or a school's run, afresh.")
        changes = plan.summary.get("changes", {})
        words = {"added": tr("Added: {count}."), "removed": tr("Removed: {count}."),
                 "moved": tr("Moved by Rahyab: {count}.")}
        remarks = [plan.remark, *(text.format(count=digits(changes[key]))
                                  for key, text in words.items() if changes.get(key))]
        return " ".join(remarks).strip() or tr("Click a vehicle to see it alone.")

    def _warnings(self) -> List[str]:
        return self.desk.plan.recipe.warnings if self.desk.plan else []

    def _show_notes(self) -> None:
        QMessageBox.information(self, TITLE, "\n\n".join(self._warnings()))

    def _select_stops(self) -> None:
        visits = plan_layers(QgsProject.instance()).get("visits")
        if visits is not None:
            self._iface.setActiveLayer(visits)
            self._iface.actionSelectRectangle().trigger()

    def _add_stops(self) -> None:
        # When editing ends, QGIS goes back to the tool before; a click must not close a street.
        self._iface.actionPan().trigger()
        self.desk.edit_stops()

    def _pick_streets(self) -> None:
        canvas = self._iface.mapCanvas()
        if canvas.mapTool() is self._picker:
            self._iface.actionPan().trigger()
        else:
            self._closing.setChecked(False)
            self.desk.with_streets(partial(canvas.setMapTool, self._picker))

    def _open_report(self) -> None:
        if self.desk.plan is not None:
            open_in_browser(self.desk.plan.folder / "report.html")

    def _print_sheets(self) -> None:
        if self.desk.plan is not None:
            open_in_browser(sheets_page(self.desk.plan, self.desk.alone, self.desk.day))

    def _open_atlas(self) -> None:
        if self.desk.plan is not None:
            designer = self._iface.openLayoutDesigner(
                atlas.layout_of(QgsProject.instance(), self.desk.plan))
            designer.setAtlasPreviewEnabled(True)
