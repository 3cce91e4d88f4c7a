"""Has layers let go of their files during a run, since Windows cannot replace an open one."""
import os
import threading
from pathlib import Path
from typing import Callable, Dict, Iterable, List, Optional, Set, Tuple

from qgis.core import (QgsDataProvider, QgsMemoryProviderUtils, QgsProcessingException,
                       QgsProcessingFeedback, QgsProject, QgsProviderRegistry, QgsVectorLayer)
from qgis.PyQt.QtCore import QCoreApplication, QObject, pyqtSignal, pyqtSlot

from .translation import tr

OPEN_FILES_ARE_LOCKED = os.name == "nt"

_FILE_LIST = ".rahyab-files"
_CANCEL_CHECK_SECONDS = 0.1


def _replaced_files(target: Path) -> List[Path]:
    """The file itself, or what the last run wrote into a folder."""
    listing = target / _FILE_LIST
    names = listing.read_text("utf-8").splitlines() if listing.is_file() else []
    return [target, *(target / name for name in names)]


def _file_of(layer: QgsVectorLayer) -> Optional[Path]:
    if layer.providerType() not in ("ogr", "delimitedtext"):
        return None
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = parts.get("path")
    return Path(os.path.realpath(path)) if path else None


def require_closed(files: Iterable[Path]) -> None:
    """Raises OSError for one that cannot be replaced, so that no set is left half changed."""
    for file in files:
        try:
            if OPEN_FILES_ARE_LOCKED and file.exists():
                file.rename(file)
        except PermissionError:
            raise OSError(tr("{path} is open in another program, such as QGIS or Excel. Close it "
                             "there, and try again.").format(path=file)) from None


class _MainThread(QObject):
    """Runs what it is sent on the only thread that may touch the project."""
    send = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.moveToThread(QCoreApplication.instance().thread())
        self.send.connect(self._run)

    @pyqtSlot(object)  # type: ignore[misc]
    def _run(self, work: Callable[[], None]) -> None:
        work()


class HeldFiles:
    """A layer stays in the project with its style, but empty, until `take_back`."""

    def __init__(self, project: Optional[QgsProject], feedback: QgsProcessingFeedback) -> None:
        self._project = project
        self._feedback = feedback
        self._main: Optional[_MainThread] = None
        self._sources: Dict[str, Tuple[str, str]] = {}  # With the provider, by the layer's id.
        self._unsaved: List[str] = []

    def let_go(self, targets: Iterable[Path]) -> None:
        """Takes files, and folders of results. Call it once the run has read its layers."""
        if not OPEN_FILES_ARE_LOCKED or self._project is None:
            return
        files = {Path(os.path.realpath(file)) for one in targets for file in _replaced_files(one)}
        done = threading.Event()

        def work() -> None:
            try:
                self._empty_layers(files)
            finally:
                done.set()

        self._main = self._main or _MainThread()
        self._main.send.emit(work)
        while not done.wait(_CANCEL_CHECK_SECONDS):
            if self._feedback.isCanceled():
                raise QgsProcessingException(tr("Cancelled."))
        if self._unsaved:
            raise QgsProcessingException(
                tr("The layer “{name}” has unsaved edits, and its file is to be replaced. Save or "
                   "discard them, or choose another folder.").format(name=self._unsaved[0]))

    def take_back(self) -> None:
        if self._main is not None:
            self._main.send.emit(self._fill_layers)

    def _layers(self) -> List[QgsVectorLayer]:
        layers = self._project.mapLayers().values() if self._project is not None else []
        return [layer for layer in layers if isinstance(layer, QgsVectorLayer)]

    def _empty_layers(self, files: Set[Path]) -> None:
        layers = [layer for layer in self._layers() if _file_of(layer) in files]
        self._unsaved = [layer.name() for layer in layers if layer.isModified()]
        for layer in [] if self._unsaved else layers:
            layer.rollBack()  # Only ends the edit mode.
            layer.reload()  # Closes the connections that QGIS keeps for the next reading.
            self._sources[layer.id()] = layer.source(), layer.providerType()
            blank = QgsMemoryProviderUtils.createMemoryLayer(
                "", layer.dataProvider().fields(), layer.wkbType(), layer.crs())
            layer.setDataSource(blank.source(), layer.name(), "memory",
                                QgsDataProvider.ProviderOptions())

    def _fill_layers(self) -> None:
        for layer in self._layers():
            if layer.id() in self._sources:
                source, provider = self._sources.pop(layer.id())
                layer.setDataSource(source, layer.name(), provider,
                                    QgsDataProvider.ProviderOptions())
                layer.triggerRepaint()
