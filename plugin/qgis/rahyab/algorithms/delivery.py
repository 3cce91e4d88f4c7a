"""Plans deliveries, with traffic, fuel and floor loading."""
from typing import List

from .. import parameters as p
from ..inputs import tables
from ..inputs.scenario import Section
from ..run import Run
from ..translation import tr
from . import fleet
from .fleet_planning import FleetPlanning


class Delivery(FleetPlanning):
    key = "delivery"

    def displayName(self) -> str:
        return tr("Delivery")

    def guide(self) -> List[str]:
        return [tr("Plans vehicles that leave the depot loaded, deliver, and return to reload."),
                tr("Fuel follows load, speed and slope, so import the network with elevation. A "
                   "traffic table, under the advanced parameters, sets speeds by zone and hour."),
                tr("For bulky goods, add a table with one row for each item, and the size of the "
                   "floor. The report then shows where each item stands."),
                fleet.tables_guide(), fleet.results_guide()]

    def work(self) -> List[p.Parameter]:
        goals = {"cost": tr("Cost"), "distance": tr("Distance"), "time": tr("Time"),
                 "fuel": tr("Fuel"), "co2": "CO₂"}
        return [
            p.network(), *fleet.stop_inputs(tr("Customers"), 5), *fleet.fleet_inputs(3000),
            p.choice("MINIMIZE", tr("Minimise"), goals),
            *p.advanced(
                p.number("RELOAD_MIN", tr("Minutes to reload"), 15),
                p.choice("FUEL_MODEL", tr("Fuel model"), {"cmem": "CMEM", "meet": "MEET"}),
                p.number("COST_PER_LITRE", tr("Cost per litre"), 0, decimals=2),
                p.layer("ITEMS", tr("Items that must fit on the floor"), p.TABLE, optional=True),
                p.field("STOP_FIELD", tr("Field with the customer's id"), "ITEMS", "stop"),
                p.field("WIDTH_FIELD", tr("Field with the width (cm)"), "ITEMS", "width_cm"),
                p.field("LENGTH_FIELD", tr("Field with the length (cm)"), "ITEMS", "length_cm"),
                p.field("COUNT_FIELD", tr("Field with the number of items"), "ITEMS", "count"),
                p.field("ITEM_FIELD", tr("Field with the item's name"), "ITEMS", "name"),
                p.whole("FLOOR_WIDTH_CM", tr("Width of the floor (cm)"), 200, least=1),
                p.whole("FLOOR_LENGTH_CM", tr("Length of the floor (cm)"), 400, least=1),
                p.switch("ROTATE", tr("Items may be turned")),
                p.switch("IN_ORDER", tr("Items must come out without moving others"))),
        ]

    def scenario(self, run: Run) -> Section:
        items = tables.section(run, "ITEMS")
        floor = {"width_cm": run.number("FLOOR_WIDTH_CM"),
                 "length_cm": run.number("FLOOR_LENGTH_CM")}
        scenario = fleet.fleet(run, "vehicle", run.word("MINIMIZE"), floor=items and floor,
                               cost_per_litre=run.number("COST_PER_LITRE"))
        for depot in scenario["depots"]:
            depot["reload_minutes"] = run.number("RELOAD_MIN")
        return {"job": "delivery", **scenario, "stops": fleet.stops(run),
                "fuel": {"model": run.word("FUEL_MODEL")},
                "items": items and {**items, "rotate": run.switch("ROTATE"),
                                    "unload_in_order": run.switch("IN_ORDER")}}
