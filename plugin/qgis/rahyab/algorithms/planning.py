"""What the planning algorithms share: the search and the results."""
from pathlib import Path
from typing import Any, Dict, List

from qgis.core import (QgsProcessingContext, QgsProcessingFeedback, QgsProcessingOutputFile,
                       QgsProcessingOutputHtml, QgsProcessingOutputNumber,
                       QgsProcessingOutputVectorLayer, QgsProcessingParameterFolderDestination)

from .. import memory
from .. import parameters as p
from ..loading import Result, plan_layers
from ..plans import (PLAN_FILE, Recipe, announce, layer_titles, plan_results, read_summary,
                     settle_edits)
from ..run import Run
from ..translation import digits, tr
from .base import Algorithm, Outputs

_OUTPUT_LAYERS = ["routes", "legs", "visits", "unserved"]


def _totals() -> Dict[str, str]:
    return {"cost": tr("Cost"), "dist_m": tr("Distance (m)"), "time_s": tr("Time (s)"),
            "vehicles": tr("Vehicles used"), "served": tr("Tasks served"),
            "unserved": tr("Tasks unserved"), "broken": tr("Broken rules")}


def keep_options() -> Dict[str, str]:
    return {"most": tr("Move a stop only for a real saving"),
            "vehicle": tr("Keep each stop on its vehicle"),
            "order": tr("Keep each stop's vehicle and order")}


def keeping_inputs() -> List[p.Parameter]:
    return [p.choice("KEEP", tr("What to keep"), keep_options()),
            p.text("LOCK", tr("Vehicles whose day must not change, with commas"))]


def given_plan_inputs() -> List[p.Parameter]:
    return [p.file("SCENARIO", tr("Scenario file"), "*.toml"),
            p.layer("PLAN", tr("Plan"), p.TABLE),
            p.field("VEHICLE_FIELD", tr("Field with the vehicle"), "PLAN", "vehicle"),
            p.field("SEQ_FIELD", tr("Field with the order of calls"), "PLAN", "seq"),
            p.field("ID_FIELD", tr("Field with the stop's id"), "PLAN", "id"),
            p.closures()]


class Planning(Algorithm):
    """Ends in a folder of results. A subclass has `work` in place of `inputs`."""
    section = "plan"

    def work(self) -> List[p.Parameter]:
        raise NotImplementedError

    def time_limit(self) -> p.Parameter:
        return p.explained(p.number("TIME_LIMIT", tr("Search time (seconds)"), 10, least=0.1),
                           tr("A longer search finds a somewhat cheaper plan."))

    def inputs(self) -> List[p.Parameter]:
        formats = {"geojson": "GeoJSON", "shp": "Shapefile", "csv": "CSV", "kml": "KML",
                   "gpx": "GPX"}
        return [
            *self.work(),
            self.time_limit(),
            *p.advanced(
                p.choice("FORMATS", tr("Formats beside GeoPackage"), formats, None),
                p.whole("SEED", tr("Random seed"), 1),
                p.explained(
                    p.whole("ITERATIONS", tr("Search steps, in place of the time"), least=1),
                    tr("The same steps and seed always give the same plan."))),
            QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder for the results")),
        ]

    def further_outputs(self) -> List[Any]:
        return [QgsProcessingOutputHtml("REPORT", tr("Report")),
                QgsProcessingOutputFile("SCENARIO_FILE", tr("Scenario file")),
                *(QgsProcessingOutputVectorLayer(name.upper(), layer_titles()[name])
                  for name in _OUTPUT_LAYERS),
                *(QgsProcessingOutputNumber(f"TOTAL_{key.upper()}", title)
                  for key, title in _totals().items())]

    def prepareAlgorithm(self, parameters: Dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> bool:
        self._settings = memory.settings_of(self, parameters)
        project = context.project()
        self._selections = memory.selections_of(project, parameters) if project else {}
        results = {layer.id() for layer in plan_layers(project).values()} if project else set()
        self._given_back = [name for name, value in self._settings.items()
                            if isinstance(value, str) and value in results]
        return True

    def announce(self, iface: Any, outputs: Outputs) -> None:
        announce(iface, Recipe(self.key, self._settings, self._selections, outputs["OUTPUT"],
                               self._group, self._warnings))

    def search(self, run: Run, folder: Path, command: str, *files: Any, **options: Any) -> Outputs:
        """Runs `solve`, `evaluate` or `replan`, and gathers the results."""
        iterations = run.number("ITERATIONS")
        if command == "replan":
            options.update(keep=run.word("KEEP"), lock=run.names("LOCK"))
        options.setdefault("time_limit", None if iterations else run.number("TIME_LIMIT"))
        settle_edits(folder / PLAN_FILE)
        run.call(command, *files, output=folder, format=",".join(["gpkg", *run.words("FORMATS")]),
                 iterations=iterations, seed=run.number("SEED"), **options)

        summary = read_summary(folder)
        self._warnings = [run.wording.reword(warning) for warning in summary["warnings"]]
        run.results += plan_results(folder)
        run.group = tr("{name}: {km} km").format(
            name=self.displayName(), km=digits(f"{summary['dist_m'] / 1000:.1f}"))
        return {"OUTPUT": str(folder), "REPORT": str(folder / "report.html"),
                **{name.upper(): Result(folder / PLAN_FILE, "", name).uri
                   for name in _OUTPUT_LAYERS},
                **{f"TOTAL_{key.upper()}": summary[key] for key in _totals()}}
