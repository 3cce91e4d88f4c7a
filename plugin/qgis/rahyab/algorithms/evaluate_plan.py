"""Scores a plan that the user brings."""
from typing import List

from .. import parameters as p
from ..inputs import tables
from ..run import Run
from ..translation import tr
from .base import Outputs
from .planning import Planning, given_plan_inputs


class EvaluatePlan(Planning):
    key = "evaluateplan"

    def displayName(self) -> str:
        return tr("Evaluate a plan")

    def guide(self) -> List[str]:
        return [tr("Drives your own plan on the street network, and reports its distance, time, "
                   "cost and broken rules."),
                tr("The plan is a table with one row for each call, or an edited copy of a Visits "
                   "layer. For the scenario, take the file that a planning run left beside its "
                   "results.")]

    def work(self) -> List[p.Parameter]:
        return [*given_plan_inputs(), p.switch("COMPARE", tr("Compare it with a new plan"), True)]

    def execute(self, run: Run) -> Outputs:
        scenario = run.file("SCENARIO")
        plan = tables.Table(run, "PLAN")
        outputs = self.search(run, run.output("OUTPUT"), "evaluate", scenario, plan.file,
                              no_compare=not run.switch("COMPARE"),
                              overrides=tables.closures(run), **plan.options())
        return {**outputs, "SCENARIO_FILE": scenario}
