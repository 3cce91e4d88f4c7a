"""The Plugins > Rahyab menu, which leads a new user to a first plan."""
from functools import partial
from pathlib import Path
from typing import Any, Callable, Dict, List, Optional

import processing
from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsApplication, QgsProcessingException, QgsProject
from qgis.PyQt.QtWidgets import QAction, QDockWidget, QFileDialog, QMessageBox

from .algorithms.base import icon
from .background import Job, Outputs
from .engine import PROGRAM_SETTING, find_program, locate_program
from .translation import tr
from .window import ALARM, INFO, TITLE, tell

_SHORTCUTS = ["importnetwork", "bincollection", "streetcollection", "delivery", "schoolbuses"]


def _title(key: str) -> str:
    return str(QgsApplication.processingRegistry().algorithmById(f"rahyab:{key}").displayName())


class Menu:
    def __init__(self, iface: Any, panel: QDockWidget) -> None:
        self._iface = iface
        self._actions: List[QAction] = []
        self._job: Optional[Job] = None
        self._dialogs: List[Any] = []
        self._add("sampletown", tr("Load the sample town"), self.load_sample_town).setIcon(icon())
        self._add("createlayers", _title("createlayers"), self._create_layers)
        for key in _SHORTCUTS:
            self._add(key, _title(key) + "…", partial(self._open, key, {}))
        self._add("panel", tr("Show the panel"), lambda: panel.setUserVisible(True))
        self._add("program", tr("Choose the rahyab program") + "…", self._choose_program)

    def remove(self) -> None:
        for action in self._actions:
            self._iface.removePluginMenu(TITLE, action)
            action.deleteLater()

    def load_sample_town(self) -> None:
        folder = QgsApplication.qgisSettingsDirPath() + "rahyab-sample-town"
        self._start("sampletown", {"OUTPUT": folder}, self._offer_first_plan)

    def _offer_first_plan(self, outputs: Outputs) -> None:
        given = {name: outputs[name] for name in ("NETWORK", "STOPS", "DEPOT", "DISPOSAL")}
        tell(self._iface, tr("This town and its bins are synthetic."), INFO,
             tr("Plan its bin collection") + "…", partial(self._open, "bincollection", given))

    def _create_layers(self) -> None:
        """Beside the project, if that has been saved."""
        home = QgsProject.instance().homePath()
        file = str(Path(home) / "fleet.gpkg")
        if not home:
            file, _ = QFileDialog.getSaveFileName(
                self._iface.mainWindow(), tr("File for the layers"), file, "GeoPackage (*.gpkg)",
                options=QFileDialog.Option.DontConfirmOverwrite)
        if file:
            hint = tr("To fill in a layer, select it, press the pencil, and add features.")
            self._start("createlayers", {"OUTPUT": str(Path(file).with_suffix(".gpkg"))},
                        lambda _: tell(self._iface, hint))

    def _start(self, key: str, given: Dict[str, Any], then: Callable[[Outputs], None]) -> None:
        def finish(outputs: Optional[Outputs]) -> None:
            job, self._job = self._job, None
            if outputs is not None:
                then(outputs)
            elif job is not None and job.error:
                tell(self._iface, job.error, ALARM)

        if self._job is None and self._has_program(locate_program):
            self._job = Job(key, given, finish)

    def _add(self, key: str, title: str, act: Callable[[], object]) -> QAction:
        action = QAction(title, self._iface.mainWindow())
        action.setObjectName(f"rahyab_{key}")
        action.triggered.connect(lambda: act())
        self._iface.addPluginToMenu(TITLE, action)
        self._actions.append(action)
        return action

    def _open(self, key: str, given: Dict[str, Any]) -> None:
        if self._has_program(locate_program):
            dialog = processing.createAlgorithmDialog(f"rahyab:{key}", given)
            self._dialogs.append(dialog)
            dialog.destroyed.connect(partial(self._let_go, dialog))
            dialog.show()

    def _let_go(self, dialog: Any, *_: Any) -> None:
        self._dialogs = [other for other in self._dialogs if other is not dialog]

    def _has_program(self, look: Callable[[], str]) -> bool:
        """Says how to get it if it is missing, before the user fills in a whole dialog."""
        try:
            look()
        except QgsProcessingException as error:
            QMessageBox.warning(self._iface.mainWindow(), TITLE, str(error))
            return False
        return True

    def _choose_program(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self._iface.mainWindow(),
                                              tr("Choose the rahyab program"))
        if path:
            ProcessingConfig.setSettingValue(PROGRAM_SETTING, path)
            if self._has_program(find_program):
                self._iface.messageBar().pushSuccess(TITLE, tr("The program is ready."))
