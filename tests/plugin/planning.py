"""A made-up grid town, scenarios on it, and an audit of a plan from its exported layers alone."""
import csv
import json
import math
import random
from collections import defaultdict

from pytest import approx

LON, LAT = 51.0, 30.0
EAST, NORTH = 96486.3, 110852.4  # Metres in a degree there.
BLOCK = 200
SIZE = 6


def at(x, y):
    """Longitude and latitude of a point given in metres from the grid's corner."""
    return [round(LON + x / EAST, 7), round(LAT + y / NORTH, 7)]


def metres(point):
    return (point[0] - LON) * EAST, (point[1] - LAT) * NORTH


def length(line):
    return sum(math.dist(metres(a), metres(b)) for a, b in zip(line, line[1:]))


def seconds(clock):
    parts = [int(part) for part in clock.split(":")]
    return sum(part * unit for part, unit in zip(parts, (3600, 60, 1)))


def grid_osm():
    """Rows are the ways 100 to 105 and columns 200 to 205, 200 m apart.

    Row 2 is one-way eastwards. A footpath (300) crosses rows 0 and 1 at x = 100. Three dead ends
    run 150 m west from column 0: 400 at y = 200 takes 3 t, 401 at y = 600 is closed, and 402 at
    y = 1000 is open. 403 is an island.
    """
    nodes, ways = {}, []

    def way(number, points, **tags):
        refs = "".join(f'<nd ref="{nodes.setdefault(p, len(nodes) + 1)}"/>' for p in points)
        tags = "".join(f'<tag k="{k}" v="{v}"/>' for k, v in {"highway": "residential",
                                                              **tags}.items())
        ways.append(f'<way id="{number}">{refs}{tags}</way>')

    marks = [BLOCK * i for i in range(SIZE)]
    for row, y in enumerate(marks):
        way(100 + row, [(x, y) for x in sorted(marks + [100])], name=f"خیابان {row}",
            oneway="yes" if row == 2 else "no")
    for column, x in enumerate(marks):
        way(200 + column, [(x, y) for y in marks])
    way(300, [(100, 0), (100, 200)], highway="footway")
    way(400, [(0, 200), (-150, 200)], maxweight="3")
    way(401, [(0, 600), (-150, 600)], motor_vehicle="no")
    way(402, [(0, 1000), (-150, 1000)])
    way(403, [(1300, 0), (1300, 150)])
    points = "".join(f'<node id="{number}" lon="{at(*p)[0]}" lat="{at(*p)[1]}"/>\n'
                     for p, number in nodes.items())
    return '<osm version="0.6">\n' + points + "\n".join(ways) + "\n</osm>\n"


def toml_value(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{k} = {toml_value(v)}" for k, v in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def toml(settings):
    """Dictionaries become sections and lists of them repeated sections; None drops a key."""
    def keys(table):
        return "".join(f"{k} = {toml_value(v)}\n" for k, v in table.items() if v is not None)

    plain, sections = {}, ""
    for name, value in settings.items():
        if isinstance(value, dict):
            sections += f"[{name}]\n{keys(value)}"
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            sections += "".join(f"[[{name}]]\n{keys(member)}" for member in value)
        else:
            plain[name] = value
    return keys(plain) + sections


def truck(**changes):
    return {"id": "truck", "count": 3, "capacity": {"kg": 1000}, "shift": ["06:00", "14:00"],
            "fixed_cost": 100, "cost_per_km": 1, **changes}


def stop(name, x, y, /, **columns):
    lon, lat = at(x, y)
    return {"id": name, "lon": lon, "lat": lat, "kg": 100, **columns}


def scattered(count, **columns):
    """Stops a few metres off the rows, clear of the junctions."""
    dice = random.Random(count)
    return [stop(f"b{i}", BLOCK * dice.randrange(SIZE - 1) + dice.uniform(25, 175),
                 BLOCK * dice.randrange(SIZE) + dice.choice([-6, 6]),
                 **{"kg": dice.randint(50, 250), **columns}) for i in range(count)]


def read_csv(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Plan:
    """The summary and the GeoJSON layers in a folder of results."""

    def __init__(self, folder, process=None):
        self.folder, self.process = folder, process
        self.summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        self.routes, self.legs, self.visits, self.unserved = map(
            self.layer, ("routes", "legs", "visits", "unserved"))
        self.served = [v for v in self.visits if v["kind"] in ("stop", "street")]
        self.reasons = {row["id"]: row["code"] for row in self.unserved}

    def layer(self, name):
        text = (self.folder / f"{name}.geojson").read_text(encoding="utf-8")
        return [{**f["properties"], "shape": (f["geometry"] or {}).get("coordinates")}
                for f in json.loads(text)["features"]]

    def calls(self, name):
        return sorted((v for v in self.visits if v["id"] == name), key=lambda v: v["arrive_s"])

    def days(self):
        days = defaultdict(list)
        for visit in sorted(self.visits, key=lambda v: v["seq"]):
            days[visit["vehicle"]].append(visit)
        return days

    def compared(self, key):
        return next(row for row in self.summary["comparison"] if row["plan"] == key)


class Desk:
    """A folder with the grid's extract, in which a test writes its files and plans."""

    def __init__(self, rahyab, folder):
        self.rahyab, self.folder = rahyab, folder
        self.file, self.out = folder / "day.toml", folder / "plan"
        (folder / "grid.osm").write_text(grid_osm(), encoding="utf-8")

    def table(self, name, rows):
        with open(self.folder / name, "w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list({key: 0 for row in rows for key in row}))
            writer.writeheader()
            writer.writerows(rows)
        return name

    def layer(self, name, kind, shapes):
        """`shapes` are pairs of coordinates and fields."""
        features = [{"type": "Feature", "properties": fields,
                     "geometry": {"type": kind, "coordinates": shape}} for shape, fields in shapes]
        (self.folder / name).write_text(
            json.dumps({"type": "FeatureCollection", "features": features}))
        return name

    def write(self, rows=None, **changes):
        self.settings = {"network": "grid.osm", "depots": [{"id": "yard", "at": at(50, 0)}],
                         "vehicles": [truck()], **changes}
        if rows:
            self.settings["stops"] = {"file": self.table("bins.csv", rows),
                                      **changes.get("stops", {})}
        self.file.write_text(toml(self.settings), encoding="utf-8")
        return self

    def run(self, command, *arguments, out=None, status=0, iterations=1500):
        out = self.folder / out if out else self.out
        done = self.rahyab(command, self.file, *arguments, "-o", out, "--format", "geojson",
                           "--iterations", iterations, "--threads", 1, status=status)
        return Plan(out, done) if (out / "summary.json").exists() and status != 2 else done

    def solve(self, *arguments, **options):
        plan = self.run("solve", *arguments, **options)
        audit(plan, self.settings)
        return plan

    def refusal(self, *arguments):
        return self.run("solve", *arguments, status=2).stderr


def audit(plan, settings, ground_length=length):
    """Recomputes lengths, times, loads and money, and holds them against the vehicles' limits."""
    kinds = {kind["id"]: kind for kind in settings["vehicles"]}
    money = 0
    for vehicle, calls in plan.days().items():
        kind = kinds[vehicle.rsplit("-", 1)[0]]
        assert int(vehicle.rsplit("-", 1)[1]) <= kind["count"]
        trips = sorted((r for r in plan.routes if r["vehicle"] == vehicle), key=lambda r: r["trip"])
        legs = [leg for leg in plan.legs if leg["vehicle"] == vehicle]
        driven = audit_lines(trips, legs, ground_length)
        hours = audit_times(calls, legs, trips, kind) / 3600
        audit_loads(calls, trips, kind)
        money += (kind["fixed_cost"] + kind["cost_per_km"] * driven / 1000
                  + kind.get("cost_per_hour", 0) * hours
                  + kind.get("cost_per_litre", 0) * sum(trip["litres"] for trip in trips))
    summary = plan.summary
    assert summary["money"] == approx(money, rel=2e-3)
    if summary["objective"] == "cost":
        assert summary["cost"] == approx(money, rel=2e-3)
    assert summary["dist_m"] == approx(sum(r["dist_m"] for r in plan.routes), abs=len(plan.routes))
    assert (summary["vehicles"], summary["trips"]) == (len(plan.days()), len(plan.routes))
    assert (summary["served"], summary["unserved"]) == (len(plan.served), len(plan.unserved))
    work = [(row["kind"], row["id"], row["visit"]) for row in plan.served + plan.unserved]
    assert len(set(work)) == len(work)
    assert summary["broken"] == 0


def audit_lines(trips, legs, ground_length):
    for before, after in zip(trips, trips[1:]):
        assert before["shape"][-1] == after["shape"][0]
    for line in trips + legs:
        assert line["dist_m"] == approx(ground_length(line["shape"]), rel=2e-3, abs=0.3)
    driven = sum(trip["dist_m"] for trip in trips)
    assert sum(leg["dist_m"] for leg in legs) == approx(driven, abs=0.1 * len(legs) + 0.1)
    return driven


def audit_times(calls, legs, trips, kind):
    start, end = map(seconds, kind["shift"])
    first, last = calls[0]["depart_s"], calls[-1]["depart_s"]
    assert start - 1 <= first and last <= (end if end > start else end + 86400) + 1
    assert last - first <= kind.get("max_hours", 48) * 3600 + 1
    driving = defaultdict(float)
    for leg in legs:
        driving[leg["seq"]] += leg["time_s"]
        assert leg["dist_m"] <= (leg["time_s"] + 0.1) * 130 / 3.6
    for before, call in zip(calls, calls[1:]):
        assert before["depart_s"] <= call["arrive_s"] <= call["depart_s"]
        assert call["depart_s"] - before["depart_s"] >= driving[call["seq"]] - 1
    assert sum(trip["time_s"] for trip in trips) == approx(last - first, abs=1 + len(trips))
    return last - first


def audit_loads(calls, trips, kind):
    assert len(trips) <= (kind.get("max_trips") or math.inf)
    for dimension, capacity in kind["capacity"].items():
        for trip in trips:
            assert trip[dimension] <= capacity + 0.01
            load = sum(call[dimension] for call in calls
                       if call["trip"] == trip["trip"] and call["kind"] in ("stop", "street"))
            assert load == approx(trip[dimension], abs=0.01 * len(calls))
