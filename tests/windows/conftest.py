"""The tests that `scripts/windows check` runs. They use the program out of the plugin's ZIP."""
import os
import subprocess
import zipfile
from pathlib import Path

import pytest
from wine import BUILD, ENVIRONMENT, PREFIX, QGIS, ROOT, WindowsProgram


@pytest.fixture(scope="session", autouse=True)
def wine_server():
    """Its own services would otherwise start anew for each run, and hold that run's pipes."""
    quiet = {"env": ENVIRONMENT, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    PREFIX.mkdir(exist_ok=True)
    subprocess.run(["wineserver", "--persistent"], **quiet)
    subprocess.run(["wine", "winecfg", "-v", "win10"], check=True, **quiet)
    yield
    subprocess.run(["wineserver", "--kill"], **quiet)


@pytest.fixture(scope="session")
def program_file(tmp_path_factory):
    plugins = tmp_path_factory.mktemp("profile") / "کاربر یک" / "plugins"
    with zipfile.ZipFile(BUILD / "rahyab-qgis-windows.zip") as archive:
        archive.extractall(plugins)
    return plugins / "rahyab" / "bin" / "rahyab.exe"


@pytest.fixture(scope="session")
def windows(program_file):
    return WindowsProgram(program_file, OSGEO4W_ROOT=QGIS)


@pytest.fixture(scope="session")
def linux():
    path = Path(os.environ.get("RAHYAB_PROGRAM", ROOT / "build" / "rahyab")).resolve()
    return lambda *arguments, **options: subprocess.run(
        [path, *map(str, arguments)], check=True, capture_output=True, encoding="utf-8", **options)


@pytest.fixture
def folder(tmp_path):
    path = tmp_path / "شهرداری منطقهٔ ۲"
    path.mkdir()
    return path


@pytest.fixture
def scenario(linux, folder):
    linux("example", "bushehr-bins", "--count", 20, "-o", folder)
    return folder / "scenario.toml"
