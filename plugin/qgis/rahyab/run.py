"""One run of an algorithm: its parameters as plain values and files, and calls of the program."""
import json
import math
from pathlib import Path
from typing import Any, Dict, List, Optional, Sequence

from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException,
                       QgsFeatureRequest, QgsProcessingAlgorithm, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingFeatureSource, QgsProcessingFeedback,
                       QgsProcessingParameterField, QgsWkbTypes)
from qgis.PyQt.QtCore import QDateTime, QTime, QVariant

from .engine import find_program, run_program
from .loading import Result
from .parameters import remember_network
from .translation import language, tr

_DECIMALS = 7


def _wgs84() -> QgsCoordinateReferenceSystem:
    return QgsCoordinateReferenceSystem("EPSG:4326")


def _with_commas(*degrees: float) -> str:
    return ",".join(f"{value:.{_DECIMALS}f}" for value in degrees)


def _is_null(value: Any) -> bool:
    """Under Qt 5, empty attributes and untouched widgets give a null QVariant."""
    return value is None or (isinstance(value, QVariant) and bool(value.isNull()))


def _plain(value: Any) -> Any:
    """An attribute as JSON can hold it."""
    if _is_null(value):
        return None
    if isinstance(value, QDateTime):
        value = value.time()
    if isinstance(value, QTime):
        return value.toString("HH:mm:ss")
    if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return str(value)


class Run:
    def __init__(self, algorithm: QgsProcessingAlgorithm, parameters: Dict[str, Any],
                 context: QgsProcessingContext, feedback: QgsProcessingFeedback,
                 scratch: Path) -> None:
        self.feedback = feedback
        self.scratch = scratch  # A folder that goes when the run ends.
        self.names: Dict[str, str] = {}  # What the user calls each file that we hand on.
        self.group = ""
        self.results: List[Result] = []
        self._algorithm = algorithm
        self._parameters = parameters
        self._context = context
        self._program = find_program()

    def value(self, name: str, kind: str, *more: Any) -> Any:
        """Calls the algorithm's parameterAs`kind`."""
        getter = getattr(self._algorithm, f"parameterAs{kind}")
        return getter(self._parameters, name, self._context, *more)

    def is_set(self, name: str) -> bool:
        default = self._algorithm.parameterDefinition(name).defaultValue()
        value = self._parameters.get(name, default)
        return not (_is_null(value) or isinstance(value, str) and value == "")

    def number(self, name: str) -> Optional[float]:
        return float(self.value(name, "Double")) if self.is_set(name) else None

    def text(self, name: str) -> Optional[str]:
        return str(self.value(name, "String")).strip() or None

    def switch(self, name: str) -> bool:
        return bool(self.value(name, "Boolean"))

    def words(self, name: str) -> List[str]:
        """The program's words for the chosen options."""
        words = self._algorithm.parameterDefinition(name).metadata()["words"]
        return [words[index] for index in self.value(name, "Enums")] if self.is_set(name) else []

    def word(self, name: str) -> str:
        return self.words(name)[0]

    def point(self, name: str) -> Optional[List[float]]:
        """Longitude and latitude."""
        if not self.is_set(name):
            return None
        point = self.value(name, "Point", _wgs84())
        return [round(point.x(), _DECIMALS), round(point.y(), _DECIMALS)]

    def lon_lat(self, name: str) -> Optional[str]:
        point = self.point(name)
        return _with_commas(*point) if point else None

    def box(self, name: str) -> Optional[str]:
        """West, south, east and north."""
        if not self.is_set(name):
            return None
        box = self.value(name, "Extent", _wgs84())
        return _with_commas(box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())

    def file(self, name: str) -> Optional[str]:
        return str(Path(self.value(name, "File")).absolute()) if self.is_set(name) else None

    def output(self, name: str) -> Path:
        """Ask once: a temporary output gets a new name each time."""
        return Path(self.value(name, "FileOutput")).absolute()

    def layer_output(self, name: str, backdrop: bool = False) -> Optional[str]:
        """The path of a layer that the program is to write, which will then be loaded."""
        if not self.is_set(name):
            return None
        title = self._algorithm.parameterDefinition(name).description()
        self.results.append(Result(self.output(name), title, backdrop=backdrop))
        return str(self.results[-1].file)

    def network(self) -> Path:
        path = Path(str(self.file("NETWORK")))
        remember_network(path)
        return path

    def layer(self, name: str, also: Sequence[str] = ()) -> Optional[str]:
        """Saves a layer below `scratch`, with the picked fields and any of `also` that it has."""
        if not self.is_set(name):
            return None
        source = self.value(name, "Source")
        if source is None:
            raise QgsProcessingException(self._algorithm.invalidSourceError(self._parameters, name))
        fields = source.fields()
        columns = {column: fields.lookupField(column) for column in also
                   if fields.lookupField(column) >= 0}
        columns.update(self._picked_fields(name, source))
        self._tell_fields(name, source, columns)
        features = self._features(source, columns)
        if not features:
            raise QgsProcessingException(
                tr("The layer {layer} has no features, or none is selected.").format(
                    layer=source.sourceName()))
        file = self.scratch / "scenario-inputs" / f"{name.lower()}.geojson"
        file.parent.mkdir(exist_ok=True)
        lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
        file.write_text(f'{{"type": "FeatureCollection", "features": [\n{lines}\n]}}\n', "utf-8")
        self.names[str(file)] = tr("The layer {layer}").format(layer=source.sourceName())
        return str(file)

    def has_column(self, name: str, column: str) -> bool:
        """Whether a field of that layer is picked for the column."""
        return column in self._picked_fields(name, self.value(name, "Source"))

    def call(self, *arguments: Any, **options: Any) -> str:
        """Runs the program; time_limit=5 stands for --time-limit=5, and None for nothing."""
        command = [self._program, *map(str, arguments)]
        options["language"] = language()
        for key, values in options.items():
            for value in values if isinstance(values, list) else [values]:
                flag = "--" + key.rstrip("_").replace("_", "-")
                if isinstance(value, float) and value.is_integer():
                    value = int(value)
                if value is not None and value is not False:
                    command.append(flag if value is True else f"{flag}={value}")
        output = run_program(command, self.feedback, self.names)
        if output.strip():
            self.feedback.pushConsoleInfo(output.rstrip())
        return output

    def _pickers(self, name: str) -> List[QgsProcessingParameterField]:
        return [picker for picker in self._algorithm.parameterDefinitions()
                if isinstance(picker, QgsProcessingParameterField)
                and picker.parentLayerParameterName() == name]

    def _picked_fields(self, name: str, source: QgsProcessingFeatureSource) -> Dict[str, int]:
        """The index of the field picked for each of the program's columns."""
        columns = {}
        for picker in self._pickers(name):
            if not self.is_set(picker.name()):
                continue
            picked, column = self.text(picker.name()), picker.defaultValue()
            index = source.fields().lookupField(picked)
            if index >= 0:
                columns[column] = index
            elif picked != column or not picker.flags() & picker.Flag.FlagOptional:
                raise QgsProcessingException(tr("The layer {layer} has no field {field}.").format(
                    layer=source.sourceName(), field=picked))
        return columns

    def _tell_fields(self, name: str, source: QgsProcessingFeatureSource,
                     columns: Dict[str, int]) -> None:
        """The program gets only the picked fields, so it cannot name the others."""
        titles, layer = source.fields().names(), source.sourceName()
        if columns:
            read = ", ".join(f"{titles[index]} → {column}" for column, index in columns.items())
            self.feedback.pushInfo(f"{layer}: {read}")
        pickers = {picker.defaultValue() for picker in self._pickers(name)}
        unused = [title for index, title in enumerate(titles)
                  if index not in columns.values() and title != "fid"]
        if unused and pickers:
            self.feedback.pushInfo(tr("Fields of {layer} that are not used: {fields}").format(
                layer=layer, fields=", ".join(unused)))
        if "id" in pickers and "id" not in columns:
            self.feedback.pushInfo(
                tr("No id field of {layer} is chosen, so feature numbers stand in for ids.").format(
                    layer=layer))

    def _features(self, source: QgsProcessingFeatureSource, columns: Dict[str, int]) -> List[Any]:
        transform = self._transform(source)
        features = []
        # The program lists every faulty geometry, where QGIS would stop at the first.
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        for feature in source.getFeatures(QgsFeatureRequest(), unchecked):
            if self.feedback.isCanceled():
                raise QgsProcessingException(tr("Cancelled."))
            cells = {"id": str(feature.id())}
            cells.update((column, _plain(feature[index])) for column, index in columns.items())
            geometry = feature.geometry()
            try:
                geometry.convertToStraightSegment()
                geometry.transform(transform)
            except QgsCsException:
                raise QgsProcessingException(
                    tr("The layer {layer} has coordinates outside its CRS. Check the CRS in its "
                       "properties.").format(layer=source.sourceName())) from None
            features.append({"type": "Feature", "properties": cells,
                             "geometry": json.loads(geometry.asJson(_DECIMALS))})
        return features

    def _transform(self, source: QgsProcessingFeatureSource) -> QgsCoordinateTransform:
        has_geometry = source.wkbType() != QgsWkbTypes.Type.NoGeometry
        if has_geometry and not source.sourceCrs().isValid():
            raise QgsProcessingException(
                tr("The layer {layer} has no CRS. Set one in its properties.").format(
                    layer=source.sourceName()))
        return QgsCoordinateTransform(source.sourceCrs(), _wgs84(),
                                      self._context.transformContext())
