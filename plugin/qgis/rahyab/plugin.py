"""What QGIS loads: the Processing provider, and in a window the menu and the panel too."""
from typing import Any, Optional

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt

from .desk.panel import Panel
from .menu import Menu
from .provider import Provider


class Plugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._provider: Optional[Provider] = None
        self._menu: Optional[Menu] = None
        self._panel: Optional[Panel] = None

    def initProcessing(self) -> None:
        if self._provider is None:
            self._provider = Provider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        self.initProcessing()
        self._panel = Panel(self._iface)
        self._iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self._panel)
        self._panel.hide()
        self._panel.desk.recall()
        self._menu = Menu(self._iface, self._panel)

    def unload(self) -> None:
        if self._menu is not None:
            self._menu.remove()
        if self._panel is not None:
            self._panel.remove()
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(self._provider)
        self._provider = self._menu = self._panel = None
