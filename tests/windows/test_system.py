"""What Windows does differently: libraries, paths, the console and files that are held open."""
import fcntl
import http.server
import json
import os
import pty
import re
import select
import shutil
import struct
import subprocess
import termios
import threading
from contextlib import contextmanager

import pytest
from wine import PREFIX, QGIS, WindowsProgram, windows_name

QUICK = ["--iterations", 10]
PROGRAM_FILES = PREFIX / "drive_c" / "Program Files"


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
    assert said.partition("error: ")[2].count("\n") == 1 and "install QGIS" in said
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
    rahyab("table", folder / "utm.csv", "--crs", "EPSG:32639", "-o", folder / "utm.geojson")
    [point] = json.loads((folder / "utm.geojson").read_bytes())["features"]
    assert point["geometry"]["coordinates"][0] == pytest.approx(51)

    (root / "bin" / "gdal313.dll").write_text("damaged")
    said = rahyab("solve", scenario, "-o", folder / "plan", *QUICK, status=1).stderr
    assert "gdal313.dll could not be loaded" in said


def test_it_finds_the_newest_qgis_in_program_files(program_file, scenario, folder):
    old, new = (PROGRAM_FILES / f"QGIS {version}" for version in ("3.8", "3.40.2"))
    try:
        (old / "bin").mkdir(parents=True)
        (old / "bin" / "gdal204.dll").write_text("no library")
        new.symlink_to(QGIS)
        WindowsProgram(program_file)("solve", scenario, "-o", folder / "plan", *QUICK)
    finally:
        shutil.rmtree(old)
        new.unlink()
    assert (folder / "plan" / "plan.gpkg").is_file()


def plan_twice(windows, place, folder):
    """Windows knows the folder as `place`. The second plan replaces the first, which has more."""
    def run(*words):
        windows(*(word.replace("@", place + "\\") for word in map(str, words)), seconds=120)

    run("example", "town", "-o", "@نقشه")
    run("import", "@نقشه\\town.osm", "--dem", "@نقشه\\town-elevation.asc", "-o", "@شهر.rahyab")
    run("example", "bushehr-bins", "--count", 20, "--network", "@شهر.rahyab", "-o", "@کار")
    run("solve", "@کار\\scenario.toml", "-o", "@plan", "--format", "gpkg,shp", *QUICK)
    assert (folder / "plan" / "routes.shp").is_file()
    run("replan", "@کار\\scenario.toml", "@plan", "-o", "@today", *QUICK)
    run("solve", "@کار\\scenario.toml", "-o", "@plan", "--format", "gpkg", *QUICK)
    assert json.loads((folder / "plan" / "summary.json").read_bytes())["served"] >= 20
    assert not list(folder.rglob("*.shp")) and not list(folder.rglob(".rahyab-stage-*"))


def test_a_path_of_more_than_260_letters(windows, folder):
    deep = folder.joinpath(*["پوشه‌ای با نامی دراز برای کارهای امسال"] * 8)
    assert len(str(deep)) > 300
    plan_twice(windows, windows_name(deep), deep)


def test_a_shared_folder(windows, folder, tmp_path):
    """Wine takes the share from a link among its drives, so no network is used."""
    share = PREFIX / "dosdevices" / "unc" / "office" / "maps"
    share.parent.mkdir(parents=True, exist_ok=True)
    share.unlink(missing_ok=True)
    share.symlink_to(folder)
    plan_twice(windows, r"\\office\maps\امسال", folder / "امسال")
    windows("info", "//office/maps/امسال/شهر.rahyab")  # As QGIS shows it.
    # This scenario lies on a drive, and names the network by its share.
    windows("solve", shutil.copytree(folder / "امسال/کار", tmp_path / "own") / "scenario.toml",
            "-o", tmp_path / "plan", *QUICK)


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


def read_until(descriptor, text):
    """Or, for None, to the end. Fails on a long silence."""
    seen = b""
    while text is None or text.encode() not in seen:
        assert select.select([descriptor], [], [], 120)[0], seen
        try:
            piece = os.read(descriptor, 4096)
        except OSError:  # The end of a terminal.
            piece = b""
        if not piece:
            assert text is None, seen
            break
        seen += piece
    return seen


@contextmanager
def long_search(windows, scenario, plan, *arguments, **options):
    with windows.start("solve", scenario, "-o", plan, "--time-limit", 600, "--threads", 1,
                       *arguments, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def test_cancel_leaves_the_last_plan_and_the_next_run_tidies_up(windows, scenario, folder):
    """The plugin reads the progress from a pipe, and cancels by killing."""
    plan = folder / "plan"
    windows("solve", scenario, "-o", plan, *QUICK)
    before = contents(plan)
    with long_search(windows, scenario, plan, "--progress", "lines") as process:
        heard = read_until(process.stderr.fileno(), "best")
    assert len(heard) < 4096, "the lines were held back until a buffer was full"
    assert heard.startswith(b"progress: ") and not re.search(b"[\r\x1b]", heard)
    assert before.items() < contents(plan).items()
    windows("solve", scenario, "-o", plan, *QUICK)
    assert contents(plan).keys() == before.keys()


@pytest.fixture
def console():
    """Its keyboard, and the options that start a program on it."""
    keyboard, screen = pty.openpty()
    fcntl.ioctl(screen, termios.TIOCSWINSZ, struct.pack("4H", 50, 200, 0, 0))
    yield keyboard, {"stdin": screen, "stdout": screen, "stderr": screen, "start_new_session": True,
                     "preexec_fn": lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)}
    os.close(keyboard)


def test_a_console_shows_persian_and_ctrl_c_keeps_the_best_plan(windows, scenario, folder, console):
    keyboard, on_console = console
    with long_search(windows, scenario, folder / "plan", "--language", "fa",
                     **on_console) as process:
        os.close(on_console["stdin"])
        shown = read_until(keyboard, "بهترین")
        os.write(keyboard, b"\x03")
        shown += read_until(keyboard, None)
        assert process.wait(60) == 0, shown.decode()
    assert "خودرو" in shown.decode() and "\ufffd" not in shown.decode()
    summary = json.loads((folder / "plan" / "summary.json").read_bytes())
    assert summary["run"]["interrupted"] and summary["unserved"] == 0


def test_a_console_shows_the_help_in_persian(windows, console):
    keyboard, on_console = console
    with windows.start("--language", "fa", "--help", **on_console):
        os.close(on_console["stdin"])
        shown = read_until(keyboard, None).decode()
    assert "رهیاب" in shown and "\ufffd" not in shown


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
