"""Plans seeded, synthetic work on real maps, and holds the routes against the raw map."""
import csv
import json
import math
import random
import sys
import tomllib
from pathlib import Path
from typing import Any

from bench import Bench, run, scatter, table

METRES_PER_DEGREE = 111_200
Point = tuple[float, float]

MILAN: Point = (9.215, 45.478)
PORTO_ALEGRE: Point = (-51.190, -30.045)
# Metres east and north of a town's centre.
DEPOT: Point = (-1200, 300)
TIP: Point = (2500, -2500)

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


def collection(centre: Point, trucks: int, kg: int, depot: Point = DEPOT, tip: Point = TIP) -> str:
    return f"""
        depots = [{{ id = "yard", at = {list(moved(centre, *depot))} }}]
        disposal_sites = [{{ id = "tip", at = {list(moved(centre, *tip))}, \
                             unload_minutes = 10 }}]
        [[vehicles]]
        id = "truck"
        count = {trucks}
        capacity = {{ kg = {kg} }}
        shift = ["06:00", "14:00"]
        fixed_cost = 100
    """


def kerbside_stops(bench: Bench, city: str, centre: Point, side: float, count: int,
                   kg: Point) -> str:
    """A table of stops a few metres off residential streets, evenly by their length."""
    layer = bench.folder / f"{city}-streets.geojson"
    if not layer.exists():
        run(bench.program, "export", bench.extract(city), "-o", layer)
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
    return bench.write(f"{city}-{count}.csv", "\n".join(rows))


def unchecked_plan(bench: Bench, scenario: Path, *options: object) -> Any:
    """The summary, with the run's `seconds` and `megabytes`."""
    out = bench.folder / "plan"
    done = run(bench.program, "solve", scenario, "-o", out, *options)
    return json.loads((out / "summary.json").read_text(encoding="utf-8")) | done._asdict()


def plan(bench: Bench, scenario: Path, *options: object) -> Any:
    """The same, but a route that the independent checker faults ends the benchmark."""
    summary = unchecked_plan(bench, scenario, "--format", "geojson", *options)
    extract = scenario.parent / tomllib.loads(scenario.read_text(encoding="utf-8"))["network"]
    run(sys.executable, bench.data / "tools" / "check-streets", extract,
        bench.folder / "plan" / "routes.geojson")
    return summary


def on_map(bench: Bench, city: str, settings: str) -> Path:
    network = f"network = {json.dumps(str(bench.extract(city)))}\n"
    return bench.folder / bench.write("scenario.toml", network + settings)


def example(bench: Bench, name: str, *options: object) -> Path:
    run(bench.program, "example", name, "--network", bench.extract("milan"), "-o",
        bench.folder / name, *options)
    return bench.folder / name / "scenario.toml"


def reference_rows(bench: Bench) -> list[dict[str, str]]:
    with open(bench.data / "scenarios" / "best-known.csv", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def excess(summary: Any, row: dict[str, str]) -> float:
    return 100 * ((summary["cost"] + summary["penalty"]) / float(row["reference"]) - 1)


def references(bench: Bench) -> str:
    rows = []
    for row in reference_rows(bench):
        seeds = max(1, min(3, 65 // int(row["seconds"])))
        plans = [plan(bench, bench.data / "scenarios" / row["file"], "--time-limit", row["seconds"],
                      "--threads", 2, "--seed", seed + 1) for seed in range(seeds)]
        rows.append([Path(row["file"]).stem, f"{row['seconds']} s", seeds,
                     f"{min(one['served'] for one in plans):,} ({int(row['served']):,})",
                     f"{'/'.join(str(one['vehicles']) for one in plans)} ({row['vehicles']})",
                     scatter([excess(one, row) for one in plans], "{:+.1f}%")])
    return table(["Scenario", "Time", "Seeds", "Served (reference)", "Vehicles (reference)",
                  "Cost against the reference"], rows)


def pace(bench: Bench) -> str:
    steps = 100_000
    rows = []
    for row in reference_rows(bench):
        if int(row["served"]) > 2500:
            continue
        first, whole = (run(bench.program, "solve", bench.data / "scenarios" / row["file"], "-o",
                            bench.folder / "plan", "--threads", 1, "--iterations", count)
                        for count in (0, steps))
        rows.append([Path(row["file"]).stem, f"{first.seconds:.1f} s",
                     f"{round(steps / (whole.seconds - first.seconds), -3):,.0f}"])
    return table(["Scenario", "First plan", "Steps a second"], rows)


def threads(bench: Bench) -> str:
    def cell(row: dict[str, str], count: int) -> str:
        plans = [plan(bench, bench.data / "scenarios" / row["file"], "--time-limit", 3,
                      "--threads", count, "--seed", seed) for seed in range(1, 7)]
        return scatter([excess(one, row) for one in plans], "{:+.1f}%")

    return table(["Scenario", "One thread", "Two threads"],
                 ([Path(row["file"]).stem, cell(row, 1), cell(row, 2)]
                  for row in reference_rows(bench) if int(row["vehicles"]) <= 4))


def city(bench: Bench) -> str:
    def row(title: str, done: Any) -> list[str]:
        return [title, f"{done['served']:,}", done["unserved"], done["vehicles"],
                f"{done['dist_m'] / 1000:,.0f}", f"{done['seconds']:.0f} s",
                f"{done['megabytes']:.0f} MB"]

    fleet = collection(MILAN, 400, 8000)
    bins = kerbside_stops(bench, "milan", MILAN, 40000, 20000, (100, 180))
    blocks = '[streets]\nclasses = ["residential"]\nper_km = { kg = 400 }'
    work = {"20,000 bins": f'[stops]\nfile = "{bins}"\nservice_min = 1',
            "Every residential block": blocks}
    rows = [row(title, plan(bench, on_map(bench, "milan", fleet + text), "--time-limit", 30))
            for title, text in work.items()]
    # The checker would take far longer over this plan than the planning does.
    rows.append(row("`example bushehr-bins --count 98000`",
                    unchecked_plan(bench, example(bench, "bushehr-bins", "--count", 98000))))
    return table(["Work", "Served", "Unserved", "Trucks", "km", "Time", "Peak memory"], rows)


def districts(bench: Bench) -> str:
    area = bench.write("area.geojson", polygons({"district": [square(PORTO_ALEGRE, 2000)]}))
    rows = []
    for compactness in (0, 1):
        scenario = on_map(bench, "porto_alegre", collection(PORTO_ALEGRE, 8, 5000) + f"""
            [streets]
            area = "{area}"
            per_km = {{ kg = 400 }}
            [objective]
            compactness = {compactness}
        """)
        plans = [plan(bench, scenario, "--time-limit", 4, "--seed", seed) for seed in (1, 2, 3)]
        rows.append([compactness, plans[0]["served"],
                     scatter([one["dist_m"] / 1000 for one in plans], "{:.1f}"),
                     scatter([one["radius_m"] for one in plans], "{:.0f}")])
    return table(["`compactness`", "Blocks", "km", "Radius of a crew's work, m"], rows)


def deliveries(bench: Bench) -> str:
    city, centre = "porto_alegre", PORTO_ALEGRE
    inner, middle, outer = (square(centre, side) for side in (2500, 5500, 20000))
    zones = polygons({"heavy": [inner], "medium": [middle, inner], "light": [outer, middle]})
    shops = kerbside_stops(bench, city, centre, 7000, 200, (20, 200))
    dairy = list(moved(centre, 500, 3500))
    rows = []
    for goal in ("fuel", "time", "distance"):
        scenario = on_map(bench, city, f"""
            traffic = "{bench.write("traffic.csv", TRAFFIC)}"
            dem = {json.dumps(str(bench.data / "maps" / "porto_alegre.tif"))}
            zones = "{bench.write("zones.geojson", zones)}"
            job = "delivery"
            depots = [{{ id = "dairy", at = {dairy}, reload_minutes = 15 }}]
            stops = {{ file = "{shops}", service_min = 4 }}
            [[vehicles]]
            id = "truck"
            count = 6
            capacity = {{ kg = 4000 }}
            shift = ["06:30", "15:00"]
            [objective]
            minimize = "{goal}"
        """)
        plans = [plan(bench, scenario, "--time-limit", 4, "--seed", seed) for seed in (1, 2, 3)]
        rows.append([goal] + [scatter([one[key] / unit for one in plans], "{:.1f}")
                              for key, unit in (("litres", 1), ("time_s", 3600), ("dist_m", 1000))])
    return table(["Planned for least", "Litres", "Hours", "km"], rows)


def examples(bench: Bench) -> str:
    rows = []
    for name in ("bushehr-bins", "isfahan-streets", "isfahan-dairy", "tehran-appliances",
                 "tehran-school"):
        scenario = example(bench, name)
        done = plan(bench, scenario)
        notes = [f"{done['haul_share']:.0%} haul"] if done["haul_share"] else []
        notes += [f"credibility {row['level']}" for row in done.get("credibility", [])
                  if row["chosen"]]
        notes += [f"the best transfer point saves {row['saved_m'] / 1000:.0f} km"
                  for row in done.get("transfer_candidates", [])[:1]]
        if any(row["plan"] == "least_time" for row in done.get("comparison", [])):
            plans = [done] + [plan(bench, scenario, "--seed", seed) for seed in (2, 3)]
            savings = [100 - 100 * one["litres"] / one["comparison"][-1]["litres"] for one in plans]
            notes.append(f"{scatter(savings, '{:.1f}%')} less fuel than for least time")
        rows.append([f"`{name}`", done["served"], done["vehicles"], done["trips"],
                     f"{done['dist_m'] / 1000:.0f}", f"{done['seconds']:.0f} s", "; ".join(notes)])
    return table(["Example", "Served", "Vehicles", "Trips", "km", "Time", "Findings"], rows)
