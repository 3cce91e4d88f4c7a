"""Fits an earlier plan to today's scenario."""
from typing import List

from .. import parameters as p
from ..inputs import tables
from ..run import Run
from ..translation import tr
from .base import Outputs
from .planning import Planning, given_plan_inputs, keeping_inputs


class Replan(Planning):
    key = "replan"

    def displayName(self) -> str:
        return tr("Replan")

    def guide(self) -> List[str]:
        return [tr("Changes an earlier plan as little as today's scenario asks: new work is added, "
                   "work that is gone is dropped, and closed streets are driven round."),
                tr("The plan is a Visits layer, or a table with one row for each call. A row with "
                   "a vehicle and no order goes to its best place on that vehicle."),
                tr("To replan from the layers of the project, use the Rahyab panel.")]

    def work(self) -> List[p.Parameter]:
        return [*given_plan_inputs(), *keeping_inputs()]

    def time_limit(self) -> p.Parameter:
        return p.number("TIME_LIMIT", tr("Search time (seconds)"), least=0.1)

    def execute(self, run: Run) -> Outputs:
        scenario = run.file("SCENARIO")
        plan = tables.Table(run, "PLAN")
        outputs = self.search(run, run.output("OUTPUT"), "replan", scenario, plan.file,
                              overrides=tables.closures(run), **plan.options())
        return {**outputs, "SCENARIO_FILE": scenario}
