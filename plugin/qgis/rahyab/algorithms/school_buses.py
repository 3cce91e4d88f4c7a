"""Plans stops and routes for school buses."""
from typing import List

from qgis.core import QgsProcessingException

from .. import parameters as p
from ..inputs import schools, tables
from ..inputs.scenario import Section
from ..run import Run
from ..translation import tr
from . import fleet
from .fleet_planning import FleetPlanning, common_inputs


def _school_inputs() -> List[p.Parameter]:
    layer = p.places("SCHOOLS", tr("Schools, if there are several"), optional=True)
    return [
        p.point("SCHOOL", tr("School"), optional=True),
        p.replacing(layer, ["SCHOOL"]),
        p.field("BELL_FIELD", tr("Field with a school's bell"), "SCHOOLS", "bell"),
        p.field("SCHOOL_FIELD", tr("Field with a student's school"), "STUDENTS", "school"),
        *p.advanced(
            p.field("SCHOOL_ID_FIELD", tr("Field with a school's id"), "SCHOOLS", "id"),
            p.field("SCHOOL_NAME_FIELD", tr("Field with a school's name"), "SCHOOLS", "name")),
    ]


def _homes_and_school(run: Run) -> Section:
    """The keys of [students] that name the homes and, without a layer of schools, the one."""
    homes = tables.Table(run, "STUDENTS")
    if run.is_set("SCHOOLS"):
        if run.is_set("SCHOOL"):
            run.feedback.pushInfo(tr("The schools are those of the layer, not the clicked one."))
        return homes.section()
    if not run.is_set("SCHOOL"):
        raise QgsProcessingException(
            tr("Click the school on the map, or choose a layer of schools."))
    if homes.choices.pop("school", False):
        raise QgsProcessingException(
            tr("A field with a student's school needs a layer of schools. Choose one, or empty "
               "that field."))
    return {**homes.section(), "school": run.point("SCHOOL"), "bell": run.text("BELL")}


class SchoolBuses(FleetPlanning):
    key = "schoolbuses"

    def displayName(self) -> str:
        return tr("School buses")

    def guide(self) -> List[str]:
        return [tr("Chooses the bus stops, who walks to which, and the routes, all together. "
                   "Without a layer of possible stops, it proposes its own."),
                tr("With a layer of schools, each has its own bell, and a bus makes one run after "
                   "another. A field of the homes then has the id or the name of the school."),
                tr("As many students ride as can. Give a penalty for a student left out, under "
                   "the advanced parameters, to plan for the highest profit instead."),
                fleet.results_guide()]

    def work(self) -> List[p.Parameter]:
        runs = {"morning": tr("Morning, to the school"), "afternoon": tr("Afternoon, to the homes")}
        crossings = {"if_needed": tr("Only where there is no stop on this side"),
                     "never": tr("Never"), "freely": tr("Freely")}
        return [
            p.network(),
            p.places("STUDENTS", tr("Students' homes")),
            *_school_inputs(),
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
                p.field("DOOR_FIELD", tr("Field that says yes to a stop at the door"), "STUDENTS",
                        "door_to_door"),
                *p.coordinates("STUDENTS"),
                p.allow_no_position(),
                p.field("STOP_ID_FIELD", tr("Field with the stop's id"), "CANDIDATES", "id"),
                p.field("STOP_NAME_FIELD", tr("Field with the stop's name"), "CANDIDATES", "name"),
                p.point("DEPOT", tr("Depot, if not the school"), optional=True),
                fleet.sites_layer(),
                p.folder("MORNING_PLAN", tr("Morning results whose stops the afternoon keeps")),
                p.whole("WALK_TO_SCHOOL_M", tr("Students within this walk of school walk (m)")),
                p.choice("CROSS_MAIN_ROADS", tr("Students cross main roads"), crossings),
                p.whole("MAX_WAIT_MIN", tr("Longest wait at school (minutes)")),
                p.number("STOP_MIN", tr("Minutes at each stop"), 0.5),
                p.number("BOARD_S", tr("Seconds more for each student at a stop")),
                p.number("FIXED_COST", tr("Cost of using a vehicle for the day"), 50, decimals=2),
                p.number("COST_PER_KM", tr("Cost per kilometre"), 2, decimals=2),
                p.number("OPENING_COST", tr("Cost of each stop that is used"), 0, decimals=2),
                p.number("WALK_COST_PER_M", tr("Cost per metre walked"), 0, decimals=4),
                p.number("RIDE_COST_PER_MIN", tr("Cost per minute of a ride"), decimals=4),
                p.number("FARE", tr("Fare for each rider"), 0, decimals=2),
                p.number("LEFT_OUT_COST", tr("Penalty for a student left out"), decimals=2)),
            *common_inputs(),
        ]

    def scenario(self, run: Run) -> Section:
        depot = run.point("DEPOT")
        numbers = ["MAX_WALK_M", "MAX_RIDE_MIN", "STOP_MIN", "OPENING_COST", "WALK_COST_PER_M",
                   "FARE", "LEFT_OUT_COST", "WALK_TO_SCHOOL_M", "MAX_WAIT_MIN", "BOARD_S",
                   "RIDE_COST_PER_MIN"]
        bus = {"id": "bus", "count": run.number("VEHICLES"),
               "capacity": {"seats": run.number("SEATS")}, "fixed_cost": run.number("FIXED_COST"),
               "cost_per_km": run.number("COST_PER_KM")}
        return {
            "depots": [{"id": "depot", "at": depot}] if depot else None,
            "sites": tables.section(run, "SITES", is_form=True),
            **fleet.vehicles(run, bus),
            "schools": schools.sections(run) if run.is_set("SCHOOLS") else None,
            "students": {**_homes_and_school(run), "run": run.word("RUN"),
                         "morning_plan": run.file("MORNING_PLAN"),
                         "cross_main_roads": run.word("CROSS_MAIN_ROADS"),
                         "allow_no_position": run.switch("ALLOW_NO_POSITION") or None,
                         "candidates": tables.section(run, "CANDIDATES"),
                         **{number.lower(): run.number(number) for number in numbers}},
        }
