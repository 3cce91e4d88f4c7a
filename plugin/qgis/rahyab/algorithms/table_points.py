"""Puts a table with coordinates on the map."""
from typing import List

from .. import parameters as p
from ..inputs import tables
from ..run import Run
from ..translation import tr
from .base import Algorithm, Outputs


class TablePoints(Algorithm):
    key = "tablepoints"
    section = "plan"

    def displayName(self) -> str:
        return tr("Table as points")

    def guide(self) -> List[str]:
        return [tr("Turns an Excel or CSV table with coordinates into a point layer that can be "
                   "edited on the map. Title rows, Persian digits and degrees with minutes are "
                   "understood.")]

    def inputs(self) -> List[p.Parameter]:
        return [p.places("TABLE", tr("Table")), *p.coordinates("TABLE"), p.table_crs(),
                p.new_file("OUTPUT", tr("Points"), "GeoPackage (*.gpkg)")]

    def execute(self, run: Run) -> Outputs:
        table = tables.Table(run, "TABLE")
        points = run.layer_output("OUTPUT", backdrop=True)
        run.results[0].title = table.title
        table.save_as_layer(run.results[0].file)
        return {"OUTPUT": points}
