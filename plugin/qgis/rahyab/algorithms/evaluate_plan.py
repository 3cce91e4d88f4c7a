"""Scores a plan that the user brings."""
from typing import List

from .. import parameters as p
from ..run import Run
from ..translation import tr
from .base import Outputs
from .planning import Planning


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
        return [p.file("SCENARIO", tr("Scenario file"), "*.toml"),
                p.layer("PLAN", tr("Plan"), p.TABLE),
                p.field("VEHICLE_FIELD", tr("Field with the vehicle"), "PLAN", "vehicle", False),
                p.field("SEQ_FIELD", tr("Field with the order of calls"), "PLAN", "seq", False),
                p.field("ID_FIELD", tr("Field with the stop's id"), "PLAN", "id", False),
                p.switch("COMPARE", tr("Compare it with a new plan"), True)]

    def execute(self, run: Run) -> Outputs:
        scenario = run.file("SCENARIO")
        plan = run.layer("PLAN", also=["trip", "kind", "visit", "veh_type"])
        outputs = self.search(run, run.output("OUTPUT"), "evaluate", scenario, plan,
                              no_compare=not run.switch("COMPARE"))
        return {**outputs, "SCENARIO_FILE": scenario}
