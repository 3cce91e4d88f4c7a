"""Which column is read as what, and how the user is told."""
import re

import pytest
from osgeo import ogr
from pytest import approx

from planning import at, seconds, stop, truck

HERE, THERE = "{},{}".format(*at(120, 5)), "{},{}".format(*at(320, 5))


def service_minutes(visit):
    return (visit["depart_s"] - visit["arrive_s"] - visit["wait_s"]) / 60


@pytest.mark.parametrize("header", [
    "Bin No,LONG_X_4326,LAT_Y_4326,Weight (t),start time,end time,service time",
    "containerId,GPS Longitude,GPS Latitude,Waste [tonnes],TW_START,TW_END,Stop duration (min)",
    "كد سطل,مختصات X,مختصات Y,وزن زباله (تن),ساعت آغاز,پایان بازه,مدت توقف (دقیقه)",
    "شماره مخزن,طول جغرافیایی (درجه),عرض جغرافیایی (درجه),تن,از,تا,زمان تخلیه"])
def test_headings_with_units_and_further_words_are_read(desk, header):
    plan = desk.plan_of(desk.text("bins.csv", header, f"9,{HERE},0.4,9:00,10:00,12",
                                  f"4,{THERE},0.3,11:00,12:00,12"), demand={"kg": 50})
    assert {name: visit["kg"] for name, visit in plan.stops.items()} == {"9": 400, "4": 300}
    assert seconds("9:12") <= plan.stops["9"]["depart_s"] <= seconds("10:12")
    assert seconds("11:12") <= plan.stops["4"]["depart_s"] <= seconds("12:12")
    assert service_minutes(plan.stops["4"]) == approx(12, abs=0.01) and not plan.warnings
    assert f"'{header.split(',')[3]}' as kg (from t)" in plan.process.stderr


def test_the_unit_of_a_chosen_heading_counts_too(desk):
    plan = desk.plan_of(desk.text("bins.csv", "id,lon,lat,Gross (lb),pause_s", f"a,{HERE},100,90"),
                        columns={"kg": "Gross (lb)", "service_min": "pause_s"})
    assert plan.stops["a"]["kg"] == approx(45.359237)
    assert service_minutes(plan.stops["a"]) == approx(1.5, abs=0.01)


def test_a_dimension_without_a_unit_is_not_converted(desk):
    file = desk.text("bins.csv", "id,lon,lat,Weight (t)", f"a,{HERE},2")
    desk.write(stops={"file": file, "columns": {"weight": "Weight (t)"}},
               vehicles=[truck(capacity={"weight": 5})])
    assert desk.plan().stops["a"]["weight"] == 2


def test_persian_service_days_are_read_once_there_is_a_day_to_plan(desk):
    file = desk.text("bins.csv", "id,lon,lat,kg,روزهای جمع‌آوری", f"a,{HERE},10,شنبه، دوشنبه",
                     f"b,{THERE},10,یکشنبه و سه‌شنبه")
    plan = desk.write(stops={"file": file}, calendar={"day": "monday"}).plan()
    assert {name: visit["kg"] for name, visit in plan.stops.items()} == {"a": 20}
    plan = desk.plan_of(file)
    assert len(plan.stops) == 2 and "not used: 'روزهای جمع‌آوری'" in plan.warnings


def test_a_heading_that_only_sounds_right_is_named_and_changes_nothing(desk):
    others = {"Weight (t)": 9, "Bin No": 7, "start": "2026-01-05 09:13:27", "end": "north gate",
              "service time": "14:30", "street side": "odd", "visits per week": 3, "colour": "red"}
    plan = desk.write([stop("a", 120, 5, **others), stop("b", 320, 5, **others)]).plan()
    assert [(visit["kg"], visit["depart"] < "06:10") for visit in plan.served] == [(100, True)] * 2
    assert set(plan.stops) == {"a", "b"}
    assert "not used: " + ", ".join(f"'{heading}'" for heading in others) in plan.warnings


def test_a_slip_in_a_likely_column_is_a_bad_row_and_the_column_can_be_turned_off(desk):
    rows = [stop(f"b{n}", 120 + 20 * n, 5, **{"end time": time})
            for n, time in enumerate(["9:00", "9;00", "5:00"])]
    assert "row 3: end time is '9;00'" in desk.write(rows).refusal()
    assert len(desk.write(rows, stops={"columns": {"close": False}}).plan().served) == 3


def test_row_numbers_stand_in_for_ids_only_with_a_warning(desk):
    plan = desk.plan_of(desk.text("bins.csv", "Bin No,lon,lat,kg", f"5,{HERE},1", f"5,{THERE},2"))
    assert set(plan.stops) == {"1", "2"}
    assert "row numbers from 1 stand in" in plan.warnings and "repeated cells" in plan.warnings


def test_a_bins_code_comes_before_a_counter_of_rows(desk):
    file = desk.text("bins.csv", "ردیف,کد سطل,lon,lat,kg", f"1,2,{HERE},20", f"2,1,{THERE},10")
    assert desk.plan_of(file).stops["1"]["kg"] == 10
    assert desk.plan_of(file, columns={"id": "ردیف"}).stops["1"]["kg"] == 20


def test_the_line_that_an_error_shows_mends_it(desk):
    file = desk.text("bins.csv", "id,street,gross weight,up,across",
                     "a,Sadi,70,{1},{0}".format(*at(120, 5)))
    columns = {}
    for _ in range(2):
        line = re.search(r"columns = \{(.*?)\}", desk.refusal_of(file, columns=columns or None))[1]
        columns.update(re.findall(r'(\w+) = "(.*?)"', line))
    visit = desk.plan_of(file, columns=columns).stops["a"]
    assert (visit["kg"], visit["shape"]) == (70, at(120, 5))


def test_unused_columns_are_carried_to_visits_which_still_read_back_as_a_plan(desk, rahyab):
    more = {"نشانی کامل": "کوچهٔ ۷", "customer": "007", "arrive": "soon"}
    desk.write([stop("a", 120, 5, **more), stop("b", 320, 5)], stops={"carry": True})
    plan = desk.plan()
    assert not plan.warnings and plan.stops["b"]["نشانی کامل"] is None
    assert [plan.stops["a"][name] for name in ("نشانی کامل", "own_customer", "arrive_2")] == list(
        more.values())
    rahyab("solve", desk.file, "-o", desk.folder / "first", "--format", "shp,gpkg,kml",
           "--iterations", 30)
    shapes = ogr.Open(str(desk.folder / "first" / "visits.shp"))
    assert "کوچهٔ ۷" in [feature["نشانی"] for feature in shapes.GetLayer()]
    again = desk.plan(desk.folder / "first", "--no-compare", command="evaluate")
    assert set(again.stops) == {"a", "b"} and not again.warnings

    plan = desk.plan_of("bins.csv", carry=["Customer"])
    assert plan.stops["a"]["own_customer"] == "007" and "'نشانی کامل', 'arrive'" in plan.warnings
    assert "no column 'phone' to carry" in desk.refusal_of("bins.csv", carry=["phone"])


@pytest.mark.parametrize("header, flags", [
    ("Truck No,stop_order,Bin code", []), ("شماره خودرو,ترتیب بازدید,کد سطل", []),
    ("who,when,what", ["--column=vehicle=who", "--column=seq=when", "--column=id=what"])])
def test_a_plan_is_driven_in_the_order_of_its_own_column(desk, header, flags):
    desk.write([stop("a", 120, 5), stop("b", 320, 5), stop("c", 520, 5)])
    file = desk.text("today.csv", "ردیف," + header, "1,t,3,a", "2,t,1,b", "3,t,2,c")
    plan = desk.plan(desk.folder / file, "--no-compare", *flags, command="evaluate")
    assert [visit["id"] for visit in plan.served] == ["b", "c", "a"]


def test_an_orders_number_is_not_its_place_in_the_route(desk):
    desk.write([stop("a", 120, 5), stop("b", 320, 5)])
    file = desk.text("today.csv", "vehicle,id,order no", "t,a,902", "t,b,311")
    plan = desk.plan(desk.folder / file, "--no-compare", command="evaluate")
    assert [visit["id"] for visit in plan.served] == ["a", "b"] and "'order no'" in plan.warnings


@pytest.mark.parametrize("lines", [("from,to,kmh,", "05:00,24:00,3,"),
                                   ("ردیف,از ساعت,تا ساعت,سرعت (km/h)", "1,5:00,25:00,3")])
def test_a_traffic_table_is_read_like_any_other(desk, lines):
    plan = desk.write([stop("a", 170, 5)], traffic=desk.text("traffic.csv", *lines)).plan()
    assert plan.legs[0]["time_s"] >= plan.legs[0]["dist_m"] * 3.6 / 3 > 100


def test_items_take_their_unit_from_the_heading(desk):
    items = desk.text("items.csv", "کد مشتری,Width (m),Length (mm)", "كوي ١,0.3,450")
    desk.write([stop("کوی ۱", 120, 5)], items={"file": items},
               vehicles=[truck(floor={"width_cm": 200, "length_cm": 400})]).plan()
    assert ",30,45," in (desk.out / "loading.csv").read_text("utf-8")
