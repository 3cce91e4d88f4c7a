"""Ids and vehicles that look alike, and scenario files as they are typed."""
import pytest

from planning import at, stop, truck


def evaluate(desk, *lines):
    return desk.plan(desk.folder / desk.text("today.csv", *lines), "--no-compare",
                     command="evaluate")


def test_a_plan_finds_ids_and_vehicles_in_any_letter_form(desk):
    desk.write([stop("کوی ۱", 120, 5), stop("Gate-B", 320, 5), stop("سه‌راه", 520, 5)],
               vehicles=[truck(), truck(id="کامیون")])
    plan = evaluate(desk, "vehicle,seq,id", "كاميون ١,1,كوي 1", "کامیون ۱,2,gate\u200f-b",
                    "کامیون 1,3,سه راه")
    assert [visit["id"] for visit in plan.served] == ["کوی ۱", "Gate-B", "سه‌راه"]
    assert [route["veh_type"] for route in plan.routes] == ["کامیون"]


def test_names_that_are_really_distinct_stay_so(desk):
    desk.write([stop("ab", 120, 5, kg=1), stop("AB", 320, 5, kg=2), stop("1-2", 520, 5, kg=3)])
    plan = evaluate(desk, "vehicle,seq,id", "x,1,ab", "X,1,AB")
    assert {visit["vehicle"]: visit["kg"] for visit in plan.served} == {"x": 1, "X": 2}
    file = desk.folder / desk.text("today.csv", "vehicle,id", "x,Ab", "x,12")
    message = desk.run("evaluate", file, status=2).stderr
    assert "looks like both 'ab' and 'AB'" in message and "has the id '12'" in message


def test_a_scenario_and_its_cells_name_kinds_and_sites_in_any_form(desk):
    desk.write([stop("a", 120, 5, vehicles="نيسان ٢، Van")],
               depots=[{"id": "پارکینگ", "at": at(50, 0)}],
               vehicles=[truck(), truck(id="van", fixed_cost=900),
                         truck(id="نیسان ۲", depot="پاركينگ", fixed_cost=500)])
    assert desk.plan().stops["a"]["vehicle"] == "نیسان ۲-1"


@pytest.mark.parametrize("old, new", [
    ('"bins.csv"', r'"data\bins.csv"'), ('"bins.csv"', r'".\data\سطل.csv"'),
    ('"bins.csv"', r"'data\bins.csv'"), ('"bins.csv"', r'"data\\bins.csv"'),
    ('"bins.csv"', "“data/bins.csv”"), ('"bins.csv"', "«bins.csv»"),
    ("kg = 1000", "kg\u00a0= \u200f۱۰۰۰"), ("kg = 1000", "kg = ۱٬۰۰۰٫۰"),
    ("kg = 1000", "kg = ۱۰۰۰/۰"), ('"06:00", "14:00"', "‘۰۶:۰۰’، ”14:00”")])
def test_a_scenario_as_notepad_and_a_persian_keyboard_write_it(desk, old, new):
    desk.write([stop("a", 120, 5, kg=1000), stop("b", 320, 5, kg=1)], name="“۱” \\ \" #")
    (desk.folder / "data").mkdir()
    for name in ["bins.csv", "سطل.csv"]:
        (desk.folder / "data" / name).write_bytes((desk.folder / "bins.csv").read_bytes())
    text = desk.file.read_text("utf-8")
    assert old in text
    desk.file.write_text(text.replace(old, new), "utf-8")
    plan = desk.plan()
    assert sorted(route["kg"] for route in plan.routes) == [1, 1000]
    assert plan.summary["name"] == "“۱” \\ \" #" and plan.routes[0]["depart"] >= "06:00"


@pytest.mark.parametrize("old, new, words", [
    ('"bins.csv"', r'"new\bins.csv"', "new/bins.csv does not exist"),
    ('"06:00", "14:00"', '"06:00”, "14:00"', "curly quotes"),
    ("kg = 1000", "کیلو = 1000", "a key in Persian letters")])
def test_what_cannot_be_read_has_its_cause_named(desk, old, new, words):
    desk.write([stop("a", 120, 5)])
    desk.file.write_text(desk.file.read_text("utf-8").replace(old, new), "utf-8")
    assert words in desk.refusal()
