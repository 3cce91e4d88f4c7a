"""The report, opened in headless Chromium."""
import base64
import re

import pytest
from pytest import approx

from browser import Browser, find_chromium
from plans import AWKWARD_NAMES, EXAMPLES, awkward_plan, metres_along, planned_example


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not find_chromium():
        pytest.skip("needs Chromium on PATH, or named by $CHROMIUM")
    browser = Browser(tmp_path_factory.mktemp("chromium"))
    yield browser
    browser.close()


@pytest.fixture
def report_of(browser, rahyab, tmp_path_factory, town):
    """Opens a plan's report. After the test it must have logged nothing and asked for nothing."""
    def open_report(name):
        plan = (awkward_plan(rahyab, tmp_path_factory, town) if name == "awkward"
                else planned_example(rahyab, tmp_path_factory, name))
        browser.open(plan.folder / "report.html")
        return plan
    yield open_report
    assert browser.complaints() == []
    assert [url.rsplit("/", 1)[1] for url in browser.requests()] == ["report.html"]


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
    vehicles, _, distance = browser.texts(".tile strong")[:3]
    assert int(vehicles) == plan.summary["vehicles"] == len(browser.texts("#timeline .day"))
    assert distance == f"{plan.summary['dist_m'] / 1000:.1f} km"
    assert ("Elevation" in browser.texts("#profile h3")) == (name != "isfahan-dairy")
    assert bool(browser.texts("#table-credibility polyline")) == (name == "isfahan-streets")
    assert bool(browser.texts("#table-comparison-least_time")) == (name == "isfahan-dairy")
    assert bool(browser.texts("#floors img")) == (name == "tehran-appliances")
    assert browser.run("[...document.images].every((image) => image.naturalWidth > 0)")

    browser.click("#show-sheets")
    visits = plan.layer("visits")
    day = [visit for visit in visits if visit["vehicle"] == visits[0]["vehicle"]]
    leaving = [text.split(":") for text in browser.texts(".sheet td:nth-child(4)")[:-1]]
    assert len(leaving) == len(day) - 1
    for (hours, minutes), visit in zip(leaving, day):
        assert (visit["depart_s"] - int(hours) * 3600 - int(minutes) * 60 + 31) % 86400 < 62
    assert any(re.match("Turn (left|right) onto خیابان", step) for step in browser.texts(".steps"))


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


def test_each_driver_s_sheet_prints_on_its_own_pages(browser, report_of):
    plan = report_of("tehran-appliances")
    browser.click("#show-sheets")
    browser.run("window.print = () => {}; document.getElementById('print-all').onclick()")
    for part in (".sheet", ".sheet img"):
        assert len(browser.texts(part)) == plan.summary["vehicles"]
    pdf = base64.b64decode(browser.call("Page.printToPDF")["data"])
    assert len(re.findall(rb"/Type /Page\b", pdf)) >= plan.summary["vehicles"]


def test_users_text_stays_text_and_keeps_its_direction(browser, report_of):
    plan = report_of("awkward")
    assert browser.run("document.title") == "<b>شب</b> @DATA@" == browser.texts("h1")[0]
    [left_out] = plan.layer("unserved")
    assert browser.texts("#table-unserved td") == ["sea", "دریا", left_out["reason"]]
    browser.click("#show-sheets")
    assert {name.strip() for name in AWKWARD_NAMES} < set(browser.texts(".visit bdi"))
    assert "Break of 20 min" in browser.texts(".visit")
    assert browser.texts("img, b") == []
    assert AWKWARD_NAMES[-1].strip() in browser.texts(".visit bdi:dir(rtl)")
