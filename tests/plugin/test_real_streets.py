"""Plans on real maps, held against the raw OpenStreetMap data."""
import math
import random
import subprocess
import sys
from collections import Counter

import pytest

from planning import Desk, audit, truck

CLASSES = {"residential", "living_street", "unclassified", "tertiary", "secondary"}


def ground_length(line):
    def step(a, b):
        phi = math.radians(a[1])
        east = 111412.84 * math.cos(phi) - 93.5 * math.cos(3 * phi)
        north = 111132.92 - 559.82 * math.cos(2 * phi)
        return math.hypot((a[0] - b[0]) * east, (a[1] - b[1]) * north)
    return sum(map(step, line, line[1:]))


def sides_of(line):
    points = [(round(lon * 1e7), round(lat * 1e7)) for lon, lat in line]
    return [tuple(sorted(pair)) for pair in zip(points, points[1:]) if pair[0] != pair[1]]


def raw_streets(extract):
    """The lines of the usual classes of street, as osmium reads them."""
    text = subprocess.run(["osmium", "add-locations-to-ways", extract, "--ignore-missing-nodes",
                           "-f", "opl,add_metadata=false"],
                          check=True, capture_output=True, text=True).stdout
    for row in text.splitlines():
        fields = {field[0]: field[1:] for field in row.split(" ")}
        tags = dict(tag.split("=", 1) for tag in fields.get("T", "").split(",") if tag)
        if "w" in fields and tags.get("highway") in CLASSES and tags.get("area") != "yes":
            places = [node.split("x")[1].split("y") for node in fields["N"].split(",")]
            yield [(float(lon), float(lat)) for lon, lat in places if lon]


@pytest.mark.parametrize("city, lon, lat", [("milan", 9.215, 45.478),
                                            ("porto_alegre", -51.19, -30.045)])
def test_a_district_with_bins_is_served_once_along_legal_routes(rahyab, shared, tmp_path, city,
                                                                lon, lat):
    extract = shared / "maps" / f"{city}.osm.pbf"
    corners = [[lon + 0.006 * x, lat + 0.006 * y] for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1)]]
    dice = random.Random(1)
    bins = [{"lon": lon + dice.uniform(-0.01, 0.01), "lat": lat + dice.uniform(-0.01, 0.01),
             "kg": 140, "side": dice.choice(["kerb", "either"])} for _ in range(60)]
    desk = Desk(rahyab, tmp_path)
    area = desk.layer("area.geojson", "Polygon", [([corners + corners[:1]], {})])
    plan = desk.write(bins, network=str(extract), depots=[{"id": "yard", "at": corners[0]}],
                      disposal_sites=[{"id": "tip", "at": [lon + 0.02, lat - 0.02]}],
                      vehicles=[truck(count=5, capacity={"kg": 5000})],
                      streets={"area": area, "per_km": {"kg": 400}}).run("solve")
    audit(plan, desk.settings, ground_length)
    check = subprocess.run([sys.executable, shared / "tools" / "check-streets", extract,
                            desk.out / "routes.geojson"], capture_output=True, text=True)
    assert check.returncode == 0, check.stdout

    lines = [leg["shape"] for leg in plan.legs if leg["serving"]]
    if any(row["kind"] == "street" for row in plan.unserved):
        lines += [street["shape"] for street in plan.layer("unserved_streets")]
    accounted = Counter(side for line in lines for side in sides_of(line))
    well_inside = {side for line in raw_streets(extract) for side in sides_of(line)
                   if all(abs(x / 1e7 - lon) < 0.004 and abs(y / 1e7 - lat) < 0.004
                          for x, y in side)}
    assert len(well_inside) > 100 and all(accounted[side] == 1 for side in well_inside)
    assert len(plan.unserved) < 0.05 * len(plan.served)
