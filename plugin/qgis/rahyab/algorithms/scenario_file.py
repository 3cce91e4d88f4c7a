"""Solves a scenario that the user has written or edited."""
from typing import List

from .. import parameters as p
from ..inputs import tables
from ..run import Run
from ..translation import tr
from .base import Outputs
from .planning import Planning


class ScenarioFile(Planning):
    key = "runscenario"

    def displayName(self) -> str:
        return tr("Run a scenario file")

    def guide(self) -> List[str]:
        return [tr("Plans the day that a scenario file describes. Each planning run leaves one "
                   "beside its results."),
                tr("A scenario file can say more than the dialogs: several tables of stops, a "
                   "fuel log, or transfer points to rank. See scenario.md in the manual.")]

    def work(self) -> List[p.Parameter]:
        return [p.file("SCENARIO", tr("Scenario file"), "*.toml"), p.closures()]

    def execute(self, run: Run) -> Outputs:
        scenario = run.file("SCENARIO")
        outputs = self.search(run, run.output("OUTPUT"), "solve", scenario,
                              overrides=tables.closures(run))
        return {**outputs, "SCENARIO_FILE": scenario}
