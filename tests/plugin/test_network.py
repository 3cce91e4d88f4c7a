"""Import and the queries, on small maps whose answers can be worked out on paper."""
import bz2
import csv
import gzip
import json
import random
import struct
import zipfile
from pathlib import Path

import pytest
from osgeo import gdal, ogr, osr

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"


def at(x, y):
    """Metres east and north of a point on the equator."""
    return round(30.5 + x / 111319.491, 7), round(0.01 + y / 110574.276, 7)


def spot(x, y):
    return "{},{}".format(*at(x, y))


def osm(nodes, ways, relations=""):
    """Ways come before their nodes, and ids may be negative or huge."""
    def tags(pairs):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in pairs.items())
    text = relations + "".join(
        f'<way id="{way}">' + "".join(f'<nd ref="{ref}"/>' for ref in refs)
        + tags({"highway": "residential", **more}) + "</way>" for way, (refs, more) in ways.items())
    for node, (x, y, *more) in nodes.items():
        lon, lat = at(x, y)
        text += f'<node id="{node}" lon="{lon}" lat="{lat}">{tags(dict(*more))}</node>'
    return f'<?xml version="1.0"?><osm version="0.6">{text}</osm>'


def ladder(middle=None, relations="", node=None):
    """From (0, 0) to (1200, 0): 1,200 m straight on, or 1,800 m round by the north."""
    far = 9_000_000_000_000
    nodes = {-1: (0, 0), -2: (100, 0), 3: (600, 0, node or {}), 4: (1100, 0), far: (1200, 0),
             6: (100, 300), 7: (1100, 300)}
    ways = {-10: ([-1, -2], {}), 11: ([-2, 3, 4], {"name": "خیابان آزادی", **(middle or {})}),
            12: ([4, far, 404], {}), 13: ([-2, 6, 7, 4], {})}
    return osm(nodes, ways, relations)


def restriction(kind, via, to, more=""):
    return (f'<relation id="1"><member type="way" ref="-10" role="from"/><member {via} role="via"/>'
            f'<member type="way" ref="{to}" role="to"/><tag k="type" v="restriction"/>'
            f'<tag k="restriction" v="{kind}"/>{more}</relation>')


def write(file, text):
    file.write_text(text, encoding="utf-8")
    return file


def features(file):
    return json.loads(file.read_text(encoding="utf-8"))["features"]


def rows(file):
    return list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))


def layer(file, *shapes):
    return write(file, json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": fields, "geometry": {"type": kind, "coordinates": parts}}
        for fields, kind, parts in shapes]}))


def box(west, east, south=-50, north=50):
    return [at(west, south), at(east, south), at(east, north), at(west, north), at(west, south)]


@pytest.fixture
def route(rahyab, tmp_path):
    def across(network, *options):
        rahyab("route", network, "--from", spot(0, 0), "--to", spot(1200, 0), "-o",
               tmp_path / "route.geojson", *options)
        return features(tmp_path / "route.geojson")[0]["properties"]
    return across


@pytest.fixture
def extract(tmp_path):
    return write(tmp_path / "نقشه.osm", ladder())


@pytest.mark.parametrize("text, options, metres", [
    (ladder(), [], 1200),
    (ladder({"oneway": "-1"}), [], 1800),
    (ladder({"oneway": "-1"}), ["--profile", "foot"], 1200),
    (ladder({"maxheight": "3"}), ["--profile", "truck"], 1800),
    (ladder({"maxheight": "3"}), ["--profile", "truck", "--height-m", 2.9], 1200),
    (ladder({"access": "destination"}), [], 1800),
    (ladder(node={"barrier": "bollard"}), [], 1800),
    (ladder(relations=restriction("only_left_turn", 'type="node" ref="-2"', 13)), [], 1800),
    (ladder(relations=restriction("no_straight_on", 'type="way" ref="11"', 12)), [], 1800),
    (ladder(relations=restriction("no_straight_on", 'type="way" ref="11"', 12,
                                  '<tag k="except" v="psv"/>')), ["--profile", "bus"], 1200),
], ids=range(10))
def test_the_shortest_way_obeys_the_map(route, tmp_path, text, options, metres):
    found = route(write(tmp_path / "map.osm", text), "--minimize", "distance", *options)
    assert found["dist_m"] == pytest.approx(metres, abs=0.2)


def test_packed_extracts_give_the_same_file_and_the_report_says_what_is_missing(rahyab, extract):
    folder = extract.parent
    assert "1 parts of ways where nodes are missing" in rahyab(
        "import", extract, "-o", folder / "plain.rahyab").stdout
    for name, pack in (("map.osm.gz", gzip.compress), ("misnamed.pbf", bz2.compress)):
        (folder / name).write_bytes(pack(extract.read_bytes()))
        rahyab("import", folder / name, "-o", folder / "packed.rahyab")
        assert (folder / "packed.rahyab").read_bytes() == (folder / "plain.rahyab").read_bytes()


@pytest.mark.parametrize("content, words", [
    (None, "no such file"), (b"", "empty"), (ladder().encode()[:300], "cut short"),
    (gzip.compress(ladder().encode())[:-40], "cut short"), (b"id,lon,lat\n", "neither"),
    (osm({1: (0, 0)}, {}).encode(), "no streets"),
    (b"RAHYAB\r\n\x01\0\0\0" + b"\x09" * 30, "damaged"),
    (b"RAHYAB\r\n\x7f\0\0\0" + b"\0" * 30, "newer Rahyab"),
], ids=range(8))
def test_a_bad_map_is_refused_and_the_old_network_stays(rahyab, tmp_path, content, words):
    if content is not None:
        (tmp_path / "map.osm").write_bytes(content)
    old = write(tmp_path / "city.rahyab", "old")
    message = rahyab.refuses("import", tmp_path / "map.osm", "-o", old)
    assert words in message and "map.osm" in message and old.read_text() == "old"


def test_an_extract_is_cut_to_an_area(rahyab, extract, tmp_path):
    area = layer(tmp_path / "area.geojson", ({}, "Polygon", [box(500, 700)]))
    for cut in (["--area", area], ["--bbox", f"{spot(500, -50)},{spot(700, 50)}"]):
        report = rahyab("import", extract, *cut, "-o", tmp_path / "cut.rahyab").stdout
        assert "1.0 km in 1 ways" in report and "3 ways outside the area" in report
    assert "none of its streets" in rahyab.refuses(
        "import", extract, "--bbox", "1,1,2,2", "-o", tmp_path / "cut.rahyab")


def tilted_utm_tile(file, west, east):
    """Rises 7% to the east, from `west` to `east` in the map's metres."""
    utm, degrees = osr.SpatialReference(), osr.SpatialReference()
    utm.ImportFromEPSG(32636)
    degrees.SetWellKnownGeogCS("CRS84")
    x, y, _ = osr.CoordinateTransformation(degrees, utm).TransformPoint(*at(0, 0))
    columns = (east - west) // 30
    raster = gdal.GetDriverByName("GTiff").Create(str(file), columns, 20, 1, gdal.GDT_Float32)
    raster.SetGeoTransform([x + west, 30, 0, y + 450, 0, -30])
    raster.SetSpatialRef(utm)
    heights = [500 + 0.07 * (west + 30 * column + 15) for column in range(columns)]
    raster.WriteRaster(0, 0, columns, 20, struct.pack(f"{columns}f", *heights) * 20)
    return file


def test_a_tilted_plane_in_two_projected_tiles_gives_its_grade(rahyab, route, extract, tmp_path):
    west = tilted_utm_tile(tmp_path / "west.tif", -90, 510)
    with zipfile.ZipFile(tmp_path / "east.zip", "w") as archive:
        archive.write(tilted_utm_tile(tmp_path / "east.tif", 510, 1290), "east.tif")
    network, streets = tmp_path / "city.rahyab", tmp_path / "streets.geojson"

    def slopes():
        rahyab("export", network, "-o", streets)
        return {f["properties"]["way_id"]: f["properties"]["slope_pct"] for f in features(streets)}

    rahyab("import", extract, "--dem", west, "--dem", tmp_path / "east.zip", "-o", network)
    assert slopes() == pytest.approx({-10: 7, 11: 7, 12: 7, 13: 7 * 1000 / 1600}, abs=0.02)
    assert route(network)["climb_m"] == pytest.approx(84, abs=0.2)
    assert "3 of 4 street segments lie off" in rahyab(
        "import", extract, "--dem", west, "-o", network).stderr
    assert slopes()[11] is None


@pytest.fixture
def zoned(rahyab, extract, tmp_path):
    """Along the middle street: `wide` from 200 to 1000 m, but for `core` on top of it from 300 to
    400 m and a hole from 700 to 800 m. `knot` crosses itself, on the northern road."""
    knot = [at(300, 250), at(500, 350), at(500, 250), at(300, 350), at(300, 250)]
    zones = layer(tmp_path / "zones.geojson",
                  ({"zone": "wide"}, "Polygon", [box(200, 1000), box(700, 800, -20, 20)]),
                  ({"zone": "core"}, "Polygon", [box(300, 400)]),
                  ({"zone": "knot"}, "Polygon", [knot]))
    assert "'knot' is not valid" in rahyab(
        "import", extract, "--zones", zones, "-o", tmp_path / "zoned.rahyab").stderr
    return tmp_path / "zoned.rahyab"


def test_streets_are_cut_at_overlaps_holes_and_mended_shapes(rahyab, zoned, tmp_path):
    rahyab("export", zoned, "-o", tmp_path / "streets.geojson")
    metres = {}
    for street in (feature["properties"] for feature in features(tmp_path / "streets.geojson")):
        metres[street["zone"]] = metres.get(street["zone"], 0) + street["dist_m"]
    assert metres == pytest.approx({"wide": 600, "core": 100, "knot": 200, None: 1900}, abs=0.2)


def test_traffic_slows_and_closes_zones_by_the_hour(rahyab, route, zoned, tmp_path):
    traffic = write(tmp_path / "traffic.csv", "zone,profile,from,to,kmh,factor,closed\n,,,,36,,\n"
                    "core,,22:00,02:00,,0.5,\ncore,truck,06:00,20:00,,,yes\n")

    def leave(time, *options):
        return route(zoned, "--traffic", traffic, "--depart", time, *options)

    assert leave("12:00")["time_s"] == pytest.approx(120, abs=0.1)
    assert leave("01:00")["time_s"] == pytest.approx(130, abs=0.1)
    assert leave("12:00", "--profile", "truck")["dist_m"] == pytest.approx(1800, abs=0.2)
    assert leave("21:00", "--profile", "truck")["dist_m"] == pytest.approx(1200, abs=0.2)

    write(traffic, "zone,class,from,factor\ncoer,,,1\n,lane,,1\n,,25:70,1\n,,,0\n")
    message = rahyab.refuses("isochrone", zoned, "--from", spot(0, 0), "--minutes", 1, "--traffic",
                             traffic, "-o", tmp_path / "a.gpkg")
    assert all(words in message for words in ("'coer'", "'lane'", "25:70", "factor is 0"))


def test_a_scrambled_traffic_table_is_used_or_refused(rahyab, zoned, tmp_path):
    chance = random.Random(1)
    cells = {"zone": ["core", "outside", "*"], "profile": ["car", "truck bus"],
             "from": ["6:00", "47:59"], "to": ["0:00", "24:00"], "kmh": ["1", "300"],
             "factor": ["0.01", "3"], "closed": ["yes", "0"]}
    junk = ["nan", "-1", "1e308", '"', "؛"]
    statuses = set()
    for _ in range(12):
        lines = [",".join(chance.choice(junk if chance.random() < 0.04 else values + [""])
                          for values in cells.values()) for _ in range(3)]
        traffic = write(tmp_path / "traffic.csv", "\n".join([",".join(cells), *lines]))
        statuses.add(rahyab("route", zoned, "--from", spot(0, 0), "--to", spot(1200, 0),
                            "--traffic", traffic, "--depart", "23:59", status=None).returncode)
    assert statuses == {0, 2}


def test_a_layer_closes_streets_and_a_table_sets_speeds(route, extract, tmp_path):
    drawn = layer(tmp_path / "works.geojson",
                  ({"closed": 1}, "LineString", [at(400, 6), at(480, 4)]))
    assert route(extract, "--overrides", drawn)["dist_m"] == pytest.approx(1800, abs=0.2)
    speeds = write(tmp_path / "speeds.csv", "way_id,kmh\n-10,36\n11,72\n12,36\n")
    assert route(extract, "--overrides", speeds)["time_s"] == pytest.approx(70, abs=0.1)


def test_a_matrix_is_long_or_square_and_explains_its_gaps(rahyab, extract, tmp_path):
    points = write(tmp_path / "points.csv", f"id,lon,lat\n007,{spot(100, 0)}\n"
                   f"ب,{spot(500, 300)}\nsea,{spot(0, -5000)}\n")
    out = tmp_path / "out.csv"
    rahyab("matrix", extract, "--from", points, "--straight", "-o", out)
    _, there, lost, *_ = rows(out)
    assert (there["from_id"], there["to_id"], there["dist_m"]) == ("007", "ب", "700.0")
    assert (there["straight_m"], there["detour"], there["reason"]) == ("500.0", "1.400", "")
    assert lost["dist_m"] == lost["time_s"] == "" and "sea is 5000 m from" in lost["reason"]
    rahyab("matrix", extract, "--from", points, "--square", "--minimize", "distance", "-o", out)
    assert rows(out)[1] == {"id": "ب", "007": "700.0", "ب": "0.0", "sea": ""}
    assert "one of the inputs" in rahyab.refuses("matrix", extract, "--from", points, "-o", points)


def test_an_isochrone_ends_in_mid_street(rahyab, extract, tmp_path):
    areas, streets = tmp_path / "areas.geojson", tmp_path / "streets.geojson"
    rahyab("isochrone", extract, "--from", spot(0, 0), "--metres", "300,500", "-o", areas,
           "--streets", streets)
    assert [area["properties"]["street_km"] for area in features(areas)] == [0.9, 0.5]
    assert sum(f["properties"]["dist_m"] for f in features(streets)) == pytest.approx(900, abs=0.5)
    shape = ogr.CreateGeometryFromJson(json.dumps(features(areas)[0]["geometry"]))
    inside = [shape.Contains(ogr.CreateGeometryFromWkt("POINT ({} {})".format(*at(x, y))))
              for x, y in ((540, 0), (560, 0), (300, -40), (300, -60))]
    assert shape.IsValid() and inside == [True, False, True, False]


def test_a_version_1_network_file_still_gives_its_answers(rahyab, tmp_path):
    """The file holds the synthetic sample town. Never make it anew."""
    network = FIXTURES / "version-1" / "town.rahyab"
    assert "7 restrictions, 2 of them over ways" in rahyab("info", network).stdout
    rahyab("export", network, "--all", "-o", tmp_path / "streets.geojson")
    streets = [feature["properties"] for feature in features(tmp_path / "streets.geojson")]
    assert {street["zone"] for street in streets} >= {"heavy", "medium", "light"}
    assert sum(street["dist_m"] for street in streets) == pytest.approx(87024, abs=1)
    assert max(street["end_z"] for street in streets) == 69.72


@pytest.mark.parametrize("city", ["andorra", "campo_grande", "heidelberg", "milan", "monaco"])
def test_real_distances_agree_with_the_reference(rahyab, shared, tmp_path, city):
    pairs = rows(shared / "maps" / "distances" / f"{city}.csv")
    for end in ("from", "to"):
        write(tmp_path / f"{end}.csv", "lon,lat\n" + "".join(
            f"{pair[end + '_lon']},{pair[end + '_lat']}\n" for pair in pairs))
    # The reference drives both ways along a road tagged `oneway=-1; yes`, which Rahyab closes.
    as_theirs = write(tmp_path / "overrides.csv", "way_id,oneway\n294149229,no\n")
    rahyab("matrix", shared / "maps" / f"{city}.osm.pbf", "--from", tmp_path / "from.csv", "--to",
           tmp_path / "to.csv", "--paired", "--minimize", "distance", "-o", tmp_path / "out.csv",
           *(["--overrides", as_theirs] if city == "milan" else []))
    near = [float(ours["dist_m"]) == pytest.approx(float(pair["shortest_m"]), rel=0.01, abs=15)
            for ours, pair in zip(rows(tmp_path / "out.csv"), pairs)]
    assert sum(near) >= 0.95 * len(pairs)


def test_andorra_s_tunnels_show_no_mountain(rahyab, shared, tmp_path):
    maps = shared / "maps"
    rahyab("import", maps / "andorra.osm.pbf", "--dem", maps / "N42E001.hgt.zip",
           "-o", tmp_path / "a.rahyab")
    rahyab("export", tmp_path / "a.rahyab", "-o", tmp_path / "streets.geojson")
    streets = [feature["properties"] for feature in features(tmp_path / "streets.geojson")]
    tunnels = [street for street in streets
               if street["structure"] == "tunnel" and street["dist_m"] > 500]
    assert tunnels and all(abs(tunnel["steep_pct"]) < 10 for tunnel in tunnels)
