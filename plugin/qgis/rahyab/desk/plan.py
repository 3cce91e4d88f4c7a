"""One plan as the panel shows it, read from a copy of its results that undo can put back."""
import csv
import sqlite3
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable, Collection, Dict, List, NamedTuple, Optional, Set, Tuple
from urllib.parse import quote

from ..held_files import require_closed
from ..inputs.scenario import FIRST_LINE
from ..inputs.tables import FOLDER
from ..plans import (PLAN_FILE, SCENARIO_FILE, Recipe, outdated, put_file, read_summary,
                     settle_edits)

Row = Dict[str, Any]

_FILE_LIST = ".rahyab-files"
_SHORTEST_WAIT_S = 60
_PLAN_COLUMNS = ["vehicle", "trip", "seq", "id", "kind", "visit", "depart", "colour"]


class Task(NamedTuple):
    """A visit to a stop, or a pass along a street."""
    kind: str
    id: str
    visit: Optional[int]


class Span(NamedTuple):
    kind: str  # work, wait, or a visit's action
    start_s: float
    end_s: float


@dataclass
class Truck:
    name: str
    figures: Row  # Its row of the summary's fleet.
    loads: Dict[str, float] = field(default_factory=dict)
    spans: List[Span] = field(default_factory=list)
    broken: List[str] = field(default_factory=list)

    @property
    def colour(self) -> str:
        return str(self.figures.get("colour", "#5f6b73"))


def task_of(row: Row) -> Task:
    return Task(row["kind"], row["id"], row["visit"])


def _rows(file: Path, layer: str, condition: str = "1") -> List[Row]:
    # SQLite refuses what as_uri() makes of a shared folder, such as \\server\plans.
    address = f"file:{quote(str(file), safe='')}?immutable=1"
    with closing(sqlite3.connect(address, uri=True)) as database:
        database.row_factory = sqlite3.Row
        listed = database.execute("SELECT 1 FROM gpkg_contents WHERE table_name = ?", [layer])
        if not listed.fetchone():
            return []
        return [dict(row) for row in database.execute(
            f'SELECT * FROM "{layer}" WHERE {condition} ORDER BY fid')]


def _result_files(folder: Path) -> Set[Path]:
    """What the program and the plugin wrote there. Any other file is the user's."""
    names = {_FILE_LIST, *(folder / _FILE_LIST).read_text("utf-8").splitlines()}
    scenario = folder / SCENARIO_FILE
    if scenario.is_file() and scenario.read_bytes().startswith(FIRST_LINE.encode()):
        names.add(SCENARIO_FILE)
        names.update(f"{FOLDER}/{file.name}" for file in folder.glob(f"{FOLDER}/*"))
    paths = (Path(name) for name in names)
    return {path for path in paths if not path.anchor and ".." not in path.parts
            and (folder / path).is_file()}


class Plan:
    def __init__(self, recipe: Recipe, copy: Path) -> None:
        self.recipe = recipe
        self.folder = Path(recipe.folder)
        self.copy = copy
        self.remark = ""  # On the step that led to it.
        # Takes back the edit of a layer that led to this plan.
        self.take_back: Optional[Callable[[], object]] = None
        settle_edits(self.folder / PLAN_FILE)
        for file in _result_files(self.folder):
            put_file(self.folder / file, copy / file)
        self.summary = read_summary(copy)

    def restore(self) -> None:
        """Makes its folder again what it was."""
        files = _result_files(self.copy)
        later = _result_files(self.folder) - files if (self.folder / _FILE_LIST).is_file() else ()
        copies = outdated({self.folder / file: self.copy / file for file in files})
        require_closed([*copies, *(self.folder / file for file in later)])
        for target, file in copies.items():
            put_file(file, target)
        for file in later:
            (self.folder / file).unlink()

    @property
    def days(self) -> List[str]:
        """Empty unless it is a week's."""
        return [row["day"] for row in self.summary.get("days", [])]

    @property
    def can_be_kept(self) -> bool:
        """A week and a school's run can only be planned afresh."""
        return not (self.days or "students" in self.summary)

    @property
    def vehicles(self) -> List[str]:
        return list(dict.fromkeys(row["vehicle"] for row in self.summary["fleet"]))

    def totals(self, day: Optional[str]) -> Row:
        rows = (row for row in self.summary.get("days", []) if row["day"] == day)
        return dict(next(rows, self.summary))

    def rows(self, layer: str, condition: str = "1") -> List[Row]:
        return _rows(self.copy / PLAN_FILE, layer, condition)

    def trucks(self, day: Optional[str]) -> List[Truck]:
        trucks = {row["vehicle"]: Truck(row["vehicle"], row)
                  for row in self.summary["fleet"] if row.get("day") == day}

        def of_the_day(layer: str, condition: str = "1") -> List[Tuple[Truck, Row]]:
            return [(trucks[row["vehicle"]], row) for row in self.rows(layer, condition)
                    if row.get("day") == day and row["vehicle"] in trucks]

        for truck, trip in of_the_day("routes"):
            for name, load in self.summary["loads"].items():
                truck.loads[name] = truck.loads.get(name, 0) + (trip[load["field"]] or 0)
        halts = f"kind NOT IN ('stop', 'street') OR wait_s >= {_SHORTEST_WAIT_S}"
        for truck, visit in of_the_day("visits", f"depart_s IS NOT NULL AND ({halts})"):
            _add_halt(truck.spans, visit)
        for truck, rule in of_the_day("broken"):
            truck.broken.append(rule["reason"])
        return list(trucks.values())

    def save_as_table(self, file: Path, moved: Collection[Task] = (), vehicle: str = "") -> None:
        """The moved tasks are listed for the vehicle without a place in its order."""
        # The user may have edited the visits by hand.
        shown = self.folder / PLAN_FILE
        settle_edits(shown)
        visits = _rows(shown, "visits") if shown.is_file() else self.rows("visits")
        rows = [row for row in visits if task_of(row) not in moved]
        rows += [{**task._asdict(), "vehicle": vehicle} for task in moved]
        colours = {row["vehicle"]: row.get("colour") for row in self.summary["fleet"]}
        with file.open("w", encoding="utf-8", newline="") as stream:
            table = csv.DictWriter(stream, _PLAN_COLUMNS, extrasaction="ignore")
            table.writeheader()
            table.writerows({**row, "colour": colours.get(row["vehicle"])} for row in rows)


def _add_halt(spans: List[Span], visit: Row) -> None:
    """With the work since the last halt."""
    arrive, depart = visit["arrive_s"], visit["depart_s"]
    start = arrive + (visit["wait_s"] or 0)
    if visit["action"] == "start":
        spans.append(Span("start", depart, depart))
        return
    if spans:
        spans.append(Span("work", spans[-1].end_s, arrive))
    if start > arrive:
        spans.append(Span("wait", arrive, start))
    if visit["action"] != "serve":
        spans.append(Span(visit["action"], start, depart))
