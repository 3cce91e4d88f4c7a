"""Plans the serving of whole streets."""
from typing import List

from qgis.core import QgsProcessingException

from .. import parameters as p
from ..inputs import tables
from ..inputs.scenario import Section
from ..run import Run
from ..translation import tr
from . import fleet
from .fleet_planning import FleetPlanning, in_scenario


class StreetCollection(FleetPlanning):
    key = "streetcollection"

    def displayName(self) -> str:
        return tr("Street collection")

    def guide(self) -> List[str]:
        return [tr("Plans trucks that serve whole streets, as in door-to-door collection or "
                   "sweeping."),
                tr("Choose a district to serve its streets, or your own lines with their weights. "
                   "With neither, the whole network is served."),
                tr("If the amounts vary from day to day, give their spread under the advanced "
                   "parameters, and how sure it must be that each trip fits."),
                fleet.tables_guide(), fleet.results_guide()]

    def work(self) -> List[p.Parameter]:
        return [
            p.network(),
            p.layer("AREA", tr("District"), p.POLYGONS, optional=True),
            p.number("KG_PER_KM", tr("Weight per kilometre of street (kg)"), 400),
            p.switch("EACH_SIDE", tr("Serve each side of a two-way street separately")),
            *p.advanced(
                p.layer("STREETS", tr("Your own lines, in place of a district"), p.LINES, True),
                p.field("ID_FIELD", tr("Field with a unique id"), "STREETS", "id"),
                p.field("KG_FIELD", tr("Field with the weight (kg)"), "STREETS", "kg"),
                p.text("CLASSES", tr("OpenStreetMap road classes to serve, with commas")),
                p.number("SPEED_KMH", tr("Speed while serving (km/h)"), 6, least=0.1),
                p.whole("LESS_PCT", tr("Amounts may be lower by (%)"), 0),
                p.whole("MORE_PCT", tr("Amounts may be higher by (%)"), 0),
                p.number("CREDIBILITY", tr("How sure it must be that a trip fits (0 to 1); the "
                                           "cheapest if not set"), decimals=2)),
            *fleet.collection_inputs(),
        ]

    def scenario(self, run: Run) -> Section:
        if run.is_set("AREA") and run.is_set("STREETS"):
            raise QgsProcessingException(tr("Choose a district or your own lines, not both."))
        classes = run.text("CLASSES")
        streets = {"area": in_scenario(run, tables.shapes(run, "AREA")),
                   **(tables.section(run, "STREETS") or {}),
                   "classes": classes and classes.replace(",", " ").split(),
                   "per_km": {"kg": run.number("KG_PER_KM")},
                   "serve": "each_side" if run.switch("EACH_SIDE") else "once",
                   "speed_kmh": run.number("SPEED_KMH")}
        return {**fleet.collection(run), "streets": streets, "uncertainty": _uncertainty(run)}


def _uncertainty(run: Run) -> Section:
    less, more = run.number("LESS_PCT") or 0, run.number("MORE_PCT") or 0
    credibility = run.number("CREDIBILITY")
    if not (less or more):
        return {"credibility": credibility}
    return {"spread": [(100 - less) / 100, (100 + more) / 100],
            "credibility": "auto" if credibility is None else credibility}
