"""What every algorithm shares."""
import html
import tempfile
from pathlib import Path
from typing import Any, Dict, List, Optional

from qgis import utils
from qgis.core import (QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeedback)
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QWidget

from ..loading import load_group
from ..parameters import Parameter, switch
from ..run import Run
from ..translation import tr
from ..window import show_on_canvas

Outputs = Dict[str, Any]


def icon() -> QIcon:
    return QIcon(str(Path(__file__).parents[1] / "icon.svg"))


class Algorithm(QgsProcessingAlgorithm):
    """A subclass has a key, a section, `displayName`, `guide`, `inputs` and `execute`."""
    key = ""
    section = "network"
    draws = True  # Whether it has results for the map.

    def guide(self) -> List[str]:
        """The help text, by paragraph."""
        raise NotImplementedError

    def inputs(self) -> List[Parameter]:
        raise NotImplementedError

    def further_outputs(self) -> List[Any]:
        """Besides those that the destinations among the inputs bring."""
        return []

    def execute(self, run: Run) -> Outputs:
        """Does the work, off the main thread, and lists in `run.results` what is to be loaded."""
        raise NotImplementedError

    def announce(self, iface: Any, outputs: Outputs) -> None:
        """Called once the results are on the map of a QGIS window."""

    def name(self) -> str:
        return self.key

    def groupId(self) -> str:
        return self.section

    def group(self) -> str:
        return {"network": tr("1. Street network"), "plan": tr("2. Plan a day"),
                "query": tr("3. Routes and distances")}[self.section]

    def icon(self) -> QIcon:
        return icon()

    def shortHelpString(self) -> str:
        return "\n".join(html.escape(paragraph) for paragraph in self.guide())

    def createInstance(self) -> "Algorithm":
        return type(self)()

    def createCustomParametersWidget(self, parent: Optional[QWidget] = None) -> QWidget:
        from ..dialog import Dialog  # Processing's dialogs load only where there is a window.
        return Dialog(self, parent)

    def initAlgorithm(self, configuration: Optional[Dict[str, Any]] = None) -> None:
        for parameter in self.inputs():
            self.addParameter(parameter)
        if self.draws:
            self.addParameter(switch("LOAD", tr("Add the results to the map"), True))
        for output in self.further_outputs():
            self.addOutput(output)

    def processAlgorithm(self, parameters: Dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> Outputs:
        try:
            with tempfile.TemporaryDirectory(prefix="rahyab-") as scratch:
                run = Run(self, parameters, context, feedback, Path(scratch))
                try:
                    self._outputs = self.execute(run)
                finally:
                    run.held_files.take_back()
        except OSError as error:
            raise QgsProcessingException(str(error)) from None
        self._group = run.group or self.displayName()
        self._results = run.results if self.draws and run.switch("LOAD") else []
        return self._outputs

    def postProcessAlgorithm(self, context: QgsProcessingContext,
                             feedback: QgsProcessingFeedback) -> Outputs:
        """Runs on the main thread, the only one that may touch the project."""
        if self._results and context.project() is not None:
            layers = load_group(context.project(), self._group, self._results)
            if utils.iface is not None:
                show_on_canvas(utils.iface.mapCanvas(), layers)
                self.announce(utils.iface, self._outputs)
        return {}  # Keeps the outputs of processAlgorithm.
