"""`rahyab evaluate` and `solve --start`: plans that the user brings."""
import json

from pytest import approx

from planning import Plan, at, scattered, stop, truck

TIP = {"id": "tip", "at": at(1000, 900), "unload_minutes": 10}


def listed(desk, **orders):
    rows = [{"vehicle": vehicle, "order": place, "stop": name}
            for vehicle, names in orders.items() for place, name in enumerate(names, start=1)]
    return desk.folder / desk.table("today.csv", rows[::-1])


def ids(plan, vehicle):
    return [call["id"] for call in plan.days()[vehicle]]


def test_our_own_plan_scores_the_same_when_read_back(desk, rahyab):
    rows = scattered(25) + [stop("twice", 500, 205, visits=2), stop("heap", 700, 5, kg=1500)]
    desk.write(rows, disposal_sites=[TIP], streets={"ways": [103], "per_km": {"kg": 300}})
    rahyab("solve", desk.file, "-o", desk.out, "--format", "gpkg,geojson,shp,csv",
           "--iterations", 1500)
    ours = Plan(desk.out)
    for source in ("", "visits.geojson", "visits.shp", "visits.csv"):
        again = desk.run("evaluate", desk.out / source, "--no-compare", "--strict", out="again")
        assert again.summary["cost"] == approx(ours.summary["cost"], abs=0.05)
        assert ids(again, "truck-1") == ids(ours, "truck-1")


def test_a_plain_list_keeps_its_order_gets_tipping_trips_and_is_compared(desk):
    rows = scattered(24)
    names = [row["id"] for row in rows]
    desk.write(rows, disposal_sites=[TIP])
    given = desk.run("evaluate", listed(desk, Ali=names[:12], Reza=names[12:]), "--strict")
    assert [name for name in ids(given, "Ali") if name in names] == names[:12]
    assert ids(given, "Ali").count("tip") > 1
    assert max(route["kg"] for route in given.routes) <= 1000

    ours = Plan(desk.out / "optimised")
    assert given.compared("optimised")["cost"] == ours.summary["cost"] < given.summary["cost"]
    assert (given.summary["vehicles"], ours.summary["vehicles"]) == (2, 1)


def test_every_broken_rule_is_listed(desk):
    rows = [stop("a", 300, 5, kg=700), stop("b", 500, 5, kg=700, service_min=500),
            stop("c", 700, 5, close="07:00"), stop("d", 900, 5, vehicles="van"),
            stop("forgotten", 500, 205), stop("sea", 500, -900)]
    desk.write(rows, disposal_sites=[TIP], vehicles=[truck(count=1), truck(id="van")])
    today = listed(desk, truck1=["a", "b", "tip", "c", "sea"], truck2=["d", "a"])
    given = desk.run("evaluate", today, "--strict", status=3)
    broken = {row["code"]: row for row in given.summary["violations"]}
    assert set(broken) == {"over_capacity", "late", "overtime", "wrong_vehicle", "served_twice",
                           "too_many_vehicles"}
    assert "400 kg" in broken["over_capacity"]["reason"] and broken["late"]["id"] == "c"
    assert given.reasons == {"forgotten": "not_in_plan", "sea": "too_far"}
    assert Plan(desk.out / "optimised").summary["broken"] == 0


def test_a_trip_column_says_where_to_unload(desk):
    desk.write([stop(name, 300 + 200 * i, 5) for i, name in enumerate("abc")], disposal_sites=[TIP])
    desk.table("today.csv", [{"vehicle": 1, "trip": trip, "seq": seq, "id": name}
                             for trip, seq, name in [(2, 1, "c"), (1, 2, "b"), (1, 1, "a")]])
    given = desk.run("evaluate", desk.folder / "today.csv", "--no-compare")
    assert ids(given, "1") == ["yard", "a", "b", "tip", "c", "tip", "yard"]


def test_the_time_of_leaving_is_kept_and_the_credibility_found(desk):
    desk.write([stop("a", 300, 5, kg_low=50, kg_high=2000)], uncertainty={"credibility": "auto"},
               stops={"split": False})
    desk.table("today.csv", [{"vehicle": 1, "id": "yard", "depart": "9:15"},
                             {"vehicle": 1, "id": "a"}])
    given = desk.run("evaluate", desk.folder / "today.csv", "--no-compare", "--strict")
    assert given.visits[0]["depart"] == "09:15:00"
    # Planned at 0.7 the stop holds 860 kg, and at 0.8 more than the truck.
    assert given.summary["credibility"][0]["level"] == 0.7


def test_an_edited_visits_layer_is_followed(desk):
    plan = desk.write(scattered(12)).solve()
    layer = json.loads((desk.out / "visits.geojson").read_text(encoding="utf-8"))
    moved = next(f["properties"] for f in layer["features"]
                 if f["properties"]["id"] == plan.served[-1]["id"])
    moved["seq"] = 0.5
    (desk.folder / "edited.geojson").write_text(json.dumps(layer))
    given = desk.run("evaluate", desk.folder / "edited.geojson", "--no-compare", out="edited")
    assert ids(given, "truck-1")[1] == moved["id"]


def test_solve_starts_from_a_plan_and_completes_it(desk):
    rows = scattered(40)
    good = desk.write(rows).solve(out="good")
    kept = desk.solve("--start", good.folder, iterations=0)
    assert kept.summary["cost"] <= good.summary["cost"] + 0.05
    assert kept.compared("given")["cost"] == approx(good.summary["cost"], abs=0.05)
    assert desk.solve("--start", listed(desk, one=["b3", "b1"])).summary["served"] == 40


def test_unknown_names_are_refused_and_the_plan_is_never_replaced(desk):
    desk.write([stop("a", 300, 5)], vehicles=[truck(), truck(id="van")])
    message = desk.run("evaluate", listed(desk, Ali=["a", "z"]), status=2).stderr
    assert "'z'" in message and "'Ali'" in message
    desk.solve()
    before = (desk.out / "visits.geojson").read_bytes()
    desk.run("evaluate", desk.out, status=2)
    assert (desk.out / "visits.geojson").read_bytes() == before
