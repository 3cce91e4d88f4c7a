"""Planning from a dialog: it writes a scenario, solves it, and leaves it beside the results."""
from pathlib import Path
from typing import Dict, List, Optional

from qgis.core import QgsProcessingException

from .. import parameters as p
from ..held_files import require_closed
from ..inputs import tables
from ..inputs.scenario import FIRST_LINE, Section, to_toml
from ..plans import SCENARIO_FILE, outdated, put_file, weekdays
from ..run import Run
from ..translation import tr
from .base import Outputs
from .planning import Planning, keeping_inputs


def _days() -> Dict[str, str]:
    return {"any": tr("Any day: all the work"), **weekdays(), "week": tr("The whole week")}


def common_inputs() -> List[p.Parameter]:
    return [
        p.closures(),
        p.explained(p.choice("DAY", tr("Day"), _days()),
                    tr("On a weekday, only the work that is due then is planned.")),
        *p.advanced(
            p.text("DATE", tr("Date for the sheets, such as 2026-12-20 or 1405/09/29")),
            p.choice("DAYS_OFF", tr("Days without service"), weekdays(), None),
            p.table_crs(),
            p.traffic(),
            p.number("MAX_SNAP_M", tr("Farthest that work may lie from a street (m)"), 250, 1, 0)),
        # With these the panel plans again from the same settings.
        *p.hidden(p.file("EARLIER_PLAN", tr("Plan"), "*", optional=True), *keeping_inputs(),
                  p.text("SELECTIONS", tr("Selected features"))),
    ]


def in_scenario(run: Run, file: Optional[Path]) -> Optional[str]:
    """A saved layer's path, as the scenario names it."""
    return file.relative_to(run.scratch).as_posix() if file else None


def _calendar(run: Run) -> Section:
    day = run.word("DAY") if run.is_set("DAY") else "any"
    return {"day": day if day in weekdays() else None, "week": day == "week" or None,
            "date": run.text("DATE"), "days_off": run.words("DAYS_OFF") or None}


class FleetPlanning(Planning):
    def scenario(self, run: Run) -> Section:
        """All but the network and what `common_inputs` asks for."""
        raise NotImplementedError

    def execute(self, run: Run) -> Outputs:
        folder = run.output("OUTPUT")
        kept = folder / SCENARIO_FILE
        if kept.exists() and not kept.read_bytes().startswith(FIRST_LINE.encode()):
            raise QgsProcessingException(
                tr("{path} is a scenario of your own, and would be replaced. Choose another "
                   "folder for the results.").format(path=kept))

        # It is solved in the scratch folder, so that a failed run leaves the last one whole.
        text = to_toml({"name": self.displayName(), "network": str(run.network()),
                        "traffic": run.file("TRAFFIC"), "max_snap_m": run.number("MAX_SNAP_M"),
                        "overrides": in_scenario(run, tables.closures(run)),
                        "calendar": _calendar(run), **self.scenario(run)})
        draft = run.scratch / SCENARIO_FILE
        draft.write_text(text, "utf-8")
        run.folder = run.scratch
        run.wording.call_scenario(SCENARIO_FILE, text)
        copies = outdated({folder / file.relative_to(run.scratch): file
                           for file in [*run.scratch.glob(f"{tables.FOLDER}/*"), draft]})
        run.held_files.let_go(copies)
        require_closed(copies)
        earlier = run.file("EARLIER_PLAN")
        if earlier:
            run.wording.call_file(Path(earlier), tr("Plan"), "EARLIER_PLAN")
            outputs = self.search(run, folder, "replan", SCENARIO_FILE, earlier, time_limit=None)
        else:
            outputs = self.search(run, folder, "solve", SCENARIO_FILE)
        for target, file in copies.items():
            put_file(file, target)
        # A layer of the last plan, such as its territories, goes with it; its copy stays.
        for name in set(self._given_back) & set(run.saved):
            self._settings[name] = str(folder / run.saved[name].relative_to(run.scratch))
            self._selections.pop(name, None)
        return {**outputs, "SCENARIO_FILE": str(kept)}
