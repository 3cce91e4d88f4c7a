"""The panel's two tables: a row for each truck, and the plan's figures beside the last one's."""
from typing import Callable, Collection, List, NamedTuple, Optional

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from ..translation import digits, left_to_right, tr
from .plan import Row, Truck
from .timeline import TRUCK_ROLE, Timeline, clock_range, hours_text, timeline_words

_RED = QColor("#d7191c")


class _Figure(NamedTuple):
    key: str
    title: str
    text: Callable[[float], str]


def _whole(value: float) -> str:
    return digits(f"{value:,.0f}")


def _tenths(value: float) -> str:
    return digits(f"{value:,.1f}")


def _amount(value: float) -> str:
    return _whole(value) if value >= 100 or value == round(value) else _tenths(value)


def _kilometres(metres: float) -> str:
    return _tenths(metres / 1000)


def _change(old: Optional[float], new: Optional[float], text: Callable[[float], str]) -> str:
    if old is None or new is None or text(abs(new - old)) == text(0):
        return ""
    return left_to_right(("+" if new > old else "−") + text(abs(new - old)))


def _cell(text: str, is_alarming: bool = False) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
    if is_alarming:
        item.setForeground(_RED)
    return item


class _Table(QTableWidget):
    def __init__(self, titles: List[str]) -> None:
        super().__init__(0, len(titles))
        self.setHorizontalHeaderLabels(titles)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.horizontalHeader().setMinimumSectionSize(1)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setStretchLastSection(True)


class TruckTable(_Table):
    """Its first row is for all vehicles, and carries the timelines' clock."""
    lock_toggled = pyqtSignal(str, bool)

    def __init__(self) -> None:
        self._figures = [_Figure("tasks", tr("Stops"), _whole),
                         _Figure("time_s", tr("Hours"), hours_text),
                         _Figure("dist_m", tr("km"), _kilometres)]
        super().__init__([tr("Lock"), tr("Vehicle"), *(figure.title for figure in self._figures),
                          tr("Load"), tr("Timeline")])
        self.setObjectName("trucks")
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self._timeline = Timeline(self)
        self.setItemDelegateForColumn(self.columnCount() - 1, self._timeline)
        self._names: List[Optional[str]] = []
        self.itemChanged.connect(self._tell_lock)

    def vehicle_at(self, row: int) -> Optional[str]:
        return self._names[row] if 0 <= row < len(self._names) else None

    def fill(self, trucks: List[Truck], earlier: Optional[List[Truck]], locked: Collection[str],
             chosen: Optional[str]) -> None:
        self.blockSignals(True)
        self._names = [None, *(truck.name for truck in trucks)]
        self._timeline.hours = clock_range(trucks)
        self.clearContents()
        self.setRowCount(len(self._names))
        self.setItem(0, 1, QTableWidgetItem(tr("All vehicles")))
        before = {truck.name: truck for truck in earlier or []}
        idle = Truck("", {figure.key: 0 for figure in self._figures})
        for row, truck in enumerate(trucks, 1):
            old = truck if earlier is None else before.get(truck.name, idle)
            for column, item in enumerate(self._cells(truck, old, truck.name in locked)):
                self.setItem(row, column, item)
        self.setCurrentCell(self._names.index(chosen) if chosen in self._names else 0, 1)
        self.blockSignals(False)

    def _cells(self, truck: Truck, old: Truck, is_locked: bool) -> List[QTableWidgetItem]:
        lock = QTableWidgetItem()
        lock.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsUserCheckable)
        lock.setCheckState(Qt.CheckState.Checked if is_locked else Qt.CheckState.Unchecked)
        lock.setToolTip(tr("A locked vehicle's day stays as it is."))
        if is_locked:
            lock.setIcon(QgsApplication.getThemeIcon("/locked.svg"))
        name = QTableWidgetItem(truck.name)
        name.setData(Qt.ItemDataRole.DecorationRole, QColor(truck.colour))
        crew = [truck.figures.get(key) for key in ("plate", "driver")]
        name.setToolTip("\n".join(filter(None, [*crew, *truck.broken])))
        if truck.broken:
            name.setForeground(_RED)
        cells = [lock, name]
        for key, _, text in self._figures:
            new = truck.figures[key]
            change = _change(old.figures[key], new, text)
            cells.append(_cell(("" if new is None else text(new)) + (change and f" ({change})")))
        units = {"kg": tr("kg"), "m3": tr("m³"), "seats": tr("seats")}
        cells.append(_cell(" · ".join(f"{_amount(load)} {units.get(unit, unit)}"
                                      for unit, load in truck.loads.items())))
        cells.append(QTableWidgetItem())
        cells[-1].setData(TRUCK_ROLE, truck)
        cells[-1].setToolTip(timeline_words(truck))
        return cells

    def _tell_lock(self, item: QTableWidgetItem) -> None:
        vehicle = self.vehicle_at(item.row())
        if vehicle is not None and item.column() == 0:
            self.lock_toggled.emit(vehicle, item.checkState() == Qt.CheckState.Checked)


class FigureTable(_Table):
    def __init__(self) -> None:
        super().__init__(["", tr("Before"), tr("Now"), tr("Change")])
        self.setObjectName("figures")
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.horizontalHeader().setStretchLastSection(False)

    def fill(self, now: Row, before: Optional[Row]) -> None:
        faults = [_Figure("broken", tr("Broken rules"), _whole),
                  _Figure("unserved", tr("Unserved"), _whole)]
        figures = [*(fault for fault in faults
                     if now.get(fault.key) or (before or {}).get(fault.key)),
                   _Figure("vehicles", tr("Vehicles"), _whole),
                   _Figure("served", tr("Served"), _whole),
                   _Figure("dist_m", tr("km"), _kilometres),
                   _Figure("time_s", tr("Hours"), hours_text),
                   _Figure("litres", tr("Litres"), _tenths), _Figure("money", tr("Cost"), _tenths)]
        self.setRowCount(len(figures))
        for row, figure in enumerate(figures):
            old, new = (before or {}).get(figure.key), now.get(figure.key)
            self.setItem(row, 0, QTableWidgetItem(figure.title))
            for column, value in enumerate([old, new], 1):
                self.setItem(row, column, _cell("" if value is None else figure.text(value),
                                                figure in faults and bool(value)))
            self.setItem(row, 3, _cell(_change(old, new, figure.text)))
        for column in (1, 3):
            self.setColumnHidden(column, before is None)
        self.resizeColumnsToContents()
        self.setFixedWidth(self.horizontalHeader().length() + 2 * self.frameWidth()
                           + self.verticalScrollBar().sizeHint().width())
