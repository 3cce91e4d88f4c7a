"""The report, opened in headless Chromium."""
import re

import pytest
from pytest import approx

from plans import (AWKWARD_NAMES, EXAMPLES, QUICK, Plan, awkward_plan, metres_along,
                   persian_example, planned_example)
from printed import show_all_sheets


@pytest.fixture
def report_of(open_page, rahyab, tmp_path_factory, town):
    def open_report(name):
        plan = (awkward_plan(rahyab, tmp_path_factory, town) if name == "awkward"
                else planned_example(rahyab, tmp_path_factory, name))
        open_page(plan.folder / "report.html")
        return plan
    return open_report


def pixels_in_colour(browser, colour):
    red, green, blue = bytes.fromhex(colour[1:])
    opaque = 255 << 24 | blue << 16 | green << 8 | red
    return browser.run(f"""{{
        const {{width, height}} = overviewMap.canvas;
        const copy = new OffscreenCanvas(width, height).getContext("2d");
        copy.drawImage(overviewMap.canvas, 0, 0);
        const pixels = new Uint32Array(copy.getImageData(0, 0, width, height).data.buffer);
        pixels.filter((pixel) => pixel === {opaque}).length }}""")


def test_the_browser_would_notice_an_error_and_a_request(browser, tmp_path):
    (tmp_path / "page.html").write_text('<img src="missing.png"><script>broken()</script>')
    browser.open(tmp_path / "page.html")
    assert any("exceptionDetails" in complaint for complaint in browser.complaints())
    assert browser.requests()[-1].endswith("missing.png")


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_kind_of_plan_shows_its_totals_and_a_sheet(browser, report_of, name):
    plan = report_of(name)
    vehicles, distance = browser.texts(".tile strong")[:2]
    assert int(vehicles) == plan.summary["vehicles"] == len(browser.texts("#timeline .day"))
    assert distance == f"{plan.summary['dist_m'] / 1000:.1f} km"
    assert ("Elevation" in browser.texts("#profile h3")) == (name != "isfahan-dairy")
    assert bool(browser.texts("#table-credibility polyline")) == (name == "isfahan-streets")
    assert bool(browser.texts("#table-comparison-least_time")) == (name == "isfahan-dairy")
    assert bool(browser.texts("#floors img")) == (name == "tehran-appliances")
    assert browser.run("[...document.images].every((image) => image.naturalWidth > 0)")

    browser.click("#show-sheets")
    first = plan.layer("visits")[0]
    hours, minutes = map(int, browser.texts(".row.site .time")[0][-5:].split(":"))
    assert (first["depart_s"] - hours * 3600 - minutes * 60 + 31) % 86400 < 62
    assert bool(browser.texts(".sheet img")) == (name == "tehran-appliances")


def test_the_map_draws_the_exported_lines_and_follows_the_choice_of_vehicle(browser, report_of):
    plan = report_of("tehran-appliances")
    drawn = browser.run("""scene.routes.map(({points}) => points.slice(1).reduce(
        (sum, [x, y], i) => sum + Math.hypot(x - points[i][0], y - points[i][1]), 0))""")
    exported = [metres_along(route["shape"]) for route in plan.layer("routes")]
    assert drawn == approx(exported, rel=0.01)
    first, second = browser.run("plan.vehicles.map((vehicle) => vehicle.colour)")[:2]
    assert pixels_in_colour(browser, first) > 100 and pixels_in_colour(browser, second) > 100
    browser.click("#legend button:nth-of-type(3)")
    assert pixels_in_colour(browser, first) == 0 and pixels_in_colour(browser, second) > 100
    assert browser.texts(".credit") == ["Synthetic sample town"]


def test_the_overview_leads_with_the_saving_on_today_s_plan(browser, open_page, rahyab, tmp_path):
    rahyab("example", "bushehr-bins", "--count", 40, "-o", tmp_path)
    scenario = tmp_path / "scenario.toml"
    scenario.write_text("days_per_year = 300\n" + scenario.read_text("utf-8"), "utf-8")
    today = "".join(f"compactor-{1 + n % 2},{n},bin-{n}\n" for n in range(1, 41))
    (tmp_path / "today.csv").write_text("vehicle,seq,id\n" + today)
    rahyab("solve", scenario, "--start", tmp_path / "today.csv", "-o", tmp_path / "plan", *QUICK)
    new, old = Plan(tmp_path / "plan").summary["comparison"]
    saved_km = (old["dist_m"] - new["dist_m"]) / 1000

    open_page(tmp_path / "plan" / "report.html")
    assert browser.texts(".tile .saving")[1].startswith(f"{saved_km:.1f} km (")
    yearly = browser.texts("#table-year td:last-child")
    assert yearly[1] == f"{300 * saved_km:,.0f} km"
    assert yearly[4] == f"{300 * (old['money'] - new['money']):,.0f}"


def test_a_persian_overview_fits_a_phone_and_has_no_english(browser, open_page, rahyab,
                                                            tmp_path_factory):
    plan = persian_example(rahyab, tmp_path_factory, "isfahan-streets")
    open_page(plan.folder / "report.html", 360)
    assert browser.run("document.documentElement.scrollWidth") <= 360
    own_words = browser.texts("nav, .tile, h2, h3, th, .keys, section svg text:not(.name)")
    assert set(re.findall("[A-Za-z]{3,}", " ".join(own_words))) == {"truck"}
    assert "مدل" in browser.texts("#translation")[0]


def test_users_text_stays_text_and_keeps_its_direction(browser, report_of):
    plan = report_of("awkward")
    assert browser.run("document.title") == "<b>شب</b> @DATA@" == browser.texts("h1")[0]
    [left_out] = plan.layer("unserved")
    assert browser.texts("#table-unserved td") == ["sea", "دریا", left_out["reason"]]
    show_all_sheets(browser)
    assert {name.strip() for name in AWKWARD_NAMES} <= set(browser.texts(".visit bdi"))
    assert "Break of 20 min" in browser.texts(".visit")
    assert browser.texts("img, h1 b, bdi b") == []
    assert AWKWARD_NAMES[-1].strip() in browser.texts(".visit bdi:dir(rtl)")
