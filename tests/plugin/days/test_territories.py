"""[territories], and the layer of them that every plan writes."""
from pathlib import Path
from typing import Any

import pytest

from planning import Desk, Plan, at, metres, scattered, stop, truck


@pytest.fixture
def desk(rahyab: Any, tmp_path: Path) -> Desk:
    return Desk(rahyab, tmp_path)


def stripe(west: float, east: float) -> list[list[list[float]]]:
    return [[at(west, -99), at(east, -99), at(east, 1099), at(west, 1099), at(west, -99)]]


def halves(desk: Desk, west: dict[str, Any], east: dict[str, Any], **keys: Any) -> dict[str, Any]:
    shapes = [(stripe(-99, 400), west), (stripe(400, 1099), east)]
    return {"file": desk.layer("areas.geojson", "Polygon", shapes), **keys}


def by_half(plan: Plan) -> tuple[set[str], set[str]]:
    west, east = ({visit["vehicle"] for visit in plan.served
                   if (metres(visit["shape"])[0] < 400) == is_west} for is_west in (True, False))
    return west, east


def test_a_firm_territory_holds_for_a_vehicle_and_for_a_kind(desk: Desk) -> None:
    areas = halves(desk, {"vehicle": "truck-3"}, {"vehicle": "van"})
    plan = desk.write(scattered(30, kg=10), territories=areas,
                      streets={"ways": [103], "per_km": {"kg": 10}},
                      vehicles=[truck(), truck(id="van", fixed_cost=500)]).solve()
    assert by_half(plan) == ({"truck-3"}, {"van-1"}) and not plan.unserved


@pytest.mark.parametrize("key, cell, vehicles", [(0.01, None, 1), (50, None, 2), (50, 0.01, 1)])
def test_a_price_is_paid_only_where_it_saves_more(desk: Desk, key: float, cell: float | None,
                                                  vehicles: int) -> None:
    areas = halves(desk, {"vehicle": "truck-1", "penalty": cell}, {"vehicle": "truck-2"},
                   penalty=key)
    plan = desk.write(scattered(30, kg=10), territories=areas).solve()
    assert plan.summary["vehicles"] == vehicles


@pytest.mark.parametrize("form, file", [("gpkg", {"file": "first/plan.gpkg"}),
                                        ("shp", {"file": "first/territories.shp"}),
                                        ("csv", {"file": "first/territories.csv"})])
def test_a_plans_own_layer_gives_each_stop_its_vehicle_again(desk: Desk, form: str,
                                                             file: dict[str, str]) -> None:
    rows = scattered(40) + [stop("heap", 700, 5, kg=2500)]
    fleet = [truck(count=12, max_trips=1)]
    desk.write(rows, vehicles=fleet)
    desk.rahyab("solve", desk.file, "-o", desk.folder / "first", "--format", f"geojson,{form}",
                "--iterations", 300)
    first = Plan(desk.folder / "first")
    assert any(";" in area["vehicle"] for area in first.layer("territories"))
    again = desk.write(rows, vehicles=fleet, territories=file).solve("--seed", 7)
    assert {(v["id"], v["vehicle"]) for v in again.served if v["id"] != "heap"} == {
        (v["id"], v["vehicle"]) for v in first.served if v["id"] != "heap"}
    assert not again.unserved


def test_replan_follows_an_edited_border_and_says_why(desk: Desk) -> None:
    rows = scattered(30, kg=10)
    first = desk.write(rows).solve(out="first")
    desk.write(rows, territories=halves(desk, {"vehicle": "truck-1"}, {"vehicle": "truck-2"}))
    today = desk.run("replan", first.folder, "--keep", "order")
    assert by_half(today) == ({"truck-1"}, {"truck-2"})
    assert all("may not serve" in row["reason"] for row in today.layer("changes"))


def test_names_of_the_users_own_need_a_kind(desk: Desk) -> None:
    desk.write(scattered(12, kg=10),
               territories=halves(desk, {"vehicle": "علی"}, {"vehicle": "truck-1"}))
    message = desk.refusal()
    assert "areas.geojson" in message and "علی" in message and "veh_type" in message
    halves(desk, {"vehicle": "علی", "veh_type": "truck"}, {"vehicle": "truck-1"})
    first = desk.run("solve")
    assert by_half(first) == ({"علی"}, {"truck-1"})
    assert desk.run("replan", first.folder, out="again").layer("changes") == []


def test_what_cannot_hold_is_served_by_others_with_a_warning(desk: Desk) -> None:
    rows = [stop("narrow", 300, 5, vehicles="van"), stop("orphan", 700, 5)]
    areas = halves(desk, {"vehicle": "truck-1"}, {"vehicle": "truck-2"})
    plan = desk.write(rows, territories=areas, vehicles=[truck(count=1), truck(id="van")]).solve()
    assert not plan.unserved
    assert "narrow" in plan.process.stderr and "'truck-2' is not in" in plan.process.stderr
