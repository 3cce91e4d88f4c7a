"""Who travels and when, for the algorithms that query the network."""
from typing import Any, Dict, List

from .. import parameters as p
from ..inputs import tables
from ..run import Run
from ..translation import tr


def inputs() -> List[p.Parameter]:
    return [p.profile("car"),
            *p.advanced(*p.size_limits(), p.traffic(), p.closures(),
                        p.text("DEPART", tr("Time of leaving, such as 07:30")),
                        p.text("DAY", tr("Weekday, such as saturday")))]


def minimize() -> p.Parameter:
    return p.choice("MINIMIZE", tr("Minimise"), {"time": tr("Time"), "distance": tr("Distance")})


def options(run: Run) -> Dict[str, Any]:
    return {"profile": run.word("PROFILE"), "weight_t": run.number("WEIGHT_T"),
            "height_m": run.number("HEIGHT_M"), "traffic": run.file("TRAFFIC"),
            "depart": run.text("DEPART"), "day": run.text("DAY"),
            "overrides": tables.closures(run)}
