#!/usr/bin/env python3
"""Plan seeded, synthetic work on real maps, check the routes and print the figures in the docs.

    tests/bench/scenarios.py DATA districts deliveries city-bins city-streets -o FOLDER

DATA is a folder with maps/milan.osm.pbf, maps/porto_alegre.osm.pbf, maps/porto_alegre.tif and the
independent checker tools/check-streets. Scenarios and plans stay in FOLDER.
"""
import argparse
import json
import math
import os
import random
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

ROOT = Path(__file__).resolve().parents[2]
METRES_PER_DEGREE = 111_200
Point = tuple[float, float]

MILAN: Point = (9.215, 45.478)
PORTO_ALEGRE: Point = (-51.190, -30.045)

TRAFFIC = """zone,from,to,max_kmh
heavy,,,40
medium,,,50
heavy,07:30,09:00,12
medium,07:30,09:00,22
light,07:30,09:00,40
heavy,09:00,12:00,28
medium,09:00,12:00,38
heavy,12:00,14:00,16
medium,12:00,14:00,28
"""


def moved(point: Point, east: float, north: float) -> Point:
    return (point[0] + east / METRES_PER_DEGREE / math.cos(math.radians(point[1])),
            point[1] + north / METRES_PER_DEGREE)


def square(centre: Point, side: float) -> list[Point]:
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]
    return [moved(centre, x * side / 2, y * side / 2) for x, y in corners]


def polygons(named_rings: dict[str, list[list[Point]]]) -> str:
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"zone": name},
         "geometry": {"type": "Polygon", "coordinates": rings}}
        for name, rings in named_rings.items()]})


def collection(centre: Point, trucks: int, kg: int) -> str:
    return f"""
        depots = [{{ id = "yard", at = {list(moved(centre, -1200, 300))} }}]
        disposal_sites = [{{ id = "tip", at = {list(moved(centre, 2500, -2500))}, \
                             unload_minutes = 10 }}]
        [[vehicles]]
        id = "truck"
        count = {trucks}
        capacity = {{ kg = {kg} }}
        shift = ["06:00", "14:00"]
        fixed_cost = 100
    """


@dataclass
class Bench:
    program: Path
    data: Path
    folder: Path
    options: list[str]

    def extract(self, city: str) -> Path:
        return self.data / "maps" / f"{city}.osm.pbf"

    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def scatter(self, city: str, centre: Point, side: float, count: int, kg: Point) -> str:
        """A table of stops a few metres off residential streets, evenly by their length."""
        layer = self.folder / f"{city}-streets.geojson"
        if not layer.exists():
            subprocess.run([self.program, "export", self.extract(city), "-o", layer],
                           check=True, capture_output=True)
        (west, south), _, (east, north) = square(centre, side)[:3]
        lines = [feature["geometry"]["coordinates"]
                 for feature in json.loads(layer.read_text(encoding="utf-8"))["features"]
                 if feature["properties"]["class"] == "residential"]
        sides = [(a, b) for line in lines for a, b in zip(line, line[1:])
                 if west < a[0] < east and south < a[1] < north]
        dice = random.Random(1)
        rows = ["id,lon,lat,kg"]
        for a, b in dice.choices(sides, [math.dist(*ends) for ends in sides], k=count):
            share = dice.random()
            on_street = (a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]))
            lon, lat = moved(on_street, dice.uniform(-5, 5), dice.uniform(-5, 5))
            rows.append(f"s{len(rows)},{lon:.7f},{lat:.7f},{dice.uniform(*kg):.0f}")
        return self.write(f"{city}-{count}.csv", "\n".join(rows))

    def run(self, name: str, city: str, settings: str, *command: str) -> Any:
        """Solves the scenario, or runs another command on it, and returns the summary."""
        network = f"network = {json.dumps(str(self.extract(city)))}\n"
        scenario = self.folder / self.write(f"{name}.toml", network + settings)
        verb, *arguments = command or ("solve",)
        started = time.monotonic()
        child = subprocess.Popen(
            [self.program, verb, scenario, *arguments, "-o", self.folder / name, "--format",
             "geojson", "--progress", "none", *self.options], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.monotonic() - started
        check = subprocess.run([sys.executable, self.data / "tools" / "check-streets",
                                self.extract(city), self.folder / name / "routes.geojson"],
                               capture_output=True, text=True)
        if status != 0 or check.returncode != 0:
            sys.exit(f"{name} failed\n{check.stdout}")
        summary = json.loads((self.folder / name / "summary.json").read_text(encoding="utf-8"))
        keys = ("served unserved broken vehicles trips dist_m serve_m time_s litres u_turns "
                "haul_share").split()
        print(f"{name}: {seconds:.1f} s, {usage.ru_maxrss / 1024:.0f} MB, no street fault;",
              ", ".join(f"{key} {summary[key]}" for key in keys), flush=True)
        return summary


def districts(bench: Bench) -> None:
    for city, centre in (("milan", MILAN), ("porto_alegre", PORTO_ALEGRE)):
        area = bench.write(f"{city}-area.geojson", polygons({"district": [square(centre, 2000)]}))
        bench.run(f"{city}-district", city, collection(centre, 8, 5000) + f"""
            [streets]
            area = "{area}"
            per_km = {{ kg = 400 }}
        """)


def deliveries(bench: Bench) -> None:
    city, centre = "porto_alegre", PORTO_ALEGRE
    inner, middle, outer = (square(centre, side) for side in (2500, 5500, 20000))
    zones = polygons({"heavy": [inner], "medium": [middle, inner], "light": [outer, middle]})
    traffic = f'traffic = "{bench.write("traffic.csv", TRAFFIC)}"\n'
    common = f"""
        dem = {json.dumps(str(bench.data / "maps" / "porto_alegre.tif"))}
        zones = "{bench.write("zones.geojson", zones)}"
        job = "delivery"
        depots = [{{ id = "dairy", at = {list(moved(centre, 500, 3500))}, reload_minutes = 15 }}]
        stops = {{ file = "{bench.scatter(city, centre, 7000, 200, (20, 200))}", service_min = 4 }}
        [[vehicles]]
        id = "truck"
        count = 6
        capacity = {{ kg = 4000 }}
        shift = ["06:30", "15:00"]
        [objective]
    """
    for goal in ("fuel", "time", "distance"):
        bench.run(f"least-{goal}", city, traffic + common + f'minimize = "{goal}"')
    for goal in ("fuel", "time"):
        settings = common + f'minimize = "{goal}"'
        bench.run(f"least-{goal}-no-traffic", city, settings)
        bench.run(f"least-{goal}-no-traffic-in-traffic", city, traffic + settings, "evaluate",
                  str(bench.folder / f"least-{goal}-no-traffic"), "--no-compare")


def city_bins(bench: Bench) -> None:
    for count in (2000, 20000):
        bins = bench.scatter("milan", MILAN, 40000, count, (100, 180))
        bench.run(f"milan-{count}-bins", "milan", collection(MILAN, 400, 8000) + f"""
            [stops]
            file = "{bins}"
            service_min = 1
        """)


def city_streets(bench: Bench) -> None:
    bench.run("milan-residential", "milan", collection(MILAN, 400, 8000) + """
        [streets]
        classes = ["residential"]
        per_km = { kg = 400 }
    """)


def main() -> None:
    cases: dict[str, Callable[[Bench], None]] = {
        "districts": districts, "deliveries": deliveries, "city-bins": city_bins,
        "city-streets": city_streets}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("cases", nargs="+", choices=list(cases))
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--seconds", help="the time limit of each plan; by default Rahyab's own")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "rahyab")
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.program, arguments.data.resolve(), arguments.output.resolve(),
                  ["--time-limit", arguments.seconds] if arguments.seconds else [])
    for name in arguments.cases:
        cases[name](bench)


if __name__ == "__main__":
    main()
