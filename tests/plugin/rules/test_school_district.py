"""What a transport office asks of school plans, on small made-up maps."""
import math
import random
from collections import Counter
from pathlib import Path
from typing import Any

import pytest
from planning import Desk, Plan, at, grid_osm, length, metres, read_csv, seconds, toml
from pytest import approx

Row = dict[str, Any]


def bus(**changes: Any) -> Row:
    return {"id": "bus", "count": 3, "capacity": {"seats": 40}, "fixed_cost": 50, **changes}


def home(name: str, x: float, y: float, **columns: Any) -> Row:
    return dict(zip(["id", "lon", "lat"], [name, *at(x, y)]), **columns)


def osm(*ways: tuple[list[tuple[int, int]], Row]) -> str:
    """Of pairs of points and tags."""
    nodes, text = {}, ""
    for number, (points, tags) in enumerate(ways, 1):
        refs = "".join(f'<nd ref="{nodes.setdefault(p, len(nodes) + 1)}"/>' for p in points)
        text += f'<way id="{number}">{refs}' + "".join(
            f'<tag k="{k}" v="{v}"/>' for k, v in {"highway": "residential", **tags}.items())
        text += "</way>\n"
    points = "".join(f'<node id="{number}" lon="{at(*p)[0]}" lat="{at(*p)[1]}"/>\n'
                     for p, number in nodes.items())
    return f'<osm version="0.6">\n{points}{text}</osm>\n'


class Office(Desk):
    def scenario(self, homes: list[Row], streets: str = "", top: Row | None = None,
                 **keys: Any) -> Path:
        (self.folder / "map.osm").write_text(streets or grid_osm(), encoding="utf-8")
        top = top or {}
        one = {} if "schools" in top else {"school": at(20, 0), "bell": "07:30"}
        (self.folder / "school.toml").write_text(toml(
            {"network": "map.osm", "vehicles": [bus()], **top,
             "students": {"file": self.table("homes.csv", homes), **one, **keys}}),
            encoding="utf-8")
        return self.folder / "school.toml"

    def plan(self, *command: Any, out: str = "plan", formats: str = "geojson,csv") -> Plan:
        done = self.rahyab(*command, "-o", self.folder / out, "--format", formats,
                           "--iterations", 600, "--threads", 1)
        plan = Plan(self.folder / out, done)
        plan.students = {row["id"]: row for row in plan.layer("students")}
        return plan

    def plan_for(self, *arguments: Any, **keys: Any) -> Plan:
        return self.plan("solve", self.scenario(*arguments, **keys))


@pytest.fixture
def office(rahyab, tmp_path: Path) -> Office:
    return Office(rahyab, tmp_path)


def statuses(plan: Plan) -> dict[str, str]:
    return {name: row["status"] for name, row in plan.students.items()}


@pytest.mark.parametrize("height, riders", [(12, 7), (12, 1), (60, 7)])
def test_the_bell_and_the_ride_hold_where_fuel_would_go_round_a_hill(
        office, height, riders) -> None:
    streets = osm(([(-100, 0), (0, 0), (2000, 0), (2100, 0)], {}),
                  ([(0, 0), (0, 550), (2000, 550), (2000, 0)], {}))
    (west, south), cell = at(-300, -300), 0.0005
    rows = [" ".join(f"{height * (y < 250) * abs(math.sin(x * math.pi / 500)) * (0 < x < 2000):.1f}"
                     for column in range(56)
                     for x, y in [metres((west + cell * column, south + cell * row))])
            for row in range(24, -1, -1)]
    (office.folder / "dem.asc").write_text(
        f"ncols 56\nnrows 25\nxllcorner {west}\nyllcorner {south}\ncellsize {cell}\n"
        + "\n".join(rows))
    (office.folder / "dem.prj").write_text(
        'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],'
        'PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]')
    plan = office.plan_for(
        [home(f"p{n}", 2050, 5) for n in range(riders)], streets, school=at(-50, 0), max_ride_min=7,
        max_walk_m=30, top={"dem": "dem.asc", "objective": {"minimize": "fuel"},
                            "vehicles": [bus(capacity={"seats": 10})]})
    assert plan.summary["students"]["riders"] == riders
    assert plan.visits[-1]["arrive"] == "07:30:00"
    assert plan.visits[-1]["arrive_s"] - plan.served[0]["depart_s"] <= 7 * 60


@pytest.mark.parametrize("kind", ["secondary", "residential"])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_on_one_long_road_the_children_board_on_the_way_in(office, kind, seed) -> None:
    scenario = office.scenario([home(f"h{km}", 1000 * km, 20) for km in range(1, 8)],
                               osm(([(0, 0), (8000, 0)], {"highway": kind})), max_walk_m=200)
    plan = office.plan("solve", scenario, "--seed", seed)
    rides = [plan.students[f"h{km}"]["ride_min"] for km in range(1, 8)]
    assert rides == sorted(rides) and rides[0] < 3.1
    assert plan.summary["dist_m"] == approx(16_000, abs=50)


def test_a_price_on_rides_buys_a_second_bus(office) -> None:
    homes = [home(f"e{n}", 950, 5) for n in range(9)] + [home(f"n{n}", 5, 950) for n in range(9)]
    cheap, quick = (office.plan_for(homes, max_walk_m=100, ride_cost_per_min=price).summary
                    for price in (0, 2))
    assert (cheap["vehicles"], quick["vehicles"]) == (1, 2)
    assert quick["students"]["mean_ride_min"] < cheap["students"]["mean_ride_min"]
    assert quick["profit"]["riding_cost"] == approx(36 * quick["students"]["mean_ride_min"], abs=2)


@pytest.mark.parametrize("keys, walkers", [
    ({}, {"next_door", "h300"}), ({"fare": 1}, set()),
    ({"walk_to_school_m": 100}, {"next_door"}),
    ({"walk_to_school_m": 400, "fare": 1}, {"next_door", "h300"})])
def test_those_who_live_near_walk_and_take_no_seat(office, keys, walkers) -> None:
    homes = [home("next_door", 50, 10), home("h300", 320, 10), home("far", 990, 990)]
    plan = office.plan_for(homes, **keys)
    assert statuses(plan) == {name: "walks" if name in walkers else "rides"
                              for name in plan.students}
    assert plan.summary["unserved"] == 0
    assert sum(row["students"] for row in plan.layer("stops")) == 3 - len(walkers)
    for name in walkers:
        assert plan.students[name]["walk_m"] == plan.students[name]["school_m"]


def scattered_homes(count: int, **columns: list[str]) -> list[Row]:
    dice = random.Random(count)
    return [home(f"s{n}", dice.uniform(10, 990), 200 * dice.randrange(6) + dice.choice([-9, 9]),
                 **{key: dice.choice(values) for key, values in columns.items()})
            for n in range(count)]


def test_when_seats_are_short_the_farthest_ride(office) -> None:
    plan = office.plan_for(scattered_homes(70), max_walk_m=300,
                           top={"vehicles": [bus(count=2, capacity={"seats": 15})]})
    riders, left_out = ([row for row in plan.students.values() if row["status"] == status]
                        for status in ("rides", "left_out"))
    assert len(riders) == 30 and all(row["walk_m"] < row["school_m"] for row in riders)
    assert max(row["school_m"] for row in left_out) <= min(row["school_m"] for row in riders)


def two_schools(first: str = "07:30", second: str = "08:00") -> list[Row]:
    return [{"id": "west", "name": "دبستان غرب", "at": at(20, 0), "bell": first},
            {"id": "east", "at": at(980, 1000), "bell": second}]


def district(office: Office, depot: bool = True, schools: list[Row] | None = None,
             **keys: Any) -> Path:
    top = {"schools": schools or two_schools(), "vehicles": [bus(count=6, capacity={"seats": 16})],
           "depots": [{"id": "yard", "at": at(500, 600)}] if depot else None}
    return office.scenario(scattered_homes(56, school=["west", "دبستان غرب", "east", "EAST"]),
                           top=top, max_walk_m=250, board_s=4, **keys)


@pytest.mark.parametrize("depot", [True, False])
@pytest.mark.parametrize("run", ["morning", "afternoon"])
def test_a_bus_does_one_school_after_the_other(office, run, depot) -> None:
    plan = office.plan("solve", district(office, depot, run=run))
    assert plan.summary["unserved"] == 0
    assert (plan.summary["vehicles"], plan.summary["trips"]) == (2, 4)
    bells = {"west": "07:30:00", "east": "08:00:00"}
    for student in plan.students.values():
        if student["status"] != "rides":
            continue
        day = plan.days()[student["vehicle"]]
        assert day[student["seq"]]["id"] == student["stop"]
        onward = day[student["seq"]::1 if run == "morning" else -1]
        school = next(visit for visit in onward if visit["kind"] != "stop")
        assert school["id"] == student["school"]
        assert school["arrive" if run == "morning" else "depart"] == bells[student["school"]]
    for stop in plan.layer("stops"):
        visit = plan.days()[stop["vehicle"]][stop["seq"]]
        assert visit["depart_s"] - visit["arrive_s"] == approx(30 + 4 * stop["students"], abs=1)
    assert {row["id"]: row["riders"] for row in plan.layer("schools")} == Counter(
        row["school"] for row in plan.students.values() if row["status"] == "rides")


def test_two_schools_may_share_a_stop_and_a_bus(office) -> None:
    office.table("stops.csv", [home("corner", 500, 405)])
    plan = office.plan_for([home(name, 510, 410, school=name) for name in ("west", "east")],
                           top={"schools": two_schools()}, candidates="stops.csv", max_walk_m=50)
    assert [visit["id"] for visit in plan.visits] == ["west", "corner", "west", "corner", "east"]
    assert {name: row["seq"] for name, row in plan.students.items()} == {"west": 1, "east": 3}


def test_waiting_at_school_lets_a_bus_serve_two_schools_with_one_bell(office) -> None:
    schools = two_schools(second="07:30")
    assert office.plan("solve", district(office, schools=schools)).summary["vehicles"] == 4
    plan = office.plan("solve", district(office, schools=schools, max_wait_min=20))
    assert plan.summary["vehicles"] <= 2 and plan.summary["unserved"] == 0
    for visit in plan.visits:
        assert visit["id"] not in ("west", "east") or "07:10:00" <= visit["arrive"] <= "07:30:00"


def test_a_minibus_takes_the_narrow_street_and_pupils_get_their_door_and_their_bus(office) -> None:
    fleet = [bus(), bus(id="mini", count=1, capacity={"seats": 4}, weight_t=2.8),
             bus(id="ramp", count=1, fixed_cost=500)]
    plan = office.plan_for(
        [home("lane", -140, 205), home("door", 730, 795, door_to_door="yes", stop_min=3),
         home("near", 90, 5, door_to_door="بله"), home("chair", 500, 1005, vehicles="ramp"),
         *(home(f"o{n}", 900, 405) for n in range(9))], top={"vehicles": fleet}, max_walk_m=60)
    students = plan.students
    assert set(statuses(plan).values()) == {"rides"}
    assert (students["lane"]["vehicle"], students["chair"]["vehicle"]) == ("mini-1", "ramp-1")
    (door,) = plan.calls(students["door"]["stop"])
    assert students["door"]["walk_m"] == 0 and door["snap_m"] < 6
    assert door["depart_s"] - door["arrive_s"] == approx(180, abs=1)


def test_a_bus_lane_against_the_traffic_is_used_only_with_leave(office) -> None:
    streets = osm(([(0, 0), (1000, 0)], {"oneway": "yes", "psv": "opposite_lane"}),
                  ([(-100, 0), (0, 0), (0, 500), (1000, 500), (1000, 0), (1100, 0)], {}))
    round_about, direct = (
        office.plan_for([home("s", 1050, 5)], streets, school=at(-50, 0), max_walk_m=30,
                        contraflow_lanes=leave).summary["dist_m"] for leave in (None, True))
    assert round_about - direct == approx(1000, abs=5)


def ladder(kind: str, **tags: str) -> str:
    """A road along y = 0, a street on either side of it, and cross streets at x = 1000 and 3000."""
    rails = [([(x, y) for x in (0, 1000, 3000)], {"highway": kind, **tags} if y == 0 else {})
             for y in (-150, 0, 150)]
    return osm(*rails, *(([(x, -150), (x, 0), (x, 150)], {}) for x in (0, 1000, 3000)))


def test_no_walk_crosses_or_follows_an_expressway(office) -> None:
    office.table("stops.csv", [home("north", 1050, 155)])
    homes = [home("same", 900, 140), home("across", 1020, -140), home("beside", 1400, -20)]
    plan = office.plan_for(homes, ladder("trunk", sidewalk="both"), candidates="stops.csv")
    assert plan.reasons == {"across": "no_stop_in_reach", "beside": "no_stop_in_reach"}
    plan = office.plan_for(homes, ladder("trunk", sidewalk="both"))
    assert not plan.reasons
    for walk in plan.layer("walks"):
        assert len({metres(point)[1] > 0 for point in walk["shape"]}) == 1
        assert length(walk["shape"]) == approx(walk["walk_m"], abs=1)


def test_children_board_on_their_own_side_of_a_main_road(office) -> None:
    plan = office.plan_for([home("north", 2000, 12), home("south", 2000, -12)], ladder("primary"),
                           max_walk_m=300)
    for name, heads_west in (("north", True), ("south", False)):
        stop = plan.students[name]["stop"]
        line = next(leg["shape"] for leg in plan.legs if leg["to_id"] == stop)
        assert (line[-1][0] < line[-2][0]) == heads_west


@pytest.mark.parametrize("rule, status, warns", [
    ("if_needed", "rides", True), ("never", "left_out", False), ("freely", "rides", False)])
def test_a_main_road_is_crossed_only_where_that_is_allowed(office, rule, status, warns) -> None:
    office.table("stops.csv", [home("north", 1005, 100)])
    plan = office.plan_for([home("south", 1005, -100)], ladder("primary"), candidates="stops.csv",
                           cross_main_roads=rule)
    assert statuses(plan) == {"south": status} and plan.students["south"]["crosses"] == warns
    assert any("cross a main road" in text for text in plan.summary["warnings"]) == warns


def boardings(plan: Plan) -> Row:
    places = {row["id"]: row["shape"] for row in plan.layer("stops")}
    return {name: (row["stop"], places.get(row["stop"])) for name, row in plan.students.items()}


def test_the_afternoon_keeps_the_stops_of_the_morning(office) -> None:
    morning = office.plan("solve", district(office), out="morning", formats="geojson,gpkg")
    scenario = district(office, schools=two_schools("13:30", "12:30"), run="afternoon",
                        morning_plan="morning", stop_spacing_m=130)
    assert boardings(office.plan("solve", scenario)) == boardings(morning)
    assert "morning" in office.rahyab.refuses("solve", scenario, "-o", office.folder / "morning")


@pytest.mark.parametrize("run, formats", [("morning", "geojson"), ("afternoon", "geojson,gpkg")])
def test_a_plan_scores_as_it_was_written_and_a_search_from_it_is_no_worse(
        office, run, formats) -> None:
    scenario = district(office, run=run)
    plan = office.plan("solve", scenario, formats=formats)
    scored = office.plan("evaluate", scenario, plan.folder, out="scored")
    assert not scored.summary.get("violations") and scored.students == plan.students
    assert scored.summary["cost"] == approx(plan.summary["cost"])
    again = office.plan("solve", scenario, "--start", plan.folder, "--seed", 9, out="again")
    assert again.compared("given")["cost"] == approx(plan.summary["cost"], abs=0.01)
    assert again.summary["cost"] <= plan.summary["cost"] + 0.01


def test_an_edited_plan_has_its_broken_rules_named(office) -> None:
    scenario = district(office, max_ride_min=12)
    folder = office.plan("solve", scenario).folder
    visits = read_csv(folder / "visits.csv")
    students = [row for row in read_csv(folder / "students.csv") if row["stop"]]
    far = max((row for row in students if row["school"] == students[0]["school"]),
              key=lambda row: math.dist(*([float(it["lon"]), float(it["lat"])]
                                          for it in (row, students[0]))))
    students[0]["stop"] = far["stop"]
    office.table("plan/students.csv", students)
    office.table("plan/visits.csv", [{"vehicle": "bus-1", "seq": number, "id": row["id"]}
                                     for number, row in enumerate(visits)])
    scored = office.plan("evaluate", scenario, folder / "visits.csv", out="scored")
    codes = {row["code"] for row in scored.summary["violations"]}
    assert {"walk_not_allowed", "bell_missed"} <= codes


def test_a_departure_that_the_bell_overrules_is_named(office) -> None:
    scenario = district(office)
    folder = office.plan("solve", scenario).folder
    visits = read_csv(folder / "visits.csv")

    def warnings():
        office.table("plan/visits.csv", visits)
        scored = office.plan("evaluate", scenario, folder / "visits.csv", out="scored")
        return [text for text in scored.summary["warnings"] if "'depart'" in text]

    assert not warnings()
    visits[0]["depart"] = "05:00"
    [warning] = warnings()
    assert warning.endswith(visits[0]["vehicle"])


def test_an_office_list_of_stops_is_scored_with_the_students_seated(office) -> None:
    office.table("stops.csv", [home("a", 900, 805), home("b", 500, 405), home("unused", 100, 1005)])
    homes = [home(f"a{n}", 880, 790) for n in range(5)] + [home("b0", 520, 390)]
    scenario = office.scenario(homes, candidates="stops.csv", max_walk_m=100,
                               top={"vehicles": [bus(capacity={"seats": 3})]})
    office.table("today.csv", [{"vehicle": vehicle, "stop": stop} for vehicle, stop in
                               [("1", "unused"), ("1", "a"), ("2", "a"), ("2", "b")]])
    scored = office.plan("evaluate", scenario, office.folder / "today.csv")
    assert Counter(row["vehicle"] for row in scored.students.values()) == {"1": 3, "2": 3}
    assert not scored.summary.get("violations") and len(scored.served) == 4
    assert all(seconds(day[-1]["arrive"]) == 27_000 for day in scored.days().values())


@pytest.mark.parametrize("columns, keys, options, words", [
    ({"school": "north"}, {}, [], "west, east"), ({"school": ""}, {}, [], "row 2"),
    ({}, {}, [], "school"), ({"school": "west"}, {"bell": "07:30"}, [], "[[schools]]"),
    ({"school": "west", "vehicles": "tram"}, {}, [], "tram"),
    ({"school": "west", "vehicles": "bus-2"}, {}, [], "kind of bus"),
    ({"school": "west", "stop_min": 2}, {}, [], "door_to_door"),
    ({"school": "west"}, {"morning_plan": "homes.csv"}, [], "afternoon"),
    ({"school": "west"}, {"morning_plan": "homes.csv", "run": "afternoon"}, [], "'students' layer"),
    ({"school": "west"}, {}, ["--method", "exact"], "several schools")])
def test_what_a_district_cannot_have_is_refused_by_name(
        office, columns, keys, options, words) -> None:
    scenario = office.scenario([home("s", 900, 805, **columns)], top={"schools": two_schools()},
                               **keys)
    assert words in office.rahyab.refuses("solve", scenario, "-o", office.folder / "plan", *options)
