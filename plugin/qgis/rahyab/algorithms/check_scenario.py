"""Reads and snaps a scenario's tables, and maps the doubtful rows."""
from typing import Any, List

from qgis.core import QgsProcessingOutputVectorLayer, QgsProcessingParameterFolderDestination

from .. import parameters as p
from ..loading import Result
from ..run import Run
from ..translation import tr
from .base import Algorithm, Outputs


class CheckScenario(Algorithm):
    key = "checkscenario"
    section = "plan"

    def displayName(self) -> str:
        return tr("Check a scenario file")

    def guide(self) -> List[str]:
        return [tr("Reads a scenario's tables without planning. The log shows which column was "
                   "read as what, and the map shows doubtful rows: far from a street, duplicates "
                   "and outliers.")]

    def inputs(self) -> List[p.Parameter]:
        return [p.file("SCENARIO", tr("Scenario file"), "*.toml"),
                QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder for the results"))]

    def further_outputs(self) -> List[Any]:
        return [QgsProcessingOutputVectorLayer("DOUBTS", tr("Doubtful rows"))]

    def execute(self, run: Run) -> Outputs:
        folder = run.output("OUTPUT")
        file = folder / "check.gpkg"
        run.held_files.let_go([file])
        run.call("check", run.file("SCENARIO"), output=folder)
        run.results += [Result(file, tr("Doubtful rows"), "doubts"),
                        Result(file, tr("Other rows"), "check_passed")]
        return {"OUTPUT": str(folder), "DOUBTS": run.results[0].uri}
