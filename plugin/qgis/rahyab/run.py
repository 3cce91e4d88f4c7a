"""One run of an algorithm: its parameters as plain values and files, and calls of the program."""
import json
import re
from pathlib import Path
from typing import Any, Dict, List, Optional

from qgis.core import (QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeatureSource, QgsProcessingFeatureSourceDefinition,
                       QgsProcessingFeedback, QgsVectorLayer)

from .engine import find_program, run_program
from .held_files import HeldFiles
from .inputs.features import DECIMALS, int_if_whole, is_null, wgs84
from .loading import Result
from .parameters import remember_network
from .translation import language, tr
from .wording import Wording


def _with_commas(*degrees: float) -> str:
    return ",".join(f"{value:.{DECIMALS}f}" for value in degrees)


class _Unheard(QgsProcessingFeedback):
    """Drops what it is told, and is cancelled when another feedback is."""

    def __init__(self, other: QgsProcessingFeedback) -> None:
        super().__init__(False)
        self._other = other

    def isCanceled(self) -> bool:
        return bool(self._other.isCanceled())


class Run:
    def __init__(self, algorithm: QgsProcessingAlgorithm, parameters: Dict[str, Any],
                 context: QgsProcessingContext, feedback: QgsProcessingFeedback,
                 scratch: Path) -> None:
        self.feedback = feedback
        self.scratch = scratch  # A folder that goes when the run ends.
        self.folder: Optional[Path] = None  # Where the program starts.
        self.variables: Dict[str, str] = {}  # For its environment.
        self.saved: Dict[str, Path] = {}  # The file that each layer was saved as.
        self.wording = Wording(algorithm, scratch)
        self.group = ""
        self.results: List[Result] = []
        self.algorithm = algorithm
        self._parameters = parameters
        self.context = context
        self.held_files = HeldFiles(context.project(), feedback)
        self._outputs: List[Path] = []
        self._program = find_program()

    def value(self, name: str, kind: str, *more: Any) -> Any:
        """Calls the algorithm's parameterAs`kind`."""
        getter = getattr(self.algorithm, f"parameterAs{kind}")
        return getter(self._parameters, name, self.context, *more)

    def is_set(self, name: str) -> bool:
        parameter = self.algorithm.parameterDefinition(name)
        value = self._parameters.get(name, parameter.defaultValue()) if parameter else None
        return not (is_null(value) or isinstance(value, str) and value == "")

    def number(self, name: str) -> Optional[float]:
        return float(self.value(name, "Double")) if self.is_set(name) else None

    def text(self, name: str) -> Optional[str]:
        return (str(self.value(name, "String")).strip() or None) if self.is_set(name) else None

    def names(self, name: str) -> List[str]:
        """From a list, or from text with commas or semicolons between them."""
        given = self._parameters.get(name)
        parts = given if isinstance(given, list) else re.split("[,;،؛]", self.text(name) or "")
        return [part.strip() for part in parts if part.strip()]

    def switch(self, name: str) -> bool:
        return bool(self.value(name, "Boolean"))

    def words(self, name: str) -> List[str]:
        """The program's words for the chosen options."""
        words = self.algorithm.parameterDefinition(name).metadata()["words"]
        if self._parameters.get(name) in words:
            return [self._parameters[name]]
        return [words[index] for index in self.value(name, "Enums")] if self.is_set(name) else []

    def word(self, name: str) -> str:
        return self.words(name)[0]

    def point(self, name: str) -> Optional[List[float]]:
        """Longitude and latitude."""
        if not self.is_set(name):
            return None
        point = self.value(name, "Point", wgs84())
        return [round(point.x(), DECIMALS), round(point.y(), DECIMALS)]

    def lon_lat(self, name: str) -> Optional[str]:
        point = self.point(name)
        return _with_commas(*point) if point else None

    def box(self, name: str) -> Optional[str]:
        """West, south, east and north."""
        if not self.is_set(name):
            return None
        box = self.value(name, "Extent", wgs84())
        return _with_commas(box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())

    def file(self, name: str) -> Optional[str]:
        return str(Path(self.value(name, "File")).absolute()) if self.is_set(name) else None

    def output(self, name: str) -> Path:
        """Ask once: a temporary output gets a new name each time."""
        self._outputs.append(Path(self.value(name, "FileOutput")).absolute())
        return self._outputs[-1]

    def layer_output(self, name: str, backdrop: bool = False) -> Optional[str]:
        """The path of a layer that the program is to write, which will then be loaded."""
        if not self.is_set(name):
            return None
        title = self.algorithm.parameterDefinition(name).description()
        self.results.append(Result(self.output(name), title, backdrop=backdrop))
        return str(self.results[-1].file)

    def network(self) -> Path:
        path = Path(str(self.file("NETWORK")))
        remember_network(path)
        return path

    def crs(self, name: str) -> Optional[str]:
        crs = self.value(name, "Crs") if self.is_set(name) else None
        return (crs.authid() or crs.toWkt()) if crs is not None and crs.isValid() else None

    def source(self, name: str) -> QgsProcessingFeatureSource:
        source = self.value(name, "Source")
        if source is None:
            raise QgsProcessingException(
                tr("The layer for “{name}” is missing, or cannot be opened.").format(
                    name=self.algorithm.parameterDefinition(name).description()))
        return source

    def only_features(self, name: str) -> Optional[List[int]]:
        """Those of a layer that a replanned plan was made of, if they were a selection."""
        chosen = json.loads(self.text("SELECTIONS") or "{}")
        return list(chosen[name]) if name in chosen else None

    def whole_layer(self, name: str) -> Optional[QgsVectorLayer]:
        """The layer of a source that takes all of its features."""
        is_part = isinstance(self._parameters[name], QgsProcessingFeatureSourceDefinition)
        if is_part or self.only_features(name) is not None:
            return None
        return self.value(name, "VectorLayer")

    def call(self, *arguments: Any, **options: Any) -> str:
        """Runs the program; time_limit=5 stands for --time-limit=5, and None for nothing."""
        self.held_files.let_go(self._outputs)
        output = self._run(self.feedback, *arguments, **options)
        if output.strip():
            self.feedback.pushConsoleInfo(output.rstrip())
        return output

    def ask(self, *arguments: Any, **options: Any) -> str:
        """The same for an answer that the user is not to see, any more than its warnings."""
        return self._run(_Unheard(self.feedback), *arguments, **options)

    def _run(self, feedback: QgsProcessingFeedback, *arguments: Any, **options: Any) -> str:
        command = [self._program, *map(str, arguments)]
        options["language"] = language()
        for key, values in options.items():
            for value in values if isinstance(values, list) else [values]:
                flag = "--" + key.rstrip("_").replace("_", "-")
                if value is not None and value is not False:
                    command.append(flag if value is True else f"{flag}={int_if_whole(value)}")
        return run_program(command, feedback, self.wording.reword, self.folder, self.variables)
