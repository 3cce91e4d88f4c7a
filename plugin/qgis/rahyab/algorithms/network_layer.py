"""Shows a network's streets."""
from typing import List

from .. import parameters as p
from ..run import Run
from ..translation import tr
from .base import Algorithm, Outputs


class NetworkLayer(Algorithm):
    key = "networklayer"

    def displayName(self) -> str:
        return tr("Network as a layer")

    def guide(self) -> List[str]:
        return [tr("Draws the streets that a vehicle may use, with their names, lengths, slopes "
                   "and zones.")]

    def inputs(self) -> List[p.Parameter]:
        styles = {"class": tr("Road class"), "slope": tr("Slope"), "zone": tr("Traffic zone")}
        return [p.network(), p.choice("STYLE", tr("Colour by"), styles), p.profile("car"),
                *p.advanced(*p.size_limits(),
                            p.switch("ALL", tr("Add the streets that are closed to it"))),
                p.new_file("OUTPUT", tr("Streets"))]

    def execute(self, run: Run) -> Outputs:
        streets = run.layer_output("OUTPUT")
        run.call("export", run.network(), style=run.word("STYLE"), profile=run.word("PROFILE"),
                 weight_t=run.number("WEIGHT_T"), height_m=run.number("HEIGHT_M"),
                 all=run.switch("ALL"), output=streets)
        return {"OUTPUT": streets}
