"""The page for a driver's phone, in headless Chromium at a phone's width."""
import re

import pytest

from plans import (AWKWARD_NAMES, EXAMPLES, awkward_plan, metres_along, persian_example,
                   planned_example)
from printed import overlapping_labels


@pytest.fixture
def phone_of(browser, open_page):
    """Opens the first vehicle's page without ticks, and gives its visits after the start."""
    def show(plan) -> list[dict]:
        files = sorted((plan.folder / "phone").iterdir())
        assert len(files) == plan.summary["vehicles"]
        assert all(file.stat().st_size < 200_000 for file in files)
        open_page(files[0], width=360)
        browser.run("localStorage.clear()")
        open_page(files[0], width=360)
        visits = plan.layer("visits")
        return [visit for visit in visits if visit["vehicle"] == visits[0]["vehicle"]][1:]
    return show


def ticked(browser) -> list[bool]:
    return browser.run("[...document.querySelectorAll('#list input')].map((box) => box.checked)")


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_whole_day_can_be_ticked_off(browser, phone_of, rahyab, tmp_path_factory, name) -> None:
    phone_of(persian_example(rahyab, tmp_path_factory, name))
    assert browser.run("getComputedStyle(document.querySelector('#next h1')).direction") == "rtl"
    for _ in ticked(browser):
        assert browser.run("document.documentElement.scrollWidth") <= 360
        assert browser.texts("#map text.number") == browser.texts("#next .badge")
        assert overlapping_labels(browser) == []
        browser.click("#done")
    assert all(ticked(browser)) and browser.texts("#next h1") == ["کار امروز تمام شد."]


def test_the_link_leads_to_where_the_vehicle_stands(browser, phone_of, rahyab,
                                                    tmp_path_factory) -> None:
    plan = planned_example(rahyab, tmp_path_factory, "tehran-appliances")
    visits = phone_of(plan)
    for visit, leg in zip(visits, plan.layer("legs")):
        link = browser.run("document.getElementById('navigate').href")
        lat, lon = map(float, re.match(r"geo:([\d.]+),([\d.]+)", link).groups())
        assert metres_along([[lon, lat], leg["shape"][-1]]) < 2
        assert visit["id"] in browser.texts("#next")[0]
        lengths = [text.split() for text in browser.texts("#way .length") if text]
        way = sum(float(number) * (1000 if unit == "km" else 1) for number, unit in lengths)
        assert way == pytest.approx(leg["dist_m"], rel=0.05, abs=30)
        browser.click("#done")


def test_ticks_are_remembered_for_this_vehicle_only(browser, phone_of, open_page, rahyab,
                                                    tmp_path_factory) -> None:
    plan = planned_example(rahyab, tmp_path_factory, "bushehr-bins")
    phone_of(plan)
    for button in ("#done", "#skip", "#done"):
        browser.click(button)
    first, second = sorted((plan.folder / "phone").iterdir())[:2]
    open_page(second)
    assert not any(ticked(browser))
    open_page(first)
    assert ticked(browser)[:4] == [True, False, True, False]
    assert browser.texts("#next .badge") == ["4"]


def test_without_storage_the_address_keeps_the_ticks(browser, phone_of, rahyab,
                                                     tmp_path_factory) -> None:
    phone_of(planned_example(rahyab, tmp_path_factory, "bushehr-bins"))
    browser.run("Storage.prototype.getItem = Storage.prototype.setItem = () => { throw 1; }")
    browser.click("#done")
    assert browser.run("new Ticks(jobs.length).done.slice(0, 2)") == [True, False]
    assert not browser.run("document.getElementById('forgetful').hidden")


def test_users_text_stays_text_with_and_without_scripts(browser, phone_of, open_page, rahyab,
                                                        tmp_path_factory, town) -> None:
    plan = awkward_plan(rahyab, tmp_path_factory, town)
    visits = phone_of(plan)
    assert {name.strip() for name in AWKWARD_NAMES} <= set(browser.texts("#list bdi"))
    assert browser.texts("img") == []

    browser.call("Emulation.setScriptExecutionDisabled", value=True)
    browser.open(next((plan.folder / "phone").iterdir()))
    browser.call("Emulation.setScriptExecutionDisabled", value=False)
    links = browser.texts("noscript a[href^='geo:']")
    assert len(links) == len(visits)  # With the start, and without the break.
    assert all(any(name.strip() in link for link in links) for name in AWKWARD_NAMES)
