"""Fixtures for the tests that run the program: build/rahyab, or the one that $RAHYAB names."""
import os
import subprocess
from pathlib import Path

import pytest
from planning import Desk

ROOT = Path(__file__).resolve().parents[2]


class Program:
    def __init__(self, path):
        self.path = path

    def __call__(self, *arguments, status=0, **options):
        """Runs it to the end, checks the exit status unless that is None, returns the process."""
        done = subprocess.run([self.path, *map(str, arguments)], capture_output=True,
                              encoding="utf-8", timeout=600, **options)
        assert status in (None, done.returncode), f"status {done.returncode}\n{done.stderr}"
        return done

    def refuses(self, *arguments, **options):
        """Expects bad input, and returns the message."""
        return self(*arguments, status=2, **options).stderr


@pytest.fixture(scope="session")
def rahyab():
    path = Path(os.environ.get("RAHYAB", ROOT / "build" / "rahyab")).resolve()
    assert path.is_file(), f"{path} is missing; run scripts/build"
    return Program(path)


@pytest.fixture(scope="session")
def town(rahyab, tmp_path_factory):
    """A folder with the sample town's extract, elevation and zones. Tests only read it."""
    folder = tmp_path_factory.mktemp("town")
    rahyab("example", "town", "-o", folder)
    return folder


@pytest.fixture(scope="session")
def town_network(rahyab, town, tmp_path_factory):
    """The sample town's network file, with slopes and zones."""
    network = tmp_path_factory.mktemp("network") / "town.rahyab"
    rahyab("import", town / "town.osm", "--dem", town / "town-elevation.asc",
           "--zones", town / "town-zones.geojson", "-o", network)
    return network


@pytest.fixture(scope="session")
def shared():
    """Real maps, instances and checkers, which lie beside the checkout and are no part of it."""
    folder = ROOT.parent / "shared"
    if not (folder / "maps").is_dir():
        pytest.skip("needs the real maps and instances in ../shared")
    return folder


@pytest.fixture
def desk(rahyab, tmp_path):
    return Desk(rahyab, tmp_path)
