"""Turns a layer of schools into a scenario's [[schools]]."""
from typing import Any, Dict, List, Optional

from qgis.core import QgsProcessingException

from ..run import Run
from ..translation import tr
from .features import Feature, int_if_whole
from .scenario import Section
from .tables import Table

# In these a school may differ from what the dialog says of all.
_OWN_RULES = ["max_ride_min", "max_wait_min", "school_stop_min", "walk_to_school_m"]


def _text(value: Any) -> Optional[str]:
    return None if value is None else str(int_if_whole(value)).strip() or None


def _number(text: str) -> Any:
    """What is no number goes on as it is, for the program to refuse."""
    try:
        return float(text)
    except ValueError:
        return text


def _point(row: Feature) -> Optional[List[float]]:
    shape = row["geometry"] or {}
    points = {"Point": [shape.get("coordinates")],
              "MultiPoint": shape.get("coordinates")}.get(shape.get("type", ""))
    return list(points[0][:2]) if points and len(points) == 1 and points[0] else None


def _school(row: Feature, place: int, headings: Dict[str, str], layer: str) -> Section:
    cells = {column: _text(row["properties"].get(heading)) for column, heading in headings.items()}
    key = cells.get("id") or cells.get("name") or str(place)
    point = _point(row)
    if point is None:
        raise QgsProcessingException(
            tr("The layer {layer} has no single point for the school {school}. Put one at its "
               "gate.").format(layer=layer, school=key))
    return {"id": key, "name": cells.get("name"), "at": point, "bell": cells.get("bell"),
            **{rule: _number(text) for rule in _OWN_RULES if (text := cells.get(rule))}}


def sections(run: Run) -> List[Section]:
    """From the layer SCHOOLS. A school without a bell of its own has the dialog's."""
    table = Table(run, "SCHOOLS")
    headings = {**table.read(_OWN_RULES).columns, **table.columns}
    schools = [_school(row, place, headings, table.title)
               for place, row in enumerate(table.rows(), 1)]
    silent = [school for school in schools if school["bell"] is None]
    if silent:
        run.feedback.pushWarning(
            tr("The layer {layer} gives these schools no bell, so it is {bell}: {schools}").format(
                layer=table.title, bell=run.text("BELL"),
                schools=", ".join(school["id"] for school in silent)))
    for school in silent:
        school["bell"] = run.text("BELL")
    return schools
