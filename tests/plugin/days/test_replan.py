"""`rahyab replan`: what is kept, what changes, and what is said about it."""
import json
import random
from pathlib import Path
from typing import Any

import pytest
from pytest import approx

from planning import Desk, Plan, at, audit, scattered, stop, truck

TIP = {"id": "tip", "at": at(1000, 900), "unload_minutes": 10}
Row = dict[str, Any]


@pytest.fixture
def desk(rahyab: Any, tmp_path: Path) -> Desk:
    return Desk(rahyab, tmp_path)


def write(desk: Desk, rows: list[Row], count: int = 4, **changes: Any) -> Desk:
    """Three trucks are needed for forty stops."""
    rules = {"disposal_sites": [TIP], "stops": {"service_min": 20},
             "vehicles": [truck(count=count, **{"break": {"minutes": 30,
                                                          "between": ["09:00", "11:00"]}})]}
    return desk.write(rows, **{**rules, **changes})


def replan(desk: Desk, earlier: Plan | Path, *options: object, out: str = "today") -> Plan:
    plan = desk.run("replan", earlier.folder if isinstance(earlier, Plan) else earlier, *options,
                    out=out, iterations=600)
    assert plan.summary["broken"] == 0
    return plan


def work(plan: Plan) -> dict[str, list[str]]:
    return {vehicle: [call["id"] for call in calls if call["kind"] in ("stop", "street")]
            for vehicle, calls in plan.days().items()}


def crews(plan: Plan) -> dict[str, str]:
    return {visit["id"]: visit["vehicle"] for visit in plan.served}


def colours(plan: Plan) -> dict[str, str]:
    found = {route["vehicle"]: route["colour"] for route in plan.routes}
    assert found == {row["vehicle"]: row["colour"] for row in plan.summary["fleet"]}
    return found


def changes(plan: Plan, kind: str) -> dict[str, Row]:
    rows = [row for row in plan.layer("changes") if row["change"] == kind]
    assert len(rows) == plan.summary["changes"][kind]
    return {row["id"]: row for row in rows}


def edited(desk: Desk, plan: Plan, edits: dict[str, Row]) -> Path:
    layer = json.loads((plan.folder / "visits.geojson").read_text(encoding="utf-8"))
    for feature in layer["features"]:
        feature["properties"].update(edits.get(feature["properties"]["id"], {}))
    (desk.folder / "edited.geojson").write_text(json.dumps(layer))
    return desk.folder / "edited.geojson"


@pytest.mark.parametrize("seed", range(4))
def test_an_unchanged_scenario_kept_in_order_changes_nothing(desk: Desk, seed: int) -> None:
    rows = scattered(36 + seed) + [stop("twice", 500, 205, visits=2), stop("heap", 700, 5, kg=1500),
                                   stop("shop", 300, 405, open="10:00", close="11:00")]
    first = write(desk, rows, streets={"ways": [103], "per_km": {"kg": 300}}).solve("--seed", seed)
    again = replan(desk, first, "--keep", "order")
    assert again.layer("changes") == []
    assert [(v["vehicle"], v["id"], v["visit"]) for v in again.visits] == [
        (v["vehicle"], v["id"], v["visit"]) for v in first.visits]
    assert [v["arrive_s"] for v in again.visits] == approx([v["arrive_s"] for v in first.visits],
                                                           abs=1)
    assert [route["shape"] for route in again.routes] == [route["shape"] for route in first.routes]


@pytest.mark.parametrize("keep", ["order", "vehicle", "most"])
@pytest.mark.parametrize("seed", range(2))
def test_each_keep_and_a_lock_hold_when_work_comes_and_goes(desk: Desk, keep: str,
                                                            seed: int) -> None:
    rows = scattered(48 + seed)
    first = write(desk, rows[:40]).solve()
    locked = f"truck-{seed + 1}"
    gone = random.Random(seed).sample([b for b, crew in crews(first).items() if crew != locked], 4)
    write(desk, [row for row in rows if row["id"] not in gone])
    today = replan(desk, first, "--keep", keep, "--lock", locked)
    audit(today, desk.settings)

    assert set(changes(today, "added")) == {row["id"] for row in rows[40:]}
    assert set(changes(today, "removed")) == set(gone)
    assert all(row["shape"] for row in today.layer("changes"))
    moved = {b: (crew, crews(today)[b]) for b, crew in crews(first).items()
             if b not in gone and crews(today)[b] != crew}
    assert moved == {b: (row["from_veh"], row["to_veh"])
                     for b, row in changes(today, "moved").items()}
    assert keep == "most" or not moved
    assert [v["id"] for v in today.days()[locked]] == [v["id"] for v in first.days()[locked]]
    for vehicle, before in work(first).items():
        if keep == "order":
            assert [b for b in work(today)[vehicle] if b in before] == [
                b for b in before if b not in gone]
    assert today.summary["changes"]["keep_cost"] == approx(
        today.summary["cost"] - today.compared("free")["cost"], abs=0.02)


def test_ten_new_bins_among_300_move_at_most_five(desk: Desk) -> None:
    rows = scattered(310, kg=40)
    first = write(desk, rows[:300], stops={"service_min": 4}).solve(iterations=8000)
    write(desk, rows, stops={"service_min": 4})
    today = replan(desk, first)
    assert len(crews(today)) == 310 and len(work(first)) >= 3
    assert sum(crews(today)[b] != crew for b, crew in crews(first).items()) <= 5


def test_a_missing_vehicles_work_is_shared_out_and_names_and_colours_stay(desk: Desk) -> None:
    def fleet(*names: str) -> Row:
        return {"file": desk.table("fleet.csv", [
            {"id": name, "kg": 1000, "max_stops": 15, "shift": "06:00-14:00"} for name in names])}

    rows = scattered(40)
    write(desk, rows, vehicles=None, fleet=fleet("Ali", "Reza", "Sara"))
    first = desk.run("solve")
    write(desk, rows, vehicles=None, fleet=fleet("Omid", "Reza", "Sara"))
    today = replan(desk, first, "--keep", "order")
    assert set(changes(today, "moved")) == set(work(first)["Ali"])
    assert all("Ali" in row["reason"] for row in today.layer("changes"))
    assert set(work(today)) == {"Omid", "Reza", "Sara"} and not today.unserved
    assert all(colours(today)[name] == colours(first)[name] for name in ("Reza", "Sara"))
    assert colours(today)["Omid"] not in colours(first).values()
    assert colours(replan(desk, today, out="tomorrow")) == colours(today)
    assert "Ali" in desk.run("replan", first.folder, "--lock", "Ali", out="no", status=2).stderr


def test_a_smaller_count_drops_the_last_vehicle(desk: Desk) -> None:
    rows = scattered(20)
    first = write(desk, rows, vehicles=[truck(max_stops=7)]).solve()
    write(desk, rows, vehicles=[truck(count=2)])
    today = replan(desk, first, "--keep", "vehicle")
    assert set(changes(today, "moved")) == set(work(first)["truck-3"]) and not today.unserved


@pytest.mark.parametrize("options", [("--keep", "order"), ("--lock", "truck-1")])
def test_where_keeping_breaks_a_rule_the_least_changes(desk: Desk, options: tuple[str]) -> None:
    rows = scattered(40)
    first = write(desk, rows).solve()
    late = work(first)["truck-1"][-1]
    write(desk, [{**row, "close": "06:15"} if row["id"] == late else row for row in rows])
    today = replan(desk, first, *options)
    assert "late" in changes(today, "moved")[late]["reason"]
    assert [b for b in work(today)["truck-1"] if b != late] == work(first)["truck-1"][:-1]
    assert "could not keep 1 visit" in today.process.stderr and not today.unserved


def test_closed_streets_are_driven_round(desk: Desk) -> None:
    rows = [stop("a", 300, 5), stop("b", 900, 5), stop("shut in", -100, 1003)]
    first = desk.write(rows, max_snap_m=30).solve()
    closures = desk.table("closed.csv", [{"way_id": way, "closed": "yes"} for way in (402, 203)])
    desk.write(rows, max_snap_m=30, overrides=closures)
    today = replan(desk, first, "--keep", "order")
    assert list(changes(today, "removed")) == ["shut in"] == list(today.reasons)
    assert work(today)["truck-1"] == [b for b in work(first)["truck-1"] if b != "shut in"]


def test_streets_come_and_go_like_stops(desk: Desk) -> None:
    def streets(*ways: int) -> Desk:
        return desk.write(streets={"ways": list(ways), "per_km": {"kg": 300}}, disposal_sites=[TIP])

    first = streets(101, 103).solve()
    streets(103, 104)
    today = replan(desk, first, "--keep", "order")
    assert {name[:4] for name in changes(today, "removed")} == {"w101"}
    assert {name[:4] for name in changes(today, "added")} == {"w104"}
    assert [w for w in work(today)["truck-1"] if w.startswith("w103")] == [
        w for w in work(first)["truck-1"] if w.startswith("w103")]


@pytest.mark.parametrize("command", [("replan",), ("evaluate", "--no-compare")])
def test_a_row_without_seq_goes_to_its_best_place(desk: Desk, command: tuple[str, ...]) -> None:
    desk.write([stop(name, 130 + 130 * i, -6) for i, name in enumerate("abcdef")],
               vehicles=[truck(end="anywhere")])
    listed = [("Ali", 1, "a"), ("Ali", "", "d"), ("Ali", 2, "c"), ("Ali", 3, "e"), ("Ali", "", "b"),
              ("Reza", "", "f")]
    desk.table("hand.csv", [dict(zip(("vehicle", "seq", "id"), row)) for row in listed])
    plan = desk.run(command[0], desk.folder / "hand.csv", *command[1:])
    assert work(plan)["Reza"][-1] == "f"
    assert [b for crew in ("Ali", "Reza") for b in work(plan)[crew]] == list("abcdef")


def test_a_stop_moved_by_hand_stays_on_its_new_vehicle(desk: Desk) -> None:
    first = write(desk, scattered(30), vehicles=[truck(max_stops=17)]).solve()
    fewer, more = sorted(work(first), key=lambda vehicle: len(work(first)[vehicle]))
    bin_, free = work(first)[more][:2]
    today = replan(desk, edited(desk, first, {bin_: {"vehicle": fewer, "seq": None},
                                              free: {"vehicle": None}}))
    assert crews(today)[bin_] == fewer and list(changes(today, "added")) == [free]


@pytest.mark.parametrize("depart, leaves", [("09:00", "09:00:00"), ("05:00", "06:00:00")])
def test_a_given_departure_holds_without_a_flexible_start(desk: Desk, depart: str,
                                                          leaves: str) -> None:
    desk.write([stop("a", 300, 5)], vehicles=[truck(flexible_start=False)])
    desk.table("hand.csv", [{"vehicle": "truck-1", "id": "yard", "depart": depart},
                            {"vehicle": "truck-1", "id": "a"}])
    plan = desk.run("evaluate", desk.folder / "hand.csv", "--no-compare")
    assert plan.visits[0]["depart"] == leaves
    assert ("before its shift opens" in plan.process.stderr) == (depart == "05:00")


def test_a_kind_with_a_count_of_0_is_scored_but_not_kept(desk: Desk) -> None:
    desk.write([stop("a", 300, 5)], vehicles=[truck(), truck(id="van", count=0)])
    hand = desk.folder / desk.table("hand.csv", [{"vehicle": "van-1", "id": "a"}])
    scored = desk.run("evaluate", hand, "--no-compare")
    assert [row["code"] for row in scored.summary["violations"]] == ["too_many_vehicles"]
    assert crews(replan(desk, hand)) == {"a": "truck-1"}


def test_bad_requests_are_refused_and_the_earlier_plan_is_never_replaced(desk: Desk) -> None:
    first = desk.write(scattered(5)).solve()
    before = (first.folder / "visits.geojson").read_bytes()
    for options, words in [(("--lock", "truck-7"), "truck-1"), (("--keep", "all"), "order"),
                           (("--method", "tabu"), "--method")]:
        assert words in desk.run("replan", first.folder, *options, out="no", status=2).stderr
    desk.run("replan", first.folder, status=2)
    assert (first.folder / "visits.geojson").read_bytes() == before
    desk.write([stop("other", 300, 5)])
    assert "none of" in desk.run("replan", first.folder, out="no", status=2).stderr
