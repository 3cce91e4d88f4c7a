"""The workbook of the day's lists, read by openpyxl and held against the layers."""
import openpyxl
from pytest import approx

from plans import AWKWARD_NAMES, Plan, awkward_plan, persian_example, planned_example


def rows_of(plan: Plan, title: str) -> list[dict]:
    headings, *rows = openpyxl.load_workbook(plan.folder / "lists.xlsx")[title].values
    return [dict(zip(headings, row)) for row in rows]


def test_the_lists_hold_the_layers_figures_as_numbers_and_times(rahyab, tmp_path_factory) -> None:
    plan = planned_example(rahyab, tmp_path_factory, "bushehr-bins")
    listed, visits = rows_of(plan, "Visits"), plan.layer("visits")
    assert [(row["Vehicle"], row["No."], row["Id"]) for row in listed] == [
        (visit["vehicle"], visit["seq"], visit["id"]) for visit in visits]
    for row, visit in zip(listed, visits):
        time = row["Arrive"]
        assert time.hour * 3600 + time.minute * 60 + time.second == approx(visit["arrive_s"], abs=1)
        assert [row["Longitude"], row["Latitude"]] == approx(visit["shape"], abs=1e-6)
        assert row["kg"] == visit["kg"] and bool(row["Street"]) == (visit["kind"] == "stop")
    kilometres = sum(row["km"] for row in rows_of(plan, "Vehicles"))
    assert kilometres == approx(plan.summary["dist_m"] / 1000)


def test_a_persian_school_s_lists_run_from_right_to_left(rahyab, tmp_path_factory) -> None:
    plan = persian_example(rahyab, tmp_path_factory, "tehran-school")
    assert all(sheet.sheet_view.rightToLeft
               for sheet in openpyxl.load_workbook(plan.folder / "lists.xlsx"))
    assert [(row["شناسه"], row["ایستگاه"] or "") for row in rows_of(plan, "دانش‌آموزان")] == [
        (student["id"], student["stop"]) for student in plan.layer("students")]
    assert rows_of(plan, "خودروها")[0]["تاریخ"] == "یکشنبه ۲۹ آذر ۱۴۰۵"


def test_a_user_s_text_is_never_a_formula(rahyab, tmp_path_factory, town) -> None:
    plan = awkward_plan(rahyab, tmp_path_factory, town)
    names = {row["Name"] for row in rows_of(plan, "Visits")}
    assert {name.strip() for name in AWKWARD_NAMES} < names
    book = openpyxl.load_workbook(plan.folder / "lists.xlsx")
    assert {cell.data_type for row in book["Visits"] for cell in row} <= {"s", "n", "d"}
    assert [row["Id"] for row in rows_of(plan, "Not served")] == ["sea"]
