"""Draws a vehicle's day as a bar on a clock that all rows share."""
import math
from typing import Any, Iterable, Optional, Tuple

from qgis.PyQt.QtCore import QModelIndex, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter
from qgis.PyQt.QtWidgets import QStyledItemDelegate

from ..translation import digits, tr
from .plan import Truck

TRUCK_ROLE = Qt.ItemDataRole.UserRole
_HOUR_S = 3600
_LABEL_PIXELS = 44
_HALTS = {"unload": "#202124", "reload": "#202124", "break": "#f2c200", "wait": "#d0d3d6"}


def hours_text(seconds: Optional[float]) -> str:
    return "" if seconds is None else digits("{}:{:02}".format(*divmod(round(seconds / 60), 60)))


def clock_range(trucks: Iterable[Truck]) -> Tuple[int, int]:
    """The whole hours around all their days."""
    spans = [span for truck in trucks for span in truck.spans]
    first = math.floor(min((span.start_s for span in spans), default=0) / _HOUR_S)
    last = math.ceil(max((span.end_s for span in spans), default=0) / _HOUR_S)
    return first, max(last, first + 1)


def timeline_words(truck: Truck) -> str:
    words = {"start": tr("Leaves"), "unload": tr("Unloads"), "reload": tr("Reloads"),
             "break": tr("Break"), "wait": tr("Waits"), "end": tr("Back")}
    return "\n".join(f"{hours_text(span.start_s % (24 * _HOUR_S))}  {words[span.kind]}"
                     for span in truck.spans if span.kind in words)


class Timeline(QStyledItemDelegate):
    """A cell without a truck shows the hours."""
    hours = (0, 24)

    def paint(self, painter: QPainter, option: Any, index: QModelIndex) -> None:
        super().paint(painter, option, index)
        box = QRectF(option.rect).adjusted(_LABEL_PIXELS / 2, 0, -_LABEL_PIXELS / 2, 0)
        first, last = self.hours
        per_hour = max(box.width(), 1) / (last - first)

        def x_of(seconds: float) -> float:
            return float(box.left() + (seconds / _HOUR_S - first) * per_hour)

        truck: Optional[Truck] = index.data(TRUCK_ROLE)
        painter.save()
        painter.setPen(option.palette.text().color())
        for hour in range(first, last + 1, math.ceil(_LABEL_PIXELS / per_hour)):
            x = x_of(hour * _HOUR_S)
            if truck is None:
                label = QRectF(x - _LABEL_PIXELS / 2, box.top(), _LABEL_PIXELS, box.height())
                painter.drawText(label, Qt.AlignmentFlag.AlignCenter,
                                 hours_text(hour % 24 * _HOUR_S))
            else:
                painter.fillRect(QRectF(x, box.top(), 1, box.height()), QColor(128, 128, 128, 70))
        for span in truck.spans if truck else []:
            if truck and (span.kind == "work" or span.kind in _HALTS):
                width = max(x_of(span.end_s) - x_of(span.start_s), 2)
                bar = QRectF(x_of(span.start_s), box.top() + 5, width, box.height() - 10)
                painter.fillRect(bar, QColor(_HALTS.get(span.kind, truck.colour)))
        painter.restore()
