"""`rahyab solve` with stops: every fleet rule, read back from the exported layers."""
import signal
import subprocess

import pytest
from pytest import approx

from planning import Plan, at, audit, metres, read_csv, scattered, seconds, stop, truck

TIP = {"id": "tip", "at": at(1000, 900), "unload_minutes": 10}


def start_of(visit):
    return visit["arrive_s"] + visit["wait_s"]


def test_every_bin_is_emptied_once_within_its_window_by_one_truck(desk):
    rows = scattered(60, service_min=2)
    for row in rows[::5]:
        row.update(open="08:00", close="09:00")
    plan = desk.write(rows, disposal_sites=[TIP]).solve("--strict")

    assert {v["id"]: v["kg"] for v in plan.served} == {row["id"]: row["kg"] for row in rows}
    for row in rows:
        visit, = plan.calls(row["id"])
        assert visit["depart_s"] - start_of(visit) == approx(120, abs=1)
        if "open" in row:
            assert seconds("08:00") - 1 <= start_of(visit) <= seconds("09:00") + 1
    day, = plan.days().values()
    assert [call["id"] for call in day[-2:]] == ["tip", "yard"]
    assert len(plan.calls("tip")) == len(plan.routes) >= sum(row["kg"] for row in rows) / 1000
    assert "truck-1" in plan.process.stdout


def test_the_same_seed_gives_the_same_plan(desk):
    desk.write(scattered(30))
    assert desk.solve(out="first").visits == desk.solve(out="second").visits


def test_repeat_visits_keep_their_gap_or_their_own_windows(desk):
    plan = desk.write([stop("gap", 300, 205, visits=3, gap_min=90, kg=300),
                       stop("usual", 500, 605, visits=2),
                       stop("twice", 700, 805, visits=2, close="07:00", open2="12:00")]).solve()
    starts = [start_of(visit) for visit in plan.calls("gap")]
    assert min(starts[1] - starts[0], starts[2] - starts[1]) >= 90 * 60 - 1
    assert [visit["kg"] for visit in plan.calls("gap")] == [100] * 3
    first, second = map(start_of, plan.calls("usual"))
    assert second - first >= 3600 - 1
    first, second = map(start_of, plan.calls("twice"))
    assert first <= seconds("07:00") + 1 and second >= seconds("12:00") - 1


def test_a_gap_is_filled_with_other_work_and_not_waited_out(desk):
    rows = scattered(30, kg=10, service_min=3) + [stop("twice", 500, 605, visits=2)]
    assert desk.write(rows).solve("--strict").summary["wait_s"] < 300


def test_a_load_larger_than_a_truck_is_split_unless_that_is_forbidden(desk):
    rows = [stop("heap", 300, 205, kg=2300), stop("even", 700, 205, kg=3000), stop("bin", 500, 5)]
    plan = desk.write(rows).solve("--strict")
    assert sorted(visit["kg"] for visit in plan.calls("heap")) == [300, 1000, 1000]
    assert [visit["kg"] for visit in plan.calls("even")] == [1000] * 3
    plan = desk.write(rows, stops={"split": False}).solve()
    assert plan.reasons == {"heap": "too_large", "even": "too_large"}
    assert "2300 kg exceed the 1000 kg" in plan.unserved[0]["reason"]


@pytest.mark.parametrize("traffic, side, on_the_right", [
    ("right", "kerb", True), ("left", "kerb", False), ("right", "left", False),
    ("left", "right", True)])
def test_stops_lie_on_the_side_asked_for(desk, traffic, side, on_the_right):
    rows = [row for row in scattered(25, side=side) if abs(metres([0, row["lat"]])[1] - 400) > 10]
    plan = desk.write(rows, driving_side=traffic).solve("--strict")
    for leg in plan.legs:
        if leg["to_id"] != "yard":
            (x0, _), (x1, y1) = map(metres, leg["shape"][-2:])
            is_south = metres(plan.calls(leg["to_id"])[0]["shape"])[1] < y1
            assert (is_south == (x1 > x0)) == on_the_right


def test_the_far_kerb_of_a_one_way_street_is_served_with_a_warning(desk):
    plan = desk.write([stop("far", 300, 406, side="kerb")]).solve("--strict")
    assert "side asked for" in plan.process.stderr


def test_only_allowed_vehicles_that_fit_the_street_serve_a_stop(desk):
    fleet = [truck(id="big", weight_t=12), truck(id="van", profile="car", fixed_cost=500)]
    plan = desk.write([stop("alley", -140, 203), stop("named", 500, 5, vehicles="van"),
                       stop("heavy", 700, 5, vehicles="big")],
                      vehicles=fleet, max_snap_m=50).solve("--strict")
    assert {v["id"]: v["vehicle"] for v in plan.served} == {
        "alley": "van-1", "named": "van-1", "heavy": "big-1"}


def test_priorities_come_first_and_optional_stops_must_pay(desk):
    rows = [stop("near1", 150, 5, kg=500), stop("near2", 160, 5, kg=500),
            stop("urgent", 900, 1005, kg=900, priority=1)]
    plan = desk.write(rows, vehicles=[truck(count=1, max_trips=1)]).solve("--strict", status=3)
    assert plan.reasons == {"near1": "fleet_full", "near2": "fleet_full"}

    rows = [stop("must", 300, 5), stop("cheap", 250, 5, skip_cost=0.5),
            stop("dear", 900, 1005, skip_cost=0.5)]
    assert desk.write(rows).solve("--strict").reasons == {"dear": "not_worth_it"}


def test_each_unserved_stop_has_its_true_reason(desk):
    plan = desk.write([
        stop("fine", 300, 5), stop("sea", 500, -900), stop("early", 900, 1005, close="06:01"),
        stop("evening", 500, 5, open="20:00"), stop("slow", 500, 205, service_min=600),
        stop("spare", 500, 605, vehicles="none"),
        stop("gap", 700, 5, visits=2, gap_min=600),
    ], vehicles=[truck(), truck(id="none", count=0)]).solve()
    assert plan.reasons == {"sea": "too_far", "early": "window_missed", "slow": "shift_too_short",
                            "evening": "shift_too_short", "spare": "no_vehicle_allowed",
                            "gap": "gap_does_not_fit"}
    assert plan.unserved[0]["reason"].startswith("900 m from the nearest street")
    assert "unserved" in plan.process.stderr


def test_a_night_shift_has_its_break_and_windows_after_midnight(desk):
    night = truck(count=1, shift=["22:00", "04:00"],
                  **{"break": {"minutes": 30, "between": ["23:30", "00:30"]}})
    rows = scattered(20, service_min=8) + [stop("late", 500, 5, open="01:00", close="02:00")]
    plan = desk.write(rows, vehicles=[night]).solve("--strict")
    rest, = (visit for visit in plan.visits if visit["kind"] == "break")
    assert seconds("23:30") - 1 <= start_of(rest) <= seconds("24:30") + 1
    assert rest["depart_s"] - start_of(rest) == approx(1800, abs=1)
    assert seconds("25:00") - 1 <= start_of(plan.calls("late")[0]) <= seconds("26:00") + 1


def test_each_trip_takes_the_best_disposal_site_that_is_open(desk):
    rows = [stop("first", 900, 1005, kg=900, close="07:00"),
            stop("second", 920, 1005, kg=900, open="10:00")]
    sites = [{**TIP, "close": "08:00"}, {"id": "far", "at": at(1000, 100)}]
    day, = desk.write(rows, disposal_sites=sites).solve("--strict").days().values()
    assert [call["id"] for call in day] == ["yard", "first", "tip", "second", "far", "yard"]


@pytest.mark.parametrize("end, last", [(None, "yard"), ("north", "north"), ("anywhere", "stop")])
def test_deliveries_reload_and_end_where_they_should(desk, end, last):
    depots = [{"id": "yard", "at": at(50, 0), "reload_minutes": 15},
              {"id": "north", "at": at(900, 1000)}]
    plan = desk.write(scattered(15), job="delivery", depots=depots,
                      vehicles=[truck(depot="yard", end=end, cost_per_hour=20)]).solve("--strict")
    day, = plan.days().values()
    assert last in (day[-1]["id"], day[-1]["kind"])
    reloads = [call for call in day if call["action"] == "reload"]
    assert reloads and all(call["id"] == "yard" for call in reloads)
    assert all(call["depart_s"] - start_of(call) == approx(900, abs=1) for call in reloads)
    assert plan.served[-1]["on_kg"] == 0


def test_balance_evens_the_days_without_adding_a_truck_and_shows_its_price(desk):
    plan = desk.write(scattered(60, service_min=10), objective={"balance": 1}).solve("--strict")
    plain, summary = plan.compared("no_preferences"), plan.summary
    assert summary["vehicles"] == plain["vehicles"] == 2
    assert summary["longest_s"] - summary["shortest_s"] < 0.06 * summary["longest_s"]
    assert "Without balance" in plan.process.stdout
    # With one trip each, even days cost more driving than the breaking of ties may spend.
    plan = desk.write(scattered(60, kg=10, service_min=10), objective={"balance": 1}).solve()
    assert plan.summary["longest_s"] < 0.9 * plan.compared("no_preferences")["longest_s"]


def test_compactness_draws_each_vehicles_work_together(desk):
    plan = desk.write(scattered(80, service_min=14), objective={"compactness": 1}).solve("--strict")
    assert plan.summary["radius_m"] < plan.compared("no_preferences")["radius_m"]


def test_own_headings_defaults_and_several_files(desk):
    lon, lat = at(300, 5)
    desk.table("shops.csv", [{"code": "007", "e": lon, "n": lat, "load": 40, "servce_min": 3}])
    desk.table("homes.csv", [{"lon": lon, "lat": lat}])
    plan = desk.write(stops=[
        {"file": "shops.csv", "columns": {"id": "code", "lon": "e", "lat": "n", "kg": "load"}},
        {"file": "homes.csv", "demand": {"kg": 15}}]).solve("--strict")
    assert {visit["id"]: visit["kg"] for visit in plan.served} == {"007": 40, "homes-1": 15}
    assert "'servce_min' is not used" in plan.process.stderr


def test_vary_plans_once_for_each_value(desk):
    desk.write(scattered(20))
    done = desk.run("solve", "--vary", "vehicles.capacity.kg=500,5000",
                    "--vary", "vehicles.truck.fixed_cost=10,20")
    rows = read_csv(desk.out / "vary.csv")
    assert [row["vehicles.capacity.kg"] for row in rows] == ["500", "500", "5000", "5000"]
    assert int(rows[0]["trips"]) > int(rows[2]["trips"]) == 1
    assert float(rows[3]["cost"]) - float(rows[2]["cost"]) == approx(10, abs=0.5)
    last = Plan(desk.out / "vehicles.capacity.kg=5000,vehicles.truck.fixed_cost=20")
    assert last.summary["cost"] == approx(float(rows[3]["cost"]), abs=0.01)
    assert len(done.stdout.splitlines()) == 5


def test_ctrl_c_writes_the_best_plan_so_far(desk, rahyab):
    desk.write(scattered(40), objective={"balance": 1, "compare_least_time": True})
    with subprocess.Popen([rahyab.path, "solve", desk.file, "-o", desk.out, "--format", "geojson",
                           "--time-limit", "3000", "--threads", "1", "--progress", "lines"],
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "best so far" in line)
        process.send_signal(signal.SIGINT)
        assert "best plan so far" in process.stderr.read()
    assert process.returncode == 0
    plan = Plan(desk.out)
    audit(plan, desk.settings)
    assert plan.summary["served"] == 40 and plan.summary["run"]["interrupted"]
