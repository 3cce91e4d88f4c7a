"""The parts of a dialog, and of its scenario, that collection and delivery share."""
from typing import List, Optional

from qgis.core import QgsProcessingException

from .. import parameters as p
from ..inputs import tables
from ..inputs.scenario import Section
from ..run import Run
from ..translation import tr
from .fleet_planning import common_inputs

# What a table of the fleet says in place of the dialog.
_OF_A_VEHICLE = ["VEHICLES", "CAPACITY_KG", "SEATS", "SHIFT_START", "SHIFT_END", "PROFILE",
                 "WEIGHT_T", "HEIGHT_M", "MAX_TRIPS", "BREAK_MIN", "BREAK_FROM", "BREAK_TO",
                 "FIXED_COST", "COST_PER_KM", "COST_PER_HOUR", "COST_PER_LITRE", "FLOOR_WIDTH_CM",
                 "FLOOR_LENGTH_CM"]


def stop_inputs(title: str, minutes: float) -> List[p.Parameter]:
    return [
        p.places("STOPS", title),
        p.field("KG_FIELD", tr("Field with the weight (kg)"), "STOPS", "kg"),
        p.number("KG", tr("Weight where the layer gives none (kg)")),
        p.number("SERVICE_MIN", tr("Minutes at each stop, where the layer gives none"), minutes),
        *p.advanced(
            p.field("ID_FIELD", tr("Field with a unique id"), "STOPS", "id"),
            p.field("NAME_FIELD", tr("Field with the name"), "STOPS", "name"),
            p.field("NOTE_FIELD", tr("Field with a note for the driver"), "STOPS", "note"),
            p.field("SERVICE_FIELD", tr("Field with the minutes at each stop"), "STOPS",
                    "service_min"),
            p.field("OPEN_FIELD", tr("Field with the earliest time"), "STOPS", "open"),
            p.field("CLOSE_FIELD", tr("Field with the latest time"), "STOPS", "close"),
            p.field("VISITS_FIELD", tr("Field with the visits a day"), "STOPS", "visits"),
            p.field("PRIORITY_FIELD", tr("Field with the priority"), "STOPS", "priority"),
            p.field("SIDE_FIELD", tr("Field with the side (kerb, either)"), "STOPS", "side"),
            *p.coordinates("STOPS"),
            p.allow_no_position(),
            p.switch("KERB", tr("Serve stops only from their own side of the street"))),
    ]


def stops(run: Run) -> Section:
    kg = run.number("KG")
    table = tables.Table(run, "STOPS")
    if kg is None and "kg" not in table.columns and not run.is_set("FLEET"):
        raise QgsProcessingException(tr("Choose the weight field, or give one weight for all."))
    return {**table.section(), "demand": None if kg is None else {"kg": kg},
            "service_min": run.number("SERVICE_MIN"),
            "allow_no_position": run.switch("ALLOW_NO_POSITION") or None,
            "side": "kerb" if run.switch("KERB") else None}


def fleet_table() -> p.Parameter:
    table = p.layer("FLEET", tr("Fleet: a table of vehicles"), p.TABLE, optional=True)
    return p.explained(p.replacing(table, _OF_A_VEHICLE),
                       tr("A row for each vehicle, or for each kind with its count."))


def sites_layer() -> p.Parameter:
    sites = p.places("SITES", tr("Depots and disposal sites"), optional=True)
    return p.replacing(sites, ["UNLOAD_MIN", "RELOAD_MIN"])


def vehicles(run: Run, kind: Section) -> Section:
    """The table of the fleet, or else the one kind that the dialog describes."""
    table = tables.section(run, "FLEET", is_form=True)
    if table is None:
        return {"vehicles": [kind]}
    run.feedback.pushInfo(tr("The vehicles are those of the table, not those of the dialog."))
    return {"fleet": {**table, "crs": None}}


def fleet_inputs(kg: float) -> List[p.Parameter]:
    return [
        sites_layer(),
        p.point("DEPOT", tr("Depot"), optional=True),
        fleet_table(),
        p.explained(p.whole("VEHICLES", tr("Vehicles available"), 4, least=1),
                    tr("Only as many are used as pay.")),
        p.number("CAPACITY_KG", tr("Capacity of a vehicle (kg)"), kg, least=1, decimals=0),
        p.text("SHIFT_START", tr("The shift starts at"), "06:00"),
        p.text("SHIFT_END", tr("The shift ends at"), "14:00"),
        p.explained(p.layer("TERRITORIES", tr("Territories"), p.POLYGONS, optional=True),
                    tr("Polygons that tie the work inside them to a vehicle.")),
        *p.advanced(
            p.field("TERRITORY_FIELD", tr("Field with a territory's vehicle"), "TERRITORIES",
                    "vehicle"),
            p.profile("truck"),
            *p.size_limits(),
            p.whole("MAX_TRIPS", tr("Most trips for each vehicle"), least=1),
            p.whole("BREAK_MIN", tr("Break (minutes)"), least=1),
            p.text("BREAK_FROM", tr("The break starts no earlier than"), "09:00"),
            p.text("BREAK_TO", tr("The break starts no later than"), "11:00"),
            p.number("FIXED_COST", tr("Cost of using a vehicle for the day"), 100, decimals=2),
            p.number("COST_PER_KM", tr("Cost per kilometre"), 1, decimals=2),
            p.number("COST_PER_HOUR", tr("Cost per hour"), 0, decimals=2),
            p.number("BALANCE", tr("Even out working hours (0 no, 1 firmly)"), 0),
            p.number("COMPACTNESS", tr("Keep each vehicle's work together (0 no, 1 firmly)"), 0)),
        *common_inputs(),
    ]


def fleet(run: Run, name: str, minimize: Optional[str] = None, **more: object) -> Section:
    """The depot, the vehicles and the objective. `more` holds further keys of the vehicles."""
    depot = run.point("DEPOT")
    if depot is None and not run.is_set("SITES"):
        raise QgsProcessingException(
            tr("Click the depot on the map, or choose a layer of depots and disposal sites."))
    minutes = run.number("BREAK_MIN")
    rest = {"minutes": minutes, "between": [run.text("BREAK_FROM"), run.text("BREAK_TO")]}
    numbers = ["WEIGHT_T", "HEIGHT_M", "MAX_TRIPS", "FIXED_COST", "COST_PER_KM", "COST_PER_HOUR"]
    return {
        "depots": [{"id": "depot", "at": depot}] if depot else [],
        "sites": tables.section(run, "SITES", is_form=True),
        "territories": tables.section_if_filled(run, "TERRITORIES"),
        **vehicles(run, {
            "id": name, "count": run.number("VEHICLES"), "profile": run.word("PROFILE"),
            "capacity": {"kg": run.number("CAPACITY_KG")},
            "shift": [run.text("SHIFT_START"), run.text("SHIFT_END")],
            "break": rest if minutes else None,
            **{number.lower(): run.number(number) for number in numbers}, **more}),
        "objective": {"minimize": minimize, "balance": run.number("BALANCE") or None,
                      "compactness": run.number("COMPACTNESS") or None},
    }


def collection_inputs() -> List[p.Parameter]:
    sites, depot, *others = fleet_inputs(5000)
    return [sites, depot,
            p.point("DISPOSAL", tr("Disposal site, if not the depot"), optional=True),
            *others,
            *p.advanced(p.number("UNLOAD_MIN", tr("Minutes to unload"), 10))]


def collection(run: Run) -> Section:
    """`fleet`, with the place where the trucks unload."""
    scenario = fleet(run, "truck")
    site = run.point("DISPOSAL")
    if site:
        scenario["disposal_sites"] = [{"id": "disposal", "at": site}]
    for clicked in scenario["disposal_sites" if site else "depots"]:
        clicked["unload_minutes"] = run.number("UNLOAD_MIN")
    return scenario


def tables_guide() -> str:
    return tr("For several kinds of vehicle or several sites, give them as layers. Plugins > "
              "Rahyab > Create layers to fill in makes these, with forms.")


def results_guide() -> str:
    return tr("The results folder gets the layers, report.html with a sheet for each driver, and "
              "scenario.toml, with which the run can be repeated. Work that cannot be done is "
              "shown in red with its reason.")
