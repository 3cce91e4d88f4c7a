"""Finds the way from one point to another."""
from typing import List

from .. import parameters as p
from ..run import Run
from ..translation import tr
from . import travel
from .base import Algorithm, Outputs


class Route(Algorithm):
    key = "route"
    section = "query"

    def displayName(self) -> str:
        return tr("Route")

    def guide(self) -> List[str]:
        return [tr("Finds the fastest or shortest legal way between two points, with directions.")]

    def inputs(self) -> List[p.Parameter]:
        return [p.network(), p.point("FROM", tr("From")), p.point("TO", tr("To")),
                travel.minimize(), *travel.inputs(),
                p.new_file("OUTPUT", tr("Route")), p.new_file("DIRECTIONS", tr("Directions"),
                                                              optional=True)]

    def execute(self, run: Run) -> Outputs:
        directions = run.layer_output("DIRECTIONS")
        line = run.layer_output("OUTPUT")
        run.call("route", run.network(), from_=run.lon_lat("FROM"), to=run.lon_lat("TO"),
                 minimize=run.word("MINIMIZE"), output=line, directions=directions,
                 **travel.options(run))
        return {"OUTPUT": line, "DIRECTIONS": directions}
