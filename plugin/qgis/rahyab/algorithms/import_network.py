"""Makes a network file from an OpenStreetMap extract."""
from pathlib import Path
from typing import List

from qgis.core import (QgsProcessing, QgsProcessingParameterExtent,
                       QgsProcessingParameterMultipleLayers)

from .. import parameters as p
from ..inputs import tables
from ..run import Run
from ..translation import tr
from .base import Algorithm, Outputs


class ImportNetwork(Algorithm):
    key = "importnetwork"

    def displayName(self) -> str:
        return tr("Import a network")

    def guide(self) -> List[str]:
        return [tr("Turns an OpenStreetMap extract into the street network that the other "
                   "algorithms use. Do it once for each city, and save the file."),
                tr("Elevation gives the slopes that fuel depends on. Traffic zones are polygons "
                   "whose speeds a traffic table sets. Both can be left out.")]

    def inputs(self) -> List[p.Parameter]:
        sides = {"right": tr("Right"), "left": tr("Left")}
        return [p.file("EXTRACT", tr("OpenStreetMap extract"), p.EXTRACTS),
                QgsProcessingParameterMultipleLayers(
                    "DEM", tr("Elevation rasters"), QgsProcessing.SourceType.TypeRaster,
                    optional=True),
                p.layer("ZONES", tr("Traffic zones"), p.POLYGONS, optional=True),
                p.field("ZONE_FIELD", tr("Field with the zone's name"), "ZONES", "zone"),
                *p.advanced(
                    QgsProcessingParameterExtent("EXTENT", tr("Keep only this area"),
                                                 optional=True),
                    p.choice("SIDE", tr("Traffic keeps to the"), sides)),
                p.new_file("OUTPUT", tr("Street network"), "Rahyab (*.rahyab)"),
                p.new_file("STREETS", tr("Streets"), optional=True)]

    def execute(self, run: Run) -> Outputs:
        network = run.output("OUTPUT")
        run.call("import", run.file("EXTRACT"), output=network, zones=tables.shapes(run, "ZONES"),
                 dem=[raster.source() for raster in run.value("DEM", "LayerList")],
                 bbox=run.box("EXTENT"), driving_side=run.word("SIDE"))
        p.remember_network(network)
        run.group = Path(str(run.file("EXTRACT"))).name.partition(".")[0]
        streets = run.layer_output("STREETS", backdrop=True)
        if streets:
            run.call("export", network, output=streets)
        return {"OUTPUT": str(network), "STREETS": streets}
