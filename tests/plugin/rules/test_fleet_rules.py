"""Limits on a day, overtime, breaks, pickups, streams, and what a short fleet does."""
import pytest
from planning import at, length, scattered, seconds, stop, truck
from pytest import approx


def with_break(kind, **rule):
    return {**kind, "break": {"minutes": 30, **rule}}


def broken(desk, rows):
    plan = desk.run("evaluate", desk.folder / desk.table("mine.csv", rows), "--no-compare")
    return [rule["code"] for rule in plan.summary.get("violations", [])]


def listed(*ids, vehicle="truck-1"):
    return [{"vehicle": vehicle, "id": name} for name in ids]


def test_a_limit_on_the_days_load_sends_out_another_truck(desk):
    rows = [stop(name, x, 6, kg=600) for name, x in zip("abc", (300, 500, 700))]
    plan = desk.write(rows, vehicles=[truck(max_load={"kg": 1200})]).solve()
    assert sorted(len([v for v in day if v["kind"] == "stop"])
                  for day in plan.days().values()) == [1, 2]
    assert broken(desk, listed(*"abc")) == ["over_max_load"]


@pytest.mark.parametrize("price, vehicles", [(30, 1), (3000, 2)])
def test_overtime_is_worked_only_where_it_pays(desk, price, vehicles):
    kind = truck(shift=["06:00", "08:00"], cost_per_hour=20,
                 overtime={"minutes": 60, "cost_per_hour": price})
    rows = [stop("a", 300, 6, service_min=70), stop("b", 500, 6, service_min=70)]
    summary = desk.write(rows, vehicles=[kind]).run("solve").summary
    hours = summary["time_s"] / 3600
    over = hours - 2 if vehicles == 1 else 0
    assert summary["vehicles"] == vehicles and summary["overtime_s"] == approx(over * 3600, abs=1)
    money = 100 * vehicles + summary["dist_m"] / 1000 + 20 * (hours - over) + price * over
    assert summary["money"] == summary["cost"] == approx(money, abs=0.02)


def test_a_day_of_exactly_max_hours_is_allowed(desk):
    rows = [stop(f"b{i}", 50, 0, service_min=48) for i in range(10)]
    plan = desk.write(rows, vehicles=[truck(count=1, max_hours=8)]).solve()
    assert not plan.unserved and plan.summary["time_s"] == 8 * 3600


def test_a_break_is_taken_on_the_way_during_a_long_drive(desk):
    kind = with_break(truck(speed_kmh=1, shift=["09:30", "16:00"], flexible_start=False),
                      between=["10:00", "10:15"])
    plan = desk.write([stop("far", 950, 0, close="10:55")], vehicles=[kind]).solve()
    pause, = plan.calls("break")
    assert pause["arrive_s"] == approx(seconds("10:00"), abs=1)
    assert length([at(50, 0), pause["shape"]]) == approx(500, abs=1)
    assert plan.calls("far")[0]["arrive_s"] == approx(seconds("10:54"), abs=2)
    assert desk.run("evaluate", desk.out, "--no-compare", out="again").summary["broken"] == 0


@pytest.mark.parametrize("rule, first, last", [
    ({"between": ["10:00", "12:00"]}, None, None),
    ({"between": ["10:00", "12:00"], "after_hours": 6}, "10:00", "10:00"),
    ({"after_hours": 6}, "09:00", "10:00")])
def test_a_long_early_day_has_a_break_only_with_after_hours(desk, rule, first, last):
    kind = with_break(truck(count=1, shift=["04:00", "14:00"], flexible_start=False), **rule)
    plan = desk.write(scattered(8, kg=50, service_min=56), vehicles=[kind]).solve()
    starts = [pause["arrive_s"] + pause["wait_s"] for pause in plan.calls("break")]
    assert not plan.unserved and len(starts) == (first is not None)
    assert all(seconds(first) - 1 <= start <= seconds(last) + 1 for start in starts)


def test_setting_up_is_counted_once_for_each_spot(desk):
    rows = [stop("a", 300, 6), stop("b", 300, 6), stop("c", 303, 6), stop("d", 700, 6)]
    plain = desk.write(rows).solve().summary["time_s"]
    plan = desk.write(rows, stops={"setup_min": 5}).solve()
    assert plan.summary["time_s"] == approx(plain + 600, abs=2) and plan.summary["wait_s"] == 0
    assert sorted(visit["setup_s"] for visit in plan.served) == [0, 0, 300, 300]


def test_pickups_wait_until_there_is_room(desk):
    rows = [stop("near", 300, 6, kg=100, pickup_kg=900), stop("far", 900, 6, kg=900),
            stop("only", 700, 6, kg="", pickup_kg=100)]
    plan = desk.write(rows, job="delivery", vehicles=[truck(count=1, max_trips=1)]).run("solve")
    day = plan.days()["truck-1"]
    on_board = 1000
    for visit in day[1:-1]:
        on_board += visit["pickup_kg"] - visit["kg"]
        assert visit["on_kg"] == on_board <= 1000
    assert len(day) == 5 and broken(desk, listed("near", "far")) == ["over_capacity"]


def test_goods_leave_only_once_they_are_ready(desk):
    rows = [stop("bread", 300, 6, close="07:00"), stop("milk", 500, 6, ready="09:00"),
            stop("late", 700, 6, ready="10:00", close="10:00")]
    plan = desk.write(rows, job="delivery", vehicles=[truck(count=1)]).solve()
    day = plan.days()["truck-1"]
    assert [visit["id"] for visit in day] == ["yard", "bread", "yard", "milk", "yard"]
    assert day[2]["depart_s"] == approx(seconds("09:00"), abs=1)
    assert plan.reasons == {"late": "ready_too_late"}


def sorted_waste(name, x, **amounts):
    row = stop(name, x, 6, **amounts)
    del row["kg"]
    return row


def test_each_stream_goes_by_a_truck_and_to_a_site_that_take_it(desk):
    rows = [sorted_waste("g", 300, glass=100), sorted_waste("p", 320, paper=100),
            sorted_waste("both", 340, glass=50, paper=70)]
    sites = [{"id": "kiln", "at": at(500, 200), "takes": ["glass"]},
             {"id": "mill", "at": at(900, 800), "takes": ["paper"]}]
    fleet = [truck(id=name, capacity={name: 1000}) for name in ("glass", "paper")]
    plan = desk.write(rows, vehicles=fleet, disposal_sites=sites).run("solve")
    days = {name: {visit["id"] for visit in day} for name, day in plan.days().items()}
    assert days == {"glass-1": {"yard", "g", "both", "kiln"},
                    "paper-1": {"yard", "p", "both", "mill"}}
    assert {name: load["served"] for name, load in plan.summary["loads"].items()} == {
        "glass": 150, "paper": 170}
    assert broken(desk, listed("g", "mill", vehicle="glass-1")) == ["refused_load"]

    fleet[1]["count"] = 0
    plan = desk.write(rows, vehicles=fleet).run("solve")
    assert set(plan.reasons) == {"p", "both"} and "carries paper" in plan.unserved[0]["reason"]
    fleet[1]["count"] = 1
    plan = desk.write(rows[:2], vehicles=fleet, disposal_sites=sites[:1]).run("solve")
    assert plan.reasons == {"p": "no_site_takes_it"}


def test_goods_that_a_capacity_does_not_name_are_warned_of(desk):
    fleet = [truck(), truck(id="van", capacity={"kg": 500, "crates": 9})]
    plan = desk.write([stop("a", 300, 6, crates=3)], vehicles=fleet).solve()
    assert any("'crates'" in warning for warning in plan.summary["warnings"])


@pytest.mark.parametrize("choice, served", [(None, 10), ("amount", 10), ("stops", 12)])
def test_a_short_fleet_serves_the_greatest_amount_unless_asked_otherwise(desk, choice, served):
    rows = [{**row, "kg": 900 if i < 10 else 20, "service_min": 45 if i < 10 else 30}
            for i, row in enumerate(scattered(16))]
    kind = truck(count=1, capacity={"kg": 10000})
    plan = desk.write(rows, vehicles=[kind], objective={"when_short": choice}).solve()
    assert plan.summary["served"] == served
    assert (plan.summary["loads"]["kg"]["served"] == 9000) == (choice != "stops")
    more = plan.summary["shortfall"]
    assert more["more_vehicles"] == 1 and 2.5 * 3600 < more["more_s"] <= 3 * 3600
    assert "1 more vehicle" in plan.process.stderr


def test_a_load_is_split_when_only_a_smaller_truck_can_come(desk):
    fleet = [truck(id="small", shift=["06:00", "18:00"]),
             truck(id="big", capacity={"kg": 5000}, shift=["06:00", "09:00"])]
    rows = [stop("late", 300, 6, kg=1500, open="14:00", close="16:00"),
            stop("early", 500, 6, kg=1500)]
    plan = desk.write(rows, vehicles=fleet).solve()
    assert sorted(visit["kg"] for visit in plan.calls("late")) == approx([500, 1000])
    assert len(plan.calls("early")) == 1


def test_an_idle_kind_changes_nothing(desk):
    rows = scattered(25, open="06:00", close="12:00")
    before = desk.write(rows).solve()
    idle = truck(id="giant", count=0, capacity={"kg": 9000}, shift=["22:00", "06:00"], weight_t=60)
    after = desk.write(rows, vehicles=[idle, truck()]).solve()
    assert [route["shape"] for route in after.routes] == [route["shape"] for route in before.routes]
    idle["capacity"] = {"m3": 9}
    assert not desk.write(rows, vehicles=[idle, truck()]).solve().unserved


@pytest.mark.parametrize("kind, cells, code", [
    (with_break(truck(), between=["10:00", "10:15"]),
     {"service_min": 200, "open": "08:00", "close": "08:30"}, "break_does_not_fit"),
    (truck(count=1, max_trips=2), {"kg": 2500}, "too_many_loads"),
    (truck(count=1, max_stops=1), {"visits": 2}, "too_many_loads"),
    (truck(), {"visits": 2, "gap_min": 479}, "gap_does_not_fit"),
    (truck(max_hours=1), {"service_min": 60}, "shift_too_short"),
    (truck(max_load={"kg": 50}), {}, "too_large")])
def test_work_that_an_empty_fleet_cannot_do_names_its_obstacle(desk, kind, cells, code):
    plan = desk.write([stop("a", 900, 806, **cells)], vehicles=[kind],
                      stops={"split": code != "too_large"}).solve()
    assert plan.reasons == {"a": code} and "shortfall" not in plan.summary
