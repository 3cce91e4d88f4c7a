"""Finds what lies within some minutes or metres."""
from typing import List

from qgis.core import QgsProcessingException

from .. import parameters as p
from ..inputs import tables
from ..run import Run
from ..translation import tr
from . import travel
from .base import Algorithm, Outputs


class ServiceAreas(Algorithm):
    key = "serviceareas"
    section = "query"

    def displayName(self) -> str:
        return tr("Service areas")

    def guide(self) -> List[str]:
        return [tr("Draws the areas and streets that can be reached within some minutes or "
                   "metres. Click one centre on the map, or choose a layer of them.")]

    def inputs(self) -> List[p.Parameter]:
        return [p.network(),
                p.point("CENTRE", tr("Centre"), optional=True),
                p.places("CENTRES", tr("Or a layer of centres"), optional=True),
                p.text("LIMITS", tr("Limits, with commas between them"), "5,10,15"),
                p.choice("UNIT", tr("Unit"), {"minutes": tr("Minutes"), "metres": tr("Metres")}),
                *travel.inputs(),
                *p.advanced(p.field("ID_FIELD", tr("Field with a unique id"), "CENTRES", "id"),
                            p.whole("BUFFER_M", tr("Reach beside a street (m)"), 50, least=1),
                            p.table_crs()),
                p.new_file("OUTPUT", tr("Service areas")),
                p.new_file("STREETS", tr("Streets reached"), optional=True)]

    def execute(self, run: Run) -> Outputs:
        if run.is_set("CENTRE") == run.is_set("CENTRES"):
            raise QgsProcessingException(tr("Give either one centre or a layer of centres."))
        streets = run.layer_output("STREETS")
        areas = run.layer_output("OUTPUT")
        run.call("isochrone", run.network(),
                 from_=run.lon_lat("CENTRE") or tables.shapes(run, "CENTRES"),
                 buffer_m=run.number("BUFFER_M"), output=areas, streets=streets,
                 **{run.word("UNIT"): run.text("LIMITS")}, **travel.options(run))
        return {"OUTPUT": areas, "STREETS": streets}
