"""Makes the layers that describe a fleet and its city, ready to be filled in."""
from functools import partial
from pathlib import Path
from typing import Any, List

from qgis.core import QgsProcessingOutputVectorLayer

from .. import parameters as p
from ..inputs import forms
from ..loading import Result, layer_names
from ..run import Run
from ..translation import tr
from .base import Algorithm, Outputs


class BlankLayers(Algorithm):
    key = "createlayers"
    section = "plan"

    def displayName(self) -> str:
        return tr("Create layers to fill in")

    def guide(self) -> List[str]:
        return [tr("Makes empty layers with forms for the fleet, the depots and disposal sites, "
                   "closed streets and territories. The planning dialogs then offer them."),
                tr("Layers that the file already has are kept as they are.")]

    def inputs(self) -> List[p.Parameter]:
        return [p.new_file("OUTPUT", tr("File for the layers"), "GeoPackage (*.gpkg)")]

    def further_outputs(self) -> List[Any]:
        return [QgsProcessingOutputVectorLayer(form.role, form.title) for form in forms.all_forms()]

    def execute(self, run: Run) -> Outputs:
        file: Path = run.output("OUTPUT")
        present = layer_names(file) if file.exists() else []
        for form in forms.all_forms():
            is_new = form.layer not in present
            if is_new:
                forms.create(form, file)
            run.results.append(Result(file, form.title, form.layer, role=form.role,
                                      prepare=partial(forms.dress, form) if is_new else None))
        run.group = tr("Fleet and sites")
        return {"OUTPUT": str(file), **{result.role: result.uri for result in run.results}}
