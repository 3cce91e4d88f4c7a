"""Leads the browser to a vehicle's sheets in the report."""
import html
from pathlib import Path
from typing import Optional
from urllib.parse import quote, urlencode

from .plan import Plan


def sheets_page(plan: Plan, vehicle: Optional[str], day: Optional[str]) -> Path:
    """A page that only passes on, since the desktop drops what follows # in a file's address."""
    wanted = urlencode({"print": vehicle or "", **({"day": day} if day else {})}, quote_via=quote)
    page = plan.folder / "print.html"
    page.write_text('<!doctype html><meta charset="utf-8"><meta http-equiv="refresh" '
                    f'content="0; url={html.escape(f"report.html#{wanted}")}">\n', "utf-8")
    return page
