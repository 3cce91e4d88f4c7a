"""The week's own page, in a real browser."""
from planning import Desk, scattered


def test_the_page_shows_each_district_and_leads_to_each_day(rahyab, tmp_path, browser, open_page):
    desk = Desk(rahyab, tmp_path).write(scattered(20, kg=30), stops={"per_week": 3},
                                        calendar={"week": True, "days_off": ["friday"]})
    week = desk.run("solve")
    open_page(week.folder / "report.html")
    pages = browser.run("[...document.querySelectorAll('#day-links a')]"
                        ".map((link) => link.getAttribute('href'))")
    assert pages == [f"{row['day']}/report.html" for row in week.summary["days"]]
    assert all((week.folder / page).exists() for page in pages)
    districts = {row["in_words"] for row in week.layer("service_days")}
    assert len(browser.texts("#legend button")) == 1 + len(districts)
    assert len(browser.texts("#table-service_days tbody tr")) == 20
