"""Spreadsheets as LibreOffice saves them; tests/workbooks/make.py has their cells."""
import re
import zipfile
from pathlib import Path

import pytest
from pytest import approx

from planning import at, seconds, stop, truck

BOOKS = Path(__file__).resolve().parents[2] / "workbooks"
HERE, THERE = "{},{}".format(*at(120, 5)), "{},{}".format(*at(320, 5))


@pytest.fixture(params=["xlsx", "xls", "ods"])
def book(request):
    return lambda name: BOOKS / f"{name}.{request.param}"


def start(visit):
    return round(visit["arrive_s"] + visit["wait_s"])


def edited(desk, name, change):
    """A copy with `change` applied to the XML of each part."""
    with zipfile.ZipFile(BOOKS / name) as old, zipfile.ZipFile(desk.folder / name, "w") as new:
        for part in old.namelist():
            data = old.read(part)
            new.writestr(part, change(data.decode()) if part.endswith(".xml") else data)
    return name


def test_formulas_give_their_values(desk, book):
    stops = desk.plan_of(book("formulas"), demand={"kg": 50}).stops
    assert {name: (visit["kg"], visit["name"]) for name, visit in stops.items()} == {
        "b1": (100.5, "سطل یک"), "b2": (200.5, ""), "b3": (300.5, "")}
    assert all(seconds("9:00") <= start(visit) <= seconds("10:00") for visit in stops.values())


@pytest.mark.parametrize("name, change", [
    ("formulas.xlsx", lambda xml: re.sub(r"</f><v>[^<]*</v>", "</f><v/>", xml)),
    ("formulas.xlsx", lambda xml: re.sub(r"</f><v>[^<]*</v>", "</f><v>0</v>", xml).replace(
        "<calcPr ", '<calcPr fullCalcOnLoad="1" ')),
    ("formulas.ods", lambda xml: re.sub(
        r'(<table:table-cell [^>]*formula="[^"]*")[^>]*[^/]>.*?</table:table-cell>', r"\1/>", xml)),
], ids=["no value", "zero until Excel opens it", "ods"])
def test_a_formula_that_was_never_computed_is_refused(desk, name, change):
    message = desk.refusal_of(edited(desk, name, change), demand={"kg": 50})
    assert "rows 2-4: kg is a formula with no stored value; open the file" in message


def test_a_merged_window_holds_for_each_of_its_rows(desk, book):
    desk.write(stops={"file": str(book("merged"))}, vehicles=[truck(shift=["10:30", "14:00"])])
    plan = desk.plan()
    assert list(plan.stops) == ["b4"]
    assert plan.reasons == dict.fromkeys(["b1", "b2", "b3"], "window_missed")


def test_durations_and_hours_past_midnight(desk, book):
    desk.write(stops={"file": str(book("times"))}, vehicles=[truck(shift=["23:59", "05:00"])],
               depots=[{"id": "yard", "at": at(1000, 1000)}])
    plan = desk.plan()
    assert plan.reasons == {"b1": "window_missed"}
    assert {name: visit["depart_s"] - start(visit) for name, visit in plan.stops.items()} == approx(
        {"b2": 5400, "b3": 150}, abs=1)
    visit = desk.plan_of(book("times")).stops["b1"]
    assert visit["depart_s"] - start(visit) == approx(300, abs=1)


def test_times_with_a_date(desk, book):
    plan = desk.plan_of(book("dates"))
    assert seconds("7:00") <= start(plan.stops["b1"]) and seconds("8:30") <= start(plan.stops["b2"])
    desk.write(stops={"file": str(book("dates"))}, vehicles=[truck(shift=["13:01", "23:00"])])
    assert desk.plan().reasons == {"b1": "window_missed"}


def test_times_of_several_days_are_refused(desk):
    rows = [stop("a", 120, 5, open="1405/09/29 07:00"), stop("b", 320, 5, open="1405/10/03 07:00")]
    assert "row 3: open is '1405/10/03 07:00'; other times are on 1405/09/29" in desk.write(
        rows).refusal()


def test_a_report_with_a_title_two_header_rows_and_totals(desk, book):
    plan = desk.plan_of(book("report"), carry=True)
    for index, name in enumerate(["س-7", "س-8", "س-9"]):
        visit = plan.stops[name]
        assert visit["kg"] == 250 and seconds("8:00") <= start(visit) <= seconds("9:00")
        assert visit["توضیحات"] == f"{index} " + "کوچه lane " * 250 + "."
    assert plan.warnings.endswith("left out row 7, which seems to be a row of totals")


@pytest.mark.parametrize("header", [("id,Position,,kg", ",lon,lat,"),
                                    ("id,lon,lat,Weight", ",deg,deg,(kg)"),
                                    ("id,lon,lat,kg", "شناسه,طول,عرض,وزن")])
def test_two_header_rows_in_a_text_table(desk, header):
    plan = desk.plan_of(desk.text("bins.csv", *header, f"a,{HERE},7", f"b,{THERE},8"))
    assert {name: visit["kg"] for name, visit in plan.stops.items()} == {"a": 7, "b": 8}


@pytest.mark.parametrize("last, words", [
    ("جمع,,,15", "totals"), (",,,15", "totals"), ("Total of district 3,,,15", "totals"),
    ("Total,102.0046,60.0001,15", "totals"), ("id,lon,lat,kg", "header is repeated")])
def test_a_row_that_is_no_record_is_left_out_by_name(desk, last, words):
    plan = desk.plan_of(desk.text("bins.csv", "id,lon,lat,kg", f"a,{HERE},7", f"b,{THERE},8", last))
    assert set(plan.stops) == {"a", "b"} and re.search(f"left out row 4, .*{words}", plan.warnings)


def test_a_record_is_not_taken_for_totals(desk):
    lines = ["id,lon,lat,kg", f"a,{HERE},7", f"b,{THERE},8"]
    assert "Total" in desk.plan_of(desk.text("bins.csv", *lines, f"Total,{HERE},15")).stops
    assert "row 4: lon is empty" in desk.refusal_of(desk.text("bins.csv", *lines, "c,,,15"))


def test_a_rule_for_all_hours_is_not_taken_for_totals(desk):
    traffic = desk.text("traffic.csv", "from,to,kmh", "20:00,21:00,1.5", "22:00,23:00,1.5", ",,3")
    plan = desk.write([stop("a", 170, 5)], traffic=traffic).plan()
    assert plan.legs[0]["time_s"] > 100 and not plan.warnings


def test_a_row_of_units_does_not_make_a_capacity_the_amount(desk):
    file = desk.text("bins.csv", "id,lon,lat,Capacity", ",deg,deg,kg", f"a,{HERE},700")
    plan = desk.plan_of(file, demand={"kg": 50})
    assert plan.stops["a"]["kg"] == 50 and "not used: 'Capacity (kg)'" in plan.warnings


def test_hidden_rows_are_read_and_named(desk):
    plan = desk.plan_of(edited(desk, "merged.xlsx", lambda xml: re.sub(
        r'(<row r="3"[^>]*hidden=)"false"', r'\1"true"', xml)))
    assert "b2" in plan.stops and "hidden rows are read like the others: row 3" in plan.warnings


def test_the_content_and_not_the_name_tells_the_format(desk):
    (desk.folder / "old.xlsx").write_bytes((BOOKS / "merged.xls").read_bytes())
    assert len(desk.plan_of("old.xlsx").stops) == 4
    tabbed = desk.text("export.xls", "id\tlon\tlat\tkg", f"a,{HERE},7".replace(",", "\t"))
    assert list(desk.plan_of(tabbed).stops) == ["a"]
    assert "is a web page" in desk.refusal_of(desk.text("page.xls", "<html><table></table></html>"))


def test_a_broken_part_gives_one_message(desk):
    data = (BOOKS / "merged.xlsx").read_bytes()
    (desk.folder / "bins.xlsx").write_bytes(data[:4] + data[4:].replace(b"PK\3\4", b"junk"))
    desk.write(stops={"file": "bins.xlsx"})
    done = desk.run("solve", "--progress", "none", status=2)
    assert done.stdout == "" and re.fullmatch("error: .*bins.xlsx is .*\n", done.stderr)


def test_a_workbook_cut_short_is_refused(desk, book):
    whole = book("report")
    (desk.folder / whole.name).write_bytes(whole.read_bytes()[:3000])
    assert f"{whole.name} is damaged" in desk.refusal_of(whole.name)
