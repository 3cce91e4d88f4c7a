"""What the report costs: its printed pages, its size, and the time to write and to open it."""
import base64
import json
import re
import sys
from contextlib import closing
from pathlib import Path

from bench import ROOT, Bench, run, table
from scenarios import MILAN, collection, kerbside_stops, on_map

sys.path.append(str(ROOT / "tests" / "plugin"))
from browser import Browser  # noqa: E402

FOUR_TRUCKS = ["--vary", "vehicles.count=4", "--vary", "objective.use_every_vehicle=true",
               "--vary", "objective.balance=1"]
WORK = {"300 bins": ("bushehr-bins", ["--count", 300], FOUR_TRUCKS),
        "Streets": ("isfahan-streets", [], []), "Deliveries": ("tehran-appliances", [], []),
        "150 students": ("tehran-school", ["--count", 150], [])}


def page_count(browser: Browser, report: Path) -> int:
    browser.open(report)
    browser.click("#show-sheets")
    browser.run("window.print = () => {}; document.getElementById('print-all').onclick()")
    pdf = browser.call("Page.printToPDF", paperWidth=8.27, paperHeight=11.69,
                       preferCSSPageSize=True)
    return len(re.findall(rb"/Type /Page\b", base64.b64decode(pdf["data"])))


def pages(bench: Bench) -> str:
    rows = []
    with closing(Browser(bench.folder / "chromium")) as browser:
        for title, (name, making, solving) in WORK.items():
            folder = bench.folder / f"sheets-{name}"
            run(bench.program, "example", name, "--network", bench.extract("heidelberg"), "-o",
                folder, *making)
            run(bench.program, "solve", folder / "scenario.toml", "-o", folder / "plan",
                "--iterations", 3000, "--threads", 1, *solving)
            count = page_count(browser, next(folder.rglob("report.html")))
            rows.append([title, browser.run("plan.vehicles.length"), count])
    return table(["Work", "Vehicles", "Pages"], rows)


def large_report(bench: Bench) -> str:
    bins = kerbside_stops(bench, "milan", MILAN, 40000, 20000, (100, 180))
    work = f'[stops]\nfile = "{bins}"\nservice_min = 1'
    report = bench.folder / "city" / "report.html"
    done = run(bench.program, "solve", on_map(bench, "milan", collection(MILAN, 400, 8000) + work),
               "-o", report.parent, "--time-limit", 30)
    summary = json.loads((report.parent / "summary.json").read_text(encoding="utf-8"))
    with closing(Browser(bench.folder / "chromium")) as browser:
        browser.open(report)
        opening = browser.run("performance.getEntriesByType('navigation')[0].loadEventStart") / 1000
    phone = max((file.stat().st_size for file in report.parent.glob("phone/*")), default=0)
    return table(["Trucks", "The report", "Opens in", "Largest phone file", "Writing all results"],
                 [[summary["vehicles"], f"{report.stat().st_size / 1e6:.1f} MB", f"{opening:.1f} s",
                   f"{phone / 1e3:.0f} kB", f"{done.seconds - summary['run']['seconds']:.1f} s"]])
