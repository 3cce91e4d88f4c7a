"""Runs a Windows program under Wine, with folders that it sees by their Windows names."""
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build" / "windows"
QGIS = BUILD / "qgis"  # Laid out as OSGeo4W does it.
PREFIX = BUILD / "wine"

ENVIRONMENT = {
    **os.environ, "WINEPREFIX": str(PREFIX), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8",
    "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
}


def windows_name(argument):
    is_absolute = isinstance(argument, Path) and argument.is_absolute()
    return "Z:" + str(argument).replace("/", "\\") if is_absolute else str(argument)


class WindowsProgram:
    def __init__(self, path, **variables):
        self.path = path
        self.environment = {**ENVIRONMENT,
                            **{name: windows_name(value) for name, value in variables.items()}}

    def start(self, *arguments, **options):
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE,
                   "stderr": subprocess.PIPE, **options}
        return subprocess.Popen(["wine", self.path, *map(windows_name, arguments)],
                                env=self.environment, **options)

    def __call__(self, *arguments, status=0, seconds=1200, **options):
        with self.start(*arguments, **options) as process:
            try:
                output, errors = (text.decode() for text in process.communicate(timeout=seconds))
            finally:
                process.kill()
        assert process.returncode == status, f"status {process.returncode}\n{output}{errors}"
        return subprocess.CompletedProcess(process.args, status, output, errors)
