"""Runs an algorithm as a task of QGIS, so that the window stays alive."""
from typing import Any, Callable, Dict, List, Optional

from qgis.core import (QgsApplication, QgsProcessingAlgRunnerTask, QgsProcessingContext,
                       QgsProcessingFeedback, QgsProject)

Outputs = Dict[str, Any]


class _Feedback(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__(False)
        self.errors: List[str] = []

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.errors.append(error)


class Job:
    """Keep it until it has called `done`, which gets None if it failed or was cancelled."""

    def __init__(self, key: str, parameters: Dict[str, Any],
                 done: Callable[[Optional[Outputs]], None]) -> None:
        self.feedback = _Feedback()
        self._context = QgsProcessingContext()
        self._context.setProject(QgsProject.instance())
        algorithm = QgsApplication.processingRegistry().algorithmById(f"rahyab:{key}")
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, self._context, self.feedback)
        task.executed.connect(lambda success, outputs: done(outputs if success else None))
        QgsApplication.taskManager().addTask(task)

    @property
    def error(self) -> str:
        """Empty if it was cancelled."""
        return "" if self.feedback.isCanceled() else "\n".join(self.feedback.errors).strip()
