"""With the rule of Windows, QGIS has no result open while the program replaces it."""
import time
from pathlib import Path

import pytest
from qgis.core import (QgsApplication, QgsProcessingAlgRunnerTask, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingFeedback)


def open_below(folder):
    files = (link.resolve() for link in Path("/proc/self/fd").iterdir())
    return {file.name for file in files if folder in file.parents and file.exists()}


@pytest.fixture
def open_during_runs(qgis_application, tmp_path, monkeypatch):
    """The files that QGIS had open each time that the program was to write."""
    from rahyab import held_files, run
    seen, run_program = [], run.run_program

    def watched(command, *more):
        if any(word.startswith("--output") for word in command):
            seen.append(open_below(tmp_path))
        return run_program(command, *more)

    monkeypatch.setattr(held_files, "OPEN_FILES_ARE_LOCKED", True)
    monkeypatch.setattr(run, "run_program", watched)
    return seen


def looks(project):
    return {layer.name(): (layer.source(), len(list(layer.getFeatures())),
                           layer.renderer() and layer.renderer().dump())
            for layer in project.mapLayers().values()}


def test_a_plan_is_let_go_and_comes_back_if_the_run_fails(run, bins, project, open_during_runs,
                                                          tmp_path):
    run("bincollection", **bins)
    run("bincollection", **bins)
    before = looks(project)
    assert "plan.gpkg" in open_below(tmp_path)
    (tmp_path / "bad.toml").write_text("nonsense = 1")
    with pytest.raises(QgsProcessingException):
        run("runscenario", SCENARIO=tmp_path / "bad.toml", OUTPUT=bins["OUTPUT"])
    assert open_during_runs == [set()] * 3
    assert looks(project) == before


def test_other_results_are_let_go_too(run, town_network, project, open_during_runs, tmp_path):
    for _ in range(2):
        run("sampletown", OUTPUT=tmp_path / "town")
        before = looks(project)
    assert "bins.gpkg" in open_below(tmp_path) and not any(open_during_runs)
    assert all(count > 0 for _, count, _ in before.values())


def test_a_run_in_the_background_lets_go(run, town_network, project, open_during_runs, tmp_path):
    given = {"NETWORK": str(town_network), "OUTPUT": str(tmp_path / "streets.gpkg")}
    run("networklayer", **given)
    before = looks(project)
    context, feedback, ends = QgsProcessingContext(), QgsProcessingFeedback(), []
    context.setProject(project)
    algorithm = QgsApplication.processingRegistry().algorithmById("rahyab:networklayer")
    task = QgsProcessingAlgRunnerTask(algorithm, {**given, "LOAD": False}, context, feedback)
    task.executed.connect(lambda success, _: ends.append(success))
    QgsApplication.taskManager().addTask(task)
    deadline = time.monotonic() + 120
    while not ends and time.monotonic() < deadline:
        QgsApplication.processEvents()
        time.sleep(0.01)
    assert ends == [True] and open_during_runs == [set()] * 2
    assert looks(project) == before


def test_unsaved_edits_are_not_lost(run, town_network, project, open_during_runs, tmp_path):
    given = {"NETWORK": town_network, "OUTPUT": tmp_path / "streets.gpkg"}
    run("networklayer", **given)
    [layer] = project.mapLayers().values()
    layer.startEditing()
    layer.deleteFeature(next(layer.getFeatures()).id())
    with pytest.raises(QgsProcessingException, match="unsaved edits"):
        run("networklayer", **given)
    assert layer.isModified()
    layer.rollBack()
