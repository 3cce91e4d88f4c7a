"""A week in one run: chosen and fixed days, amounts that build up, each day's rules, results."""
import json
from collections import defaultdict

import pytest
from pytest import approx

from planning import Desk, Plan, at, audit, read_csv, scattered, stop, truck

DAYS = ["saturday", "sunday", "monday", "tuesday", "wednesday", "thursday", "friday"]
WEEK = {"week": True, "days_off": ["friday"]}


@pytest.fixture
def desk(rahyab, tmp_path):
    return Desk(rahyab, tmp_path)


def day_of(week, day):
    """One day of the week's layers, as the audit of a single day wants it."""
    plan = Plan(week.folder)
    for name in ("routes", "legs", "visits", "unserved", "served"):
        setattr(plan, name, [row for row in getattr(week, name) if row["day"] == day])
    plan.summary = week.summary | next(row for row in week.summary["days"] if row["day"] == day)
    return plan


def solve(desk, *arguments, **options):
    week = desk.run("solve", *arguments, **options)
    for row in week.summary["days"]:
        audit(day_of(week, row["day"]), desk.settings)
    return week


def days_served(week):
    days = defaultdict(set)
    for visit in week.served:
        days[visit["id"]].add(DAYS.index(visit["day"]))
    return {name: sorted(own) for name, own in days.items()}


def gaps(days):
    return [(day - before) % 7 or 7 for before, day in zip(days[-1:] + days, days)]


def mixed_bins():
    return [row | {"kg": row["kg"] // 4, "per_week": 1 + number % 3}
            for number, row in enumerate(scattered(60))]


def test_each_bin_gets_evenly_spread_days_and_what_has_gathered(desk):
    rows = mixed_bins()
    week = solve(desk.write(rows, calendar=WEEK))
    days = days_served(week)
    for row in rows:
        own = days[row["id"]]
        assert len(own) == row["per_week"] and max(gaps(own)) - min(gaps(own)) <= 1
        amounts = {DAYS.index(visit["day"]): visit["kg"] for visit in week.calls(row["id"])}
        assert [amounts[day] for day in own] == approx([gap * row["kg"] for gap in gaps(own)])
    assert week.summary["loads"]["kg"]["served"] == approx(7 * sum(row["kg"] for row in rows))


def test_the_summary_adds_up_its_days_and_counts_the_fleet_once(desk):
    week = solve(desk.write(mixed_bins(), calendar=WEEK, stops={"service_min": 30}))
    summary, days = week.summary, week.summary["days"]
    assert [row["day"] for row in days] == DAYS[:6]
    for figure in ("dist_m", "time_s", "trips", "served", "money", "cost"):
        assert summary[figure] == approx(sum(row[figure] for row in days), abs=0.1)
    assert summary["vehicles"] == max(row["vehicles"] for row in days) == 2
    assert {route["vehicle"] for route in week.routes} == {"truck-1", "truck-2"}
    assert summary["week"]["vehicle_days"] == len(summary["fleet"])
    assert max(row["time_s"] for row in days) < 1.25 * min(row["time_s"] for row in days)
    assert [float(row["dist_m"]) for row in read_csv(week.folder / "days.csv")] == [
        row["dist_m"] for row in days]
    assert all(visit["t_start"].startswith(f"2000-01-0{DAYS.index(visit['day']) + 1}")
               for visit in week.visits)


def test_the_residents_table_holds_the_days_and_times_of_the_routes(desk):
    lost = stop("lost", 5000, 5000, per_week=2)
    week = solve(desk.write([*mixed_bins(), lost], calendar=WEEK))
    table = {row["id"]: row for row in read_csv(week.folder / "service_days.csv")}
    assert table.pop("lost")["days"] == "" and len(week.unserved) == 2
    assert {name: [DAYS.index(day) for day in row["days"].split()]
            for name, row in table.items()} == days_served(week)
    assert all(row["street"].startswith("خیابان") for row in table.values())
    assert all(table[visit["id"]][visit["day"]] <= visit["depart"] for visit in week.served)


def test_a_rows_own_days_hold_and_per_week_chooses_among_them(desk):
    rows = [stop("usual", 100, -6), stop("fixed", 300, -6, days="sun mon"),
            stop("among", 500, -6, days="sat sun wed", per_week=2)]
    days = days_served(solve(desk.write(rows, calendar=WEEK, stops={"per_week": 1})))
    assert len(days["usual"]) == 1 and days["fixed"] == [1, 2]
    assert days["among"] in ([0, 4], [1, 4])


def test_a_day_without_work_has_its_row_and_no_folder(desk):
    week = solve(desk.write(scattered(5), calendar=WEEK, stops={"days": "even"}))
    assert [row["served"] for row in week.summary["days"]] == [5, 0, 5, 0, 5, 0]
    assert {file.parent.name for file in week.folder.glob("*/report.html")} == set(DAYS[0:5:2])


def test_a_bin_that_outgrows_the_truck_is_emptied_in_loads(desk):
    week = solve(desk.write([stop("big", 300, -6, kg=400, per_week=2)], calendar=WEEK))
    assert not week.unserved and sum(visit["kg"] for visit in week.served) == approx(2800)


def test_streets_get_whole_days_and_a_market_day_is_avoided(desk):
    market = desk.table("market.csv", [{"way_id": 103, "closed": "yes", "hours": "Sa,Mo"},
                                       {"way_id": 402, "closed": "yes", "hours": "Tu"}])
    streets = {"ways": [100, 101, 103, 200], "per_km": {"kg": 200}, "per_week": 2,
               "serve": "each_side"}
    week = solve(desk.write(calendar=WEEK, streets=[streets], overrides=market))
    days = days_served(week)
    assert not week.unserved and len(days) == 20
    assert all(sorted(gaps(own)) == [3, 4] for own in days.values())
    assert all(len(week.calls(name)) == 4 for name in days)
    assert not {0, 2} & {day for name in days if name.startswith("w103") for day in days[name]}
    assert len(week.layer("service_streets")) == 20


def test_each_day_drives_under_its_own_rules(desk):
    market = desk.table("market.csv", [{"way_id": way, "closed": "yes", "hours": "Mo"}
                                       for way in (201, 202, 203, 204, 205)])
    week = solve(desk.write([stop("far", 900, 994)], calendar=WEEK, overrides=market,
                            depots=[{"id": "yard", "at": at(900, 0)}]))
    metres = {row["day"]: row["dist_m"] for row in week.summary["days"]}
    assert metres.pop("monday") > 2 * max(metres.values())


def test_daily_bins_keep_their_crew(desk):
    week = solve(desk.write(scattered(45, kg=20), calendar=WEEK, stops={"service_min": 25}))
    crews = defaultdict(set)
    for visit in week.served:
        crews[visit["id"]].add(visit["vehicle"])
    kept = sum(len(own) == 1 for own in crews.values()) / len(crews)
    assert week.summary["vehicles"] == 3 and kept >= 0.9
    assert week.summary["week"]["same_crew"] == approx(kept, abs=1e-3)


def test_a_week_with_every_option_is_written_in_every_format(desk):
    rows = [row | {"day": "own"} for row in mixed_bins()[:20]]
    desk.write(rows, calendar=WEEK, stops={"carry": ["day"]}, objective={"balance": 1},
               uncertainty={"spread": [0.8, 1.2], "credibility": 0.9, "replays": 20})
    week = solve(desk, "--format", "gpkg,shp,csv,kml,gpx")
    assert {visit["own_day"] for visit in week.served} == {"own"}
    assert {row["day"] for row in read_csv(week.folder / "credibility.csv")} == set(DAYS[:6])
    assert (week.folder / "plan.gpkg").exists() and list(week.folder.glob("monday/gpx/*.gpx"))


def test_weeks_can_be_varied_and_checked(desk, rahyab):
    desk.write(scattered(12, kg=20), calendar=WEEK, stops={"per_week": 1})
    desk.run("solve", "--vary", "stops.per_week=1,3")
    assert [row["served"] for row in read_csv(desk.out / "vary.csv")] == ["12", "36"]
    rahyab("check", desk.file)


def test_evaluating_a_week_gives_its_own_figures_again(desk):
    week = solve(desk.write(mixed_bins(), calendar=WEEK))
    again = desk.run("evaluate", week.folder, "--strict", out="again")
    assert days_served(again) == days_served(week)
    for own, other in zip(week.summary["days"], again.summary["days"]):
        assert other["dist_m"] == approx(own["dist_m"]) and other["loads"] == own["loads"]
    assert again.process.stderr.count("visits.geojson:") == 1
    assert f"{len(week.visits)} rows" in again.process.stderr
    optimised = json.loads((again.folder / "optimised" / "summary.json").read_text("utf-8"))
    assert again.compared("optimised")["dist_m"] == optimised["dist_m"]


def replan(desk, week, *arguments):
    again = desk.run("replan", week.folder, *arguments, out="again")
    for row in again.summary["days"]:
        audit(day_of(again, row["day"]), desk.settings)
    return again


def calls_of(week, vehicle=None):
    return [(visit["day"], visit["vehicle"], visit["id"]) for visit in week.served
            if vehicle in (None, visit["vehicle"])]


def colours_of(week):
    return {(route["vehicle"], route["colour"]) for route in week.routes}


def test_replanning_an_unchanged_week_changes_nothing(desk):
    week = solve(desk.write(mixed_bins(), calendar=WEEK, stops={"service_min": 30}))
    again = replan(desk, week, "--keep", "order", "--strict")
    assert calls_of(again) == calls_of(week) and colours_of(again) == colours_of(week)
    assert again.summary["dist_m"] == approx(week.summary["dist_m"])
    assert again.summary["vehicles"] == week.summary["vehicles"] and not again.layer("changes")


def test_a_replanned_week_keeps_old_days_and_gives_days_to_new_work(desk):
    *old, new = mixed_bins()
    week = solve(desk.write(old, calendar=WEEK, stops={"service_min": 25}))
    gone, oftener, *same = old
    desk.write([*same, oftener | {"per_week": 3}, new], calendar=WEEK, stops={"service_min": 25})
    again = replan(desk, week, "--keep", "vehicle")
    before, after = days_served(week), days_served(again)
    assert all(after[row["id"]] == before[row["id"]] for row in same) and gone["id"] not in after
    assert sorted(gaps(after[new["id"]])) == sorted(gaps(after[oftener["id"]])) == [2, 2, 3]
    assert {call for call in calls_of(week) if call[2] not in (gone["id"], oftener["id"])} <= set(
        calls_of(again))
    changes = {(row["day"], row["id"], row["change"]) for row in again.layer("changes")}
    served = [{(day, name) for day, _, name in calls_of(one)} for one in (week, again)]
    assert changes == ({(*call, "removed") for call in served[0] - served[1]}
                       | {(*call, "added") for call in served[1] - served[0]})
    counts = again.summary["changes"]
    assert counts["added"] + counts["removed"] == len(changes) and counts["moved"] == 0


def test_a_vehicle_is_locked_for_the_week_also_on_its_days_off(desk):
    rows = [row | {"days": "sat" if number < 25 else "sun"}
            for number, row in enumerate(scattered(50, kg=10))]
    settings = {"calendar": WEEK, "stops": {"service_min": 30}}
    week = solve(desk.write(rows[:30], **settings))
    resting, = {name for _, name, _ in calls_of(week)} - {
        name for day, name, _ in calls_of(week) if day == "sunday"}
    again = replan(desk.write(rows, **settings), week, "--lock", resting, "--strict")
    assert calls_of(again, resting) == calls_of(week, resting)
    refused = desk.run("replan", week.folder, "--lock", "van", out="no", status=2)
    assert "only these" in refused.stderr


def test_a_day_that_loses_all_its_work_lists_that(desk):
    rows = [stop("stays", 100, -6, days="sat"), stop("goes", 300, -6, days="mon")]
    week = solve(desk.write(rows, calendar=WEEK))
    again = replan(desk.write(rows[:1], calendar=WEEK), week)
    assert [(row["day"], row["id"]) for row in again.layer("changes")] == [("monday", "goes")]
    desk.write([stop("other", 100, -6)], calendar=WEEK)
    assert "none of" in desk.run("replan", week.folder, out="no", status=2).stderr


def test_a_hand_made_week_is_held_to_its_visits(desk):
    desk.write([stop(name, 100 + 200 * number, -6, per_week=2)
                for number, name in enumerate(["good", "close", "often", "seldom"])], calendar=WEEK)
    listed = {"good": "sat tue", "close": "شنبه یکشنبه", "often": "sat mon wed", "seldom": "sun"}
    plan = desk.table("ours.csv", [{"day": day, "vehicle": "truck-1", "id": name}
                                   for name, days in listed.items() for day in days.split()])
    week = desk.run("evaluate", desk.folder / plan, "--strict", status=3)
    assert {(row["id"], row["code"]) for row in week.summary["violations"]} == {
        ("close", "uneven_days"), ("often", "too_many_days")}
    assert sorted(visit["kg"] for visit in week.calls("close")) == approx([100, 600])
    assert [row["id"] for row in week.unserved] == ["seldom"]


def test_one_day_of_a_week_can_be_scored_alone(desk):
    week = solve(desk.write(scattered(9), calendar=WEEK, stops={"days": "even"}))
    desk.write(scattered(9), calendar={"day": "monday"}, stops={"days": "even"})
    monday = desk.run("evaluate", week.folder, "--strict", out="monday")
    assert monday.summary["dist_m"] == approx(week.summary["days"][2]["dist_m"])
    desk.write(scattered(9))
    assert "several days" in desk.run("evaluate", week.folder, out="none", status=2).stderr


@pytest.mark.parametrize("row, words", [({}, "no column 'day'"), ({"day": "fri"}, "day off"),
                                        ({"day": "soon"}, "no weekday")])
def test_a_plan_must_name_working_days(desk, row, words):
    desk.write(scattered(1), calendar=WEEK)
    plan = desk.table("ours.csv", [{"vehicle": "truck-1", "id": "b0", **row}])
    assert words in desk.run("evaluate", desk.folder / plan, status=2).stderr


@pytest.mark.parametrize("changes, arguments, words", [
    ({"calendar": WEEK | {"day": "monday"}}, [], "beside week = true"),
    ({"calendar": WEEK | {"date": "2026-12-20"}}, [], "beside week = true"),
    ({"calendar": WEEK | {"days_off": DAYS}}, [], "every day is a day off"),
    ({"calendar": {"day": "monday"}, "stops": {"per_week": 2}}, [], "needs week = true"),
    ({"stops": {"per_week": 7}}, [], "leave only 6 days"),
    ({"stops": {"days": "friday"}}, [], "only days off"),
    ({"objective": {"compare_least_time": True}}, [], "compare_least_time"),
    ({"uncertainty": {"credibility": "auto", "spread": [0.8, 1.2]}}, [], "auto"),
    ({"transfer_candidates": {"file": "bins.csv"}}, [], "transfer_candidates"),
    ({}, ["--method", "tabu"], "--method"),
    ({}, ["--start", __file__], "--start")])
def test_what_a_week_cannot_do_is_refused_by_name(desk, changes, arguments, words):
    desk.write(scattered(3), **{"calendar": WEEK, "vehicles": [truck()], **changes})
    assert words in desk.refusal(*arguments)
