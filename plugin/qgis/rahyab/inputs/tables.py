"""Saves the layer of a parameter for the program, and settles which field is which column."""
import json
import re
import shutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Dict, Iterator, List, Optional, Sequence, Union

from qgis.core import (QgsCoordinateTransform, QgsFeature, QgsFeatureRequest,
                       QgsProcessingException, QgsProcessingFeatureSource, QgsWkbTypes)

from ..parameters import pickers_of
from ..run import Run
from ..translation import tr
from . import features
from .features import Feature
from .scenario import Section

FOLDER = "scenario-inputs"

_COORDINATES = ("lon", "lat")
# What a row of overrides may change. One that changes none of these closes its street.
_CHANGES = ["closed", "kmh", "oneway", "weight_t", "width_m", "height_m"]


@dataclass
class Reading:
    """How the program reads a table when it is left to itself."""
    headings: List[str] = field(default_factory=list)
    columns: Dict[str, str] = field(default_factory=dict)


class Table:
    """The layer of one parameter, saved in the run's scratch folder.

    A form has fields for everything that one might say, so those left empty are not passed on.
    """

    def __init__(self, run: Run, name: str, is_form: bool = False) -> None:
        self._run = run
        self._name = name
        self._source = run.source(name)
        self._fields: List[str] = self._source.fields().names()
        self._is_spatial = self._source.wkbType() != QgsWkbTypes.Type.NoGeometry
        self._features: Optional[List[Feature]] = None
        self.title: str = self._source.sourceName()
        self.sheet: Optional[str] = None
        self.file = run.saved[name] = self._save(is_form)
        run.wording.call_file(self.file, self.title, name)
        # The headings of the picked fields where the program would take others; False for none.
        self.choices: Dict[str, Union[str, bool]] = {}
        self.columns: Dict[str, str] = {}  # The heading that each column is read from in the end.
        self._settle_columns()

    def section(self) -> Section:
        """The keys with which a scenario names it."""
        return {"file": self.file.relative_to(self._run.scratch).as_posix(), "layer": self.sheet,
                "crs": self._crs(), "columns": self.choices or None}

    def options(self) -> Dict[str, Any]:
        """The same for the command line."""
        return {"layer": self.sheet,
                "column": [f"{name}={heading or ''}" for name, heading in self.choices.items()]}

    def read(self, columns: Sequence[str]) -> Reading:
        return Reading(**{key: value for key, value in json.loads(self._run.ask(
            "table", self.file, layer=self.sheet, find=list(columns))).items() if key != "rows"})

    def save_as_layer(self, file: Path) -> None:
        """With the points that its columns give."""
        self._run.call("table", self.file, output=file, layer=self.sheet, crs=self._crs(), column=[
            f"{name}={self.choices[name]}" for name in _COORDINATES if name in self.choices])

    def rows(self) -> List[Feature]:
        if self._features is not None and self._is_spatial:
            return self._features
        converted = self._run.scratch / f"{self._name}.geojson"
        self.save_as_layer(converted)
        return features.read_geojson(converted)

    def rewritten(self, rows: Sequence[Feature]) -> Path:
        """Saves other rows in its place."""
        self.file.unlink()
        self.file = self._run.saved[self._name] = self.file.with_suffix(".geojson")
        self._run.wording.call_file(self.file, self.title, self._name)
        features.write_geojson(self.file, rows)
        return self.file

    def _crs(self) -> Optional[str]:
        return None if self._is_spatial else self._run.crs("TABLE_CRS")

    def _new_file(self, suffix: str) -> Path:
        """Named after the layer, since the report's warnings name the file."""
        folder = self._run.scratch / FOLDER
        folder.mkdir(exist_ok=True)
        stem = re.sub(r"[^\w\u200c-]+", " ", self.title).strip()[:60] or "layer"
        if any(file.stem.lower() == stem.lower() for file in folder.iterdir()):
            stem += f" {self._name.lower()}"
        return folder / (stem + suffix)

    def _save(self, is_form: bool) -> Path:
        original = features.file_behind(self._run.whole_layer(self._name))
        if original is not None:
            self.sheet = original.sheet
            return Path(shutil.copyfile(original.path, self._new_file(original.path.suffix)))
        if not self._is_spatial and features.lacks_headings(self._source.fields()):
            file = self._new_file(".csv")
            features.write_cells(file, self._chosen_features())
            return file
        self._features = self._geojson()
        if not self._features:
            raise QgsProcessingException(
                tr("The layer {layer} has no features, or none is selected.").format(
                    layer=self.title))
        if is_form:
            rows = [row["properties"] for row in self._features]
            for name in list(rows[0]):
                if name == "fid" or all(cells[name] in (None, "") for cells in rows):
                    for cells in rows:
                        del cells[name]
        file = self._new_file(".geojson")
        features.write_geojson(file, self._features)
        return file

    def _chosen_features(self) -> Iterator[QgsFeature]:
        request = QgsFeatureRequest()
        only = self._run.only_features(self._name)
        if only is not None:
            request.setFilterFids(only)
        # The program lists every faulty geometry, where QGIS would stop at the first.
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        for feature in self._source.getFeatures(request, unchecked):
            if self._run.feedback.isCanceled():
                raise QgsProcessingException(tr("Cancelled."))
            yield feature

    def _geojson(self) -> List[Feature]:
        if self._is_spatial and not self._source.sourceCrs().isValid():
            raise QgsProcessingException(
                tr("The layer {layer} has no CRS. Set one in its properties.").format(
                    layer=self.title))
        transform = QgsCoordinateTransform(self._source.sourceCrs(), features.wgs84(),
                                           self._run.context.transformContext())
        try:
            return [features.as_geojson(feature, self._fields, transform)
                    for feature in self._chosen_features()]
        except features.OutsideCrs:
            raise QgsProcessingException(
                tr("The layer {layer} has coordinates outside its CRS. Check the CRS in its "
                   "properties.").format(layer=self.title)) from None

    def _settle_columns(self) -> None:
        pickers = {picker.defaultValue(): picker.name()
                   for picker in pickers_of(self._run.algorithm, self._name)
                   if not (self._is_spatial and picker.defaultValue() in _COORDINATES)}
        if not pickers:
            return
        reading = self.read(list(pickers))
        for column, picker in pickers.items():
            found = reading.columns.get(column)
            heading = self._heading_for(column, picker, found, reading.headings)
            if heading != found:
                self.choices[column] = heading or False
            if heading:
                self.columns[column] = heading
        if self.columns.get("id") == "fid" and "fid" not in self._fields:
            self._run.feedback.pushWarning(
                tr("No id field of {layer} is chosen, so feature numbers stand in for ids.").format(
                    layer=self.title))

    def _heading_for(self, column: str, picker: str, found: Optional[str],
                     headings: List[str]) -> Optional[str]:
        if not self._run.is_set(picker):
            return self._heading_when_emptied(column, found)
        picked = self._run.text(picker) or column
        index = self._source.fields().lookupField(picked)
        if index >= 0:
            return features.counterpart(self._fields[index], self._fields, headings) or found
        if picked in headings:
            return picked
        if picked == column:  # The picker was left at its default.
            return found
        raise QgsProcessingException(tr("The layer {layer} has no field {field}.").format(
            layer=self.title, field=picked))

    def _heading_when_emptied(self, column: str, found: Optional[str]) -> Optional[str]:
        """An empty picker turns its column off, unless the rows cannot do without it."""
        is_needed = column in ("id", "name", *_COORDINATES) or (
            column == "kg" and not (self._run.is_set("KG") or self._run.is_set("KG_PER_KM")))
        if is_needed and (found != column or column in _COORDINATES):
            return found
        return "fid" if column == "id" and self._features is not None else None


def _is_unused(run: Run, name: str) -> bool:
    """Closures and territories may wait, empty, for the day when they are needed."""
    return not run.is_set(name) or next(run.source(name).getFeatures(), None) is None


def section(run: Run, name: str, is_form: bool = False) -> Optional[Section]:
    return Table(run, name, is_form).section() if run.is_set(name) else None


def section_if_filled(run: Run, name: str) -> Optional[Section]:
    return None if _is_unused(run, name) else section(run, name, is_form=True)


def shapes(run: Run, name: str) -> Optional[Path]:
    """For where the program takes a bare file: the picked fields alone, under its own names."""
    if not run.is_set(name):
        return None
    table = Table(run, name)
    rows = table.rows()
    for place, row in enumerate(rows, 1):
        cells = row["properties"]
        row["properties"] = {"id": str(cells.get("fid", place)), **{
            column: cells[heading] for column, heading in table.columns.items()
            if heading in cells and heading != "fid"}}
    return table.rewritten(rows)


def closures(run: Run) -> Optional[Path]:
    """The layer CLOSURES as the program's overrides."""
    if _is_unused(run, "CLOSURES"):
        return None
    table = Table(run, "CLOSURES")
    found = table.read(_CHANGES).columns
    rows = table.rows()
    for cells in (row["properties"] for row in rows):
        cells.pop("name", None)  # It is for the user, and the program would call it unused.
        if all(cells.get(found.get(column)) in (None, "") for column in _CHANGES):
            cells[found.get("closed", "closed")] = 1
    return table.rewritten(rows)
