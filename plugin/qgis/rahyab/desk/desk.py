"""What a dispatcher does to the current plan. Each change is one run of the program."""
import itertools
import json
import shutil
import tempfile
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any, Callable, Collection, Dict, List, Optional, Set

from qgis.core import (QgsApplication, QgsFeature, QgsProcessingContext, QgsProcessingUtils,
                       QgsProject, QgsVectorLayer)
from qgis.PyQt.QtCore import QObject, pyqtSignal

from .. import memory
from ..background import Job, Outputs
from ..loading import add_below_plan, load_group, plan_layers, unload
from ..plans import PLAN_FILE, Recipe, give_verdict, news, plan_results
from ..translation import digits, tr
from ..window import ALARM, WARNING, tell
from . import selection, streets
from .plan import Plan, Task, task_of

_UNDO_STEPS = 20
_PLAN_KEY = "plan"


def _algorithm(recipe: Recipe) -> Any:
    return QgsApplication.processingRegistry().algorithmById(f"rahyab:{recipe.algorithm}")


class Desk(QObject):
    changed = pyqtSignal()  # Anything that the panel shows.
    plan_replaced = pyqtSignal()

    def __init__(self, iface: Any) -> None:
        super().__init__()
        self.locked: Set[str] = set()
        self.alone: Optional[str] = None  # The one vehicle on the map.
        self.day: Optional[str] = None
        self.is_stale = False  # The layers that it was made of have been edited since.
        self.job: Optional[Job] = None
        self._iface = iface
        self._project = QgsProject.instance()
        self._history: List[Plan] = []
        self._copies = tempfile.TemporaryDirectory(prefix="rahyab-plans-")
        self._numbers = itertools.count()
        self._is_revising = False
        self._watched: Set[str] = set()
        news.plan_loaded.connect(self._adopt)
        self._project.cleared.connect(self._forget)
        self._project.readProject.connect(self.recall)
        self._project.writeProject.connect(self._store)

    def close(self) -> None:
        news.plan_loaded.disconnect(self._adopt)
        self._project.cleared.disconnect(self._forget)
        self._project.readProject.disconnect(self.recall)
        self._project.writeProject.disconnect(self._store)
        self._forget()
        self._copies.cleanup()

    @property
    def plan(self) -> Optional[Plan]:
        return self._history[-1] if self._history else None

    @property
    def earlier(self) -> Optional[Plan]:
        return self._history[-2] if len(self._history) > 1 else None

    def layer(self, *parameters: str) -> Optional[QgsVectorLayer]:
        """The project's layer that the plan's dialog had for the first of these that it had."""
        settings = self.plan.recipe.settings if self.plan else {}
        source = next(filter(None, map(settings.get, parameters)), None)
        context = QgsProcessingContext()
        context.setProject(self._project)
        return QgsProcessingUtils.mapLayerFromString(source, context, False) if source else None

    def show(self, vehicle: Optional[str], day: Optional[str]) -> None:
        self.alone, self.day = vehicle, day
        selection.show_only(self._project, vehicle, day)
        self.changed.emit()

    def lock(self, vehicle: str, is_locked: bool) -> None:
        self.locked = self.locked | {vehicle} if is_locked else self.locked - {vehicle}
        self._store()
        self.changed.emit()

    def replan(self, keep: str) -> None:
        self._revise(keep)

    def move_selected(self, vehicle: str) -> None:
        tasks = selection.selected_tasks(self._project, self.layer("STOPS"))
        moved = {task: owner for task, owner in tasks.items() if owner != vehicle}
        locked = self.locked & {vehicle, *moved.values()}
        if not moved:
            tell(self._iface, tr("First select stops of other vehicles on the map."), WARNING)
        elif locked:
            tell(self._iface, tr("{vehicle} is locked. Unlock it first.").format(
                vehicle=min(filter(None, locked))), WARNING)
        else:
            self._revise("order", moved, vehicle)

    def close_street(self, street: QgsFeature, keep: str) -> None:
        """Or opens it again."""
        if self.plan is None or self.job is not None:
            return
        settings = self.plan.recipe.settings
        closures = self.layer("CLOSURES")
        if closures is None and settings.get("CLOSURES") and Path(settings["CLOSURES"]).is_file():
            closures = self._iface.addVectorLayer(settings["CLOSURES"], "", "ogr")
        if closures is None:
            closures = streets.closures_layer(self._project, self.plan.folder)
        toggle = partial(self._toggle, closures.id(), street)
        if toggle():
            self._change_settings(CLOSURES=closures.id())
            self._revise(keep, take_back=toggle)

    def with_streets(self, then: Callable[[], object]) -> None:
        """Goes on once the plan's streets are on the map."""
        routes = plan_layers(self._project).get("routes")
        if any(routes is None or layer.extent().intersects(routes.extent())
               for layer in streets.street_layers(self._project)):
            then()
        elif self.plan is not None and self.plan.recipe.settings.get("NETWORK"):
            file = self.plan.folder / "streets.gpkg"
            given = {"NETWORK": self.plan.recipe.settings["NETWORK"], "LOAD": False,
                     "OUTPUT": str(_unused(file))}
            self._start("networklayer", given, partial(self._show_streets, then))
        else:
            tell(self._iface, tr("First add the streets to the map, with Network as a layer."),
                 WARNING)

    def edit_stops(self) -> None:
        """Starts adding points to the plan's stops. A table is first made into a point layer."""
        name = "STOPS" if self.layer("STOPS") else "STUDENTS"
        layer = self.layer(name)
        if self.plan is None or layer is None:
            return
        if layer.isSpatial():
            self._iface.setActiveLayer(layer)
            layer.startEditing()
            self._iface.actionAddFeature().trigger()
            return
        settings = self.plan.recipe.settings
        given = {key: settings[key] for key in ("X_FIELD", "Y_FIELD", "TABLE_CRS")
                 if key in settings}
        file = _unused(self.plan.folder / f"my-{name.lower()}.gpkg")
        self._start("tablepoints", {**given, "TABLE": layer.id(), "OUTPUT": str(file),
                                    "LOAD": False}, partial(self._use_points, name))

    def undo(self) -> None:
        if self.earlier is None or self.job is not None:
            return
        undone, plan = self._history[-1], self._history[-2]
        unload(self._project, [plan.folder / PLAN_FILE])
        try:
            plan.restore()
        except OSError as error:
            self._load(undone)
            tell(self._iface, str(error), ALARM)
            return
        self._history.pop()
        if undone.take_back is not None:
            undone.take_back()
        shutil.rmtree(undone.copy, ignore_errors=True)
        self._load(plan)
        give_verdict(self._iface, plan.folder)

    def cancel(self) -> None:
        if self.job is not None:
            self.job.feedback.cancel()

    def _load(self, plan: Plan) -> None:
        load_group(self._project, plan.recipe.title, plan_results(plan.folder))
        self._present()

    def _toggle(self, layer_id: str, street: QgsFeature) -> bool:
        layer = self._project.mapLayer(layer_id)
        if layer is not None and not streets.toggle_closure(self._project, layer, street):
            tell(self._iface, tr("A street cannot be drawn in the layer {layer}.").format(
                layer=layer.name()), ALARM)
            return False
        return layer is not None

    def _show_streets(self, then: Callable[[], object], outputs: Optional[Outputs]) -> None:
        if outputs is not None:
            add_below_plan(self._project, Path(outputs["OUTPUT"]), tr("Streets"))
            then()

    def _use_points(self, name: str, outputs: Optional[Outputs]) -> None:
        if outputs is None or self.plan is None:
            return
        settings = self.plan.recipe.settings
        table = self.layer(name)
        if table is None:
            return
        title = tr("{layer} (points)").format(layer=table.name())
        points = add_below_plan(self._project, Path(outputs["OUTPUT"]), title)
        for key in [key for key, value in settings.items() if key.endswith("_FIELD")
                    and value in table.fields().names() and value not in points.fields().names()]:
            del settings[key]
        self.plan.recipe.selections.pop(name, None)
        self._change_settings(**{name: points.id()})
        self._watch_layers()
        tell(self._iface, tr("The plan now reads this point layer in place of the table. Click "
                             "the map to add stops, then press Replan."))
        self.edit_stops()

    def _change_settings(self, **changes: Any) -> None:
        """For the plan, and for its dialog when that is next opened."""
        assert self.plan is not None
        recipe = self.plan.recipe
        recipe.settings.update(changes)
        memory.remember(self._project, _algorithm(recipe), recipe.settings)

    def _revise(self, keep: str, moved: Collection[Task] = (), vehicle: str = "",
                take_back: Optional[Callable[[], object]] = None) -> None:
        if self.plan is None or self.job is not None:
            return
        recipe = self.plan.recipe
        key, given = recipe.algorithm, {**recipe.settings, "OUTPUT": recipe.folder, "LOAD": True,
                                        "SELECTIONS": json.dumps(recipe.selections)}
        if "SCENARIO" in given:
            key = "replan" if self.plan.can_be_kept else "runscenario"
            given = {name: value for name, value in given.items()
                     if name != "TIME_LIMIT" and not name.endswith("_FIELD")}
        if self.plan.can_be_kept:
            visits = plan_layers(self._project).get("visits")
            if visits is not None and visits.isEditable():
                visits.commitChanges()
            table = Path(self._copies.name) / "plan.csv"
            self.plan.save_as_table(table, moved, vehicle)
            given.update({"PLAN" if key == "replan" else "EARLIER_PLAN": str(table)},
                         KEEP=keep, LOCK=sorted(self.locked))
        self._is_revising = True
        self._start(key, given, partial(self._revised, moved, vehicle, take_back))

    def _revised(self, moved: Collection[Task], vehicle: str,
                 take_back: Optional[Callable[[], object]], outputs: Optional[Outputs]) -> None:
        self._is_revising = False
        if outputs is None or self.plan is None:
            if take_back is not None:
                take_back()
            # Under Windows they had to leave the project before the run.
            if self.plan is not None and not plan_layers(self._project):
                self._load(self.plan)
            return
        self.plan.take_back = take_back
        held = {task_of(row) for row in self.plan.rows("visits") if row["vehicle"] == vehicle}
        refused = [task for task in moved if task not in held]
        if moved:
            self.plan.remark = tr("Stops moved to {vehicle}: {count}.").format(
                vehicle=vehicle, count=digits(len(moved) - len(refused)))
        if refused and not self.plan.summary["broken"]:
            reasons = {row["id"]: row["reason"] for layer in ("unserved", "changes")
                       for row in self.plan.rows(layer)}
            text = tr("{vehicle} cannot take {count} of the selected stops.").format(
                vehicle=vehicle, count=digits(len(refused)))
            tell(self._iface, f"{text} {reasons.get(refused[0].id) or ''}", WARNING, tr("Undo"),
                 self.undo)

    def _start(self, key: str, given: Dict[str, Any],
               then: Callable[[Optional[Outputs]], None]) -> None:
        def finish(outputs: Optional[Outputs]) -> None:
            job, self.job = self.job, None
            if job is not None and outputs is None and job.error:
                tell(self._iface, job.error, ALARM)
            then(outputs)
            self.changed.emit()

        if self.job is None:
            self.job = Job(key, given, finish)
            self.changed.emit()

    def _adopt(self, recipe: Recipe) -> None:
        if self._is_revising and self.plan is not None and recipe.folder == self.plan.recipe.folder:
            # The steps of one plan share their settings, so undo keeps the layers now in use.
            recipe = replace(self.plan.recipe, title=recipe.title, warnings=recipe.warnings)
        else:
            self.locked = set()
        self._history.append(Plan(recipe, Path(self._copies.name) / str(next(self._numbers))))
        if len(self._history) > _UNDO_STEPS + 1:
            shutil.rmtree(self._history.pop(0).copy, ignore_errors=True)
        self._present()

    def _present(self) -> None:
        assert self.plan is not None
        vehicles, days = self.plan.vehicles, self.plan.days
        self.locked &= set(vehicles)
        self.is_stale = False
        self._watch_layers()
        self.plan_replaced.emit()
        self.show(self.alone if self.alone in vehicles else None,
                  self.day if self.day in days else days[0] if days else None)

    def _watch_layers(self) -> None:
        for layer in map(self.layer, ("STOPS", "STUDENTS", "FLEET", "SITES", "TERRITORIES",
                                      "CLOSURES", "STREETS", "AREA")):
            if layer is not None and layer.id() not in self._watched:
                self._watched.add(layer.id())
                layer.layerModified.connect(self._note_edit)

    def _note_edit(self) -> None:
        if not self.is_stale:
            self.is_stale = True
            self.changed.emit()

    def _forget(self) -> None:
        self.cancel()
        for plan in self._history:
            shutil.rmtree(plan.copy, ignore_errors=True)
        self._history, self._watched, self.locked = [], set(), set()
        self.alone = self.day = None
        self.changed.emit()

    def _store(self, *_: Any) -> None:
        """Paths are kept relative to the project's file, so this is done whenever that is saved."""
        if self.plan is not None:
            recipe, path = self.plan.recipe, self._project.writePath
            movable = replace(recipe, folder=path(recipe.folder),
                              settings=memory.with_paths(_algorithm(recipe), recipe.settings, path))
            memory.store(self._project, _PLAN_KEY,
                         {"recipe": asdict(movable), "locked": sorted(self.locked)})

    def recall(self, *_: Any) -> None:
        """Takes up the plan that the project was saved with."""
        state = memory.stored(self._project, _PLAN_KEY)
        if state is None:
            return
        recipe, path = Recipe(**state["recipe"]), self._project.readPath
        recipe.folder = path(recipe.folder)
        recipe.settings = memory.with_paths(_algorithm(recipe), recipe.settings, path)
        if (Path(recipe.folder) / PLAN_FILE).is_file():
            self._adopt(recipe)
            self.locked = set(state["locked"])
            self._present()


def _unused(file: Path) -> Path:
    """The file, or one like it that does not exist."""
    names = (file.with_name(f"{file.stem}-{number}{file.suffix}") for number in itertools.count(2))
    return next(name for name in itertools.chain([file], names) if not name.exists())
