"""Plans the buses of ten synthetic schools in Milan, together and one by one."""
import json
import math
import random
from typing import Any

from bench import Bench, run, table
from scenarios import MILAN, Point, moved, on_map, plan

SCHOOLS = 10
STUDENTS = 5000
BELLS = ["07:30", "08:05", "08:40"]


def school_places() -> list[Point]:
    """On two rings around the centre."""
    return [moved(MILAN, -1800 + radius * math.cos(angle), -1200 + radius * math.sin(angle))
            for number in range(SCHOOLS)
            for radius, angle in [(1500 + 1300 * (number % 2), math.tau * number / SCHOOLS)]]


def homes(bench: Bench) -> list[list[str]]:
    """For each school, rows of homes beside the residential streets within 3 km of it."""
    layer = bench.folder / "milan-streets.geojson"
    if not layer.exists():
        run(bench.program, "export", bench.extract("milan"), "-o", layer)
    lines = [feature["geometry"]["coordinates"]
             for feature in json.loads(layer.read_text(encoding="utf-8"))["features"]
             if feature["properties"]["class"] == "residential"]
    sides = [(a, b) for line in lines for a, b in zip(line, line[1:])]
    dice = random.Random(1)
    rows: list[list[str]] = []
    for number, school in enumerate(school_places()):
        east, north = (far - own for far, own in zip(moved(school, 3000, 3000), school))
        near = [(a, b) for a, b in sides
                if math.hypot((a[0] - school[0]) / east, (a[1] - school[1]) / north) < 1]
        rows.append([])
        for a, b in dice.choices(near, [math.dist(*ends) for ends in near], k=STUDENTS // SCHOOLS):
            share = dice.random()
            lon, lat = moved((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])),
                             dice.uniform(-12, 12), dice.uniform(-12, 12))
            rows[-1].append(f"p{number}-{len(rows[-1])},{lon:.7f},{lat:.7f},s{number}")
    return rows


def settings(bench: Bench, rows: list[list[str]], numbers: range) -> str:
    file = bench.write("homes.csv", "\n".join(
        ["id,lon,lat,school", *(row for number in numbers for row in rows[number])]))
    schools = "".join(f'[[schools]]\nid = "s{number}"\nat = {list(school_places()[number])}\n'
                      f'bell = "{BELLS[number % len(BELLS)]}"\n' for number in numbers)
    return f"""
        depots = [{{ id = "yard", at = {list(moved(MILAN, 1500, 500))} }}]
        [[vehicles]]
        id = "bus"
        count = 150
        capacity = {{ seats = 50 }}
        fixed_cost = 150
        cost_per_km = 2
        [students]
        file = "{file}"
        max_walk_m = 500
        walk_to_school_m = 500
        max_ride_min = 40
        board_s = 3
        {schools}"""


def district(bench: Bench) -> str:
    rows = homes(bench)

    def row(title: str, plans: list[Any]) -> list[object]:
        def total(key: str) -> float:
            return sum(one[key] if key in one else one["students"][key] for one in plans)
        ridden = sum(one["students"]["mean_ride_min"] * one["students"]["riders"] for one in plans)
        return [title, *(f"{total(key):,.0f}" for key in
                         ("riders", "walkers", "left_out", "trips", "vehicles", "cost")),
                f"{ridden / total('riders'):.1f} min", f"{total('seconds'):.0f} s"]

    together = plan(bench, on_map(bench, "milan", settings(bench, rows, range(SCHOOLS))))
    apart = [plan(bench, on_map(bench, "milan", settings(bench, rows, range(number, number + 1))),
                  "--iterations", 5000) for number in range(SCHOOLS)]
    return table(["Planned", "Riders", "Walkers", "Left out", "Runs", "Buses", "Cost", "Mean ride",
                  "Time"], [row("Together", [together]), row("School by school", apart)])
