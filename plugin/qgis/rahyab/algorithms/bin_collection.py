"""Plans the emptying of bins."""
from typing import List

from .. import parameters as p
from ..inputs.scenario import Section
from ..run import Run
from ..translation import tr
from . import fleet
from .fleet_planning import FleetPlanning


class BinCollection(FleetPlanning):
    key = "bincollection"

    def displayName(self) -> str:
        return tr("Bin collection")

    def guide(self) -> List[str]:
        return [tr("Plans which truck empties which bins, in what order, and when it goes to "
                   "unload. Routes keep to one-way streets and banned turns."),
                tr("Choose the bins and their weight field, or give one weight for all. For the "
                   "depot, press the … button and click on the map."),
                fleet.tables_guide(), fleet.results_guide()]

    def work(self) -> List[p.Parameter]:
        return [p.network(), *fleet.stop_inputs(tr("Bins"), 1), *fleet.collection_inputs()]

    def scenario(self, run: Run) -> Section:
        return {**fleet.collection(run), "stops": fleet.stops(run)}
