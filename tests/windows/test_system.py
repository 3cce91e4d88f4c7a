"""What Windows does differently: libraries, paths, the console and files that are held open."""
import http.server
import json
import os
import pty
import re
import subprocess
import threading
from contextlib import contextmanager, suppress

import pytest
from wine import QGIS, WindowsProgram, windows_name

QUICK = ["--iterations", 10]


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_the_program_needs_only_what_windows_has(program_file):
    table = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", program_file], text=True)
    assert set(re.findall(r"dll name: (\w+)", table.lower())) <= {
        "kernel32", "msvcrt", "advapi32", "shell32", "user32", "ws2_32"}


def test_without_qgis_it_says_where_it_looked(program_file, scenario, folder):
    alone = WindowsProgram(program_file, OSGEO4W_ROOT=folder)
    assert alone("--version").stdout.startswith("rahyab ")
    said = alone("solve", scenario, "-o", folder / "plan", *QUICK, status=1).stderr
    assert said.count("\n") == 1 and "install QGIS" in said
    assert windows_name(folder / "bin") in said and windows_name(program_file.parent) in said
    assert not (folder / "plan").exists()


def test_it_takes_the_newest_gdal_and_its_own_proj_data(program_file, scenario, folder):
    """The names are those of OSGeo4W, which keeps earlier versions beside the present one."""
    root = folder / "QGIS 3.44"
    (root / "bin").mkdir(parents=True)
    (root / "share").symlink_to(QGIS / "share")
    for file in (QGIS / "bin").glob("*.dll"):
        name = "gdal312.dll" if file.name.startswith("gdal") else file.name
        (root / "bin" / name).symlink_to(file)
    for stale in ("gdal309.dll", "gdal_ECW.dll", "proj_9_4.dll"):
        (root / "bin" / stale).write_text("no library")
    (folder / "proj.db").write_text("that of another program")
    (folder / "utm.csv").write_text("id,x,y\na,500000,3950000\n")
    rahyab = WindowsProgram(program_file, OSGEO4W_ROOT=root, PROJ_LIB=folder, PROJ_DATA=folder)
    assert "51.0000" in rahyab("table", folder / "utm.csv", "--crs", "EPSG:32639").stdout

    (root / "bin" / "gdal313.dll").write_text("damaged")
    said = rahyab("solve", scenario, "-o", folder / "plan", *QUICK, status=1).stderr
    assert "gdal313.dll could not be loaded" in said


def test_a_path_of_more_than_260_letters(windows, folder):
    deep = folder.joinpath(*["پوشه‌ای با نامی دراز برای کارهای امسال"] * 8)
    assert len(str(deep)) > 300
    windows("example", "bushehr-bins", "--count", 20, "-o", deep)
    windows("solve", deep / "scenario.toml", "-o", deep / "plan", "--format", "gpkg,shp", *QUICK)
    assert json.loads((deep / "plan" / "summary.json").read_bytes())["served"] >= 20


HOLDER = r"""
#include <stdio.h>
int main(int count, char** words) {
    if (fopen(words[1], "rb")) fputs("held\n", stderr);
    fflush(stderr);
    getchar();
}
"""


@pytest.fixture(scope="module")
def holder(tmp_path_factory):
    """A program that, like Excel, lets nobody delete or replace the file that it has open."""
    file = tmp_path_factory.mktemp("holder") / "holder.exe"
    subprocess.run(["x86_64-w64-mingw32-gcc-posix", "-x", "c", "-", "-o", file], input=HOLDER,
                   text=True, check=True)
    return WindowsProgram(file)


@contextmanager
def held_open(holder, file):
    with holder.start(file.name, cwd=file.parent, stdin=subprocess.PIPE) as process:
        assert process.stderr.readline().startswith(b"held")
        yield
        process.communicate(b"\n")


@pytest.mark.parametrize("pattern", ["plan.gpkg", "*.xlsx"])
def test_a_result_that_is_open_elsewhere_is_named(windows, holder, scenario, folder, pattern):
    plan = folder / "plan"
    windows("solve", scenario, "-o", plan, *QUICK)
    before, [file] = contents(plan), plan.glob(pattern)
    with held_open(holder, file):
        said = windows("solve", scenario, "-o", plan, "--seed", 2, *QUICK, status=1).stderr
    assert f"{file.name} is open in another program" in said and contents(plan) == before
    windows("solve", scenario, "-o", plan, "--seed", 2, *QUICK)


def test_cancel_leaves_the_last_plan_and_the_next_run_tidies_up(windows, scenario, folder):
    plan = folder / "plan"
    windows("solve", scenario, "-o", plan, *QUICK)
    before = contents(plan)
    with windows.start("solve", scenario, "-o", plan, "--time-limit", 600, "--progress",
                       "lines") as process:
        while not list(plan.glob(".rahyab-stage-*/lock")):
            assert process.stderr.readline()
        process.stderr.readline()
        process.kill()
    assert before.items() <= contents(plan).items()
    windows("solve", scenario, "-o", plan, *QUICK)
    assert contents(plan).keys() == before.keys()


def test_a_console_shows_persian_and_ctrl_c_keeps_the_best_plan(windows, scenario, folder):
    keyboard, screen = pty.openpty()
    shown = b""
    with windows.start("solve", scenario, "-o", folder / "plan", "--time-limit", 600, "--language",
                       "fa", stdin=screen, stdout=screen, stderr=screen, start_new_session=True,
                       preexec_fn=lambda: os.close(os.open(os.ttyname(0), os.O_RDWR))) as process:
        os.close(screen)
        while "بهترین".encode() not in shown:
            shown += os.read(keyboard, 4096)
        os.write(keyboard, b"\x03")
        with suppress(OSError):
            while piece := os.read(keyboard, 4096):
                shown += piece
    assert process.returncode == 0, shown.decode()
    assert json.loads((folder / "plan" / "summary.json").read_bytes())["unserved"] == 0


def test_a_download_through_curl(windows, scenario, folder):
    streets = scenario.with_name("town.osm").read_bytes()

    class Overpass(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            self.send_response(200)
            self.end_headers()
            self.wfile.write(streets)

    with http.server.HTTPServer(("127.0.0.1", 0), Overpass) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        windows("download", "--bbox", "51.3,35.6,51.4,35.7", "-o", folder / "شهر.osm",
                "--server", f"http://127.0.0.1:{server.server_port}/")
        server.shutdown()
    assert (folder / "شهر.osm").read_bytes() == streets
