"""[fleet] and [sites], and work that is tied to one vehicle."""
import pytest
from planning import at, scattered, stop, truck
from pytest import approx


def site(name, kind, x, y, **columns):
    lon, lat = at(x, y)
    return {"id": name, "kind": kind, "lon": lon, "lat": lat, **columns}


def test_tables_plan_what_the_sections_plan(desk):
    rows = scattered(20, service_min=15)
    kind = truck(max_load={"kg": 2000}, overtime={"minutes": 30, "cost_per_hour": 9},
                 **{"break": {"minutes": 30, "between": ["07:00", "08:00"]}})
    tip = {"id": "tip", "at": at(900, 800), "open": "07:00", "unload_minutes": 10}
    before = desk.write(rows, vehicles=[kind], disposal_sites=[tip]).solve()
    fleet = [{"id": name, "capacity_kg": 1000, "shift": "06:00-14:00", "fixed_cost": 100,
              "max_load_kg": 2000, "overtime_minutes": 30, "overtime_cost_per_hour": 9,
              "break_minutes": 30, "break_between": "7:00 - 8:00", "plate": f"P {name}",
              "driver": f"driver {name}"} for name in "xyz"]
    sites = [site("yard", "depot", 50, 0),
             site("tip", "disposal", 900, 800, open="07:00", unload_minutes=10)]
    after = desk.write(rows, vehicles=None, depots=None,
                       fleet={"file": desk.table("fleet.csv", fleet)},
                       sites={"file": desk.table("sites.csv", sites)}).run("solve")
    assert [route["shape"] for route in after.routes] == [route["shape"] for route in before.routes]
    assert set(after.days()) == {"x", "y"}
    for route in after.routes:
        name = route["vehicle"]
        assert (route["veh_type"], route["plate"], route["driver"]) == (
            name, f"P {name}", f"driver {name}")
    again = desk.run("evaluate", desk.out, "--no-compare", out="again")
    assert again.summary["broken"] == 0 and set(again.days()) == {"x", "y"}
    assert again.summary["cost"] == approx(after.summary["cost"], abs=0.01)


def test_persian_headings_and_units_are_understood(desk):
    fleet = [{"کد خودرو": "۱۲", "پلاک": "۴۸ع۱۲۳", "نام راننده": "راننده یک", "ظرفیت (تن)": "۰٫۵",
              "ساعت شروع": "۷:۳۰", "ساعت پایان": "۱۳:۰۰"}]
    lon, lat = at(50, 0)
    sites = [{"کد": "۱", "نوع": "پارکینگ", "طول جغرافیایی": lon, "عرض جغرافیایی": lat}]
    plan = desk.write([stop("a", 300, 6, kg=400), stop("b", 500, 6, kg=400)], vehicles=None,
                      depots=None, fleet={"file": desk.table("fleet.csv", fleet)},
                      sites={"file": desk.table("sites.csv", sites)}).run("solve")
    assert [(r["vehicle"], r["driver"], r["kg"]) for r in plan.routes] == [
        ("۱۲", "راننده یک", 400)] * 2
    assert plan.routes[0]["depart"] == "07:30:00"


def test_a_stop_can_be_tied_to_one_vehicle(desk):
    rows = [stop("a", 300, 6, vehicles="truck-3"), stop("b", 320, 6, vehicles="truck-2; spare"),
            stop("c", 340, 6, vehicles="truck"), stop("d", 360, 6, vehicles="old")]
    fleet = [{"id": "spare", "kg": 900, "fixed_cost": 500}, {"id": "old", "kg": 900, "count": 0}]
    plan = desk.write(rows, fleet={"file": desk.table("fleet.csv", fleet)}).run("solve")
    assert [plan.calls(name)[0]["vehicle"] for name in "ab"] == ["truck-3", "truck-2"]
    assert set(plan.days()) == {"truck-2", "truck-3"}
    assert plan.reasons == {"d": "no_vehicle_allowed"}
    assert desk.run("evaluate", desk.out, "--no-compare", out="again").summary["broken"] == 0
    mine = desk.table("mine.csv", [{"vehicle": "truck-1", "id": "a"}])
    wrong = desk.run("evaluate", desk.folder / mine, "--no-compare", out="again")
    assert [rule["code"] for rule in wrong.summary["violations"]] == ["wrong_vehicle"]
    assert "truck-4" in desk.write([stop("a", 300, 6, vehicles="truck-4")]).refusal()


@pytest.mark.parametrize("cells, words", [
    ({"kg": "heavy"}, "heavy"), ({"kg": ""}, "capacity"), ({"shift": "mornings"}, "06:00-14:00"),
    ({"depot": "nowhere"}, "nowhere"), ({"id": "one"}, "twice"), ({"id": "truck-1"}, "twice"),
    ({"break_minutes": 30}, "between")])
def test_a_bad_truck_is_named_by_its_row(desk, cells, words):
    fleet = [{"id": "one", "kg": 900}, {"id": "two", "kg": 900, **cells}]
    message = desk.write([stop("a", 300, 6)],
                         fleet={"file": desk.table("fleet.csv", fleet)}).refusal()
    assert "fleet.csv" in message and "row 3" in message and words in message


def test_a_site_of_an_unknown_kind_is_named_by_its_row(desk):
    sites = [site("tip", "disposal", 900, 800), site("shop", "market", 500, 0)]
    message = desk.write([stop("a", 300, 6)],
                         sites={"file": desk.table("sites.csv", sites)}).refusal()
    assert "sites.csv" in message and "row 3" in message and "depot or disposal" in message
