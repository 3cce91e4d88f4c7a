"""School buses on the sample town, with synthetic students."""
import csv
import json
import math
import random
from collections import Counter

import pytest

BUSES = """
[[vehicles]]
id = "large"
count = 2
capacity = { seats = 20 }
fixed_cost = 6
[[vehicles]]
id = "small"
count = 4
capacity = { seats = 10 }
fixed_cost = 4
"""
DEPOT = '[[depots]]\nid = "yard"\nat = [50.8385, 28.9234]\n'


def seconds(clock):
    hours, minutes, rest = map(float, clock.split("T")[-1][:8].split(":"))
    return 3600 * hours + 60 * minutes + rest


def metres(line):
    return sum(math.hypot((b[0] - a[0]) * 97_500, (b[1] - a[1]) * 110_840)
               for a, b in zip(line, line[1:]))


class School:
    def __init__(self, rahyab, network, folder):
        self.rahyab, self.network, self.folder = rahyab, network, folder
        chance = random.Random(1)
        self.limits = {f"s{n}": 250 if n % 5 == 0 else 500 for n in range(60)}
        self.write("homes.csv", "id,lon,lat,max_walk_m", *(
            f"{name},{chance.uniform(50.839, 50.850):.6f},{chance.uniform(28.907, 28.923):.6f},"
            f"{'' if limit == 500 else limit}" for name, limit in self.limits.items()))

    def write(self, name, *lines):
        (self.folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
        return self.folder / name

    def scenario(self, keys="", buses=BUSES, top=""):
        return self.write("school.toml", f"network = '{self.network}'", top, buses, "[students]",
                          'file = "homes.csv"', "school = [50.858, 28.912]", 'bell = "07:30"',
                          "max_walk_m = 500", keys)

    def solve(self, scenario, *options):
        self.rahyab("solve", scenario, "-o", self.folder / "plan", "--format", "geojson",
                    "--iterations", 600, "--threads", 1, *options)
        summary = self.folder / "plan/summary.json"
        return json.loads(summary.read_text(encoding="utf-8")) if summary.exists() else None

    def layer(self, name):
        text = (self.folder / f"plan/{name}.geojson").read_text(encoding="utf-8")
        return [{**it["properties"], "shape": it["geometry"]["coordinates"]}
                for it in json.loads(text)["features"]]


@pytest.fixture
def school(rahyab, town_network, tmp_path):
    return School(rahyab, town_network, tmp_path)


def test_everybody_rides_within_their_walk_and_the_seats(school):
    summary = school.solve(school.scenario("walk_cost_per_m = 0.001\nopening_cost = 0.5\nfare = 2"))
    students, stops = school.layer("students"), {it["id"]: it for it in school.layer("stops")}
    assert (summary["served"], summary["unserved"]) == (60, 0)
    for bus, riders in Counter(it["vehicle"] for it in students).items():
        assert riders <= (20 if bus.startswith("large") else 10)
    assert Counter(it["stop"] for it in students) == {k: v["students"] for k, v in stops.items()}
    for student, walk in zip(students, school.layer("walks"), strict=True):
        assert student["walk_m"] <= school.limits[student["id"]]
        assert metres(walk["shape"]) == pytest.approx(student["walk_m"], abs=2)
        assert metres([walk["shape"][0], student["shape"]]) < 1
        assert metres([walk["shape"][-1], stops[student["stop"]]["shape"]]) < 1

    walked = sum(it["walk_m"] for it in students)
    assert summary["profit"] == pytest.approx({
        "fares": 120, "travel_cost": summary["cost"], "opening_cost": 0.5 * len(stops),
        "walking_cost": walked / 1000, "left_out_cost": 0,
        "profit": 120 - summary["cost"] - 0.5 * len(stops) - walked / 1000}, abs=0.05)


@pytest.mark.parametrize("run", ["morning", "afternoon"])
def test_the_bell_and_the_longest_ride_hold_in_traffic(school, run):
    school.write("traffic.csv", "from,to,factor", "07:24,07:36,0.5")
    summary = school.solve(school.scenario(f'run = "{run}"\nmax_ride_min = 13', DEPOT + BUSES,
                                           'traffic = "traffic.csv"'))
    assert summary["served"] > 45
    visits = school.layer("visits")
    for bus in {it["vehicle"] for it in visits}:
        calls = [it for it in visits if it["vehicle"] == bus]
        if run == "afternoon":
            calls.reverse()
        assert (calls[0]["id"], calls[-1]["id"]) == ("yard", "school")
        assert seconds(calls[-1]["arrive"]) == pytest.approx(27_000, abs=2)
        farthest = seconds(calls[1]["depart" if run == "morning" else "arrive"])
        assert abs(27_000 - farthest) <= 13 * 60 + 2


def test_students_left_out_get_their_true_reason(school):
    school.write("homes.csv", "id,lon,lat", "near,50.857,28.914", "also,50.857,28.914",
                 "far,50.839,28.923", "away,50.9,29.1")
    one_seat = '[[vehicles]]\nid = "car"\ncapacity = { seats = 1 }'
    school.solve(school.scenario("max_ride_min = 3\nfare = 1", one_seat))
    reasons = {it["id"]: it["reason"] for it in school.layer("students")}
    assert "outside the map" in reasons["away"] and "max_ride_min" in reasons["far"]
    assert {reasons["near"] or "", reasons["also"] or ""} == {"", "Every seat is taken"}
    assert len(school.layer("unserved")) == 3


def test_a_plan_without_any_rider_is_still_written(school):
    summary = school.solve(school.scenario("left_out_cost = 0.001"))
    assert (summary["served"], summary["unserved"], summary["vehicles"]) == (0, 60, 0)


def test_the_search_matches_the_exact_method_on_given_stops(school):
    school.write("stops.csv", "id,lon,lat,opening_cost", *(
        f"c{n},{50.8412 + 0.005 * (n % 2):.4f},{28.9085 + 0.0042 * (n // 2):.4f},{n % 3}"
        for n in range(8)))
    scenario = school.scenario('candidates = "stops.csv"\nleft_out_cost = 1\n'
                               "walk_cost_per_m = 0.001")
    best, ours, tabu = (school.solve(scenario, "--method", method)["profit"]["profit"]
                        for method in ("exact", "default", "tabu"))
    assert ours == pytest.approx(best) and tabu <= best + 0.5


def test_profit_rises_with_the_fare_and_falls_with_the_walking_cost(school):
    scenario = school.scenario("fare = 2\nleft_out_cost = 0")
    for variation, sign in (("students.fare=1,2,3", 1), ("students.walk_cost_per_m=0,0.002", -1)):
        school.solve(scenario, "--vary", variation)
        with open(next((school.folder / "plan").glob("*.csv")), encoding="utf-8-sig") as file:
            profits = [sign * float(row["profit"]) for row in csv.DictReader(file)]
        assert len(set(profits)) > 1 and profits == sorted(profits)


@pytest.mark.parametrize("keys, buses, words", [
    ("max_walk = 1", BUSES, "max_walk_m"),
    ('side = "kerb"', BUSES, "candidates"),
    ("", BUSES + 'shift = ["08:00", "12:00"]', "outside the shift"),
    ("", BUSES + "max_trips = 2", "max_trips"),
    ("", BUSES + "[objective]\nbalance = 1", "balance"),
    ("fare = 1", BUSES + '[objective]\nminimize = "time"', "fare"),
])
def test_what_cannot_work_is_refused_by_name(school, keys, buses, words):
    scenario = school.scenario(keys, buses)
    assert words in school.rahyab.refuses("solve", scenario, "-o", school.folder / "plan")
