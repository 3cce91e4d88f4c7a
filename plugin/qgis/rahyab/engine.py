"""Finds the `rahyab` program and runs it, passing its progress and messages on to QGIS."""
import configparser
import os
import queue
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import IO, Callable, Dict, List, Optional, Sequence, Tuple

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

from .translation import tr

PROGRAM_SETTING = "RAHYAB_PROGRAM"

_ON_WINDOWS = os.name == "nt"
_OWN_FOLDER = Path(__file__).with_name("bin")
# On Windows each run would otherwise flash a console window.
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_CANCEL_CHECK_SECONDS = 0.1


def _own_program() -> Optional[str]:
    """The one that the ZIP for Windows holds, or the one that was built beside the ZIP."""
    bundled, note = _OWN_FOLDER / "rahyab.exe", _OWN_FOLDER / "program.txt"
    if _ON_WINDOWS and bundled.is_file():
        return str(bundled)
    return shutil.which(note.read_text("utf-8")) if note.is_file() else None


def locate_program() -> str:
    """The program named in the settings, or else the plugin's own, or else the one on PATH."""
    chosen = ProcessingConfig.getSetting(PROGRAM_SETTING)
    program = shutil.which(chosen) if chosen else _own_program() or shutil.which("rahyab")
    if program is None:
        problem = (tr("There is no program at {path}.").format(path=chosen) if chosen
                   else tr("The rahyab program, which does the planning, was not found."))
        raise QgsProcessingException(f"{problem}\n{_how_to_install()}")
    return str(os.path.abspath(program))


def find_program() -> str:
    """The same, if its version fits. It runs the program, so keep it off the main thread."""
    program = locate_program()
    _check_version(program)
    return program


def _how_to_install() -> str:
    if _ON_WINDOWS:
        return tr("Install the plugin from rahyab-qgis-windows.zip, which holds the program, and "
                  "leave the rahyab program empty in Settings > Options > Processing > Providers. "
                  "If it is missing even then, an antivirus program may have removed it.")
    if sys.platform == "darwin":
        return tr("Build it as docs/guides/install.md in Rahyab's source folder says, and choose "
                  "it in Plugins > Rahyab > Choose the rahyab program.")
    return tr("Install the rahyab package (sudo apt install ./rahyab_*.deb), or run scripts/build "
              "in Rahyab's source folder. Unless the program is then on PATH, choose it in "
              "Plugins > Rahyab > Choose the rahyab program.")


def _release(version: str) -> Tuple[int, ...]:
    return tuple(int(part) for part in version.split(".")[:2])


def _check_version(program: str) -> None:
    metadata = configparser.ConfigParser()
    metadata.read(Path(__file__).with_name("metadata.txt"), encoding="utf-8")
    needed = metadata["general"]["version"]
    try:
        answer = subprocess.run([program, "--version"], stdin=subprocess.DEVNULL,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=30,
                                encoding="utf-8", errors="replace", creationflags=_NO_WINDOW).stdout
    except (OSError, subprocess.TimeoutExpired) as error:
        answer = str(error)
    found = re.search(r"^rahyab (\d+\.\d+\S*)", answer, re.MULTILINE)
    if found is None:
        problem = tr("{path} is not a working rahyab program: {answer}").format(
            path=program, answer=answer.strip()[:300])
    elif _release(found[1]) < _release(needed):  # Later releases keep every option and key.
        problem = tr("{path} is version {found}, but this plugin needs {needed} or later.").format(
            path=program, found=found[1], needed=needed)
    else:
        return
    raise QgsProcessingException(f"{problem}\n{_how_to_install()}")


class _Messages:
    """Sorts the lines of the program's standard error into progress, warnings and the error."""

    def __init__(self, feedback: QgsProcessingFeedback, reword: Callable[[str], str]) -> None:
        self.error: List[str] = []
        self._feedback = feedback
        self._reword = reword
        self._step = ""
        self._in_warning = False

    def take(self, line: str) -> None:
        line = self._reword(line)
        kind, _, text = line.partition(": ")
        self._in_warning = kind == "warning" or (self._in_warning and line.startswith(" "))
        if self.error or kind == "error":
            self.error.append(line if self.error else text)
        elif kind == "progress":
            self._show_progress(*text.partition(" ")[::2])
        elif self._in_warning:
            self._feedback.pushWarning(text if kind == "warning" else line)
        else:
            self._feedback.pushInfo(line)

    def _show_progress(self, percent: str, text: str) -> None:
        self._feedback.setProgress(float(percent))
        # QGIS logs every progress text, so it gets the step's name without the changing figures.
        step = re.split(r"[:,،(\d]", text)[0].strip()
        if step != self._step:
            self._step = step
            self._feedback.setProgressText(step[:1].upper() + step[1:])


def _pump(stream: IO[str], lines: "queue.Queue[Optional[str]]") -> None:
    for line in stream:
        lines.put(line.rstrip())
    lines.put(None)


def _follow(stream: IO[str], messages: _Messages, feedback: QgsProcessingFeedback) -> None:
    """Returns when the stream ends. A thread reads it, so that Cancel works through silences."""
    lines: "queue.Queue[Optional[str]]" = queue.Queue()
    threading.Thread(target=_pump, args=(stream, lines), daemon=True).start()
    while not feedback.isCanceled():
        try:
            line = lines.get(timeout=_CANCEL_CHECK_SECONDS)
        except queue.Empty:
            continue
        if line is None:
            return
        messages.take(line)
    raise QgsProcessingException(tr("Cancelled."))


def run_program(command: Sequence[str], feedback: QgsProcessingFeedback,
                reword: Callable[[str], str], folder: Optional[Path] = None,
                variables: Optional[Dict[str, str]] = None) -> str:
    """Returns the standard output. `variables` join those of the environment."""
    messages = _Messages(feedback, reword)
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen([*command, "--progress", "lines"], stdin=subprocess.DEVNULL,
                              stdout=output, stderr=subprocess.PIPE, encoding="utf-8",
                              errors="replace", creationflags=_NO_WINDOW, cwd=folder,
                              env={**os.environ, **(variables or {})}) as process:
            assert process.stderr is not None
            try:
                _follow(process.stderr, messages, feedback)
            except BaseException:
                # A gentler signal would have the search write its best plan over the last one.
                process.kill()
                raise
        if process.returncode != 0:
            unexplained = tr("The rahyab program stopped unexpectedly (status {status}).")
            raise QgsProcessingException(
                "\n".join(messages.error) or unexplained.format(status=process.returncode))
        output.seek(0)
        return output.read().decode("utf-8", "replace")
