"""A folder of results as the window sees it: its layers, its verdict, and how it was made."""
import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Dict, List

from qgis.PyQt.QtCore import QObject, QUrl, pyqtSignal
from qgis.PyQt.QtGui import QDesktopServices

from .loading import Result, layer_names
from .memory import Settings
from .translation import digits, tr
from .window import ALARM, INFO, WARNING, tell

PLAN_FILE = "plan.gpkg"
SCENARIO_FILE = "scenario.toml"

Summary = Dict[str, Any]  # As in summary.json.


@dataclass
class Recipe:
    """How a plan was made, so that it can be made again from today's layers."""
    algorithm: str
    settings: Settings
    selections: Dict[str, List[int]]
    folder: str
    title: str
    warnings: List[str]  # In the words of the dialog.


class _News(QObject):
    plan_loaded = pyqtSignal(object)  # With its Recipe.


news = _News()


def weekdays() -> Dict[str, str]:
    return {"saturday": tr("Saturday"), "sunday": tr("Sunday"), "monday": tr("Monday"),
            "tuesday": tr("Tuesday"), "wednesday": tr("Wednesday"), "thursday": tr("Thursday"),
            "friday": tr("Friday")}


def layer_titles() -> Dict[str, str]:
    """From the top of the map to the bottom."""
    return {"broken": tr("Broken rules"), "unserved": tr("Unserved work"),
            "unserved_streets": tr("Unserved streets"), "schools": tr("Schools"),
            "stops": tr("Bus stops"),
            "students": tr("Students"), "visits": tr("Visits"), "changes": tr("Changes"),
            "links": tr("Stops served from afar"), "walks": tr("Walks"),
            "legs": tr("Legs: serving and driving"), "routes": tr("Routes"),
            "territories": tr("Each vehicle's area"), "service_days": tr("Service days"),
            "service_streets": tr("Service days of streets")}


def read_summary(folder: Path) -> Summary:
    return dict(json.loads((folder / "summary.json").read_text("utf-8")))


def plan_results(folder: Path) -> List[Result]:
    file = folder / PLAN_FILE
    present, titles = layer_names(file), layer_titles()
    # Routes and legs draw the same lines. Legs say more only where whole streets are served.
    hidden = {"routes" if read_summary(folder)["serve_m"] else "legs", "territories",
              "service_days", "service_streets"}
    names = [*(name for name in titles if name in present),
             *(name for name in present if name not in titles)]
    return [Result(file, titles.get(name, name), name, visible=name not in hidden, of_plan=True)
            for name in names]


def settle_edits(file: Path) -> None:
    """Saved edits may wait in a journal beside a GeoPackage, which would spoil its successor."""
    journal = file.with_name(f"{file.name}-wal")
    if file.is_file() and journal.is_file() and journal.stat().st_size > 0:
        with closing(sqlite3.connect(file)) as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def put_file(file: Path, target: Path) -> None:
    """Copies it so that the target is never half written."""
    target.parent.mkdir(parents=True, exist_ok=True)
    unfinished = target.with_name(f".{target.name}.part")
    shutil.copyfile(file, unfinished)
    unfinished.replace(target)


def outdated(sources: Dict[Path, Path]) -> Dict[Path, Path]:
    """Of the files to copy, by their targets, those whose target is not the same already."""
    return {target: file for target, file in sources.items()
            if not target.is_file() or target.read_bytes() != file.read_bytes()}


def open_in_browser(file: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(file)))


def give_verdict(iface: Any, folder: Path) -> None:
    """Red for a broken rule, and amber for work that is left out."""
    summary = read_summary(folder)
    text = tr("Vehicles: {vehicles}. Served: {served}. Unserved: {unserved}.").format(
        **{key: digits(summary[key]) for key in ("vehicles", "served", "unserved")})
    level = WARNING if summary["unserved"] else INFO
    if summary["broken"]:
        first = summary["violations"][0]
        text = tr("Broken rules: {count}. {vehicle}: {reason}.").format(
            count=digits(summary["broken"]), **first) + " " + text
        level = ALARM
    report = folder / "report.html"
    tell(iface, text, level, tr("Open the report"), partial(open_in_browser, report))


def announce(iface: Any, recipe: Recipe) -> None:
    give_verdict(iface, Path(recipe.folder))
    news.plan_loaded.emit(recipe)
