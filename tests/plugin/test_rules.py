"""The map's rules and the user's, by vehicle and hour, and the street that serves a stop."""
import json
import re
import subprocess
import sys
from pathlib import Path
from xml.sax.saxutils import quoteattr

import pytest
from pytest import approx

from planning import at, length, read_csv, stop, truck

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests" / "fixtures"
PROFILES = ["car", "truck", "bus", "foot"]


def osm(ways):
    """`ways` maps an id to its points in metres and its tags."""
    nodes, text = {}, ""
    for number, (points, tags) in ways.items():
        refs = "".join(f'<nd ref="{nodes.setdefault(p, len(nodes) + 1)}"/>' for p in points)
        pairs = "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>"
                        for k, v in {"highway": "residential", **tags}.items())
        text += f'<way id="{number}">{refs}{pairs}</way>\n'
    points = "".join(f'<node id="{number}" lon="{at(*p)[0]}" lat="{at(*p)[1]}"/>\n'
                     for p, number in nodes.items())
    return f'<osm version="0.6">\n{points}{text}</osm>\n'


def ladder(tags):
    """From (0, 0) to (600, 0): straight on by way 2, or 2 km longer by the north."""
    return {1: ([(0, 0), (200, 0)], {}), 2: ([(200, 0), (400, 0)], tags),
            3: ([(400, 0), (600, 0)], {}), 4: ([(200, 0), (200, 1000), (400, 1000), (400, 0)], {})}


def spot(x, y):
    return "{},{}".format(*at(x, y))


def features(file):
    return json.loads(file.read_text(encoding="utf-8"))["features"]


def extend_grid(desk, ways):
    """Joins more ways to the grid, at the nodes that they share with it."""
    file = desk.folder / "grid.osm"
    grid = file.read_text(encoding="utf-8")
    more = osm(ways).replace('<node id="', '<node id="-').replace('ref="', 'ref="-')
    for number, place in re.findall(r'<node id="(-\d+)" ([^/]*)/>', more):
        if own := re.search(rf'<node id="(\d+)" {place}/>', grid):
            more = more.replace(f'ref="{number}"', f'ref="{own[1]}"')
    file.write_text(grid.replace("</osm>\n", more.split("\n", 1)[1]), encoding="utf-8")


def use_map(desk, ways):
    (desk.folder / "grid.osm").write_text(osm(ways), encoding="utf-8")
    return desk.folder / "grid.osm"


def metres_east(desk, *options, network=None, back=False):
    ends = [spot(100, 0), spot(500, 0)][::-1 if back else 1]
    out = desk.folder / "route.geojson"
    desk.rahyab("route", network or desk.folder / "grid.osm", "--from", ends[0], "--to", ends[1],
                *options, "-o", out)
    return round(features(out)[0]["properties"]["dist_m"], -1)


def test_the_manuals_table_of_tags_is_what_the_program_does(desk):
    page = next((ROOT / "docs").rglob("tags.md")).read_text(encoding="utf-8")
    rows = [[cell.strip() for cell in line.split("|")[1:-1]]
            for line in page.split("## Ways")[1].split("\n## ")[0].splitlines()
            if line.startswith("| `")]
    assert len(rows) > 40
    extract = use_map(desk, {
        number: ([(0, 10 * number), (100, 10 * number)],
                 dict(tag.split("=", 1) for tag in re.findall("`([^`]*)`", row[0])))
        for number, row in enumerate(rows, 1)})
    for column, profile in enumerate(PROFILES, 1):
        desk.rahyab("export", extract, "--profile", profile, "--all", "-o",
                    desk.folder / "s.geojson")
        found = {}
        for street in features(desk.folder / "s.geojson"):
            fields, line = street["properties"], street["geometry"]["coordinates"]
            one_way = "forward" if line[0] < line[-1] else "backward"
            found[rows[fields["way_id"] - 1][0]] = (
                one_way if fields["direction"] == "forward" else fields["access"])
        assert found == {row[0]: row[column] for row in rows}, profile


def test_queries_go_by_the_hour_the_day_and_the_axle_load(desk):
    extract = use_map(desk, ladder({"hgv:conditional": "no @ (Sa-We 07:00-19:00)",
                                    "maxaxleload": "9"}))
    for options, metres in [("", 2400), ("--depart 10:00", 2400), ("--depart 20:00", 400),
                            ("--day friday", 400), ("--depart 10:00 --day شنبه", 2400),
                            ("--depart 10:00 --day thursday", 400),
                            ("--depart 06:59:50 --day monday", 2400),
                            ("--day friday --axle-load-t 10", 2400)]:
        assert metres_east(desk, "--profile", "truck", *options.split()) == metres, options
    points = desk.folder / desk.table("points.csv", [stop("a", 100, 0), stop("b", 500, 0)])
    for time, metres in ("10:00", 2400), ("20:00", 400):
        desk.rahyab("matrix", extract, "--from", points, "--profile", "truck", "--depart", time,
                    "-o", desk.folder / "table.csv")
        assert float(read_csv(desk.folder / "table.csv")[1]["dist_m"]) == approx(metres, abs=1)
    assert "write one weekday" in desk.rahyab.refuses(
        "route", extract, "--from", spot(0, 0), "--to", spot(9, 0), "--day", "even")


@pytest.mark.parametrize("row, east, west", [
    ({"oneway": "yes"}, 400, 2400), ({"oneway": "reverse"}, 2400, 400),
    ({"width_m": 2}, 2400, 2400), ({"weight_t": 12}, 400, 400), ({"weight_t": 5}, 2400, 2400),
    ({"closed": "yes", "hours": "07:00-09:00"}, 2400, 2400),
    ({"closed": "yes", "hours": "Sa-We 07:00-09:00"}, 400, 400),
    ({"oneway": "-1", "hours": "Th 06:00-12:00"}, 2400, 400)])
def test_overrides_give_one_way_streets_limits_and_hours_that_the_file_keeps(desk, row, east, west):
    extract, network = use_map(desk, ladder({})), desk.folder / "own.rahyab"
    desk.rahyab("import", extract, "-o", network,
                "--overrides", desk.folder / desk.table("own.csv", [{"way_id": 2, **row}]))
    options = "--profile", "truck", "--depart", "08:00", "--day", "thursday"
    assert metres_east(desk, *options, network=network) == east
    assert metres_east(desk, *options, network=network, back=True) == west


def test_an_override_turns_the_maps_one_way_street_round_but_raises_no_limit(desk):
    use_map(desk, ladder({"oneway": "yes", "maxweight": "5"}))
    own = desk.folder / desk.layer("own.geojson", "LineString", [
        ([at(390, 2), at(210, 2)], {"oneway": "yes", "weight_t": 20})])
    assert metres_east(desk, "--overrides", own) == 2400
    assert metres_east(desk, "--overrides", own, back=True) == 400
    assert metres_east(desk, "--overrides", own, "--profile", "truck", back=True) == 2400
    bad = desk.table("bad.csv", [{"way_id": 2, "closed": "yes", "hours": "mornings"}])
    assert "hours is 'mornings'" in desk.rahyab.refuses(
        "import", desk.folder / "grid.osm", "--overrides", desk.folder / bad,
        "-o", desk.folder / "own.rahyab")


def test_both_versions_of_the_network_file_give_their_answers(desk):
    """The version 2 file was made from the map and overrides beside it. Never make it anew."""
    network = FIXTURES / "version-2" / "ladder.rahyab"
    for options, metres in [("--profile truck --depart 10:00 --day saturday", 2400),
                            ("--profile truck --depart 10:00 --day friday", 400),
                            ("--profile truck --day friday --axle-load-t 10", 2400),
                            ("--depart 12:00", 400), ("--depart 08:00", 2400),
                            ("--depart 23:00", 2400), ("--profile bus --depart 12:00", 2400)]:
        assert metres_east(desk, *options.split(), network=network) == metres, options
    done = desk.rahyab("export", network, "--depart", "12:00", "-o", desk.folder / "s.geojson")
    assert "Azadi" in {one["properties"]["name_en"] for one in features(desk.folder / "s.geojson")}
    assert "a new import" not in done.stderr
    old = desk.rahyab("import", FIXTURES / "version-1" / "town.rahyab",
                      "-o", desk.folder / "again.rahyab")
    assert "a new import" in old.stderr
    assert "a new import" in desk.rahyab("info", desk.folder / "again.rahyab").stderr


@pytest.mark.parametrize("settings, metres", [
    ({}, 5100), ({"calendar": {"day": "friday"}}, 1100), ({"calendar": {"day": "sunday"}}, 5100),
    ({"vehicles": [truck(shift=["15:00", "20:00"])]}, 1100),
    ({"vehicles": [truck(shift=["15:00", "20:00"], axle_load_t=10)]}, 5100)])
def test_a_plan_keeps_the_rules_of_its_day_and_shift(desk, settings, metres):
    use_map(desk, ladder({"hgv:conditional": "no @ (Sa-We 06:00-15:00)", "maxaxleload": "9"}))
    plan = desk.write([stop("far", 500, 4)], **settings).solve(iterations=50)
    assert plan.summary["dist_m"] == approx(metres, abs=1)


def test_a_plan_takes_a_street_while_it_is_open_and_serves_a_stop_there_in_its_hours(desk):
    use_map(desk, ladder({"hgv:conditional": "no @ (06:00-09:00)"}))
    late = desk.write([stop("a", 500, 4, open="10:00")], vehicles=[truck()]).solve(iterations=200)
    early = desk.write([stop("a", 500, 4, close="07:00")]).solve(iterations=200)
    assert late.summary["dist_m"] < 1300
    assert early.legs[0]["dist_m"] > 2400
    inside = desk.write([stop("a", 300, 4)]).solve(iterations=200).calls("a")[0]
    assert inside["way_id"] == 2 and inside["arrive_s"] >= 9 * 3600


def test_a_corner_bin_is_not_fetched_from_the_end_of_a_long_lane(desk):
    extend_grid(desk, {500: ([(400, 0), (400, -1500)], {})})
    plan = desk.write([stop("corner", 404, -6)]).solve(iterations=50)
    assert plan.summary["dist_m"] <= 1200
    assert (plan.served[0]["way_id"], plan.served[0]["snap_m"]) == (100, approx(6, abs=0.1))
    assert not (plan.folder / "links.geojson").exists()
    told = desk.write([stop("corner", 404, -6, way_id=500)]).solve(iterations=50)
    assert told.served[0]["way_id"] == 500 and told.summary["dist_m"] > 3000
    assert "bins.csv, row 2: the map has no street with way_id 7" in desk.write(
        [stop("corner", 404, -6, way_id=7)]).refusal()


@pytest.mark.parametrize("tags", [{"highway": "primary_link"}, {"highway": "trunk"},
                                  {"access": "private"}])
def test_a_bin_is_served_from_its_street_though_a_lesser_place_is_nearer(desk, tags):
    extend_grid(desk, {500: ([(200, 0), (200, -18), (600, -18), (600, 0)], tags)})
    assert desk.write([stop("bin", 300, -11)]).solve(iterations=50).served[0]["way_id"] == 100


def test_stops_behind_a_weak_bridge_are_unreachable_and_name_it(desk):
    extend_grid(desk, {500: ([(1000, 400), (1100, 400)], {"maxweight": "3.5", "bridge": "yes"}),
                       501: ([(1100, 400), (1600, 400)], {"name": "Village Street"})})
    plan = desk.write([stop("ok", 150, 5), stop("far", 1500, 405), stop("near", 1220, 405)]).solve()
    assert plan.reasons == {"far": "unreachable", "near": "unreachable"}
    assert all("Village Street" in row["reason"] and "3.5 t" in row["reason"]
               for row in plan.unserved)


def test_a_weight_limit_lets_in_a_truck_that_has_work_there(desk):
    extend_grid(desk, {500: ([(1000, 400), (1600, 400)],
                             {"maxweight": "7.5", "maxweight:conditional": "none @ destination"})})
    plan = desk.write([stop("near", 1200, 405), stop("deep", 1500, 405)]).solve(iterations=50)
    assert [(v["way_id"], round(v["snap_m"])) for v in plan.served] == [(500, 5)] * 2


@pytest.mark.parametrize("van_cost, vehicle, way, metres",
                         [(500, "truck-1", 200, 89), (1, "van-1", 400, 3)])
def test_the_way_and_distance_are_those_of_the_vehicle_that_came(desk, van_cost, vehicle, way,
                                                                 metres):
    fleet = [truck(), truck(id="van", profile="car", fixed_cost=van_cost)]
    plan = desk.write([stop("bin", -89, 197)], vehicles=fleet).solve(iterations=200)
    visit = plan.served[0]
    assert (visit["vehicle"], visit["way_id"], round(visit["snap_m"])) == (vehicle, way, metres)
    assert ("weight limit of 3 t" in plan.process.stderr) == (vehicle == "truck-1")
    if vehicle == "truck-1":
        link, = plan.layer("links")
        assert link["code"] == "barred" and length(link["shape"]) == approx(89, abs=0.5)


def test_a_stop_far_from_any_street_is_warned_of(desk):
    plan = desk.write([stop("near", 300, -20), stop("far", 500, -120)]).solve(iterations=50)
    assert any("far (120 m)" in warning for warning in plan.summary["warnings"])
    assert [link["id"] for link in plan.layer("links")] == ["far"]


def test_the_shared_table_of_tags_holds(rahyab, shared):
    subprocess.run([sys.executable, shared / "tools" / "check-tags", rahyab.path,
                    shared / "faults" / "tags.csv"], check=True)


def test_a_real_container_by_a_slip_road_is_served_from_its_own_street(desk, shared):
    desk.file = shared / "faults" / "plans" / "real-bin-on-slip-road" / "scenario.toml"
    plan = desk.run("solve", iterations=50)
    assert plan.served[0]["way_id"] == 219665229
    assert plan.summary["dist_m"] == approx(2557, abs=30)
