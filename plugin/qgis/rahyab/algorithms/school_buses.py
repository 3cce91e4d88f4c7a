"""Plans stops and routes for school buses."""
from typing import List

from .. import parameters as p
from ..inputs import tables
from ..inputs.scenario import Section
from ..run import Run
from ..translation import tr
from . import fleet
from .fleet_planning import FleetPlanning, common_inputs


class SchoolBuses(FleetPlanning):
    key = "schoolbuses"

    def displayName(self) -> str:
        return tr("School buses")

    def guide(self) -> List[str]:
        return [tr("Chooses the bus stops, who walks to which, and the routes, all together. "
                   "Without a layer of possible stops, it proposes its own."),
                tr("As many students ride as can. Give a penalty for a student left out, under "
                   "the advanced parameters, to plan for the highest profit instead."),
                fleet.results_guide()]

    def work(self) -> List[p.Parameter]:
        runs = {"morning": tr("Morning, to the school"), "afternoon": tr("Afternoon, to the homes")}
        return [
            p.network(),
            p.places("STUDENTS", tr("Students' homes")),
            p.point("SCHOOL", tr("School")),
            p.choice("RUN", tr("Run"), runs),
            p.text("BELL", tr("The buses reach or leave the school at"), "07:30"),
            fleet.fleet_table(),
            p.whole("VEHICLES", tr("Vehicles available"), 6, least=1),
            p.whole("SEATS", tr("Seats in a bus"), 40, least=1),
            p.whole("MAX_WALK_M", tr("Longest walk to a stop (m)"), 750),
            p.whole("MAX_RIDE_MIN", tr("Longest ride (minutes)"), least=1),
            p.places("CANDIDATES", tr("Possible stops"), optional=True),
            *p.advanced(
                p.field("ID_FIELD", tr("Field with a unique id"), "STUDENTS", "id"),
                p.field("NAME_FIELD", tr("Field with the name"), "STUDENTS", "name"),
                *p.coordinates("STUDENTS"),
                p.allow_no_position(),
                p.field("STOP_ID_FIELD", tr("Field with the stop's id"), "CANDIDATES", "id"),
                p.field("STOP_NAME_FIELD", tr("Field with the stop's name"), "CANDIDATES", "name"),
                p.point("DEPOT", tr("Depot, if not the school"), optional=True),
                fleet.sites_layer(),
                p.number("STOP_MIN", tr("Minutes at each stop"), 0.5),
                p.number("FIXED_COST", tr("Cost of using a vehicle for the day"), 50, decimals=2),
                p.number("COST_PER_KM", tr("Cost per kilometre"), 2, decimals=2),
                p.number("OPENING_COST", tr("Cost of each stop that is used"), 0, decimals=2),
                p.number("WALK_COST_PER_M", tr("Cost per metre walked"), 0, decimals=4),
                p.number("FARE", tr("Fare for each rider"), 0, decimals=2),
                p.number("LEFT_OUT_COST", tr("Penalty for a student left out"), decimals=2)),
            *common_inputs(),
        ]

    def scenario(self, run: Run) -> Section:
        depot = run.point("DEPOT")
        numbers = ["MAX_WALK_M", "MAX_RIDE_MIN", "STOP_MIN", "OPENING_COST", "WALK_COST_PER_M",
                   "FARE", "LEFT_OUT_COST"]
        bus = {"id": "bus", "count": run.number("VEHICLES"),
               "capacity": {"seats": run.number("SEATS")}, "fixed_cost": run.number("FIXED_COST"),
               "cost_per_km": run.number("COST_PER_KM")}
        return {
            "depots": [{"id": "depot", "at": depot}] if depot else None,
            "sites": tables.section(run, "SITES", is_form=True),
            **fleet.vehicles(run, bus),
            "students": {**tables.Table(run, "STUDENTS").section(), "school": run.point("SCHOOL"),
                         "run": run.word("RUN"), "bell": run.text("BELL"),
                         "allow_no_position": run.switch("ALLOW_NO_POSITION") or None,
                         "candidates": tables.section(run, "CANDIDATES"),
                         **{number.lower(): run.number(number) for number in numbers}},
        }
