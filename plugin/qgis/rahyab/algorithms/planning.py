"""What the planning algorithms share: the search, the fleet, the scenario file and the results."""
import json
import shutil
from pathlib import Path
from typing import Any, Dict, List, Optional

from qgis.core import (QgsProcessingException, QgsProcessingOutputFile, QgsProcessingOutputHtml,
                       QgsProcessingOutputNumber, QgsProcessingOutputVectorLayer,
                       QgsProcessingParameterFolderDestination)
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices

from .. import parameters as p
from ..loading import Result, layer_names
from ..run import Run
from ..scenario import FIRST_LINE, Section, to_toml
from ..translation import tr
from ..window import offer
from .base import Algorithm, Outputs


def _layer_titles() -> Dict[str, str]:
    """From the top of the map to the bottom."""
    return {"unserved": tr("Unserved work"), "unserved_streets": tr("Unserved streets"),
            "stops": tr("Bus stops"), "students": tr("Students"), "visits": tr("Visits"),
            "links": tr("Stops served from afar"),
            "walks": tr("Walks"), "legs": tr("Legs: serving and driving"), "routes": tr("Routes")}


def _totals() -> Dict[str, str]:
    return {"cost": tr("Cost"), "dist_m": tr("Distance (m)"), "time_s": tr("Time (s)"),
            "vehicles": tr("Vehicles used"), "served": tr("Tasks served"),
            "unserved": tr("Tasks unserved")}


_OUTPUT_LAYERS = ["routes", "legs", "visits", "unserved"]


class Planning(Algorithm):
    """Ends in a folder of results. A subclass has `work` in place of `inputs`."""
    section = "plan"
    replaces = "plan.gpkg"

    def work(self) -> List[p.Parameter]:
        raise NotImplementedError

    def inputs(self) -> List[p.Parameter]:
        formats = {"geojson": "GeoJSON", "shp": "Shapefile", "csv": "CSV", "kml": "KML",
                   "gpx": "GPX"}
        return [
            *self.work(),
            p.explained(p.number("TIME_LIMIT", tr("Search time (seconds)"), 10, least=0.1),
                        tr("A longer search finds a somewhat cheaper plan.")),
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
                *(QgsProcessingOutputVectorLayer(name.upper(), _layer_titles()[name])
                  for name in _OUTPUT_LAYERS),
                *(QgsProcessingOutputNumber(f"TOTAL_{key.upper()}", title)
                  for key, title in _totals().items())]

    def announce(self, iface: Any, outputs: Outputs) -> None:
        totals = tr("Vehicles: {vehicles}. Served: {served}. Unserved: {unserved}.").format(
            **{key: outputs[f"TOTAL_{key.upper()}"] for key in _totals()})
        report = QUrl.fromLocalFile(outputs["REPORT"])
        offer(iface, totals, tr("Open the report"), lambda: QDesktopServices.openUrl(report),
              warn=outputs["TOTAL_UNSERVED"] > 0)

    def search(self, run: Run, folder: Path, *command: Any, **options: Any) -> Outputs:
        """Runs `solve` or `evaluate`, and gathers the results."""
        iterations = run.number("ITERATIONS")
        run.call(*command, output=folder, format=",".join(["gpkg", *run.words("FORMATS")]),
                 time_limit=None if iterations else run.number("TIME_LIMIT"),
                 iterations=iterations, seed=run.number("SEED"), **options)

        plan = folder / "plan.gpkg"
        present = layer_names(plan)
        titles = _layer_titles()
        summary = json.loads((folder / "summary.json").read_text("utf-8"))
        # Both draw the same lines. Legs say more only where whole streets are served.
        hidden = "routes" if summary["serve_m"] else "legs"
        run.results += [Result(plan, title, name, visible=name != hidden)
                        for name, title in titles.items() if name in present]
        run.results += [Result(plan, name, name) for name in present if name not in titles]
        run.group = tr("{name}: {km:.1f} km").format(name=self.displayName(),
                                                     km=summary["dist_m"] / 1000)
        return {"OUTPUT": str(folder), "REPORT": str(folder / "report.html"),
                **{name.upper(): Result(plan, "", name).uri for name in _OUTPUT_LAYERS},
                **{f"TOTAL_{key.upper()}": summary[key] for key in _totals()}}


class FleetPlanning(Planning):
    """Writes a scenario from the dialog, solves it, and leaves it beside the results."""

    def scenario(self, run: Run) -> Section:
        """All but the network and what `common_inputs` asks for."""
        raise NotImplementedError

    def execute(self, run: Run) -> Outputs:
        folder = run.output("OUTPUT")
        kept = folder / "scenario.toml"
        if kept.exists() and not kept.read_bytes().startswith(FIRST_LINE.encode()):
            raise QgsProcessingException(
                tr("{path} is a scenario of your own, and would be replaced. Choose another "
                   "folder for the results.").format(path=kept))

        # It is solved in the scratch folder, so that a failed run leaves the last one whole.
        draft = run.scratch / "scenario.toml"
        scenario = {"name": self.displayName(), "network": str(run.network()),
                    "traffic": run.file("TRAFFIC"), "max_snap_m": run.number("MAX_SNAP_M"),
                    **self.scenario(run)}
        draft.write_text(to_toml(scenario), "utf-8")
        run.names[str(draft)] = tr("The settings")
        outputs = self.search(run, folder, "solve", draft)
        _keep_scenario(run.scratch, folder)
        return {**outputs, "SCENARIO_FILE": str(kept)}


def _keep_scenario(scratch: Path, folder: Path) -> None:
    for file in scratch.rglob("*.*"):
        target = folder / file.relative_to(scratch)
        target.parent.mkdir(exist_ok=True)
        unfinished = target.with_name(f".{target.name}.part")
        shutil.copyfile(file, unfinished)
        unfinished.replace(target)


def layer_file(run: Run, name: str) -> Optional[str]:
    """Saves a layer, and returns its path as the scenario names it."""
    file = run.layer(name)
    return file and Path(file).relative_to(run.scratch).as_posix()


def common_inputs() -> List[p.Parameter]:
    return p.advanced(
        p.traffic(),
        p.number("MAX_SNAP_M", tr("Farthest that work may lie from a street (m)"), 250, 1, 0))
