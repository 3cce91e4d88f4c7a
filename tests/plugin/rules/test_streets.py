"""Serving whole streets: which ones, how much they hold, and uncertain amounts."""
from collections import Counter

import pytest
from pytest import approx

from planning import at, metres, stop, truck

TIP = {"id": "tip", "at": at(1000, 1000), "unload_minutes": 5}
PER_KM = {"kg": 400}


def passes(plan):
    """How often each stretch was served, as pairs of ends in metres, in driving order."""
    def spot(point):
        return tuple(round(value) for value in metres(point))
    return Counter((spot(leg["shape"][0]), spot(leg["shape"][-1]))
                   for leg in plan.legs if leg["serving"])


def undirected(plan):
    return Counter(tuple(sorted(ends)) for ends in passes(plan).elements())


def row_blocks(y, first=0, last=1000):
    return [((x, y), (x + 200, y)) for x in range(first, last, 200)]


def column_blocks(x, first=0, last=1000):
    return [((x, y), (x, y + 200)) for y in range(first, last, 200)]


def square(low, high):
    return [at(low, low), at(high, low), at(high, high), at(low, high), at(low, low)]


def test_each_block_of_an_area_is_served_once_at_the_speed_of_service(desk):
    area = desk.layer("area.geojson", "Polygon", [([square(-50, 650), square(380, 520)], {})])
    plan = desk.write(streets={"area": area, "per_km": PER_KM, "speed_kmh": 5}).solve("--strict")
    inside = {block for mark in (0, 200, 400, 600)
              for block in row_blocks(mark, last=600) + column_blocks(mark, last=600)}
    in_the_hole = {((400, 400), (600, 400)), ((400, 400), (400, 600))}
    assert undirected(plan) == Counter(inside - in_the_hole)
    assert all(visit["kg"] == approx(80, abs=0.1) for visit in plan.served)
    assert all(leg["time_s"] == approx(144, abs=20) for leg in plan.legs if leg["serving"])
    assert plan.summary["u_turns"] <= 1


def test_each_side_of_a_two_way_street_is_served_but_a_one_way_only_with_the_traffic(desk):
    streets = {"ways": [101, 102], "per_km": PER_KM, "serve": "each_side"}
    plan = desk.write([stop("bin", 500, 805)], streets=streets).solve("--strict")
    both = row_blocks(200) + [block[::-1] for block in row_blocks(200)]
    assert passes(plan) == Counter(both + row_blocks(400))
    assert sum(visit["kg"] for visit in plan.served) == approx(800 + 100, abs=0.5)
    assert plan.calls("w101-1")[0]["name"] == "خیابان 1"


def test_streets_out_of_reach_are_listed_with_their_reason(desk):
    plan = desk.write(streets={"ways": [400, 401, 402, 403], "per_km": PER_KM}).solve()
    assert [visit["id"] for visit in plan.served] == ["w402-1"]
    reasons = {row["id"]: row["reason"] for row in plan.unserved}
    assert "limit of weight" in reasons["w400-1"] and "closed" in reasons["w401-1"]
    assert "No legal way" in reasons["w403-1"]


def test_a_street_that_holds_more_than_a_truck_is_cut_into_loads(desk):
    plan = desk.write(streets={"ways": [402], "per_km": {"kg": 20000}}).solve("--strict")
    assert plan.summary["serve_m"] == approx(150, abs=0.5)
    assert sum(visit["kg"] for visit in plan.served) == approx(3000, abs=5)


def test_lines_drawn_off_the_street_find_it(desk):
    lines = desk.layer("lines.geojson", "LineString", [
        ([at(-5, 208), at(193, 207), at(409, 193), at(406, 612)], {"id": "bend", "kg": 400}),
        ([at(700, 806), at(607, 795)], {"id": "half"}),
        ([at(50, 500), at(150, 500)], {"id": "field", "kg": 10}),
        ([at(800, 1004), at(1400, 1004)], {"id": "beyond", "kg": 600})])
    plan = desk.write(streets={"file": lines, "per_km": PER_KM}).solve()
    assert undirected(plan) == Counter(
        row_blocks(200, last=400) + column_blocks(400, 200, 600) + row_blocks(1000, 800)
        + [((600, 800), (700, 800))])
    assert [visit["kg"] for visit in plan.calls("bend")] == approx([100] * 4, abs=0.1)
    assert plan.calls("half")[0]["kg"] == approx(40, abs=1)
    assert plan.calls("beyond")[0]["kg"] == approx(200, abs=15)
    assert plan.reasons == {"field": "no_street_matched", "beyond": "no_street_matched"}


def test_households_add_to_their_own_side_of_the_nearest_street(desk):
    homes = desk.table("homes.csv", [
        stop("north", -80, 1020, kg=7), stop("south", -60, 985, kg=""), stop("s2", -90, 980, kg=1),
        stop("far", 900, 0)])
    plan = desk.write(streets={"ways": [402], "households": homes, "per_household": {"kg": 2},
                               "serve": "each_side"}).solve()
    kg_by_seq = {visit["seq"]: visit["kg"] for visit in plan.served}
    westwards = {kg_by_seq[leg["seq"]]: leg["shape"][0][0] > leg["shape"][-1][0]
                 for leg in plan.legs if leg["serving"]}
    assert westwards == {7: True, 3: False}
    assert plan.reasons == {"far": "too_far"}


@pytest.mark.parametrize("day, expected", [
    ("saturday", {100: 3, 103: 2}), ("sunday", {101: 3, 103: 1}), ("monday", {100: 2, 103: 1})])
def test_service_days_choose_the_streets_and_grow_their_amounts(desk, day, expected):
    groups = [{"ways": [100, 101, 103], "per_km": {"kg": 100}},
              {"ways": [100], "per_km": {"kg": 100}, "days": "even"},
              {"ways": [101], "per_km": {"kg": 100}, "days": "odd"}]
    plan = desk.write(streets=groups, calendar={"day": day, "days_off": ["friday"]}).solve()
    kg = Counter()
    for visit in plan.served:
        kg[visit["way_id"]] += visit["kg"]
    assert kg == approx({way: 100 * days for way, days in expected.items()}, abs=0.2)


def test_the_sweep_takes_the_least_expected_cost(desk):
    streets = {"ways": [100, 101, 102, 200, 201, 202], "per_km": {"kg": [300, 600, 1000]}}
    plan = desk.write(streets=streets, disposal_sites=[TIP],
                      uncertainty={"credibility": "auto"}).solve("--strict", iterations=600)
    levels = plan.summary["credibility"]
    assert [row["level"] for row in levels] == approx([step / 10 for step in range(11)])
    assert levels[-1]["added"] == 0 == levels[-1]["overflow"] and levels[0]["added"] > 0
    assert levels[0]["planned"] < levels[-1]["planned"]
    assert all(row["total"] == approx(row["planned"] + row["added"], abs=0.02) for row in levels)
    chosen, = (row for row in levels if row["chosen"])
    assert chosen["total"] == min(row["total"] for row in levels)
    assert chosen["planned"] == approx(plan.summary["cost"], abs=0.01)
    assert max(route["overflow"] for route in plan.routes) <= chosen["overflow"]


@pytest.mark.parametrize("credibility, planned", [(0, 80), (0.25, 90), (0.5, 100), (0.9, 180)])
def test_stops_are_planned_at_the_given_credibility(desk, credibility, planned):
    plan = desk.write([stop("a", 300, 5, kg_low=80, kg_high=200)],
                      uncertainty={"credibility": credibility}).solve()
    assert plan.routes[0]["kg"] == approx(planned)


def test_the_haul_is_measured_and_transfer_points_are_ranked(desk):
    places = desk.table("places.csv", [stop("halfway", 500, 600), stop("sea", 500, -900),
                                       stop("near", 200, 100)])
    plan = desk.write(streets={"ways": [100, 200], "per_km": {"kg": 2000}}, disposal_sites=[TIP],
                      vehicles=[truck(count=1)], transfer_candidates={"file": places}).solve()
    haul = sum(leg["dist_m"] for leg in plan.legs if "tip" in (leg["from_id"], leg["to_id"]))
    assert plan.summary["haul_share"] == approx(haul / plan.summary["dist_m"], abs=0.001)
    near, halfway, sea = plan.summary["transfer_candidates"]
    assert [near["id"], halfway["id"], sea["id"]] == ["near", "halfway", "sea"]
    assert near["saved_m"] > halfway["saved_m"] > 0 and "900 m" in sea["problem"]

    sites = [TIP, {"id": "near", "at": at(200, 100)}]
    built = desk.write(streets=desk.settings["streets"], disposal_sites=sites).solve()
    assert plan.summary["dist_m"] - built.summary["dist_m"] == approx(near["saved_m"], rel=0.05)
