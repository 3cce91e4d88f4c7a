"""The Plugins > Rahyab menu, which leads a new user to a first plan."""
from functools import partial
from typing import Any, Callable, Dict, List, Optional

import processing
from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import (QgsApplication, QgsProcessingAlgRunnerTask, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingFeedback, QgsProject)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QAction, QFileDialog, QMessageBox

from .algorithms.base import icon
from .engine import PROGRAM_SETTING, find_program
from .translation import tr
from .window import TITLE, offer

_SHORTCUTS = ["importnetwork", "bincollection", "streetcollection", "delivery", "schoolbuses"]


def _algorithm(key: str) -> Any:
    return QgsApplication.processingRegistry().algorithmById(f"rahyab:{key}")


class Menu:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._actions: List[QAction] = []
        self._running: Optional[Any] = None  # Keeps a task's context and feedback alive.
        self._add(tr("Load the sample town"), self.load_sample_town).setIcon(icon())
        for key in _SHORTCUTS:
            self._add(_algorithm(key).displayName() + "…", partial(self._open, key, {}))
        self._add(tr("Choose the rahyab program") + "…", self._choose_program)

    def remove(self) -> None:
        for action in self._actions:
            self._iface.removePluginMenu(TITLE, action)

    def load_sample_town(self) -> None:
        if self._running is not None or not self._has_program():
            return
        context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
        context.setProject(QgsProject.instance())
        folder = QgsApplication.qgisSettingsDirPath() + "rahyab-sample-town"
        task = QgsProcessingAlgRunnerTask(_algorithm("sampletown"), {"OUTPUT": folder}, context,
                                          feedback)
        task.executed.connect(partial(self._offer_first_plan, feedback))
        self._running = (task, context, feedback)
        QgsApplication.taskManager().addTask(task)

    def _offer_first_plan(self, feedback: QgsProcessingFeedback, success: bool,
                          outputs: Dict[str, Any]) -> None:
        self._running = None
        if not success:
            self._iface.messageBar().pushCritical(TITLE, feedback.textLog())
            return
        given = {name: outputs[name] for name in ("NETWORK", "STOPS", "DEPOT", "DISPOSAL")}
        offer(self._iface, tr("This town and its bins are synthetic."),
              tr("Plan its bin collection") + "…", partial(self._open, "bincollection", given))

    def _add(self, title: str, act: Callable[[], object]) -> QAction:
        action = QAction(title, self._iface.mainWindow())
        action.triggered.connect(lambda: act())
        self._iface.addPluginToMenu(TITLE, action)
        self._actions.append(action)
        return action

    def _open(self, key: str, given: Dict[str, Any]) -> None:
        if self._has_program():
            # From the event loop, since the button that asks for it may go while it is open.
            QTimer.singleShot(0, partial(processing.execAlgorithmDialog, f"rahyab:{key}", given))

    def _has_program(self) -> bool:
        """Says how to get it if it is missing, before the user fills in a whole dialog."""
        try:
            find_program()
        except QgsProcessingException as error:
            QMessageBox.warning(self._iface.mainWindow(), TITLE, str(error))
            return False
        return True

    def _choose_program(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self._iface.mainWindow(),
                                              tr("Choose the rahyab program"))
        if path:
            ProcessingConfig.setSettingValue(PROGRAM_SETTING, path)
            if self._has_program():
                self._iface.messageBar().pushSuccess(TITLE, tr("The program is ready."))
