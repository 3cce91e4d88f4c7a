"""Writes the synthetic town, for a first run."""
import re
from pathlib import Path
from typing import Any, List

from qgis.core import (QgsCoordinateTransformContext, QgsProcessingException,
                       QgsProcessingOutputFile, QgsProcessingOutputString,
                       QgsProcessingOutputVectorLayer, QgsProcessingParameterFolderDestination,
                       QgsVectorFileWriter, QgsVectorLayer)

from .. import parameters as p
from ..loading import Result
from ..run import Run
from ..translation import tr
from .base import Algorithm, Outputs


class SampleTown(Algorithm):
    key = "sampletown"

    def displayName(self) -> str:
        return tr("Sample town")

    def guide(self) -> List[str]:
        return [tr("Makes a small synthetic town with bins, to try the other algorithms on. It "
                   "matches no base map.")]

    def inputs(self) -> List[p.Parameter]:
        return [QgsProcessingParameterFolderDestination("OUTPUT", tr("Folder for the results"))]

    def further_outputs(self) -> List[Any]:
        return [QgsProcessingOutputFile("NETWORK", tr("Street network")),
                QgsProcessingOutputVectorLayer("STOPS", tr("Bins")),
                QgsProcessingOutputString("DEPOT", tr("Depot")),
                QgsProcessingOutputString("DISPOSAL", tr("Disposal site"))]

    def execute(self, run: Run) -> Outputs:
        folder = run.output("OUTPUT")
        network, streets = folder / "town.rahyab", folder / "streets.gpkg"
        bins, zones = folder / "bins.gpkg", folder / "town-zones.geojson"
        run.held_files.let_go([bins, streets])
        run.call("example", "bushehr-bins", output=folder)
        run.call("import", folder / "town.osm", dem=folder / "town-elevation.asc", zones=zones,
                 output=network)
        run.call("export", network, output=streets)
        p.remember_network(network)
        _save_as_layer(folder / "bins.csv", bins)

        run.results += [Result(bins, tr("Bins"), backdrop=True),
                        Result(streets, tr("Streets"), backdrop=True),
                        Result(zones, tr("Traffic zones"), visible=False)]
        scenario = (folder / "scenario.toml").read_text("utf-8")
        depot, disposal = (f"{lon},{lat} [EPSG:4326]" for lon, lat in
                           re.findall(r"^at = \[(\S+), (\S+)\]", scenario, re.MULTILINE))
        return {"OUTPUT": str(folder), "NETWORK": str(network), "STOPS": str(bins),
                "DEPOT": depot, "DISPOSAL": disposal}


def _save_as_layer(table: Path, file: Path) -> None:
    """QGIS opens a CSV file without its points."""
    points = QgsVectorLayer(f"{table.as_uri()}?xField=lon&yField=lat&crs=EPSG:4326", "",
                            "delimitedtext")
    status, message, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
        points, str(file), QgsCoordinateTransformContext(), QgsVectorFileWriter.SaveVectorOptions())
    if status != QgsVectorFileWriter.WriterError.NoError:
        raise QgsProcessingException(message)
