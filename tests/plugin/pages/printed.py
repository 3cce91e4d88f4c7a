"""Reads drivers' sheets from the browser as they would be printed."""
import base64
import re
from typing import Iterator

from browser import Browser
from driver import Driver, Point, Row
from plans import Plan


def show_all_sheets(browser: Browser) -> None:
    browser.click("#show-sheets")
    browser.run("window.print = () => {}; document.getElementById('print-all').onclick()")


def printed_pages(browser: Browser) -> int:
    pdf = base64.b64decode(browser.call("Page.printToPDF", preferCSSPageSize=True)["data"])
    return len(re.findall(rb"/Type /Page\b", pdf))


def overlapping_labels(browser: Browser) -> list[str]:
    """By the browser's own boxes of the drawn text, less a font's blank room above and below."""
    return browser.run("""[...document.querySelectorAll(".panel")].flatMap((panel) => {
      const labels = [...panel.querySelectorAll("text")].map((text) => {
        const {x, width} = text.getBBox();
        const toPanel = text.getCTM();
        const points = [];
        for (let along = x; along <= x + width; along += 2) {
          for (const y of [-4, 0, 4]) points.push(new DOMPoint(along, y).matrixTransform(toPanel));
        }
        return {words: text.textContent, x, width, points, back: toPanel.inverse()};
      });
      const covers = (one, other) => other.points.map((point) => point.matrixTransform(one.back))
        .some(({x, y}) => x > one.x && x < one.x + one.width && Math.abs(y) < 4);
      return labels.flatMap((one, index) => labels.slice(index + 1)
        .filter((other) => covers(one, other)).map((other) => `${one.words} / ${other.words}`));
    })""")


def legs_between_sites(browser: Browser) -> list[list[Row]]:
    """The rows of English sheets, parted at each site."""
    rows = browser.run("""[...document.querySelectorAll(".sheet .row:not(.stop)")].map((row) => {
      const text = (selector) => row.querySelector(selector)?.textContent ?? "";
      const words = row.querySelector(".words").cloneNode(true);
      words.querySelector(".badge")?.remove();
      return [row.querySelector(".turn")?.dataset.turn, text(".name bdi"), text(".length"),
              words.textContent.trim()];
    })""")
    legs: list[list[Row]] = [[]]
    for turn, street, length, words in rows:
        if turn:
            number, unit = (length or "0 m").split()
            legs[-1].append(Row(turn, street, float(number) * (1000 if unit == "km" else 1), words))
        else:
            legs.append([])
    return [leg for leg in legs if leg]


def followed_legs(browser: Browser, plan: Plan,
                  driver: Driver) -> Iterator[tuple[list[Point], list[Point]]]:
    """For each stretch between two sites, where the sheet leads and the exported line."""
    sites = {(visit["vehicle"], visit["seq"]) for visit in plan.layer("visits")
             if visit["action"] != "serve"}
    lines: list[list[Point]] = [[]]
    for leg in plan.layer("legs"):
        lines[-1] += map(driver.flat, leg["shape"])
        if (leg["vehicle"], leg["seq"]) in sites:
            lines.append([])
    for rows, line in zip(legs_between_sites(browser), filter(None, lines), strict=True):
        yield driver.follow(line[0], rows), line
