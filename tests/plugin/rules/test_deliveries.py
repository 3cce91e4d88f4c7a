"""Deliveries: traffic, fuel objectives, the fuel log and items on a floor."""
import itertools
import random

import pytest
from pytest import approx

from planning import Plan, read_csv, scattered, seconds, stop, truck

FLOOR = {"width_cm": 200, "length_cm": 400}


def speeds(plan):
    return [leg["dist_m"] / leg["time_s"] * 3.6 for leg in plan.legs if leg["dist_m"] > 50]


def test_traffic_slows_a_fixed_start_and_a_flexible_one_misses_it(desk):
    traffic = desk.table("traffic.csv", [{"from": "06:00", "to": "09:00", "max_kmh": 5}])
    settings = {"job": "delivery", "traffic": traffic, "objective": {"minimize": "time"}}
    stuck = desk.write(scattered(6), vehicles=[truck(flexible_start=False)], **settings).solve()
    assert max(speeds(stuck)) <= 5.05
    free = desk.write(scattered(6), **settings).solve()
    assert free.visits[0]["depart_s"] >= seconds("09:00")
    assert free.summary["time_s"] < stuck.summary["time_s"] / 2


def test_a_fixed_speed_gives_the_time(desk):
    plan = desk.write(scattered(8), vehicles=[truck(speed_kmh=15)]).solve()
    assert plan.summary["drive_s"] == approx(plan.summary["dist_m"] / 15 * 3.6, abs=1)


def test_the_cost_is_the_weighted_sum(desk):
    weights = {"money": 0.5, "km": 2, "hours": 30, "driving_hours": 10, "litres": 3, "co2_kg": 4}
    desk.write(scattered(12, service_min=3), job="delivery", objective={"weights": weights},
               vehicles=[truck(cost_per_litre=1.5, cost_per_hour=8)])
    summary = desk.solve().summary
    figures = [summary["money"], summary["dist_m"] / 1000, summary["time_s"] / 3600,
               summary["drive_s"] / 3600, summary["litres"], summary["co2_kg"]]
    expected = sum(weight * figure for weight, figure in zip(weights.values(), figures))
    assert summary["cost"] == approx(expected, rel=1e-3)


def test_meet_litres_follow_the_published_curve(desk):
    plan = desk.write([stop("a", 900, 1005, kg=0)], job="delivery", fuel={"model": "meet"},
                      vehicles=[truck(speed_kmh=20)]).solve()
    hot_grams_per_km, cold_start = 548.10, 200
    grams = hot_grams_per_km * plan.summary["dist_m"] / 1000 + cold_start
    assert plan.summary["litres"] == approx(grams / 2320, rel=0.005)


def test_the_fuel_plan_drops_the_heavy_order_first_and_shows_its_saving(desk):
    rows = [stop("light", 0, 900, kg=10), stop("heavy", 900, 0, kg=9000),
            stop("corner", 900, 1000, kg=10)]
    plan = desk.write(rows, job="delivery", vehicles=[truck(capacity={"kg": 10000})],
                      objective={"minimize": "fuel", "compare_least_time": True}).solve()
    assert plan.served[0]["id"] == "heavy"
    fastest = plan.compared("least_time")
    assert plan.summary["cost"] == approx(plan.summary["litres"], abs=0.01)
    assert plan.summary["litres"] <= fastest["litres"] == approx(fastest["cost"], abs=0.01)
    assert plan.summary["time_s"] >= fastest["time_s"]


def test_a_fuel_log_corrects_every_litre(desk):
    modelled = [33.6, 8.6, 19.8, 34.9, 26.7, 9.5, 20.7, 25.4, 19.4]
    logged = [22, 11, 13, 16, 15, 9, 15, 16, 15]
    log = desk.table("log.csv", [{"model_l": m, "logged_l": g} for m, g in zip(modelled, logged)])
    raw = desk.write(scattered(5)).solve().summary
    plan = desk.write(scattered(5), fuel={"log": log}).solve()
    assert plan.summary["fuel_calibration"] == approx(
        {"slope": 0.337, "intercept": 7.221, "r_squared": 0.734, "routes": 9}, abs=0.002)
    assert plan.summary["litres"] == approx(0.337 * raw["litres"] + 7.221 * raw["trips"], abs=0.02)
    assert sum(leg["litres"] for leg in plan.legs) == approx(plan.summary["litres"], abs=0.05)


@pytest.mark.parametrize("in_order", [False, True])
def test_items_stand_on_the_floor_without_overlap(desk, in_order):
    dice = random.Random(5)
    rows = scattered(14, kg=10)
    items = [{"stop": row["id"], "name": "fridge", "width_cm": dice.randint(50, 120),
              "length_cm": dice.randint(50, 150), "count": dice.randint(1, 2)} for row in rows]
    odd = [{"stop": "wide", "width_cm": 250, "length_cm": 100},
           {"stop": "turned", "width_cm": 250, "length_cm": 100, "rotate": "yes"}]
    plan = desk.write(rows + [stop("wide", 300, 5), stop("turned", 500, 5)],
                      items={"file": desk.table("items.csv", items + odd),
                             "unload_in_order": in_order},
                      vehicles=[truck(floor=FLOOR)]).solve(iterations=300)
    assert plan.reasons == {"wide": "does_not_fit_floor"}
    assert "250 x 100 cm" in plan.unserved[0]["reason"]

    placed = [{key: int(value) if value.isdigit() else value for key, value in row.items()}
              for row in read_csv(desk.out / "loading.csv")]
    assert len(placed) == sum(item["count"] for item in items) + 1
    for item in placed:
        assert item["x_cm"] + item["width_cm"] <= 200 and item["y_cm"] + item["length_cm"] <= 400
    for a, b in itertools.permutations(placed, 2):
        same_lane = a["x_cm"] < b["x_cm"] + b["width_cm"] and b["x_cm"] < a["x_cm"] + a["width_cm"]
        if (a["vehicle"], a["trip"]) == (b["vehicle"], b["trip"]) and same_lane:
            a_is_nearer_the_door = a["y_cm"] >= b["y_cm"] + b["length_cm"]
            assert a_is_nearer_the_door or b["y_cm"] >= a["y_cm"] + a["length_cm"]
            assert a_is_nearer_the_door or not in_order or a["seq"] >= b["seq"]


def test_items_of_unknown_stops_are_refused(desk):
    items = desk.table("items.csv", [{"stop": "z", "width_cm": 50, "length_cm": 50},
                                     {"stop": "a", "width_cm": 0, "length_cm": 50}])
    message = desk.write([stop("a", 300, 5)], items={"file": items},
                         vehicles=[truck(floor=FLOOR)]).refusal()
    assert "'z'" in message and "width_cm is 0" in message


def test_return_times_use_every_truck_from_the_start_of_the_shift(desk):
    desk.write(scattered(12), job="delivery", objective={"minimize": "return_times"}).solve()
    plan = Plan(desk.out)
    days = plan.days().values()
    assert [day[0]["depart_s"] for day in days] == [seconds("06:00")] * 3
    returns = sum(day[-1]["arrive_s"] - seconds("06:00") for day in days)
    assert plan.summary["cost"] == approx(returns / 3600, abs=0.01)
