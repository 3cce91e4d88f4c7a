"""Tabulates road distances and times between points."""
from typing import List

from .. import parameters as p
from ..inputs import tables
from ..run import Run
from ..translation import tr
from . import travel
from .base import Algorithm, Outputs


class DistanceMatrix(Algorithm):
    key = "distancematrix"
    section = "query"

    def displayName(self) -> str:
        return tr("Distance matrix")

    def guide(self) -> List[str]:
        return [tr("Makes a table of the road distance (metres) and time (seconds) from each "
                   "start to each end. A pair with no way between them is left empty.")]

    def inputs(self) -> List[p.Parameter]:
        return [p.network(),
                p.places("FROM", tr("Starts")),
                p.field("FROM_ID", tr("Field with a unique id"), "FROM", "id"),
                p.places("TO", tr("Ends, if not the same points"), optional=True),
                p.field("TO_ID", tr("Field with a unique id"), "TO", "id"),
                travel.minimize(), *travel.inputs(),
                *p.advanced(p.switch("PAIRED", tr("Only from each start to the end in its row")),
                            p.switch("STRAIGHT", tr("Add the straight-line distance")),
                            p.table_crs()),
                p.new_file("OUTPUT", tr("Distance matrix"), "CSV (*.csv)")]

    def execute(self, run: Run) -> Outputs:
        table = run.layer_output("OUTPUT")
        run.call("matrix", run.network(), from_=tables.shapes(run, "FROM"),
                 to=tables.shapes(run, "TO"), minimize=run.word("MINIMIZE"),
                 paired=run.switch("PAIRED"), straight=run.switch("STRAIGHT"), output=table,
                 **travel.options(run))
        return {"OUTPUT": table}
