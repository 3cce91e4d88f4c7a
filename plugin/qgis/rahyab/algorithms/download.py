"""Fetches streets and elevation; the one algorithm that goes online."""
from typing import Any, Dict, List

from qgis.core import (QgsProcessingContext, QgsProcessingFeedback, QgsProcessingParameterExtent,
                       QgsProcessingParameterFolderDestination)

from .. import parameters as p
from ..proxy import proxy_variables
from ..run import Run
from ..translation import tr
from .base import Algorithm, Outputs


class Download(Algorithm):
    key = "download"
    draws = False

    def displayName(self) -> str:
        return tr("Download streets")

    def guide(self) -> List[str]:
        return [tr("Fetches an area's streets from a public Overpass server, as an extract for "
                   "Import a network. Choose a folder to get its elevation tiles too, about 40 MB "
                   "each."),
                tr("The servers are shared, so ask for one city at most. Credit the streets to "
                   "OpenStreetMap contributors, and the elevation to the Copernicus programme.")]

    def inputs(self) -> List[p.Parameter]:
        return [QgsProcessingParameterExtent("EXTENT", tr("Area")),
                *p.advanced(p.text("SERVER", tr("Another Overpass server")),
                            p.text("DEM_SERVER", tr("Another server of elevation tiles"))),
                p.new_file("OUTPUT", tr("OpenStreetMap extract"), "OSM (*.osm)"),
                QgsProcessingParameterFolderDestination(
                    "DEM_FOLDER", tr("Folder for elevation tiles"), optional=True,
                    createByDefault=False)]

    def prepareAlgorithm(self, parameters: Dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> bool:
        self._proxy = proxy_variables()
        return bool(super().prepareAlgorithm(parameters, context, feedback))

    def execute(self, run: Run) -> Outputs:
        run.variables = self._proxy
        extract = str(run.output("OUTPUT"))
        tiles = str(run.output("DEM_FOLDER")) if run.is_set("DEM_FOLDER") else None
        run.call("download", bbox=run.box("EXTENT"), output=extract, dem_dir=tiles,
                 server=run.text("SERVER"), dem_server=run.text("DEM_SERVER"))
        return {"OUTPUT": extract, "DEM_FOLDER": tiles}
