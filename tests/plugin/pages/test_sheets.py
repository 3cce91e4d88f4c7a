"""The drivers' printed sheets, in headless Chromium."""
import math
import re

import pytest
from pytest import approx

from driver import Driver, widest_gap
from planning import at
from plans import EXAMPLES, persian_example, planned_example
from printed import (followed_legs, legs_between_sites, overlapping_labels, printed_pages,
                     show_all_sheets)

# With some room for another plan. The 400 bins took 36 pages with a row for each visit and turn.
MOST_PAGES = {"bushehr-bins": 12, "isfahan-streets": 3, "isfahan-dairy": 4, "tehran-appliances": 8,
              "tehran-school": 6}


@pytest.fixture
def sheets_of(browser, open_page, rahyab, tmp_path_factory):
    def show(name: str, language: str = "en"):
        example = planned_example if language == "en" else persian_example
        plan = example(rahyab, tmp_path_factory, name)
        open_page(plan.folder / "report.html")
        show_all_sheets(browser)
        return plan
    return show


def numbers_in(labels: list[str]) -> list[int]:
    ranges = [[int(end) for end in label.split("–")] for label in labels]
    return [number for ends in ranges for number in range(ends[0], ends[-1] + 1)]


@pytest.mark.parametrize("language", ["en", "fa"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_few_full_pages_number_all_work_without_overlap(browser, sheets_of, name, language) -> None:
    plan = sheets_of(name, language)
    assert printed_pages(browser) == len(browser.texts(".page")) <= MOST_PAGES[name]
    assert browser.run("""[...document.querySelectorAll(".column > :last-child")].every((last) =>
        last.getBoundingClientRect().bottom <= last.closest(".page").querySelector("footer")
            .getBoundingClientRect().top)""")

    work = [visit["seq"] for visit in plan.layer("visits") if visit["action"] == "serve"]
    assert numbers_in(browser.texts(".row.work .badge")) == work
    assert numbers_in(browser.texts(".panel text.number")) == work
    assert overlapping_labels(browser) == []
    assert browser.run("""[...document.querySelectorAll(".panel:not(.whole)")].every((panel) =>
        panel.querySelector("text.street") && panel.querySelector(".arrow"))""")
    assert not re.search(r"w\d+-\d+", "".join(browser.texts(".sheet")))


def test_an_overlap_would_be_found(browser, sheets_of) -> None:
    sheets_of("tehran-school")
    browser.run("""{const [one, other] = document.querySelector(".panel").querySelectorAll("text");
        other.setAttribute("transform", `${one.getAttribute("transform")} rotate(40)`)}""")
    assert len(overlapping_labels(browser)) >= 1


@pytest.mark.parametrize("name", ["bushehr-bins", "isfahan-streets", "tehran-appliances"])
def test_a_driver_with_only_the_rows_drives_the_planned_line(browser, sheets_of, name) -> None:
    plan = sheets_of(name)
    for driven, planned in followed_legs(browser, plan, Driver(plan.folder.parent / "town.osm")):
        assert widest_gap(driven, planned) < 55  # Kilometres are printed to a tenth.
        lengths = [sum(map(math.dist, line, line[1:])) for line in (driven, planned)]
        assert lengths[0] == approx(lengths[1], abs=60)


def test_there_is_no_row_where_the_driver_only_goes_on(browser, sheets_of) -> None:
    sheets_of("bushehr-bins")
    for rows in legs_between_sites(browser):
        assert [row.turn for row in rows].count("start") == 1
        for before, row in zip(rows, rows[1:]):
            assert row.turn != "straight" or (row.street != before.street and " bin" in row.words)


def test_a_row_counts_the_bins_on_each_side_and_gives_notes(browser, open_page, desk) -> None:
    places = [(300, 390), (450, 390), (500, 410), (700, 390)]  # Along the one-way street east.
    rows = [{"id": f"b{x}", "lon": at(x, y)[0], "lat": at(x, y)[1], "kg": 10,
             "note": "Gate code 4B" * (x == 450)} for x, y in places]
    desk.write(rows).solve()
    open_page(desk.out / "report.html")
    show_all_sheets(browser)
    assert browser.texts(".task") == ["3 bins on the right, 1 on the left"]
    assert browser.texts(".row.stop .words") == ["2 Gate code 4B"]


def test_a_school_s_sheet_lists_the_children_of_each_stop(browser, sheets_of) -> None:
    plan = sheets_of("tehran-school")
    listed = browser.run("""[...document.querySelectorAll(".row.stop")].map((row) =>
        [...row.querySelectorAll("bdi")].map((name) => name.textContent))""")
    students = plan.layer("students")
    assert listed == [[student["id"] for student in students if student["stop"] == visit["id"]]
                      for visit in plan.layer("visits") if visit["action"] == "serve"]


def test_a_persian_page_runs_from_right_to_left_in_its_own_font(browser, sheets_of) -> None:
    sheets_of("bushehr-bins", "fa")
    pages = browser.texts(".sheet:first-child .page > header")
    for number, heading in zip("۱۲۳۴۵۶۷۸۹", pages):
        for part in ("compactor-1", "۱۲ ب ۳۴۵", "رانندهٔ نمونه", "یکشنبه ۲۹ آذر ۱۴۰۵",
                     f"صفحهٔ {number} از"):
            assert part in heading

    def lefts(*selectors: str) -> list[float]:
        return [browser.run(f"document.querySelector('{selector}').getBoundingClientRect().left")
                for selector in selectors]
    for order in (lefts(".column:last-child", ".column"),
                  lefts(".work .tick", ".work .length", ".work .name", ".work .turn")):
        assert order == sorted(set(order))
    assert not re.search("[0-9]", "".join(browser.texts(".row:not(.site), .panel .number, h3")))
    left_arrow = browser.run("document.querySelector('[data-turn=left]').getScreenCTM().a")
    assert left_arrow > 0, "an arrow must not be mirrored with the page"

    browser.call("DOM.enable")
    browser.call("CSS.enable")
    root = browser.call("DOM.getDocument")["root"]["nodeId"]
    node = browser.call("DOM.querySelector", nodeId=root, selector=".work .name bdi")["nodeId"]
    fonts = browser.call("CSS.getPlatformFontsForNode", nodeId=node)["fonts"]
    assert max(fonts, key=lambda font: font["glyphCount"])["isCustomFont"]


@pytest.mark.parametrize("asked", ["compactor-2", ""])
def test_the_address_can_ask_to_print_one_vehicle_or_all(browser, sheets_of, asked) -> None:
    vehicles = [row["vehicle"] for row in sheets_of("bushehr-bins").summary["fleet"]]
    printed = browser.run(f"""new Promise((resolve) => {{
        window.print = () => resolve([...document.querySelectorAll(".sheet")]
            .map((sheet) => sheet.querySelector(".page").textContent));
        history.replaceState(null, "", "#print={asked}");
        printWhatIsAsked();
    }})""")
    for vehicle, page in zip([asked] if asked else vehicles, printed, strict=True):
        assert vehicle in page
