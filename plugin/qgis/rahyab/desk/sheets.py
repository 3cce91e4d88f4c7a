"""Leads the browser to a vehicle's sheets in the report."""
from pathlib import Path
from typing import Optional
from urllib.parse import quote

from .plan import Plan


def sheets_page(plan: Plan, vehicle: Optional[str], day: Optional[str]) -> Path:
    """A page that only passes on, since the desktop drops what follows # in a file's address."""
    report = f"{day}/report.html" if day else "report.html"
    page = plan.folder / "print.html"
    page.write_text('<!doctype html><meta charset="utf-8"><meta http-equiv="refresh" '
                    f'content="0; url={report}#print={quote(vehicle or "", safe="")}">\n', "utf-8")
    return page
